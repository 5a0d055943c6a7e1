//! Naming places in a cartridge's code, by source line when it was built from source.

use super::Cartridge;
use crate::ending::Ending;
use brasa_hostcalls::Rules;
use brasa_vm::{Location, TrapInfo};
use std::panic::RefUnwindSafe;

/// How many calls are shown at each end of a long backtrace.
const SHOWN_AT_EACH_END: usize = 10;

/// What a compiler knows of the code that it made.
pub trait SourceMap: Send + Sync + RefUnwindSafe {
    fn function_name(&self, function: u32) -> Option<&str>;

    /// The calls that the instruction at `pc` is in, innermost first. Inlining makes several.
    fn calls_at(&self, pc: u32) -> Vec<SourceCall<'_>>;
}

/// A function in the source, and the place in it as `file:line:column`.
pub struct SourceCall<'a> {
    pub function: &'a str,
    pub place: String,
}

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
        let advice = brasa_hostcalls::advice(trap, Rules::of(self.revision()));
        calls.extend(advice.map(|advice| format!("\n  help: {advice}")));
        format!("trap {} ({}): {}{}", trap.name(), trap.code, trap.message, calls.concat())
    }

    /// What went wrong in `frame`, unless the program ended well.
    pub fn fault(&self, ending: &Ending, frame: u64) -> Option<String> {
        match ending {
            Ending::Halted | Ending::Ended => None,
            Ending::Trap(trap) => Some(format!("frame {frame}: {}", self.explain(trap))),
            Ending::Panic(reason) => Some(format!(
                "frame {frame}: the VM panicked, which is Brasa's fault and not the game's: {reason}"
            )),
        }
    }

    /// Each call in progress at a trap, innermost first.
    pub fn backtrace(&self, trap: &TrapInfo) -> Vec<String> {
        let by_line = |place: &Location| {
            let calls = self.calls_at(place.pc).into_iter();
            calls.map(|call| format!("{} ({})", call.function, call.place))
        };
        let by_pc =
            |place: &Location| format!("{} (pc {})", self.function_name(place.function), place.pc);
        let lines: Vec<String> = trap.backtrace.iter().flat_map(by_line).collect();
        if lines.is_empty() { trap.backtrace.iter().map(by_pc).collect() } else { lines }
    }

    /// A function's name in the source, or its export's, or else its number.
    pub fn function_name(&self, function: u32) -> String {
        let exports = &self.image().exports;
        let exported = || Some(&*exports.iter().find(|export| export.function == function)?.name);
        let in_source = self.source_map.as_ref().and_then(|map| map.function_name(function));
        in_source.or_else(exported).map_or_else(|| format!("function {function}"), str::to_owned)
    }

    pub(super) fn source_place(&self, function: u32, offset: u32) -> Option<String> {
        let code = self.image().functions.get(function as usize)?;
        let pc = code.offset.checked_add(offset.min(code.length.checked_sub(1)?))?;
        Some(self.calls_at(pc).into_iter().next()?.place)
    }

    /// As [`SourceMap::calls_at`]; none without the source.
    pub fn calls_at(&self, pc: u32) -> Vec<SourceCall<'_>> {
        self.source_map.as_ref().map(|map| map.calls_at(pc)).unwrap_or_default()
    }
}
