//! Runs of instructions that compilers often emit, each of which becomes one op.

use super::emitter::Emitter;
use super::{Op, Place};
use crate::isa::Opcode;

/// The instructions of [`Emitter::loop_end`], from its `ADD` on.
pub(super) const LOOP_END_LENGTH: usize = 6;

impl Emitter<'_> {
    /// The small int that the instruction this far ahead pushes.
    fn small_int(&self, ahead: usize) -> Option<i32> {
        self.code.literal(&self.following(ahead)?)?.as_int()?.try_into().ok()
    }

    /// The operand of the instruction this far ahead, if it has this opcode.
    pub(super) fn operand_of(&self, ahead: usize, opcode: Opcode) -> Option<u32> {
        self.following(ahead).filter(|it| it.opcode == opcode).map(|it| it.a as u32)
    }

    /// Whether the only way here is from an instruction that is just the same.
    pub(super) fn repeats_the_last_instruction(&self) -> bool {
        let last = self.position.checked_sub(1).filter(|&last| self.code.sites[last].is_some());
        last.is_some_and(|last| self.following(0) == Some(self.code.instructions[last]))
    }

    /// What an operator adds to an index, as in `cells[i - 1]` or `cells[i - WIDTH + 1]`, and how
    /// many instructions that takes with the `GET_INDEX`.
    pub(super) fn index_offset(&self, opcode: Opcode) -> Option<(i32, usize)> {
        let signed = |opcode, term: i32| match opcode {
            Opcode::Add => Some(term),
            Opcode::Sub => term.checked_neg(),
            _ => None,
        };
        let Place::Int(first) = self.right_hand(self.top - 1) else { return None };
        let first = signed(opcode, first)?;
        if self.operand_of(1, Opcode::GetIndex).is_some() {
            return Some((first, 2));
        }
        let second = self.small_int(1)?;
        let second = signed(self.following(2)?.opcode, second)?;
        self.operand_of(3, Opcode::GetIndex)?;
        Some((first.checked_add(second)?, 4))
    }

    /// Prepares for a `CALL_CLOSURE` whose operands start at `base`. If there are few, gives the
    /// slots that hold the closure and the arguments, which need not be moved first.
    pub(super) fn closure_operands(&mut self, base: u32) -> Option<[u16; 3]> {
        let closure = self.top - 1;
        if closure - base > 2 || closure >= Place::FIELD_SLOTS {
            self.flush_below(self.top);
            return None;
        }
        self.flush(|deferred| deferred.slot < base || !matches!(deferred.from, Place::Slot(_)));
        Some([closure, base, base + 1].map(|slot| match self.place(slot) {
            Place::Slot(from) => from as u16,
            _ => unreachable!("the others have been flushed"),
        }))
    }

    /// `i += step; if i < limit { jump }`, when the operands of the addition have been pushed.
    pub(super) fn loop_end(&mut self, opcode: Opcode) -> Option<Op> {
        let (Opcode::Add, Place::Slot(counter), Place::Int(step)) =
            (opcode, self.place(self.top - 2), self.right_hand(self.top - 1))
        else {
            return None;
        };
        self.operand_of(1, Opcode::SetLocal).filter(|&local| local == counter)?;
        self.operand_of(2, Opcode::GetLocal).filter(|&local| local == counter)?;
        let local = self.operand_of(3, Opcode::GetLocal).filter(|&local| local != counter);
        let limit = local.map(Place::Slot).or_else(|| self.small_int(3).map(Place::Int))?;
        let opcode =
            self.following(4).filter(|it| matches!(it.opcode, Opcode::Lt | Opcode::Lte))?.opcode;
        self.operand_of(5, Opcode::JmpIfTrue)?;
        self.flush_below(self.top - 2);
        Some(Op::Repeat { opcode, counter, step, limit, jump: self.jump(5) })
    }
}
