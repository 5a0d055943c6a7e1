//! The drum kit, made of ordinary notes that die away by themselves.

use crate::audio::note::{Envelope, FULL, Note, Source, milliseconds, step_for};
use crate::audio::wave::Wave;

const SINE: Source = Source::Wave(Wave::Sine);
const NOISE: Source = Source::Wave(Wave::Noise);
const TRIANGLE: Source = Source::Wave(Wave::Triangle);

const fn hit(source: Source, hertz: f64, percent: u32, decay_ms: u32) -> Note {
    let decay = milliseconds(decay_ms);
    Note {
        volume: (FULL as u32 * percent / 100) as u16,
        gate: decay as u32,
        envelope: Envelope { attack: 0, decay, sustain: 0, release: 4 },
        ..Note::new(source, step_for(hertz))
    }
}

/// A skin's pitch drops just after it is struck.
const fn dropping(note: Note, semitones: i16, over_ms: u32) -> Note {
    Note { slide: -100 * semitones, slide_time: milliseconds(over_ms), ..note }
}

/// The notes of each drum, for the letters C to B.
pub(super) const KIT: [&[Note]; 7] = [
    &[dropping(hit(SINE, 210.0, 230, 220), 25, 55)],
    &[hit(NOISE, 1100.0, 130, 190), dropping(hit(TRIANGLE, 240.0, 130, 110), 7, 40)],
    &[hit(Source::Hiss, 3000.0, 80, 55)],
    &[hit(Source::Hiss, 3000.0, 70, 280)],
    &[dropping(hit(TRIANGLE, 150.0, 190, 300), 10, 180)],
    &[dropping(hit(TRIANGLE, 250.0, 170, 240), 10, 150)],
    &[hit(Source::Hiss, 1700.0, 100, 1300)],
];
