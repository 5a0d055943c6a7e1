//! A sound effect: MML of one or two notes, with a number for each slider.

use std::ops::RangeInclusive;

use super::Refusal;
use super::tune::{Chord, Tune, WHOLE};

pub const WAVES: [&str; 5] = ["pulse", "triangle", "saw", "sine", "noise"];
/// At the tempo of a new effect this is 20 ms.
pub const UNIT: u64 = WHOLE / 96;
const FIRST_TEXT: &str = "@pulse t125 q8 v12\no5 c16\n";

/// Something about an effect that a slider sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Knob {
    Pitch,
    Length,
    Volume,
    Duty,
    Slide,
    Jump,
    JumpAfter,
    Attack,
    Decay,
    Sustain,
    Release,
    Vibrato,
    VibratoRate,
    Trill,
}

use Knob::*;

impl Knob {
    pub const ALL: [Self; 14] = [
        Pitch,
        Length,
        Volume,
        Duty,
        Slide,
        Jump,
        JumpAfter,
        Attack,
        Decay,
        Sustain,
        Release,
        Vibrato,
        VibratoRate,
        Trill,
    ];

    pub fn range(self) -> RangeInclusive<i32> {
        match self {
            Pitch => 24..=103,
            Length | JumpAfter => 1..=96,
            Volume => 0..=15,
            Duty => 1..=99,
            Slide => -60..=60,
            Jump | Trill => -24..=24,
            Attack => 0..=500,
            Decay | Release => 0..=1500,
            Sustain => 0..=100,
            Vibrato => 0..=600,
            VibratoRate => 1..=60,
        }
    }

    /// The setting that holds it, its place there, and that setting's numbers when it is not given.
    fn setting(self) -> Option<(&'static str, usize, &'static [i32])> {
        const FLAT: &[i32] = &[0, 0, 100, 10];
        Some(match self {
            Volume => ("v", 0, &[10]),
            Duty => ("@duty", 0, &[50]),
            Slide => ("@slide", 0, &[0]),
            Attack => ("@env", 0, FLAT),
            Decay => ("@env", 1, FLAT),
            Sustain => ("@env", 2, FLAT),
            Release => ("@env", 3, FLAT),
            Vibrato => ("@vibrato", 0, &[0, 6]),
            VibratoRate => ("@vibrato", 1, &[0, 6]),
            Trill => ("@arp", 0, &[0, 0]),
            Pitch | Length | Jump | JumpAfter => return None,
        })
    }
}

/// The waves that a kind of sound can have, and the range of each knob that is not at rest.
type Recipe = (&'static [&'static str], &'static [(Knob, RangeInclusive<i32>)]);

#[rustfmt::skip]
pub const PRESETS: [(&str, Recipe); 7] = [
    ("Coin", (&["pulse"], &[
        (Pitch, 76..=88), (JumpAfter, 3..=5), (Jump, 4..=9), (Length, 9..=16), (Duty, 25..=50),
        (Decay, 250..=450), (Sustain, 0..=20),
    ])),
    ("Jump", (&["pulse", "triangle"], &[
        (Pitch, 55..=66), (Length, 7..=12), (Slide, 9..=20), (Duty, 20..=50), (Decay, 250..=400),
        (Sustain, 20..=50),
    ])),
    ("Laser", (&["saw", "pulse"], &[
        (Pitch, 84..=98), (Length, 6..=12), (Slide, -48..=-22), (Duty, 10..=40),
        (Decay, 200..=350), (Sustain, 0..=30),
    ])),
    ("Blast", (&["noise"], &[
        (Pitch, 48..=68), (Length, 24..=42), (Slide, -34..=-14), (Decay, 550..=900),
        (Sustain, 0..=0), (Volume, 15..=15),
    ])),
    ("Hurt", (&["saw", "noise", "pulse"], &[
        (Pitch, 54..=70), (Length, 6..=10), (Slide, -24..=-10), (Decay, 160..=280),
        (Sustain, 0..=10), (Vibrato, 100..=350), (VibratoRate, 25..=45),
    ])),
    ("Power", (&["pulse", "triangle"], &[
        (Pitch, 58..=68), (Length, 18..=28), (Slide, 12..=24), (Trill, 4..=12),
        (Decay, 500..=900), (Sustain, 30..=50),
    ])),
    ("Blip", (&["pulse", "sine", "triangle"], &[
        (Pitch, 70..=90), (Length, 2..=4), (Duty, 15..=50), (Release, 20..=60),
    ])),
];

#[derive(Clone)]
pub struct Effect(Tune);

impl Effect {
    /// None for MML that is music, or is more than the sliders can show.
    pub fn read(text: &str) -> Option<Self> {
        let tune = Tune::read(text).ok()?;
        let [part] = &tune.parts[..] else { return None };
        let is_plain = matches!(part.chords.len(), 1 | 2)
            && part.chords.iter().all(|chord| chord.keys.len() == 1 && chord.glide.is_none())
            && part.chords.iter().map(|chord| chord.length).sum::<u64>() == part.end
            && part.marks.iter().all(|mark| mark.item.is_none())
            && WAVES.contains(&&*tune.instrument(0));
        is_plain.then_some(Self(tune))
    }

    pub fn plain() -> Self {
        Self::read(FIRST_TEXT).expect("that is an effect")
    }

    pub fn text(&self) -> &str {
        self.0.text()
    }

    pub fn wave(&self) -> String {
        self.0.instrument(0)
    }

    pub fn set_wave(&mut self, wave: &str) -> Result<(), Refusal> {
        self.0.set_instrument(0, wave)
    }

    /// How long so many units last.
    pub fn seconds(&self, units: i32) -> f64 {
        self.0.seconds_at(units as u64 * UNIT)
    }

    pub fn get(&self, knob: Knob) -> i32 {
        let chords = &self.0.parts[0].chords;
        let (first, last) = (&chords[0], &chords[chords.len() - 1]);
        match (knob, knob.setting()) {
            (_, Some((word, place, _))) => self.numbers(knob, word)[place],
            (Pitch, _) => first.keys[0],
            (Jump, _) => last.keys[0] - first.keys[0],
            (JumpAfter, _) if chords.len() == 1 => 3,
            (JumpAfter, _) => first.length.div_ceil(UNIT) as i32,
            _ => last.length.div_ceil(UNIT) as i32,
        }
    }

    /// All the numbers of a knob's setting.
    fn numbers(&self, knob: Knob, word: &str) -> Vec<i32> {
        let usual = knob.setting().map_or(&[][..], |it| it.2);
        let mut numbers = self.0.setting(0, word);
        // An envelope that is given has 0 for what it leaves out.
        let is_cut_short = word == "@env" && !numbers.is_empty();
        numbers
            .extend(usual.iter().skip(numbers.len()).map(|&it| if is_cut_short { 0 } else { it }));
        numbers
    }

    pub fn set(&mut self, knob: Knob, value: i32) -> Result<(), Refusal> {
        if self.get(knob) == value {
            return Ok(());
        }
        if let Some((word, place, _)) = knob.setting() {
            let mut numbers = self.numbers(knob, word);
            numbers[place] = value;
            return self.0.set(0, word, &numbers);
        }
        let [pitch, jump, before, length] = [Pitch, Jump, JumpAfter, Length]
            .map(|it| if it == knob { value } else { self.get(it) });
        let [before, length] = [before, length].map(|units| units as u64 * UNIT);
        self.0.edit(0, |part| {
            let is_slurred = part.chords[0].is_slurred;
            let note =
                |start, length, key| Chord { start, length, keys: vec![key], ..Chord::default() };
            part.chords = match jump {
                0 => vec![note(0, length, pitch)],
                _ => vec![
                    Chord { is_slurred, ..note(0, before, pitch) },
                    note(before, length, pitch + jump),
                ],
            };
            part.end = length + if jump == 0 { 0 } else { before };
            part.marks.iter_mut().for_each(|comment| comment.time = 0..0);
            Ok(())
        })
    }

    /// Makes it another sound of one of the [`PRESETS`].
    pub fn randomise(
        &mut self,
        (waves, ranges): Recipe,
        random: &mut fastrand::Rng,
    ) -> Result<(), Refusal> {
        let plain = Self::plain();
        self.set_wave(waves[random.usize(..waves.len())])?;
        Knob::ALL.into_iter().try_for_each(|knob| {
            let range = ranges.iter().find(|(known, _)| *known == knob);
            self.set(
                knob,
                range.map_or_else(|| plain.get(knob), |(_, range)| random.i32(range.clone())),
            )
        })
    }

    /// Moves a little each knob that is doing something.
    pub fn mutate(&mut self, random: &mut fastrand::Rng) -> Result<(), Refusal> {
        Knob::ALL.into_iter().filter(|&knob| knob != Volume).try_for_each(|knob| {
            let (value, range) = (self.get(knob), knob.range());
            let reach = if knob == Pitch { 2 } else { (value.abs() + 5) / 6 };
            self.set(knob, (value + random.i32(-reach..=reach)).clamp(*range.start(), *range.end()))
        })
    }
}
