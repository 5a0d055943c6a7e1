//! The op that only a [profiled](crate::profile) program has.
//!
//! It comes before the instruction at position `to`, which is in part `a` of function `b`, with `c`
//! instructions uncounted.

use super::{Cursor, Flow, Halt::Stuck, Handler, Or, Step, handler};
use crate::coroutine::Frame;
use crate::profile::{Arrival, Probe};
use std::slice;

pub(in crate::fast) fn probe(arrival: Arrival) -> Handler {
    match arrival {
        Arrival::Within => handler::<Or<Pass<{ Arrival::Within as u8 }>, Locate>>(),
        Arrival::Call => handler::<Or<Pass<{ Arrival::Call as u8 }>, Locate>>(),
        Arrival::Recursion => handler::<Or<Pass<{ Arrival::Recursion as u8 }>, Locate>>(),
        Arrival::Return => handler::<Or<Pass<{ Arrival::Return as u8 }>, Locate>>(),
        Arrival::Turn => handler::<Locate>(),
    }
}

impl Cursor<'_, '_, '_> {
    #[inline(always)]
    unsafe fn cycles_at_probe(&self) -> u64 {
        (self.cx.credit - self.fuel + i64::from(self.inst().c)) as u64
    }

    /// The running coroutine's first caller, and how many it has. Its `frames` do not know that.
    #[inline(always)]
    unsafe fn callers(&self) -> (*const Frame, usize) {
        let first = self.cx.core.scheduler.running.frames.as_ptr();
        (first, self.cx.frame.offset_from_unsigned(first))
    }
}

struct Pass<const ARRIVAL: u8>;

impl<const ARRIVAL: u8> Step for Pass<ARRIVAL> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let arrival = const {
            [Arrival::Within, Arrival::Call, Arrival::Recursion, Arrival::Return][ARRIVAL as usize]
        };
        let probe = Probe { arrival, part: at.inst().a, function: at.inst().b };
        let (depth, now) = (at.callers().1, at.cycles_at_probe());
        at.cx.core.profile.pass(probe, depth, now).ok_or(Stuck)?;
        at.advance()
    }
}

struct Locate;

impl Step for Locate {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let ((first, depth), position, now) = (at.callers(), at.inst().to, at.cycles_at_probe());
        if at.cx.core.profile.is_on() {
            at.cx.core.profile.locate(slice::from_raw_parts(first, depth), position as usize, now);
        }
        at.advance()
    }
}
