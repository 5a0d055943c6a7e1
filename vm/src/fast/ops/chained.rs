//! Dispatch in which each handler calls the next, with the cursor in argument registers.

use super::{Context, Cursor, Flow, Found, Halt, Inst, Sink, Source, Step};
use crate::value::Value;
use std::marker::PhantomData;

/// Rust does not promise that a handler's last call is a jump. If it is not, each op takes a
/// native frame, so fuel comes in portions and the chain unwinds after each.
pub(super) const FUEL_PORTION: i64 =
    if cfg!(all(fully_optimised, not(debug_assertions))) { 4096 } else { 128 };

pub(in crate::fast) type Code = unsafe fn(*const Inst, *mut Value, &mut Context, i64);
pub(in crate::fast) type Handler = Code;

const _: () = assert!(size_of::<Inst>() <= 32);

pub(in crate::fast) fn handler<S: Step>() -> Handler {
    run_one::<S>
}

/// Two neighbouring ops in one handler. The first must lead to the second unless it halts.
/// The second keeps a handler of its own, for jumps to it.
pub(in crate::fast) fn pair<A: Step, B: Step>() -> Handler {
    run_pair::<A, B>
}

/// Two neighbouring ops, where the first only works out an operand for the second. It gives that to
/// [`Last`], and not to its slot. So if either op is stuck, neither has changed anything, and the
/// first runs again as `Alone`.
pub(in crate::fast) struct Fused<First, Second, Alone>(PhantomData<(First, Second, Alone)>);

impl<First: Step, Second: Step, Alone: Step> Step for Fused<First, Second, Alone> {
    const FALLBACK: Option<Code> = Some(fallback::<Alone>);

    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let start = at.ip;
        First::run(at)?;
        let flow = Second::run(at);
        if let Err(Halt::Stuck) = flow {
            at.ip = start;
        }
        flow
    }
}

/// The operand mode that joins the ops of a [`Fused`] pair.
pub(in crate::fast) struct Last;

impl Source for Last {
    #[inline(always)]
    unsafe fn find(at: &Cursor, _: u32) -> Flow<Found> {
        Ok(Found::Loaded(at.last))
    }
}

impl Sink for Last {
    #[inline(always)]
    unsafe fn write(at: &mut Cursor, _: u32, value: Value) -> Flow {
        at.last = value;
        Ok(())
    }
}

/// Runs ops until one halts, and leaves the cursor in `Context::end`.
#[inline(always)]
pub(super) unsafe fn run_ops(at: Cursor) {
    (at.inst().handler)(at.ip, at.fp, at.cx, at.fuel);
}

#[inline(always)]
unsafe fn halt<S: Step>(at: Cursor, why: Halt) {
    let stuck = const { if let Some(fallback) = S::FALLBACK { fallback } else { end } };
    match why {
        Halt::Stuck => stuck(at.ip, at.fp, at.cx, at.fuel),
        Halt::Stop => end(at.ip, at.fp, at.cx, at.fuel),
    }
}

#[inline(always)]
unsafe fn chain<S: Step>(mut at: Cursor) {
    match S::run(&mut at) {
        Ok(()) => run_ops(at),
        Err(why) => halt::<S>(at, why),
    }
}

#[inline(never)]
pub(super) unsafe fn run_one<S: Step>(
    ip: *const Inst,
    fp: *mut Value,
    cx: &mut Context,
    fuel: i64,
) {
    chain::<S>(Cursor::new(ip, fp, cx, fuel));
}

unsafe fn run_pair<A: Step, B: Step>(ip: *const Inst, fp: *mut Value, cx: &mut Context, fuel: i64) {
    let mut at = Cursor::new(ip, fp, cx, fuel);
    match A::run(&mut at) {
        Ok(()) => chain::<B>(at),
        Err(why) => halt::<A>(at, why),
    }
}

#[cold]
#[inline(never)]
pub(super) unsafe fn fallback<S: Step>(
    ip: *const Inst,
    fp: *mut Value,
    cx: &mut Context,
    fuel: i64,
) {
    chain::<S>(Cursor::new(ip, fp, cx, fuel));
}

#[cold]
#[inline(never)]
unsafe fn end(ip: *const Inst, fp: *mut Value, cx: &mut Context, fuel: i64) {
    cx.end = (ip, fp, fuel);
}
