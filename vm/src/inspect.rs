//! A read-only view of a program, for debuggers and profilers.

use crate::coroutine::Coroutine;
use crate::exec::Core;
use crate::heap::Heap;
use crate::isa::{Instruction, Opcode};
use crate::scheduler::is_done;
use crate::signature::Signature;
use crate::trap::Location;
use crate::value::Value;

/// A VM's counts since its program was loaded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// PBX instructions completed.
    pub instructions: u64,
    /// One for each instruction, plus work by size.
    pub cycles: u64,
    /// Frames completed.
    pub frames: u64,
    /// Collections made.
    pub collections: u64,
    /// The heap's size, garbage and stacks included.
    pub heap_bytes: u64,
    /// Coroutines that have neither ended nor been cancelled.
    pub coroutines: usize,
}

/// A live coroutine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CoroutineView<'a> {
    /// Counts up from 0, which is the entry's, in the order of spawning.
    pub id: u64,
    /// Its calls in progress, innermost first.
    pub frames: Vec<FrameView<'a>>,
}

/// A call in progress.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FrameView<'a> {
    /// The call that it is making or, for the innermost, the instruction to run next.
    pub location: Location,
    /// Its parameters, then its locals, then its operands.
    pub slots: &'a [Value],
}

/// A program at rest between two instructions. It stays readable after a trap.
#[derive(Clone, Copy)]
pub struct Inspector<'a> {
    core: &'a Core,
}

impl<'a> Inspector<'a> {
    pub(crate) fn new(core: &'a Core) -> Self {
        Self { core }
    }

    /// The coroutine that is running, or else the next to run.
    #[inline]
    fn current(&self) -> Option<&'a Coroutine> {
        let scheduler = &self.core.scheduler;
        if scheduler.busy { Some(&scheduler.running) } else { self.live().next() }
    }

    fn live(&self) -> impl Iterator<Item = &'a Coroutine> + use<'a> {
        let Core { scheduler, heap, .. } = self.core;
        let running = |index| index == 0 && scheduler.busy;
        let coroutines = scheduler.coroutines().enumerate();
        coroutines
            .filter(move |&(index, coroutine)| running(index) || !is_done(heap, coroutine))
            .map(|(_, coroutine)| coroutine)
    }

    /// The instruction to run next; zeros once no coroutine is left.
    pub fn location(&self) -> Location {
        self.current()
            .map(|coroutine| self.core.program.code.location(coroutine.next))
            .unwrap_or_default()
    }

    /// The `pc` of [`Self::location`], which is quicker to find.
    #[inline]
    pub fn pc(&self) -> u32 {
        self.current().map_or(0, |coroutine| self.core.program.code.pcs[coroutine.next])
    }

    /// That instruction as loaded: a host call is `SYSCALL id`, and a jump's operand means nothing.
    pub fn instruction(&self) -> Instruction {
        let nothing = Instruction::new(Opcode::Nop, 0);
        self.current()
            .map_or(nothing, |coroutine| self.core.program.code.instructions[coroutine.next])
    }

    /// The host function that it calls, if it is a syscall.
    pub fn syscall(&self) -> Option<&'a Signature> {
        let instruction = Some(self.instruction()).filter(|call| call.opcode == Opcode::Syscall)?;
        Some(&self.core.program.code.syscalls[instruction.index()].signature)
    }

    /// How many callers the current function has.
    pub fn depth(&self) -> usize {
        self.current().map_or(0, |coroutine| coroutine.frames.len())
    }

    /// The current coroutine's id.
    pub fn task_id(&self) -> u64 {
        self.current().map_or(0, |coroutine| coroutine.id)
    }

    /// How many coroutines there have been, which is the id that the next will get.
    pub fn tasks_spawned(&self) -> u64 {
        self.core.scheduler.next_id
    }

    /// The next instruction, then each call that led to it.
    pub fn backtrace(&self) -> Vec<Location> {
        self.current()
            .map(|coroutine| coroutine.backtrace(&self.core.program.code))
            .unwrap_or_default()
    }

    /// The live coroutines in the order of their next turns, the current one first.
    pub fn coroutines(&self) -> impl Iterator<Item = CoroutineView<'a>> + use<'a> {
        let code = &self.core.program.code;
        self.live().map(|coroutine| {
            let mut rest = coroutine.values();
            let frames = coroutine.calls().rev().map(|(base, position)| {
                let slots;
                (rest, slots) = rest.split_at(base);
                FrameView { location: code.location(position), slots }
            });
            CoroutineView { id: coroutine.id, frames: frames.collect() }
        })
    }

    /// A global's value.
    pub fn global(&self, slot: usize) -> Value {
        self.core.globals().get(slot).copied().unwrap_or(0.into())
    }

    /// The heap.
    pub fn heap(&self) -> &'a Heap {
        &self.core.heap
    }

    /// The counts.
    #[inline]
    pub fn stats(&self) -> Stats {
        let Core { counters, heap, scheduler, .. } = self.core;
        Stats {
            instructions: counters.instructions,
            cycles: self.core.cycles(),
            frames: counters.frames,
            collections: counters.collections,
            heap_bytes: heap.bytes,
            coroutines: scheduler.live,
        }
    }
}
