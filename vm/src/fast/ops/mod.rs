//! The handlers' common ground: the cursor, operand modes and the chain itself.
//!
//! Every `unsafe fn` here and below has one contract: the cursor is at an [`Inst`] that `encode`
//! made for this handler, in a frame of that op's function, with the guarantees that the parent
//! module lists.
#![allow(unsafe_op_in_unsafe_fn)]

mod control;
mod data;

use crate::exec::{Core, Interrupt};
use crate::fiber::Frame;
use crate::host::Dispatch;
use crate::lower::Entry;
use crate::program::Program;
use crate::value::{Kind, Value};
pub(super) use control::*;
pub(super) use data::*;
use std::hint::cold_path;
use std::marker::PhantomData;
use std::ptr;

/// A handler's call of the next is a jump only when optimised. Handing out fuel in portions bounds
/// the native stack whether it is or not.
const FUEL_PORTION: i64 = if cfg!(debug_assertions) { 128 } else { 4096 };

const CALL_SITES: usize = 32;

pub(super) const SLOT_BYTES: u32 = size_of::<Value>() as u32;

pub(super) type Handler = unsafe fn(*const Inst, *mut Value, &mut Context, i64);

/// One op. What the operands mean is up to the handler; slots and statics are in bytes.
#[derive(Clone, Copy)]
pub(crate) struct Inst {
    pub(super) handler: Handler,
    pub(super) to: u32,
    pub(super) a: u32,
    pub(super) b: u32,
    pub(super) c: u32,
}

const _: () = assert!(size_of::<Value>() == 16 && size_of::<Inst>() <= 24);

/// What a call needs to know of a function.
#[derive(Clone, Copy)]
pub(crate) struct Callee {
    /// Its first op, in bytes.
    pub(super) start: u32,
    /// More than any stack has, if the stepper must make the call.
    pub(super) frame_bytes: u32,
    pub(super) param_bytes: u16,
    pub(super) variable_bytes: u16,
    /// Arguments, without a closure's hidden one, in the low half; results in the high half.
    pub(super) shape: u32,
}

/// What does not fit in registers. The raw pointers cache parts of `core` and `program`.
pub(super) struct Context<'a, 'host> {
    statics: *mut Value,
    lists: *mut Vec<Value>,
    stack: *mut Value,
    stack_end: *mut Value,
    /// Where the next caller goes, where there is no room, and where a return is not plain.
    frame: *mut Frame,
    frame_end: *mut Frame,
    frame_floor: *mut Frame,
    insts: *const Inst,
    callees: *const Callee,
    entries: *const Entry,
    /// The function that each `CALL_CLOSURE` last called; sites share entries by their address.
    last_called: [u32; CALL_SITES],
    /// Less the fuel left, this is the instructions counted since entry.
    credit: i64,
    /// The cursor at which the chain ended.
    end: (*const Inst, *mut Value, i64),
    syscall: Option<Result<bool, Interrupt>>,
    core: &'a mut Core,
    program: &'a Program,
    host: &'a mut Dispatch<'host>,
}

impl Context<'_, '_> {
    #[inline(never)]
    fn is_live(&self, handle: Value) -> bool {
        self.core.heap.check(handle).is_ok()
    }

    /// Caches the running coroutine, and gives its frame.
    #[inline(always)]
    unsafe fn load_fiber(&mut self) -> *mut Value {
        let fiber = &mut *self.core.scheduler.running;
        debug_assert!(fiber.frames.capacity() >= fiber.room.frames as usize);
        let frames = fiber.frames.as_mut_ptr();
        self.frame = frames.add(fiber.frames.len());
        self.frame_end = frames.add(fiber.room.frames as usize);
        self.frame_floor = frames.add(self.core.emits.floor());
        self.stack = fiber.stack.as_mut_ptr();
        self.stack_end = self.stack.add(fiber.stack.len());
        self.stack.add(fiber.base)
    }

    #[inline(always)]
    unsafe fn store_fiber(&mut self, fp: *mut Value) {
        let fiber = &mut *self.core.scheduler.running;
        fiber.base = fp.offset_from_unsigned(self.stack);
        fiber.frames.set_len(self.frame.offset_from_unsigned(fiber.frames.as_ptr()));
    }
}

pub(super) struct Stopped {
    /// The op that has not run.
    pub op: usize,
    pub counted: i64,
    /// If that op is a syscall that did run, and failed or halted: how.
    pub syscall: Option<Result<bool, Interrupt>>,
}

/// Runs from an entry of the running coroutine's next instruction.
#[inline]
pub(super) fn run(
    core: &mut Core,
    program: &Program,
    host: &mut Dispatch,
    entry: Entry,
    mut reserve: i64,
) -> Stopped {
    let threaded = &*program.threaded;
    let mut cx = Context {
        statics: core.statics.as_mut_ptr(),
        lists: core.heap.lists.objects.as_mut_ptr(),
        stack: ptr::null_mut(),
        stack_end: ptr::null_mut(),
        frame: ptr::null_mut(),
        frame_end: ptr::null_mut(),
        frame_floor: ptr::null_mut(),
        insts: threaded.insts.as_ptr(),
        callees: threaded.callees.as_ptr(),
        entries: threaded.entries.as_ptr(),
        last_called: [0; CALL_SITES],
        credit: -i64::from(entry.uncounted),
        end: (ptr::null(), ptr::null_mut(), 0),
        syscall: None,
        core,
        program,
        host,
    };
    // SAFETY: the entry is that of the running coroutine's next instruction, so the cursor starts
    // as the contract asks, and each handler leaves it so.
    unsafe {
        let (mut ip, mut fp, mut fuel) = (cx.insts.add(entry.op as usize), cx.load_fiber(), 0);
        loop {
            let portion = reserve.min(FUEL_PORTION - fuel);
            reserve -= portion;
            fuel += portion;
            cx.credit += portion;
            if fuel < 0 {
                break;
            }
            ((*ip).handler)(ip, fp, &mut cx, fuel);
            (ip, fp, fuel) = cx.end;
            if fuel >= 0 || cx.syscall.is_some() {
                break;
            }
        }
        cx.store_fiber(fp);
        Stopped {
            op: ip.offset_from_unsigned(cx.insts),
            counted: cx.credit - fuel,
            syscall: cx.syscall,
        }
    }
}

/// The chain's state, which lives in registers.
pub(super) struct Cursor<'c, 'a, 'host> {
    ip: *const Inst,
    fp: *mut Value,
    cx: &'c mut Context<'a, 'host>,
    fuel: i64,
}

/// Why the chain ends before the op under the cursor.
pub(super) enum Halt {
    /// That op has no plain outcome, and has changed nothing.
    Stuck,
    OutOfFuel,
}
use Halt::Stuck;

type Flow<T = ()> = Result<T, Halt>;

impl Cursor<'_, '_, '_> {
    #[inline(always)]
    unsafe fn inst(&self) -> Inst {
        *self.ip
    }

    #[inline(always)]
    unsafe fn slot(&self, bytes: u32) -> *mut Value {
        let slot = self.fp.byte_add(bytes as usize);
        debug_assert!(slot < self.cx.stack_end);
        slot
    }

    /// An item of an array, record or closure.
    #[inline(always)]
    unsafe fn item(&self, list: Value, kind: Kind, index: u64) -> Flow<*mut Value> {
        if list.kind != kind {
            return Err(Stuck);
        }
        debug_assert!(self.cx.is_live(list));
        let items = &mut *self.cx.lists.add(list.index());
        if index < items.len() as u64 {
            Ok(items.as_mut_ptr().add(index as usize))
        } else {
            Err(Stuck)
        }
    }

    #[inline(always)]
    unsafe fn advance(&mut self) -> Flow {
        self.ip = self.ip.add(1);
        Ok(())
    }

    #[inline(always)]
    unsafe fn finish<To: Target>(&mut self, result: Value) -> Flow {
        write(To::address(self, self.inst().to)?, result);
        self.advance()
    }

    #[inline(always)]
    fn burn(&mut self, cycles: i64) -> Flow {
        self.fuel -= cycles;
        if self.fuel < 0 { Err(Halt::OutOfFuel) } else { Ok(()) }
    }

    /// Moves past an op that may have allocated, and has done `work` cycles of it by size.
    #[inline(always)]
    unsafe fn advance_after_work(&mut self, work: u64) -> Flow {
        self.cx.lists = self.cx.core.heap.lists.objects.as_mut_ptr();
        self.advance_charged(work)
    }

    #[inline(always)]
    unsafe fn advance_charged(&mut self, work: u64) -> Flow {
        self.cx.credit -= work as i64;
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

/// An operand mode that can be read.
pub(super) trait Source {
    unsafe fn read(at: &Cursor, operand: u32) -> Flow<Value>;
}

/// An operand mode that can be written too.
pub(super) trait Target {
    unsafe fn address(at: &Cursor, operand: u32) -> Flow<*mut Value>;
}

impl<T: Target> Source for T {
    #[inline(always)]
    unsafe fn read(at: &Cursor, operand: u32) -> Flow<Value> {
        Ok(read(T::address(at, operand)?))
    }
}

pub(super) struct Slot;
pub(super) struct Static;
/// The record's slot is in the low half of the operand, and the field in the high half.
pub(super) struct Field;
pub(super) struct Int;
/// A slot, or a static if the lowest bit is set: for ops too heavy to deserve a form for each.
pub(super) struct Either;

impl Target for Slot {
    #[inline(always)]
    unsafe fn address(at: &Cursor, operand: u32) -> Flow<*mut Value> {
        Ok(at.slot(operand))
    }
}

impl Target for Static {
    #[inline(always)]
    unsafe fn address(at: &Cursor, operand: u32) -> Flow<*mut Value> {
        debug_assert!(((operand / SLOT_BYTES) as usize) < at.cx.core.statics.len());
        Ok(at.cx.statics.byte_add(operand as usize))
    }
}

impl Target for Field {
    #[inline(always)]
    unsafe fn address(at: &Cursor, operand: u32) -> Flow<*mut Value> {
        at.item(read(at.slot(operand & 0xffff)), Kind::Record, (operand >> 16).into())
    }
}

impl Target for Either {
    #[inline(always)]
    unsafe fn address(at: &Cursor, operand: u32) -> Flow<*mut Value> {
        let base = if operand & 1 == 0 { at.fp } else { at.cx.statics };
        Ok(base.byte_add(operand as usize & !1))
    }
}

impl Source for Int {
    #[inline(always)]
    unsafe fn read(_: &Cursor, operand: u32) -> Flow<Value> {
        Ok(i64::from(operand as i32).into())
    }
}

/// What one handler does.
pub(super) trait Step {
    /// Who gets the op when this step is stuck on it.
    const WHEN_STUCK: Handler = end_chain;

    unsafe fn run(at: &mut Cursor) -> Flow;
}

pub(super) unsafe fn handler<S: Step>(
    ip: *const Inst,
    fp: *mut Value,
    cx: &mut Context,
    fuel: i64,
) {
    chain::<S>(Cursor { ip, fp, cx, fuel });
}

#[inline(always)]
unsafe fn chain<S: Step>(mut at: Cursor) {
    match S::run(&mut at) {
        Ok(()) => (at.inst().handler)(at.ip, at.fp, at.cx, at.fuel),
        Err(Stuck) => {
            cold_path();
            S::WHEN_STUCK(at.ip, at.fp, at.cx, at.fuel);
        }
        Err(Halt::OutOfFuel) => end_chain(at.ip, at.fp, at.cx, at.fuel),
    }
}

#[cold]
#[inline(never)]
pub(super) unsafe fn end_chain(ip: *const Inst, fp: *mut Value, cx: &mut Context, fuel: i64) {
    cx.end = (ip, fp, fuel);
}

/// Two neighbouring ops in one handler. The first must lead to the second unless it is stuck.
/// The second keeps a handler of its own for those who jump to it.
pub(super) unsafe fn pair<A: Step, B: Step>(
    ip: *const Inst,
    fp: *mut Value,
    cx: &mut Context,
    fuel: i64,
) {
    let mut at = Cursor { ip, fp, cx, fuel };
    if A::run(&mut at).is_ok() {
        return chain::<B>(at);
    }
    cold_path();
    A::WHEN_STUCK(at.ip, at.fp, at.cx, at.fuel);
}

/// Keeps a rare case that calls a function out of the usual handler, which then saves no registers.
pub(super) struct Or<Usual, Rare>(PhantomData<(Usual, Rare)>);

impl<Usual: Step, Rare: Step> Step for Or<Usual, Rare> {
    const WHEN_STUCK: Handler = out_of_line::<Rare>;

    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        Usual::run(at)
    }
}

#[inline(never)]
unsafe fn out_of_line<S: Step>(ip: *const Inst, fp: *mut Value, cx: &mut Context, fuel: i64) {
    chain::<S>(Cursor { ip, fp, cx, fuel });
}
