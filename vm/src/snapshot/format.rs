//! What a snapshot stores. Users keep these in files, so every type here is frozen: its fields and
//! variants, their names and their order. None of them mentions a live type, which can then change
//! freely.

use serde::{Deserialize, Serialize};

/// Everything that a [`Vm`](crate::Vm) needs to go on, given the same program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub(super) counters: SavedCounters,
    pub(super) work: u64,
    pub(super) turn_bytes: u64,
    pub(super) next_id: u64,
    pub(super) guards: SavedGuards,
    /// Its id, its bytes and its safepoint.
    pub(super) culprit: (u64, u64, SavedLocation),
    pub(super) ending: Option<SavedStop>,
    pub(super) globals: Vec<SavedValue>,
    pub(super) heap: SavedHeap,
    pub(super) coroutines: Vec<(Queue, SavedCoroutine)>,
    /// For each active emit, outermost first: the handler running, and its event's nested emits.
    pub(super) emits: Vec<(u32, u64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedCounters {
    pub instructions: u64,
    pub frames: u64,
    pub safepoints: u64,
    pub collections: u64,
    pub ops_start: u64,
    pub frame_start: u64,
    pub survivors: u64,
    pub grace: bool,
    pub check_due: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedGuards {
    pub ops: u64,
    pub heap: u64,
    pub emits: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedLocation {
    pub function: u32,
    pub pc: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum SavedStop {
    FrameSync,
    BudgetExhausted,
    Halted,
    EndOfRom,
    Breakpoint,
    Trap(SavedTrap),
    Panic(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedTrap {
    pub code: u32,
    pub opcode: u16,
    pub pc: u32,
    pub message: String,
    pub backtrace: Vec<SavedLocation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum SavedKind {
    Null,
    Bool,
    Int,
    Float,
    Str,
    Array,
    Record,
    Map,
    Closure,
    Task,
}

/// A handle's bits are its slot's generation in the high half, and the slot in the low half.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SavedValue(pub SavedKind, pub u64);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SavedHeap {
    /// Each list's length; the items of all of them follow each other in `items`.
    pub lists: SavedPool<u32>,
    pub items: Vec<SavedValue>,
    /// Each string's length in bytes, within `text`. The permanent strings are left out.
    pub strings: SavedPool<u32>,
    pub text: String,
    pub maps: SavedPool<Vec<(SavedValue, SavedValue)>>,
    /// Whether each task is done.
    pub tasks: SavedPool<bool>,
    pub pinned: Vec<SavedValue>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SavedPool<T> {
    pub first_generation: u32,
    /// Each slot's generation, its kind (null when free) and its contents.
    pub slots: Vec<(u32, SavedKind, T)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Queue {
    Running,
    Waiting,
    Ready,
    Asleep { until: u64 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedCoroutine {
    pub id: u64,
    pub task: SavedValue,
    /// Each call in progress, outermost first, then the instruction to run next.
    pub calls: Vec<SavedLocation>,
    /// Each open `TRY_BEGIN`, outermost first.
    pub tries: Vec<SavedLocation>,
    pub values: Vec<SavedValue>,
    pub room: SavedRoom,
    pub request: SavedRequest,
    pub over_heap: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedRoom {
    pub slots: u32,
    pub frames: u32,
    pub tries: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum SavedRequest {
    None,
    Yield,
    Sleep(u64),
}
