//! A host's [shortcut](crate::HostFunction::shortcut), compiled as the handler of an op. Then a
//! cheap syscall makes no call and saves no registers.

use super::syscalls::OrdinarySyscall;
use super::{Code, Context, Cursor, Flow, Halt::Stuck, Inst, Step, run_one, write};
use crate::exec::Core;
use crate::host::QuickCall;
use crate::value::Value;
use std::marker::PhantomData;
use std::ptr;

/// How a syscall's op runs, for a state of type `S`.
pub(crate) struct Shortcut<S> {
    code: Code,
    closure: Box<dyn Send + Sync>,
    state: PhantomData<fn(&mut S)>,
}

impl<S> Shortcut<S> {
    pub fn none() -> Self {
        Self { code: run_one::<OrdinarySyscall>, closure: Box::new(()), state: PhantomData }
    }

    /// For a syscall of `N` arguments and `R` results, and for no other.
    pub fn new<const N: usize, const R: usize, F>(closure: F) -> Self
    where
        S: 'static,
        F: Fn(&mut S, &mut QuickCall<N>) -> Option<[Value; R]> + Send + Sync + 'static,
    {
        Self { code: run_one::<Quick<S, F, N, R>>, closure: Box::new(closure), state: PhantomData }
    }

    pub(super) fn untyped(self) -> Shortcut<()> {
        Shortcut { code: self.code, closure: self.closure, state: PhantomData }
    }
}

/// Goes on to the code that the host has for syscall `a`.
pub(in crate::fast) struct Syscall;

impl Step for Syscall {
    const FALLBACK: Option<Code> = Some(run_hosts_code);

    #[inline(always)]
    unsafe fn run(_: &mut Cursor) -> Flow {
        Err(Stuck)
    }
}

#[inline(always)]
unsafe fn run_hosts_code(ip: *const Inst, fp: *mut Value, cx: &mut Context, fuel: i64) {
    (cx.host.handlers.get_unchecked((*ip).a as usize).shortcut.code)(ip, fp, cx, fuel);
}

struct Quick<S, F, const N: usize, const R: usize>(PhantomData<(S, F)>);

impl<S: 'static, F, const N: usize, const R: usize> Step for Quick<S, F, N, R>
where
    F: Fn(&mut S, &mut QuickCall<N>) -> Option<[Value; R]> + 'static,
{
    const FALLBACK: Option<Code> = Some(run_one::<OrdinarySyscall>);

    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        if !at.is_granted() {
            return Err(Stuck);
        }
        let (slots, host) = (at.slots(at.inst().to, N.max(R) as u32), &at.cx.host);
        let shortcut = &host.handlers.get_unchecked(at.inst().a as usize).shortcut;
        let closure = &*ptr::from_ref(&*shortcut.closure).cast::<F>();
        let Core { counters, heap, .. } = &*at.cx.core;
        let mut call = QuickCall { args: &*slots.cast(), counters, heap, cycles: 0 };
        let results = closure(&mut *host.state.cast(), &mut call).ok_or(Stuck)?;
        let work = u64::from(call.cycles) + at.cx.core.heap.prices.of_syscall(at.inst().d);
        for (index, &result) in results.iter().enumerate() {
            let is_character = result == call.character(result.bits as u8);
            assert!(!result.kind.is_handle() || is_character, "a shortcut gave a handle");
            write(slots.add(index), result);
        }
        at.cx.core.heap.work += work;
        at.advance_charged(work)
    }
}
