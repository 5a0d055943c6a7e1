//! Lowers verified stack code to register code, which any fast tier can start from.
//!
//! A frame's variables and operands all become numbered slots, since the verifier knows the stack's
//! height everywhere. Pushing a variable, literal or field makes no op: the op that consumes the
//! value reads it from where it is.
//!
//! An op either completes or changes nothing. For the second case its [`Exit`] says how to rebuild
//! the PBX stack, so that the stepper can take over and, as a rule, raise the trap.
//!
//! Instructions are counted only where control moves: each jump, call and return carries the
//! number that ran since the last such count.

mod emitter;
mod function;

use crate::isa::Opcode;
use crate::program::Code;
use crate::value::Value;
use std::ops::Range;

/// No more instructions than this are ever waiting to be counted.
pub(crate) const MAX_UNCOUNTED: u32 = 256;

/// Where a value is read or written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// A slot of the frame.
    Slot(u32),
    /// A global or, past those, a literal.
    Static(u32),
    /// A field of the record in a slot. Reaching it can fail.
    Field { slot: u16, field: u16 },
    /// A small int. Only ever the right-hand operand of `Binary`, `Branch` or `GetIndex`.
    Int(i32),
}

impl Place {
    /// Slots from here up cannot be the record of a `Field`, which keeps its encoding small.
    pub const FIELD_SLOTS: u32 = 4096;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Jump {
    /// The position of a PBX instruction that has an [`Entry`].
    pub target: u32,
    /// What taking it adds to the count. Negative when the target expects some to be uncounted.
    pub count: i32,
}

/// In each op that has them, `next` is the position of the following PBX instruction, and `count`
/// the instructions to add to the count, its own included.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    /// Copies `length` neighbouring statics to neighbouring slots: a call's default arguments.
    Literals {
        to: u32,
        first: u32,
        length: u32,
    },
    Move {
        to: Place,
        from: Place,
    },
    /// `to` is a slot, unless the opcode [`writes_anywhere`].
    Binary {
        opcode: Opcode,
        to: Place,
        a: Place,
        b: Place,
    },
    /// A unary operator, or `LEN`.
    Unary {
        opcode: Opcode,
        to: u32,
        a: Place,
    },
    GetIndex {
        to: u32,
        array: Place,
        index: Place,
        /// Added to the index.
        offset: i32,
    },
    SetIndex {
        array: Place,
        index: Place,
        value: Place,
    },
    Capture {
        to: u32,
        index: u32,
    },
    /// A heap instruction with up to three operands, which are slots or statics.
    Object {
        opcode: Opcode,
        to: u32,
        args: [Place; 3],
    },
    /// A heap instruction that takes the `length` slots from `first` up.
    Gather {
        opcode: Opcode,
        to: u32,
        first: u32,
        length: u32,
        immediate: u32,
    },
    Jump(Jump),
    /// Jumps if being null is `when`.
    TestNull {
        when: bool,
        a: Place,
        jump: Jump,
    },
    Test {
        when: bool,
        a: Place,
        jump: Jump,
    },
    Branch {
        opcode: Opcode,
        when: bool,
        a: Place,
        b: Place,
        jump: Jump,
    },
    /// The callee's frame starts at slot `base`.
    Call {
        function: u32,
        base: u32,
        next: u32,
        count: u32,
    },
    CallClosure {
        args: u16,
        results: u16,
        base: u32,
        next: u32,
        count: u32,
    },
    ReturnOne {
        value: Place,
        count: u32,
    },
    Return {
        first: u32,
        length: u32,
        count: u32,
    },
    Syscall {
        id: u32,
        first: u32,
        uncounted: u32,
    },
    Yield,
    Sleep {
        frames: Place,
    },
    /// `top` slots of the frame are in use.
    FrameSync {
        top: u32,
        next: u32,
        count: u32,
    },
    Count(u32),
    /// Always exits: the instruction is the stepper's.
    Leave,
}

/// The operators that are worth a form for each kind of destination.
pub(crate) const fn writes_anywhere(opcode: Opcode) -> bool {
    matches!(opcode, Opcode::Add | Opcode::Sub | Opcode::Mul)
}

/// A PBX operand that has not been copied to its slot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deferred {
    pub slot: u32,
    pub from: Place,
    /// The instruction that pushed it. If a field cannot be read, the stepper starts again there;
    /// no op with an effect comes between.
    pub position: u32,
}

/// The PBX state just before an op.
#[derive(Clone, Debug)]
pub(crate) struct Exit {
    pub position: u32,
    /// The frame's slots in use.
    pub top: u32,
    pub uncounted: u32,
    /// In [`Lowered::deferred`], lowest slot first.
    pub deferred: Range<u32>,
}

/// Where lowered code can take over from the stepper. Every function's start, jump target and
/// instruction after a call or safepoint has one; all but jump targets have nothing uncounted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub op: u32,
    pub uncounted: u32,
}

impl Entry {
    pub const NONE: Self = Self { op: u32::MAX, uncounted: 0 };

    #[inline]
    pub fn exists(self) -> bool {
        self.op != u32::MAX
    }
}

#[derive(Default)]
pub(crate) struct Lowered {
    pub ops: Vec<Op>,
    /// One for each op.
    pub exits: Vec<Exit>,
    pub deferred: Vec<Deferred>,
    /// One for each PBX instruction.
    pub entries: Vec<Entry>,
    /// The statics that follow the globals.
    pub literals: Vec<Value>,
}

pub(crate) fn lower(code: &Code) -> Lowered {
    let mut emitter = emitter::Emitter::new(code);
    for index in 0..code.functions.len() {
        function::lower(&mut emitter, index);
    }
    emitter.finish()
}
