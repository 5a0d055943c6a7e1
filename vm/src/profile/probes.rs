//! Divides each function into parts, and finds where control can pass from one to another.

use crate::isa::{Opcode, Operand};
use crate::program::Code;
use std::collections::BTreeMap;

/// The instructions of one function that are charged together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    /// The host's number for the source function that they came from.
    pub scope: u32,
    pub syscall: Option<usize>,
}

/// How control can have come to a probe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrival {
    /// From another part, in the same call.
    Within,
    /// It starts a function, so most likely by a call.
    Call,
    /// The same, for a function of one part that calls only itself. Those calls change no account,
    /// so no probe follows them.
    Recursion,
    /// It follows a call.
    Return,
    /// It follows a safepoint, so from any coroutine.
    Turn,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe {
    pub arrival: Arrival,
    pub function: u32,
    /// The number of its instruction's part, within the function.
    pub part: u32,
}

#[derive(Default)]
pub(crate) struct Probes {
    /// By function.
    pub(super) parts: Vec<Vec<Part>>,
    /// Each instruction's function, and its part of that.
    pub(super) places: Vec<(u32, u32)>,
    arrivals: Vec<Option<Arrival>>,
}

impl Probes {
    pub fn new(code: &Code, scope_at: &mut dyn FnMut(u32) -> u32) -> Self {
        let mut probes = Self::default();
        for function in 0..code.functions.len() {
            let (mut parts, mut numbers) = (Vec::new(), BTreeMap::new());
            for position in code.span(function) {
                let instruction = &code.instructions[position];
                let syscall = (instruction.opcode == Opcode::Syscall).then(|| instruction.index());
                let part = Part { scope: scope_at(code.pcs[position]), syscall };
                let number = *numbers.entry(part).or_insert_with(|| {
                    parts.push(part);
                    parts.len() as u32 - 1
                });
                probes.places.push((function as u32, number));
            }
            probes.parts.push(parts);
        }
        probes.arrivals = arrivals(code, &probes.places);
        probes
    }

    /// The probe that comes before an instruction, if any does.
    pub fn at(&self, position: usize) -> Option<Probe> {
        let (arrival, (function, part)) = ((*self.arrivals.get(position)?)?, self.places[position]);
        Some(Probe { arrival, function, part })
    }
}

fn arrivals(code: &Code, places: &[(u32, u32)]) -> Vec<Option<Arrival>> {
    let mut arrivals = vec![None; places.len()];
    for (position, instruction) in code.instructions.iter().enumerate() {
        if code.sites[position].is_none() {
            continue;
        }
        let mut leads_to = |next: usize| {
            if places[next] != places[position] {
                arrivals[next].get_or_insert(Arrival::Within);
            }
        };
        if let [Operand::Jump] = instruction.opcode.operands() {
            leads_to(instruction.index());
        }
        match instruction.opcode {
            Opcode::Jmp | Opcode::Ret => {}
            _ if position + 1 == places.len() => {}
            Opcode::Call | Opcode::CallClosure => arrivals[position + 1] = Some(Arrival::Return),
            Opcode::FrameSync => arrivals[position + 1] = Some(Arrival::Turn),
            // Even before another of the same, so that each call is counted.
            Opcode::Syscall => _ = arrivals[position + 1].get_or_insert(Arrival::Within),
            _ => leads_to(position + 1),
        }
    }
    for function in 0..code.functions.len() {
        let span = code.span(function);
        let stays = span.clone().all(|position| {
            let instruction = &code.instructions[position];
            places[position].1 == 0
                && instruction.opcode != Opcode::CallClosure
                && (instruction.opcode != Opcode::Call || instruction.index() == function)
        });
        let returns = arrivals[span.clone()].iter_mut().filter(|_| stays);
        let recurs = returns.filter_map(|it| it.take_if(|it| *it == Arrival::Return)).count() > 0;
        arrivals[span.start] = Some(if recurs { Arrival::Recursion } else { Arrival::Call });
    }
    arrivals
}
