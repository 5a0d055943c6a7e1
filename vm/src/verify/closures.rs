//! Refuses a `CALL_CLOSURE` that is sure to fail.
//!
//! Knowledge runs along straight code and is dropped where paths join, which keeps the pass
//! linear. The interpreter checks every such call anyway.

use super::{Broken, Context, Site};
use crate::error::Rule;
use crate::isa::{Instruction, Opcode};
use crate::signature::Slot;
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
enum Known {
    NoClosure,
    /// A closure over this function.
    Closure(usize),
}

/// What is known of the frame's slots: variables first, then operands.
struct Facts(BTreeMap<usize, Known>);

impl Facts {
    fn get(&self, slot: usize) -> Option<Known> {
        self.0.get(&slot).copied()
    }

    fn set(&mut self, slot: usize, fact: Option<Known>) {
        match fact {
            Some(fact) => self.0.insert(slot, fact),
            None => self.0.remove(&slot),
        };
    }

    fn forget_from(&mut self, slot: usize) {
        while let Some(last) = self.0.last_entry().filter(|last| *last.key() >= slot) {
            last.remove();
        }
    }
}

pub(super) fn check(
    context: &Context,
    code: &[Instruction],
    sites: &[Option<Site>],
) -> Result<(), Broken> {
    if !code.iter().any(|instruction| instruction.opcode == Opcode::CallClosure) {
        return Ok(());
    }
    let mut facts = Facts(BTreeMap::new());
    for (at, (instruction, site)) in code.iter().zip(sites).enumerate() {
        let Some(site) = site else { continue };
        if site.is_target {
            facts.forget_from(0);
        }
        let top = context.function.variables() + usize::from(site.height);
        follow(context, instruction, top, &mut facts).map_err(|rule| (at, rule))?;
    }
    Ok(())
}

fn follow(
    context: &Context,
    instruction: &Instruction,
    top: usize,
    facts: &mut Facts,
) -> Result<(), Rule> {
    let (pops, pushes) = context.effect(instruction)?;
    let last = top.checked_sub(1).and_then(|slot| facts.get(slot));
    let result = match instruction.opcode {
        Opcode::CallClosure => check_call(context, instruction, last).map(|()| None)?,
        Opcode::MakeClosure => Some(Known::Closure(instruction.index())),
        Opcode::GetLocal => facts.get(instruction.index()),
        Opcode::SetLocal => {
            facts.set(instruction.index(), last);
            None
        }
        Opcode::Dup => {
            facts.set(top, last);
            return Ok(());
        }
        Opcode::Swap => {
            facts.set(top - 1, facts.get(top - 2));
            facts.set(top - 2, last);
            return Ok(());
        }
        Opcode::Unwrap => last,
        Opcode::Syscall => {
            let slot = context.syscalls[instruction.index()].returns.last().map(|ty| ty.slot());
            (!matches!(slot, Some(Slot::Handle | Slot::Any))).then_some(Known::NoClosure)
        }
        opcode => makes_no_closure(opcode).then_some(Known::NoClosure),
    };
    facts.forget_from(top - pops);
    if pushes > 0 {
        facts.set(top - pops + pushes - 1, result);
    }
    Ok(())
}

fn makes_no_closure(opcode: Opcode) -> bool {
    use Opcode::*;
    let reads_a_stored_value = matches!(
        opcode,
        GetGlobal | GetCapture | GetField | GetIndex | ArrayPop | ArrayRemove | MapGet | MapRemove
    );
    !reads_a_stored_value && opcode != Call
}

fn check_call(context: &Context, call: &Instruction, callee: Option<Known>) -> Result<(), Rule> {
    match callee {
        None => Ok(()),
        Some(Known::NoClosure) => Err(Rule::NotAClosure),
        Some(Known::Closure(function)) => context.image.functions[function]
            .closure_mismatch(call)
            .map_or(Ok(()), |problem| Err(Rule::Shape(problem))),
    }
}
