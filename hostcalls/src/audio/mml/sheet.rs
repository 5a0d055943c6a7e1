//! MML as an editor sees it: each command with its place in the text and in the tune.
//!
//! This is for Brasa's studio, and any release may change it.

use super::parse::{Context, Parser};
use super::perform::{Part, Performance};
use super::syntax::{Command, Pitch, Setting, Tune};
use super::{MmlError, Problem, compile_exactly, locate};
use std::ops::Range;

/// Musical time in a whole note.
pub const WHOLE: u64 = super::syntax::WHOLE;
/// The key of each drum, from the kick to the crash. They have no octave, and are given the fourth.
pub const DRUM_KEYS: [i32; 7] = [60, 62, 64, 65, 67, 69, 71];

/// A note, or several that sound together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Chord {
    pub start: u64,
    pub length: u64,
    /// MIDI's numbers, before any transposition.
    pub keys: Vec<i32>,
    /// The key that the first glides to.
    pub glide: Option<i32>,
    /// Whether `&` follows it.
    pub is_slurred: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A note, a chord or a rest.
    Sound,
    Tie,
    Octave,
    /// A wave, or the drums.
    Voice,
    /// Any other setting but the tempo.
    Setting,
    Tempo,
    Loop,
    Definition,
    /// A name or a repeat.
    Phrase,
    /// A repeat that goes on to the end of the tune.
    Filler,
}

/// What a part has been told that decides how its next note reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State {
    pub octave: i32,
    pub length: u64,
    pub is_drums: bool,
}

/// A command that is not inside brackets.
#[derive(Clone, Debug)]
pub struct Item {
    pub kind: Kind,
    pub text: Range<usize>,
    pub time: Range<u64>,
    pub chords: Vec<Chord>,
    pub before: State,
    pub after: State,
}

/// The items of each part.
pub fn read(text: &str) -> Result<Vec<Vec<Item>>, MmlError> {
    // This holds the rest to the limits of a tune.
    super::check_mml(text)?;
    let (tune, parts) = parse(text).map_err(|problem| locate(text, problem))?;
    perform(&tune, &parts).map_err(|problem| locate(text, problem))
}

/// Whether two tunes play the very same notes.
pub fn sound_alike(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|text| {
        let score = compile_exactly(text, &mut 0).ok()?;
        let notes = Vec::from_iter(score.notes.iter().map(|it| (it.start, it.held, it.note)));
        Some((notes, score.length, score.loop_start))
    });
    one.is_some() && one == other
}

/// A part's commands and their places. A definition is no command.
type Commands = Vec<(Range<usize>, Option<Command>)>;

fn parse(text: &str) -> Result<(Tune, Vec<Commands>), Problem> {
    let (mut parser, mut parts, mut part) = (Parser::new(text), Vec::new(), Vec::new());
    while parser.scanner.peek().is_some() {
        if parser.scanner.eat(';') {
            parts.push(std::mem::take(&mut part));
            continue;
        }
        let start = parser.scanner.offset;
        let command = parser.command(Context::Part, 0)?;
        // The parser has looked past any spaces and comments that follow.
        let mut own = super::scanner::Scanner::new(&text[start..parser.scanner.offset]);
        let length = std::iter::from_fn(|| own.next().map(|_| own.offset)).last().unwrap_or(0);
        part.push((start..start + length, command));
    }
    parts.push(part);
    parts.retain(|part| part.iter().any(|(_, command)| command.is_some()));
    Ok((parser.tune, parts))
}

fn perform(tune: &Tune, parts: &[Commands]) -> Result<Vec<Vec<Item>>, Problem> {
    let mut performance = Performance::new(tune);
    let mut played = Vec::new();
    for commands in parts {
        let (mut part, mut places) = (Part::new(), Vec::new());
        part.chords = Some(Vec::new());
        for (text, command) in commands {
            let (before, start, first) = (part.state(), part.time, part.chords().len());
            if let Some(command) = command {
                performance.command(&mut part, (text.start, command), 0)?;
            }
            let (kind, text, time) = (kind_of(command.as_ref()), text.clone(), start..part.time);
            let item = Item { kind, text, time, chords: Vec::new(), before, after: part.state() };
            places.push((item, first));
        }
        played.push((part, places));
    }
    let length = played.iter().map(|(part, _)| part.time).max().unwrap_or(0);
    let finish = |(mut part, places): (Part, Vec<(Item, usize)>)| {
        performance.fill(&mut part, length)?;
        let mut chords = part.chords.unwrap_or_default();
        let own = |(item, first)| Item { chords: chords.split_off(first), ..item };
        let mut items: Vec<_> = places.into_iter().rev().map(own).collect();
        items.reverse();
        Ok(items)
    };
    played.into_iter().map(finish).collect()
}

fn kind_of(command: Option<&Command>) -> Kind {
    match command {
        None => Kind::Definition,
        Some(Command::Play { .. }) => Kind::Sound,
        Some(Command::Tie) => Kind::Tie,
        Some(Command::Set(Setting::Octave(_) | Setting::OctaveBy(_))) => Kind::Octave,
        Some(Command::Set(Setting::Wave(_) | Setting::Drums)) => Kind::Voice,
        Some(Command::Set(_) | Command::LeaveOnLastPass) => Kind::Setting,
        Some(Command::Tempo(_)) => Kind::Tempo,
        Some(Command::LoopPoint) => Kind::Loop,
        Some(Command::Repeat(_, None)) => Kind::Filler,
        Some(Command::Call(_) | Command::Repeat(..)) => Kind::Phrase,
    }
}

impl Part {
    fn state(&self) -> State {
        State { octave: self.octave, length: self.length, is_drums: self.drums }
    }

    fn chords(&self) -> &[Chord] {
        self.chords.as_deref().unwrap_or_default()
    }

    /// Notes a chord or a rest that is about to be played, if chords are being kept.
    pub(super) fn keep_chord(&mut self, pitches: &[Pitch], length: u64, glide: Option<Pitch>) {
        let Some(chords) = &mut self.chords else { return };
        if let Some(last) = chords.last_mut().filter(|it| it.start + it.length == self.time) {
            last.is_slurred = self.tied;
        }
        let key = |pitch: &Pitch| match self.drums {
            true => DRUM_KEYS[pitch.letter],
            false => 12 * (self.octave + 1) + pitch.semitones,
        };
        if !pitches.is_empty() {
            let (keys, glide) = (pitches.iter().map(key).collect(), glide.as_ref().map(key));
            chords.push(Chord { start: self.time, length, keys, glide, is_slurred: false });
        }
    }
}
