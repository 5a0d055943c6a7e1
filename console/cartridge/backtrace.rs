//! Naming places in a cartridge's code, by source line when it was built from source.

use super::Cartridge;
use crate::machine::Ending;
use brasa_vm::{Location, TrapInfo};

/// How many calls are shown at each end of a long backtrace.
const SHOWN_AT_EACH_END: usize = 10;

impl Cartridge {
    /// A trap in words, with the calls that led to it.
    pub fn explain(&self, trap: &TrapInfo) -> String {
        let mut calls: Vec<String> =
            self.backtrace(trap).into_iter().map(|call| format!("\n  at {call}")).collect();
        if calls.len() > 3 * SHOWN_AT_EACH_END {
            let hidden = SHOWN_AT_EACH_END..calls.len() - SHOWN_AT_EACH_END;
            let summary = format!("\n  ... {} more calls", hidden.len());
            calls.splice(hidden, [summary]);
        }
        format!("trap {} ({}): {}{}", trap.name(), trap.code, trap.message, calls.concat())
    }

    /// What went wrong in `frame`, unless the program ended well.
    pub(crate) fn fault(&self, ending: &Ending, frame: u64) -> Option<String> {
        match ending {
            Ending::Halted | Ending::Ended => None,
            Ending::Trap(trap) => Some(format!("frame {frame}: {}", self.explain(trap))),
            Ending::Panic(reason) => Some(format!(
                "frame {frame}: the VM panicked, which is Brasa's fault and not the game's: {reason}"
            )),
        }
    }

    /// Each call in progress at a trap, innermost first.
    pub(crate) fn backtrace(&self, trap: &TrapInfo) -> Vec<String> {
        let by_line = |place: &Location| {
            let frames = self.debug().map(|debug| debug.frames_at(place.pc)).unwrap_or_default();
            frames.into_iter().map(|frame| format!("{} ({})", frame.function, frame.location))
        };
        let by_pc =
            |place: &Location| format!("{} (pc {})", self.function_name(place.function), place.pc);
        let lines: Vec<String> = trap.backtrace.iter().flat_map(by_line).collect();
        if lines.is_empty() { trap.backtrace.iter().map(by_pc).collect() } else { lines }
    }

    /// A function's name in the source, or its export's, or else its number.
    pub(crate) fn function_name(&self, function: u32) -> String {
        let exports = &self.image().exports;
        let exported = || Some(&*exports.iter().find(|export| export.function == function)?.name);
        let name = self.debug().and_then(|debug| debug.function_name(function)).or_else(exported);
        name.map_or_else(|| format!("function {function}"), str::to_owned)
    }

    pub(super) fn source_place(&self, function: u32, offset: u32) -> Option<String> {
        let code = self.image().functions.get(function as usize)?;
        let pc = code.offset.checked_add(offset.min(code.length.checked_sub(1)?))?;
        Some(self.debug()?.frames_at(pc).first()?.location.to_string())
    }
}
