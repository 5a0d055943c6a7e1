//! The `audio` device.
//!
//! Calls are queued and take effect when the frame ends, and questions are answered as of the
//! frame's start. So neither what a program hears nor what it asks for depends on how its own
//! frame lags.

mod calls;
mod echo;
mod filter;
mod mixer;
mod mml;
mod note;
mod playback;
mod song;
mod voice;
mod wave;

pub(crate) use calls::register;
pub use mml::{MmlError, check_mml, sheet};

use crate::TICKS_PER_SECOND;
use crate::faults::limit;
use crate::stored::{migrate, stored_as, v1, v2};
use brasa_assets::AssetTable;
use brasa_vm::Fault;
use echo::{Echo, EchoSettings};
use filter::Sweep;
use mixer::{MAX_PLAYBACKS, Mixer};
use playback::{Change, Playback};

/// Stereo samples in a second.
pub const SAMPLE_RATE: u32 = 48_000;
/// Stereo samples in a tick.
pub const SAMPLES_PER_TICK: usize = (SAMPLE_RATE / TICKS_PER_SECOND) as usize;
/// How many notes and samples can sound at once.
pub const VOICES: usize = 16;

/// One tick of sound, as pairs of left and right.
pub type Samples = [[i16; 2]; SAMPLES_PER_TICK];

/// Notes begin, and envelopes and pitches move, once in this many samples.
const BLOCK: usize = 100;
const MAX_FRAME_CALLS: usize = 4096;
/// Bounds the memory of the tunes that wait for the frame to end.
const MAX_FRAME_MML_STEPS: u64 = 1_000_000;

#[derive(Clone, Debug)]
enum Command {
    Start(Playback),
    Change(Option<i64>, Change),
    Mix {
        effects: u16,
        music: u16,
    },
    Echo(EchoSettings),
    /// Of one sound, or of the whole mix.
    LowPass(Option<i64>, Sweep),
}

/// The music that was last asked for, and a hash by which to know it again.
#[derive(Clone, Copy, Debug)]
struct Music {
    handle: i64,
    identity: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Audio {
    mixer: Mixer,
    queue: Vec<Command>,
    /// The handle and position of each sound that the program is told is playing.
    playing: Vec<(i64, u64)>,
    voices_at_start: u8,
    last_handle: i64,
    music: Option<Music>,
    mml_steps: u64,
}

impl Audio {
    pub fn begin_frame(&mut self) {
        let playing = self.mixer.playbacks.iter().filter(|playback| !playback.is_stopped());
        self.playing.clear();
        self.playing.extend(playing.map(|playback| (playback.handle, playback.position())));
        self.voices_at_start = self.voices() as u8;
    }

    pub fn end_frame(&mut self) {
        self.mml_steps = 0;
        for command in self.queue.drain(..) {
            match command {
                Command::Start(playback) => self.mixer.start(playback),
                Command::Change(handle, change) => self.mixer.change(handle, change),
                Command::Echo(settings) => settings.apply(&mut self.mixer.echo),
                Command::LowPass(handle, sweep) => self.mixer.sweep(handle, sweep),
                Command::Mix { effects, music } => {
                    (self.mixer.effects_volume, self.mixer.music_volume) = (effects, music);
                }
            }
        }
    }

    pub fn tick(&mut self, assets: &AssetTable, out: Option<&mut Samples>) {
        self.mixer.tick(assets, out);
    }

    pub fn voices(&self) -> usize {
        self.mixer.voices()
    }

    /// Checks a snapshot's state, and rebuilds the tunes that `present` does not have as well.
    pub fn revive(&mut self, present: &Self) -> Result<(), String> {
        let started = self.queue.iter_mut().filter_map(|command| match command {
            Command::Start(playback) => Some(playback),
            _ => None,
        });
        let started: Vec<_> = started.collect();
        let fits = self.mixer.voices() <= VOICES
            && self.mixer.stolen.len() <= VOICES
            && self.mixer.playbacks.len() <= MAX_PLAYBACKS
            && started.iter().all(|playback| playback.voices.len() <= 1)
            && self.playing.len() <= MAX_PLAYBACKS + MAX_FRAME_CALLS;
        if !fits {
            return Err("it has more sounds than the console can play".into());
        }
        if !self.mixer.echo.as_ref().is_none_or(Echo::is_valid) {
            return Err("its echo is not one that the console can make".into());
        }
        revive_songs(started, present, MAX_FRAME_MML_STEPS)?;
        revive_songs(&mut self.mixer.playbacks, present, u64::MAX)?;
        self.admit(0).map_err(|fault| fault.message().into())
    }

    fn admit(&self, commands: usize) -> Result<(), Fault> {
        if self.queue.len() + commands > MAX_FRAME_CALLS {
            return Err(limit(format!("over {MAX_FRAME_CALLS} audio calls in one frame")));
        }
        Ok(())
    }

    fn send(&mut self, command: Command) -> Result<(), Fault> {
        self.admit(1)?;
        self.queue.push(command);
        Ok(())
    }

    fn start(&mut self, mut playback: Playback) -> Result<i64, Fault> {
        let handle = self.last_handle.wrapping_add(1);
        playback.handle = handle;
        self.send(Command::Start(playback))?;
        self.last_handle = handle;
        self.playing.push((handle, 0));
        Ok(handle)
    }

    fn stop(&mut self, handle: Option<i64>, blocks: u32) -> Result<(), Fault> {
        self.send(Command::Change(handle, Change::Stop { blocks }))?;
        self.playing.retain(|&(playing, _)| handle.is_some_and(|handle| playing != handle));
        Ok(())
    }

    fn position(&self, handle: i64) -> Option<u64> {
        let index = self.playing.binary_search_by_key(&handle, |&(playing, _)| playing).ok()?;
        Some(self.playing[index].1)
    }

    fn current_music(&self) -> Option<Music> {
        self.music.filter(|music| self.position(music.handle).is_some())
    }
}

fn revive_songs<'a>(
    playbacks: impl IntoIterator<Item = &'a mut Playback>,
    present: &Audio,
    max_steps: u64,
) -> Result<(), String> {
    let mut steps = 0;
    for cursor in playbacks.into_iter().filter_map(|playback| playback.cursor.as_mut()) {
        let known = present.mixer.playbacks.iter().filter_map(|it| Some(&it.cursor.as_ref()?.song));
        cursor
            .song
            .revive(known, &mut steps)
            .map_err(|error| format!("a tune is wrong at {error}"))?;
        if steps > max_steps {
            return Err("it has more tunes waiting than one frame can start".into());
        }
    }
    Ok(())
}

stored_as!(enum Command = v2::audio::Command {
    Start(it), Change(a, b), Mix { effects, music }, Echo(it), LowPass(a, b)
});
migrate!(enum v1::audio::Command => Command { Start(it), Change(a, b), Mix { effects, music } });
stored_as!(Music = v2::audio::Music { handle, identity });
stored_as!(
    Audio =
        v2::audio::Audio { mixer, queue, playing, voices_at_start, last_handle, music, mml_steps }
);
migrate!(v1::audio::Audio => Audio {
    mixer, queue, playing, voices_at_start, last_handle, music, mml_steps
});
