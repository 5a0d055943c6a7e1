//! One sound in progress, as a handle names it: a sample, a tone or a whole tune.

use super::BLOCK;
use super::filter::LowPass;
use super::note::{FULL, Note};
use super::song::Song;
use super::voice::{Bus, Controls, SILENCE, Voice, add};
use crate::stored::{migrate, stored_as, v1, v2};
use brasa_assets::AssetTable;
use std::ops::RangeInclusive;

/// How many samples of a tune a block may cover. At normal speed it covers its own length.
pub(super) const SPEEDS: RangeInclusive<u16> = BLOCK as u16 / 4..=BLOCK as u16 * 4;

/// A volume, or a cutoff, on its way to another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fader {
    /// With 16 fraction bits, so that a slow fade moves in every block.
    level: u32,
    target: u16,
    blocks_left: u32,
}

impl Fader {
    pub fn at(volume: u16) -> Self {
        Self { level: u32::from(volume) << 16, target: volume, blocks_left: 0 }
    }

    pub fn fade(&mut self, target: u16, blocks: u32) {
        (self.target, self.blocks_left) = (target, blocks.max(1));
    }

    pub fn has_arrived(&self) -> bool {
        self.blocks_left == 0
    }

    pub fn step(&mut self) -> u16 {
        if self.blocks_left > 0 {
            let distance = (i64::from(self.target) << 16) - i64::from(self.level);
            self.level = (i64::from(self.level) + distance / i64::from(self.blocks_left)) as u32;
            self.blocks_left -= 1;
        }
        (self.level >> 16) as u16
    }
}

/// A place in a tune.
#[derive(Clone, Debug)]
pub(super) struct Cursor {
    pub song: Song,
    pub looped: bool,
    /// In samples.
    pub clock: u32,
}

impl Cursor {
    /// Starts the notes of the next `speed` samples, and tells whether the tune goes on.
    fn advance(&mut self, speed: u16, mut start: impl FnMut(Note)) -> bool {
        let score = self.song.score();
        let mut left = u32::from(speed);
        loop {
            let covered = left.min(score.length.saturating_sub(self.clock));
            for scored in score.starting_in(self.clock..self.clock + covered) {
                let gate = (scored.held + u32::from(speed / 2)) / u32::from(speed);
                start(Note { gate: gate.max(1), ..scored.note });
            }
            self.clock += covered;
            left -= covered;
            if self.clock < score.length {
                return true;
            } else if !self.looped || score.loop_start >= score.length {
                return false;
            }
            self.clock = score.loop_start;
        }
    }
}

/// A change to a sound that is playing.
#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Volume { volume: u16, blocks: u32 },
    Pan(i8),
    Cents(i16),
    Speed(u16),
    Paused(bool),
    Stop { blocks: u32 },
}

#[derive(Clone, Debug)]
pub(super) struct Playback {
    pub handle: i64,
    pub priority: i64,
    pub is_music: bool,
    pub volume: Fader,
    pub pan: i8,
    pub cents: i16,
    pub cursor: Option<Cursor>,
    pub voices: Vec<Voice>,
    pub filter: Option<LowPass>,
    speed: u16,
    paused: bool,
    stopped: bool,
    age: u32,
}

impl Playback {
    fn new(cursor: Option<Cursor>, voices: Vec<Voice>) -> Self {
        Self {
            handle: 0,
            priority: 0,
            is_music: false,
            volume: Fader::at(FULL),
            pan: 0,
            cents: 0,
            cursor,
            voices,
            filter: None,
            speed: BLOCK as u16,
            paused: false,
            stopped: false,
            age: 0,
        }
    }

    pub fn of_note(note: Note) -> Self {
        Self::new(None, vec![Voice::new(note)])
    }

    pub fn of_song(song: Song, looped: bool) -> Self {
        Self::new(Some(Cursor { song, looped, clock: 0 }), Vec::new())
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped
    }

    pub fn is_over(&self) -> bool {
        self.voices.is_empty() && self.cursor.is_none()
    }

    /// In samples: the place in a tune, or how long anything else has played.
    pub fn position(&self) -> u64 {
        self.cursor.as_ref().map_or(u64::from(self.age) * BLOCK as u64, |it| it.clock.into())
    }

    pub fn change(&mut self, change: Change) {
        match change {
            Change::Stop { blocks: 0 } => {
                self.cursor = None;
                self.voices.iter_mut().for_each(Voice::release);
            }
            _ if self.stopped => {}
            Change::Stop { blocks } => self.volume.fade(0, blocks),
            Change::Volume { volume, blocks } => self.volume.fade(volume, blocks),
            Change::Pan(pan) => self.pan = pan,
            Change::Cents(cents) => self.cents = cents,
            Change::Speed(speed) => self.speed = speed,
            Change::Paused(paused) => self.paused = paused,
        }
        self.stopped |= matches!(change, Change::Stop { .. });
    }

    /// Gives the notes that begin in the next block.
    pub fn sequence(&mut self, start: impl FnMut(Note)) {
        let speed = self.speed.clamp(*SPEEDS.start(), *SPEEDS.end());
        if !self.paused && self.cursor.as_mut().is_some_and(|it| !it.advance(speed, start)) {
            self.cursor = None;
        }
    }

    /// Plays a block at a share of its own volume.
    pub fn play(&mut self, share: u16, assets: &AssetTable, bus: Option<&mut Bus>) {
        if self.filter.is_none() {
            return self.play_voices(share, assets, bus);
        }
        let mut own = SILENCE;
        self.play_voices(share, assets, Some(&mut own));
        LowPass::process(&mut self.filter, &mut own);
        let Some(bus) = bus else { return };
        if self.is_over() {
            // The filter lags behind the voices, so it has not reached silence with them.
            for (sample, left) in own.iter_mut().flat_map(|it| it.iter_mut().rev().zip(0..)) {
                *sample = *sample * left / BLOCK as i32;
            }
        }
        add(bus, &own);
    }

    fn play_voices(&mut self, share: u16, assets: &AssetTable, mut bus: Option<&mut Bus>) {
        let volume = if self.paused { 0 } else { self.volume.step() };
        if self.paused {
            self.voices.iter_mut().for_each(|voice| voice.fade_out(assets, bus.as_deref_mut()));
        } else {
            let mixed = u32::from(volume) * u32::from(share) / u32::from(FULL);
            let volume = u16::try_from(mixed).unwrap_or(u16::MAX);
            let controls = Controls { volume, pan: self.pan, cents: self.cents };
            self.voices.retain_mut(|voice| voice.play(controls, assets, bus.as_deref_mut()));
            self.age = self.age.saturating_add(1);
        }
        if self.stopped && volume == 0 {
            self.cursor = None;
            self.voices.clear();
        }
    }
}

stored_as!(Fader = v2::audio::Fader { level, target, blocks_left });
stored_as!(Cursor = v2::audio::Cursor { song, looped, clock });
stored_as!(enum Change = v2::audio::Change {
    Volume { volume, blocks }, Pan(it), Cents(it), Speed(it), Paused(it), Stop { blocks }
});
stored_as!(
    Playback = v2::audio::Playback {
        handle,
        priority,
        is_music,
        volume,
        pan,
        cents,
        cursor,
        voices,
        speed,
        paused,
        stopped,
        age,
        filter
    }
);
migrate!(v1::audio::Playback => Playback {
    handle, priority, is_music, volume, pan, cents, cursor, voices, speed, paused, stopped, age
} + { filter: None });
