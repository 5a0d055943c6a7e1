//! Conversions between the small live types and their stored forms. Each names every field and
//! variant, so a change to a live type does not compile until it has been dealt with here.

use super::format::*;
use crate::coroutine::{Request, Room};
use crate::exec::Counters;
use crate::guards::Guards;
use crate::trap::{Location, Stop, TrapInfo};
use crate::value::{Kind, Value};

/// Converts both ways between structs with the same fields, or enums with the same variants.
macro_rules! alike {
    ($kind:tt $live:ident, $saved:ident $members:tt) => {
        alike!(@$kind $live => $saved $members);
        alike!(@$kind $saved => $live $members);
    };
    (@struct $from:ident => $to:ident { $($field:ident),* }) => {
        impl From<$from> for $to {
            fn from($from { $($field),* }: $from) -> Self {
                Self { $($field),* }
            }
        }
    };
    (@enum $from:ident => $to:ident { $($variant:ident $(($value:ident))?),* }) => {
        impl From<$from> for $to {
            #[inline]
            fn from(from: $from) -> Self {
                match from {
                    $($from::$variant $(($value))? => Self::$variant $(($value.into()))?,)*
                }
            }
        }
    };
}

alike!(struct Counters, SavedCounters {
    instructions, frames, safepoints, collections, ops_start, frame_start, survivors, grace,
    check_due
});
alike!(struct Guards, SavedGuards { ops, heap, emits });
alike!(struct Location, SavedLocation { function, pc });
alike!(struct Room, SavedRoom { slots, frames, tries });
alike!(enum Request, SavedRequest { None, Yield, Sleep(frames) });
alike!(enum Kind, SavedKind { Null, Bool, Int, Float, Str, Array, Record, Map, Closure, Task });
alike!(enum Stop, SavedStop {
    FrameSync, BudgetExhausted, Halted, EndOfRom, Breakpoint, Trap(trap), Panic(message)
});

pub(crate) fn convert_all<From: Copy + Into<To>, To>(items: &[From]) -> Vec<To> {
    items.iter().map(|&item| item.into()).collect()
}

impl From<Box<TrapInfo>> for SavedTrap {
    fn from(trap: Box<TrapInfo>) -> Self {
        let TrapInfo { code, opcode, pc, message, backtrace } = *trap;
        Self { code, opcode, pc, message, backtrace: convert_all(&backtrace) }
    }
}

impl From<SavedTrap> for Box<TrapInfo> {
    fn from(SavedTrap { code, opcode, pc, message, backtrace }: SavedTrap) -> Self {
        Box::new(TrapInfo { code, opcode, pc, message, backtrace: convert_all(&backtrace) })
    }
}

impl From<Value> for SavedValue {
    #[inline]
    fn from(value: Value) -> Self {
        Self(value.kind.into(), value.canonical().bits)
    }
}

impl From<SavedValue> for Value {
    #[inline]
    fn from(SavedValue(kind, bits): SavedValue) -> Self {
        Self::from((Kind::from(kind), bits))
    }
}
