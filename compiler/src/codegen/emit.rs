//! Writes single instructions, keeping track of the stack's height and of what can be reached.

use super::*;
use crate::builder;

/// A position in [`Frame::labels`].
#[derive(Clone, Copy)]
pub(super) struct Label(usize);

pub(super) struct Target {
    label: builder::Label,
    /// The stack's height there, once some jump leads to it.
    height: Option<usize>,
}

impl Generator<'_> {
    pub(super) fn height(&self) -> usize {
        self.frame.height.unwrap_or(0)
    }

    /// Writes an instruction after which the stack has this height.
    pub(super) fn emit(&mut self, instruction: Instruction, height: usize, span: Span) {
        if self.frame.height.is_none() {
            return;
        }
        self.debug.mark(self.builder.pc(), self.frame.scope, span);
        self.builder.emit(instruction);
        self.frame.tallest = self.frame.tallest.max(height);
        let goes_on = !matches!(
            instruction.opcode,
            Opcode::Ret | Opcode::Raise | Opcode::Trap | Opcode::Halt
        );
        self.frame.height = goes_on.then_some(height);
    }

    pub(super) fn with_operand(
        &mut self,
        opcode: Opcode,
        operand: usize,
        pops: usize,
        pushes: usize,
        span: Span,
    ) {
        if let Some(height) = self.frame.height {
            self.emit(Instruction::new(opcode, operand as i64), height - pops + pushes, span);
        }
    }

    pub(super) fn plain(&mut self, opcode: Opcode, pops: usize, pushes: usize, span: Span) {
        self.with_operand(opcode, 0, pops, pushes, span);
    }

    pub(super) fn constant(&mut self, constant: &Constant, span: Span) {
        let (opcode, operand) = match *constant {
            Constant::Null => (Opcode::PushNull, 0),
            Constant::Bool(value) => (Opcode::PushBool, value.into()),
            Constant::Int(value) if i32::try_from(value).is_ok() => (Opcode::PushI32, value),
            Constant::Int(value) => (Opcode::PushI64, value),
            Constant::Float(value) => (Opcode::PushF64, value.to_bits() as i64),
            Constant::Str(_) => (Opcode::PushConst, self.builder.constant(constant) as i64),
        };
        self.emit(Instruction::new(opcode, operand), self.height() + 1, span);
    }

    pub(super) fn pop_to(&mut self, height: usize, span: Span) {
        match self.height().saturating_sub(height) {
            0 => {}
            1 => self.plain(Opcode::Pop, 1, 0, span),
            count => self.with_operand(Opcode::PopN, count, count, 0, span),
        }
    }

    pub(super) fn label(&mut self) -> Label {
        self.frame.labels.push(Target { label: self.builder.label(), height: None });
        Label(self.frame.labels.len() - 1)
    }

    pub(super) fn place_label(&mut self, label: Label) {
        let target = &self.frame.labels[label.0];
        self.builder.bind(target.label);
        self.frame.height = self.frame.height.or(target.height);
    }

    /// Writes a jump of any kind, `TRY_BEGIN` included.
    pub(super) fn jump(&mut self, opcode: Opcode, label: Label, span: Span) {
        let Some(height) = self.frame.height else { return };
        let (there, here) = match opcode {
            Opcode::Jmp => (height, None),
            Opcode::TryBegin => (height + 2, Some(height)),
            _ => (height - 1, Some(height - 1)),
        };
        self.debug.mark(self.builder.pc(), self.frame.scope, span);
        let target = &mut self.frame.labels[label.0];
        self.builder.jump(opcode, target.label);
        target.height = Some(there);
        self.frame.height = here;
    }

    pub(super) fn consumer(&self, opcode: Opcode, operand: usize, span: Span) -> Use {
        Use::Consume(Instruction::new(opcode, operand as i64), self.frame.scope, span)
    }

    /// Takes the value on the stack to where it is wanted.
    pub(super) fn deliver(&mut self, usage: Use, span: Span) {
        match usage {
            Use::Stack => {}
            Use::Fields(_) => unreachable!("only a node that ends in a new record is used so"),
            Use::Jump(true, label) => self.jump(Opcode::JmpIfTrue, label, span),
            Use::Jump(false, label) => self.jump(Opcode::JmpIfFalse, label, span),
            Use::Consume(instruction, scope, span) => {
                let own = std::mem::replace(&mut self.frame.scope, scope);
                self.emit(instruction, self.height().saturating_sub(1), span);
                self.frame.scope = own;
            }
        }
    }
}
