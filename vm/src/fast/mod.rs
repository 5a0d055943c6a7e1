//! The fast tier: runs [lowered code](crate::lower), with one handler for each form of op.
//!
//! It knows nothing of traps or limits. It is given fuel, which is a number of cycles that ends
//! safely short of every limit, and it stops before any op that would not simply succeed. The
//! stepper does the rest.
//!
//! # Dispatch
//!
//! `build.rs` chooses how control gets from one op to the next:
//!
//! | way | how | where |
//! |---|---|---|
//! | `chained` | each handler ends by calling the next, which the optimiser makes a jump | optimised x86-64 and ARM64 |
//! | `looping` | one loop holds the common ops, and calls a handler for the others | wasm32, other targets, and opt-level 0 |
//!
//! Chained handlers often run two ops: `pairs` saves the jump between them, `fusion` also keeps the
//! first one's result in a register, and `vectors` finds their operands together. A syscall's op jumps
//! to its host's shortcut, if it has one.
//!
//! # Safety
//!
//! All the VM's `unsafe` is in `ops`. It relies on the invariants below, and a debug build asserts
//! each where it is used.
//!
//! | invariant | owner |
//! |---|---|
//! | An op reads only slots that are in use, and writes only inside its function's frame. | `lower::validate`, at load |
//! | Each static, function and syscall that an op names exists, and no op writes a literal. | `lower::validate` |
//! | A jump stays in its function, no op runs off a function's end, and every call has an entry to return to. | `lower::validate` |
//! | An [`Inst`] holds its operands as its handler expects them. | `encode` |
//! | A coroutine's stack has room for each frame on it, and `frames` has the capacity in its `room`. | `Coroutine::set_room`, `Cursor::callee_frame`; for a snapshot, `SavedCoroutine::to_coroutine` |
//! | A waiting caller's `next` follows a call in the function that owns its frame. | `Core::push_frame`, `Cursor::enter`; for a snapshot, `descend` |
//! | A waiting caller's `resume` is 0, or the op of the entry at its `next`. | `Frame::new`, `encode`, `lower::validate` |
//! | A handle in a slot in use, a static or a live object names a live object of its kind. | the collector; `HeapMut` and `Core::syscall` for the host's handles; `Heap::restore` and `check_saved` for a snapshot's |
//! | A closure's first item is the index of a function. | the verifier, for `MAKE_CLOSURE`; `Heap::restore` |
//! | A syscall touches no stack but through the slots that it is given. | `Core::syscall`, and `Call`, which leads only to the heap |
//! | A [`Dispatch`] has a handler for each syscall, and a state of their type. | `Vm::load`, `HostTable` |
//! | A [`Shortcut`] has as many arguments and results as its syscall. | `HostFunction::shortcut` |
//! | `Context`'s pointers are current. | `advance_after_work` after an allocation, `load_coroutine` after a switch |

mod encode;
#[cfg(chained_dispatch)]
mod fusion;
#[allow(unsafe_code)]
mod ops;
#[cfg(chained_dispatch)]
mod pairs;
#[cfg(chained_dispatch)]
mod vectors;

use crate::exec::{Core, Interrupt};
use crate::lower::{Deferred, Entry, Exit, Lowered, MAX_UNCOUNTED, Place};
use crate::program::{Code, Program};
use crate::value::{Kind, Value};
use ops::{Callee, Inst, Stopped};
pub(crate) use ops::{Dispatch, HostTable, Shortcut};

/// Lowered code, ready to run.
#[derive(Default)]
pub(crate) struct Threaded {
    insts: Vec<Inst>,
    callees: Vec<Callee>,
    entries: Vec<Entry>,
    exits: Vec<Exit>,
    deferred: Vec<Deferred>,
    pub literals: Vec<Value>,
}

impl Threaded {
    pub fn new(code: &Code, lowered: Lowered) -> Self {
        let (insts, callees) = encode::encode(code, &lowered);
        let Lowered { entries, exits, deferred, literals, .. } = lowered;
        Self { insts, callees, entries, exits, deferred, literals }
    }
}

/// Runs the running coroutine, and those after it in this frame, for less than `headroom` cycles.
/// The program is left between two PBX instructions.
#[inline]
pub(crate) fn run(
    core: &mut Core,
    program: &Program,
    host: &mut Dispatch,
    headroom: u64,
) -> Result<(), Interrupt> {
    let entry = program.threaded.entries[core.scheduler.running.next];
    // Up to `MAX_UNCOUNTED` instructions escape the fuel at the start, and as many at the end.
    let fuel = headroom.min(u32::MAX.into()) as i64 - 2 * i64::from(MAX_UNCOUNTED);
    if !entry.exists() || fuel < 0 {
        return Ok(());
    }
    core.counters.check_due = false;
    let Stopped { op, cycles, syscall } = ops::run(core, program, host, entry, fuel);
    let uncounted = rebuild_stack(core, &program.threaded, &program.threaded.exits[op]);
    core.counters.instructions = (cycles + uncounted) as u64 - core.heap.work;
    match syscall {
        Some(stop) => {
            let id = program.code.instructions[core.scheduler.running.next].index();
            core.complete_syscall(&program.code.syscalls[id], Err(stop))
        }
        None => Ok(()),
    }
}

/// Puts the deferred operands in their slots. Gives the instructions still to be counted.
fn rebuild_stack(core: &mut Core, threaded: &Threaded, exit: &Exit) -> i64 {
    let coroutine = &mut *core.scheduler.running;
    let frame = &mut coroutine.stack[coroutine.base..];
    let (mut position, mut top) = (exit.position, exit.top);
    for deferred in &threaded.deferred[exit.deferred.start as usize..exit.deferred.end as usize] {
        frame[deferred.slot as usize] = match deferred.from {
            Place::Slot(slot) => frame[slot as usize],
            Place::Static(index) => core.statics[index as usize],
            Place::Int(value) => i64::from(value).into(),
            Place::Field { slot, field } => {
                let record = frame[usize::from(slot)];
                let fields = (record.kind == Kind::Record).then(|| core.heap.list(record));
                let Some(&value) = fields.and_then(|fields| fields.get(usize::from(field))) else {
                    frame[deferred.slot as usize] = record;
                    (position, top) = (deferred.position, deferred.slot + 1);
                    break;
                };
                value
            }
        };
    }
    (coroutine.next, coroutine.top) = (position as usize, coroutine.base + top as usize);
    i64::from(exit.uncounted) - i64::from(exit.position - position)
}
