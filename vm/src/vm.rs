//! The VM as a host sees it.

use crate::error::LoadError;
use crate::exec::{CallError, Core, Observer};
use crate::fast::Dispatch;
use crate::guards::Guards;
use crate::heap::{Heap, HeapMut};
use crate::host::Host;
use crate::inspect::{Inspector, Stats};
use crate::prices::Prices;
use crate::profile::{Account, Charges, Probes, Profile};
use crate::program::Program;
use crate::snapshot::{Snapshot, SnapshotError};
use crate::trap::{Stop, TrapCode, TrapInfo};
use crate::value::Value;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

/// The instructions that [`Vm::call`] allows.
pub const DEFAULT_CALL_BUDGET: u64 = 1_000_000;

const MAX_SPARE_HEAP_BYTES: u64 = 4 << 20;

/// Runs one program at a time against a [`Host`] whose state is `S`.
pub struct Vm<S> {
    host: Arc<Host<S>>,
    limits: Guards,
    strict: bool,
    core: Box<Core>,
    /// The heap that the last restore replaced. The next one builds in it, which spares the
    /// allocator when a front end restores many times a second.
    spare_heap: Option<Heap>,
}

impl<S> Vm<S> {
    /// A VM with no program and no guards.
    pub fn new(host: Arc<Host<S>>) -> Self {
        let limits = Guards::default();
        Self {
            host,
            limits,
            strict: false,
            spare_heap: None,
            core: Box::new(Core::new(Program::default(), limits)),
        }
    }

    /// Sets the limits for programs loaded from now on: `SET_GUARD` can never pass them.
    pub fn set_guards(&mut self, limits: Guards) {
        self.limits = limits;
    }

    /// Sets what work costs from now on, for this program and later ones. No snapshot holds this.
    pub fn set_prices(&mut self, prices: Prices) {
        self.core.heap.prices = prices;
    }

    /// A strict VM refuses to load while both ops and heap are unlimited.
    pub fn set_strict(&mut self, strict: bool) {
        self.strict = strict;
    }

    /// Collects at the end of every frame, which flushes out handles that a host forgot to pin.
    pub fn set_collect_every_frame(&mut self, collect: bool) {
        self.core.collect_every_frame = collect;
    }

    /// Replaces the program, and all its state, with one that is about to run its entry.
    pub fn load(&mut self, program: Program) -> Result<(), LoadError> {
        if self.strict && self.limits.ops == 0 && self.limits.heap == 0 {
            return Err(LoadError::Unguarded);
        }
        let linked = program.code.syscalls.iter().map(|syscall| &syscall.signature);
        if !linked.eq(&self.host.interface().functions) {
            return Err(LoadError::OtherHost);
        }
        self.install(Core::new(program, self.limits));
        Ok(())
    }

    /// Starts the same program afresh, under the limits that it was loaded with.
    pub fn restart(&mut self) {
        self.install(Core::new(self.core.program.clone(), self.core.limits));
    }

    fn install(&mut self, mut core: Core) {
        core.heap.prices = self.core.heap.prices;
        self.spare_heap = None;
        *self.core = Core { collect_every_frame: self.core.collect_every_frame, ..core };
    }

    /// Takes a capability from the loaded program: its syscalls then trap with `CAPABILITY`.
    pub fn revoke(&mut self, capability: &str) {
        for (granted, function) in
            self.core.granted.iter_mut().zip(&self.host.interface().functions)
        {
            *granted &= function.capability.as_deref() != Some(capability);
        }
    }

    /// Runs until the frame ends, or to the first check after `cycles` have been used. Once the
    /// program has ended, says so again.
    pub fn run(&mut self, state: &mut S, cycles: u64) -> Stop {
        self.run_with(state, cycles, None)
    }

    /// As [`Self::run`], but shows `observer` the program before each instruction, and stops there
    /// with [`Stop::Breakpoint`] if it answers true. The next run asks about that instruction again.
    pub fn run_observed(
        &mut self,
        state: &mut S,
        cycles: u64,
        observer: &mut dyn FnMut(&Inspector) -> bool,
    ) -> Stop {
        self.run_with(state, cycles, Some(observer))
    }

    fn run_with(&mut self, state: &mut S, cycles: u64, observer: Option<&mut Observer>) -> Stop {
        self.contain(state, |core, host| core.run(host, cycles, observer))
            .unwrap_or_else(Stop::Panic)
    }

    /// Calls an export, with a budget of [`DEFAULT_CALL_BUDGET`] instructions.
    pub fn call(
        &mut self,
        state: &mut S,
        export: &str,
        args: &[Value],
    ) -> Result<Vec<Value>, CallError> {
        self.call_with_budget(state, export, args, DEFAULT_CALL_BUDGET)
    }

    /// Calls an export, which cannot wait for a frame or catch the end of its budget. Whatever it
    /// does, the program's other coroutines stay where they are.
    pub fn call_with_budget(
        &mut self,
        state: &mut S,
        export: &str,
        args: &[Value],
        instructions: u64,
    ) -> Result<Vec<Value>, CallError> {
        self.contain(state, |core, host| core.call_export(host, export, args, instructions))
            .map_err(CallError::Panic)?
    }

    /// Turns a Rust panic into a message. The program's state cannot be trusted then, and is dropped.
    fn contain<T>(
        &mut self,
        state: &mut S,
        work: impl FnOnce(&mut Core, &mut Dispatch) -> T,
    ) -> Result<T, String> {
        let attempt = AssertUnwindSafe(|| work(&mut self.core, &mut self.host.bind(state)));
        catch_unwind(attempt).map_err(|payload| {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let message = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            let emptied =
                Core::without_coroutines(self.core.program.clone(), self.core.limits, None);
            self.install(Core { ending: Some(Stop::Panic(message.into())), ..emptied });
            message.into()
        })
    }

    /// Ends the program with a trap of the host's own, which no `try` can catch.
    pub fn abort(&mut self, code: TrapCode, message: &str) -> TrapInfo {
        let trap = self.core.trap(code, message);
        self.core.ending = Some(Stop::Trap(trap.clone()));
        *trap
    }

    /// The guards now in force.
    pub fn guards(&self) -> Guards {
        self.core.guards
    }

    /// The counts since the program was loaded.
    pub fn stats(&self) -> Stats {
        self.inspect().stats()
    }

    /// A view of the program as it stands.
    pub fn inspect(&self) -> Inspector<'_> {
        Inspector::new(&self.core)
    }

    /// The heap, to read results.
    pub fn heap(&self) -> &Heap {
        &self.core.heap
    }

    /// The heap, to make arguments or to pin results.
    pub fn heap_mut(&mut self) -> HeapMut<'_> {
        HeapMut(&mut self.core.heap)
    }

    /// Charges every cycle to an [`Account`], from now until the next load or restore. `scope_at`
    /// numbers the source function that each pc came from. Internal to Brasa.
    #[doc(hidden)]
    pub fn start_profile(&mut self, scope_at: &mut dyn FnMut(u32) -> u32) -> Result<(), LoadError> {
        let probes = Probes::new(&self.core.program.code, scope_at);
        let program = self.core.program.with_probes(&probes)?;
        // By way of a snapshot, which holds no place in the code that was lowered before.
        let core = self.snapshot().to_core(&program, self.core.limits, None);
        let core = core.map_err(|error| LoadError::Internal(error.to_string()))?;
        // The first instruction is charged for making the entry's coroutine.
        let since = if core.counters.instructions == 0 { 0 } else { core.cycles() };
        let granted = std::mem::take(&mut self.core.granted);
        self.install(Core { granted, profile: Profile::new(probes, since), ..core });
        Ok(())
    }

    /// Each account's number, and its charges since the last call. Internal to Brasa.
    #[doc(hidden)]
    pub fn take_charges(&mut self) -> impl Iterator<Item = (u32, Charges)> {
        let now = self.core.cycles();
        self.core.profile.take(now)
    }

    /// The account with this number. Internal to Brasa.
    #[doc(hidden)]
    pub fn account(&self, number: u32) -> Option<Account> {
        self.core.profile.account(number)
    }

    /// The program's whole state. Taking it changes nothing.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot::of(&self.core)
    }

    /// Goes on from a snapshot of the loaded program. One that does not fit changes nothing.
    pub fn restore(&mut self, snapshot: &Snapshot) -> Result<(), SnapshotError> {
        let core =
            snapshot.to_core(&self.core.program, self.core.limits, self.spare_heap.take())?;
        let granted = std::mem::take(&mut self.core.granted);
        let old_heap = std::mem::take(&mut self.core.heap);
        self.set_prices(old_heap.prices);
        self.install(Core { granted, ..core });
        self.spare_heap = Some(old_heap).filter(|heap| heap.bytes <= MAX_SPARE_HEAP_BYTES);
        Ok(())
    }
}
