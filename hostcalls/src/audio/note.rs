//! A note: what one voice plays, and how its loudness and pitch move as it ages.
//!
//! Times are in blocks. Any value of any field is safe, so a forged snapshot can only sound bad.

use super::wave::Wave;
use super::{BLOCK, SAMPLE_RATE};
use crate::stored::{stored_as, v2};

/// A volume or an envelope at its normal, full level.
pub(super) const FULL: u16 = 1 << 12;
/// Positions and steps count cycles of a wave, or frames of a sample, with this many fraction bits.
pub(super) const FRACTION_BITS: u32 = 24;
/// The gate of a note that is held until it is stopped.
pub(super) const FOR_EVER: u32 = u32::MAX;
pub(super) const BLOCKS_PER_SECOND: u32 = SAMPLE_RATE / BLOCK as u32;

const OCTAVE: i32 = 1200;
const ARPEGGIO_BLOCKS: u32 = 16;
const RATIO_BITS: i32 = 30;

/// The frequency ratio of each cent of an octave.
static RATIOS: [u32; OCTAVE as usize] = {
    const CENT: f64 = 1.000_577_789_506_554_8;
    let (mut table, mut ratio, mut cent) = ([0; OCTAVE as usize], (1 << RATIO_BITS) as f64, 0);
    while cent < table.len() {
        table[cent] = ratio as u32;
        (ratio, cent) = (ratio * CENT, cent + 1);
    }
    table
};

/// A step raised or lowered by some cents.
#[inline]
pub(super) fn transpose(step: u32, cents: i32) -> u32 {
    let scaled = u64::from(step) * u64::from(RATIOS[cents.rem_euclid(OCTAVE) as usize]);
    let shift = (RATIO_BITS - cents.div_euclid(OCTAVE)).clamp(0, 63);
    u32::try_from(scaled >> shift).unwrap_or(u32::MAX)
}

/// The step that covers this many cycles or frames in a second.
pub(super) const fn step_for(per_second: f64) -> u32 {
    (per_second * (1 << FRACTION_BITS) as f64 / SAMPLE_RATE as f64 + 0.5) as u32
}

pub(super) const fn milliseconds(count: u32) -> u16 {
    ((count * BLOCKS_PER_SECOND + 500) / 1000) as u16
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    Wave(Wave),
    /// Noise without its low end, for cymbals.
    Hiss,
    Sample {
        asset: u32,
        looped: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Envelope {
    pub attack: u16,
    pub decay: u16,
    pub sustain: u16,
    pub release: u16,
}

impl Envelope {
    pub const FLAT: Self = Self { attack: 0, decay: 0, sustain: FULL, release: 0 };

    fn while_held(self, age: u32) -> u32 {
        let sustain = u32::from(self.sustain.min(FULL));
        match age.checked_sub(self.attack.into()) {
            None => u32::from(FULL) * (age + 1) / u32::from(self.attack),
            Some(since) => sustain + fall(u32::from(FULL) - sustain, since, self.decay),
        }
    }
}

/// What is left of a level on its way to 0. The curve is a square, which the ear takes for even.
#[inline]
fn fall(level: u32, elapsed: u32, duration: u16) -> u32 {
    match u32::from(duration).saturating_sub(elapsed) {
        0 => 0,
        left => {
            let share = left * u32::from(FULL) / u32::from(duration);
            level * share / u32::from(FULL) * share / u32::from(FULL)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Vibrato {
    pub cents: u16,
    /// 65,536ths of a cycle in each block.
    pub rate: u16,
    pub delay: u16,
}

impl Vibrato {
    pub const NONE: Self = Self { cents: 0, rate: 0, delay: 0 };

    pub fn rate_for(hertz: f64) -> u16 {
        (hertz * 65536.0 / f64::from(BLOCKS_PER_SECOND)) as u16
    }

    fn cents_at(self, age: u32) -> i32 {
        let phase = age.saturating_sub(self.delay.into()).wrapping_mul(self.rate.into()) << 16;
        super::wave::sine(phase) * i32::from(self.cents) / super::wave::PEAK
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Note {
    pub source: Source,
    /// How much of a pulse is high, in 256ths.
    pub duty: u8,
    pub step: u32,
    pub volume: u16,
    /// From -100 (left) to 100 (right).
    pub pan: i8,
    /// How long it is held before its release.
    pub gate: u32,
    pub envelope: Envelope,
    /// How far the pitch moves, in cents.
    pub slide: i16,
    /// How long that takes; 0 for as long as the note is held.
    pub slide_time: u16,
    pub vibrato: Vibrato,
    /// Two more pitches to alternate with, in semitones.
    pub arpeggio: [i8; 2],
}

impl Note {
    pub const fn new(source: Source, step: u32) -> Self {
        Self {
            source,
            duty: 128,
            step,
            volume: FULL,
            pan: 0,
            gate: FOR_EVER,
            envelope: Envelope::FLAT,
            slide: 0,
            slide_time: 0,
            vibrato: Vibrato::NONE,
            arpeggio: [0; 2],
        }
    }

    /// The envelope's level at the end of a block.
    #[inline]
    pub fn level(&self, age: u32) -> u32 {
        let Some(released) = age.checked_sub(self.gate) else {
            return self.envelope.while_held(age);
        };
        let held = self.gate.checked_sub(1).map_or(0, |last| self.envelope.while_held(last));
        fall(held, released.saturating_add(1), self.envelope.release)
    }

    /// How far from its own pitch the note is during a block.
    #[inline]
    pub fn cents(&self, age: u32) -> i32 {
        let mut cents = 0;
        if self.slide != 0 {
            let time = if self.slide_time == 0 { self.gate.max(1) } else { self.slide_time.into() };
            cents += (i64::from(self.slide) * i64::from(age.min(time)) / i64::from(time)) as i32;
        }
        if self.vibrato.cents != 0 {
            cents += self.vibrato.cents_at(age);
        }
        let [second, third] = self.arpeggio.map(i32::from);
        cents + 100 * [0, second, third][(age / ARPEGGIO_BLOCKS % 3) as usize]
    }
}

stored_as!(enum Source = v2::audio::Source { Wave(it), Hiss, Sample { asset, looped } });
stored_as!(Envelope = v2::audio::Envelope { attack, decay, sustain, release });
stored_as!(Vibrato = v2::audio::Vibrato { cents, rate, delay });
stored_as!(
    Note = v2::audio::Note {
        source,
        duty,
        step,
        volume,
        pan,
        gate,
        envelope,
        slide,
        slide_time,
        vibrato,
        arpeggio
    }
);
