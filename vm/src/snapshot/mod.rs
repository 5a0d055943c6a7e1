//! A program's state in PBX terms: pcs, stacks and objects, and nothing of the lowered code.
//!
//! A snapshot may be forged. Restoring works out for itself whatever the interpreter relies on, and
//! checks the rest against what the verifier proved.

mod convert;
mod coroutine;
mod format;

use crate::exec::{Core, Culprit, Emit};
use crate::guards::Guards;
use crate::heap::Heap;
use crate::program::Program;
use crate::scheduler::{MAX_COROUTINES, is_done};
use crate::trap::Location;
use crate::value::Kind;
pub(crate) use convert::convert_all;
pub use format::Snapshot;
use format::{Queue, SavedCoroutine, SavedCounters, SavedStop};
pub(crate) use format::{SavedHeap, SavedPool, SavedValue};
use std::collections::BTreeSet;

/// No real run counts this high, and a count below it cannot overflow.
const MAX_COUNT: u64 = 1 << 61;

/// The most that the entry's stack can take. It is made before any guard is set.
const MAX_ENTRY_BYTES: u64 = 4 << 20;

/// Why a snapshot cannot be the state of the loaded program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the snapshot does not fit this program: {0}")]
pub struct SnapshotError(pub(crate) &'static str);

pub(crate) fn ensure(holds: bool, problem: &'static str) -> Result<(), SnapshotError> {
    if holds { Ok(()) } else { Err(SnapshotError(problem)) }
}

impl Snapshot {
    pub(crate) fn of(core: &Core) -> Self {
        let Core { scheduler, heap, culprit, emits, .. } = core;
        let code = &core.program.code;
        let running = scheduler.busy.then_some((Queue::Running, &scheduler.running));
        let asleep = scheduler.asleep.iter().flat_map(|(&until, due)| {
            due.iter().map(move |coroutine| (Queue::Asleep { until }, coroutine))
        });
        let coroutines = running
            .into_iter()
            .chain(scheduler.waiting.iter().map(|coroutine| (Queue::Waiting, coroutine)))
            .chain(scheduler.ready.iter().map(|coroutine| (Queue::Ready, coroutine)))
            .chain(asleep);
        let blamed =
            if code.pcs.is_empty() { Location::default() } else { code.location(culprit.position) };
        Self {
            counters: core.counters.into(),
            work: heap.work,
            turn_bytes: heap.turn_bytes,
            next_id: scheduler.next_id,
            guards: core.guards.into(),
            culprit: (culprit.id, culprit.bytes, blamed.into()),
            ending: core.ending.clone().map(Into::into),
            globals: convert_all(core.globals()),
            heap: heap.save(),
            coroutines: coroutines
                .map(|(queue, coroutine)| (queue, SavedCoroutine::of(coroutine, code)))
                .collect(),
            emits: emits
                .active
                .iter()
                .map(|emit| (emit.handler as u32, emits.nesting[emit.event].1))
                .collect(),
        }
    }

    /// `spare` is an old heap of this program, whose buffers are used again.
    pub(crate) fn to_core(
        &self,
        program: &Program,
        limits: Guards,
        spare: Option<Heap>,
    ) -> Result<Core, SnapshotError> {
        self.check_counts()?;
        let code = &program.code;
        let mut core = Core::without_coroutines(program.clone(), limits, spare);
        core.heap.restore(&self.heap, |function| {
            let function =
                usize::try_from(function).ok().and_then(|index| code.functions.get(index));
            function.is_some_and(|function| function.params > 0)
        })?;
        ensure(self.globals.len() == code.globals, "it has another number of globals")?;
        core.statics[..code.globals].copy_from_slice(&core.heap.check_saved(&self.globals)?);

        let (id, bytes, location) = self.culprit;
        let (position, _) =
            code.find(location.into()).ok_or(SnapshotError("a pc is no instruction"))?;
        core.culprit = Culprit { id, bytes, position };
        (core.counters, core.ending) = (self.counters.into(), self.ending.clone().map(Into::into));
        core.scheduler.next_id = self.next_id;
        // The host's limit bounds what forged stack sizes can claim. The program's own guard would
        // not do, as the program may have tightened it below what it already holds.
        core.heap.ceiling = limits.heap_ceiling(true).saturating_add(MAX_ENTRY_BYTES);
        self.restore_coroutines(&mut core)?;
        (core.heap.work, core.heap.turn_bytes) = (self.work, self.turn_bytes);
        core.set_guards(limits.requested(self.guards.into(), limits));
        Ok(core)
    }

    fn check_counts(&self) -> Result<(), SnapshotError> {
        let SavedCounters { instructions, frames, safepoints, collections, survivors, .. } =
            self.counters;
        let counts = [
            instructions,
            frames,
            safepoints,
            collections,
            survivors,
            self.work,
            self.turn_bytes,
            self.next_id,
        ];
        let nesting = self.emits.iter().map(|&(_, nested)| nested);
        let possible = counts.into_iter().chain(nesting).all(|count| count < MAX_COUNT)
            && self.counters.ops_start <= instructions
            && self.counters.frame_start <= instructions + self.work;
        ensure(possible, "a count is impossible")?;
        let running = matches!(
            self.ending,
            Some(SavedStop::FrameSync | SavedStop::BudgetExhausted | SavedStop::Breakpoint)
        );
        ensure(!running, "it has ended in a way that is no ending")
    }

    fn restore_coroutines(&self, core: &mut Core) -> Result<(), SnapshotError> {
        let Core { scheduler, heap, program, emits, .. } = core;
        let code = &program.code;
        let mut handlers = self.emits.iter();
        let (mut tasks, mut ids) = (BTreeSet::new(), BTreeSet::new());
        for (queue, saved) in &self.coroutines {
            let coroutine = saved.to_coroutine(code, heap, |event, depth| {
                let &(handler, nested) = handlers.next().filter(|_| *queue == Queue::Running)?;
                let function = *code.events[event].functions.get(handler as usize)?;
                emits.open(Emit { event, handler: handler as usize, depth });
                emits.nesting[event].1 = nested;
                Some(function)
            })?;
            let distinct = tasks.insert(coroutine.task.index()) && ids.insert(coroutine.id);
            ensure(distinct && coroutine.id < self.next_id, "two coroutines are the same")?;
            scheduler.live += usize::from(!is_done(heap, &coroutine));
            match *queue {
                Queue::Running => {
                    ensure(!scheduler.busy, "two coroutines are running")?;
                    scheduler.resume(coroutine);
                }
                Queue::Waiting => scheduler.waiting.push_back(coroutine),
                Queue::Ready => scheduler.ready.push(coroutine),
                Queue::Asleep { until } => {
                    scheduler.asleep.entry(until).or_default().push(coroutine)
                }
            }
        }
        ensure(handlers.next().is_none(), "an emit has no caller")?;
        let slots = heap.tasks.states.iter().zip(&heap.tasks.objects);
        let unfinished =
            slots.filter(|(state, task)| state.kind != Kind::Null && !task.done).count();
        ensure(
            unfinished == scheduler.live && unfinished <= MAX_COROUTINES,
            "a task has no coroutine",
        )
    }
}
