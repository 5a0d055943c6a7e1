//! The ops that jump, and those that open and close a `try`.

use super::{Cursor, Else, Flow, Halt::Stuck, Inst, Int, Or, Source, Step, read};
use super::{OnPlain, OnRest, OnWords, Operator};
use crate::arithmetic::{Add, Binary};
use crate::coroutine::Try;
use crate::value::Kind;
use std::marker::PhantomData;

impl Cursor<'_, '_, '_> {
    /// Goes to `ip`, counting what the op under the cursor says.
    #[inline(always)]
    pub(super) unsafe fn transfer(&mut self, ip: *const Inst) -> Flow {
        let count = self.inst().count;
        debug_assert!(self.cx.is_op(ip));
        self.ip = ip;
        self.burn(count.into())
    }

    /// `to` is the distance in bytes.
    #[inline(always)]
    unsafe fn jump_if(&mut self, taken: bool) -> Flow {
        if taken {
            self.transfer(self.ip.byte_offset(self.inst().to as i32 as isize))
        } else {
            self.advance()
        }
    }
}

pub(in crate::fast) struct Jump;

impl Step for Jump {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.jump_if(true)
    }
}

pub(in crate::fast) struct Test<const WHEN: bool, A>(PhantomData<A>);

impl<const WHEN: bool, A: Source> Step for Test<WHEN, A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.jump_if(A::read(at, at.inst().a)?.as_bool().ok_or(Stuck)? == WHEN)
    }
}

pub(in crate::fast) struct TestNull<const WHEN: bool, A>(PhantomData<A>);

impl<const WHEN: bool, A: Source> Step for TestNull<WHEN, A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.jump_if((A::read(at, at.inst().a)?.kind == Kind::Null) == WHEN)
    }
}

/// A comparison and the jump that depends on it.
pub(in crate::fast) type Compare<Op, const WHEN: bool, A, B> =
    Or<Branch<OnPlain<Op>, WHEN, A, B>, Branch<OnRest<Op>, WHEN, A, B>>;

/// The same for `EQ` or `NEQ` with a string literal.
pub(in crate::fast) type CompareWords<Op, const WHEN: bool, A, B> =
    Else<Branch<OnWords<Op>, WHEN, A, B>, Compare<Op, WHEN, A, B>>;

pub(in crate::fast) struct Branch<Op, const WHEN: bool, A, B>(PhantomData<(Op, A, B)>);

impl<Op: Operator, const WHEN: bool, A: Source, B: Source> Step for Branch<Op, WHEN, A, B> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (a, b) = (A::find(at, at.inst().a)?, B::find(at, at.inst().b)?);
        Op::apply(
            at,
            a,
            b,
            #[inline(always)]
            |at, result| at.jump_if((result.bits != 0) == WHEN),
        )
    }
}

/// The end of a counted loop: adds `c` to slot `a`, and jumps if the sum compares so with `b`.
pub(in crate::fast) type Repeat<Op, B> = Or<CountUp<Op, B, true>, CountUp<Op, B, false>>;

pub(in crate::fast) struct CountUp<Op, B, const INTS_ONLY: bool>(PhantomData<(Op, B)>);

impl<Op: Binary, B: Source, const INTS_ONLY: bool> Step for CountUp<Op, B, INTS_ONLY> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (counter, limit) = (at.slot(at.inst().a), B::read(at, at.inst().b)?);
        if INTS_ONLY && ((*counter).kind != Kind::Int || limit.kind != Kind::Int) {
            return Err(Stuck);
        }
        let sum = Add::apply(read(counter), Int::read(at, at.inst().c)?).ok_or(Stuck)?;
        let again = Op::apply(sum, limit).ok_or(Stuck)?;
        (*counter).bits = sum.bits;
        at.jump_if(again.bits != 0)
    }
}

pub(in crate::fast) struct Count;

impl Step for Count {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.transfer(at.ip.add(1))
    }
}

/// Opens the `try` at position `a`. Stuck if the coroutine must first make room for it.
pub(in crate::fast) struct TryBegin;

impl Step for TryBegin {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let begin = at.inst().a;
        let coroutine = &mut *at.cx.core.scheduler.running;
        let open = coroutine.tries.len();
        if open >= coroutine.room.tries as usize || open == coroutine.tries.capacity() {
            return Err(Stuck);
        }
        let depth = at.cx.frame.offset_from_unsigned(coroutine.frames.as_ptr()) as u32;
        coroutine.tries.push(Try { depth, begin });
        at.advance()
    }
}

pub(in crate::fast) struct TryEnd;

impl Step for TryEnd {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.cx.core.scheduler.running.tries.pop();
        at.advance()
    }
}
