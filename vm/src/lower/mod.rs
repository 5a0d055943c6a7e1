//! Lowering: turns verified stack code into register code, which the fast tier runs.
//!
//! # Slots and deferred operands
//!
//! The verifier knows the stack's height at every instruction, so each operand has a fixed **slot**
//! in the frame, after the variables. Pushing a variable, literal or field makes no op. The operand
//! is **deferred**: lowering notes where the value is, and the op that uses it reads it from there.
//! In a function whose variables are `hp` and `foe`, `hp = hp - foe.damage` becomes one op:
//!
//! ```text
//!    PBX            deferred afterwards             op
//! 0  GET_LOCAL 0    slot 2 is slot 0
//! 1  GET_LOCAL 1    that, and slot 3 is slot 1
//! 2  GET_FIELD 4    that, and slot 3 is slot 1's field 4
//! 3  SUB                                            slot 0 = slot 0 - slot 1's field 4
//! 4  SET_LOCAL 0
//! ```
//!
//! A deferred operand is **flushed**, by a `Move` to its slot, before anything that could change
//! its source, and before a jump, a jump's target or a call.
//!
//! # Exits
//!
//! An op either completes or changes nothing. If it cannot complete, the stepper takes over, and
//! the stepper knows only the PBX stack. So each op has an [`Exit`], which says how to rebuild that
//! stack. The exit of the op above says: copy slot 0 to slot 2 and the field to slot 3, count three
//! instructions, and go on at instruction 3 with four slots in use.
//!
//! - If the subtraction overflows, the stepper then runs `SUB` and raises the trap.
//! - If `foe` is null, the field cannot be copied. Slot 3 gets `foe` instead, two instructions are
//!   counted, and the stepper goes on at instruction 2, where `GET_FIELD` raises the trap.
//!
//! An [`Entry`] is the way back: an instruction before which nothing is deferred.
//!
//! # Counting
//!
//! Instructions are counted only where control moves. Each jump, call and return carries the number
//! that have run since the last count; until then they are **uncounted**.

mod emitter;
mod function;
mod idioms;
#[cfg(test)]
mod tests;
mod validate;

use crate::error::LoadError;
use crate::exec::FREE_SLOTS;
use crate::image::Function;
use crate::isa::Opcode;
use crate::profile::{Probe, Probes};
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
    /// A small int. Only ever the right-hand operand of `Binary`, `Branch`, `Repeat` or `GetIndex`.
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
    /// What taking it adds to the count, less the `uncounted` of the target's entry, which the ops
    /// after the target will add. So it can be negative.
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
    /// `MAP_GET` and then `UNWRAP`. The operands are slots or statics.
    Fetch {
        to: u32,
        map: Place,
        key: Place,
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
    /// Jumps if `(a == null) == when`.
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
    /// Adds `step` to a slot, and jumps if `opcode`, which is `LT` or `LTE`, then holds of it and
    /// `limit`: the end of a counted loop.
    Repeat {
        opcode: Opcode,
        counter: u32,
        step: i32,
        limit: Place,
        jump: Jump,
    },
    /// The callee's frame starts at slot `base`.
    Call {
        function: u32,
        base: u32,
        /// Whether the function has variables beyond its parameters.
        has_locals: bool,
        next: u32,
        count: u32,
    },
    CallClosure {
        /// The slots that hold the closure and up to two arguments. None is above the operand's own
        /// slot. Without this, the closure follows its arguments from `base` up.
        from: Option<[u16; 3]>,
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
        /// How many arguments, from the first, may be of the wrong kind. The others are literals.
        unknown: u16,
        uncounted: u32,
    },
    Spawn {
        function: u32,
        to: u32,
        first: u32,
        length: u32,
    },
    Cancel {
        task: u32,
    },
    TryBegin {
        position: u32,
    },
    TryEnd,
    TaskSelf {
        to: u32,
    },
    /// Swaps a slot with the next.
    Swap {
        first: u32,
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
    /// Only in a profiled program.
    Probe(Probe),
    /// Always exits, so that the stepper runs the instruction.
    Leave,
}

impl Op {
    pub fn jump_mut(&mut self) -> Option<&mut Jump> {
        match self {
            Self::Jump(jump)
            | Self::TestNull { jump, .. }
            | Self::Test { jump, .. }
            | Self::Branch { jump, .. }
            | Self::Repeat { jump, .. } => Some(jump),
            _ => None,
        }
    }

    pub fn jump(&self) -> Option<Jump> {
        { *self }.jump_mut().copied()
    }

    /// The slot that it writes, if it is an op that only works out one value.
    #[cfg(chained_dispatch)]
    pub fn result_slot(&self) -> Option<u32> {
        match *self {
            Self::Binary { to: Place::Slot(to), .. }
            | Self::Unary { to, .. }
            | Self::GetIndex { to, .. }
            | Self::Capture { to, .. } => Some(to),
            _ => None,
        }
    }

    /// What it adds to the count when it moves control.
    pub fn count(&self) -> i32 {
        match *self {
            Self::Call { count, .. }
            | Self::CallClosure { count, .. }
            | Self::ReturnOne { count, .. }
            | Self::Return { count, .. }
            | Self::FrameSync { count, .. }
            | Self::Count(count) => count as i32,
            _ => self.jump().map_or(0, |jump| jump.count),
        }
    }

    /// Whether the next op can run after this one, at once or when a call returns.
    pub fn falls_through(&self) -> bool {
        !matches!(self, Self::Jump(_) | Self::ReturnOne { .. } | Self::Return { .. } | Self::Leave)
    }
}

/// Whether the fast tier can call the function. The stepper makes the calls that cost extra cycles.
pub(crate) fn is_small(function: &Function) -> bool {
    function.variables() < FREE_SLOTS
}

/// Whether the operator has handlers that write straight to a static or a field.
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

#[cfg(chained_dispatch)]
impl Lowered {
    /// Whether nothing can see what `slot` held, once the op at `index` has run.
    pub fn is_last_use(&self, index: usize, slot: u32) -> bool {
        let (op, exit) = (&self.ops[index], &self.exits[index]);
        let pops = match op {
            Op::SetIndex { .. } => 3,
            Op::Binary { .. } | Op::Branch { .. } | Op::GetIndex { .. } => 2,
            Op::Unary { .. } | Op::ReturnOne { .. } => 1,
            _ => 0,
        };
        // An operand's copy, made by `DUP`, lies above it and so is popped with it.
        op.result_slot() == Some(slot) || slot + pops >= exit.top
    }
}

pub(crate) fn lower(code: &Code) -> Result<Lowered, LoadError> {
    lower_with(code, &Probes::default())
}

pub(crate) fn lower_with(code: &Code, probes: &Probes) -> Result<Lowered, LoadError> {
    let mut emitter = emitter::Emitter::new(code, probes);
    for index in 0..code.functions.len() {
        function::lower(&mut emitter, index);
    }
    let lowered = emitter.finish();
    validate::validate(code, &lowered).map_err(LoadError::Internal)?;
    Ok(lowered)
}
