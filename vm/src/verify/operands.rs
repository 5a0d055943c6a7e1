//! The rules on single instructions, which hold even where no path leads.

use super::{Broken, Context, GLOBAL_SLOTS, entry};
use crate::error::Rule;
use crate::isa::{Instruction, Opcode, Operand};

pub(super) fn check(
    context: &Context,
    code: &[Instruction],
    is_handler: bool,
) -> Result<(), Broken> {
    code.iter().enumerate().try_for_each(|(at, instruction)| {
        check_target(context, instruction)
            .and_then(|()| check_use(context, instruction, is_handler))
            .map_err(|rule| (at, rule))
    })
}

/// What the first operand names must exist.
fn check_target(context: &Context, instruction: &Instruction) -> Result<(), Rule> {
    let image = context.image;
    let (what, count) = match instruction.opcode.operands().first() {
        Some(Operand::Constant) => ("constant", image.constants.len()),
        Some(Operand::Local) => ("local", context.function.variables()),
        Some(Operand::Global) => ("global", GLOBAL_SLOTS),
        Some(Operand::Function) => ("function", image.functions.len()),
        Some(Operand::Event) => ("event", image.events.len()),
        Some(Operand::Syscall) => ("syscall id", context.syscalls.len()),
        Some(Operand::Import) => return Err(Rule::Unpatched),
        _ => return Ok(()),
    };
    let index = instruction.index();
    if index < count { Ok(()) } else { Err(Rule::Missing { what, index }) }
}

fn check_use(context: &Context, instruction: &Instruction, is_handler: bool) -> Result<(), Rule> {
    let index = instruction.index();
    let params = || entry(&context.image.functions, index, "function").map(|callee| callee.params);
    match instruction.opcode {
        Opcode::Spawn if params()? != instruction.b => Err(Rule::Shape(format!(
            "SPAWN passes {} to function {index}, which takes {}",
            instruction.b,
            params()?
        ))),
        Opcode::MakeClosure if params()? == 0 => {
            Err(Rule::Shape(format!("function {index} has no parameter to receive its closure")))
        }
        Opcode::GetCapture if context.function.params == 0 => {
            Err(Rule::Shape("GET_CAPTURE in a function with no parameter".into()))
        }
        opcode @ (Opcode::Yield | Opcode::Sleep | Opcode::FrameSync) if is_handler => {
            Err(Rule::SuspendInHandler(opcode))
        }
        _ => Ok(()),
    }
}
