//! One coroutine in a snapshot. Frame bases are not stored: they follow from the pcs.

use super::{SnapshotError, ensure};
use crate::fiber::{Fiber, Frame, MAX_CALL_DEPTH, Request, Room, Try};
use crate::heap::Heap;
use crate::isa::Opcode;
use crate::program::Code;
use crate::trap::Location;
use crate::value::{Kind, Value};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedCoroutine {
    id: u64,
    task: Value,
    /// Each call in progress, outermost first, then the instruction to run next.
    calls: Vec<Location>,
    /// Each open `TRY_BEGIN`, outermost first.
    tries: Vec<Location>,
    values: Vec<Value>,
    room: Room,
    request: Request,
    over_heap: bool,
}

const BAD_CALL: SnapshotError = SnapshotError("a call does not lead to the function after it");

impl SavedCoroutine {
    pub fn of(fiber: &Fiber, code: &Code) -> Self {
        Self {
            id: fiber.id,
            task: fiber.task,
            calls: fiber.calls().map(|(_, position)| code.location(position)).collect(),
            tries: fiber.tries.iter().map(|open| code.location(open.begin as usize)).collect(),
            values: fiber.values().iter().map(|value| value.canonical()).collect(),
            room: fiber.room,
            request: fiber.request,
            over_heap: fiber.over_heap,
        }
    }

    /// Rebuilds the coroutine and charges the heap for it. For each `EMIT` in progress, `handler`
    /// is given the event and the handler's depth, and says which function is running.
    pub fn to_fiber(
        &self,
        code: &Code,
        heap: &mut Heap,
        mut handler: impl FnMut(usize, usize) -> Option<u32>,
    ) -> Result<Box<Fiber>, SnapshotError> {
        let Self { id, task, request, over_heap, room, .. } = *self;
        ensure((1..=MAX_CALL_DEPTH + 1).contains(&self.calls.len()), "a call stack is impossible")?;
        ensure(task.kind == Kind::Task, "a coroutine has no task")?;
        heap.check_saved(&[task])?;
        heap.check_saved(&self.values)?;

        let mut fiber = Box::new(Fiber { id, task, request, over_heap, ..Fiber::default() });
        for (depth, &location) in self.calls.iter().enumerate() {
            if depth > 0 {
                descend(&mut fiber, code, location.function, &mut handler)?;
            }
            let (position, site) =
                code.find(location).ok_or(SnapshotError("a pc is no instruction"))?;
            (fiber.next, fiber.top) = (position, fiber.base + code.depth_at(position));
            for level in 0..site.tries {
                let begin = self
                    .tries
                    .get(fiber.tries.len())
                    .filter(|begin| begin.function == location.function);
                let begin = begin.and_then(|&begin| code.find(begin)).filter(|&(begin, site)| {
                    code.instructions[begin].opcode == Opcode::TryBegin && site.tries == level
                });
                let (begin, _) = begin.ok_or(SnapshotError("an open try is missing"))?;
                fiber.tries.push(Try { depth: depth as u32, begin: begin as u32 });
            }
        }
        ensure(fiber.tries.len() == self.tries.len(), "a try is open where none can be")?;
        ensure(fiber.top == self.values.len(), "a stack has the wrong height")?;

        let needed = fiber.needed_room(code);
        let fits = needed.slots <= room.slots
            && (needed.frames..=MAX_CALL_DEPTH as u32).contains(&room.frames)
            && needed.tries <= room.tries;
        ensure(fits && heap.allocate(room.bytes()).is_ok(), "a stack has the wrong size")?;
        fiber.stack.clone_from(&self.values);
        fiber.set_room(room);
        Ok(fiber)
    }
}

/// Follows the call that the fiber stands at into `function`.
fn descend(
    fiber: &mut Fiber,
    code: &Code,
    function: u32,
    handler: &mut impl FnMut(usize, usize) -> Option<u32>,
) -> Result<(), SnapshotError> {
    let call = &code.instructions[fiber.next];
    let callee = code.functions.get(function as usize).ok_or(BAD_CALL)?;
    let passed = match call.opcode {
        Opcode::Call if call.index() == function as usize => callee.params,
        Opcode::CallClosure if callee.fits_call(call) => callee.params,
        Opcode::Emit if handler(call.index(), fiber.frames.len() + 1) == Some(function) => 0,
        _ => return Err(BAD_CALL),
    };
    fiber.frames.push(Frame { base: fiber.base as u32, next: fiber.next as u32 + 1 });
    fiber.base = fiber.top - usize::from(passed);
    Ok(())
}
