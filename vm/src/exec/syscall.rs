//! Calling the host, and holding both sides to the contract.

use super::{Core, Interrupt};
use crate::host::{Call, Dispatch};
use crate::program::{Code, Syscall};
use crate::trap::{Fault, Stop, TrapCode};
use crate::value::Value;

impl Core {
    pub(super) fn step_syscall(
        &mut self,
        code: &Code,
        id: usize,
        host: &mut Dispatch,
    ) -> Result<(), Interrupt> {
        let syscall = &code.syscalls[id];
        let first = self.scheduler.running.top - syscall.arguments.len();
        let halt = self.syscall(syscall, id, first, self.counters.instructions, host)?;
        self.complete_syscall(syscall, halt)
    }

    /// Moves past a syscall whose results are in place.
    pub(crate) fn complete_syscall(
        &mut self,
        syscall: &Syscall,
        halt: bool,
    ) -> Result<(), Interrupt> {
        let coroutine = &mut *self.scheduler.running;
        coroutine.top = coroutine.top - syscall.arguments.len() + syscall.results.len();
        coroutine.next += 1;
        self.counters.instructions += 1;
        if halt { Err(Interrupt::Stop(Stop::Halted)) } else { Ok(()) }
    }

    /// Replaces the arguments, which start at slot `first` of the running stack, with the results.
    /// Says whether the host asked to halt.
    #[inline(always)]
    pub(crate) fn syscall(
        &mut self,
        syscall: &Syscall,
        id: usize,
        first: usize,
        instructions: u64,
        host: &mut Dispatch,
    ) -> Result<bool, Interrupt> {
        let slots = &mut self.scheduler.running.stack[first..];
        let args = &slots[..syscall.arguments.len()];
        if !self.granted[id] || !fit(args, &syscall.arguments) {
            return Err(refusal(syscall, args, self.granted[id]).into());
        }
        self.results.clear();
        let mut call = Call {
            args,
            results: &mut self.results,
            frame: self.counters.frames,
            turn: self.counters.safepoints,
            frame_cycles: instructions + self.heap.work - self.counters.frame_start,
            heap: &mut self.heap,
            halt: false,
        };
        call.charge(syscall.signature.cycles.into());
        host(id, &mut call)?;
        let halt = call.halt;
        if self.results.len() != syscall.results.len() || !fit(&self.results, &syscall.results) {
            return Err(breach(syscall, &self.results));
        }
        self.heap.check_all(&self.results)?;
        match self.results[..] {
            [Value { kind, bits }] => slots[0] = Value { kind, bits },
            [] => {}
            ref results => slots[..results.len()].copy_from_slice(results),
        }
        Ok(halt)
    }
}

#[inline(always)]
fn fit(values: &[Value], kinds: &[u16]) -> bool {
    values.iter().zip(kinds).all(|(value, kinds)| value.kind.bit() & kinds != 0)
}

#[cold]
fn refusal(syscall: &Syscall, args: &[Value], granted: bool) -> Fault {
    let signature = &syscall.signature;
    let mut params = signature.params.iter().zip(args);
    match params.find(|(param, arg)| !fit(&[**arg], &[param.ty.slot().arguments()])) {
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
fn breach(syscall: &Syscall, results: &[Value]) -> Interrupt {
    let signature = &syscall.signature;
    Interrupt::Stop(Stop::Panic(format!("the host function `{signature}` returned {results:?}")))
}
