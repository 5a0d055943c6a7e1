//! The ops that start, suspend and cancel coroutines.

use super::{Context, Cursor, Flow, Halt::Stuck, Inst, Slot, Source, Step, write};
use crate::coroutine::{Coroutine, Request};
use crate::scheduler::Scheduler;
use crate::value::{Kind, Value};
use std::marker::PhantomData;
use std::ptr::{self, NonNull};

pub(in crate::fast) struct Yield;

impl Step for Yield {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.cx.core.scheduler.running.request = Request::Yield;
        at.advance()
    }
}

pub(in crate::fast) struct Sleep<A>(PhantomData<A>);

impl<A: Source> Step for Sleep<A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let frames = A::read(at, at.inst().a)?.as_int().ok_or(Stuck)?;
        at.cx.core.scheduler.running.request = Request::sleep(frames);
        at.advance()
    }
}

/// A safepoint that only switches to the next coroutine. `a` slots are in use, and `b` is the
/// position at which this one goes on.
pub(in crate::fast) struct Switch;

impl Context<'_, '_> {
    /// Gives the next coroutine's op and frame. `NonNull` lets the result travel in registers.
    #[inline(never)]
    unsafe fn switch(
        &mut self,
        fp: *mut Value,
        top: u32,
        next: u32,
    ) -> Option<(NonNull<Inst>, *mut Value)> {
        let core = &mut *self.core;
        let successor = core.scheduler.successor(&core.heap).filter(|_| core.may_suspend())?;
        let position = successor.next;
        let entry = self.entry(position);
        if !entry.exists() || entry.uncounted != 0 {
            return None;
        }
        self.store_coroutine(fp);
        let core = &mut *self.core;
        let coroutine = &mut *core.scheduler.running;
        (coroutine.top, coroutine.next) = (coroutine.base + top as usize, next as usize);
        core.end_turn(next as usize - 1);
        core.scheduler.rotate(core.counters.frames);
        prefetch_waiting(&core.scheduler);
        // A pointer and not a reference, which would allow reading this op but not its neighbours.
        let ip = NonNull::new_unchecked(self.insts.add(entry.op as usize).cast_mut());
        Some((ip, self.load_coroutine()))
    }
}

/// Thousands of coroutines do not fit the cache, so those whose turn is near are fetched early:
/// first the coroutine, and some turns later its stack.
#[inline(always)]
fn prefetch_waiting(scheduler: &Scheduler) {
    if let Some((sooner, later)) = scheduler.waiting.get(2).zip(scheduler.waiting.get(5)) {
        prefetch(ptr::from_ref(&**later).cast(), size_of::<Coroutine>());
        prefetch(sooner.stack.as_ptr().wrapping_add(sooner.base).cast(), 6 * size_of::<Value>());
    }
}

#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn prefetch(start: *const i8, bytes: usize) {
    #[cfg(target_arch = "x86_64")]
    for line in 0..=bytes / 64 {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 has this instruction, and it reads nothing.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(start.wrapping_add(64 * line)) };
    }
}

impl Step for Switch {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (ip, fp) = at.cx.switch(at.fp, at.inst().a, at.inst().b).ok_or(Stuck)?;
        at.fp = fp;
        at.fuel -= at.cx.core.heap.surcharge(|prices| prices.switch, 1) as i64;
        at.transfer(ip.as_ptr())
    }
}

/// Starts function `c` on the `b` slots from `a` up.
pub(in crate::fast) struct Spawn;

impl Context<'_, '_> {
    /// Gives the work done.
    #[inline(never)]
    unsafe fn spawn(&mut self, function: u32, args: *const [Value], to: *mut Value) -> Option<u64> {
        let (scheduler, heap) = (&mut self.core.scheduler, &mut self.core.heap);
        let before = heap.work;
        let child =
            scheduler.create(heap, &self.program.code, function as usize, Some(&*args)).ok()?;
        let task = child.task;
        scheduler.waiting.push_back(child);
        write(to, task);
        Some(heap.work - before)
    }
}

impl Step for Spawn {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let inst = at.inst();
        let args = ptr::slice_from_raw_parts(at.slots(inst.a, inst.b), inst.b as usize);
        let to = at.slot(inst.to);
        let work = at.cx.spawn(inst.c, args, to).ok_or(Stuck)?;
        at.advance_charged(work)
    }
}

/// Cancels the task in slot `a`.
pub(in crate::fast) struct Cancel;

impl Step for Cancel {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let task = Slot::read(at, at.inst().a)?;
        if task.kind != Kind::Task {
            return Err(Stuck);
        }
        let core = &mut *at.cx.core;
        core.scheduler.finish(&mut core.heap, task);
        at.advance()
    }
}

pub(in crate::fast) struct TaskSelf;

impl Step for TaskSelf {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.finish::<Slot>(at.cx.core.scheduler.running.task)
    }
}
