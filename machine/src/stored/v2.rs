//! Format 2 of snapshots and save states, which adds sticks, the mouse and the keyboard.

use super::v1::{self, Config, Ending};
use brasa_hostcalls::DevicesSnapshot;
use brasa_vm::Guards;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SaveState {
    /// A PNG of the screen.
    pub thumbnail: Vec<u8>,
    pub config: Config,
    pub changes: Vec<(u64, Input)>,
    pub frames: u64,
    pub snapshot: Snapshot,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub cartridge: u64,
    pub revision: u32,
    pub guards: Guards,
    pub denied: Vec<String>,
    pub clock: Clock,
    pub vm: brasa_vm::Snapshot,
    pub devices: DevicesSnapshot,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Clock {
    pub ticks: u64,
    pub frames: u64,
    pub in_frame: bool,
    pub input: Input,
    pub lag: u32,
    pub slice_used: u64,
    pub ending: Option<Ending>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Input {
    pub basic: brasa_hostcalls::Input,
    /// For each pad, the left stick's x and y, then the right one's.
    pub sticks: [[[i8; 2]; 2]; 4],
    pub right_button: bool,
    pub middle_button: bool,
    pub wheel: i16,
    /// A bit for each key, by its number.
    pub keys: u128,
    pub text: String,
}

impl From<v1::SaveState> for SaveState {
    fn from(v1::SaveState { thumbnail, config, changes, frames, snapshot }: v1::SaveState) -> Self {
        let changes = changes.into_iter().map(|(frame, input)| (frame, input.into())).collect();
        Self { thumbnail, config, changes, frames, snapshot: snapshot.into() }
    }
}

impl From<v1::Snapshot> for Snapshot {
    fn from(old: v1::Snapshot) -> Self {
        let v1::Snapshot { cartridge, revision, guards, denied, clock, vm, devices } = old;
        let v1::Clock { ticks, frames, in_frame, input, lag, slice_used, ending } = clock;
        let clock = Clock { ticks, frames, in_frame, input: input.into(), lag, slice_used, ending };
        Self { cartridge, revision, guards, denied, clock, vm, devices: devices.into() }
    }
}

impl From<brasa_hostcalls::Input> for Input {
    fn from(basic: brasa_hostcalls::Input) -> Self {
        Self { basic, ..Self::default() }
    }
}
