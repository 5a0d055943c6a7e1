//! Whose turn it is. Each queue owns its coroutines; a cancelled one is dropped when next met.

// Boxed, so that a switch moves only a pointer.
#![allow(clippy::vec_box)]

use crate::coroutine::{Coroutine, Request};
use crate::heap::{HEADER_BYTES, Heap};
use crate::program::Code;
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};
use std::collections::{BTreeMap, VecDeque};
use std::mem;

pub(crate) const MAX_COROUTINES: usize = 65_536;
const MAX_SPARE_COROUTINES: usize = 4096;

#[derive(Default)]
pub(crate) struct Scheduler {
    /// Means nothing unless `busy`.
    pub running: Box<Coroutine>,
    pub busy: bool,
    /// Still to have their turn in this frame.
    pub waiting: VecDeque<Box<Coroutine>>,
    /// Have yielded in this frame.
    pub ready: Vec<Box<Coroutine>>,
    /// By the frame in which they wake, then in the order that they fell asleep.
    pub asleep: BTreeMap<u64, Vec<Box<Coroutine>>>,
    /// Those that have neither ended nor been cancelled.
    pub live: usize,
    pub next_id: u64,
    spare: Vec<Box<Coroutine>>,
}

#[inline]
pub(crate) fn is_done(heap: &Heap, coroutine: &Coroutine) -> bool {
    heap.tasks.objects[coroutine.task.index()].done
}

impl Scheduler {
    /// A coroutine that is in no queue yet. Its arguments are the running coroutine's top
    /// values, unless they are given.
    pub fn create(
        &mut self,
        heap: &mut Heap,
        code: &Code,
        function: usize,
        args: Option<&[Value]>,
    ) -> Result<Box<Coroutine>, Fault> {
        if self.live == MAX_COROUTINES {
            let problem = format!("more than {MAX_COROUTINES} coroutines at once");
            return Err(Fault::new(TrapCode::Limit, problem));
        }
        heap.allocate(HEADER_BYTES + Coroutine::first_room(code, function).bytes())?;
        heap.surcharge(|prices| prices.spawn, 1);
        let params = code.functions[function].params.into();
        let mut coroutine = self.spare.pop().unwrap_or_default();
        coroutine.start(code, function, args.unwrap_or_else(|| self.running.peek(params)));
        (coroutine.id, coroutine.task) = (self.next_id, heap.tasks.claim(Kind::Task).0);
        self.next_id += 1;
        self.live += 1;
        Ok(coroutine)
    }

    /// Marks a task as done, whether it has ended or is being cancelled.
    pub fn finish(&mut self, heap: &mut Heap, task: Value) {
        if !mem::replace(&mut heap.tasks.objects[task.index()].done, true) {
            self.live -= 1;
        }
    }

    pub fn discard(&mut self, heap: &mut Heap, coroutine: Box<Coroutine>) {
        heap.bytes -= coroutine.room.bytes();
        self.keep_spare(coroutine);
    }

    fn keep_spare(&mut self, coroutine: Box<Coroutine>) {
        if self.spare.len() < MAX_SPARE_COROUTINES && coroutine.is_small() {
            self.spare.push(coroutine);
        }
    }

    pub fn take_running(&mut self) -> Box<Coroutine> {
        self.busy = false;
        mem::replace(&mut self.running, self.spare.pop().unwrap_or_default())
    }

    pub fn resume(&mut self, coroutine: Box<Coroutine>) {
        let placeholder = mem::replace(&mut self.running, coroutine);
        self.keep_spare(placeholder);
        self.busy = true;
    }

    /// Gives the next waiting coroutine its turn, if there is one.
    pub fn switch(&mut self, heap: &mut Heap) -> bool {
        while let Some(coroutine) = self.waiting.pop_front() {
            if !is_done(heap, &coroutine) {
                self.resume(coroutine);
                return true;
            }
            self.discard(heap, coroutine);
        }
        false
    }

    /// Queues a coroutine as its request says. With none it goes first, in the next frame.
    #[inline]
    pub fn park(&mut self, mut coroutine: Box<Coroutine>, frame: u64) {
        match mem::take(&mut coroutine.request) {
            Request::None => self.waiting.push_front(coroutine),
            Request::Yield => self.ready.push(coroutine),
            Request::Sleep(frames) => {
                self.asleep.entry(frame.saturating_add(frames)).or_default().push(coroutine);
            }
        }
    }

    /// The next coroutine, if [`Self::rotate`] is all that the running one's `FRAME_SYNC` needs.
    #[inline]
    pub fn successor(&self, heap: &Heap) -> Option<&Coroutine> {
        let parks = self.running.request != Request::None && !is_done(heap, &self.running);
        let next = self.waiting.front().map(Box::as_ref);
        next.filter(|next| parks && !next.over_heap && !is_done(heap, next))
    }

    /// Parks the running coroutine and resumes the next, in one step.
    #[inline]
    pub fn rotate(&mut self, frame: u64) {
        if let Some(next) = self.waiting.pop_front() {
            let previous = mem::replace(&mut self.running, next);
            self.park(previous, frame);
        }
    }

    pub fn begin_frame(&mut self, frame: u64) {
        self.waiting.extend(self.ready.drain(..));
        while let Some(due) = self.asleep.first_entry().filter(|due| *due.key() <= frame) {
            self.waiting.extend(due.remove());
        }
    }

    /// Has a coroutine take a `HEAP_LIMIT` trap in the coming frame. False if it has ended.
    pub fn blame(&mut self, id: u64) -> bool {
        let mut sleepers = self.asleep.values_mut();
        let woken = sleepers.find_map(|due| {
            due.iter().position(|coroutine| coroutine.id == id).map(|at| due.remove(at))
        });
        self.waiting.extend(woken);
        self.asleep.retain(|_, due| !due.is_empty());
        let culprit = self.waiting.iter_mut().find(|coroutine| coroutine.id == id);
        culprit.map(|coroutine| coroutine.over_heap = true).is_some()
    }

    /// Prepares for a collection.
    pub fn drop_cancelled_and_trim(&mut self, heap: &Heap, code: &Code) {
        let keep = |coroutine: &mut Box<Coroutine>| {
            coroutine.trim(code);
            !is_done(heap, coroutine)
        };
        self.waiting.retain_mut(keep);
        self.ready.retain_mut(keep);
        self.asleep.retain(|_, due| {
            due.retain_mut(keep);
            !due.is_empty()
        });
    }

    /// Every coroutine that has a stack, in the order of their next turns.
    pub fn coroutines(&self) -> impl Iterator<Item = &Coroutine> {
        let queued = self.waiting.iter().chain(&self.ready).chain(self.asleep.values().flatten());
        self.busy.then_some(&self.running).into_iter().chain(queued).map(Box::as_ref)
    }
}
