//! A call from the host into the program.

use super::Core;
use crate::fast::Dispatch;
use crate::heap::HeapMut;
use crate::trap::{Fault, Stop, TrapCode, TrapInfo};
use crate::value::Value;
use std::mem;

/// Why a call of an export gave no results.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CallError {
    /// The program has no export of this name.
    #[error("the program exports no function {0:?}")]
    NoSuchExport(String),
    /// The export takes another number of arguments.
    #[error("the function takes {expected} arguments, and was given {given}")]
    Arguments {
        /// How many it takes.
        expected: usize,
        /// How many it was given.
        given: usize,
    },
    /// The call could not begin: an argument is a bad handle, or there is no room for its stack.
    #[error(transparent)]
    Refused(#[from] Fault),
    /// The function trapped, or spent its budget, which is `OPCODE_BUDGET`.
    #[error(transparent)]
    Trap(Box<TrapInfo>),
    /// The function halted the program.
    #[error("the program halted")]
    Halted,
    /// The host or the VM broke an invariant.
    #[error("VM panic: {0}")]
    Panic(String),
}

impl Core {
    /// Runs an export to its end in a coroutine of its own, leaving the others where they are.
    pub(crate) fn call_export(
        &mut self,
        host: &mut Dispatch,
        name: &str,
        args: &[Value],
        budget: u64,
    ) -> Result<Vec<Value>, CallError> {
        let code = self.program.code.clone();
        let export = code.exports.iter().find(|export| export.name == name);
        let function =
            export.ok_or_else(|| CallError::NoSuchExport(name.into()))?.function as usize;
        let shape = code.functions[function];
        if args.len() != usize::from(shape.params) {
            return Err(CallError::Arguments { expected: shape.params.into(), given: args.len() });
        }
        self.heap.check_all(args)?;
        let coroutine = self.scheduler.create(&mut self.heap, &code, function, Some(args))?;

        let interrupted = self.scheduler.busy.then(|| self.scheduler.take_running());
        let emits = mem::replace(&mut self.emits, super::Emits::new(code.events.len()));
        let (check_due, ops_start) = (self.counters.check_due, self.counters.ops_start);
        let before = self.counters.instructions;
        self.scheduler.resume(coroutine);
        self.counters.ops_start = before;
        self.export_deadline = Some(before.saturating_add(budget));

        let outcome = self.finish_export(host, shape.returns.into());
        let end = self.scheduler.running.next;
        self.retire_running();

        self.export_deadline = None;
        self.emits = emits;
        self.counters.check_due = check_due;
        self.counters.ops_start = ops_start + (self.counters.instructions - before);
        if self.ending == Some(Stop::EndOfRom) && self.scheduler.live > 0 {
            self.ending = None;
        }
        if let Some(coroutine) = interrupted {
            self.scheduler.resume(coroutine);
            // In the middle of a frame there is no safepoint, so no collection.
            if self.ending.is_none() {
                return outcome;
            }
        }
        self.collect_after_export(outcome, end)
    }

    fn finish_export(
        &mut self,
        host: &mut Dispatch,
        results: usize,
    ) -> Result<Vec<Value>, CallError> {
        match self.drive(host, u64::MAX, None) {
            Stop::EndOfRom => Ok(self.scheduler.running.peek(results).to_vec()),
            Stop::Trap(trap) => Err(CallError::Trap(trap)),
            Stop::Halted => {
                self.ending = Some(Stop::Halted);
                Err(CallError::Halted)
            }
            Stop::Panic(message) => {
                self.ending = Some(Stop::Panic(message.clone()));
                Err(CallError::Panic(message))
            }
            Stop::BudgetExhausted | Stop::FrameSync | Stop::Breakpoint => {
                let code = TrapCode::OpcodeBudget;
                Err(CallError::Trap(self.trap(code, code.message())))
            }
        }
    }

    /// The export's final `RET` is a safepoint, so that a host that only calls is collected too.
    fn collect_after_export(
        &mut self,
        outcome: Result<Vec<Value>, CallError>,
        end: usize,
    ) -> Result<Vec<Value>, CallError> {
        let results = outcome.as_deref().unwrap_or_default();
        results.iter().try_for_each(|&result| HeapMut(&mut self.heap).pin(result))?;
        let over_limit = self.collect_if_due();
        results.iter().rev().for_each(|&result| HeapMut(&mut self.heap).unpin(result));
        self.heap.turn_bytes = 0;
        self.restart_frame_counts();
        match outcome {
            Ok(_) if over_limit => Err(CallError::Trap(self.heap_trap_at(end))),
            _ => outcome,
        }
    }
}
