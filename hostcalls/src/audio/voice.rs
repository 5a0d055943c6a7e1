//! One of the sixteen voices: a note, and how far it has got.

use super::BLOCK;
use super::note::{FRACTION_BITS, FULL, Note, Source, step_for, transpose};
use super::wave::{self, Block};
use crate::stored::{stored_as, v2};
use brasa_assets::{AssetTable, Bank, Sound};
use multiversion::multiversion;

/// A gain of 1 is 2 to this power.
const GAIN_BITS: u32 = 14;
/// At full volume a sample stays just below the limiter's knee.
const SAMPLE_GAIN: u64 = 3 << (GAIN_BITS - 2);
/// At full volume four oscillators together do.
const OSCILLATOR_GAIN: u64 = 3 << (GAIN_BITS - 3);
const HIGHEST_STEP: u32 = step_for(20_000.0);
/// All that a compressed sound passes over is decoded, so its speed has a limit.
const HIGHEST_COMPRESSED_STEP: u32 = 16 << FRACTION_BITS;

/// The left and right sums of one block.
pub(super) type Bus = [Block; 2];

pub(super) const SILENCE: Bus = [[0; BLOCK]; 2];

/// What a whole sound imposes on each of its voices.
#[derive(Clone, Copy, Default)]
pub(super) struct Controls {
    pub volume: u16,
    pub pan: i8,
    pub cents: i16,
}

#[derive(Clone, Debug)]
pub(super) struct Voice {
    pub note: Note,
    pub age: u32,
    position: u64,
    step: u32,
    /// Where the last block left off. Every change is a ramp from here, so that nothing clicks.
    gains: [u16; 2],
}

pub(super) fn sound(assets: &AssetTable, asset: u32) -> Option<&Sound> {
    match &assets.get(asset)?.bank {
        Bank::Sound(sound) => Some(sound),
        _ => None,
    }
}

impl Voice {
    pub fn new(note: Note) -> Self {
        Self { note, age: 0, position: 0, step: 0, gains: [0; 2] }
    }

    pub fn is_audible(&self) -> bool {
        self.gains != [0; 2]
    }

    pub fn is_released(&self) -> bool {
        self.age >= self.note.gate
    }

    pub fn release(&mut self) {
        self.note.gate = self.note.gate.min(self.age);
    }

    /// Plays a block, into `bus` if anyone listens. Tells whether there is more to come.
    #[inline]
    pub fn play(&mut self, controls: Controls, assets: &AssetTable, bus: Option<&mut Bus>) -> bool {
        let level = self.note.level(self.age);
        let step = transpose(self.note.step, self.note.cents(self.age) + i32::from(controls.cents));
        let (scale, step) = match self.note.source {
            Source::Sample { asset, .. }
                if sound(assets, asset).is_some_and(Sound::is_compressed) =>
            {
                (SAMPLE_GAIN, step.min(HIGHEST_COMPRESSED_STEP))
            }
            Source::Sample { .. } => (SAMPLE_GAIN, step),
            _ => (OSCILLATOR_GAIN, step.min(HIGHEST_STEP)),
        };
        self.step = step;
        let volume = u64::from(level) * u64::from(self.note.volume) * u64::from(controls.volume);
        let gain = scale * volume / u64::from(FULL).pow(3);
        self.advance(panned(gain, i64::from(self.note.pan) + i64::from(controls.pan)), assets, bus);
        let rising = self.age <= self.note.envelope.attack.into() && !self.is_released();
        level > 0 || rising
    }

    /// Plays a block that ends in silence.
    pub fn fade_out(&mut self, assets: &AssetTable, bus: Option<&mut Bus>) {
        if self.is_audible() {
            self.advance([0; 2], assets, bus);
        }
    }

    #[inline]
    fn advance(&mut self, gains: [u16; 2], assets: &AssetTable, bus: Option<&mut Bus>) {
        if let Some(bus) = bus.filter(|_| self.is_audible() || gains != [0; 2]) {
            self.render(gains, assets, bus);
        }
        self.gains = gains;
        self.age = self.age.saturating_add(1);
        self.position = self.position.wrapping_add(u64::from(self.step) * BLOCK as u64);
        if let Source::Sample { asset, looped } = self.note.source {
            let span = sound(assets, asset).map_or(0..0, |sound| wave::span(sound, looped));
            let [start, end] = [span.start, span.end].map(|frame| frame << FRACTION_BITS);
            if looped && end > 0 {
                self.position = wave::wrapped(self.position, &(start..end));
            } else if self.position >= end {
                self.release();
            }
        }
    }

    fn render(&self, gains: [u16; 2], assets: &AssetTable, bus: &mut Bus) {
        let mut block = [0; BLOCK];
        for (side, sum) in bus.iter_mut().enumerate() {
            self.generate(&mut block, side, assets);
            add_ramped(sum, &block, self.gains[side], gains[side]);
        }
    }

    /// Leaves the left side's block in place when the right side is the same.
    fn generate(&self, block: &mut Block, side: usize, assets: &AssetTable) {
        let Self { position, step, .. } = *self;
        match self.note.source {
            Source::Wave(wave) if side == 0 => {
                wave::oscillate(block, wave, self.note.duty, position, step);
            }
            Source::Hiss if side == 0 => wave::hiss(block, position, step),
            Source::Sample { asset, looped } => {
                if let Some(sound) = sound(assets, asset).filter(|it| side < it.channels().into()) {
                    wave::resample(block, sound, side, looped, position, step);
                }
            }
            Source::Wave(_) | Source::Hiss => {}
        }
    }
}

pub(super) fn add(bus: &mut Bus, other: &Bus) {
    bus.as_flattened_mut().iter_mut().zip(other.as_flattened()).for_each(|(sum, it)| *sum += it);
}

/// Panning turns the far side down and leaves the near one alone.
#[inline]
fn panned(gain: u64, pan: i64) -> [u16; 2] {
    let gain = gain.min(u16::MAX.into()) as i64;
    [pan, -pan].map(|away| (gain * (100 - away.clamp(0, 100)) / 100) as u16)
}

#[multiversion(targets("x86_64+avx2"))]
fn add_ramped(sum: &mut Block, block: &Block, from: u16, to: u16) {
    let slope = ((i32::from(to) - i32::from(from)) << 8) / BLOCK as i32;
    let mut gain = i32::from(from) << 8;
    for (sum, &sample) in sum.iter_mut().zip(block) {
        gain += slope;
        *sum += (sample * (gain >> 8)) >> GAIN_BITS;
    }
}

stored_as!(Voice = v2::audio::Voice { note, age, position, step, gains });
