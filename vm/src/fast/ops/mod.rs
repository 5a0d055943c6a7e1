//! The handlers, and what they have in common: their instructions, their cursor and their steps.
//!
//! Every `unsafe fn` here and below has one contract: the cursor is at an [`Inst`] that `encode`
//! made for this handler, in a frame of that op's function, and the invariants that the parent
//! module lists all hold.
#![allow(unsafe_op_in_unsafe_fn)]

mod calls;
mod context;
mod control;
mod coroutines;
mod data;
#[cfg_attr(chained_dispatch, path = "chained.rs")]
#[cfg_attr(not(chained_dispatch), path = "looping.rs")]
mod dispatch;
mod maps;
mod objects;
mod operands;
mod operators;
mod probes;
#[cfg(chained_dispatch)]
mod shortcuts;
mod syscalls;
#[cfg(chained_dispatch)]
mod vectors;

use crate::value::{Kind, Value};
pub(super) use calls::*;
use context::Context;
pub(super) use context::{Stopped, run};
pub(super) use control::*;
pub(super) use coroutines::*;
pub(super) use data::*;
#[cfg(not(chained_dispatch))]
pub(crate) use dispatch::Shortcut;
pub(super) use dispatch::*;
pub(super) use maps::*;
pub(super) use objects::*;
pub(super) use operands::*;
pub(super) use operators::*;
pub(super) use probes::probe;
#[cfg(chained_dispatch)]
pub(crate) use shortcuts::Shortcut;
use std::marker::PhantomData;
pub(crate) use syscalls::{Dispatch, HostTable};
#[cfg(chained_dispatch)]
pub(super) use {shortcuts::Syscall, vectors::*};

pub(super) const SLOT_BYTES: u32 = size_of::<Value>() as u32;

/// One op. What the operands mean is up to the handler; slots and statics are in bytes.
#[derive(Clone, Copy)]
pub(crate) struct Inst {
    pub(super) handler: Handler,
    pub(super) to: u32,
    pub(super) a: u32,
    pub(super) b: u32,
    pub(super) c: u32,
    pub(super) d: u32,
    /// What a jump, call or return adds to the count.
    pub(super) count: i32,
}

const _: () = assert!(size_of::<Value>() == 16);

/// What a call needs to know of a function.
#[derive(Clone, Copy)]
pub(crate) struct Callee {
    /// Its first op, in bytes.
    pub(super) start: u32,
    pub(super) frame_bytes: u32,
    /// Where its locals start and end in the frame, in bytes.
    pub(super) locals: [u16; 2],
    /// Arguments, without a closure's hidden one, in the low half; results in the high half.
    /// It is `u32::MAX`, which no call has, if the stepper must make the call.
    pub(super) shape: u32,
}

/// The state that lives in registers: the op, the frame, and the cycles left.
pub(super) struct Cursor<'c, 'a, 'host> {
    ip: *const Inst,
    fp: *mut Value,
    cx: &'c mut Context<'a, 'host>,
    fuel: i64,
    /// What the first op of a fused pair has made for the second. It never leaves a handler.
    #[cfg_attr(not(chained_dispatch), expect(dead_code))]
    last: Value,
}

/// Why a step does not lead to another.
// In a `Flow` it shares its place with a value's bits. As a byte, it would make the optimiser take
// each operand's low byte apart from the rest.
#[repr(u64)]
pub(super) enum Halt {
    /// The op under the cursor has no plain outcome, and has changed nothing.
    Stuck,
    /// The fuel has run out, or a syscall has failed or halted the program.
    Stop,
}
use Halt::Stuck;

type Flow<T = ()> = Result<T, Halt>;

impl<'c, 'a, 'host> Cursor<'c, 'a, 'host> {
    #[inline(always)]
    fn new(ip: *const Inst, fp: *mut Value, cx: &'c mut Context<'a, 'host>, fuel: i64) -> Self {
        Self { ip, fp, cx, fuel, last: Value::NULL }
    }

    #[inline(always)]
    unsafe fn inst(&self) -> Inst {
        *self.ip
    }

    #[inline(always)]
    unsafe fn slot(&self, bytes: u32) -> *mut Value {
        self.slots(bytes, 1)
    }

    /// The first of `count` slots.
    #[inline(always)]
    unsafe fn slots(&self, bytes: u32, count: u32) -> *mut Value {
        let end = self.fp.wrapping_byte_add(bytes as usize).wrapping_add(count as usize);
        debug_assert!(self.cx.stack <= self.fp && end <= self.cx.stack_end);
        self.fp.byte_add(bytes as usize)
    }

    /// The first of `count` statics.
    #[inline(always)]
    unsafe fn statics(&self, bytes: u32, count: u32) -> *mut Value {
        debug_assert!((bytes / SLOT_BYTES + count) as usize <= self.cx.core.statics.len());
        self.cx.statics.byte_add(bytes as usize)
    }

    /// The items of an array, record or closure.
    #[inline(always)]
    unsafe fn list(&self, list: Value, kind: Kind) -> Flow<*mut Vec<Value>> {
        if list.kind != kind {
            return Err(Stuck);
        }
        debug_assert!(self.cx.is_live(list));
        Ok(self.cx.lists.add(list.index()))
    }

    #[inline(always)]
    unsafe fn item(&self, list: Value, kind: Kind, index: u64) -> Flow<*mut Value> {
        let items = &mut *self.list(list, kind)?;
        if index < items.len() as u64 {
            Ok(items.as_mut_ptr().add(index as usize))
        } else {
            Err(Stuck)
        }
    }

    #[inline(always)]
    unsafe fn advance(&mut self) -> Flow {
        self.ip = self.ip.add(1);
        debug_assert!(self.cx.is_op(self.ip));
        Ok(())
    }

    #[inline(always)]
    unsafe fn finish<To: Sink>(&mut self, result: Value) -> Flow {
        To::write(self, self.inst().to, result)?;
        self.advance()
    }

    #[inline(always)]
    fn burn(&mut self, cycles: i64) -> Flow {
        self.fuel -= cycles;
        if self.fuel < 0 { Err(Halt::Stop) } else { Ok(()) }
    }

    /// Moves past an op that may have allocated, and that has charged the heap `work` cycles.
    #[inline(always)]
    unsafe fn advance_after_work(&mut self, work: u64) -> Flow {
        self.cx.lists = self.cx.core.heap.lists.objects.as_mut_ptr();
        self.advance_charged(work)
    }

    #[inline(always)]
    unsafe fn advance_charged(&mut self, work: u64) -> Flow {
        self.advance()?;
        self.burn(work as i64)
    }
}

/// Field by field, as [`Value`] explains.
#[inline(always)]
unsafe fn write(to: *mut Value, value: Value) {
    (*to).bits = value.bits;
    (*to).kind = value.kind;
}

#[inline(always)]
unsafe fn read(from: *const Value) -> Value {
    Value { bits: (*from).bits, kind: (*from).kind }
}

/// As [`read`], in a loop that the optimiser would otherwise turn into wide loads or a call.
#[inline(always)]
unsafe fn read_narrowly(from: *const Value) -> Value {
    Value { bits: (*from).bits, kind: (&raw const (*from).kind).read_volatile() }
}

/// What one form of op does.
pub(super) trait Step: 'static {
    /// The step that gets the op when this one is stuck on it. Without one, the run ends.
    const FALLBACK: Option<Code> = None;

    unsafe fn run(at: &mut Cursor) -> Flow;
}

/// Keeps a rare case that calls a function out of the usual handler, which then saves no registers.
pub(super) struct Or<Usual, Rare>(PhantomData<(Usual, Rare)>);

impl<Usual: Step, Rare: Step> Step for Or<Usual, Rare> {
    const FALLBACK: Option<Code> = Some(fallback::<Rare>);

    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        Usual::run(at)
    }
}

/// As [`Or`], where the other case is common too.
pub(super) struct Else<First, Other>(PhantomData<(First, Other)>);

impl<First: Step, Other: Step> Step for Else<First, Other> {
    const FALLBACK: Option<Code> = Some(run_one::<Other>);

    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        First::run(at)
    }
}

/// An instruction that only the stepper runs.
pub(super) struct Leave;

impl Step for Leave {
    #[inline(always)]
    unsafe fn run(_: &mut Cursor) -> Flow {
        Err(Stuck)
    }
}
