//! One PBX instruction. Nothing is changed until the instruction can no longer trap.

use super::{Core, Interrupt, objects};
use crate::arithmetic::{Unary, binary, unary_fault, with_operator};
use crate::coroutine::{Request, Try};
use crate::fast::Dispatch;
use crate::guards::Guards;
use crate::isa::{Cost, Instruction, Opcode};
use crate::program::Code;
use crate::trap::{Fault, Stop, TrapCode};
use crate::value::{Kind, Value};

impl Core {
    /// Whether the counts are compared with their limits before this instruction.
    #[inline]
    pub(super) fn is_checkpoint(&self, instruction: &Instruction) -> bool {
        let coroutine = &self.scheduler.running;
        match instruction.opcode.cost() {
            Cost::Unit => false,
            Cost::Branch => instruction.index() <= coroutine.next,
            Cost::Strings => coroutine.last().kind == Kind::Str,
            // A coroutine's final RET is a safepoint, and the check comes after the switch.
            Cost::Sized => instruction.opcode != Opcode::Ret || !coroutine.frames.is_empty(),
        }
    }

    pub(super) fn step(
        &mut self,
        code: &Code,
        instruction: &Instruction,
        host: &mut Dispatch,
    ) -> Result<(), Interrupt> {
        let coroutine = &mut *self.scheduler.running;
        match instruction.opcode {
            Opcode::Halt => {
                self.counters.instructions += 1;
                return Err(Interrupt::Stop(Stop::Halted));
            }
            Opcode::Trap => return Err(TrapCode::Explicit.into()),
            Opcode::Raise => {
                let operands = coroutine.peek(2);
                let (code, message) =
                    (operands[0].require(Kind::Int)?, operands[1].require(Kind::Str)?);
                return Err(Interrupt::Raise(code, message));
            }
            Opcode::Syscall => return self.step_syscall(code, instruction.index(), host),
            Opcode::FrameSync => return self.frame_sync(),
            Opcode::Ret if coroutine.frames.is_empty() => return self.end_coroutine(),
            Opcode::Ret => self.ret(code),
            Opcode::Call => self.call(code, instruction.index())?,
            Opcode::CallClosure => self.call_closure(code, instruction)?,
            Opcode::Emit => {
                self.emit(code, instruction.index())?;
                self.heap.surcharge(|prices| prices.rare_step, 1);
            }
            Opcode::Jmp => coroutine.next = instruction.index(),
            Opcode::JmpIfFalse | Opcode::JmpIfTrue => {
                let condition = coroutine.last().require(Kind::Bool)?.bits != 0;
                let taken = condition == (instruction.opcode == Opcode::JmpIfTrue);
                coroutine.top -= 1;
                coroutine.next = if taken { instruction.index() } else { coroutine.next + 1 };
            }
            _ => {
                self.step_in_place(code, instruction)?;
                self.scheduler.running.next += 1;
            }
        }
        self.counters.instructions += 1;
        Ok(())
    }

    /// The instructions that always lead to the one after them.
    fn step_in_place(&mut self, code: &Code, instruction: &Instruction) -> Result<(), Fault> {
        let Self { scheduler, heap, statics, .. } = self;
        let coroutine = &mut *scheduler.running;
        let index = instruction.index();
        match instruction.opcode {
            Opcode::Nop => {}
            Opcode::Pop => coroutine.top -= 1,
            Opcode::PopN => coroutine.top -= index,
            Opcode::Dup => coroutine.push(coroutine.last()),
            Opcode::Swap => coroutine.stack.swap(coroutine.top - 1, coroutine.top - 2),
            Opcode::GetLocal => coroutine.push(coroutine.stack[coroutine.base + index]),
            Opcode::SetLocal => {
                let value = coroutine.pop();
                coroutine.stack[coroutine.base + index] = value;
            }
            Opcode::GetGlobal => coroutine.push(statics[index]),
            Opcode::SetGlobal => statics[index] = coroutine.pop(),
            Opcode::GetCapture => {
                coroutine.push(heap.capture(coroutine.stack[coroutine.base], index)?)
            }
            Opcode::Yield => coroutine.request = Request::Yield,
            Opcode::Sleep => {
                coroutine.request = Request::sleep(coroutine.last().int()?);
                coroutine.top -= 1;
            }
            Opcode::TaskSelf => coroutine.push(coroutine.task),
            Opcode::TaskCancel => {
                let task = coroutine.last().require(Kind::Task)?;
                coroutine.top -= 1;
                scheduler.finish(heap, task);
            }
            Opcode::Spawn => {
                let child = scheduler.create(heap, code, index, None)?;
                scheduler.running.replace(instruction.b.into(), Some(child.task));
                scheduler.waiting.push_back(child);
            }
            Opcode::TryBegin => {
                coroutine.prepare_try(heap)?;
                coroutine.tries.push(Try {
                    depth: coroutine.frames.len() as u32,
                    begin: coroutine.next as u32,
                });
            }
            Opcode::TryEnd => _ = coroutine.tries.pop(),
            Opcode::SetGuard => self.set_guard()?,
            _ => self.compute(code, instruction)?,
        }
        Ok(())
    }

    /// The instructions that only turn operands into a result.
    fn compute(&mut self, code: &Code, instruction: &Instruction) -> Result<(), Fault> {
        let coroutine = &mut *self.scheduler.running;
        if let Some(literal) = code.literal(instruction) {
            coroutine.push(literal);
            return Ok(());
        }
        let opcode = instruction.opcode;
        let pops = instruction.own_effect().map_or(0, |(pops, _)| pops);
        let args = coroutine.peek(pops);
        let result = with_operator!(binary opcode,
            Op => Some(binary::<Op>(&mut self.heap, args[0], args[1])?),
            _ => with_operator!(unary opcode,
                Op => Some(Op::apply(args[0]).ok_or_else(|| unary_fault(opcode, args[0]))?),
                _ => objects::execute(&mut self.heap, opcode, instruction.index(), args)?));
        coroutine.replace(pops, result);
        Ok(())
    }

    fn set_guard(&mut self) -> Result<(), Fault> {
        let limit = |value: Value| {
            let negative = || Fault::new(TrapCode::BadArgument, "a guard cannot be negative");
            u64::try_from(value.int()?).map_err(|_| negative())
        };
        let args = self.scheduler.running.peek(3);
        let request =
            Guards { ops: limit(args[0])?, heap: limit(args[1])?, emits: limit(args[2])? };
        self.scheduler.running.top -= 3;
        self.heap.surcharge(|prices| prices.rare_step, 1);
        self.set_guards(self.guards.requested(request, self.limits));
        Ok(())
    }
}
