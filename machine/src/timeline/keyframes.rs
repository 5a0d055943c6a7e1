//! Snapshots along a run. Any moment is reached by playing on from the one before it.

use crate::error::Error;
use crate::machine::Machine;
use crate::snapshot::Snapshot;
use std::sync::Arc;

/// Ticks between the snapshots of a small machine.
const INTERVAL: u64 = 30;

/// How much a timeline spends on its keyframes.
#[derive(Clone, Copy)]
pub struct KeyframeLimits {
    pub bytes: usize,
    pub count: usize,
    /// A large machine is copied less often, so that it costs each tick about this many bytes.
    pub bytes_per_tick: usize,
}

impl KeyframeLimits {
    /// With the pictures that a player keeps while rewinding, this stays under 64 MiB.
    pub const FOR_PLAY: Self = Self { bytes: 48 << 20, count: usize::MAX, bytes_per_tick: 8 << 10 };
}

/// The machine between two ticks.
#[derive(Clone)]
pub struct Keyframe {
    pub frame: u64,
    pub ticks: u64,
    bytes: Arc<[u8]>,
}

impl Keyframe {
    fn of(machine: &Machine) -> Self {
        let bytes = machine.snapshot().to_bytes().into();
        Self { frame: machine.frame(), ticks: machine.ticks(), bytes }
    }

    /// Takes `machine` to this moment.
    pub fn restore(&self, machine: &mut Machine) -> Result<(), Error> {
        machine.restore(&Snapshot::from_bytes(&self.bytes)?)
    }
}

/// Keyframes in order. The first, from before the game began, is never dropped, so running out of
/// room makes the distant past slower to reach but never unreachable.
pub(super) struct Keyframes {
    pub all: Vec<Keyframe>,
    limits: KeyframeLimits,
    interval: u64,
    /// The tick of the last snapshot, which may have been too large to keep.
    last_taken: u64,
}

impl Keyframes {
    /// Starts from a machine that has not yet run.
    pub fn new(fresh: &Machine, limits: KeyframeLimits) -> Self {
        Self { all: vec![Keyframe::of(fresh)], limits, interval: INTERVAL, last_taken: 0 }
    }

    /// Call when a tick has ended. Keeps the machine's state if one is due.
    pub fn offer(&mut self, machine: &Machine) {
        let now = machine.ticks();
        let place = self.all.partition_point(|keyframe| keyframe.ticks <= now);
        let since = (now - self.all[place - 1].ticks).min(now.abs_diff(self.last_taken));
        if since >= self.interval && machine.ending().is_none() {
            let keyframe = Keyframe::of(machine);
            self.interval =
                INTERVAL.max((keyframe.bytes.len() / self.limits.bytes_per_tick) as u64);
            self.last_taken = now;
            self.all.insert(place, keyframe);
            self.thin_out(now);
        }
    }

    /// Drops those of a future that will now be played differently.
    pub fn forget_from(&mut self, frame: u64) {
        self.all.truncate(self.all.partition_point(|keyframe| keyframe.frame < frame).max(1));
    }

    pub fn bytes(&self) -> usize {
        self.all.iter().map(|keyframe| keyframe.bytes.len()).sum()
    }

    /// Drops those that leave the smallest gap for their distance from `now`.
    fn thin_out(&mut self, now: u64) {
        let KeyframeLimits { bytes, count, .. } = self.limits;
        while (self.bytes() > bytes || self.all.len() > count) && self.all.len() > 1 {
            let worth = |&n: &usize| {
                let next = self.all.get(n + 1).map_or(now + 1, |next| next.ticks);
                let gap = u128::from(next.saturating_sub(self.all[n - 1].ticks));
                (gap << 20) / u128::from(self.all[n].ticks.abs_diff(now) + 1)
            };
            self.all.remove((1..self.all.len()).min_by_key(worth).unwrap_or(1));
        }
    }
}
