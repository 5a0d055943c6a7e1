//! One coroutine in a snapshot. Frame bases are not stored: they follow from the pcs.

use super::{SavedCoroutine, SnapshotError, convert_all, ensure};
use crate::coroutine::{Coroutine, Frame, MAX_CALL_DEPTH, Room, Try};
use crate::heap::Heap;
use crate::isa::Opcode;
use crate::program::Code;
use crate::value::{Kind, Value};

const BAD_CALL: SnapshotError = SnapshotError("a call does not lead to the function after it");

impl SavedCoroutine {
    pub fn of(coroutine: &Coroutine, code: &Code) -> Self {
        Self {
            id: coroutine.id,
            task: coroutine.task.into(),
            calls: coroutine.calls().map(|(_, position)| code.location(position).into()).collect(),
            tries: coroutine
                .tries
                .iter()
                .map(|open| code.location(open.begin as usize).into())
                .collect(),
            values: convert_all(coroutine.values()),
            room: coroutine.room.into(),
            request: coroutine.request.into(),
            over_heap: coroutine.over_heap,
        }
    }

    /// Rebuilds the coroutine and charges the heap for it. For each `EMIT` in progress, `handler`
    /// is given the event and the handler's depth, and says which function is running.
    pub fn to_coroutine(
        &self,
        code: &Code,
        heap: &mut Heap,
        mut handler: impl FnMut(usize, usize) -> Option<u32>,
    ) -> Result<Box<Coroutine>, SnapshotError> {
        let Self { id, over_heap, .. } = *self;
        let (task, request, room) =
            (Value::from(self.task), self.request.into(), Room::from(self.room));
        ensure((1..=MAX_CALL_DEPTH + 1).contains(&self.calls.len()), "a call stack is impossible")?;
        ensure(task.kind == Kind::Task, "a coroutine has no task")?;
        heap.check_saved(&[self.task])?;
        let stack = heap.check_saved(&self.values)?;

        let mut coroutine =
            Box::new(Coroutine { id, task, request, over_heap, ..Coroutine::default() });
        for (depth, &location) in self.calls.iter().enumerate() {
            if depth > 0 {
                descend(&mut coroutine, code, location.function, &mut handler)?;
            }
            let (position, site) =
                code.find(location.into()).ok_or(SnapshotError("a pc is no instruction"))?;
            (coroutine.next, coroutine.top) = (position, coroutine.base + code.depth_at(position));
            for level in 0..site.tries {
                let begin = self
                    .tries
                    .get(coroutine.tries.len())
                    .filter(|begin| begin.function == location.function);
                let begin =
                    begin.and_then(|&begin| code.find(begin.into())).filter(|&(begin, site)| {
                        code.instructions[begin].opcode == Opcode::TryBegin && site.tries == level
                    });
                let (begin, _) = begin.ok_or(SnapshotError("an open try is missing"))?;
                coroutine.tries.push(Try { depth: depth as u32, begin: begin as u32 });
            }
        }
        ensure(coroutine.tries.len() == self.tries.len(), "a try is open where none can be")?;
        ensure(coroutine.top == self.values.len(), "a stack has the wrong height")?;

        let needed = coroutine.needed_room(code);
        let fits = needed.slots <= room.slots
            && (needed.frames..=MAX_CALL_DEPTH as u32).contains(&room.frames)
            && needed.tries <= room.tries;
        ensure(fits && heap.allocate(room.bytes()).is_ok(), "a stack has the wrong size")?;
        coroutine.stack = stack;
        coroutine.set_room(room);
        Ok(coroutine)
    }
}

/// Follows the call that the coroutine stands at into `function`.
fn descend(
    coroutine: &mut Coroutine,
    code: &Code,
    function: u32,
    handler: &mut impl FnMut(usize, usize) -> Option<u32>,
) -> Result<(), SnapshotError> {
    let call = &code.instructions[coroutine.next];
    let callee = code.functions.get(function as usize).ok_or(BAD_CALL)?;
    let passed = match call.opcode {
        Opcode::Call if call.index() == function as usize => callee.params,
        Opcode::CallClosure if callee.fits_call(call) => callee.params,
        Opcode::Emit if handler(call.index(), coroutine.frames.len() + 1) == Some(function) => 0,
        _ => return Err(BAD_CALL),
    };
    coroutine.frames.push(Frame::new(coroutine));
    coroutine.base = coroutine.top - usize::from(passed);
    Ok(())
}
