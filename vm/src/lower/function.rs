//! Chooses the ops for one function's instructions.

use super::emitter::Emitter;
use super::idioms::LOOP_END_LENGTH;
use super::{MAX_UNCOUNTED, Op, Place, is_small, writes_anywhere};
use crate::arithmetic::with_operator;
use crate::exec::{FREE_SLOTS, objects::with_object_opcode};
use crate::isa::{Instruction, Opcode};
use crate::value::Value;
use std::iter;

/// The most instructions that one op stands for.
const LONGEST_OP: usize = 8;
const COUNT_AFTER: u32 = MAX_UNCOUNTED - LONGEST_OP as u32;
/// Fewer literals in a row than this are more likely an operator's operands.
const SHORTEST_RUN: usize = 3;

/// What came of an instruction.
enum Outcome {
    /// Control goes on, past this many instructions.
    Covers(usize),
    /// Control has left, and everything so far has been counted.
    Leaves,
}
use Outcome::{Covers, Leaves};

pub(super) fn lower(out: &mut Emitter, function: usize) {
    let code = out.code;
    let span = code.span(function);
    let variables = code.functions[function].variables() as u32;
    (out.position, out.uncounted) = (span.start, 0);
    while out.position < span.end {
        let Some(site) = code.sites[out.position] else {
            out.position += 1;
            continue;
        };
        out.top = variables + u32::from(site.height);
        if site.is_target || out.uncounted >= COUNT_AFTER {
            out.flush_below(out.top);
        }
        if out.uncounted >= COUNT_AFTER {
            out.emit(Op::Count(out.uncounted));
            out.uncounted = 0;
        }
        out.offer_entry();
        if let Some(probe) = out.probes.at(out.position) {
            // A field that cannot be read takes the count back to where it was deferred.
            out.flush_fields();
            out.emit(Op::Probe(probe));
        }
        match out.instruction(&code.instructions[out.position]) {
            Covers(length) => {
                out.position += length;
                out.uncounted += length as u32;
            }
            Leaves => {
                out.consume(0);
                out.position += 1;
                out.uncounted = 0;
            }
        }
    }
}

impl Emitter<'_> {
    fn instruction(&mut self, instruction: &Instruction) -> Outcome {
        let (top, index, opcode) = (self.top, instruction.index(), instruction.opcode);
        if let Some(value) = self.code.literal(instruction) {
            return self.push_literal(value);
        }
        match opcode {
            Opcode::Nop => Covers(1),
            Opcode::GetLocal => self.push(Place::Slot(index as u32)),
            Opcode::GetGlobal => self.push(Place::Static(index as u32)),
            Opcode::Dup => self.duplicate(),
            // As in `count += 1`, where closures share `count`.
            Opcode::GetCapture if self.repeats_the_last_instruction() => self.duplicate(),
            Opcode::Pop | Opcode::PopN => {
                self.flush_fields();
                self.consume(top - if opcode == Opcode::Pop { 1 } else { index as u32 });
                Covers(1)
            }
            Opcode::GetField => {
                self.make_room();
                let Some(field) = self.field(top - 1, index) else { return self.leave() };
                self.defer(top - 1, field);
                Covers(1)
            }
            Opcode::SetLocal | Opcode::SetGlobal | Opcode::SetField => {
                let Some((to, first)) = self.store(instruction, top - 1) else {
                    return self.leave();
                };
                self.complete(first, 1, Op::Move { to, from: self.place(top - 1) })
            }
            Opcode::GetCapture => {
                self.produce(top, |_, to| Op::Capture { to, index: index as u32 })
            }
            Opcode::GetIndex => self.produce(top - 2, |out, to| Op::GetIndex {
                to,
                array: out.place(top - 2),
                index: out.right_hand(top - 1),
                offset: 0,
            }),
            Opcode::SetIndex => {
                self.flush_below(top - 3);
                let [array, index, value] = [3, 2, 1].map(|depth| self.place(top - depth));
                self.complete(top - 3, 1, Op::SetIndex { array, index, value })
            }
            Opcode::Concat | Opcode::MakeClosure | Opcode::NewRecord | Opcode::NewArray => {
                self.gather(instruction)
            }
            _ if with_operator!(binary opcode, _Op => true, _ => false) => self.binary(opcode),
            _ if with_operator!(unary opcode, _Op => true, _ => opcode == Opcode::Len) => {
                self.produce(top - 1, |out, to| Op::Unary { opcode, to, a: out.place(top - 1) })
            }
            _ if with_object_opcode!(opcode, _NUMBER => true, _ => false) => {
                self.object(instruction)
            }
            _ => self.control(instruction),
        }
    }

    fn push(&mut self, from: Place) -> Outcome {
        self.make_room();
        self.defer(self.top, from);
        Covers(1)
    }

    fn duplicate(&mut self) -> Outcome {
        self.make_room();
        self.flush_fields();
        self.push(self.place(self.top - 1))
    }

    fn push_literal(&mut self, value: Value) -> Outcome {
        let further = (1..LONGEST_OP).map_while(|ahead| self.code.literal(&self.following(ahead)?));
        let run: Vec<_> = iter::once(value).chain(further).collect();
        let length = run.len();
        if length < SHORTEST_RUN {
            let literal = self.literal(value);
            return self.push(literal);
        }
        let first = self.literal_run(&run);
        self.complete(self.top, length, Op::Literals { to: self.top, first, length: length as u32 })
    }

    /// Emits an op that stands for `length` instructions and uses the operands from `first` up.
    fn complete(&mut self, first: u32, length: usize, op: Op) -> Outcome {
        self.emit(op);
        self.consume(first);
        Covers(length)
    }

    fn transfer(&mut self, op: Op) -> Outcome {
        self.emit(op);
        Leaves
    }

    fn leave(&mut self) -> Outcome {
        self.transfer(Op::Leave)
    }

    /// The instruction this far ahead, unless some other path leads to it too, or a probe precedes it.
    pub(super) fn following(&self, ahead: usize) -> Option<Instruction> {
        let next = self.position + ahead;
        let is_plain = self.probes.at(next).is_none();
        self.code.sites[next]
            .filter(|site| is_plain && !site.is_target)
            .map(|_| self.code.instructions[next])
    }

    /// Prepares for a store of the operand in slot `value`. Gives where it goes, and the lowest
    /// slot that the store consumes.
    fn store(&mut self, store: &Instruction, value: u32) -> Option<(Place, u32)> {
        let (to, first) = match store.opcode {
            Opcode::SetLocal => (Place::Slot(store.a as u32), value),
            Opcode::SetGlobal => (Place::Static(store.a as u32), value),
            Opcode::SetField => (self.field(value - 1, store.index())?, value - 1),
            _ => return None,
        };
        self.flush_for_store(to, first);
        Some((to, first))
    }

    /// Emits an op whose result goes to slot `first`, or straight to a local that is set next.
    fn produce(&mut self, first: u32, op: impl FnOnce(&Self, u32) -> Op) -> Outcome {
        self.produce_for(1, first, op)
    }

    /// The same for an op that stands for `length` instructions.
    fn produce_for(
        &mut self,
        length: usize,
        first: u32,
        op: impl FnOnce(&Self, u32) -> Op,
    ) -> Outcome {
        let (to, length) =
            match self.following(length).filter(|next| next.opcode == Opcode::SetLocal) {
                Some(store) => {
                    self.flush_for_store(Place::Slot(store.a as u32), first);
                    (store.a as u32, length + 1)
                }
                None => (first, length),
            };
        self.complete(first, length, op(self, to))
    }

    fn binary(&mut self, opcode: Opcode) -> Outcome {
        let first = self.top - 2;
        if let Some(repeat) = self.loop_end(opcode) {
            return self.complete(first, LOOP_END_LENGTH, repeat);
        }
        if let Some((offset, length)) = self.index_offset(opcode) {
            return self.produce_for(length, first - 1, |out, to| Op::GetIndex {
                to,
                array: out.place(first - 1),
                index: out.place(first),
                offset,
            });
        }
        let operands = |out: &Self| (out.place(first), out.right_hand(first + 1));
        let binary = |out: &Self, to| {
            // The commonest handlers have their literal on the right.
            let swaps = matches!(opcode, Opcode::Add | Opcode::Mul) && out.is_number(first);
            let (a, b) =
                if swaps { (out.place(first + 1), out.right_hand(first)) } else { operands(out) };
            Op::Binary { opcode, to, a, b }
        };
        let next = self.following(1);
        let compares = with_operator!(comparison opcode, _Op => true, _ => false);
        if let Some(when) = next.filter(|_| compares).and_then(|next| jumps_when(next.opcode)) {
            self.flush_below(first);
            let (a, b) = operands(self);
            let (jump, on_null) = (self.jump(1), self.known(first + 1) == Some(Value::NULL));
            let op = match opcode {
                Opcode::Eq | Opcode::Neq if on_null => {
                    Op::TestNull { when: when == (opcode == Opcode::Eq), a, jump }
                }
                _ => Op::Branch { opcode, when, a, b, jump },
            };
            return self.complete(first, 2, op);
        }
        match next.filter(|_| writes_anywhere(opcode)).and_then(|next| self.store(&next, first)) {
            Some((to, lowest)) => self.complete(lowest, 2, binary(self, to)),
            None => {
                // Work on strings and a float's remainder are charged, so they must not come before
                // a field's read that may fail.
                let may_have_strings = !self.is_number(first) && !self.is_number(first + 1);
                if opcode == Opcode::Mod || may_have_strings && (compares || opcode == Opcode::Add)
                {
                    self.flush(|it| it.slot < first && matches!(it.from, Place::Field { .. }));
                }
                self.produce(first, |out, to| binary(out, Place::Slot(to)))
            }
        }
    }

    fn object(&mut self, instruction: &Instruction) -> Outcome {
        let (pops, pushes) = instruction.own_effect().unwrap_or_default();
        let first = self.top - pops as u32;
        self.flush_fields();
        if instruction.opcode == Opcode::MapGet && self.operand_of(1, Opcode::Unwrap).is_some() {
            return self.produce_for(2, first, |out, to| Op::Fetch {
                to,
                map: out.place(first),
                key: out.place(first + 1),
            });
        }
        let op = |out: &Self, to| {
            let args = [0, 1, 2].map(|index| out.place(first + index));
            Op::Object { opcode: instruction.opcode, to, args }
        };
        if pushes == 0 { self.complete(first, 1, op(self, first)) } else { self.produce(first, op) }
    }

    fn gather(&mut self, instruction: &Instruction) -> Outcome {
        let length = instruction.own_effect().unwrap_or_default().0 as u32;
        let (first, opcode, immediate) =
            (self.top - length, instruction.opcode, instruction.a as u32);
        self.flush_fields();
        self.flush(|deferred| deferred.slot >= first);
        self.produce(first, |_, to| Op::Gather { opcode, to, first, length, immediate })
    }

    fn control(&mut self, instruction: &Instruction) -> Outcome {
        let (code, top, index) = (self.code, self.top, instruction.index());
        let (next, count) = (self.position as u32 + 1, self.uncounted + 1);
        let results = || usize::from(code.function_at(next as usize - 1).returns);
        if let Some(when) = jumps_when(instruction.opcode) {
            self.flush_below(top - 1);
            return self.complete(
                top - 1,
                1,
                Op::Test { when, a: self.place(top - 1), jump: self.jump(0) },
            );
        }
        match instruction.opcode {
            Opcode::Sleep => {
                return self.complete(top - 1, 1, Op::Sleep { frames: self.place(top - 1) });
            }
            Opcode::Ret if results() == 1 => {
                return self.transfer(Op::ReturnOne { value: self.place(top - 1), count });
            }
            Opcode::Syscall => {
                let kinds = &code.syscalls[index].arguments;
                let (first, unknown) = (top - kinds.len() as u32, self.unknown_arguments(kinds));
                self.flush_below(top);
                let op =
                    Op::Syscall { id: index as u32, first, unknown, uncounted: self.uncounted };
                return self.complete(first, 1, op);
            }
            Opcode::CallClosure => {
                let (args, results, base) = (index as u16, instruction.b, top - index as u32 - 1);
                let from = self.closure_operands(base);
                return self.transfer(Op::CallClosure { from, args, results, base, next, count });
            }
            _ => self.flush_below(top),
        }
        // The stepper makes the calls and returns that are large enough to cost extra cycles.
        match instruction.opcode {
            Opcode::Jmp => self.transfer(Op::Jump(self.jump(0))),
            Opcode::Call if is_small(&code.functions[index]) => {
                let callee = &code.functions[index];
                let (base, has_locals) = (top - u32::from(callee.params), callee.locals > 0);
                self.transfer(Op::Call { function: index as u32, base, has_locals, next, count })
            }
            Opcode::Ret if results() < FREE_SLOTS => {
                let length = results() as u32;
                self.transfer(Op::Return { first: top - length, length, count })
            }
            Opcode::Spawn => {
                let (function, length) = (index as u32, u32::from(instruction.b));
                let first = top - length;
                self.produce(first, |_, to| Op::Spawn { function, to, first, length })
            }
            Opcode::TaskCancel => self.complete(top - 1, 1, Op::Cancel { task: top - 1 }),
            Opcode::TryBegin => self.complete(top, 1, Op::TryBegin { position: next - 1 }),
            Opcode::TaskSelf => self.produce(top, |_, to| Op::TaskSelf { to }),
            Opcode::Swap => self.complete(top, 1, Op::Swap { first: top - 2 }),
            Opcode::TryEnd => self.complete(top, 1, Op::TryEnd),
            Opcode::Yield => self.complete(top, 1, Op::Yield),
            Opcode::FrameSync => self.transfer(Op::FrameSync { top, next, count }),
            _ => self.leave(),
        }
    }
}

/// The condition on which a conditional jump is taken.
fn jumps_when(opcode: Opcode) -> Option<bool> {
    matches!(opcode, Opcode::JmpIfTrue | Opcode::JmpIfFalse).then_some(opcode == Opcode::JmpIfTrue)
}
