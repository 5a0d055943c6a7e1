//! Format 2, which snapshots are written in.

pub(crate) mod audio;
pub(crate) mod gfx;

pub(crate) use super::v1::{Load, Log, Memory, Random, Residency, Slot, Stage, Switch};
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
    pub sticks: [[[i8; 2]; 2]; 4],
    pub pointer: (i16, i16),
    pub pointer_button: Switch,
    pub other_buttons: [Switch; 2],
    pub wheel: i16,
    pub pointer_hidden: bool,
    pub keyboard: Keyboard,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Keyboard {
    pub keys: Vec<(u8, Switch)>,
    pub text: String,
    pub asking: bool,
    pub asked: bool,
}
