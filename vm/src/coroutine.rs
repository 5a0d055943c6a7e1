//! One coroutine's stack of values, calls and open `try`s.

use crate::heap::{Heap, VALUE_BYTES};
use crate::isa::Opcode;
use crate::program::Code;
use crate::trap::{Fault, Location, TrapCode};
use crate::value::Value;

pub(crate) const MAX_CALL_DEPTH: usize = 1024;
const COROUTINE_BYTES: u64 = 192;
/// A collection leaves a stack alone up to this size.
const UNTRIMMED_ROOM: usize = 256;

/// A function that is waiting for its call to return.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub base: u32,
    /// The instruction after its call.
    pub next: u32,
    /// The same place in the fast tier's code, in bytes, or 0 if that tier did not make the call.
    pub resume: u32,
}

impl Frame {
    /// The frame of a coroutine's running function, which is at a call.
    pub fn new(caller: &Coroutine) -> Self {
        Self { base: caller.base as u32, next: caller.next as u32 + 1, resume: 0 }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Try {
    /// How many callers the function that opened it has.
    pub depth: u32,
    /// The position of its `TRY_BEGIN`.
    pub begin: u32,
}

/// What a coroutine wants of its next `FRAME_SYNC`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Request {
    #[default]
    None,
    Yield,
    Sleep(u64),
}

impl Request {
    #[inline]
    pub fn sleep(frames: i64) -> Self {
        Self::Sleep(frames.max(1) as u64)
    }
}

/// The capacity that a coroutine is charged for. Each part doubles when full, so that most calls
/// need no accounting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Room {
    pub slots: u32,
    pub frames: u32,
    pub tries: u32,
}

impl Room {
    pub fn bytes(self) -> u64 {
        let entries = u64::from(self.slots) + u64::from(self.frames) + u64::from(self.tries);
        COROUTINE_BYTES + VALUE_BYTES * entries
    }
}

#[derive(Default)]
pub(crate) struct Coroutine {
    /// Counts up from 0 in the order of spawning.
    pub id: u64,
    pub task: Value,
    /// As long as `room.slots`. What lies above `top` is stale, and is never read.
    pub stack: Vec<Value>,
    /// Its capacity is at least `room.frames`.
    pub frames: Vec<Frame>,
    pub tries: Vec<Try>,
    pub room: Room,
    /// Where the running function's variables start.
    pub base: usize,
    pub top: usize,
    /// The instruction to run next.
    pub next: usize,
    pub request: Request,
    /// It has been woken to take the `HEAP_LIMIT` trap of the frame before.
    pub over_heap: bool,
}

impl Coroutine {
    /// Readies this coroutine, new or finished, to run a function. The caller has charged `room`.
    pub fn start(&mut self, code: &Code, function: usize, args: &[Value]) {
        self.frames.clear();
        self.tries.clear();
        self.set_room(Self::first_room(code, function));
        self.stack[..args.len()].copy_from_slice(args);
        (self.request, self.over_heap) = (Request::None, false);
        self.enter(code, function, 0);
    }

    pub fn first_room(code: &Code, function: usize) -> Room {
        Room { slots: code.functions[function].frame_size() as u32, frames: 0, tries: 0 }
    }

    /// Begins a function whose arguments are already at `base`.
    pub fn enter(&mut self, code: &Code, function: usize, base: usize) {
        let shape = &code.functions[function];
        (self.base, self.top) = (base, base + shape.variables());
        self.stack[base + usize::from(shape.params)..self.top].fill(Value::NULL);
        self.next = code.starts[function] as usize;
    }

    pub fn set_room(&mut self, room: Room) {
        self.room = room;
        self.stack.resize(room.slots as usize, Value::NULL);
        self.frames.reserve_exact(room.frames as usize - self.frames.len());
    }

    /// Makes room for one more call, whose frame ends at `slots`.
    pub fn prepare_call(&mut self, heap: &mut Heap, slots: usize) -> Result<(), Fault> {
        if self.frames.len() == MAX_CALL_DEPTH {
            let problem = format!("calls are nested more than {MAX_CALL_DEPTH} deep");
            return Err(Fault::new(TrapCode::CallDepth, problem));
        }
        let frames = enlarged(self.room.frames, self.frames.len() + 1).min(MAX_CALL_DEPTH as u32);
        self.enlarge(heap, Room { slots: enlarged(self.room.slots, slots), frames, ..self.room })
    }

    pub fn prepare_try(&mut self, heap: &mut Heap) -> Result<(), Fault> {
        let tries = enlarged(self.room.tries, self.tries.len() + 1);
        self.enlarge(heap, Room { tries, ..self.room })
    }

    fn enlarge(&mut self, heap: &mut Heap, room: Room) -> Result<(), Fault> {
        if room != self.room {
            heap.grow(room.bytes() - self.room.bytes(), room.bytes())?;
            self.set_room(room);
        }
        Ok(())
    }

    /// The least room that the calls in progress could do with.
    pub fn needed_room(&self, code: &Code) -> Room {
        let own = self.calls().map(|(base, at)| base + code.function_at(at).frame_size());
        let ends = own.chain(self.calls().take(self.frames.len()).filter_map(|(base, at)| {
            let emit = Some(&code.instructions[at]).filter(|call| call.opcode == Opcode::Emit)?;
            Some(base + code.depth_at(at) + code.events[emit.index()].frame_size)
        }));
        Room {
            slots: ends.max().unwrap_or(0) as u32,
            frames: self.frames.len() as u32,
            tries: self.tries.len() as u32,
        }
    }

    /// Gives back what a deep recursion, now over, has left behind.
    pub fn trim(&mut self, code: &Code) {
        let Room { slots, frames, tries } = self.room;
        if slots.max(frames).max(tries) as usize <= UNTRIMMED_ROOM {
            return;
        }
        let needed = self.needed_room(code);
        let cut = |room: u32, needed: u32| room.min(needed.max(UNTRIMMED_ROOM as u32));
        self.set_room(Room {
            slots: cut(slots, needed.slots),
            frames: cut(frames, needed.frames),
            tries: cut(tries, needed.tries),
        });
        self.stack.shrink_to_fit();
        self.frames.shrink_to(self.room.frames as usize);
        self.tries.shrink_to(self.room.tries as usize);
    }

    /// Whether keeping this coroutine for reuse would hold on to little memory.
    pub fn is_small(&self) -> bool {
        self.stack.capacity() + self.frames.capacity() + self.tries.capacity() <= UNTRIMMED_ROOM
    }

    /// The base and the instruction in progress of each function, outermost first.
    pub fn calls(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let callers =
            self.frames.iter().map(|frame| (frame.base as usize, frame.next as usize - 1));
        callers.chain([(self.base, self.next)])
    }

    pub fn backtrace(&self, code: &Code) -> Vec<Location> {
        self.calls().rev().map(|(_, position)| code.location(position)).collect()
    }

    pub fn values(&self) -> &[Value] {
        &self.stack[..self.top]
    }

    /// The top `count` values, which stay where they are until the instruction is sure to complete.
    #[inline]
    pub fn peek(&self, count: usize) -> &[Value] {
        &self.stack[self.top - count..self.top]
    }

    #[inline]
    pub fn last(&self) -> Value {
        self.stack[self.top - 1]
    }

    #[inline]
    pub fn push(&mut self, value: Value) {
        self.stack[self.top] = value;
        self.top += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Value {
        self.top -= 1;
        self.stack[self.top]
    }

    /// Pops an instruction's operands and pushes its result.
    #[inline]
    pub fn replace(&mut self, count: usize, result: Option<Value>) {
        self.top -= count;
        if let Some(result) = result {
            self.push(result);
        }
    }
}

fn enlarged(room: u32, needed: usize) -> u32 {
    if needed <= room as usize { room } else { (needed as u32).max(room.saturating_mul(2)) }
}
