//! The ops that load and store.

use super::{Cursor, Flow, Halt::Stuck, Or, Sink, Slot, Source, Step, Target, write};
use crate::value::{Kind, Value};
use std::marker::PhantomData;

pub(in crate::fast) type Length<A> = Or<ArrayLength<Slot, A>, AnyLength<A>>;

pub(in crate::fast) struct Move<To, A>(PhantomData<(To, A)>);

impl<To: Target, A: Source> Step for Move<To, A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.finish::<To>(A::read(at, at.inst().a)?)
    }
}

/// Swaps slot `to` with the next.
pub(in crate::fast) struct Swap;

impl Step for Swap {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let first = at.slots(at.inst().to, 2);
        first.swap(first.add(1));
        at.advance()
    }
}

/// Copies the `b` statics from `a` up. `COUNT` is `b`, or 0 if that may be anything.
pub(in crate::fast) struct Literals<const COUNT: u32>;

impl<const COUNT: u32> Step for Literals<COUNT> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let count = if COUNT == 0 { at.inst().b } else { COUNT };
        let (to, from) = (at.slots(at.inst().to, count), at.statics(at.inst().a, count));
        for index in 0..count as usize {
            // Volatile keeps this a tight loop rather than a call.
            to.add(index).write_volatile(*from.add(index));
        }
        at.advance()
    }
}

/// `LEN` of an array.
pub(in crate::fast) struct ArrayLength<To, A>(PhantomData<(To, A)>);

impl<To: Sink, A: Source> Step for ArrayLength<To, A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let length = (*at.list(A::read(at, at.inst().a)?, Kind::Array)?).len();
        at.finish::<To>((length as i64).into())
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

pub(in crate::fast) struct GetIndex<To, A, B>(PhantomData<(To, A, B)>);

impl<To: Sink, A: Source, B: Source> Step for GetIndex<To, A, B> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.finish::<To>(super::read(element::<A, B>(at, at.inst().c as i32)?))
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
pub(in crate::fast) struct Capture<To>(PhantomData<To>);

impl<To: Sink> Step for Capture<To> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let capture = at.item(Slot::read(at, 0)?, Kind::Closure, at.inst().a.into())?;
        at.finish::<To>(super::read(capture))
    }
}
