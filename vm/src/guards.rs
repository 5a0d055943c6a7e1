//! The limits that keep a program from taking its host down with it.

use serde::{Deserialize, Serialize};

/// Within a frame the heap may reach this many times its limit, since garbage waits for the end.
const FRAME_HEADROOM: u64 = 4;
/// What a `try` that catches `HEAP_LIMIT` is given to work with, once a frame.
const HANDLER_GRACE_BYTES: u64 = 64 << 10;

/// Limits on a program. 0 is no limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Guards {
    /// Instructions in one frame.
    pub ops: u64,
    /// Bytes of heap that may outlive a frame.
    pub heap: u64,
    /// Emits of an event from within its own handlers, for each outermost emit.
    pub emits: u64,
}

impl Guards {
    /// The guards in force after a `SET_GUARD`, given the host's limits.
    pub(crate) fn requested(self, request: Self, limits: Self) -> Self {
        let pick = |current, request, limit| match (request, limit) {
            (0, _) => current,
            (_, 0) => request,
            _ => u64::min(request, limit),
        };
        Self {
            ops: pick(self.ops, request.ops, limits.ops),
            heap: pick(self.heap, request.heap, limits.heap),
            emits: pick(self.emits, request.emits, limits.emits),
        }
    }

    /// The bytes that no allocation may pass.
    pub(crate) fn heap_ceiling(self, grace: bool) -> u64 {
        let grace = if grace { HANDLER_GRACE_BYTES } else { 0 };
        or_unlimited(self.heap).saturating_mul(FRAME_HEADROOM).saturating_add(grace)
    }
}

pub(crate) const fn or_unlimited(limit: u64) -> u64 {
    if limit == 0 { u64::MAX } else { limit }
}
