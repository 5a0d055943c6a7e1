//! The traps that syscalls raise, and the checks on arguments that many of them share.

use brasa_vm::{Call, Fault, TrapCode};

pub(crate) fn bad_argument(message: impl Into<String>) -> Fault {
    Fault::new(TrapCode::BadArgument, message)
}

pub(crate) fn limit(message: impl Into<String>) -> Fault {
    Fault::new(TrapCode::Limit, message)
}

/// `number` as one of `count` things that are numbered from 0.
#[inline]
pub(crate) fn numbered(what: &str, number: i64, count: usize) -> Result<usize, Fault> {
    usize::try_from(number).ok().filter(|&index| index < count).ok_or_else(|| {
        bad_argument(format!("there is no {what} {number}: they go from 0 to {}", count - 1))
    })
}

/// The variant of a host enum that a program passed by position.
#[inline]
pub(crate) fn variant<T: Copy>(name: &str, number: i64, all: &[T]) -> Result<T, Fault> {
    Ok(all[numbered(name, number, all.len())?])
}

/// An int argument that counts something.
#[inline]
pub(crate) fn count(call: &Call, index: usize, name: &str) -> Result<usize, Fault> {
    let number = call.int(index);
    usize::try_from(number).map_err(|_| bad_argument(format!("`{name}` is negative: {number}")))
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
    let items = call.heap().items(array)?.iter().enumerate();
    items
        .map(|(at, &item)| {
            read(item).ok_or_else(|| bad_argument(format!("item {at} is not {wanted}")))
        })
        .collect()
}
