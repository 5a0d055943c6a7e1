//! Format 1, which was released. It is frozen.

pub(crate) mod audio;
pub(crate) mod gfx;

use crate::MemoryCard;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Devices {
    pub gfx: gfx::Gfx,
    pub audio: audio::Audio,
    pub controls: Controls,
    pub residency: Residency,
    pub memory: Memory,
    pub log: Log,
    pub random: Random,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Controls {
    pub pads: [[Switch; 12]; 4],
    pub pointer: (i16, i16),
    pub pointer_button: Switch,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Switch {
    pub held: u32,
    pub released: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Residency {
    pub slots: Vec<Slot>,
    pub last_handle: i64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Slot {
    pub number: u8,
    pub holds: Option<u32>,
    pub load: Load,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Load {
    pub handle: i64,
    pub asset: u32,
    pub stage: Stage,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Stage {
    Reading { frames_left: u32 },
    Committing,
    Committed,
    Cancelled,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Memory {
    pub saved: MemoryCard,
    pub draft: Option<MemoryCard>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Log {
    pub lines: Vec<String>,
    pub frame_bytes: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Random(pub u64);
