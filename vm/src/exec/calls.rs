//! Calls, returns and events.

use super::Core;
use crate::coroutine::Frame;
use crate::guards::or_unlimited;
use crate::heap::Heap;
use crate::isa::Instruction;
use crate::program::Code;
use crate::trap::{Fault, TrapCode};

/// Setting up or handing back fewer of a frame's slots than this costs nothing extra.
pub(crate) const FREE_SLOTS: usize = 64;

pub(super) const fn slot_cycles(slots: usize) -> u64 {
    if slots < FREE_SLOTS { 0 } else { slots as u64 / 4 }
}

fn charge_for_slots(heap: &mut Heap, slots: usize) {
    heap.charge(slot_cycles(slots));
    heap.surcharge(|prices| prices.rare_step, (slots >= FREE_SLOTS).into());
}

/// An `EMIT` whose handlers are running. Its arguments stay on the emitter's stack.
#[derive(Clone, Copy)]
pub(crate) struct Emit {
    pub event: usize,
    /// The position, among the event's handlers, of the one that is running.
    pub handler: usize,
    /// How many callers that handler has.
    pub depth: usize,
}

/// Handlers cannot suspend, so all of these belong to the running coroutine.
#[derive(Default)]
pub(crate) struct Emits {
    pub active: Vec<Emit>,
    /// For each event: how many of its emits are active, and how many the outermost has led to.
    pub nesting: Vec<(u32, u64)>,
}

impl Emits {
    pub fn new(events: usize) -> Self {
        Self { active: Vec::new(), nesting: vec![(0, 0); events] }
    }

    /// How many callers the innermost handler has, or 0. A `RET` at this depth ends that handler,
    /// or the coroutine.
    pub fn handler_depth(&self) -> usize {
        self.active.last().map_or(0, |emit| emit.depth)
    }

    pub fn open(&mut self, emit: Emit) {
        let (active, nested) = &mut self.nesting[emit.event];
        *nested = if *active == 0 { 0 } else { *nested + 1 };
        *active += 1;
        self.active.push(emit);
    }

    /// Ends the emits whose handlers have more callers than this.
    pub fn close_above(&mut self, depth: usize) {
        while let Some(emit) = self.active.pop_if(|emit| emit.depth > depth) {
            self.nesting[emit.event].0 -= 1;
        }
    }
}

impl Core {
    pub(super) fn call(&mut self, code: &Code, function: usize) -> Result<(), Fault> {
        let callee = &code.functions[function];
        let base = self.scheduler.running.top - usize::from(callee.params);
        self.push_frame(base + callee.frame_size())?;
        self.enter(code, function, base);
        Ok(())
    }

    pub(super) fn call_closure(&mut self, code: &Code, call: &Instruction) -> Result<(), Fault> {
        let function = self.heap.closure_function(self.scheduler.running.last())?;
        if let Some(problem) = code.functions[function].closure_mismatch(call) {
            return Err(Fault::new(TrapCode::Type, problem));
        }
        self.call(code, function)?;
        self.heap.surcharge(|prices| prices.closure_call, 1);
        let coroutine = &mut *self.scheduler.running;
        coroutine.stack[coroutine.base..=coroutine.base + call.index()].rotate_right(1);
        Ok(())
    }

    fn push_frame(&mut self, slots: usize) -> Result<(), Fault> {
        let coroutine = &mut *self.scheduler.running;
        coroutine.prepare_call(&mut self.heap, slots)?;
        coroutine.frames.push(Frame::new(coroutine));
        Ok(())
    }

    fn enter(&mut self, code: &Code, function: usize, base: usize) {
        charge_for_slots(&mut self.heap, code.functions[function].variables());
        self.scheduler.running.enter(code, function, base);
    }

    /// A `RET` that has a caller.
    pub(super) fn ret(&mut self, code: &Code) {
        let coroutine = &mut *self.scheduler.running;
        let results = usize::from(code.function_at(coroutine.next).returns);
        charge_for_slots(&mut self.heap, results);
        coroutine.stack.copy_within(coroutine.top - results..coroutine.top, coroutine.base);
        coroutine.top = coroutine.base + results;
        if let Some(emit) =
            self.emits.active.last_mut().filter(|emit| emit.depth == coroutine.frames.len())
        {
            emit.handler += 1;
            let (emit, event) = (*emit, &code.events[emit.event]);
            if emit.handler < event.functions.len() {
                return self.enter_handler(code, emit);
            }
            coroutine.top -= event.params;
            self.emits.close_above(emit.depth - 1);
        }
        if let Some(caller) = coroutine.frames.pop() {
            (coroutine.base, coroutine.next) = (caller.base as usize, caller.next as usize);
        }
    }

    pub(super) fn emit(&mut self, code: &Code, event: usize) -> Result<(), Fault> {
        let handlers = &code.events[event];
        let coroutine = &mut *self.scheduler.running;
        if handlers.functions.is_empty() {
            coroutine.top -= handlers.params;
            coroutine.next += 1;
            return Ok(());
        }
        let (active, nested) = self.emits.nesting[event];
        if active > 0 && nested >= or_unlimited(self.guards.emits) {
            return Err(TrapCode::EventStorm.into());
        }
        // Room for the largest handler now, so that going on to the next cannot fail.
        let slots = coroutine.top + handlers.frame_size;
        self.push_frame(slots)?;
        let emit = Emit { event, handler: 0, depth: self.scheduler.running.frames.len() };
        self.emits.open(emit);
        self.enter_handler(code, emit);
        Ok(())
    }

    fn enter_handler(&mut self, code: &Code, emit: Emit) {
        let handlers = &code.events[emit.event];
        let coroutine = &mut *self.scheduler.running;
        let base = coroutine.top;
        self.heap.surcharge(|prices| prices.rare_step, 1);
        coroutine.stack.copy_within(base - handlers.params..base, base);
        self.enter(code, handlers.functions[emit.handler] as usize, base);
    }
}
