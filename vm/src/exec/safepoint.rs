//! The end of a turn and of a frame: switching, collecting, and checking the heap's limit.

use super::{Core, Interrupt};
use crate::coroutine::Request;
use crate::guards::or_unlimited;
use crate::scheduler::is_done;
use crate::trap::{Fault, Stop, TrapCode};
use std::ops::Range;
use std::{mem, slice};

/// A heap smaller than this is not worth collecting.
const FIRST_COLLECTION_BYTES: u64 = 256 << 10;
/// Otherwise it is collected once it has grown to this many times the last survivors.
const GROWTH_FACTOR: u64 = 2;

/// The coroutine that a heap over its limit would be blamed on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Culprit {
    pub id: u64,
    /// What it allocated in this frame. While nobody allocates, the last culprit stays.
    pub bytes: u64,
    /// The position of its safepoint.
    pub position: usize,
}

impl Core {
    /// Notes that the running coroutine has reached the safepoint at `position`.
    #[inline]
    pub(crate) fn end_turn(&mut self, position: usize) {
        self.counters.safepoints += 1;
        let (id, bytes) = (self.scheduler.running.id, mem::take(&mut self.heap.turn_bytes));
        if bytes > self.culprit.bytes || id == self.culprit.id {
            self.culprit = Culprit { id, bytes, position };
        }
    }

    #[inline]
    pub(crate) fn may_suspend(&self) -> bool {
        self.emits.active.is_empty() && self.export_deadline.is_none()
    }

    pub(super) fn frame_sync(&mut self) -> Result<(), Interrupt> {
        if !self.may_suspend() {
            let place = if self.emits.active.is_empty() {
                "a call from the host"
            } else {
                "an event handler"
            };
            let problem = format!("cannot wait for the next frame inside {place}");
            return Err(Fault::new(TrapCode::BadSuspend, problem).into());
        }
        self.heap.surcharge(|prices| prices.switch, 1);
        if is_done(&self.heap, &self.scheduler.running) {
            return self.end_coroutine();
        }
        self.counters.instructions += 1;
        self.end_turn(self.scheduler.running.next);
        let mut coroutine = self.scheduler.take_running();
        let ends_frame = coroutine.request == Request::None;
        coroutine.next += 1;
        self.scheduler.park(coroutine, self.counters.frames);
        if ends_frame { Err(Interrupt::Stop(self.end_frame())) } else { Ok(()) }
    }

    pub(super) fn end_coroutine(&mut self) -> Result<(), Interrupt> {
        self.counters.instructions += 1;
        if self.export_deadline.is_some() {
            return Err(Interrupt::Stop(Stop::EndOfRom));
        }
        self.end_turn(self.scheduler.running.next);
        self.retire_running();
        Ok(())
    }

    pub(super) fn retire_running(&mut self) {
        let coroutine = self.scheduler.take_running();
        self.scheduler.finish(&mut self.heap, coroutine.task);
        self.scheduler.discard(&mut self.heap, coroutine);
    }

    /// Gives the next coroutine its turn, or ends the frame.
    pub(super) fn next_turn(&mut self, slice: &Range<u64>) -> Result<(), Interrupt> {
        if !self.scheduler.switch(&mut self.heap) {
            if self.must_wait_to_collect(slice) {
                return Err(Interrupt::Stop(Stop::BudgetExhausted));
            }
            return Err(Interrupt::Stop(self.end_frame()));
        }
        self.counters.check_due = true;
        let coroutine = &mut *self.scheduler.running;
        if mem::take(&mut coroutine.over_heap) {
            // The trap belongs to the FRAME_SYNC where it waits, unless it has yet to start.
            coroutine.next -= usize::from(self.program.code.follows_safepoint(coroutine.next));
            return Err(TrapCode::HeapLimit.into());
        }
        Ok(())
    }

    fn end_frame(&mut self) -> Stop {
        self.heap.work += self.collection_price();
        let over_limit = self.collect_if_due();
        self.counters.frames += 1;
        self.scheduler.begin_frame(self.counters.frames);
        if over_limit && !self.scheduler.blame(self.culprit.id) {
            self.ending = Some(Stop::Trap(self.heap_trap_at(self.culprit.position)));
        }
        self.culprit.bytes = 0;
        self.restart_frame_counts();
        if self.scheduler.live == 0 && !over_limit { Stop::EndOfRom } else { Stop::FrameSync }
    }

    pub(super) fn restart_frame_counts(&mut self) {
        self.counters.ops_start = self.counters.instructions;
        self.counters.frame_start = self.cycles();
        self.counters.grace = false;
        self.set_guards(self.guards);
    }

    fn is_collection_due(&self) -> bool {
        let threshold = FIRST_COLLECTION_BYTES.max(GROWTH_FACTOR * self.counters.survivors);
        self.heap.bytes > or_unlimited(self.guards.heap).min(threshold)
    }

    /// What it would cost to end the frame now.
    fn collection_price(&self) -> u64 {
        let kib = if self.is_collection_due() { self.counters.survivors >> 10 } else { 0 };
        kib.min(u32::MAX.into()) * u64::from(self.heap.prices.collected_kib)
    }

    /// Whether ending the frame now would take a collection that this slice cannot afford. One
    /// that has done nothing else can afford any.
    pub(super) fn must_wait_to_collect(&self, slice: &Range<u64>) -> bool {
        let (price, cycles) = (self.collection_price(), self.cycles());
        price > 0 && cycles > slice.start && cycles + price > slice.end
    }

    /// The only place that collects. Says whether the heap is still over its limit.
    pub(super) fn collect_if_due(&mut self) -> bool {
        if self.collect_every_frame || self.is_collection_due() {
            self.collect();
        }
        self.heap.bytes > or_unlimited(self.guards.heap)
    }

    pub(crate) fn collect(&mut self) {
        let Self { scheduler, heap, program, statics, .. } = self;
        scheduler.drop_cancelled_and_trim(heap, &program.code);
        let stacks = scheduler
            .coroutines()
            .flat_map(|coroutine| [coroutine.values(), slice::from_ref(&coroutine.task)]);
        heap.collect(stacks.chain([&statics[..program.code.globals]]));
        heap.bytes += scheduler.coroutines().map(|coroutine| coroutine.room.bytes()).sum::<u64>();
        self.counters.survivors = heap.bytes;
        self.counters.collections += 1;
    }
}
