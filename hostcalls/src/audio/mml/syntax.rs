//! Parsed MML.

use crate::audio::note::{Envelope, Vibrato};
use crate::audio::wave::Wave;

/// Musical time in a whole note: every usual length and its dots divide it exactly.
pub(super) const WHOLE: u64 = 806_400;
/// How deep repeats and named phrases may nest.
pub(super) const MAX_DEPTH: usize = 16;

/// An index into [`Tune::phrases`].
pub(super) type PhraseId = usize;

#[derive(Default)]
pub(super) struct Tune {
    /// Each command comes with its place in the text.
    pub phrases: Vec<Vec<(usize, Command)>>,
    pub parts: Vec<PhraseId>,
}

/// A length such as `4.` or `8^16`, in which a missing number is the part's default.
#[derive(Clone, Copy, Default)]
pub(super) struct Length {
    pub time: u64,
    /// Eighths of the default length.
    pub default_eighths: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Pitch {
    /// 0 for C up to 6 for B.
    pub letter: usize,
    /// Above the C of the current octave.
    pub semitones: i32,
}

pub(super) enum Command {
    /// A rest, a note or a chord, by how many pitches it has.
    Play {
        pitches: Vec<Pitch>,
        length: Length,
        glide_to: Option<Pitch>,
    },
    Tie,
    Set(Setting),
    Tempo(u32),
    Call(PhraseId),
    /// With no count it goes on to the end of the tune.
    Repeat(PhraseId, Option<u32>),
    LeaveOnLastPass,
    LoopPoint,
}

#[derive(Clone, Copy)]
pub(super) enum Setting {
    Octave(i32),
    OctaveBy(i32),
    Length(u64),
    Volume(u16),
    Gate(u64),
    Pan(i8),
    Key(i32),
    Detune(i32),
    Wave(Wave),
    Drums,
    Duty(u8),
    Envelope(Envelope),
    Vibrato(Vibrato),
    Slide(i16),
    Arpeggio([i8; 2]),
}
