//! Handlers that run two ops at once, which halves the indirect jumps in ordinary code.
//!
//! Every op in the first list can pair with every op in either list, so each line here costs
//! compile time: only the commonest forms belong.

use super::ops::{self, Field, GetIndex, Handler, Inst, Int, Move, SetIndex, Slot, Static, pair};
use super::ops::{Arithmetic, ByConstant, Compare, Fetch, Length};
use super::{fusion, vectors};
use crate::arithmetic::{Add, Eq, Gte, Lt, Lte, Mod, Mul, Sub};
use crate::isa::Opcode;
use crate::lower::Place::{Int as Small, Slot as At};
use crate::lower::{Lowered, Op, Place};

/// As many times what a plain pair saves.
const FUSION_SAVES: u32 = 3;

/// Evaluates `$found` with `$step` naming the op's step, if it is one that leads to the next op.
macro_rules! with_straight {
    ($op:expr, $step:ident => $found:expr, _ => $other:expr) => {
        with_step!($op, $step => $found, _ => $other,
            Op::Move { to: At(_), from: At(_) } => Move<Slot, Slot>,
            Op::Move { to: At(_), from: Place::Static(_) } => Move<Slot, Static>,
            Op::Move { to: At(_), from: Place::Field { .. } } => Move<Slot, Field>,
            Op::Binary { opcode: Opcode::Add, to: At(_), a: At(_), b: At(_) } => Arithmetic<Add, Slot, Slot, Slot>,
            Op::Binary { opcode: Opcode::Add, to: At(_), a: At(_), b: Small(_) } => Arithmetic<Add, Slot, Slot, Int>,
            Op::Binary { opcode: Opcode::Sub, to: At(_), a: At(_), b: At(_) } => Arithmetic<Sub, Slot, Slot, Slot>,
            Op::Binary { opcode: Opcode::Sub, to: At(_), a: At(_), b: Small(_) } => Arithmetic<Sub, Slot, Slot, Int>,
            Op::Binary { opcode: Opcode::Mul, to: At(_), a: At(_), b: At(_) } => Arithmetic<Mul, Slot, Slot, Slot>,
            Op::Binary { opcode: Opcode::Mul, to: At(_), a: At(_), b: Small(_) } => Arithmetic<Mul, Slot, Slot, Int>,
            Op::Binary { opcode: Opcode::Mod, to: At(_), a: At(_), b: Small(2..) } => ByConstant<Mod, Slot>,
            Op::GetIndex { array: At(_), index: At(_), .. } => GetIndex<Slot, Slot, Slot>,
            Op::GetIndex { array: Place::Static(_), index: At(_), .. } => GetIndex<Slot, Static, Slot>,
            Op::SetIndex { array: At(_), index: At(_), value: At(_) } => SetIndex<Slot, Slot, Slot>,
            Op::Unary { opcode: Opcode::Len, a: At(_), .. } => Length<Slot>,
            Op::Capture { .. } => ops::Capture<Slot>,
        )
    };
}

/// The same for the ops that only come second: mostly, those that may go elsewhere.
macro_rules! with_transfer {
    ($op:expr, $step:ident => $found:expr, _ => $other:expr) => {
        with_step!($op, $step => $found, _ => $other,
            Op::Branch { opcode: Opcode::Lt, when: true, a: At(_), b: At(_), .. } => Compare<Lt, true, Slot, Slot>,
            Op::Branch { opcode: Opcode::Lt, when: false, a: At(_), b: At(_), .. } => Compare<Lt, false, Slot, Slot>,
            Op::Repeat { opcode: Opcode::Lt, limit: At(_), .. } => ops::Repeat<Lt, Slot>,
            Op::Repeat { opcode: Opcode::Lt, limit: Small(_), .. } => ops::Repeat<Lt, Int>,
            Op::Repeat { opcode: Opcode::Lte, limit: At(_), .. } => ops::Repeat<Lte, Slot>,
            Op::Branch { opcode: Opcode::Lt, when: false, a: Place::Field { .. }, b: Place::Field { .. }, .. } => Compare<Lt, false, Field, Field>,
            Op::Branch { opcode: Opcode::Lte, when: false, a: At(_), b: At(_), .. } => Compare<Lte, false, Slot, Slot>,
            Op::CallClosure { from: Some(_), args: 1, .. } => ops::CallSmallClosure<1>,
            Op::Branch { opcode: Opcode::Gte, when: true, a: At(_), b: At(_), .. } => Compare<Gte, true, Slot, Slot>,
            Op::Branch { opcode: Opcode::Eq, when: false, a: At(_), b: Small(_), .. } => Compare<Eq, false, Slot, Int>,
            Op::Fetch { map: At(_), key: At(_), .. } => Fetch<Slot>,
            Op::Syscall { .. } => ops::Syscall,
            Op::Jump(_) => ops::Jump,
            Op::TestNull { when: true, a: At(_), .. } => ops::TestNull<true, Slot>,
            Op::Call { has_locals: true, .. } => ops::Call<true>,
            Op::Call { has_locals: false, .. } => ops::Call<false>,
            Op::ReturnOne { value: At(_), .. } => ops::ReturnOne<Slot>,
        )
    };
}

macro_rules! with_step {
    ($op:expr, $step:ident => $found:expr, _ => $other:expr, $($pattern:pat => $ty:ty,)*) => {
        match $op {
            $($pattern => {
                type $step = $ty;
                $found
            })*
            _ => $other,
        }
    };
}

/// Gives each op a handler that runs the next one too, where that saves time.
pub(super) fn assign(lowered: &Lowered, insts: &mut [Inst]) {
    // What pairing saves from each op on, since taking one pair can split a better one.
    let mut savings = vec![0_u32; insts.len() + 2];
    for (index, inst) in insts.iter_mut().enumerate().rev() {
        let fused = vectors::find(&lowered.ops[index..]).or_else(|| fusion::find(lowered, index));
        let fused = fused.map(|handler| (handler, FUSION_SAVES));
        let found = fused.or_else(|| Some((find(&lowered.ops[index..])?, 1)));
        savings[index] = savings[index + 1];
        if let Some((handler, saves)) = found
            && saves + savings[index + 2] >= savings[index]
        {
            inst.handler = handler;
            savings[index] = saves + savings[index + 2];
        }
    }
}

fn find(ops: &[Op]) -> Option<Handler> {
    match *ops {
        [Op::Yield, Op::FrameSync { .. }, ..] => Some(pair::<ops::Yield, ops::Switch>()),
        [Op::Literals { length: 7, .. }, Op::Syscall { .. }, ..] => {
            Some(pair::<ops::Literals<7>, ops::Syscall>())
        }
        [first, second, ..] => with_straight!(first, First => after::<First>(second), _ => None),
        _ => None,
    }
}

fn after<First: ops::Step>(second: Op) -> Option<Handler> {
    with_straight!(second, Second => Some(pair::<First, Second>()),
        _ => with_transfer!(second, Second => Some(pair::<First, Second>()), _ => None))
}
