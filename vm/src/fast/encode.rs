//! Picks a handler for each op, and packs its operands as that handler expects them.

use super::ops::{self, Callee, Handler, Inst, SLOT_BYTES, handler};
use super::ops::{Arithmetic, Calculate, Compare, Comparison, Length, Move, OnInts, Or, Remainder};
use super::ops::{Else, Field, Int, Lookup, Slot, Static};
use crate::arithmetic::with_operator;
use crate::exec::objects::with_object_opcode;
use crate::isa::Opcode;
use crate::lower::{Jump, Lowered, Op, Place, is_small};
use crate::program::{Code, Syscall};
use crate::value::Kind;
use std::array;

const RECORD: u16 = Opcode::NewRecord.number();
type NewList<const OPCODE: u16, const COUNT: u32> =
    Else<ops::Recycle<OPCODE, COUNT>, ops::Gather<OPCODE>>;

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
    #[cfg_attr(not(chained_dispatch), expect(unused_mut))]
    let mut insts: Vec<_> =
        (0..lowered.ops.len()).map(|index| inst(code, lowered, index)).collect();
    #[cfg(chained_dispatch)]
    super::pairs::assign(lowered, &mut insts);
    let callees = code.functions.iter().zip(&code.starts).map(|(function, &start)| {
        let shape = shape(function.params.wrapping_sub(1), function.returns);
        Callee {
            start: lowered.entries[start as usize].op * INST_BYTES,
            frame_bytes: function.frame_size() as u32 * SLOT_BYTES,
            locals: [function.params.into(), function.variables()]
                .map(|slots| (slots as u32 * SLOT_BYTES) as u16),
            shape: if is_small(function) { shape } else { u32::MAX },
        }
    });
    (insts, callees.collect())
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
    let distance_to = |position: u32| {
        lowered.entries[position as usize].op.wrapping_sub(index as u32).wrapping_mul(INST_BYTES)
    };
    let distance = |jump: Jump| distance_to(jump.target);
    let (op, resume) = (lowered.ops[index], (index as u32 + 1) * INST_BYTES);
    let either = |place| operand(place) | u32::from(matches!(place, Place::Static(_)));
    let halves = |low: u32, high: u32| high << 16 | low;
    let operands: &[u32] = match op {
        Op::Literals { to, first, length } => &[slot(to), slot(first), length],
        Op::Move { to, from } => &[operand(to), operand(from)],
        Op::Binary { opcode: Opcode::Div | Opcode::Mod, to, a, b: Place::Int(divisor @ 2..) } => {
            let bits = ops::reciprocal(divisor);
            &[operand(to), operand(a), divisor as u32, bits as u32, (bits >> 32) as u32]
        }
        Op::Binary { to, a, b, .. } => &[operand(to), operand(a), operand(b)],
        Op::Unary { to, a, .. } => &[slot(to), operand(a)],
        Op::GetIndex { to, array, index, offset } => {
            &[slot(to), operand(array), operand(index), offset as u32]
        }
        Op::SetIndex { array, index, value } => {
            &[0, operand(array), operand(index), operand(value)]
        }
        Op::Capture { to, index } => &[slot(to), index + 1],
        Op::Object { to, args: [a, b, c], .. } => &[slot(to), either(a), either(b), either(c)],
        Op::Fetch { to, map, key } => &[slot(to), either(map), either(key)],
        Op::Gather { to, first, length, immediate, .. } => {
            &[slot(to), slot(first), length, immediate]
        }
        Op::Jump(jump) => &[distance(jump)],
        Op::Test { a, jump, .. } | Op::TestNull { a, jump, .. } => &[distance(jump), operand(a)],
        Op::Branch { a, b, jump, .. } => &[distance(jump), operand(a), operand(b)],
        Op::Repeat { counter, step, limit, jump, .. } => {
            &[distance(jump), slot(counter), operand(limit), step as u32]
        }
        Op::Call { function, base, has_locals, next, .. } => {
            let (start, callee) =
                (code.starts[function as usize], &code.functions[function as usize]);
            let about = if has_locals {
                function * size_of::<Callee>() as u32
            } else {
                slot(callee.frame_size() as u32)
            };
            &[slot(base), distance_to(start), next, resume, about]
        }
        Op::CallClosure { from: None, args, results, base, next, .. } => {
            &[slot(base), shape(args, results), next, resume]
        }
        Op::CallClosure { from: Some(from), results, base, next, .. } => {
            let [closure, first, second] = from.map(|from| slot(from.into()));
            &[slot(base), halves(closure, results.into()), next, resume, halves(first, second)]
        }
        Op::ReturnOne { value, .. } => &[0, operand(value)],
        Op::Return { first, length, .. } => &[0, slot(first), length],
        Op::Syscall { id, first, unknown, uncounted } => {
            let Syscall { arguments, results, signature, .. } = &code.syscalls[id as usize];
            let slots = arguments.len().max(results.len()) as u32;
            &[slot(first), id, halves(slots, unknown.into()), uncounted, signature.cycles]
        }
        Op::Sleep { frames } => &[0, operand(frames)],
        Op::FrameSync { top, next, .. } => &[0, top, next],
        Op::Spawn { function, to, first, length } => &[slot(to), slot(first), length, function],
        Op::Swap { first: to } | Op::TaskSelf { to } => &[slot(to)],
        Op::Cancel { task } => &[0, slot(task)],
        Op::TryBegin { position } => &[0, position],
        Op::Probe(probe) => {
            let exit = &lowered.exits[index];
            &[exit.position, probe.part, probe.function, exit.uncounted]
        }
        Op::Count(_) | Op::TryEnd | Op::Yield | Op::Leave => &[],
    };
    let [to, a, b, c, d] = array::from_fn(|at| operands.get(at).copied().unwrap_or(0));
    let handler = against_text(code, lowered, op).unwrap_or_else(|| single(op));
    Inst { handler, to, a, b, c, d, count: op.count() }
}

/// The handler for a jump on whether a value equals a string literal.
fn against_text(code: &Code, lowered: &Lowered, op: Op) -> Option<Handler> {
    let Op::Branch { opcode, when, a, b: Place::Static(index), .. } = op else { return None };
    let literal = lowered.literals[(index as usize).checked_sub(code.globals)?];
    with_operator!([Eq Neq] opcode, Op => (literal.kind == Kind::Str).then(|| match when {
        true => modes!(A = a, => ops::CompareWords<Op, true, A, Static>),
        false => modes!(A = a, => ops::CompareWords<Op, false, A, Static>),
    }), _ => None)
}

fn single(op: Op) -> Handler {
    match op {
        // A sprite has seven default arguments.
        Op::Literals { length: 7, .. } if cfg!(chained_dispatch) => handler::<ops::Literals<7>>(),
        Op::Literals { .. } => handler::<ops::Literals<0>>(),
        Op::Move { to, from } => modes!(To = to, A = from, => Move<To, A>),
        // Wasm has no instruction for the high half of a product.
        Op::Binary {
            opcode: opcode @ (Opcode::Div | Opcode::Mod), a, b: Place::Int(2..), ..
        } if cfg!(chained_dispatch) => {
            with_operator!([Div Mod] opcode,
                Operator => modes!(A = a, => ops::ByConstant<Operator, A>), _ => unreachable!())
        }
        Op::Binary { opcode, to, a, b } => binary(opcode, to, a, b),
        Op::Unary { opcode, a, .. } => with_operator!(unary opcode,
            Operator => modes!(A = a, => ops::Convert<Operator, Slot, A>),
            _ => modes!(A = a, => Length<A>)),
        Op::GetIndex { array, index, .. } => {
            modes!(A = array, right B = index, => ops::GetIndex<Slot, A, B>)
        }
        Op::SetIndex { array, index, value } => {
            modes!(A = array, B = index, C = value, => ops::SetIndex<A, B, C>)
        }
        Op::Capture { .. } => handler::<ops::Capture<Slot>>(),
        Op::Object { opcode: Opcode::ArrayPush, .. } => {
            handler::<Or<ops::Push, ops::Object<{ Opcode::ArrayPush.number() }>>>()
        }
        Op::Object { opcode, args, .. } => with_object_opcode!([MapGet MapHas MapSet] opcode,
            NUMBER => match args {
                [Place::Slot(_), Place::Slot(_), Place::Slot(_)] => handler::<Lookup<NUMBER, Slot>>(),
                _ => handler::<Lookup<NUMBER, ops::Either>>(),
            },
            _ => with_object_opcode!(opcode, NUMBER => handler::<ops::Object<NUMBER>>(), _ => handler::<ops::Leave>())),
        Op::Fetch { map: Place::Slot(_), key: Place::Slot(_), .. } => handler::<ops::Fetch<Slot>>(),
        Op::Fetch { .. } => handler::<ops::Fetch<ops::Either>>(),
        Op::Gather { opcode: Opcode::NewRecord, length: 1, .. } => handler::<NewList<RECORD, 1>>(),
        Op::Gather { opcode: Opcode::NewRecord, length: 2, .. } => handler::<NewList<RECORD, 2>>(),
        Op::Gather { opcode: Opcode::NewRecord, length: 3, .. } => handler::<NewList<RECORD, 3>>(),
        Op::Gather { opcode: Opcode::NewRecord, length: 4, .. } => handler::<NewList<RECORD, 4>>(),
        Op::Gather { opcode, .. } => with_object_opcode!([MakeClosure NewRecord NewArray] opcode,
            NUMBER => handler::<NewList<NUMBER, 0>>(),
            _ => with_object_opcode!([Concat] opcode, NUMBER => handler::<ops::Gather<NUMBER>>(), _ => handler::<ops::Leave>())),
        Op::Jump(_) => handler::<ops::Jump>(),
        Op::TestNull { when: true, a, .. } => modes!(A = a, => ops::TestNull<true, A>),
        Op::TestNull { when: false, a, .. } => modes!(A = a, => ops::TestNull<false, A>),
        Op::Test { when: true, a, .. } => modes!(A = a, => ops::Test<true, A>),
        Op::Test { when: false, a, .. } => modes!(A = a, => ops::Test<false, A>),
        Op::Branch { opcode, when: true, a, b, .. } => branch::<true>(opcode, a, b),
        Op::Branch { opcode, when: false, a, b, .. } => branch::<false>(opcode, a, b),
        Op::Repeat { opcode, limit, .. } => with_operator!([Lt Lte] opcode,
            Operator => match limit {
                Place::Int(_) => handler::<ops::Repeat<Operator, Int>>(),
                Place::Slot(_) => handler::<ops::Repeat<Operator, Slot>>(),
                _ => handler::<ops::Leave>(),
            },
            _ => handler::<ops::Leave>()),
        Op::Call { has_locals: true, .. } => handler::<ops::Call<true>>(),
        Op::Call { has_locals: false, .. } => handler::<ops::Call<false>>(),
        Op::CallClosure { from: None, .. } => handler::<ops::CallClosure>(),
        Op::CallClosure { args: 0, .. } => handler::<ops::CallSmallClosure<0>>(),
        Op::CallClosure { args: 1, .. } => handler::<ops::CallSmallClosure<1>>(),
        Op::CallClosure { .. } => handler::<ops::CallSmallClosure<2>>(),
        Op::ReturnOne { value, .. } => modes!(A = value, => ops::ReturnOne<A>),
        Op::Return { length: 0, .. } => handler::<ops::Return<false>>(),
        Op::Return { .. } => handler::<ops::Return<true>>(),
        Op::Syscall { .. } => handler::<ops::Syscall>(),
        Op::Spawn { .. } => handler::<ops::Spawn>(),
        Op::Cancel { .. } => handler::<ops::Cancel>(),
        Op::TryBegin { .. } => handler::<ops::TryBegin>(),
        Op::Swap { .. } => handler::<ops::Swap>(),
        Op::TaskSelf { .. } => handler::<ops::TaskSelf>(),
        Op::TryEnd => handler::<ops::TryEnd>(),
        Op::Yield => handler::<ops::Yield>(),
        Op::Sleep { frames } => modes!(A = frames, => ops::Sleep<A>),
        Op::FrameSync { .. } => handler::<ops::Switch>(),
        Op::Count(_) => handler::<ops::Count>(),
        Op::Probe(probe) => ops::probe(probe.arrival),
        Op::Leave => handler::<ops::Leave>(),
    }
}

fn binary(opcode: Opcode, to: Place, a: Place, b: Place) -> Handler {
    with_operator!([Add Sub Mul] opcode,
        Op => match to {
            Place::Field { .. } if to == a && cfg!(chained_dispatch) => modes!(right B = b, => Or<ops::Update<Op, B>, Arithmetic<Op, Field, Field, B>>),
            _ => modes!(To = to, A = a, right B = b, => Arithmetic<Op, To, A, B>),
        },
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
