//! The ops that make and change objects.

use super::{
    Cursor, Either, Flow, Halt::Stuck, Slot, Source, Step, Target, read, read_narrowly, write,
};
use crate::exec::objects;
use crate::heap::Heap;
use crate::isa::{Effect, Opcode};
use crate::value::{Kind, Value};
use std::slice;

const fn opcode_of(number: u16) -> Opcode {
    Opcode::from_number(number).expect("handlers are made for opcodes only")
}

/// Runs a heap instruction, and gives the work done. On a fault the stepper runs it again, so the
/// charge is taken back.
#[inline(always)]
unsafe fn on_heap<const OPCODE: u16>(
    heap: &mut Heap,
    immediate: u32,
    args: &[Value],
    to: *mut Value,
) -> Option<u64> {
    let before = heap.work;
    let Ok(result) = objects::execute(heap, const { opcode_of(OPCODE) }, immediate as usize, args)
    else {
        heap.work = before;
        return None;
    };
    if let Some(result) = result {
        write(to, result);
    }
    Some(heap.work - before)
}

/// A heap instruction whose operands are `a`, `b` and `c`, as far as it has any.
pub(in crate::fast) struct Object<const OPCODE: u16>;

impl<const OPCODE: u16> Object<OPCODE> {
    // Never inlined: a handler that passes a pointer to its own locals cannot end in a jump.
    #[inline(never)]
    unsafe fn apply(
        heap: &mut Heap,
        a: *const Value,
        b: *const Value,
        c: *const Value,
        to: *mut Value,
    ) -> Option<u64> {
        let operand = |index, from| if index < Self::OPERANDS { read(from) } else { Value::NULL };
        on_heap::<OPCODE>(heap, 0, &[operand(0, a), operand(1, b), operand(2, c)], to)
    }

    const OPERANDS: u16 = match opcode_of(OPCODE).effect() {
        Effect::Fixed(pops, _) => pops,
        _ => panic!("the instruction has no fixed number of operands"),
    };
}

impl<const OPCODE: u16> Step for Object<OPCODE> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let inst = at.inst();
        let operand = |index, operand| {
            if index < Self::OPERANDS { Either::address(at, operand) } else { Ok(at.fp) }
        };
        let (a, b, c) = (operand(0, inst.a)?, operand(1, inst.b)?, operand(2, inst.c)?);
        let to = at.slot(inst.to);
        let work = Self::apply(&mut at.cx.core.heap, a, b, c, to).ok_or(Stuck)?;
        at.advance_after_work(work)
    }
}

/// A heap instruction with immediate `c`, on the `b` slots from `a` up.
pub(in crate::fast) struct Gather<const OPCODE: u16>;

impl<const OPCODE: u16> Gather<OPCODE> {
    #[inline(never)]
    unsafe fn apply(
        heap: &mut Heap,
        immediate: u32,
        first: *const Value,
        length: u32,
        to: *mut Value,
    ) -> Option<u64> {
        let mut result = Value::NULL;
        let args = slice::from_raw_parts(first, length as usize);
        let work = on_heap::<OPCODE>(heap, immediate, args, &raw mut result)?;
        write(to, result);
        Some(work)
    }
}

impl<const OPCODE: u16> Step for Gather<OPCODE> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let inst = at.inst();
        let (first, to) = (at.slots(inst.a, inst.b), at.slot(inst.to));
        let work = Self::apply(&mut at.cx.core.heap, inst.c, first, inst.b, to).ok_or(Stuck)?;
        at.advance_after_work(work)
    }
}

impl Cursor<'_, '_, '_> {
    /// A new list in the buffer that a dead one left. Gives its handle, its items, which the caller
    /// must all write, and the work done.
    #[inline(always)]
    pub(super) unsafe fn recycle(
        &mut self,
        kind: Kind,
        length: usize,
    ) -> Flow<(Value, *mut Value, u64)> {
        let (bits, list, work) = self.cx.core.heap.recycle_list(kind, length).ok_or(Stuck)?;
        debug_assert!(list.is_empty() && list.capacity() >= length);
        list.set_len(length);
        Ok((Value { kind, bits }, list.as_mut_ptr(), work))
    }
}

/// The usual case of a [`Gather`] that makes a list: it fits the buffer that a dead one left.
/// `COUNT` is `b`, or 0 if that may be anything.
pub(in crate::fast) struct Recycle<const OPCODE: u16, const COUNT: u32>;

impl<const OPCODE: u16, const COUNT: u32> Step for Recycle<OPCODE, COUNT> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let kind = match const { opcode_of(OPCODE) } {
            Opcode::NewRecord => Kind::Record,
            Opcode::NewArray => Kind::Array,
            _ => Kind::Closure,
        };
        let count = if COUNT == 0 { at.inst().b } else { COUNT };
        let hidden = usize::from(kind == Kind::Closure);
        let (handle, to, work) = at.recycle(kind, hidden + count as usize)?;
        let from = at.slots(at.inst().a, count);
        if kind == Kind::Closure {
            write(to, i64::from(at.inst().c).into());
        }
        for index in 0..count as usize {
            write(to.add(hidden + index), read_narrowly(from.add(index)));
        }
        write(Slot::address(at, at.inst().to)?, handle);
        at.advance_charged(work)
    }
}

/// The usual case of `ARRAY_PUSH`, with the operands of an [`Object`]: the array has room.
pub(in crate::fast) struct Push;

impl Step for Push {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (array, item) = (Either::read(at, at.inst().a)?, Either::read(at, at.inst().b)?);
        let items = at.list(array, Kind::Array)?;
        let length = (*items).len();
        if length == (*items).capacity() {
            return Err(Stuck);
        }
        let work = at.cx.core.heap.account_for_push(length).ok_or(Stuck)?;
        write((*items).as_mut_ptr().add(length), item);
        (*items).set_len(length + 1);
        at.advance_charged(work)
    }
}
