//! The ops that compute, load and store.

use super::{Cursor, Either, Flow, Halt::Stuck, Or, Slot, Source, Step, Target, write};
use crate::arithmetic::{Binary, Mod, Unary};
use crate::exec::objects;
use crate::heap::{Heap, LOOKUP_CYCLES};
use crate::isa::{Effect, Opcode};
use crate::value::{Kind, Value};
use std::hint::cold_path;
use std::marker::PhantomData;
use std::slice;

// Each of these has an operator's usual cases, with its other ones out of line.
pub(in crate::fast) type Arithmetic<Op, To, A, B> =
    Or<Calculate<OnPlain<Op>, To, A, B>, Calculate<OnRest<Op, false>, To, A, B>>;
pub(in crate::fast) type Comparison<Op, A, B> =
    Or<Calculate<OnPlain<Op>, Slot, A, B>, Calculate<OnRest<Op, true>, Slot, A, B>>;
pub(in crate::fast) type Remainder<A, B> =
    Or<Calculate<OnInts<Mod>, Slot, A, B>, Calculate<OnRest<Mod, false>, Slot, A, B>>;
pub(in crate::fast) type Length<A> = Or<ArrayLength<A>, AnyLength<A>>;

#[inline(always)]
fn both(a: Value, b: Value, kind: Kind) -> bool {
    a.kind == kind && b.kind == kind
}

/// The cases of a binary operator that one handler covers. Each case calls `then` by itself, so
/// that no case has to jump to a shared ending.
pub(in crate::fast) trait Operator: 'static {
    fn apply(
        at: &mut Cursor,
        a: Value,
        b: Value,
        then: impl Fn(&mut Cursor, Value) -> Flow,
    ) -> Flow;
}

pub(in crate::fast) struct OnInts<Op>(PhantomData<Op>);

impl<Op: Binary> Operator for OnInts<Op> {
    #[inline(always)]
    fn apply(
        at: &mut Cursor,
        a: Value,
        b: Value,
        then: impl Fn(&mut Cursor, Value) -> Flow,
    ) -> Flow {
        let result = both(a, b, Kind::Int).then(|| Op::ints(a.bits as i64, b.bits as i64));
        then(at, result.flatten().ok_or(Stuck)?)
    }
}

/// Two ints or two floats; for `EQ` and `NEQ`, also any pair but two numbers or two strings.
pub(in crate::fast) struct OnPlain<Op>(PhantomData<Op>);

impl<Op: Binary> Operator for OnPlain<Op> {
    #[inline(always)]
    fn apply(
        at: &mut Cursor,
        a: Value,
        b: Value,
        then: impl Fn(&mut Cursor, Value) -> Flow,
    ) -> Flow {
        if both(a, b, Kind::Int) {
            return then(at, Op::ints(a.bits as i64, b.bits as i64).ok_or(Stuck)?);
        }
        cold_path();
        if both(a, b, Kind::Float) {
            return then(
                at,
                Op::floats(f64::from_bits(a.bits), f64::from_bits(b.bits)).ok_or(Stuck)?,
            );
        }
        let numbers = a.number().is_some() && b.number().is_some();
        then(at, Op::others(a, b).filter(|_| !numbers).ok_or(Stuck)?)
    }
}

/// Any two numbers; for a comparison, also strings too short to cost extra cycles.
pub(in crate::fast) struct OnRest<Op, const COMPARES: bool>(PhantomData<Op>);

impl<Op: Binary, const COMPARES: bool> Operator for OnRest<Op, COMPARES> {
    #[inline(always)]
    fn apply(
        at: &mut Cursor,
        a: Value,
        b: Value,
        then: impl Fn(&mut Cursor, Value) -> Flow,
    ) -> Flow {
        let result = Self::result(&at.cx.core.heap, a, b);
        then(at, Some(result).filter(|result| result.kind != Kind::Null).ok_or(Stuck)?)
    }
}

impl<Op: Binary, const COMPARES: bool> OnRest<Op, COMPARES> {
    /// The result, or null if there is no plain one.
    #[inline(never)]
    fn result(heap: &Heap, a: Value, b: Value) -> Value {
        match COMPARES.then(|| heap.order_short_strings(a, b)).flatten() {
            Some(order) => Op::ints(order as i64, 0),
            None => Op::apply(a, b),
        }
        .into()
    }
}

pub(in crate::fast) struct Move<To, A>(PhantomData<(To, A)>);

impl<To: Target, A: Source> Step for Move<To, A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.finish::<To>(A::read(at, at.inst().a)?)
    }
}

/// Copies the `b` statics from `a` up.
pub(in crate::fast) struct Literals;

impl Step for Literals {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let count = at.inst().b;
        let (to, from) = (at.slots(at.inst().to, count), at.statics(at.inst().a, count));
        for index in 0..count as usize {
            // Volatile keeps this a tight loop rather than a call.
            to.add(index).write_volatile(*from.add(index));
        }
        at.advance()
    }
}

pub(in crate::fast) struct Calculate<Op, To, A, B>(PhantomData<(Op, To, A, B)>);

impl<Op: Operator, To: Target, A: Source, B: Source> Step for Calculate<Op, To, A, B> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (a, b) = (A::read(at, at.inst().a)?, B::read(at, at.inst().b)?);
        Op::apply(
            at,
            a,
            b,
            #[inline(always)]
            |at, result| at.finish::<To>(result),
        )
    }
}

pub(in crate::fast) struct Convert<Op, A>(PhantomData<(Op, A)>);

impl<Op: Unary, A: Source> Step for Convert<Op, A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.finish::<Slot>(Op::apply(A::read(at, at.inst().a)?).ok_or(Stuck)?)
    }
}

/// `LEN` of an array.
pub(in crate::fast) struct ArrayLength<A>(PhantomData<A>);

impl<A: Source> Step for ArrayLength<A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let length = (*at.list(A::read(at, at.inst().a)?, Kind::Array)?).len();
        at.finish::<Slot>((length as i64).into())
    }
}

pub(in crate::fast) struct AnyLength<A>(PhantomData<A>);

impl<A: Source> Step for AnyLength<A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let length = at.cx.core.heap.length(A::read(at, at.inst().a)?).ok_or(Stuck)?;
        at.finish::<Slot>((length as i64).into())
    }
}

/// The item of array `a` at index `b` plus `offset`. A sum that overflows is far out of bounds.
#[inline(always)]
unsafe fn element<A: Source, B: Source>(at: &Cursor, offset: i32) -> Flow<*mut Value> {
    let index = B::read(at, at.inst().b)?.as_int().ok_or(Stuck)?.wrapping_add(offset.into());
    at.item(A::read(at, at.inst().a)?, Kind::Array, index as u64)
}

pub(in crate::fast) struct GetIndex<A, B>(PhantomData<(A, B)>);

impl<A: Source, B: Source> Step for GetIndex<A, B> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.finish::<Slot>(super::read(element::<A, B>(at, at.inst().c as i32)?))
    }
}

pub(in crate::fast) struct SetIndex<A, B, C>(PhantomData<(A, B, C)>);

impl<A: Source, B: Source, C: Source> Step for SetIndex<A, B, C> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        write(element::<A, B>(at, 0)?, C::read(at, at.inst().c)?);
        at.advance()
    }
}

/// Item `a` of the closure in slot 0.
pub(in crate::fast) struct Capture;

impl Step for Capture {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let capture = at.item(Slot::read(at, 0)?, Kind::Closure, at.inst().a.into())?;
        at.finish::<Slot>(super::read(capture))
    }
}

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
        let operand =
            |index, from| if index < Self::OPERANDS { super::read(from) } else { Value::NULL };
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

/// The usual cases of `MAP_GET`, `MAP_HAS` and `MAP_SET`, with the operands of an [`Object`].
pub(in crate::fast) struct Lookup<const OPCODE: u16, Args>(PhantomData<Args>);

impl<const OPCODE: u16, Args: Target> Step for Lookup<OPCODE, Args> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (map, key) = (Args::read(at, at.inst().a)?, Args::read(at, at.inst().b)?);
        let opcode = const { opcode_of(OPCODE) };
        let other = if opcode == Opcode::MapSet {
            Args::address(at, at.inst().c)?
        } else {
            at.slot(at.inst().to)
        };
        let entry = at.cx.core.heap.quick_entry(map, key).ok_or(Stuck)?;
        match opcode {
            Opcode::MapSet => entry.ok_or(Stuck)?.set_value(super::read(other)),
            Opcode::MapHas => write(other, entry.is_some().into()),
            _ => write(other, entry.map(|entry| entry.value()).into()),
        }
        at.cx.core.heap.work += LOOKUP_CYCLES;
        at.advance_charged(LOOKUP_CYCLES)
    }
}
