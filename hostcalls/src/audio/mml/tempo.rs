//! Turns musical time into samples.

use super::syntax::WHOLE;
use crate::audio::SAMPLE_RATE;

const DEFAULT_TEMPO: u32 = 120;

#[derive(Clone, Copy)]
struct Stretch {
    time: u64,
    samples: u64,
    tempo: u32,
}

impl Stretch {
    fn samples_at(self, time: u64) -> u64 {
        let whole_at_one_beat_a_minute = u128::from(4 * 60 * SAMPLE_RATE);
        let elapsed = u128::from(time - self.time) * whole_at_one_beat_a_minute;
        self.samples + (elapsed / (u128::from(WHOLE) * u128::from(self.tempo))) as u64
    }
}

/// The tempo is the whole tune's, whichever part sets it, so parts cannot drift apart.
pub(super) struct TempoMap(Vec<Stretch>);

impl TempoMap {
    /// From each change's time and beats a minute.
    pub fn new(mut changes: Vec<(u64, u32)>) -> Self {
        changes.sort_by_key(|&(time, _)| time);
        let mut last = Stretch { time: 0, samples: 0, tempo: DEFAULT_TEMPO };
        let mut stretches = vec![last];
        for (time, tempo) in changes {
            last = Stretch { time, samples: last.samples_at(time), tempo };
            stretches.push(last);
        }
        Self(stretches)
    }

    pub fn samples_at(&self, time: u64) -> u64 {
        self.0[self.0.partition_point(|stretch| stretch.time <= time) - 1].samples_at(time)
    }
}
