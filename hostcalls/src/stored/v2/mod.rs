//! Format 2, which snapshots are written in.

pub(crate) mod audio;
pub(crate) mod gfx;

pub(crate) use super::v1::{Controls, Load, Log, Memory, Random, Residency, Slot, Stage, Switch};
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
