//! Arithmetic on two fields of the same records, as on the `x` and `y` of vectors.

use super::{Cursor, Field, Flow, Found, Halt::Stuck, Slot, Source, Step, read, write};
use crate::arithmetic::Binary;
use crate::value::Kind;
use std::marker::PhantomData;

/// An operand mode that can be read for this op and the next at once.
pub(in crate::fast) trait Twice: 'static {
    unsafe fn find_both(at: &Cursor, operands: [u32; 2]) -> Flow<[Found; 2]>;
}

/// Both are of one record.
impl Twice for Field {
    #[inline(always)]
    unsafe fn find_both(at: &Cursor, [first, second]: [u32; 2]) -> Flow<[Found; 2]> {
        let fields = &*at.list(read(at.slot(first & 0xffff)), Kind::Record)?;
        let field = |operand: u32| fields.get((operand >> 16) as usize).ok_or(Stuck);
        Ok([Found::At(field(first)?), Found::At(field(second)?)])
    }
}

/// Both are one slot.
impl Twice for Slot {
    #[inline(always)]
    unsafe fn find_both(at: &Cursor, [first, _]: [u32; 2]) -> Flow<[Found; 2]> {
        Ok([Self::find(at, first)?; 2])
    }
}

/// Two ops that each put `Op` of a field and `B` in a slot, if all four are floats. The first does
/// not write what the second reads. If it is stuck, the first runs by itself as `Alone`.
pub(in crate::fast) struct Componentwise<Op, B, Alone>(PhantomData<(Op, B, Alone)>);

impl<Op: Binary, B: Twice, Alone: Step> Step for Componentwise<Op, B, Alone> {
    const FALLBACK: Option<super::Code> = Some(super::run_one::<Alone>);

    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (first, second) = (at.inst(), *at.ip.add(1));
        let a = Field::find_both(at, [first.a, second.a])?;
        let b = B::find_both(at, [first.b, second.b])?;
        if !(a[0].is(Kind::Float)
            && a[1].is(Kind::Float)
            && b[0].is(Kind::Float)
            && b[1].is(Kind::Float))
        {
            return Err(Stuck);
        }
        let x = Op::floats(a[0].float(), b[0].float()).ok_or(Stuck)?;
        let y = Op::floats(a[1].float(), b[1].float()).ok_or(Stuck)?;
        write(at.slot(first.to), x);
        write(at.slot(second.to), y);
        at.advance()?;
        at.advance()
    }
}
