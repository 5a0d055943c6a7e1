//! Whose turn it is. Each queue owns its coroutines; a cancelled one is dropped when next met.

// A switch moves a pointer rather than a fiber.
#![allow(clippy::vec_box)]

use crate::fiber::{Fiber, Request};
use crate::heap::{HEADER_BYTES, Heap};
use crate::program::Code;
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};
use std::collections::{BTreeMap, VecDeque};
use std::mem;

pub(crate) const MAX_COROUTINES: usize = 65_536;
const MAX_SPARE_FIBERS: usize = 4096;

#[derive(Default)]
pub(crate) struct Scheduler {
    /// Means nothing unless `busy`.
    pub running: Box<Fiber>,
    pub busy: bool,
    /// Still to have their turn in this frame.
    pub waiting: VecDeque<Box<Fiber>>,
    /// Have yielded in this frame.
    pub ready: Vec<Box<Fiber>>,
    /// By the frame in which they wake, then in the order that they fell asleep.
    pub asleep: BTreeMap<u64, Vec<Box<Fiber>>>,
    /// Those that have neither ended nor been cancelled.
    pub live: usize,
    pub next_id: u64,
    spare: Vec<Box<Fiber>>,
}

#[inline]
pub(crate) fn is_done(heap: &Heap, fiber: &Fiber) -> bool {
    heap.tasks.objects[fiber.task.index()].done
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
    ) -> Result<Box<Fiber>, Fault> {
        if self.live == MAX_COROUTINES {
            let problem = format!("more than {MAX_COROUTINES} coroutines at once");
            return Err(Fault::new(TrapCode::Limit, problem));
        }
        heap.allocate(HEADER_BYTES + Fiber::first_room(code, function).bytes())?;
        let params = code.functions[function].params.into();
        let mut fiber = self.spare.pop().unwrap_or_default();
        fiber.start(code, function, args.unwrap_or_else(|| self.running.peek(params)));
        (fiber.id, fiber.task) = (self.next_id, heap.tasks.claim(Kind::Task).0);
        self.next_id += 1;
        self.live += 1;
        Ok(fiber)
    }

    /// Marks a task as done, whether it has ended or is being cancelled.
    pub fn finish(&mut self, heap: &mut Heap, task: Value) {
        if !mem::replace(&mut heap.tasks.objects[task.index()].done, true) {
            self.live -= 1;
        }
    }

    pub fn discard(&mut self, heap: &mut Heap, fiber: Box<Fiber>) {
        heap.bytes -= fiber.room.bytes();
        self.keep_spare(fiber);
    }

    fn keep_spare(&mut self, fiber: Box<Fiber>) {
        if self.spare.len() < MAX_SPARE_FIBERS && fiber.is_small() {
            self.spare.push(fiber);
        }
    }

    pub fn take_running(&mut self) -> Box<Fiber> {
        self.busy = false;
        mem::replace(&mut self.running, self.spare.pop().unwrap_or_default())
    }

    pub fn resume(&mut self, fiber: Box<Fiber>) {
        let placeholder = mem::replace(&mut self.running, fiber);
        self.keep_spare(placeholder);
        self.busy = true;
    }

    /// Gives the next waiting coroutine its turn, if there is one.
    pub fn switch(&mut self, heap: &mut Heap) -> bool {
        while let Some(fiber) = self.waiting.pop_front() {
            if !is_done(heap, &fiber) {
                self.resume(fiber);
                return true;
            }
            self.discard(heap, fiber);
        }
        false
    }

    /// Queues a coroutine as its request says. With none it goes first, in the next frame.
    #[inline]
    pub fn park(&mut self, mut fiber: Box<Fiber>, frame: u64) {
        match mem::take(&mut fiber.request) {
            Request::None => self.waiting.push_front(fiber),
            Request::Yield => self.ready.push(fiber),
            Request::Sleep(frames) => {
                self.asleep.entry(frame.saturating_add(frames)).or_default().push(fiber);
            }
        }
    }

    /// Who runs next, if the running coroutine's `FRAME_SYNC` is no more than a [`Self::rotate`].
    #[inline]
    pub fn successor(&self, heap: &Heap) -> Option<&Fiber> {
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
        let woken = sleepers
            .find_map(|due| due.iter().position(|fiber| fiber.id == id).map(|at| due.remove(at)));
        self.waiting.extend(woken);
        self.asleep.retain(|_, due| !due.is_empty());
        let culprit = self.waiting.iter_mut().find(|fiber| fiber.id == id);
        culprit.map(|fiber| fiber.over_heap = true).is_some()
    }

    /// Drops the cancelled and trims the rest, ahead of a collection.
    pub fn tidy(&mut self, heap: &Heap, code: &Code) {
        let keep = |fiber: &mut Box<Fiber>| {
            fiber.trim(code);
            !is_done(heap, fiber)
        };
        self.waiting.retain_mut(keep);
        self.ready.retain_mut(keep);
        self.asleep.retain(|_, due| {
            due.retain_mut(keep);
            !due.is_empty()
        });
    }

    /// Every coroutine that has a stack, in the order of their next turns.
    pub fn fibers(&self) -> impl Iterator<Item = &Fiber> {
        let queued = self.waiting.iter().chain(&self.ready).chain(self.asleep.values().flatten());
        self.busy.then_some(&self.running).into_iter().chain(queued).map(Box::as_ref)
    }
}
