//! Follows every path through a function, finding the stack height and `try` depth along it.

use super::{Broken, Context};
use crate::error::Rule;
use crate::isa::{Instruction, Opcode};

/// The code and the message.
const HANDLER_OPERANDS: usize = 2;

/// What holds just before an instruction, by whichever path it is reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Site {
    /// Values on the operand stack.
    pub height: u16,
    /// Open `try`s in this function.
    pub tries: u32,
    /// Whether a jump or a `try` leads here.
    pub is_target: bool,
}

struct Tracer<'a> {
    context: &'a Context<'a>,
    sites: Vec<Option<Site>>,
    unvisited: Vec<(usize, Site)>,
    highest: &'a mut u16,
}

/// Raises `highest` to the greatest height seen, even when a rule is then broken.
pub(super) fn trace(
    context: &Context,
    code: &[Instruction],
    highest: &mut u16,
) -> Result<Vec<Option<Site>>, Broken> {
    let sites = vec![None; code.len()];
    let mut tracer = Tracer { context, sites, unvisited: Vec::new(), highest };
    tracer.reach(0, 0, 0, false).map_err(|rule| (0, rule))?;
    while let Some((at, site)) = tracer.unvisited.pop() {
        tracer.visit(at, site, &code[at]).map_err(|rule| (at, rule))?;
    }
    Ok(tracer.sites)
}

impl Tracer<'_> {
    fn visit(&mut self, at: usize, site: Site, instruction: &Instruction) -> Result<(), Rule> {
        let opcode = instruction.opcode;
        let (needs, pushes) = self.context.effect(instruction)?;
        let holds = usize::from(site.height);
        let kept = holds.checked_sub(needs).ok_or(Rule::Underflow { opcode, needs, holds })?;
        let (height, mut tries) = (kept + pushes, site.tries);
        let returns = self.context.function.returns.into();
        match opcode {
            Opcode::Ret if tries > 0 => return Err(Rule::ReturnInTry),
            Opcode::Ret if height != returns => return Err(Rule::ReturnHeight { height, returns }),
            Opcode::Yield | Opcode::Sleep if height > 0 => {
                return Err(Rule::SuspendWithOperands(opcode));
            }
            Opcode::TryBegin => {
                self.reach(instruction.index(), height + HANDLER_OPERANDS, tries, true)?;
                tries += 1;
            }
            Opcode::TryEnd => tries = tries.checked_sub(1).ok_or(Rule::NoOpenTry)?,
            _ if opcode.has_target() => self.reach(instruction.index(), height, tries, true)?,
            _ => {}
        }
        if opcode.falls_through() {
            self.reach(at + 1, height, tries, false)?;
        }
        Ok(())
    }

    fn reach(&mut self, at: usize, height: usize, tries: u32, by_jump: bool) -> Result<(), Rule> {
        let maximum = self.context.function.max_stack.into();
        if height > maximum {
            return Err(Rule::Overflow { height, maximum });
        }
        let site = Site { height: height as u16, tries, is_target: by_jump };
        *self.highest = site.height.max(*self.highest);
        match self.sites.get_mut(at).ok_or(Rule::RunsOffEnd)? {
            unseen @ None => {
                *unseen = Some(site);
                self.unvisited.push((at, site));
            }
            Some(seen) if seen.height != site.height => {
                return Err(Rule::JoinHeight(seen.height.into(), height));
            }
            Some(seen) if seen.tries != tries => {
                return Err(Rule::JoinTryDepth(seen.tries as usize, tries as usize));
            }
            Some(seen) => seen.is_target |= by_jump,
        }
        Ok(())
    }
}
