//! Writes notes as MML that a person would want to read: in bars, four to a line.

use brasa_hostcalls::sheet::{Chord, Kind, WHOLE};

use super::part::{Mark, Part};
use crate::document::Refusal;

const BARS_IN_A_LINE: u64 = 4;
const LETTERS: [&str; 12] = ["c", "c+", "d", "d+", "e", "f", "f+", "g", "g+", "a", "a+", "b"];
/// The usual fractions of a whole note, which are tried before any other.
const PLAIN: [u64; 7] = [1, 2, 4, 8, 16, 32, 64];
const SHORTEST: u64 = 96;

/// A length as one value, with any dots.
fn single(time: u64) -> Option<String> {
    let dotted = |parts: u64, dots: usize| {
        let value = WHOLE / parts;
        (2 * value - (value >> dots) == time).then(|| format!("{parts}{}", ".".repeat(dots)))
    };
    let mut all = (0..=3).flat_map(|dots| (1..=SHORTEST).map(move |parts| (parts, dots)));
    let usual = PLAIN.into_iter().find_map(|parts| dotted(parts, 0).or_else(|| dotted(parts, 1)));
    // `2^8` is easier to read than the `3...` that is as long.
    let is_plain = time.is_multiple_of(WHOLE / 64);
    usual.or_else(|| all.find_map(|(parts, dots)| dotted(parts, dots)).filter(|_| !is_plain))
}

/// A length as values with `^` between them.
fn spell(mut time: u64) -> Option<String> {
    let mut values = Vec::new();
    loop {
        if let Some(last) = single(time) {
            values.push(last);
            return Some(values.join("^"));
        }
        // What is left must still be a whole number of the shortest plain or triplet value.
        let leaves_enough = |&parts: &u64| {
            let left = time.saturating_sub(WHOLE / parts);
            left > 0
                && (left >= WHOLE
                    || left.is_multiple_of(WHOLE / 64)
                    || left.is_multiple_of(WHOLE / SHORTEST)
                    || single(left).is_some())
        };
        let parts = PLAIN.into_iter().chain(1..=SHORTEST).find(leaves_enough)?;
        values.push(parts.to_string());
        time -= WHOLE / parts;
    }
}

/// The marks that go from one octave to another.
fn shift(from: i32, to: i32) -> String {
    (if to > from { ">" } else { "<" }).repeat(from.abs_diff(to) as usize)
}

fn octave_of(key: i32) -> i32 {
    key.div_euclid(12) - 1
}

fn letter(key: i32) -> &'static str {
    LETTERS[key.rem_euclid(12) as usize]
}

struct Writer<'a> {
    part: &'a Part,
    text: String,
    time: u64,
    /// The bars that a line has been drawn after.
    bars: u64,
    /// None where it should be said again.
    octave: Option<i32>,
    usual_length: u64,
}

/// All of a part that comes after its opening settings.
pub fn body(part: &Part) -> Result<String, Refusal> {
    let usual_length = part.opening.length;
    let mut writer =
        Writer { part, text: String::new(), time: 0, bars: 0, octave: None, usual_length };
    let mut marks = part.marks.iter().peekable();
    for chord in &part.chords {
        while let Some(mark) = marks.next_if(|mark| mark.time.start <= chord.start) {
            writer.mark(mark)?;
        }
        writer.chord(chord)?;
    }
    marks.try_for_each(|mark| writer.mark(mark))?;
    writer.rest_until(part.end)?;
    writer.end_bar();
    let ends_in_comment =
        writer.text.trim_end().rsplit('\n').next().is_some_and(|it| it.contains("//"));
    Ok(writer.text.trim_end().to_owned() + if ends_in_comment { "\n" } else { "" })
}

impl Writer<'_> {
    fn word(&mut self, word: &str) {
        let needs_space = !self.text.is_empty() && !self.text.ends_with('\n');
        self.text.extend([if needs_space { " " } else { "" }, word]);
    }

    fn end_bar(&mut self) {
        let bars = self.time / self.part.bar;
        if bars > self.bars && self.time.is_multiple_of(self.part.bar) {
            self.word("|");
            if bars / BARS_IN_A_LINE > self.bars / BARS_IN_A_LINE {
                self.text.push('\n');
                self.octave = None;
            }
            self.bars = bars;
        }
    }

    fn length(&self, time: u64) -> Result<String, Refusal> {
        let spelt = if time == self.usual_length { Some(String::new()) } else { spell(time) };
        spelt.ok_or("That would need a length that MML cannot write".into())
    }

    /// What goes before a note to take it to `octave`.
    fn go_to(&mut self, octave: i32) -> String {
        match self.octave.replace(octave) {
            _ if self.part.is_drums => String::new(),
            Some(old) if old.abs_diff(octave) <= 2 => shift(old, octave),
            _ => format!("o{} {}", octave.clamp(0, 8), shift(octave.clamp(0, 8), octave)),
        }
    }

    fn rest_until(&mut self, end: u64) -> Result<(), Refusal> {
        while self.time < end {
            self.end_bar();
            let to_bar_line = end.min((self.time / self.part.bar + 1) * self.part.bar);
            let can_split = to_bar_line == end || spell(end - to_bar_line).is_some();
            let stop = if can_split && spell(to_bar_line - self.time).is_some() {
                to_bar_line
            } else {
                end
            };
            self.word(&format!("r{}", self.length(stop - self.time)?));
            self.time = stop;
        }
        Ok(())
    }

    fn chord(&mut self, chord: &Chord) -> Result<(), Refusal> {
        self.rest_until(chord.start)?;
        self.end_bar();
        let home = octave_of(chord.keys[0]);
        let mut octave = home;
        let notes = Vec::from_iter(chord.keys.iter().map(|&key| {
            shift(std::mem::replace(&mut octave, octave_of(key)), octave_of(key)) + letter(key)
        }));
        let notes =
            if let [note] = &notes[..] { note.clone() } else { format!("({})", notes.join(" ")) };
        let glide =
            chord.glide.map(|key| format!("_{}{}", shift(home, octave_of(key)), letter(key)));
        let (before, length) = (self.go_to(home), self.length(chord.length)?);
        let slur = if chord.is_slurred { "&" } else { "" };
        self.word(&format!("{before}{notes}{length}{}{slur}", glide.unwrap_or_default()));
        self.time += chord.length;
        Ok(())
    }

    fn mark(&mut self, mark: &Mark) -> Result<(), Refusal> {
        self.rest_until(mark.time.start)?;
        self.end_bar();
        let Some(item) = &mark.item else {
            if !mark.starts_line {
                self.text.truncate(self.text.trim_end().len());
            } else if !self.text.is_empty() && !self.text.ends_with('\n') {
                self.text.push('\n');
            }
            // Two comments cannot share a line.
            if self.text.rsplit('\n').next().is_some_and(|line| line.contains("//")) {
                self.text.push('\n');
            }
            self.word(&format!("{}\n", mark.text));
            return Ok(());
        };
        let mut before = String::new();
        if matches!(item.kind, Kind::Phrase | Kind::Filler) {
            before = self.go_to(item.before.octave);
            self.octave = Some(item.after.octave);
        }
        self.word(&(before + &mark.text));
        (self.time, self.usual_length) = (self.time.max(mark.time.end), item.after.length);
        Ok(())
    }
}
