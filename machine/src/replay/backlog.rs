//! Frames that have been played and not yet judged.
//!
//! The machine runs a little ahead of the checks, so that other threads can rasterise its pictures
//! meanwhile. Frames are still judged in order, and whatever nobody has rasterised by then is
//! rasterised there. So the verdict never depends on those threads.

use super::played::Frame;
use crate::machine::SLICE_CYCLES;
use brasa_hostcalls::Drawing;
use std::collections::VecDeque;

/// Takes drawings whose [digests](Drawing::digest) will soon be wanted, to work them out on any
/// thread or on none.
pub type Share<'a> = dyn Fn(Vec<Drawing>) + 'a;

/// Frames, bytes of memory and cycles.
type Size = [u64; 3];

/// The limit on cycles bounds the time that is spent beyond a difference.
const MOST_AHEAD: Size = [64, 32 << 20, 16 * SLICE_CYCLES];
/// Waking a thread for each light frame would cost a fifth of playing it.
const BATCHES: u64 = 8;

pub(super) struct Backlog<'a> {
    share: Option<&'a Share<'a>>,
    frames: VecDeque<(Frame, Size)>,
    size: Size,
    /// The drawings that have not been shared yet, and the size of their frames.
    batch: (Vec<Drawing>, Size),
}

impl<'a> Backlog<'a> {
    /// With nobody to `share` with, each frame is due at once.
    pub fn new(share: Option<&'a Share<'a>>) -> Self {
        Self { share, frames: VecDeque::new(), size: [0; 3], batch: Default::default() }
    }

    pub fn push(&mut self, frame: Frame) {
        let cycles = frame.new.tick.cycles + u64::from(frame.new.lag) * SLICE_CYCLES;
        let size = [1, frame.bytes(), cycles];
        self.size = combined(self.size, size, u64::saturating_add);
        if let Some(share) = self.share {
            let (drawings, batch_size) = &mut self.batch;
            drawings.extend(frame.drawings().cloned());
            *batch_size = combined(*batch_size, size, u64::saturating_add);
            if reaches(*batch_size, MOST_AHEAD.map(|most| most / BATCHES)) && !drawings.is_empty() {
                share(std::mem::take(&mut self.batch).0);
            }
        }
        self.frames.push_back((frame, size));
    }

    /// The oldest frame, if it is ready, or if the machine may not get further ahead of it. The
    /// sooner a frame goes, the likelier its memory is still in the cache when it is used again.
    pub fn pop_due(&mut self) -> Option<Frame> {
        let is_due = self.share.is_none() || reaches(self.size, MOST_AHEAD);
        let is_ready = |frame: &Frame| frame.drawings().all(Drawing::has_digest);
        let (frame, size) = self.frames.pop_front_if(|(frame, _)| is_due || is_ready(frame))?;
        self.size = combined(self.size, size, u64::saturating_sub);
        Some(frame)
    }

    /// The frames that are left once the machine has stopped.
    pub fn finish(self) -> impl Iterator<Item = Frame> {
        // The other threads start from the oldest, so this one starts from the newest.
        for drawing in self.frames.iter().flat_map(|(frame, _)| frame.drawings()).rev() {
            drawing.digest();
        }
        self.frames.into_iter().map(|(frame, _)| frame)
    }
}

fn combined(a: Size, b: Size, combine: fn(u64, u64) -> u64) -> Size {
    std::array::from_fn(|part| combine(a[part], b[part]))
}

fn reaches(size: Size, limit: Size) -> bool {
    size.into_iter().zip(limit).any(|(part, limit)| part >= limit)
}
