//! Format 1 of snapshots and save states. It is released: the fields and their order are fixed.
//!
//! `Guards`, `Input`, `MemoryCard`, `TrapInfo` and the VM's snapshot promise their own layouts.

use brasa_hostcalls::{DevicesSnapshotV1, Input, MemoryCard};
use brasa_vm::{Guards, TrapInfo};
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
pub(crate) struct SaveState {
    /// A PNG of the screen.
    pub thumbnail: Vec<u8>,
    pub config: Config,
    pub changes: Vec<(u64, Input)>,
    pub frames: u64,
    pub snapshot: Snapshot,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Config {
    pub seed: u64,
    pub card: MemoryCard,
    pub guards: Guards,
    pub denied: Vec<String>,
}

#[derive(Deserialize)]
pub(crate) struct Snapshot {
    pub cartridge: u64,
    pub revision: u32,
    pub guards: Guards,
    pub denied: Vec<String>,
    pub clock: Clock,
    pub vm: brasa_vm::Snapshot,
    pub devices: DevicesSnapshotV1,
}

#[derive(Deserialize)]
pub(crate) struct Clock {
    pub ticks: u64,
    pub frames: u64,
    pub in_frame: bool,
    pub input: Input,
    pub lag: u32,
    pub slice_used: u64,
    pub ending: Option<Ending>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Ending {
    Halted,
    Ended,
    Trap(Box<TrapInfo>),
    Panic(String),
}
