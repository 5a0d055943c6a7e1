//! The fast tier: lowered code as a chain of handlers, each of which calls the next.
//!
//! It knows nothing of traps or limits. It is given fuel that ends safely short of every limit,
//! and stops before any op that would not simply succeed. The stepper does the rest.
//!
//! All the VM's `unsafe` is in `ops`, and rests on three things:
//! - The verifier: every slot that an op names is inside its function's frame, and every global,
//!   function and jump target exists.
//! - The stepper and `restore`: a coroutine's stack has room for each frame on it, and each frame
//!   returns to the instruction after a call.
//! - The heap: a handle in a slot in use, a static or a live object names a live object of its kind.

mod encode;
#[allow(unsafe_code)]
mod ops;
mod pairs;

use crate::exec::{Core, Interrupt};
use crate::host::Dispatch;
use crate::lower::{Deferred, Entry, Exit, Lowered, MAX_UNCOUNTED, Place};
use crate::program::{Code, Program};
use crate::value::{Kind, Value};
use ops::{Callee, Inst, Stopped};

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
    // Fuel does not see what is uncounted, on the way in or on the way out.
    let fuel = headroom.min(u32::MAX.into()) as i64 - 2 * i64::from(MAX_UNCOUNTED);
    if !entry.exists() || fuel < 0 {
        return Ok(());
    }
    core.counters.check_due = false;
    let Stopped { op, counted, syscall } = ops::run(core, program, host, entry, fuel);
    let uncounted = rebuild_stack(core, &program.threaded, &program.threaded.exits[op]);
    core.counters.instructions =
        core.counters.instructions.wrapping_add_signed(counted + uncounted);
    match syscall {
        Some(halted) => {
            let id = program.code.instructions[core.scheduler.running.next].index();
            core.complete_syscall(&program.code.syscalls[id], halted?)
        }
        None => Ok(()),
    }
}

/// Puts the deferred operands in their slots. Gives the instructions still to be counted.
fn rebuild_stack(core: &mut Core, threaded: &Threaded, exit: &Exit) -> i64 {
    let fiber = &mut *core.scheduler.running;
    let frame = &mut fiber.stack[fiber.base..];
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
    (fiber.next, fiber.top) = (position as usize, fiber.base + top as usize);
    i64::from(exit.uncounted) - i64::from(exit.position - position)
}
