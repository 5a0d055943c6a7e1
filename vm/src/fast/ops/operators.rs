//! The ops that compute.

use super::{
    Cursor, Field, Flow, Found, Halt::Stuck, Inst, Int, Or, Sink, Slot, Source, Step, Target, write,
};
use crate::arithmetic::{self, Binary, Mod, Unary};
use crate::heap::Heap;
use crate::isa::Opcode;
use crate::value::{Kind, Value};
use std::hint::{cold_path, select_unpredictable};
use std::marker::PhantomData;

// Each of these has an operator's usual cases, with its other ones out of line.
pub(in crate::fast) type Arithmetic<Op, To, A, B> =
    Or<Calculate<OnPlain<Op>, To, A, B>, CalculateAny<Op, To, A, B>>;
pub(in crate::fast) type Comparison<Op, A, B> =
    Or<Calculate<OnPlain<Op>, Slot, A, B>, Calculate<OnRest<Op>, Slot, A, B>>;
pub(in crate::fast) type Remainder<A, B> =
    Or<Calculate<OnInts<Mod>, Slot, A, B>, CalculateAny<Mod, Slot, A, B>>;

#[inline(always)]
unsafe fn both(a: Found, b: Found, kind: Kind) -> bool {
    a.is(kind) && b.is(kind)
}

/// The cases of a binary operator that one handler covers. Each case calls `then` by itself, so
/// that no case has to jump to a shared ending.
pub(in crate::fast) trait Operator: 'static {
    unsafe fn apply(
        at: &mut Cursor,
        a: Found,
        b: Found,
        then: impl Fn(&mut Cursor, Value) -> Flow,
    ) -> Flow;
}

pub(in crate::fast) struct OnInts<Op>(PhantomData<Op>);

impl<Op: Binary> Operator for OnInts<Op> {
    #[inline(always)]
    unsafe fn apply(
        at: &mut Cursor,
        a: Found,
        b: Found,
        then: impl Fn(&mut Cursor, Value) -> Flow,
    ) -> Flow {
        if !both(a, b, Kind::Int) {
            return Err(Stuck);
        }
        then(at, Op::ints(a.int(), b.int()).ok_or(Stuck)?)
    }
}

/// Two ints or two floats; for `EQ` and `NEQ`, also any pair but two numbers or two strings.
pub(in crate::fast) struct OnPlain<Op>(PhantomData<Op>);

impl<Op: Binary> Operator for OnPlain<Op> {
    #[inline(always)]
    unsafe fn apply(
        at: &mut Cursor,
        a: Found,
        b: Found,
        then: impl Fn(&mut Cursor, Value) -> Flow,
    ) -> Flow {
        if both(a, b, Kind::Int) {
            return then(at, Op::ints(a.int(), b.int()).ok_or(Stuck)?);
        }
        cold_path();
        if both(a, b, Kind::Float) {
            return then(at, Op::floats(a.float(), b.float()).ok_or(Stuck)?);
        }
        let (a, b) = (a.value(), b.value());
        let numbers = a.number().is_some() && b.number().is_some();
        then(at, Op::others(a, b).filter(|_| !numbers).ok_or(Stuck)?)
    }
}

/// For `EQ` and `NEQ`, two strings that can be told apart, or not, without reading them through.
pub(in crate::fast) struct OnWords<Op>(PhantomData<Op>);

impl<Op: Binary> Operator for OnWords<Op> {
    #[inline(always)]
    unsafe fn apply(
        at: &mut Cursor,
        a: Found,
        b: Found,
        then: impl Fn(&mut Cursor, Value) -> Flow,
    ) -> Flow {
        if !both(a, b, Kind::Str) {
            return Err(Stuck);
        }
        let equal = at.cx.core.heap.equal_at_a_glance(a.value(), b.value()).ok_or(Stuck)?;
        then(at, (equal == (Op::OPCODE == Opcode::Eq)).into())
    }
}

/// For a comparison, any two numbers, or two strings that the fuel is enough for. `then` must not
/// be stuck, since the strings are charged for first.
pub(in crate::fast) struct OnRest<Op>(PhantomData<Op>);

impl<Op: Binary> Operator for OnRest<Op> {
    #[inline(always)]
    unsafe fn apply(
        at: &mut Cursor,
        a: Found,
        b: Found,
        then: impl Fn(&mut Cursor, Value) -> Flow,
    ) -> Flow {
        let (answer, work) = Self::compare(&at.cx.core.heap, a.value(), b.value(), at.fuel as u64);
        let answer = answer.ok_or(Stuck)?;
        at.cx.core.heap.work += work;
        at.fuel -= work as i64;
        then(at, answer.into())
    }
}

impl<Op: Binary> OnRest<Op> {
    /// Gives the answer and its cost.
    #[inline(never)]
    fn compare(heap: &Heap, a: Value, b: Value, fuel: u64) -> (Option<bool>, u64) {
        if a.kind != Kind::Str || b.kind != Kind::Str {
            return (Op::apply(a, b).and_then(Value::as_bool), 0);
        }
        let work = heap.comparison_cost(a, b);
        let answer = (work <= fuel).then(|| Op::ints(heap.order_strings(a, b) as i64, 0));
        (answer.flatten().and_then(Value::as_bool), work)
    }
}

pub(in crate::fast) struct Calculate<Op, To, A, B>(PhantomData<(Op, To, A, B)>);

impl<Op: Operator, To: Sink, A: Source, B: Source> Step for Calculate<Op, To, A, B> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (a, b) = (A::find(at, at.inst().a)?, B::find(at, at.inst().b)?);
        Op::apply(
            at,
            a,
            b,
            #[inline(always)]
            |at, result| at.finish::<To>(result),
        )
    }
}

/// As a [`Calculate`] whose result goes to its left operand, a field, which it finds only once.
pub(in crate::fast) struct Update<Op, B>(PhantomData<(Op, B)>);

impl<Op: Binary, B: Source> Step for Update<Op, B> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (field, b) = (Field::address(at, at.inst().a)?, B::find(at, at.inst().b)?);
        OnPlain::<Op>::apply(
            at,
            Found::At(field),
            b,
            #[inline(always)]
            |at, result| {
                // It is of the kind that the field already has.
                (*field).bits = result.bits;
                at.advance()
            },
        )
    }
}

/// `DIV` or `MOD` of an int by `b`, which is 2 or more. `c` and `d` are the halves of its
/// [`reciprocal`].
pub(in crate::fast) type ByConstant<Op, A> =
    Or<Divide<Op, Slot, A>, CalculateAny<Op, Slot, A, Int>>;

pub(in crate::fast) struct Divide<Op, To, A>(PhantomData<(Op, To, A)>);

/// 2⁶⁴ over a divisor, less at most one.
pub(in crate::fast) fn reciprocal(divisor: i32) -> u64 {
    u64::MAX / divisor as u64
}

impl<Op: Binary, To: Sink, A: Source> Step for Divide<Op, To, A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (a, Inst { b, c, d, .. }) = (A::find(at, at.inst().a)?, at.inst());
        if !a.is(Kind::Int) {
            return Err(Stuck);
        }
        let (dividend, divisor) = (a.int(), i64::from(b));
        if dividend < 0 {
            cold_path();
            return at.finish::<To>(Op::ints(dividend, divisor).ok_or(Stuck)?);
        }
        // This is the quotient, or one less.
        let product = u128::from(dividend as u64) * u128::from(u64::from(d) << 32 | u64::from(c));
        let quotient = (product >> 64) as i64;
        let rest = dividend - quotient * divisor;
        at.finish::<To>(Value::from(match (Op::OPCODE, rest < divisor) {
            (Opcode::Div, is_exact) => quotient + i64::from(!is_exact),
            (_, is_exact) => select_unpredictable(is_exact, rest, rest - divisor),
        }))
    }
}

/// Every case of an operator that does not trap, joining strings included.
pub(in crate::fast) struct CalculateAny<Op, To, A, B>(PhantomData<(Op, To, A, B)>);

impl<Op: Binary, To: Target, A: Source, B: Source> Step for CalculateAny<Op, To, A, B> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (a, b) = (A::read(at, at.inst().a)?, B::read(at, at.inst().b)?);
        let to = To::address(at, at.inst().to)?;
        let work = calculate_any::<Op>(&mut at.cx.core.heap, a, b, to).ok_or(Stuck)?;
        at.advance_charged(work)
    }
}

/// Gives the work done. On a fault the stepper runs the operator again, so the charge is taken back.
#[inline(never)]
unsafe fn calculate_any<Op: Binary>(
    heap: &mut Heap,
    a: Value,
    b: Value,
    to: *mut Value,
) -> Option<u64> {
    let before = heap.work;
    let Ok(result) = arithmetic::binary::<Op>(heap, a, b) else {
        heap.work = before;
        return None;
    };
    write(to, result);
    Some(heap.work - before)
}

pub(in crate::fast) struct Convert<Op, To, A>(PhantomData<(Op, To, A)>);

impl<Op: Unary, To: Sink, A: Source> Step for Convert<Op, To, A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let a = A::find(at, at.inst().a)?;
        // The usual kind has an ending of its own, so that a float stays in a float register.
        let for_floats = matches!(Op::OPCODE, Opcode::Sqrt | Opcode::Floor | Opcode::ToInt);
        let for_ints = Op::OPCODE == Opcode::ToFloat;
        if for_floats && a.is(Kind::Float) {
            return at.finish::<To>(Op::apply(a.float().into()).ok_or(Stuck)?);
        }
        if for_ints && a.is(Kind::Int) {
            return at.finish::<To>(Op::apply(a.int().into()).ok_or(Stuck)?);
        }
        if for_floats || for_ints {
            cold_path();
        }
        at.finish::<To>(Op::apply(a.value()).ok_or(Stuck)?)
    }
}
