//! From MML text to phrases.

use super::scanner::Scanner;
use super::syntax::{Command, Length, MAX_DEPTH, PhraseId, Pitch, Setting, Tune, WHOLE};
use super::{Problem, instruments};
use crate::audio::VOICES;
use crate::audio::note::FULL;
use std::collections::BTreeMap;

const MAX_CHORD_NOTES: usize = 6;
const MAX_DOTS: u32 = 3;
const MAX_NAME_BYTES: usize = 32;

pub(super) fn parse(text: &str) -> Result<Tune, Problem> {
    let mut parser = Parser::new(text);
    while parser.scanner.peek().is_some() {
        let start = parser.scanner.offset;
        let part = parser.phrase(Context::Part, 0, start)?;
        if !parser.tune.phrases[part].is_empty() {
            parser.tune.parts.push(part);
        }
        if parser.tune.parts.len() > VOICES {
            return Err((start, format!("a tune has at most {VOICES} parts")));
        }
    }
    Ok(parser.tune)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    Part,
    Repeat,
    Definition,
}

pub(super) struct Parser<'a> {
    pub scanner: Scanner<'a>,
    pub tune: Tune,
    names: BTreeMap<String, PhraseId>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { scanner: Scanner::new(text), tune: Tune::default(), names: BTreeMap::new() }
    }

    /// Commands up to and including whatever closes the context, which was opened at `opened`.
    fn phrase(
        &mut self,
        context: Context,
        depth: usize,
        opened: usize,
    ) -> Result<PhraseId, Problem> {
        if depth > MAX_DEPTH {
            return Err((opened, format!("brackets are nested over {MAX_DEPTH} deep")));
        }
        let mut commands = Vec::new();
        loop {
            let next = self.scanner.peek();
            let at = self.scanner.offset;
            match (context, next) {
                (Context::Part, None | Some(';'))
                | (Context::Repeat, Some(']'))
                | (Context::Definition, Some(')')) => break,
                (Context::Repeat, None | Some(';')) => {
                    return Err((opened, "this `[` has no `]`".into()));
                }
                (_, None | Some(';')) => return Err((opened, "this definition has no `)`".into())),
                _ if matches!(commands.last(), Some((_, Command::Repeat(_, None)))) => {
                    return Err((
                        at,
                        "nothing can follow `]*`: start another part with `;`".into(),
                    ));
                }
                _ => commands.extend(self.command(context, depth)?.map(|command| (at, command))),
            }
        }
        self.scanner.next();
        self.tune.phrases.push(commands);
        Ok(self.tune.phrases.len() - 1)
    }

    /// A definition gives no command.
    pub fn command(&mut self, context: Context, depth: usize) -> Result<Option<Command>, Problem> {
        let at = self.scanner.offset;
        if let Some(pitch) = self.pitch() {
            return self.sound(vec![pitch]).map(Some);
        }
        Ok(Some(match self.scanner.next().unwrap_or_default() {
            'r' => self.sound(Vec::new())?,
            '(' => self.chord(at)?,
            '&' => Command::Tie,
            't' => Command::Tempo(self.scanner.number("the tempo", 20..=480)? as u32),
            '[' => self.repeat(context, depth, at)?,
            ':' if context == Context::Repeat => Command::LeaveOnLastPass,
            '$' if context == Context::Part => Command::LoopPoint,
            '@' => return self.named(depth, at),
            letter => Command::Set(self.setting(letter, at)?),
        }))
    }

    fn setting(&mut self, letter: char, at: usize) -> Result<Setting, Problem> {
        let scanner = &mut self.scanner;
        Ok(match letter {
            'o' => Setting::Octave(scanner.number("the octave", 0..=8)?),
            '>' => Setting::OctaveBy(1),
            '<' => Setting::OctaveBy(-1),
            'l' => Setting::Length(self.dotted_value()?),
            'v' => Setting::Volume(scanner.number("the volume", 0..=15)? as u16 * FULL / 15),
            'q' => Setting::Gate(scanner.number("the gate", 1..=8)? as u64),
            'p' => Setting::Pan(scanner.number("the pan", -100..=100)? as i8),
            'k' => Setting::Key(scanner.number("the transposition", -48..=48)?),
            'y' => Setting::Detune(scanner.number("the detuning", -100..=100)?),
            _ => return Err((at, misplaced(letter))),
        })
    }

    /// A note's letter and accidentals, if one comes next.
    fn pitch(&mut self) -> Option<Pitch> {
        let letter = "cdefgab".find(self.scanner.peek()?)?;
        self.scanner.next();
        let mut semitones = [0, 2, 4, 5, 7, 9, 11][letter];
        loop {
            semitones += match self.scanner.peek() {
                Some('+' | '#' | '♯') => 1,
                Some('-' | '♭') => -1,
                _ => return Some(Pitch { letter, semitones }),
            };
            self.scanner.next();
        }
    }

    /// A pitch that must come, after any octave marks, which are added to `octaves`.
    fn shifted_pitch(&mut self, octaves: &mut i32, missing: Problem) -> Result<Pitch, Problem> {
        while let Some(mark @ ('<' | '>')) = self.scanner.peek() {
            *octaves += if mark == '>' { 1 } else { -1 };
            self.scanner.next();
        }
        let pitch = self.pitch().ok_or(missing)?;
        Ok(Pitch { semitones: pitch.semitones + 12 * *octaves, ..pitch })
    }

    fn chord(&mut self, at: usize) -> Result<Command, Problem> {
        let (mut pitches, mut octaves) = (Vec::new(), 0);
        while pitches.is_empty() || !self.scanner.eat(')') {
            if pitches.len() == MAX_CHORD_NOTES {
                return Err((at, format!("a chord has at most {MAX_CHORD_NOTES} notes")));
            }
            let missing =
                (at, "a chord holds only notes and octave marks, as in `(c e g >c)2`".into());
            pitches.push(self.shifted_pitch(&mut octaves, missing)?);
        }
        self.sound(pitches)
    }

    fn sound(&mut self, pitches: Vec<Pitch>) -> Result<Command, Problem> {
        let length = self.length()?;
        let mut glide_to = None;
        if !pitches.is_empty() && self.scanner.eat('_') {
            let missing = (self.scanner.offset - 1, "`_` needs a note to glide to".into());
            glide_to = Some(self.shifted_pitch(&mut 0, missing)?);
        }
        Ok(Command::Play { pitches, length, glide_to })
    }

    fn length(&mut self) -> Result<Length, Problem> {
        let mut length = Length::default();
        loop {
            if self.scanner.at_digit() {
                length.time += self.dotted_value()?;
            } else {
                length.default_eighths += self.dotted(8)?;
            }
            if !self.scanner.eat('^') {
                return Ok(length);
            }
        }
    }

    fn dotted_value(&mut self) -> Result<u64, Problem> {
        let parts = self.scanner.number("a length", 1..=96)?;
        self.dotted(WHOLE / parts as u64)
    }

    fn dotted(&mut self, plain: u64) -> Result<u64, Problem> {
        let mut dots = 0;
        while self.scanner.eat('.') {
            dots += 1;
            if dots > MAX_DOTS {
                return Err((
                    self.scanner.offset - 1,
                    format!("a length has at most {MAX_DOTS} dots"),
                ));
            }
        }
        Ok(2 * plain - (plain >> dots))
    }

    fn repeat(&mut self, context: Context, depth: usize, at: usize) -> Result<Command, Problem> {
        let body = self.phrase(Context::Repeat, depth + 1, at)?;
        let count = if self.scanner.at_digit() {
            Some(self.scanner.number("a repeat count", 1..=999)? as u32)
        } else {
            (!self.scanner.eat('*')).then_some(2)
        };
        if count.is_none() && context != Context::Part {
            return Err((at, "`[...]*` cannot be inside brackets or a definition".into()));
        }
        Ok(Command::Repeat(body, count))
    }

    fn named(&mut self, depth: usize, at: usize) -> Result<Option<Command>, Problem> {
        let name = self.scanner.name();
        let after_name = self.scanner.offset;
        let defines = self.scanner.eat('=');
        let after_sign = std::mem::replace(&mut self.scanner.offset, after_name);
        match instruments::setting(&name, &mut self.scanner) {
            Some(_) if defines => Err((at, format!("`@{name}` is built in: choose another name"))),
            Some(setting) => Ok(Some(Command::Set(setting?))),
            None if name.is_empty() || name.len() > MAX_NAME_BYTES => {
                Err((at, format!("`@` needs a name of 1 to {MAX_NAME_BYTES} letters or digits")))
            }
            None if defines => {
                self.scanner.offset = after_sign;
                self.define(name, depth, at).map(|()| None)
            }
            None => Ok(Some(Command::Call(self.resolve(name, at)?))),
        }
    }

    fn define(&mut self, name: String, depth: usize, at: usize) -> Result<(), Problem> {
        if !self.scanner.eat('(') {
            return Err((at, format!("a definition needs parentheses: `@{name} = ( ... )`")));
        }
        let phrase = self.phrase(Context::Definition, depth + 1, at)?;
        self.names.insert(name, phrase);
        Ok(())
    }

    fn resolve(&mut self, name: String, at: usize) -> Result<PhraseId, Problem> {
        if let Some(&phrase) = self.names.get(&name) {
            return Ok(phrase);
        }
        let preset = instruments::preset(&name).ok_or_else(|| (at, self.unknown(&name)))?;
        let outer = std::mem::replace(&mut self.scanner, Scanner::new(preset));
        let phrase = self.phrase(Context::Part, 0, at)?;
        self.scanner = outer;
        self.tune.phrases[phrase].iter_mut().for_each(|(offset, _)| *offset = at);
        self.names.insert(name, phrase);
        Ok(phrase)
    }

    fn unknown(&self, name: &str) -> String {
        let built_in: Vec<&str> = instruments::names().collect();
        let known = built_in.iter().copied().chain(self.names.keys().map(String::as_str).take(64));
        // Released games can read this message, and got no guess for a name of one or two letters.
        match brasa_vm::spelling::nearest(name, known).filter(|_| name.len() >= 3) {
            Some(near) => format!("`@{name}` is not defined: did you mean `@{near}`?"),
            None => format!(
                "`@{name}` is not defined before here; built in are @{}",
                built_in.join(" @")
            ),
        }
    }
}

fn misplaced(character: char) -> String {
    match character {
        ']' => "this `]` has no `[`".into(),
        ')' => "this `)` has no `(`".into(),
        ':' => "`:` belongs inside `[...]`".into(),
        '$' => "`$` cannot be inside brackets or a definition".into(),
        ',' => "`,` is out of place: parts are separated by `;`".into(),
        '0'..='9' => "this number belongs to no command".into(),
        _ => format!("`{}` is not an MML command", character.escape_debug()),
    }
}
