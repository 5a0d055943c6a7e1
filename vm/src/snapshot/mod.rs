//! A program's state in PBX terms: pcs, stacks and objects, and nothing of the lowered code.
//!
//! A snapshot may be forged. Restoring works out for itself whatever the interpreter relies on, and
//! checks the rest against what the verifier proved.

mod coroutine;

use crate::exec::{Core, Counters, Culprit, Emit};
use crate::guards::Guards;
use crate::heap::SavedHeap;
use crate::program::Program;
use crate::scheduler::{MAX_COROUTINES, is_done};
use crate::trap::{Location, Stop};
use crate::value::{Kind, Value};
use coroutine::SavedCoroutine;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// Centuries of running reach no count this high, and adding to one cannot overflow.
const MAX_COUNT: u64 = 1 << 61;

/// The entry's stack is made before the guards are set.
const MAX_ENTRY_BYTES: u64 = 4 << 20;

/// Everything that a [`Vm`](crate::Vm) needs to go on, given the same program.
// Stored by users: the fields and their order, here and in the types within, are a file format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    counters: Counters,
    work: u64,
    turn_bytes: u64,
    next_id: u64,
    guards: Guards,
    /// Its id, its bytes and its safepoint.
    culprit: (u64, u64, Location),
    ending: Option<Stop>,
    globals: Vec<Value>,
    heap: SavedHeap,
    coroutines: Vec<(Place, SavedCoroutine)>,
    /// For each active emit, outermost first: the handler running, and its event's storm count.
    emits: Vec<(u32, u64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Place {
    Running,
    Waiting,
    Ready,
    Asleep { until: u64 },
}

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
        let running = scheduler.busy.then_some((Place::Running, &scheduler.running));
        let asleep = scheduler.asleep.iter().flat_map(|(&until, due)| {
            due.iter().map(move |fiber| (Place::Asleep { until }, fiber))
        });
        let coroutines = running
            .into_iter()
            .chain(scheduler.waiting.iter().map(|fiber| (Place::Waiting, fiber)))
            .chain(scheduler.ready.iter().map(|fiber| (Place::Ready, fiber)))
            .chain(asleep);
        let blamed =
            if code.pcs.is_empty() { Location::default() } else { code.location(culprit.position) };
        Self {
            counters: core.counters,
            work: heap.work,
            turn_bytes: heap.turn_bytes,
            next_id: scheduler.next_id,
            guards: core.guards,
            culprit: (culprit.id, culprit.bytes, blamed),
            ending: core.ending.clone(),
            globals: core.globals().iter().map(|global| global.canonical()).collect(),
            heap: heap.save(),
            coroutines: coroutines
                .map(|(place, fiber)| (place, SavedCoroutine::of(fiber, code)))
                .collect(),
            emits: emits
                .active
                .iter()
                .map(|emit| (emit.handler as u32, emits.storms[emit.event].1))
                .collect(),
        }
    }

    pub(crate) fn to_core(&self, program: &Program, floors: Guards) -> Result<Core, SnapshotError> {
        self.check_counts()?;
        let code = &program.code;
        let mut core = Core::without_coroutines(program.clone(), floors);
        core.heap.restore(&self.heap, |function| {
            let function =
                usize::try_from(function).ok().and_then(|index| code.functions.get(index));
            function.is_some_and(|function| function.params > 0)
        })?;
        ensure(self.globals.len() == code.globals, "it has another number of globals")?;
        core.heap.check_saved(&self.globals)?;
        core.statics[..code.globals].copy_from_slice(&self.globals);

        let (id, bytes, location) = self.culprit;
        let (position, _) = code.find(location).ok_or(SnapshotError("a pc is no instruction"))?;
        core.culprit = Culprit { id, bytes, position };
        (core.counters, core.ending) = (self.counters, self.ending.clone());
        core.scheduler.next_id = self.next_id;
        // The floor bounds what forged stack sizes can claim. The program's own guard may have been
        // tightened below what it holds.
        core.heap.ceiling = floors.heap_ceiling(true).saturating_add(MAX_ENTRY_BYTES);
        self.restore_coroutines(&mut core)?;
        (core.heap.work, core.heap.turn_bytes) = (self.work, self.turn_bytes);
        core.set_guards(floors.requested(self.guards, floors));
        Ok(core)
    }

    fn check_counts(&self) -> Result<(), SnapshotError> {
        let Counters { instructions, frames, safepoints, collections, survivors, .. } =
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
        let storms = self.emits.iter().map(|&(_, nested)| nested);
        let possible = counts.into_iter().chain(storms).all(|count| count < MAX_COUNT)
            && self.counters.ops_start <= instructions
            && self.counters.frame_start <= instructions + self.work;
        ensure(possible, "a count is impossible")?;
        let running =
            matches!(self.ending, Some(Stop::FrameSync | Stop::BudgetExhausted | Stop::Breakpoint));
        ensure(!running, "its ending is none")
    }

    fn restore_coroutines(&self, core: &mut Core) -> Result<(), SnapshotError> {
        let Core { scheduler, heap, program, emits, .. } = core;
        let code = &program.code;
        let mut handlers = self.emits.iter();
        let (mut tasks, mut ids) = (BTreeSet::new(), BTreeSet::new());
        for (place, saved) in &self.coroutines {
            let fiber = saved.to_fiber(code, heap, |event, depth| {
                let &(handler, nested) = handlers.next().filter(|_| *place == Place::Running)?;
                let function = *code.events[event].functions.get(handler as usize)?;
                emits.open(Emit { event, handler: handler as usize, depth });
                emits.storms[event].1 = nested;
                Some(function)
            })?;
            let distinct = tasks.insert(fiber.task.index()) && ids.insert(fiber.id);
            ensure(distinct && fiber.id < self.next_id, "two coroutines are the same")?;
            scheduler.live += usize::from(!is_done(heap, &fiber));
            match *place {
                Place::Running => {
                    ensure(!scheduler.busy, "two coroutines are running")?;
                    scheduler.resume(fiber);
                }
                Place::Waiting => scheduler.waiting.push_back(fiber),
                Place::Ready => scheduler.ready.push(fiber),
                Place::Asleep { until } => scheduler.asleep.entry(until).or_default().push(fiber),
            }
        }
        ensure(handlers.next().is_none(), "an emit has no caller")?;
        let slots = heap.tasks.tenants.iter().zip(&heap.tasks.objects);
        let unfinished =
            slots.filter(|(tenant, task)| tenant.kind != Kind::Null && !task.done).count();
        ensure(
            unfinished == scheduler.live && unfinished <= MAX_COROUTINES,
            "a task has no coroutine",
        )
    }
}
