//! The syscall op, and the table of a host's handlers that it calls into.

use super::{Context, Cursor, Flow, Halt, Step};
use crate::exec::{Core, SyscallOutcome};
use crate::program;
use crate::value::Value;
use std::marker::PhantomData;
use std::{ptr, slice};

/// Takes the host's state as an untyped pointer, so that the interpreter can call it directly
/// without being compiled again for each type of state.
type Untyped = Box<
    dyn Fn(&mut Core, &program::Syscall, &mut [Value], *mut ()) -> SyscallOutcome + Send + Sync,
>;

/// A host's handlers, by syscall id, over a state of type `S`.
pub(crate) struct HostTable<S>(Vec<Untyped>, PhantomData<fn(&mut S)>);

impl<S> HostTable<S> {
    pub fn new() -> Self {
        Self(Vec::new(), PhantomData)
    }

    pub fn push(
        &mut self,
        handler: impl Fn(&mut Core, &program::Syscall, &mut [Value], &mut S) -> SyscallOutcome
        + Send
        + Sync
        + 'static,
    ) {
        self.0.push(Box::new(move |core, syscall, slots, state| {
            // SAFETY: only a `Dispatch` calls this, with the `&mut S` that `bind` lent it.
            handler(core, syscall, slots, unsafe { &mut *state.cast() })
        }));
    }

    /// Keeps the handlers for which `kept` gives true.
    pub fn retain(&mut self, mut kept: impl Iterator<Item = bool>) {
        self.0.retain(|_| kept.next() == Some(true));
    }

    pub fn bind<'a>(&'a self, state: &'a mut S) -> Dispatch<'a> {
        Dispatch { handlers: &self.0, state: ptr::from_mut(state).cast() }
    }
}

/// A host's handlers, with their state borrowed for `'a`.
pub(crate) struct Dispatch<'a> {
    handlers: &'a [Untyped],
    state: *mut (),
}

impl Dispatch<'_> {
    #[inline(always)]
    pub fn call(
        &mut self,
        core: &mut Core,
        syscall: &program::Syscall,
        slots: &mut [Value],
    ) -> SyscallOutcome {
        self.handlers[syscall.id](core, syscall, slots, self.state)
    }

    pub(super) fn reborrow(&mut self) -> Dispatch<'_> {
        Dispatch { ..*self }
    }
}

/// Syscall `a` on the `b` slots from `to` up, with `c` instructions uncounted before it.
pub(in crate::fast) struct Syscall;

impl Step for Syscall {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let inst = at.inst();
        let slots = slice::from_raw_parts_mut(at.slots(inst.to, inst.b), inst.b as usize);
        let Context { core, host, syscalls, credit, .. } = at.cx;
        core.syscall_cycles = (*credit - at.fuel + i64::from(inst.c)) as u64;
        let id = inst.a as usize;
        debug_assert!(id < syscalls.len() && syscalls.len() == host.handlers.len());
        at.fuel += core.heap.work as i64;
        let handler = host.handlers.get_unchecked(id);
        let outcome = handler(core, syscalls.get_unchecked(id), slots, host.state);
        at.fuel -= at.cx.core.heap.work as i64;
        if let Err(stop) = outcome {
            // The old value is `None`. Dropping it would put a call in this handler.
            ptr::write(&raw mut at.cx.syscall, Some(stop));
            return Err(Halt::Stop);
        }
        at.advance_after_work(0)
    }
}
