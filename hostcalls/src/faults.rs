//! The traps that syscalls raise, the checks on arguments that many share, and advice on traps.

use crate::Rules;
use brasa_vm::{Call, Fault, Opcode, TrapCode, TrapInfo};

/// What an author can do about a trap, where its message does not say. It is kept out of the
/// message, because a game can read that and pays for its length.
pub fn advice(trap: &TrapInfo, rules: Rules) -> Option<&'static str> {
    let frame_had_ended =
        matches!(Opcode::from_number(trap.opcode), Some(Opcode::FrameSync | Opcode::Ret));
    Some(match TrapCode::from_number(trap.code)? {
        TrapCode::HeapLimit if frame_had_ended => {
            "This much was still in use after the garbage was freed. Look for an array, a map or \
             a number of tasks that only ever grows."
        }
        TrapCode::HeapLimit => {
            "Garbage is freed only between frames, and counts until then. If a long loop makes \
             strings or objects that it does not keep, `yield` in it now and then. To build a long \
             string, `join` an array of its pieces."
        }
        TrapCode::Limit if !rules.exact_saves && trap.message.contains("in a memory card slot") => {
            "With `machine = 2` in cart.toml, `mem.save` and `mem.write` pack a large save to fit."
        }
        _ => return None,
    })
}

pub(crate) fn bad_argument(message: impl Into<String>) -> Fault {
    Fault::new(TrapCode::BadArgument, message)
}

pub(crate) fn limit(message: impl Into<String>) -> Fault {
    Fault::new(TrapCode::Limit, message)
}

/// `number` as one of `count` things that are numbered from 0.
#[inline]
pub(crate) fn numbered(what: &str, number: i64, count: usize) -> Result<usize, Fault> {
    usize::try_from(number)
        .ok()
        .filter(|&index| index < count)
        .ok_or_else(|| no_such(what, number, count))
}

#[cold]
#[inline(never)]
fn no_such(what: &str, number: i64, count: usize) -> Fault {
    bad_argument(format!("there is no {what} {number}: they go from 0 to {}", count - 1))
}

/// The variant of a host enum that a program passed by position.
#[inline]
pub(crate) fn variant<T: Copy>(name: &str, number: i64, all: &[T]) -> Result<T, Fault> {
    Ok(all[numbered(name, number, all.len())?])
}

/// An int argument that counts something. It is no `usize`, which a 32-bit host would cut short.
#[inline]
pub(crate) fn count(call: &Call, index: usize, name: &str) -> Result<u64, Fault> {
    let number = call.int(index);
    u64::try_from(number).map_err(|_| bad_argument(format!("`{name}` is negative: {number}")))
}

/// The items of an array argument, each read by `read` at a cycle apiece.
pub(crate) fn items_as<T>(
    call: &mut Call,
    index: usize,
    wanted: &str,
    read: impl Fn(brasa_vm::Value) -> Option<T>,
) -> Result<Vec<T>, Fault> {
    let array = call.arg(index);
    call.charge(call.heap().items(array)?.len() as u64);
    let items = call.heap().items(array)?;
    let mut all = Vec::with_capacity(items.len());
    all.extend(items.iter().map_while(|&item| read(item)));
    if all.len() < items.len() {
        return Err(bad_argument(format!("item {} is not {wanted}", all.len())));
    }
    Ok(all)
}
