//! The echo: a delay line that feeds back into itself.

use super::BLOCK;
use super::mixer::limit;
use super::note::{BLOCKS_PER_SECOND, FULL};
use super::playback::Fader;
use super::voice::Bus;
use crate::stored::{stored_as, v2};

/// The longest delay. Snapshots hold the line, at 400 bytes a block.
pub(super) const MAX_BLOCKS: u16 = BLOCKS_PER_SECOND as u16;
/// With more, the repeats would hardly die away.
pub(super) const MAX_FEEDBACK: u16 = FULL / 20 * 19;
/// How long a change of volume takes.
const FADE_BLOCKS: u32 = 24;

/// What a program asks of the echo.
#[derive(Clone, Copy, Debug)]
pub(super) struct EchoSettings {
    pub blocks: u16,
    pub volume: u16,
    pub feedback: u16,
    pub of_music: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Echo {
    pub settings: EchoSettings,
    volume: Fader,
    /// What is still to be heard. It is empty while that is only silence.
    line: Vec<[i16; 2]>,
    /// The block of the line that is heard next.
    next: u16,
    /// For how many blocks only silence has gone into the line.
    quiet: u16,
}

impl EchoSettings {
    /// With no volume or no delay, the echo fades out as it is.
    pub fn apply(self, echo: &mut Option<Echo>) {
        let is_on = self.volume > 0 && self.blocks > 0;
        match echo {
            Some(echo) if is_on => {
                echo.settings = self;
                echo.volume.fade(self.volume, FADE_BLOCKS);
            }
            Some(echo) if echo.settings.volume > 0 => {
                echo.settings.volume = 0;
                echo.volume.fade(0, FADE_BLOCKS);
            }
            None if is_on => {
                let volume = Fader::at(self.volume);
                *echo = Some(Echo { settings: self, volume, line: Vec::new(), next: 0, quiet: 0 });
            }
            _ => {}
        }
    }
}

impl Echo {
    /// Whether a snapshot's echo is one that a program could have made.
    pub fn is_valid(&self) -> bool {
        let blocks = self.line.len() / BLOCK;
        (1..=MAX_BLOCKS).contains(&self.settings.blocks)
            && self.line.len().is_multiple_of(BLOCK)
            && blocks <= MAX_BLOCKS.into()
            && usize::from(self.next) < blocks.max(1)
    }

    /// Adds the repeats to a block, and removes an echo that has faded out.
    pub fn process(echo: &mut Option<Self>, bus: &mut Bus) {
        let Some(this) = echo else { return };
        let volume = i64::from(this.volume.step());
        if !this.line.is_empty() || bus.as_flattened().iter().any(|&sample| sample != 0) {
            this.repeat(volume, bus);
        }
        if this.settings.volume == 0 && this.volume.has_arrived() {
            *echo = None;
        }
    }

    fn repeat(&mut self, volume: i64, bus: &mut Bus) {
        let blocks = self.settings.blocks.clamp(1, MAX_BLOCKS);
        if self.line.len() != usize::from(blocks) * BLOCK {
            self.line.rotate_left(usize::from(self.next) * BLOCK);
            self.line.resize(usize::from(blocks) * BLOCK, [0; 2]);
            (self.next, self.quiet) = (0, 0);
        }
        let feedback = i32::from(self.settings.feedback.min(MAX_FEEDBACK));
        let block = &mut self.line[usize::from(self.next) * BLOCK..][..BLOCK];
        for (side, samples) in bus.iter_mut().enumerate() {
            for (sample, frame) in samples.iter_mut().zip(&mut *block) {
                let delayed = frame[side];
                // Dividing rounds towards zero, so the repeats end in true silence.
                frame[side] = limit(*sample + i32::from(delayed) * feedback / i32::from(FULL));
                *sample += (i64::from(delayed) * volume / i64::from(FULL)) as i32;
            }
        }
        let is_silent = block.iter().all(|&frame| frame == [0; 2]);
        self.quiet = if is_silent { self.quiet.saturating_add(1) } else { 0 };
        self.next = (self.next + 1) % blocks;
        if self.quiet >= blocks {
            (self.line, self.next, self.quiet) = (Vec::new(), 0, 0);
        }
    }
}

stored_as!(EchoSettings = v2::audio::EchoSettings { blocks, volume, feedback, of_music });
stored_as!(Echo = v2::audio::Echo { settings, volume, line, next, quiet });
