//! Handlers that run two ops at once, where the first works out an operand of the second. That
//! operand stays in a register, and its kind is checked once.
//!
//! Each producer here can be fused with each consumer, so each line costs compile time: only the
//! commonest forms belong.

use super::ops::{
    Arithmetic, ArrayLength, Branch, ByConstant, Calculate, Capture, Convert, Divide,
};
use super::ops::{Field, Fused, Handler, Int, Last, Slot, Static, Step, handler};
use super::ops::{GetIndex, Length, OnPlain, ReturnOne, SetIndex, Update};
use crate::arithmetic::{Add, Div, Eq, Floor, Gt, Lt, Mod, Mul, Sqrt, Sub, ToFloat, ToInt};
use crate::isa::Opcode;
use crate::lower::Place::{Int as Small, Slot as At};
use crate::lower::{Lowered, Op, Place};

/// The handler for the op at `index` and the next, if they can be fused.
pub(super) fn find(lowered: &Lowered, index: usize) -> Option<Handler> {
    let [first, second, ..] = lowered.ops[index..] else { return None };
    let slot = first.result_slot()?;
    if !lowered.is_last_use(index + 1, slot) {
        return None;
    }
    macro_rules! producers {
        ($($pattern:pat => $fused:ty, $alone:ty;)*) => {
            match first {
                $($pattern => consumer::<$fused, $alone>(second, slot),)*
                _ => None,
            }
        };
    }
    producers! {
        Op::Binary { opcode: Opcode::Add, a: At(_), b: At(_), .. } => Calculate<OnPlain<Add>, Last, Slot, Slot>, Arithmetic<Add, Slot, Slot, Slot>;
        Op::Binary { opcode: Opcode::Add, a: At(_), b: Small(_), .. } => Calculate<OnPlain<Add>, Last, Slot, Int>, Arithmetic<Add, Slot, Slot, Int>;
        Op::Binary { opcode: Opcode::Sub, a: At(_), b: At(_), .. } => Calculate<OnPlain<Sub>, Last, Slot, Slot>, Arithmetic<Sub, Slot, Slot, Slot>;
        Op::Binary { opcode: Opcode::Sub, a: At(_), b: Small(_), .. } => Calculate<OnPlain<Sub>, Last, Slot, Int>, Arithmetic<Sub, Slot, Slot, Int>;
        Op::Binary { opcode: Opcode::Sub, a: Place::Field { .. }, b: Place::Field { .. }, .. } => Calculate<OnPlain<Sub>, Last, Field, Field>, Arithmetic<Sub, Slot, Field, Field>;
        Op::Binary { opcode: Opcode::Mul, a: At(_), b: At(_), .. } => Calculate<OnPlain<Mul>, Last, Slot, Slot>, Arithmetic<Mul, Slot, Slot, Slot>;
        Op::Binary { opcode: Opcode::Mul, a: At(_), b: Small(_), .. } => Calculate<OnPlain<Mul>, Last, Slot, Int>, Arithmetic<Mul, Slot, Slot, Int>;
        Op::Binary { opcode: Opcode::Mul, a: At(_), b: Place::Static(_), .. } => Calculate<OnPlain<Mul>, Last, Slot, Static>, Arithmetic<Mul, Slot, Slot, Static>;
        Op::Binary { opcode: Opcode::Mul, a: At(_), b: Place::Field { .. }, .. } => Calculate<OnPlain<Mul>, Last, Slot, Field>, Arithmetic<Mul, Slot, Slot, Field>;
        Op::Binary { opcode: Opcode::Mul, a: Place::Field { .. }, b: At(_), .. } => Calculate<OnPlain<Mul>, Last, Field, Slot>, Arithmetic<Mul, Slot, Field, Slot>;
        Op::Binary { opcode: Opcode::Mod, a: At(_), b: Small(2..), .. } => Divide<Mod, Last, Slot>, ByConstant<Mod, Slot>;
        Op::Unary { opcode: Opcode::ToFloat, a: At(_), .. } => Convert<ToFloat, Last, Slot>, Convert<ToFloat, Slot, Slot>;
        Op::Unary { opcode: Opcode::Sqrt, a: At(_), .. } => Convert<Sqrt, Last, Slot>, Convert<Sqrt, Slot, Slot>;
        Op::Unary { opcode: Opcode::Len, a: At(_), .. } => ArrayLength<Last, Slot>, Length<Slot>;
        Op::GetIndex { array: At(_), index: At(_), .. } => GetIndex<Last, Slot, Slot>, GetIndex<Slot, Slot, Slot>;
        Op::GetIndex { array: Place::Static(_), index: At(_), .. } => GetIndex<Last, Static, Slot>, GetIndex<Slot, Static, Slot>;
        Op::Capture { .. } => Capture<Last>, Capture<Slot>;
    }
}

/// An operand of the second op.
#[derive(Clone, Copy)]
enum Input {
    /// The first op's result.
    Made,
    Other(Place),
    /// A field of that result, which must then be in its slot.
    Unusable,
}
use Input::{Made, Other};

fn consumer<First: Step, Alone: Step>(second: Op, made: u32) -> Option<Handler> {
    let input = |place| match place {
        At(slot) if slot == made => Made,
        Place::Field { slot, .. } if u32::from(slot) == made => Input::Unusable,
        _ => Other(place),
    };
    macro_rules! consumers {
        ($form:expr, $($pattern:pat => $step:ty,)*) => {
            match $form {
                $($pattern => Some(handler::<Fused<First, $step, Alone>>()),)*
                _ => None,
            }
        };
    }
    match second {
        Op::Binary { opcode, to: At(_), a, b } => consumers!((opcode, input(a), input(b)),
            (Opcode::Add, Made, Other(At(_))) => Calculate<OnPlain<Add>, Slot, Last, Slot>,
            (Opcode::Add, Made, Other(Small(_))) => Calculate<OnPlain<Add>, Slot, Last, Int>,
            (Opcode::Add, Made, Other(Place::Static(_))) => Calculate<OnPlain<Add>, Slot, Last, Static>,
            (Opcode::Add, Other(At(_)), Made) => Calculate<OnPlain<Add>, Slot, Slot, Last>,
            (Opcode::Sub, Made, Other(At(_))) => Calculate<OnPlain<Sub>, Slot, Last, Slot>,
            (Opcode::Sub, Other(At(_)), Made) => Calculate<OnPlain<Sub>, Slot, Slot, Last>,
            (Opcode::Mul, Made, Other(At(_))) => Calculate<OnPlain<Mul>, Slot, Last, Slot>,
            (Opcode::Mul, Made, Other(Small(_))) => Calculate<OnPlain<Mul>, Slot, Last, Int>,
            (Opcode::Mul, Made, Other(Place::Static(_))) => Calculate<OnPlain<Mul>, Slot, Last, Static>,
            (Opcode::Mul, Other(At(_)), Made) => Calculate<OnPlain<Mul>, Slot, Slot, Last>,
            (Opcode::Div, Other(At(_)), Made) => Calculate<OnPlain<Div>, Slot, Slot, Last>,
            (Opcode::Div, Other(Place::Static(_)), Made) => Calculate<OnPlain<Div>, Slot, Static, Last>,
            (Opcode::Div, Made, Other(Small(2..))) => Divide<Div, Slot, Last>,
            (Opcode::Mod, Made, Other(Small(2..))) => Divide<Mod, Slot, Last>,
        ),
        Op::Binary { opcode, to, a, b } if to == a => consumers!((opcode, input(a), input(b)),
            (Opcode::Add, Other(Place::Field { .. }), Made) => Update<Add, Last>,
            (Opcode::Sub, Other(Place::Field { .. }), Made) => Update<Sub, Last>,
        ),
        Op::Unary { opcode, a, .. } => consumers!((opcode, input(a)),
            (Opcode::Floor, Made) => Convert<Floor, Slot, Last>,
            (Opcode::ToInt, Made) => Convert<ToInt, Slot, Last>,
        ),
        Op::GetIndex { array, index, .. } => consumers!((input(array), input(index)),
            (Other(At(_)), Made) => GetIndex<Slot, Slot, Last>,
            (Other(Place::Static(_)), Made) => GetIndex<Slot, Static, Last>,
            (Made, Other(At(_))) => GetIndex<Slot, Last, Slot>,
        ),
        Op::SetIndex { array, index, value } => consumers!([array, index, value].map(input),
            [Other(At(_)), Other(At(_)), Made] => SetIndex<Slot, Slot, Last>,
        ),
        Op::Branch { opcode, when, a, b, .. } => consumers!((opcode, when, input(a), input(b)),
            (Opcode::Lt, true, Other(At(_)), Made) => Branch<OnPlain<Lt>, true, Slot, Last>,
            (Opcode::Lt, false, Other(At(_)), Made) => Branch<OnPlain<Lt>, false, Slot, Last>,
            (Opcode::Lt, false, Made, Other(At(_))) => Branch<OnPlain<Lt>, false, Last, Slot>,
            (Opcode::Gt, false, Made, Other(Small(_))) => Branch<OnPlain<Gt>, false, Last, Int>,
            (Opcode::Eq, false, Made, Other(Small(_))) => Branch<OnPlain<Eq>, false, Last, Int>,
        ),
        Op::ReturnOne { value, .. } => consumers!(input(value), Made => ReturnOne<Last>,),
        _ => None,
    }
}
