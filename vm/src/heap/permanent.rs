//! The strings that every heap starts with and never collects.
//!
//! Snapshots store handles, so the numbering here is part of their format: first the ASCII
//! characters, then [`STORED_MESSAGES`], then the program's literals.

use super::Heap;
use crate::trap::TrapCode::{self, *};
use crate::value::{Kind, Value};

const CHARACTERS: usize = 128;

/// The traps whose plain messages are permanent. This list never grows: a later trap's message is
/// allocated when it is caught.
const STORED_MESSAGES: [TrapCode; 18] = [
    InvalidGate,
    DeadGate,
    Oob,
    Type,
    InvalidSyscall,
    StackUnderflow,
    InvalidLocal,
    OpcodeBudget,
    HeapLimit,
    EventStorm,
    DivZero,
    Overflow,
    CallDepth,
    Explicit,
    Capability,
    BadSuspend,
    Limit,
    BadArgument,
];

/// The string of one ASCII character.
#[inline(always)]
pub(crate) fn character(code: u8) -> Value {
    Value::handle(Kind::Str, code.into(), 0)
}

/// A trap's plain message, which a `try` can be given even when nothing can be allocated.
pub(crate) fn plain_message(code: TrapCode) -> Option<Value> {
    let index = STORED_MESSAGES.iter().position(|&stored| stored == code)?;
    Some(Value::handle(Kind::Str, CHARACTERS + index, 0))
}

/// The program's string literal with this index among them.
pub(crate) fn literal_string(index: usize) -> Value {
    Value::handle(Kind::Str, CHARACTERS + STORED_MESSAGES.len() + index, 0)
}

impl Heap {
    /// A heap that holds only the permanent strings.
    pub(crate) fn with_literals<'a>(literals: impl Iterator<Item = &'a str>) -> Self {
        let mut heap = Self { ceiling: u64::MAX, ..Self::default() };
        let mut add = |text: &str| _ = heap.strings.append(0, Kind::Str, text.into());
        (0..CHARACTERS as u8).for_each(|code| add(char::from(code).encode_utf8(&mut [0])));
        STORED_MESSAGES.iter().for_each(|code| add(code.message()));
        literals.for_each(add);
        heap.strings.permanent = heap.strings.objects.len();
        heap
    }
}
