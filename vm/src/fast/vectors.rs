//! Handlers for the same operator on both parts of a vector, and for a record of the results.

use super::ops::{Componentwise, Field, Handler, Neighbours, NewVector, Slot, Twice, handler};
use crate::arithmetic::{Add, Binary, Mul, Sub};
use crate::isa::Opcode;
use crate::lower::{Op, Place};

/// How an operand of the second op follows from that of the first.
enum Second {
    NextField,
    NextSlot,
    SameSlot,
}

/// The handler for the first two or three ops, if they work out a vector.
pub(super) fn find(ops: &[Op]) -> Option<Handler> {
    let [
        Op::Binary { opcode, to: Place::Slot(x), a, b },
        Op::Binary { opcode: again, to: Place::Slot(y), a: next_a, b: next_b },
        third,
        ..,
    ] = *ops
    else {
        return None;
    };
    let next = |first, second| match (first, second) {
        (Place::Field { slot, field }, Place::Field { slot: same, field: next }) => {
            let follows = slot == same && next.checked_sub(field) == Some(1);
            (follows && u32::from(slot) != x).then_some(Second::NextField)
        }
        (Place::Slot(slot), Place::Slot(next)) if next != x => match next.checked_sub(slot)? {
            0 => Some(Second::SameSlot),
            1 => Some(Second::NextSlot),
            _ => None,
        },
        _ => None,
    };
    let makes_record = matches!(third,
        Op::Gather { opcode: Opcode::NewRecord, length: 2, first, .. } if [x, y] == [first, first + 1]);
    let with = match (Some(opcode).filter(|&it| it == again)?, next(a, next_a)?, next(b, next_b)?) {
        (Opcode::Add, Second::NextField, Second::NextField) => with::<Add, Field, Field>,
        (Opcode::Add, Second::NextField, Second::NextSlot) => with::<Add, Field, Neighbours>,
        (Opcode::Sub, Second::NextField, Second::NextField) => with::<Sub, Field, Field>,
        (Opcode::Sub, Second::NextField, Second::NextSlot) => with::<Sub, Field, Neighbours>,
        (Opcode::Mul, Second::NextField, Second::SameSlot) => with::<Mul, Field, Slot>,
        (Opcode::Mul, Second::NextSlot, Second::SameSlot) => with::<Mul, Neighbours, Slot>,
        _ => return None,
    };
    Some(with(makes_record))
}

fn with<Op: Binary, A: Twice, B: Twice>(makes_record: bool) -> Handler {
    if makes_record {
        handler::<NewVector<Op, A, B>>()
    } else {
        handler::<Componentwise<Op, A, B>>()
    }
}
