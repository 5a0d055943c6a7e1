use super::validate::validate;
use super::*;
use crate::{Function, Image, Instruction, Interface, Program};
use std::sync::Arc;

/// An entry that calls the example in the module's documentation, and then loops.
fn example() -> (Arc<Code>, Lowered) {
    use Opcode::*;
    let entry = [(PushI32, 9), (PushNull, 0), (Call, 1), (Jmp, 0)];
    let hit = [(GetLocal, 0), (GetLocal, 1), (GetField, 4), (Sub, 0), (SetLocal, 0), (Ret, 0)];
    let mut image = Image::default();
    for (body, params) in [(&entry[..], 0), (&hit[..], 2)] {
        let offset = image.code.len() as u32;
        body.iter().for_each(|&(opcode, a)| Instruction::new(opcode, a).encode(&mut image.code));
        let length = image.code.len() as u32 - offset;
        image.functions.push(Function {
            offset,
            length,
            params,
            max_stack: 2,
            ..Function::default()
        });
    }
    let code = Program::load(&image, &Interface::default(), &[]).unwrap().code;
    let lowered = lower(&code).unwrap();
    (code, lowered)
}

// The example's ops are two moves, the call and the jump; then the subtraction and the return.
const CALL: usize = 2;
const JUMP: usize = 3;
const SUBTRACT: usize = 4;
const RETURN: usize = 5;

#[test]
fn the_documented_example_is_one_op_with_that_exit() {
    let (code, lowered) = example();
    let damage = Place::Field { slot: 1, field: 4 };
    let Op::Binary { opcode: Opcode::Sub, to, a, b } = lowered.ops[SUBTRACT] else { panic!() };
    assert_eq!([to, a, b], [Place::Slot(0), Place::Slot(0), damage]);

    let (exit, start) = (&lowered.exits[SUBTRACT], code.starts[1]);
    assert_eq!((exit.position - start, exit.top, exit.uncounted), (3, 4, 3));
    let deferred = &lowered.deferred[exit.deferred.start as usize..exit.deferred.end as usize];
    let deferred: Vec<_> =
        deferred.iter().map(|it| (it.slot, it.from, it.position - start)).collect();
    assert_eq!(deferred, [(2, Place::Slot(0), 0), (3, damage, 2)]);
}

#[test]
fn wrongly_lowered_code_is_refused() {
    let refused = |wanted: &str, damage: &dyn Fn(&mut Lowered)| {
        let (code, mut lowered) = example();
        damage(&mut lowered);
        let problem = validate(&code, &lowered).unwrap_err();
        assert!(problem.contains(wanted), "{problem}");
    };
    let moved = |to, from| Op::Move { to, from };
    let (slot, jump) = (Place::Slot, |target| Op::Jump(Jump { target, count: 0 }));
    for (at, op, wanted) in [
        (SUBTRACT, moved(slot(4), slot(0)), "writes outside its frame"),
        (SUBTRACT, moved(slot(0), slot(4)), "not in use"),
        (SUBTRACT, moved(slot(0), slot(2)), "not in use"),
        (SUBTRACT, moved(slot(0), Place::Field { slot: 3, field: 0 }), "not in use"),
        (SUBTRACT, moved(slot(0), Place::Static(2)), "reads no static"),
        (SUBTRACT, moved(Place::Static(0), slot(0)), "writes no global"),
        (SUBTRACT, moved(slot(0), Place::Int(1)), "right-hand"),
        (SUBTRACT, Op::Literals { to: 0, first: 1, length: 2 }, "reads no static"),
        (SUBTRACT, Op::Syscall { id: 0, first: 0, unknown: 0, uncounted: 0 }, "syscall is missing"),
        (RETURN, Op::Yield, "runs on"),
        (RETURN, Op::Return { first: 0, length: 1, count: 1 }, "wrong size"),
        (JUMP, jump(4), "no entry"),
        (JUMP, jump(1), "no entry"),
        (
            CALL,
            Op::Call { function: 2, base: 0, has_locals: false, next: 3, count: 3 },
            "no function",
        ),
        (
            CALL,
            Op::Call { function: 1, base: 1, has_locals: false, next: 3, count: 3 },
            "misplaced",
        ),
        (
            CALL,
            Op::Call { function: 1, base: 0, has_locals: false, next: 0, count: 3 },
            "returns elsewhere",
        ),
    ] {
        refused(wanted, &|lowered| lowered.ops[at] = op);
    }
    refused("wrong height", &|lowered| lowered.exits[SUBTRACT].top += 1);
    refused("no entry", &|lowered| lowered.entries[3] = Entry::NONE);
    refused("leaves the function", &|lowered| lowered.entries[1] = Entry { op: 4, uncounted: 0 });
}
