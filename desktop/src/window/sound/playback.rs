//! The queue between the emulation thread and the sound callback, and the callback's resampler.

use std::sync::{Arc, Mutex};

use rtrb::{Consumer, Producer, RingBuffer};

const SOURCE_RATE: f64 = 48_000.0;
const QUEUE_FRAMES: usize = 16_384;
const TICK_FRAMES: usize = 800;
/// What is still queued, on average, once a callback has been served: half a tick, since sound
/// arrives a tick at a time, and a margin for a tick that comes late.
const RESERVE: usize = TICK_FRAMES / 2 + 700;
/// More than this over the reserve is skipped rather than played late.
const MOST_EXCESS: usize = 800;
/// The most that pitch bends to follow the device's clock: a twelfth of a semitone.
const MOST_BEND: f64 = 0.005;
/// The queue is this many frames off its reserve at full bend.
const FULL_BEND_ERROR: f64 = 400.0;
/// The queue's level is averaged over this long, to see through the bursts of both sides.
const AVERAGING_FRAMES: f64 = SOURCE_RATE / 2.0;
/// A jump in the signal dies away with this time constant instead of clicking.
const SMOOTHING_SECONDS: f32 = 0.002;

type Frame = [i16; 2];
type Stereo = [f32; 2];

/// The emulation thread's end. It outlives devices: each new one attaches through a [`Tap`].
#[derive(Default)]
pub struct Feed {
    queue: Option<Producer<Frame>>,
    tap: Tap,
}

/// Makes a new [`Playback`] for a [`Feed`].
#[derive(Clone, Default)]
pub struct Tap(Arc<Mutex<Option<Producer<Frame>>>>);

impl Feed {
    /// Where devices attach.
    pub fn tap(&self) -> Tap {
        self.tap.clone()
    }

    /// Queues interleaved stereo. What no device takes is dropped.
    pub fn play(&mut self, samples: &[i16]) {
        if let Some(fresh) = self.tap.0.try_lock().ok().and_then(|mut slot| slot.take()) {
            self.queue = Some(fresh);
        }
        let Some(queue) = &mut self.queue else { return };
        if let Ok(room) = queue.write_chunk_uninit(samples.len() / 2) {
            room.fill_from_iter(samples.chunks_exact(2).map(|s| [s[0], s[1]]));
        }
    }
}

impl Tap {
    /// Sends the feed's sound from now on to a device of this rate and channel count.
    pub fn attach(&self, rate: u32, channels: u16) -> Playback {
        let (producer, queue) = RingBuffer::new(QUEUE_FRAMES);
        if let Ok(mut slot) = self.0.lock() {
            *slot = Some(producer);
        }
        Playback {
            queue,
            channels: usize::from(channels.max(1)),
            step: SOURCE_RATE / f64::from(rate),
            decay: (-1.0 / (SMOOTHING_SECONDS * rate as f32)).exp(),
            window: [[0.0; 2]; 4],
            phase: 0.0,
            playing: false,
            error: 0.0,
            burst: 0.0,
            last: [0.0; 2],
            offset: [0.0; 2],
        }
    }
}

/// The callback's end. Nothing in it locks, waits or allocates.
pub struct Playback {
    queue: Consumer<Frame>,
    channels: usize,
    /// Source frames for each of the device's.
    step: f64,
    decay: f32,
    /// Four source frames; output lies `phase` of the way from the second to the third.
    window: [Stereo; 4],
    phase: f64,
    playing: bool,
    /// The averaged distance of the queue from its reserve.
    error: f64,
    /// The largest recent request, in source frames. Devices do not keep to the size asked for.
    burst: f64,
    last: Stereo,
    /// What is left of the last jump in the signal.
    offset: Stereo,
}

impl Playback {
    /// Fills a device buffer, turning each sample into the device's type with `convert`.
    pub fn fill<T>(&mut self, buffer: &mut [T], convert: impl Fn(f32) -> T) {
        let wanted = (buffer.len() / self.channels) as f64 * self.step;
        let step = self.step * (1.0 + self.regulate(wanted));
        for frame in buffer.chunks_mut(self.channels) {
            let [left, right] = self.next(step);
            for (channel, sample) in frame.iter_mut().enumerate() {
                *sample = convert(match (self.channels, channel) {
                    (1, _) => (left + right) / 2.0,
                    (_, 0) => left,
                    (_, 1) => right,
                    _ => 0.0,
                });
            }
        }
    }

    /// Source frames waiting to be played.
    pub(super) fn queued(&self) -> usize {
        self.queue.slots()
    }

    /// Keeps the queue near its reserve, and returns how much faster than nominal to play.
    fn regulate(&mut self, wanted: f64) -> f64 {
        let weight = (wanted / AVERAGING_FRAMES).min(1.0);
        self.burst = wanted.max(self.burst * (1.0 - weight));
        let target = RESERVE + self.burst as usize;
        let queued = self.queued();
        if queued > target + MOST_EXCESS || (!self.playing && queued >= target) {
            self.start_at(queued - target);
        }
        if self.playing {
            self.error += (self.queued() as f64 - target as f64 - self.error) * weight;
        }
        (self.error / FULL_BEND_ERROR).clamp(-1.0, 1.0) * MOST_BEND
    }

    /// Plays on from `skipped` frames further along, without a click.
    fn start_at(&mut self, skipped: usize) {
        if let Ok(chunk) = self.queue.read_chunk(skipped) {
            chunk.commit_all();
        }
        self.playing = (0..self.window.len()).all(|_| self.shift());
        self.phase = 0.0;
        self.offset = [0, 1].map(|side| self.last[side] - self.window[1][side]);
    }

    fn shift(&mut self) -> bool {
        let Ok([left, right]) = self.queue.pop() else { return false };
        let frame = [f32::from(left) / 32768.0, f32::from(right) / 32768.0];
        self.window = [self.window[1], self.window[2], self.window[3], frame];
        true
    }

    fn next(&mut self, step: f64) -> Stereo {
        while self.playing && self.phase >= 1.0 {
            self.phase -= 1.0;
            if !self.shift() {
                self.playing = false;
                self.offset = self.last;
            }
        }
        self.last = [self.side(0), self.side(1)];
        self.phase += step;
        self.last
    }

    fn side(&mut self, side: usize) -> f32 {
        let offset = &mut self.offset[side];
        // Cut off before it turns subnormal, which is slow on many processors.
        *offset = if offset.abs() < 1e-6 { 0.0 } else { *offset * self.decay };
        if !self.playing {
            return *offset;
        }
        let [a, b, c, d] = &self.window;
        let signal = catmull_rom([a[side], b[side], c[side], d[side]], self.phase as f32);
        // Just short of 1, which would overflow an integer sample type.
        (signal + *offset).clamp(-1.0, 32767.0 / 32768.0)
    }
}

fn catmull_rom([a, b, c, d]: [f32; 4], t: f32) -> f32 {
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}
