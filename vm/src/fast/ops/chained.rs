//! Dispatch in which each handler calls the next, with the cursor in argument registers.

use super::{Context, Cursor, Halt, Inst, Step};
use crate::value::Value;
use std::hint::cold_path;

/// Rust does not promise that a handler's last call is a jump. If it is not, each op takes a
/// native frame, so fuel comes in portions and the chain unwinds after each.
pub(super) const FUEL_PORTION: i64 =
    if cfg!(all(fully_optimised, not(debug_assertions))) { 4096 } else { 128 };

pub(in crate::fast) type Code = unsafe fn(*const Inst, *mut Value, &mut Context, i64);
pub(in crate::fast) type Handler = Code;

const _: () = assert!(size_of::<Inst>() <= 24);

pub(in crate::fast) fn handler<S: Step>() -> Handler {
    run_one::<S>
}

/// Two neighbouring ops in one handler. The first must lead to the second unless it is stuck.
/// The second keeps a handler of its own, for jumps to it.
pub(in crate::fast) fn pair<A: Step, B: Step>() -> Handler {
    run_pair::<A, B>
}

/// Runs ops until one halts, and leaves the cursor in `Context::end`.
#[inline(always)]
pub(super) unsafe fn run_ops(at: Cursor) {
    (at.inst().handler)(at.ip, at.fp, at.cx, at.fuel);
}

#[inline(always)]
unsafe fn chain<S: Step>(mut at: Cursor) {
    match S::run(&mut at) {
        Ok(()) => run_ops(at),
        Err(Halt::Stuck) => stuck::<S>(at),
        Err(Halt::Stop) => end(at.ip, at.fp, at.cx, at.fuel),
    }
}

#[inline(always)]
unsafe fn stuck<S: Step>(at: Cursor) {
    cold_path();
    let next = const { if let Some(fallback) = S::FALLBACK { fallback } else { end } };
    next(at.ip, at.fp, at.cx, at.fuel);
}

unsafe fn run_one<S: Step>(ip: *const Inst, fp: *mut Value, cx: &mut Context, fuel: i64) {
    chain::<S>(Cursor { ip, fp, cx, fuel });
}

unsafe fn run_pair<A: Step, B: Step>(ip: *const Inst, fp: *mut Value, cx: &mut Context, fuel: i64) {
    let mut at = Cursor { ip, fp, cx, fuel };
    if A::run(&mut at).is_ok() { chain::<B>(at) } else { stuck::<A>(at) }
}

#[inline(never)]
pub(super) unsafe fn fallback<S: Step>(
    ip: *const Inst,
    fp: *mut Value,
    cx: &mut Context,
    fuel: i64,
) {
    chain::<S>(Cursor { ip, fp, cx, fuel });
}

#[cold]
#[inline(never)]
unsafe fn end(ip: *const Inst, fp: *mut Value, cx: &mut Context, fuel: i64) {
    cx.end = (ip, fp, fuel);
}
