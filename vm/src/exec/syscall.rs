//! Calling the host, and holding both sides to the contract.

use super::{Core, Interrupt};
use crate::fast::Dispatch;
use crate::host::Call;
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
        let (args, granted) = (&coroutine.stack[first..coroutine.top], self.granted[id]);
        if !granted || !fit(args, &syscall.arguments) {
            return Err(refusal(syscall, args, granted).into());
        }
        // Taken out so that the slots can be borrowed beside the rest of the core.
        let mut stack = mem::take(&mut coroutine.stack);
        self.syscall_cycles = self.cycles();
        self.heap.work += self.heap.prices.of_syscall(syscall.signature.cycles);
        let outcome = host.call(self, syscall, &mut stack[first..]);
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

    /// Replaces the arguments at the start of `slots`, which have been checked, with the results of
    /// `handler`. It leaves the running coroutine alone, since `slots` is a part of its stack.
    #[inline(always)]
    pub(crate) fn syscall(
        &mut self,
        syscall: &Syscall,
        slots: &mut [Value],
        handler: impl FnOnce(&mut Call) -> Result<(), Fault>,
    ) -> SyscallOutcome {
        let mut call = Call {
            args: &slots[..syscall.arguments.len()],
            first_result: Value::NULL,
            second_result: Value::NULL,
            result_count: 0,
            later_results: &mut self.later_results,
            heap: &mut self.heap,
            counters: &self.counters,
            cycles: self.syscall_cycles,
            halt: false,
        };
        handler(&mut call).map_err(failed)?;
        let (first, second) = (call.first_result, call.second_result);
        let put =
            |slot: &mut Value, result: Value| (slot.kind, slot.bits) = (result.kind, result.bits);
        match (call.result_count, &*syscall.results, call.halt) {
            (0, [], false) => {}
            (1, &[kinds], false) if first.is_one_of(kinds) => {
                self.heap.check(first).map_err(failed)?;
                put(&mut slots[0], first);
            }
            (2, &[a, b], false)
                if first.is_one_of(a & NO_HANDLE) && second.is_one_of(b & NO_HANDLE) =>
            {
                put(&mut slots[1], second);
                put(&mut slots[0], first);
            }
            (count, _, halt) => {
                return self.take_results(syscall, slots, count, [first, second], halt);
            }
        }
        Ok(())
    }

    /// The end of a syscall whose results are unusual or wrong, or that halts.
    #[cold]
    #[inline(never)]
    fn take_results(
        &self,
        syscall: &Syscall,
        slots: &mut [Value],
        count: usize,
        first_two: [Value; 2],
        halt: bool,
    ) -> SyscallOutcome {
        let result = |index: usize| {
            first_two.get(index).map_or_else(|| self.later_results[index - 2], |&it| it)
        };
        let fits = |index| result(index).is_one_of(syscall.results[index]);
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
pub(crate) fn fit(values: &[Value], kinds: &[u16]) -> bool {
    values.iter().zip(kinds).all(|(value, &kinds)| value.is_one_of(kinds))
}

#[cold]
fn refusal(syscall: &Syscall, args: &[Value], granted: bool) -> Fault {
    let signature = &syscall.signature;
    let mut params = signature.params.iter().zip(args);
    match params.find(|(param, arg)| !arg.is_one_of(param.ty.slot().arguments())) {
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
    }
}

#[cold]
fn breach(syscall: &Syscall, results: Vec<Value>) -> Box<SyscallStop> {
    let problem = format!("the host function `{}` returned {results:?}", syscall.signature);
    Box::new(SyscallStop::Failed(Interrupt::Stop(Stop::Panic(problem))))
}
