//! Arithmetic on neighbouring fields or slots, as on the `x` and `y` of vectors.

use super::{
    Arithmetic, Code, Cursor, Field, Flow, Found, Halt::Stuck, Slot, Source, Step, run_one, write,
};
use crate::arithmetic::Binary;
use crate::value::{Kind, Value};
use std::marker::PhantomData;

/// An operand mode that can be read for this op and the next at once.
pub(in crate::fast) trait Twice: 'static {
    /// The mode of each op by itself.
    type Once: Source;

    unsafe fn find_both(at: &Cursor, operand: u32) -> Flow<[Found; 2]>;
}

/// The next op has the next field.
impl Twice for Field {
    type Once = Self;

    #[inline(always)]
    unsafe fn find_both(at: &Cursor, operand: u32) -> Flow<[Found; 2]> {
        let record = Slot::read(at, operand & 0xffff)?;
        let second = at.item(record, Kind::Record, u64::from(operand >> 16) + 1)?;
        Ok([Found::At(second.sub(1)), Found::At(second)])
    }
}

/// The next op has the same slot.
impl Twice for Slot {
    type Once = Self;

    #[inline(always)]
    unsafe fn find_both(at: &Cursor, operand: u32) -> Flow<[Found; 2]> {
        Ok([Self::find(at, operand)?; 2])
    }
}

/// A slot, where the next op has the next slot.
pub(in crate::fast) struct Neighbours;

impl Twice for Neighbours {
    type Once = Slot;

    #[inline(always)]
    unsafe fn find_both(at: &Cursor, operand: u32) -> Flow<[Found; 2]> {
        let first = at.slots(operand, 2);
        Ok([Found::At(first), Found::At(first.add(1))])
    }
}

/// The results of this op and the next, if all four operands are floats.
#[inline(always)]
unsafe fn results<Op: Binary, A: Twice, B: Twice>(at: &Cursor) -> Flow<[Value; 2]> {
    let floats = |[x, y]: [Found; 2]| {
        (x.is(Kind::Float) && y.is(Kind::Float)).then(|| [x.float(), y.float()]).ok_or(Stuck)
    };
    let a = floats(A::find_both(at, at.inst().a)?)?;
    let b = floats(B::find_both(at, at.inst().b)?)?;
    Ok([Op::floats(a[0], b[0]).ok_or(Stuck)?, Op::floats(a[1], b[1]).ok_or(Stuck)?])
}

/// Two ops that each put `Op` of `A` and `B` in a slot. The first does not write what the second
/// reads. If it is stuck, the first runs by itself.
pub(in crate::fast) struct Componentwise<Op, A, B>(PhantomData<(Op, A, B)>);

impl<Op: Binary, A: Twice, B: Twice> Step for Componentwise<Op, A, B> {
    const FALLBACK: Option<Code> = Some(run_one::<Arithmetic<Op, Slot, A::Once, B::Once>>);

    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let [x, y] = results::<Op, A, B>(at)?;
        at.finish::<Slot>(x)?;
        at.finish::<Slot>(y)
    }
}

/// As [`Componentwise`], with a third op that makes a record of the two results. They go straight
/// into that, and not to their slots.
pub(in crate::fast) struct NewVector<Op, A, B>(PhantomData<(Op, A, B)>);

impl<Op: Binary, A: Twice, B: Twice> Step for NewVector<Op, A, B> {
    const FALLBACK: Option<Code> = Some(run_one::<Componentwise<Op, A, B>>);

    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let [x, y] = results::<Op, A, B>(at)?;
        let (record, fields, work) = at.recycle(Kind::Record, 2)?;
        write(fields, x);
        write(fields.add(1), y);
        at.ip = at.ip.add(2);
        write(at.slot(at.inst().to), record);
        at.advance_charged(work)
    }
}
