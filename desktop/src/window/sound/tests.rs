//! Sound against simulated devices and clocks.

use std::cell::Cell;
use std::f64::consts::TAU;
use std::rc::Rc;

use super::*;

const PITCH: f64 = 440.0;
/// The callback size that the program asks for at 48 kHz.
const PERIOD: usize = 480;
const LEVEL: f64 = 0.5;

/// A device with a clock of its own, fed a sine by a game that ticks sixty times a second.
struct Bench {
    feed: Feed,
    playback: Playback,
    rate: u32,
    /// How fast the device's clock runs against ours.
    speed: f64,
    period: usize,
    ticks: usize,
    heard: Vec<f32>,
    /// The most that sound was behind the game, with the two buffers that a device holds.
    delay_ms: f64,
}

impl Bench {
    fn new(rate: u32, speed: f64, period: usize) -> Self {
        let feed = Feed::default();
        let playback = feed.tap().attach(rate, 1);
        Self { feed, playback, rate, speed, period, ticks: 0, heard: Vec::new(), delay_ms: 0.0 }
    }

    /// Runs for `seconds`; tick `n` is delivered `lateness(n)` seconds late.
    fn run(mut self, seconds: f64, lateness: impl Fn(usize) -> f64) -> Self {
        let mut buffer = vec![0.0; self.period];
        loop {
            let now = self.heard.len() as f64 / f64::from(self.rate) / self.speed;
            if now > seconds {
                return self;
            }
            while self.ticks as f64 / 60.0 + lateness(self.ticks) <= now {
                self.feed.play(&sine(self.ticks));
                self.ticks += 1;
            }
            self.playback.fill(&mut buffer, |sample| sample);
            let buffered = 2.0 * self.period as f64 / f64::from(self.rate);
            let all_heard = now + buffered + self.playback.queued() as f64 / 48_000.0;
            let all_due = (self.ticks as f64 / 60.0).clamp(now, now + 1.0 / 60.0);
            self.delay_ms = self.delay_ms.max(1000.0 * (all_heard - all_due));
            self.heard.extend(&buffer);
        }
    }

    fn settled(&self) -> &[f32] {
        &self.heard[self.rate as usize / 5..]
    }

    fn pitch(&self) -> f64 {
        let rises = self.settled().windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0);
        rises.count() as f64 * f64::from(self.rate) * self.speed / self.settled().len() as f64
    }

    fn assert_no_click(&self) {
        let steepest = (LEVEL * TAU * PITCH / f64::from(self.rate)) as f32;
        let jump = self.heard.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max);
        assert!(jump < steepest * 1.5, "a jump of {jump}, where the sine has {steepest}");
    }

    /// A pure tone obeys `y[n-1] + y[n+1] = 2 cos(w) y[n]`; any gap or skip breaks that.
    fn assert_unbroken(&self) {
        let factor = 2.0 * (TAU * PITCH / f64::from(self.rate)).cos() as f32;
        let broken = self
            .settled()
            .windows(3)
            .position(|y| (y[0] + y[2] - factor * y[1]).abs() > 0.0005 || y == [0.0; 3]);
        assert_eq!(broken, None, "at {} Hz and speed {}", self.rate, self.speed);
    }
}

fn sine(tick: usize) -> Vec<i16> {
    let sample = |n: usize| ((n as f64 * TAU * PITCH / 48_000.0).sin() * LEVEL * 32768.0) as i16;
    (tick * 800..(tick + 1) * 800).flat_map(|n| [sample(n); 2]).collect()
}

#[test]
fn every_device_rate_plays_the_same_pitch() {
    for rate in [44_100, 48_000, 96_000] {
        let bench = Bench::new(rate, 1.0, PERIOD).run(5.0, |_| 0.0);
        assert!((bench.pitch() - PITCH).abs() < 1.0, "{} Hz at {rate}", bench.pitch());
        bench.assert_unbroken();
    }
}

#[test]
fn a_drifting_clock_causes_neither_gaps_nor_delay() {
    for speed in [0.997, 1.003] {
        let bench = Bench::new(48_000, speed, PERIOD).run(40.0, |_| 0.0);
        bench.assert_unbroken();
        assert!(bench.delay_ms < 60.0, "{} ms at speed {speed}", bench.delay_ms);
    }
}

#[test]
fn a_device_that_takes_large_buffers_is_kept_fed() {
    Bench::new(44_100, 1.0, 2048).run(5.0, |_| 0.0).assert_unbroken();
}

#[test]
fn a_late_tick_is_not_heard() {
    let late = |tick| if tick % 50 == 49 { 0.012 } else { 0.0 };
    Bench::new(48_000, 1.0, PERIOD).run(5.0, late).assert_unbroken();
}

#[test]
fn a_stall_fades_out_and_leaves_no_delay_behind() {
    let bench =
        Bench::new(48_000, 1.0, PERIOD).run(3.0, |tick| if tick == 60 { 0.25 } else { 0.0 });
    bench.assert_no_click();
    assert!(bench.heard[57_000..58_000].iter().all(|&sample| sample == 0.0));
    assert!(bench.heard[62_000..63_000].iter().any(|&sample| sample > 0.49));
    assert!(bench.delay_ms < 60.0, "{} ms", bench.delay_ms);
}

#[test]
fn a_flood_of_sound_is_skipped_without_a_click() {
    let bench = Bench::new(48_000, 1.0, PERIOD).run(3.0, |tick| tick as f64 / -180.0);
    bench.assert_no_click();
    assert!(bench.delay_ms < 60.0, "{} ms", bench.delay_ms);
}

fn steady_frame(channels: u16) -> Vec<f32> {
    let mut feed = Feed::default();
    let mut playback = feed.tap().attach(48_000, channels);
    let mut buffer = vec![9.0; 800 * usize::from(channels)];
    for _ in 0..8 {
        feed.play(&[16_384, -8192].repeat(800));
        playback.fill(&mut buffer, |sample| sample);
    }
    buffer[..usize::from(channels)].to_vec()
}

#[test]
fn any_channel_count_gets_left_and_right_where_they_belong() {
    assert_eq!(steady_frame(1), [0.125]);
    assert_eq!(steady_frame(2), [0.5, -0.25]);
    assert_eq!(steady_frame(6), [0.5, -0.25, 0.0, 0.0, 0.0, 0.0]);
}

#[test]
fn the_callback_never_allocates_whether_fed_starved_or_flooded() {
    let mut feed = Feed::default();
    let mut playback = feed.tap().attach(44_100, 2);
    let mut buffer = vec![0.0; 2048];
    for ticks in [0, 3, 1, 0, 0, 0, 30, 1] {
        (0..ticks).for_each(|tick| feed.play(&sine(tick)));
        let used = allocation_counter::measure(|| playback.fill(&mut buffer, |sample| sample));
        assert_eq!(used.count_total, 0);
    }
}

/// A socket with a numbered device in it, or none.
#[derive(Clone, Default)]
struct Socket {
    device: Rc<Cell<Option<u32>>>,
    opened: Rc<Cell<Option<u32>>>,
}

impl Backend for Socket {
    type Stream = u32;

    fn open(&mut self, _: &Tap) -> Result<u32, String> {
        self.opened.set(self.device.get());
        self.device.get().ok_or_else(|| "no device".to_owned())
    }

    fn is_sound(&mut self, stream: &mut u32) -> bool {
        self.device.get() == Some(*stream)
    }
}

#[test]
fn devices_are_reopened_as_they_come_change_and_go_with_one_notice_for_each_loss() {
    let socket = Socket::default();
    let mut supervisor = Supervisor::new(socket.clone(), Tap::default());
    for (device, notices) in [(None, 1), (Some(1), 0), (Some(2), 0), (None, 1), (Some(3), 0)] {
        socket.device.set(device);
        assert_eq!((0..100).filter_map(|_| supervisor.check()).count(), notices);
        assert_eq!(socket.opened.get(), device);
    }
}
