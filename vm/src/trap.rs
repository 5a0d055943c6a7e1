//! Traps: the program's own faults, and the other reasons that a run stops.

use serde::{Deserialize, Serialize};
use std::fmt;

macro_rules! trap_codes {
    ($($variant:ident = $number:literal $name:literal $message:literal;)*) => {
        /// The kinds of trap. Their numbers never change.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum TrapCode {
            $(#[doc = concat!("`", $name, "`: ", $message, ".")] $variant = $number,)*
        }

        impl TrapCode {
            /// Every code, in the order of their numbers.
            pub const ALL: &[TrapCode] = &[$(Self::$variant),*];

            /// The code with this number.
            pub const fn from_number(number: u32) -> Option<Self> {
                match number { $($number => Some(Self::$variant),)* _ => None }
            }

            /// The name, such as `DIV_ZERO`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The message of a trap that has no details to add.
            pub(crate) const fn message(self) -> &'static str {
                match self { $(Self::$variant => $message,)* }
            }
        }
    };
}

trap_codes! {
    InvalidGate = 1 "INVALID_GATE" "a handle that never existed";
    DeadGate = 2 "DEAD_GATE" "a handle whose object was collected";
    Oob = 3 "OOB" "out of bounds";
    Type = 4 "TYPE" "a value of the wrong type";
    InvalidSyscall = 7 "INVALID_SYSCALL" "no such host function";
    StackUnderflow = 8 "STACK_UNDERFLOW" "too few values on the stack";
    InvalidLocal = 9 "INVALID_LOCAL" "no such local";
    OpcodeBudget = 10 "OPCODE_BUDGET" "opcode budget exceeded";
    HeapLimit = 11 "HEAP_LIMIT" "heap limit exceeded";
    EventStorm = 12 "EVENT_STORM" "event storm detected";
    DivZero = 13 "DIV_ZERO" "division by zero";
    Overflow = 14 "OVERFLOW" "integer overflow";
    CallDepth = 15 "CALL_DEPTH" "calls are nested too deeply";
    Explicit = 16 "EXPLICIT" "explicit trap";
    Capability = 17 "CAPABILITY" "capability not granted";
    BadSuspend = 18 "BAD_SUSPEND" "cannot wait for the next frame here";
    Limit = 19 "LIMIT" "over a limit";
    BadArgument = 20 "BAD_ARGUMENT" "bad argument";
}

impl TrapCode {
    /// The number that programs and reports see.
    pub const fn number(self) -> u32 {
        self as u32
    }
}

/// A trap on its way up: what an instruction or a host function fails with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault(Box<(TrapCode, Option<String>)>);

impl Fault {
    /// A fault with a message for the program's author.
    #[cold]
    pub fn new(code: TrapCode, message: impl Into<String>) -> Self {
        Self(Box::new((code, Some(message.into()))))
    }

    /// The kind of trap.
    pub fn code(&self) -> TrapCode {
        self.0.0
    }

    /// What went wrong.
    pub fn message(&self) -> &str {
        self.details().unwrap_or(self.code().message())
    }

    pub(crate) fn details(&self) -> Option<&str> {
        self.0.1.as_deref()
    }
}

impl From<TrapCode> for Fault {
    #[cold]
    fn from(code: TrapCode) -> Self {
        Self(Box::new((code, None)))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.code().name(), self.message())
    }
}

impl std::error::Error for Fault {}

/// A place in the code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Location {
    /// The function's index.
    pub function: u32,
    /// Bytes from the start of the code section.
    pub pc: u32,
}

/// A trap that no `try` caught.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TrapInfo {
    /// The number of a [`TrapCode`].
    pub code: u32,
    /// The number of the instruction that did not complete.
    pub opcode: u16,
    /// Its place, in bytes from the start of the code section.
    pub pc: u32,
    /// What went wrong. The wording may change between machine revisions.
    pub message: String,
    /// The instruction, then each call that led to it.
    pub backtrace: Vec<Location>,
}

impl TrapInfo {
    /// The name of the trap's code, such as `DIV_ZERO`.
    pub fn name(&self) -> &'static str {
        TrapCode::from_number(self.code).map_or("UNKNOWN", TrapCode::name)
    }
}

impl fmt::Display for TrapInfo {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "trap {} ({}) at pc {}: {}", self.name(), self.code, self.pc, self.message)
    }
}

impl std::error::Error for TrapInfo {}

/// Why a slice ended.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stop {
    /// The frame is complete.
    FrameSync,
    /// The slice ran out in the middle of a frame.
    BudgetExhausted,
    /// The program ran `HALT`, or a host function halted it.
    Halted,
    /// No coroutine is left.
    EndOfRom,
    /// The observer asked to stop.
    Breakpoint,
    /// The program trapped.
    Trap(Box<TrapInfo>),
    /// The host or the VM broke an invariant.
    Panic(String),
}
