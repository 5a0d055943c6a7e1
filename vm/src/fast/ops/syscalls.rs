//! The syscall op, and the table of a host's handlers that it calls into.

use super::{Context, Cursor, Flow, Halt, Shortcut, Step};
use crate::exec::{Core, SyscallOutcome, fit};
use crate::program;
use crate::value::Value;
use std::marker::PhantomData;
use std::{ptr, slice};

/// Takes the host's state as an untyped pointer, so that the interpreter can call it directly
/// without being compiled again for each type of state.
type Untyped = Box<
    dyn Fn(&mut Core, &program::Syscall, &mut [Value], *mut ()) -> SyscallOutcome + Send + Sync,
>;

pub(super) struct Handlers {
    ordinary: Untyped,
    #[cfg_attr(not(chained_dispatch), expect(dead_code))]
    pub shortcut: Shortcut<()>,
}

/// A host's handlers, by syscall id, over a state of type `S`.
pub(crate) struct HostTable<S>(Vec<Handlers>, PhantomData<fn(&mut S)>);

impl<S> HostTable<S> {
    pub fn new() -> Self {
        Self(Vec::new(), PhantomData)
    }

    pub fn push(
        &mut self,
        shortcut: Shortcut<S>,
        handler: impl Fn(&mut Core, &program::Syscall, &mut [Value], &mut S) -> SyscallOutcome
        + Send
        + Sync
        + 'static,
    ) {
        let ordinary: Untyped = Box::new(move |core, syscall, slots, state| {
            // SAFETY: only a `Dispatch` calls this, with the `&mut S` that `bind` lent it.
            handler(core, syscall, slots, unsafe { &mut *state.cast() })
        });
        self.0.push(Handlers { ordinary, shortcut: shortcut.untyped() });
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
    pub(super) handlers: &'a [Handlers],
    pub(super) state: *mut (),
}

impl Dispatch<'_> {
    #[inline(always)]
    pub fn call(
        &mut self,
        core: &mut Core,
        syscall: &program::Syscall,
        slots: &mut [Value],
    ) -> SyscallOutcome {
        (self.handlers[syscall.id].ordinary)(core, syscall, slots, self.state)
    }

    pub(super) fn reborrow(&mut self) -> Dispatch<'_> {
        Dispatch { ..*self }
    }
}

/// Syscall `a`, which costs `d` cycles, with `c` instructions uncounted before it. The halves of `b`
/// are how many slots it has from `to` up, and how many of those must be checked.
pub(in crate::fast) struct OrdinarySyscall;

impl Step for OrdinarySyscall {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (inst, id) = (at.inst(), at.inst().a as usize);
        let (count, unknown) = (inst.b & 0xffff, (inst.b >> 16) as usize);
        let slots = slice::from_raw_parts_mut(at.slots(inst.to, count), count as usize);
        debug_assert!(id < at.cx.syscalls.len() && unknown <= at.cx.syscalls[id].arguments.len());
        let syscall = at.cx.syscalls.get_unchecked(id);
        if !at.is_granted()
            || !fit(slots.get_unchecked(..unknown), syscall.arguments.get_unchecked(..unknown))
        {
            return Err(Halt::Stuck);
        }
        let Context { core, host, credit, .. } = at.cx;
        core.syscall_cycles = (*credit - at.fuel + i64::from(inst.c)) as u64;
        at.fuel += core.heap.work as i64;
        core.heap.work += core.heap.prices.of_syscall(inst.d);
        let outcome = (host.handlers.get_unchecked(id).ordinary)(core, syscall, slots, host.state);
        at.fuel -= at.cx.core.heap.work as i64;
        if let Err(stop) = outcome {
            // The old value is `None`. Dropping it would put a call in this handler.
            ptr::write(&raw mut at.cx.syscall, Some(stop));
            return Err(Halt::Stop);
        }
        at.advance_after_work(0)
    }
}

impl Cursor<'_, '_, '_> {
    /// Whether the syscall under the cursor has its capability.
    #[inline(always)]
    pub(super) unsafe fn is_granted(&self) -> bool {
        let (id, granted) = (self.inst().a as usize, &self.cx.core.granted);
        debug_assert!(id < granted.len() && granted.len() == self.cx.host.handlers.len());
        *granted.get_unchecked(id)
    }
}
