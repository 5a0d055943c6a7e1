//! What frames cost, in cycles and in this computer's time, and which were the worst.
//!
//! Rasterising every picture would take longer than running most games. So unless that is asked
//! for, a sample is timed for the mean, and the pictures of the worst frames are timed at the end.

use super::tree::Label;
use brasa_hostcalls::Drawing;
use brasa_machine::Machine;
use std::hint::black_box;
use std::time::{Duration, Instant};

const WORST_FRAMES: usize = 5;
/// Running gets this many times as long as the sample does.
const SAMPLE_SHARE: u32 = 8;
/// No further picture is begun after this long at the end.
const LAST_PICTURES: Duration = Duration::from_secs(1);
/// A drawing call takes about as long as this many pixels.
const PIXELS_PER_CALL: u64 = 500;

#[derive(Clone, Default)]
pub(super) struct FrameCost {
    pub number: u64,
    pub cycles: u64,
    pub ticks: u64,
    /// What it spent most cycles on.
    pub heaviest: Option<(Label, u64)>,
    pub running: Duration,
    /// None if its picture was not timed.
    pub rasterising: Option<Duration>,
    /// A guess at that from its calls, in pixels.
    drawn: u64,
    /// For a worst frame whose picture is yet to be timed.
    drawing: Option<Drawing>,
}

impl FrameCost {
    pub fn time(&self) -> Duration {
        self.running + self.rasterising.unwrap_or_default()
    }
}

/// The ways to be a worst frame. The first is by cycles.
const MEASURES: [fn(&FrameCost) -> u64; 3] =
    [|frame| frame.cycles, |frame| frame.drawn, |frame| frame.time().as_nanos() as u64];

#[derive(Default)]
pub(super) struct Frames {
    pub times_all: bool,
    pub first: Option<u64>,
    pub count: u64,
    pub lag_ticks: u64,
    running: Duration,
    /// How many pictures are in the sample, and their time.
    pub sampled: u64,
    rasterising: Duration,
    /// The time of running at which the next joins it.
    next_sample: Duration,
    /// By each of the measures, the worst first.
    worst: [Vec<FrameCost>; 3],
}

impl Frames {
    pub fn new(times_all: bool) -> Self {
        Self { times_all, ..Self::default() }
    }

    /// A frame that was cut short has no picture, and so needs no machine.
    pub fn add(&mut self, mut frame: FrameCost, mut finished_on: Option<&mut Machine>) {
        self.first.get_or_insert(frame.number);
        self.count += 1;
        self.lag_ticks += frame.ticks - 1;
        self.running += frame.running;
        if let Some(machine) = &mut finished_on {
            let [calls, pixels] = machine.devices().drawn_calls_and_pixels();
            frame.drawn = calls * PIXELS_PER_CALL + pixels;
            if self.times_all || self.running >= self.next_sample {
                self.rasterising += *frame.rasterising.insert(time_of(|| machine.picture()));
                self.sampled += 1;
                self.next_sample = self.running + self.mean_rasterising() * SAMPLE_SHARE;
            }
        }
        for (worst, measure) in self.worst.iter_mut().zip(MEASURES) {
            let place = worst.partition_point(|other| measure(other) >= measure(&frame));
            if place < WORST_FRAMES {
                let untimed = finished_on.as_ref().filter(|_| frame.rasterising.is_none());
                let drawing = untimed.map(|machine| machine.devices().drawing());
                worst.insert(place, FrameCost { drawing, ..frame.clone() });
                worst.truncate(WORST_FRAMES);
            }
        }
    }

    pub fn mean_running(&self) -> Duration {
        self.running.div_f64(self.count.max(1) as f64)
    }

    pub fn mean_rasterising(&self) -> Duration {
        self.rasterising.div_f64(self.sampled.max(1) as f64)
    }

    /// Times the pictures of the worst frames, those that look slowest first.
    pub fn finish(&mut self) {
        let mut frames: Vec<_> = self.worst.iter_mut().flatten().collect();
        frames.sort_by_key(|frame| (std::cmp::Reverse(frame.drawn), frame.number));
        let began = Instant::now();
        for copies in frames.chunk_by_mut(|a, b| a.number == b.number) {
            if let Some(drawing) =
                copies[0].drawing.take().filter(|_| began.elapsed() < LAST_PICTURES)
            {
                let time = time_of(|| drawing.picture());
                copies.iter_mut().for_each(|frame| frame.rasterising = Some(time));
            }
        }
    }

    /// The frames with the most cycles, and then those that took longer than any of them.
    pub fn worst(&self) -> Vec<&FrameCost> {
        let [dearest, others @ ..] = &self.worst;
        let longest = dearest.iter().map(FrameCost::time).max().unwrap_or_default();
        let mut slower: Vec<_> = others.iter().flatten().filter(|it| it.time() > longest).collect();
        slower.sort_by_key(|frame| (std::cmp::Reverse(frame.time()), frame.number));
        slower.dedup_by_key(|frame| frame.number);
        dearest.iter().chain(slower.into_iter().take(WORST_FRAMES)).collect()
    }
}

fn time_of<T>(work: impl FnOnce() -> T) -> Duration {
    let began = Instant::now();
    black_box(work());
    began.elapsed()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_frame_is_among_the_worst_however_few_its_cycles() {
        let mut frames = Frames::new(false);
        for number in 0..100 {
            let running = Duration::from_millis(if number % 40 == 1 { 20 + number } else { 1 });
            frames.add(
                FrameCost { number, cycles: number, ticks: 1, running, ..Default::default() },
                None,
            );
        }
        let worst: Vec<_> = frames.worst().iter().map(|frame| frame.number).collect();
        assert_eq!(worst, [99, 98, 97, 96, 95, 81, 41, 1]);
    }
}
