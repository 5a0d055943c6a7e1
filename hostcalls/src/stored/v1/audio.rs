//! Sound in format 1. It is frozen.

use serde::{Deserialize, Serialize};
use std::sync::Arc;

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
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Command {
    Start(Playback),
    Change(Option<i64>, Change),
    Mix { effects: u16, music: u16 },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Change {
    Volume { volume: u16, blocks: u32 },
    Pan(i8),
    Cents(i16),
    Speed(u16),
    Paused(bool),
    Stop { blocks: u32 },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Music {
    pub handle: i64,
    pub identity: u64,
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
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Fader {
    pub level: u32,
    pub target: u16,
    pub blocks_left: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Cursor {
    pub song: Song,
    pub looped: bool,
    pub clock: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Song {
    pub text: Arc<str>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Voice {
    pub note: Note,
    pub age: u32,
    pub position: u64,
    pub step: u32,
    pub gains: [u16; 2],
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Note {
    pub source: Source,
    pub duty: u8,
    pub step: u32,
    pub volume: u16,
    pub pan: i8,
    pub gate: u32,
    pub envelope: Envelope,
    pub slide: i16,
    pub slide_time: u16,
    pub vibrato: Vibrato,
    pub arpeggio: [i8; 2],
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Source {
    Wave(Wave),
    Hiss,
    Sample { asset: u32, looped: bool },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Wave {
    Pulse,
    Triangle,
    Saw,
    Noise,
    Sine,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Envelope {
    pub attack: u16,
    pub decay: u16,
    pub sustain: u16,
    pub release: u16,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Vibrato {
    pub cents: u16,
    pub rate: u16,
    pub delay: u16,
}
