//! Taking a trap to the nearest `try`, or to the host.

use super::calls::slot_cycles;
use super::{Core, Interrupt};
use crate::heap::plain_message;
use crate::trap::{Fault, Location, Stop, TrapCode, TrapInfo};
use crate::value::Value;

/// What entering a handler costs, beyond its message.
const CATCH_CYCLES: u64 = 64;
/// A raised message may be as large as the heap; the host is given this much of it.
const MAX_MESSAGE_BYTES: usize = 4096;

impl Core {
    /// Gives the reason to stop, unless the program can go on.
    #[cold]
    pub(super) fn handle(&mut self, interrupt: Interrupt) -> Option<Stop> {
        let can_catch = self.scheduler.busy && !self.scheduler.running.tries.is_empty();
        let trap = match interrupt {
            Interrupt::Stop(stop) => return Some(stop),
            Interrupt::Raise(code, message) if can_catch => {
                self.unwind(code, message);
                return None;
            }
            Interrupt::Fault(fault) if can_catch && fault.code() != TrapCode::EventStorm => {
                self.catch(&fault);
                return None;
            }
            Interrupt::Raise(_, message) => {
                self.trap(TrapCode::Explicit, self.heap.string(message))
            }
            Interrupt::Fault(fault) => self.trap(fault.code(), fault.message()),
        };
        Some(Stop::Trap(trap))
    }

    fn catch(&mut self, fault: &Fault) {
        match fault.code() {
            TrapCode::OpcodeBudget => self.counters.ops_start = self.counters.instructions,
            TrapCode::HeapLimit => {
                self.counters.grace = true;
                self.set_guards(self.guards);
            }
            _ => {}
        }
        let message = match plain_message(fault.code()) {
            Some(plain) if fault.details().is_none() => Some(plain),
            plain => self.heap.new_str(fault.message()).ok().or(plain),
        };
        let code = i64::from(fault.code().number());
        self.unwind(code.into(), message.or(plain_message(TrapCode::HeapLimit)).into());
    }

    fn unwind(&mut self, trap_code: Value, message: Value) {
        let (code, coroutine) = (&self.program.code, &mut *self.scheduler.running);
        let Some(open) = coroutine.tries.pop() else { return };
        let (depth, begin) = (open.depth as usize, open.begin as usize);
        // Arguments belong to the function that was called, and go with it.
        let mut kept = coroutine.top;
        if let Some(&frame) = coroutine.frames.get(depth) {
            kept = coroutine
                .frames
                .get(depth + 1)
                .map_or(coroutine.base, |callee| callee.base as usize);
            coroutine.base = frame.base as usize;
            coroutine.frames.truncate(depth);
        }
        self.emits.close_above(depth);
        coroutine.top = coroutine.base + code.depth_at(begin);
        // The guarded code may have popped what was there before it.
        let popped = &mut coroutine.stack[kept.min(coroutine.top)..coroutine.top];
        popped.fill(Value::NULL);
        self.heap.charge(CATCH_CYCLES + slot_cycles(popped.len()));
        self.heap.surcharge(|prices| prices.catch, 1);
        coroutine.push(trap_code);
        coroutine.push(message);
        coroutine.next = code.instructions[begin].index();
        self.counters.check_due = true;
    }

    /// A trap at the instruction that the program would run next.
    pub(crate) fn trap(&self, code: TrapCode, message: &str) -> Box<TrapInfo> {
        let coroutine = self.scheduler.coroutines().next();
        let backtrace = coroutine.map(|coroutine| coroutine.backtrace(&self.program.code));
        self.trap_at(code, message, backtrace.unwrap_or_default())
    }

    /// The heap guard's trap for a coroutine that ended at `position`.
    pub(super) fn heap_trap_at(&self, position: usize) -> Box<TrapInfo> {
        let code = TrapCode::HeapLimit;
        self.trap_at(code, code.message(), vec![self.program.code.location(position)])
    }

    fn trap_at(&self, trap: TrapCode, message: &str, backtrace: Vec<Location>) -> Box<TrapInfo> {
        let code = &self.program.code;
        let place = backtrace.first().copied().unwrap_or_default();
        let opcode = code.find(place).map(|(position, _)| code.instructions[position].opcode);
        Box::new(TrapInfo {
            code: trap.number(),
            opcode: opcode.map_or(0, |opcode| opcode.number()),
            pc: place.pc,
            message: message[..message.floor_char_boundary(MAX_MESSAGE_BYTES)].into(),
            backtrace,
        })
    }
}
