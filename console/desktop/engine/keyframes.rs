//! Snapshots along the play so far. Any frame is reached by playing on from the one before it.

use crate::error::Error;
use crate::machine::{Machine, Snapshot};

/// With the pictures kept while rewinding, this stays under 64 MiB.
const BUDGET: usize = 48 << 20;
/// Frames between snapshots of a small machine.
const INTERVAL: u64 = 30;
/// A large machine is copied less often, so that it costs each frame about this many bytes.
const BYTES_PER_FRAME: usize = 8 << 10;

/// The machine between two frames.
#[derive(Clone)]
pub struct Keyframe {
    pub frame: u64,
    pub ticks: u64,
    bytes: Box<[u8]>,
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
pub struct Keyframes {
    all: Vec<Keyframe>,
    budget: usize,
    interval: u64,
    /// The frame of the last snapshot, which may have been too large to keep.
    last_taken: u64,
}

impl Keyframes {
    /// Starts from a machine that has not yet run.
    pub fn new(fresh: &Machine) -> Self {
        Self::within(BUDGET, fresh)
    }

    pub(super) fn within(budget: usize, fresh: &Machine) -> Self {
        Self { all: vec![Keyframe::of(fresh)], budget, interval: INTERVAL, last_taken: 0 }
    }

    /// Call when a frame has ended. Keeps the machine's state if one is due.
    pub fn offer(&mut self, machine: &Machine) {
        let now = machine.frame();
        let place = self.all.partition_point(|keyframe| keyframe.frame <= now);
        let since = (now - self.all[place - 1].frame).min(now.abs_diff(self.last_taken));
        if since >= self.interval {
            let keyframe = Keyframe::of(machine);
            self.interval = INTERVAL.max((keyframe.bytes.len() / BYTES_PER_FRAME) as u64);
            self.last_taken = now;
            self.all.insert(place, keyframe);
            self.thin_out(now);
        }
    }

    /// The last keyframe that is `early_enough`, or else the first of all.
    pub fn last_where(&self, early_enough: impl Fn(&Keyframe) -> bool) -> &Keyframe {
        &self.all[self.all.partition_point(early_enough).saturating_sub(1)]
    }

    /// Drops those of a future that will now be played differently.
    pub fn forget_after(&mut self, frame: u64) {
        self.all.retain(|keyframe| keyframe.frame <= frame);
    }

    pub(super) fn bytes(&self) -> usize {
        self.all.iter().map(|keyframe| keyframe.bytes.len()).sum()
    }

    /// Drops those that leave the smallest gap for their distance from `now`.
    fn thin_out(&mut self, now: u64) {
        while self.bytes() > self.budget && self.all.len() > 1 {
            let worth = |&n: &usize| {
                let next = self.all.get(n + 1).map_or(now + 1, |next| next.frame);
                let gap = next.saturating_sub(self.all[n - 1].frame);
                (gap << 20) / (self.all[n].frame.abs_diff(now) + 1)
            };
            self.all.remove((1..self.all.len()).min_by_key(worth).unwrap_or(1));
        }
    }
}
