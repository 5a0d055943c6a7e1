//! Calling the host, and holding both sides to the contract.

use super::{Core, Interrupt};
use crate::host::{Call, Dispatch};
use crate::program::{Code, Syscall};
use crate::trap::{Fault, Stop, TrapCode};
use crate::value::{Kind, Value};
use std::mem;

/// Why the program does not simply go on after a syscall.
pub(crate) enum SyscallStop {
    /// The syscall is complete, and has halted the program.
    Halted,
    Failed(Interrupt),
}

/// Boxed, so that the usual outcome is one register.
pub(crate) type SyscallOutcome = Result<(), Box<SyscallStop>>;

impl Core {
    pub(super) fn step_syscall(
        &mut self,
        code: &Code,
        id: usize,
        host: &mut Dispatch,
    ) -> Result<(), Interrupt> {
        let (syscall, coroutine) = (&code.syscalls[id], &mut *self.scheduler.running);
        let first = coroutine.top - syscall.arguments.len();
        // Taken out so that the slots can be borrowed beside the rest of the core.
        let mut stack = mem::take(&mut coroutine.stack);
        self.syscall_instructions = self.counters.instructions;
        let outcome = host(self, syscall, &mut stack[first..]);
        self.scheduler.running.stack = stack;
        self.complete_syscall(syscall, outcome)
    }

    /// Moves past a syscall, unless it has failed.
    pub(crate) fn complete_syscall(
        &mut self,
        syscall: &Syscall,
        outcome: SyscallOutcome,
    ) -> Result<(), Interrupt> {
        let next = match outcome.map_err(|stop| *stop) {
            Ok(()) => Ok(()),
            Err(SyscallStop::Halted) => Err(Interrupt::Stop(Stop::Halted)),
            Err(SyscallStop::Failed(interrupt)) => return Err(interrupt),
        };
        let coroutine = &mut *self.scheduler.running;
        coroutine.top = coroutine.top - syscall.arguments.len() + syscall.results.len();
        coroutine.next += 1;
        self.counters.instructions += 1;
        next
    }

    /// Replaces the arguments at the start of `slots` with the results of `handler`. It leaves the
    /// running coroutine alone, since `slots` is a part of its stack.
    #[inline(always)]
    pub(crate) fn syscall(
        &mut self,
        syscall: &Syscall,
        slots: &mut [Value],
        handler: impl FnOnce(&mut Call) -> Result<(), Fault>,
    ) -> SyscallOutcome {
        let (args, granted) = (&slots[..syscall.arguments.len()], self.granted[syscall.id]);
        if !granted || !fit(args, &syscall.arguments) {
            return Err(refusal(syscall, args, granted));
        }
        let cycles = self.syscall_instructions + self.heap.work;
        self.heap.work += u64::from(syscall.signature.cycles);
        let mut call = Call {
            args,
            first_result: Value::NULL,
            result_count: 0,
            later_results: &mut self.later_results,
            heap: &mut self.heap,
            counters: &self.counters,
            cycles,
            halt: false,
        };
        handler(&mut call).map_err(failed)?;
        let Value { kind, bits } = call.first_result;
        match (call.result_count, &*syscall.results) {
            (0, []) if !call.halt => {}
            (1, [kinds]) if !call.halt && kind.bit() & kinds & NO_HANDLE != 0 => {
                (slots[0].kind, slots[0].bits) = (kind, bits);
            }
            (count, _) => {
                let halt = call.halt;
                return self.take_results(syscall, slots, count, Value { kind, bits }, halt);
            }
        }
        Ok(())
    }

    /// The end of a syscall that has several results or a handle among them, or that halts.
    #[inline(never)]
    fn take_results(
        &self,
        syscall: &Syscall,
        slots: &mut [Value],
        count: usize,
        first: Value,
        halt: bool,
    ) -> SyscallOutcome {
        let result = |index| if index == 0 { first } else { self.later_results[index - 1] };
        let fits = |index| result(index).kind.bit() & syscall.results[index] != 0;
        if count != syscall.results.len() || !(0..count).all(fits) {
            return Err(breach(syscall, (0..count).map(result).collect()));
        }
        (0..count).try_for_each(|index| self.heap.check(result(index))).map_err(failed)?;
        for (index, slot) in slots[..count].iter_mut().enumerate() {
            (slot.kind, slot.bits) = (result(index).kind, result(index).bits);
        }
        if halt { Err(Box::new(SyscallStop::Halted)) } else { Ok(()) }
    }
}

/// The kinds that are no handles, and so need no check.
const NO_HANDLE: u16 = Kind::Str.bit() - 1;

#[cold]
fn failed(fault: Fault) -> Box<SyscallStop> {
    Box::new(SyscallStop::Failed(fault.into()))
}

#[inline(always)]
fn fit(values: &[Value], kinds: &[u16]) -> bool {
    values.iter().zip(kinds).all(|(value, kinds)| value.kind.bit() & kinds != 0)
}

#[cold]
fn refusal(syscall: &Syscall, args: &[Value], granted: bool) -> Box<SyscallStop> {
    let signature = &syscall.signature;
    let mut params = signature.params.iter().zip(args);
    failed(match params.find(|(param, arg)| !fit(&[**arg], &[param.ty.slot().arguments()])) {
        Some((param, arg)) if granted => {
            let (path, wanted, found) = (signature.path(), param.ty.slot().name(), arg.kind.name());
            Fault::new(
                TrapCode::Type,
                format!("{path} takes {wanted} as `{}`, not {found}", param.name),
            )
        }
        _ => {
            let capability = signature.capability.as_deref().unwrap_or_default();
            Fault::new(
                TrapCode::Capability,
                format!("{} needs the capability `{capability}`", signature.path()),
            )
        }
    })
}

#[cold]
fn breach(syscall: &Syscall, results: Vec<Value>) -> Box<SyscallStop> {
    let problem = format!("the host function `{}` returned {results:?}", syscall.signature);
    Box::new(SyscallStop::Failed(Interrupt::Stop(Stop::Panic(problem))))
}
