//! The verifier. Each pass visits an instruction once, so its time is linear in the code.
//!
//! What it proves is what the interpreter relies on: at every reachable instruction the operand
//! stack has one known height within the function's frame, and every operand names something that
//! exists.

mod closures;
mod flow;
mod operands;
mod tables;

use crate::error::{LoadError, Rule};
use crate::image::{Function, Image};
use crate::isa::{Instruction, Opcode};
use crate::signature::Signature;
pub(crate) use flow::Site;
pub(crate) use tables::check_tables;

pub(crate) const GLOBAL_SLOTS: usize = 4096;

/// A rule, and the position of the instruction that broke it.
type Broken = (usize, Rule);

/// One function's instructions.
#[derive(Default)]
pub(crate) struct Body {
    pub instructions: Vec<Instruction>,
    /// Each instruction's bytes from the start of the function.
    pub offsets: Vec<u32>,
}

impl Body {
    pub fn decode(image: &Image, index: usize) -> Result<Self, LoadError> {
        let Function { offset, length, .. } = image.functions[index];
        let code = image.code.get(offset as usize..).and_then(|rest| rest.get(..length as usize));
        let code = code.ok_or(Rule::Bounds("it leaves the code section").at(index, 0))?;
        let mut body = Self::default();
        let mut at = 0;
        while at < code.len() {
            let instruction = Instruction::decode(&code[at..])
                .map_err(|error| Rule::from(error).at(index, at as u32))?;
            body.instructions.push(instruction);
            body.offsets.push(at as u32);
            at += instruction.size();
        }
        if body.instructions.is_empty() {
            return Err(Rule::Bounds("it is empty").at(index, 0));
        }
        Ok(body)
    }

    /// Turns each jump's byte offset into the position of an instruction.
    fn resolve_jumps(&mut self, length: u32) -> Result<(), Broken> {
        let jumps = self.instructions.iter_mut().enumerate();
        for (at, jump) in jumps.filter(|(_, instruction)| instruction.opcode.has_target()) {
            let target = jump.a as u32;
            jump.a = match self.offsets.binary_search(&target) {
                Ok(position) => position as i64,
                Err(_) if target >= length => return Err((at, Rule::JumpOutside(target))),
                Err(_) => return Err((at, Rule::JumpIntoInstruction(target))),
            };
        }
        Ok(())
    }
}

/// One function, and the tables that its operands refer to.
struct Context<'a> {
    image: &'a Image,
    syscalls: &'a [Signature],
    function: &'a Function,
}

impl Context<'_> {
    /// The values that an instruction pops and pushes.
    fn effect(&self, instruction: &Instruction) -> Result<(usize, usize), Rule> {
        if let Some(effect) = instruction.own_effect() {
            return Ok(effect);
        }
        let index = instruction.index();
        Ok(match instruction.opcode {
            Opcode::Call => {
                let callee = entry(&self.image.functions, index, "function")?;
                (callee.params.into(), callee.returns.into())
            }
            Opcode::CallClosure => (index + 1, instruction.b.into()),
            Opcode::Emit => (entry(&self.image.events, index, "event")?.params.into(), 0),
            Opcode::Hostcall => {
                let import = entry(&self.image.imports, index, "SYSC entry")?;
                (import.args.into(), import.returns.into())
            }
            Opcode::Syscall => {
                let syscall = entry(self.syscalls, index, "syscall id")?;
                (syscall.params.len(), syscall.returns.len())
            }
            // RET, whose height has a rule of its own.
            _ => (0, 0),
        })
    }
}

pub(crate) fn entry<'a, T>(
    table: &'a [T],
    index: usize,
    what: &'static str,
) -> Result<&'a T, Rule> {
    table.get(index).ok_or(Rule::Missing { what, index })
}

/// Verifies a patched function, leaving its jumps as positions. Gives what holds at each
/// instruction that can be reached.
pub(crate) fn verify(
    image: &Image,
    syscalls: &[Signature],
    index: usize,
    body: &mut Body,
    is_handler: bool,
) -> Result<Vec<Option<Site>>, LoadError> {
    let context = Context { image, syscalls, function: &image.functions[index] };
    let mut passes = || {
        body.resolve_jumps(context.function.length)?;
        operands::check(&context, &body.instructions, is_handler)?;
        let sites = flow::trace(&context, &body.instructions, &mut 0)?;
        closures::check(&context, &body.instructions, &sites)?;
        Ok(sites)
    };
    passes().map_err(|(at, rule): Broken| rule.at(index, body.offsets[at]))
}

impl Image {
    /// The `max_stack` that a function needs. For faulty code it is enough to reach the fault.
    pub fn needed_stack(&self, function: usize) -> u16 {
        let Some(&declared) = self.functions.get(function) else { return 0 };
        let unbounded = Function { max_stack: u16::MAX, ..declared };
        let context = Context { image: self, syscalls: &[], function: &unbounded };
        let mut highest = 0;
        if let Ok(mut body) = Body::decode(self, function)
            && body.resolve_jumps(declared.length).is_ok()
        {
            _ = flow::trace(&context, &body.instructions, &mut highest);
        }
        highest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The loader cannot produce these two, so they are tried on the verifier directly.
    #[test]
    fn host_calls_must_be_patched_to_a_known_id() {
        let unknown = Rule::Missing { what: "syscall id", index: 0 };
        for (opcode, rule) in [(Opcode::Hostcall, Rule::Unpatched), (Opcode::Syscall, unknown)] {
            let mut image = Image::default();
            Instruction::new(opcode, 0).encode(&mut image.code);
            Instruction::new(Opcode::Ret, 0).encode(&mut image.code);
            image.functions.push(Function { length: 8, ..Function::default() });
            let mut body = Body::decode(&image, 0).unwrap();
            assert_eq!(verify(&image, &[], 0, &mut body, false).err(), Some(rule.at(0, 0)));
        }
    }
}
