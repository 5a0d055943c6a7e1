//! Sound in format 2. A type that is defined here takes the place of format 1's.

pub(crate) use crate::stored::v1::audio::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Audio {
    pub mixer: Mixer,
    pub queue: Vec<Command>,
    pub playing: Vec<(i64, u64)>,
    pub voices_at_start: u8,
    pub last_handle: i64,
    pub music: Option<Music>,
    pub mml_steps: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Mixer {
    pub playbacks: Vec<Playback>,
    pub stolen: Vec<Voice>,
    pub effects_volume: u16,
    pub music_volume: u16,
    pub echo: Option<Echo>,
    pub filter: Option<LowPass>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Command {
    Start(Playback),
    Change(Option<i64>, Change),
    Mix { effects: u16, music: u16 },
    Echo(EchoSettings),
    LowPass(Option<i64>, Sweep),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Playback {
    pub handle: i64,
    pub priority: i64,
    pub is_music: bool,
    pub volume: Fader,
    pub pan: i8,
    pub cents: i16,
    pub cursor: Option<Cursor>,
    pub voices: Vec<Voice>,
    pub speed: u16,
    pub paused: bool,
    pub stopped: bool,
    pub age: u32,
    pub filter: Option<LowPass>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct EchoSettings {
    pub blocks: u16,
    pub volume: u16,
    pub feedback: u16,
    pub of_music: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Echo {
    pub settings: EchoSettings,
    pub volume: Fader,
    pub line: Vec<[i16; 2]>,
    pub next: u16,
    pub quiet: u16,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sweep {
    pub cutoff: u16,
    pub resonance: u8,
    pub blocks: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LowPass {
    pub cutoff: Fader,
    pub resonance: u8,
    pub state: Option<[[i64; 2]; 2]>,
}
