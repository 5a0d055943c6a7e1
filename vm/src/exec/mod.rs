//! The state of a running program, and the loop that drives it.
//!
//! There are two tiers. The stepper, here, runs PBX instructions one at a time and defines what
//! each of them means, every trap included. The fast tier runs lowered code, and hands back to the
//! stepper whenever anything unusual is about to happen or a limit is near.

mod calls;
mod export;
pub(crate) mod objects;
mod safepoint;
mod step;
mod syscall;
mod unwind;

use crate::coroutine::Request;
use crate::fast::{self, Dispatch};
use crate::guards::{Guards, or_unlimited};
use crate::heap::Heap;
use crate::inspect::Inspector;
use crate::isa::Opcode;
use crate::profile::Profile;
use crate::program::Program;
use crate::scheduler::Scheduler;
use crate::trap::{Fault, Stop, TrapCode};
use crate::value::Value;
pub(crate) use calls::{Emit, Emits, FREE_SLOTS};
pub use export::CallError;
pub(crate) use safepoint::Culprit;
use std::ops::Range;
pub(crate) use syscall::{SyscallOutcome, SyscallStop, fit};

pub(crate) type Observer<'a> = dyn FnMut(&Inspector) -> bool + 'a;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Counters {
    pub instructions: u64,
    pub frames: u64,
    pub safepoints: u64,
    pub collections: u64,
    /// The instruction count from which the ops guard measures.
    pub ops_start: u64,
    /// The cycle count when the frame began.
    pub frame_start: u64,
    /// The bytes that survived the last collection.
    pub survivors: u64,
    /// Whether a handler has been granted more heap in this frame.
    pub grace: bool,
    /// The next instruction follows a switch or opens a handler, so the limits are checked.
    pub check_due: bool,
}

#[derive(Default)]
pub(crate) struct Core {
    pub program: Program,
    /// The globals, then the literals of the lowered code.
    pub statics: Vec<Value>,
    pub heap: Heap,
    pub scheduler: Scheduler,
    pub emits: Emits,
    pub counters: Counters,
    pub culprit: Culprit,
    /// The host's limits, which `SET_GUARD` cannot pass.
    pub limits: Guards,
    /// The guards in force.
    pub guards: Guards,
    /// Whether each syscall may be called.
    pub granted: Vec<bool>,
    /// Holds a syscall's results after its second.
    pub later_results: Vec<Value>,
    /// The cycle count at the syscall in progress. In the fast tier, `counters` lags behind.
    pub syscall_cycles: u64,
    /// How the program ended. Every later run gives this again.
    pub ending: Option<Stop>,
    pub collect_every_frame: bool,
    /// While the host calls an export: the instruction count at which its budget is spent.
    pub export_deadline: Option<u64>,
    pub profile: Profile,
}

/// Why an instruction did not simply lead to the next.
pub(crate) enum Interrupt {
    Fault(Fault),
    /// `RAISE`, with its code and message.
    Raise(Value, Value),
    Stop(Stop),
}

impl<T: Into<Fault>> From<T> for Interrupt {
    fn from(fault: T) -> Self {
        Self::Fault(fault.into())
    }
}

impl Core {
    /// A program whose entry is about to run, if it has one.
    pub fn new(program: Program, limits: Guards) -> Self {
        let mut core = Self::without_coroutines(program, limits, None);
        let Self { scheduler, heap, program, .. } = &mut core;
        let entry = (!program.code.functions.is_empty())
            .then(|| scheduler.create(heap, &program.code, 0, Some(&[])));
        match entry {
            Some(Ok(coroutine)) => scheduler.waiting.push_back(coroutine),
            _ => core.ending = Some(Stop::EndOfRom),
        }
        core.set_guards(limits);
        core
    }

    /// `heap`, if given, must be one of this program's.
    pub fn without_coroutines(program: Program, limits: Guards, heap: Option<Heap>) -> Self {
        let globals = std::iter::repeat_n(Value::from(0), program.code.globals);
        Self {
            statics: globals.chain(program.threaded.literals.iter().copied()).collect(),
            heap: heap.unwrap_or_else(|| program.code.new_heap()),
            emits: Emits::new(program.code.events.len()),
            granted: program.code.granted.clone(),
            program,
            limits,
            ..Self::default()
        }
    }

    pub fn set_guards(&mut self, guards: Guards) {
        self.guards = guards;
        self.heap.ceiling = guards.heap_ceiling(self.counters.grace);
    }

    pub fn globals(&self) -> &[Value] {
        &self.statics[..self.program.code.globals]
    }

    #[inline]
    pub fn cycles(&self) -> u64 {
        self.counters.instructions + self.heap.work
    }

    /// The instructions left before the ops guard traps.
    fn ops_left(&self) -> u64 {
        let used = self.counters.instructions - self.counters.ops_start;
        or_unlimited(self.guards.ops).saturating_sub(used)
    }

    fn export_ops_left(&self) -> u64 {
        self.export_deadline.unwrap_or(u64::MAX).saturating_sub(self.counters.instructions)
    }

    pub fn run(
        &mut self,
        host: &mut Dispatch,
        budget: u64,
        observer: Option<&mut Observer>,
    ) -> Stop {
        if let Some(ending) = &self.ending {
            return ending.clone();
        }
        let stop = self.drive(host, self.cycles().saturating_add(budget), observer);
        if !matches!(stop, Stop::FrameSync | Stop::BudgetExhausted | Stop::Breakpoint) {
            self.ending = Some(stop.clone());
        }
        stop
    }

    fn drive(
        &mut self,
        host: &mut Dispatch,
        slice_end: u64,
        mut observer: Option<&mut Observer>,
    ) -> Stop {
        let (program, slice) = (self.program.clone(), self.cycles()..slice_end);
        loop {
            let outcome = if self.scheduler.busy {
                self.advance(&program, host, &slice, observer.as_deref_mut())
            } else {
                self.next_turn(&slice)
            };
            if let Some(stop) = outcome.err().and_then(|interrupt| self.handle(interrupt)) {
                return stop;
            }
        }
    }

    /// Runs the fast tier for as long as it will go, then one instruction in the stepper.
    #[inline]
    fn advance(
        &mut self,
        program: &Program,
        host: &mut Dispatch,
        slice: &Range<u64>,
        observer: Option<&mut Observer>,
    ) -> Result<(), Interrupt> {
        if observer.is_none() {
            let slice_left = slice.end.saturating_sub(self.cycles());
            let headroom = slice_left.min(self.ops_left()).min(self.export_ops_left());
            self.locate_in_profile();
            fast::run(self, program, host, headroom)?;
        }
        self.locate_in_profile();
        let instruction = &program.code.instructions[self.scheduler.running.next];
        let checked = self.counters.check_due || self.is_checkpoint(instruction);
        let is_spent = checked && (self.cycles() >= slice.end || self.export_ops_left() == 0);
        let ends_frame = instruction.opcode == Opcode::FrameSync
            && self.scheduler.running.request == Request::None;
        if is_spent || (ends_frame && self.must_wait_to_collect(slice)) {
            return Err(Interrupt::Stop(Stop::BudgetExhausted));
        }
        if observer.is_some_and(|observer| observer(&Inspector::new(self))) {
            return Err(Interrupt::Stop(Stop::Breakpoint));
        }
        self.counters.check_due = false;
        if checked && self.ops_left() == 0 {
            return Err(TrapCode::OpcodeBudget.into());
        }
        self.step(&program.code, instruction, host)
    }
}
