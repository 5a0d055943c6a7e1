//! Picks a handler for each op, and packs its operands as that handler expects them.

use super::ops::{self, Callee, Handler, Inst, SLOT_BYTES, handler};
use super::ops::{Arithmetic, Calculate, Compare, Comparison, Length, Move, OnInts, Or, Remainder};
use super::ops::{Field, Int, Slot, Static};
use crate::arithmetic::with_operator;
use crate::exec::{FREE_SLOTS, objects::with_object_opcode};
use crate::isa::Opcode;
use crate::lower::{Jump, Lowered, Op, Place};
use crate::program::{Code, Syscall};

type Lookup<const OPCODE: u16, Args> = Or<ops::Lookup<OPCODE, Args>, ops::Object<OPCODE>>;

const INST_BYTES: u32 = size_of::<Inst>() as u32;

/// Evaluates `$body` with each `$mode` naming the type for its place. A `right` one may be `Int`.
macro_rules! modes {
    ($mode:ident = $place:expr, $($rest:tt)*) => {
        match $place {
            Place::Slot(_) => { type $mode = Slot; modes!($($rest)*) }
            Place::Static(_) => { type $mode = Static; modes!($($rest)*) }
            Place::Field { .. } => { type $mode = Field; modes!($($rest)*) }
            Place::Int(_) => unreachable!("an int is only ever a right-hand operand"),
        }
    };
    (right $mode:ident = $place:expr, $($rest:tt)*) => {
        match $place {
            Place::Int(_) => { type $mode = Int; modes!($($rest)*) }
            place => modes!($mode = place, $($rest)*),
        }
    };
    (=> $step:ty) => { handler::<$step>() };
}

pub(super) fn encode(code: &Code, lowered: &Lowered) -> (Vec<Inst>, Vec<Callee>) {
    let insts = (0..lowered.ops.len()).map(|index| inst(code, lowered, index));
    let callees = code.functions.iter().zip(&code.starts).map(|(function, &start)| {
        let bytes = |slots: usize| slots as u32 * SLOT_BYTES;
        let plain = function.variables() < FREE_SLOTS;
        Callee {
            start: lowered.entries[start as usize].op * INST_BYTES,
            frame_bytes: if plain { bytes(function.frame_size()) } else { u32::MAX },
            param_bytes: bytes(function.params.into()) as u16,
            variable_bytes: bytes(function.variables()) as u16,
            shape: shape(function.params.wrapping_sub(1), function.returns),
        }
    });
    (insts.collect(), callees.collect())
}

fn shape(args: u16, results: u16) -> u32 {
    u32::from(results) << 16 | u32::from(args)
}

fn operand(place: Place) -> u32 {
    match place {
        Place::Slot(index) | Place::Static(index) => index * SLOT_BYTES,
        Place::Field { slot, field } => u32::from(field) << 16 | (u32::from(slot) * SLOT_BYTES),
        Place::Int(value) => value as u32,
    }
}

fn inst(code: &Code, lowered: &Lowered, index: usize) -> Inst {
    let slot = |index: u32| index * SLOT_BYTES;
    let distance = |jump: Jump| {
        lowered.entries[jump.target as usize].op.wrapping_sub(index as u32).wrapping_mul(INST_BYTES)
    };
    let op = lowered.ops[index];
    let [to, a, b, c] = match op {
        Op::Literals { to, first, length } => [slot(to), slot(first), length, 0],
        Op::Move { to, from } => [operand(to), operand(from), 0, 0],
        Op::Binary { to, a, b, .. } => [operand(to), operand(a), operand(b), 0],
        Op::Unary { to, a, .. } => [slot(to), operand(a), 0, 0],
        Op::GetIndex { to, array, index, offset } => {
            [slot(to), operand(array), operand(index), offset as u32]
        }
        Op::SetIndex { array, index, value } => [0, operand(array), operand(index), operand(value)],
        Op::Capture { to, index } => [slot(to), index + 1, 0, 0],
        Op::Object { to, args, .. } => {
            let [a, b, c] =
                args.map(|arg| operand(arg) | u32::from(matches!(arg, Place::Static(_))));
            [slot(to), a, b, c]
        }
        Op::Gather { to, first, length, immediate, .. } => {
            [slot(to), slot(first), length, immediate]
        }
        Op::Jump(jump) => [distance(jump), 0, 0, jump.count as u32],
        Op::Test { a, jump, .. } | Op::TestNull { a, jump, .. } => {
            [distance(jump), operand(a), 0, jump.count as u32]
        }
        Op::Branch { a, b, jump, .. } => {
            [distance(jump), operand(a), operand(b), jump.count as u32]
        }
        Op::Call { function, base, next, count } => {
            [slot(base), function * size_of::<Callee>() as u32, next, count]
        }
        Op::CallClosure { args, results, base, next, count } => {
            [slot(base), shape(args, results), next, count]
        }
        Op::ReturnOne { value, count } => [0, operand(value), 0, count],
        Op::Return { first, length, count } => [0, slot(first), length, count],
        Op::Syscall { id, first, uncounted } => {
            let Syscall { arguments, results, .. } = &code.syscalls[id as usize];
            [slot(first), id, arguments.len().max(results.len()) as u32, uncounted]
        }
        Op::Sleep { frames } => [0, operand(frames), 0, 0],
        Op::FrameSync { top, next, count } => [0, top, next, count],
        Op::Count(count) => [0, 0, 0, count],
        Op::Yield | Op::Leave => [0; 4],
    };
    let handler = single(op);
    #[cfg(chained_dispatch)]
    let handler = super::pairs::find(&lowered.ops[index..]).unwrap_or(handler);
    Inst { handler, to, a, b, c }
}

fn single(op: Op) -> Handler {
    match op {
        Op::Literals { .. } => handler::<ops::Literals>(),
        Op::Move { to, from } => modes!(To = to, A = from, => Move<To, A>),
        Op::Binary { opcode, to, a, b } => binary(opcode, to, a, b),
        Op::Unary { opcode, a, .. } => with_operator!(unary opcode,
            Operator => modes!(A = a, => ops::Convert<Operator, A>),
            _ => modes!(A = a, => Length<A>)),
        Op::GetIndex { array, index, .. } => {
            modes!(A = array, right B = index, => ops::GetIndex<A, B>)
        }
        Op::SetIndex { array, index, value } => {
            modes!(A = array, B = index, C = value, => ops::SetIndex<A, B, C>)
        }
        Op::Capture { .. } => handler::<ops::Capture>(),
        Op::Object { opcode, args, .. } => with_object_opcode!([MapGet MapHas MapSet] opcode,
            NUMBER => match args {
                [Place::Slot(_), Place::Slot(_), Place::Slot(_)] => handler::<Lookup<NUMBER, Slot>>(),
                _ => handler::<Lookup<NUMBER, ops::Either>>(),
            },
            _ => with_object_opcode!(opcode, NUMBER => handler::<ops::Object<NUMBER>>(), _ => handler::<ops::Leave>())),
        Op::Gather { opcode, .. } => {
            with_object_opcode!([Concat MakeClosure NewRecord NewArray] opcode,
            NUMBER => handler::<ops::Gather<NUMBER>>(), _ => handler::<ops::Leave>())
        }
        Op::Jump(_) => handler::<ops::Jump>(),
        Op::TestNull { when: true, a, .. } => modes!(A = a, => ops::TestNull<true, A>),
        Op::TestNull { when: false, a, .. } => modes!(A = a, => ops::TestNull<false, A>),
        Op::Test { when: true, a, .. } => modes!(A = a, => ops::Test<true, A>),
        Op::Test { when: false, a, .. } => modes!(A = a, => ops::Test<false, A>),
        Op::Branch { opcode, when: true, a, b, .. } => branch::<true>(opcode, a, b),
        Op::Branch { opcode, when: false, a, b, .. } => branch::<false>(opcode, a, b),
        Op::Call { .. } => handler::<ops::Call>(),
        Op::CallClosure { .. } => handler::<ops::CallClosure>(),
        Op::ReturnOne { value, .. } => modes!(A = value, => ops::ReturnOne<A>),
        Op::Return { length: 0, .. } => handler::<ops::Return<false>>(),
        Op::Return { .. } => handler::<ops::Return<true>>(),
        Op::Syscall { .. } => handler::<ops::Syscall>(),
        Op::Yield => handler::<ops::Yield>(),
        Op::Sleep { frames } => modes!(A = frames, => ops::Sleep<A>),
        Op::FrameSync { .. } => handler::<ops::Switch>(),
        Op::Count(_) => handler::<ops::Count>(),
        Op::Leave => handler::<ops::Leave>(),
    }
}

fn binary(opcode: Opcode, to: Place, a: Place, b: Place) -> Handler {
    with_operator!([Add Sub Mul] opcode,
        Op => modes!(To = to, A = a, right B = b, => Arithmetic<Op, To, A, B>),
    _ => with_operator!([Div Min Max] opcode,
        Op => modes!(A = a, right B = b, => Arithmetic<Op, Slot, A, B>),
    _ => with_operator!([Mod] opcode,
        _Op => modes!(A = a, right B = b, => Remainder<A, B>),
    _ => with_operator!(comparison opcode,
        Op => modes!(A = a, right B = b,
            => Comparison<Op, A, B>),
    _ => with_operator!([WrapAdd WrapSub WrapMul BitAnd BitOr BitXor Shl Shr] opcode,
        Op => modes!(A = a, right B = b, => Calculate<OnInts<Op>, Slot, A, B>),
    _ => handler::<ops::Leave>())))))
}

fn branch<const WHEN: bool>(opcode: Opcode, a: Place, b: Place) -> Handler {
    with_operator!(comparison opcode,
        Op => modes!(A = a, right B = b, => Compare<Op, WHEN, A, B>),
        _ => handler::<ops::Leave>())
}
