//! MML as a piano roll sees it.
//!
//! The text is the document. Changing a note writes that part's notes again, with its settings,
//! comments and repeats at their old moments. The other parts keep every byte.

mod notation;
mod part;

use std::ops::Range;

use brasa_hostcalls::sheet::{self, Item, Kind};
pub use brasa_hostcalls::sheet::{Chord, DRUM_KEYS, WHOLE};
pub use part::{Mark, Part, end_of};

use super::Refusal;

pub const INSTRUMENTS: [&str; 13] = [
    "lead", "bass", "piano", "pluck", "bell", "flute", "brass", "strings", "pulse", "triangle",
    "saw", "sine", "noise",
];
pub const DRUMS: [&str; 7] = ["kick", "snare", "hat", "open hat", "low tom", "high tom", "crash"];
/// The text of a new tune.
pub const FIRST_TEXT: &str = "t120\n\n@lead v10 l8\nr1 | r1 | r1 | r1 | ;\n\n\
    @bass v12 l8\nr1 | r1 | r1 | r1 | ;\n\n@drums v10 l8\nr1 | r1 | r1 | r1 |\n";
const USUAL_TEMPO: i32 = 120;

#[derive(Clone)]
pub struct Tune {
    text: String,
    pub parts: Vec<Part>,
}

/// Whether an item chooses an instrument, which resets the settings that shape one.
fn is_instrument(item: &Item) -> bool {
    matches!(item.kind, Kind::Voice | Kind::Phrase)
}

/// The numbers in a setting such as `@env 5,200`.
fn numbers(setting: &str) -> Vec<i32> {
    let code = setting.lines().map(|line| line.split("//").next().unwrap_or_default());
    let words = code.flat_map(|line| line.split(|it: char| !it.is_ascii_digit() && it != '-'));
    words.filter_map(|word| word.parse().ok()).collect()
}

/// Bar lines mean nothing to the console, but they show the author's metre.
fn usual_bar(text: &str, parts: &[Vec<Item>]) -> u64 {
    let mut lengths = Vec::new();
    for items in parts {
        let ends_bar = |item: &&Item| text[item.text.end..].trim_start().starts_with('|');
        let lines = items.iter().filter(ends_bar).map(|item| item.time.end);
        lengths.extend(lines.scan(0, |last, time| Some(time - std::mem::replace(last, time))));
    }
    let count = |bar: u64| lengths.iter().filter(|&&length| length == bar).count();
    let likely = (4..16).rev().map(|eighths| eighths * WHOLE / 8);
    let is_regular = |&bar: &u64| lengths.iter().all(|length| length.is_multiple_of(bar));
    likely
        .filter(is_regular)
        .filter(|&bar| count(bar) > 0)
        .max_by_key(|&bar| count(bar))
        .unwrap_or(WHOLE)
}

impl Tune {
    pub fn read(text: &str) -> Result<Self, Refusal> {
        let parts =
            sheet::read(text).map_err(|error| format!("Line {}: {}", error.line, error.message))?;
        let bar = usual_bar(text, &parts);
        Ok(Self {
            text: text.into(),
            parts: parts.into_iter().map(|it| Part::of(text, it, bar)).collect(),
        })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn length(&self) -> u64 {
        self.parts.iter().map(|part| part.end).max().unwrap_or(0)
    }

    pub fn bar(&self) -> u64 {
        self.parts.first().map_or(WHOLE, |part| part.bar)
    }

    /// Writes every part again in bars of another length. The notes stay as they are.
    pub fn set_bar(&mut self, bar: u64) -> Result<(), Refusal> {
        (0..self.parts.len())
            .try_for_each(|index| self.rewrite(index, &Part { bar, ..self.parts[index].clone() }))
    }

    pub fn loop_start(&self) -> u64 {
        let mut marks = self.parts.iter().flat_map(|part| &part.marks);
        marks.find(|mark| mark.is(Kind::Loop)).map_or(0, |mark| mark.time.start)
    }

    /// Each change of tempo, in order.
    fn tempos(&self) -> Vec<&Item> {
        let marks = |part| Part::items(part).filter(|item| item.kind == Kind::Tempo);
        let mut items = Vec::from_iter(self.parts.iter().flat_map(marks));
        items.sort_by_key(|item| item.time.start);
        items
    }

    fn number_in(&self, item: &Item) -> i32 {
        numbers(&self.text[item.text.clone()]).first().copied().unwrap_or(USUAL_TEMPO)
    }

    /// At the start.
    pub fn tempo(&self) -> i32 {
        let first = self.tempos().into_iter().rfind(|item| item.time.start == 0);
        first.map_or(USUAL_TEMPO, |item| self.number_in(item))
    }

    /// The start of each stretch of one tempo, in musical time and in seconds, and its pace.
    fn stretches(&self) -> Vec<(u64, f64, f64)> {
        let pace = |tempo: i32| f64::from(tempo) * WHOLE as f64 / 240.0;
        let mut all = vec![(0, 0.0, pace(USUAL_TEMPO))];
        for item in self.tempos() {
            let (time, seconds, old) = all[all.len() - 1];
            let start = item.time.start;
            all.push((start, seconds + (start - time) as f64 / old, pace(self.number_in(item))));
        }
        all
    }

    pub fn seconds_at(&self, time: u64) -> f64 {
        let stretch = self.stretches().into_iter().rfind(|it| it.0 <= time);
        stretch.map_or(0.0, |(start, seconds, pace)| seconds + (time - start) as f64 / pace)
    }

    /// Where a looped tune is after so many seconds.
    pub fn time_after(&self, mut seconds: f64) -> u64 {
        let [again, end] = [self.loop_start(), self.length()].map(|time| self.seconds_at(time));
        if seconds >= end && end > again {
            seconds = again + (seconds - again) % (end - again);
        }
        let stretch = self.stretches().into_iter().rfind(|it| it.1 <= seconds);
        stretch.map_or(0, |(start, from, pace)| start + ((seconds - from) * pace) as u64)
    }

    /// The name that a part opens with, without its `@`.
    pub fn instrument(&self, part: usize) -> String {
        let item = self.parts[part].head.iter().rfind(|item| is_instrument(item));
        item.map_or("pulse".into(), |item| {
            self.text[item.text.clone()].to_lowercase().replace('@', "")
        })
    }

    /// The item among a part's opening settings that `word` is in force by.
    fn setting_item(&self, part: usize, word: &str) -> Option<&Item> {
        let head = self.parts[part].head.iter().rev();
        let mut live = head.take_while(|item| !word.starts_with('@') || !is_instrument(item));
        live.find(|it| {
            it.kind == Kind::Setting && self.text[it.text.clone()].to_lowercase().starts_with(word)
        })
    }

    /// The numbers of an opening setting, such as `v` or `@env`. There are none if it is not given.
    pub fn setting(&self, part: usize, word: &str) -> Vec<i32> {
        self.setting_item(part, word)
            .map_or_else(Vec::new, |it| numbers(&self.text[it.text.clone()]))
    }

    /// MML that plays `key` once, as a part would.
    pub fn audition(&self, part: usize, key: i32) -> Result<String, Refusal> {
        let definitions = self.parts[..part]
            .iter()
            .flat_map(Part::items)
            .filter(|it| it.kind == Kind::Definition);
        let settings =
            definitions.chain(&self.parts[part].head).map(|it| &self.text[it.text.clone()]);
        let chords = vec![Chord { length: WHOLE / 8, keys: vec![key], ..Chord::default() }];
        let alone = Part { chords, marks: Vec::new(), end: 0, ..self.parts[part].clone() };
        Ok(format!("{} t100 {}", Vec::from_iter(settings).join(" "), notation::body(&alone)?))
    }

    fn splice(&mut self, range: Range<usize>, new: &str) -> Result<(), Refusal> {
        let mut text = self.text.clone();
        text.replace_range(range, new);
        Self::read(&text).map(|tune| *self = tune)
    }

    /// Changes the notes of one part.
    pub fn edit(
        &mut self,
        index: usize,
        change: impl FnOnce(&mut Part) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let mut part = self.parts[index].clone();
        change(&mut part)?;
        if part.chords == self.parts[index].chords && part.end == self.parts[index].end {
            return Ok(());
        }
        self.rewrite(index, &part)
    }

    /// Writes a part's notes again. It is refused unless they read back as they are meant.
    pub fn rewrite(&mut self, index: usize, part: &Part) -> Result<(), Refusal> {
        let gap = if part.body.is_empty() { " " } else { "" };
        let mut new = self.clone();
        new.splice(part.body.clone(), &format!("{gap}{}", notation::body(part)?))?;
        let notes = |part: &Part| {
            Vec::from_iter(part.chords.iter().map(|it| (it.start, it.length, it.keys.clone())))
        };
        if new.parts.get(index).map(notes) != Some(notes(part)) {
            return Err("The roll cannot write that faithfully. Change it in the text".into());
        }
        *self = new;
        Ok(())
    }

    /// Changes or adds an opening setting.
    pub fn set(&mut self, part: usize, word: &str, numbers: &[i32]) -> Result<(), Refusal> {
        let gap = if word.starts_with('@') { " " } else { "" };
        let new =
            format!("{word}{gap}{}", Vec::from_iter(numbers.iter().map(i32::to_string)).join(","));
        let old = self.setting_item(part, word).map(|item| item.text.clone());
        self.put_in_head(part, old, &new)
    }

    pub fn set_tempo(&mut self, tempo: i32) -> Result<(), Refusal> {
        let old = self.tempos().into_iter().rfind(|item| item.time.start == 0);
        self.put_in_head(0, old.map(|item| item.text.clone()), &format!("t{tempo}"))
    }

    pub fn set_instrument(&mut self, part: usize, name: &str) -> Result<(), Refusal> {
        let (head, chords) = (&self.parts[part].head, self.parts[part].chords.clone());
        match (
            head.iter().rfind(|item| is_instrument(item)),
            head.iter().find(|it| it.kind == Kind::Setting),
        ) {
            (None, Some(first)) => {
                self.splice(first.text.start..first.text.start, &format!("@{name} "))?
            }
            (old, _) => {
                self.put_in_head(part, old.map(|it| it.text.clone()), &format!("@{name}"))?
            }
        }
        // The old one may also have set the octave or the length.
        self.edit(part, |part| {
            part.chords = chords;
            Ok(())
        })
    }

    fn put_in_head(
        &mut self,
        part: usize,
        old: Option<Range<usize>>,
        new: &str,
    ) -> Result<(), Refusal> {
        let Part { head, body, .. } = self.parts.get(part).ok_or("Add a part first")?;
        match (old, head.last().filter(|last| last.kind != Kind::Definition)) {
            (Some(old), _) => self.splice(old, new),
            (None, Some(last)) => self.splice(last.text.end..last.text.end, &format!(" {new}")),
            (None, None) => self.splice(body.start..body.start, &format!("{new} ")),
        }
    }

    /// Adds rests at the end, or cuts off what comes after it. Repeats are never cut.
    pub fn set_length(&mut self, length: u64) -> Result<(), Refusal> {
        if self.loop_start() >= length {
            self.set_loop(0)?;
        }
        (0..self.parts.len()).try_for_each(|index| {
            self.edit(index, |part| {
                part.clear(&(length..u64::MAX));
                part.chords.iter_mut().for_each(|it| it.length = it.length.min(length - it.start));
                if !part.is_endless() {
                    part.end = part.marks.iter().map(|mark| mark.time.end).fold(length, u64::max);
                }
                Ok(())
            })
        })
    }

    pub fn set_loop(&mut self, time: u64) -> Result<(), Refusal> {
        let mut new = self.clone();
        let old = |tune: &Self| {
            let mut items = tune.parts.iter().flat_map(Part::items);
            items.find(|item| item.kind == Kind::Loop).map(|item| item.text.clone())
        };
        while let Some(mark) = old(&new) {
            let space = usize::from(new.text[mark.end..].starts_with(' '));
            new.splice(mark.start..mark.end + space, "")?;
        }
        if time > 0 {
            let marked = new
                .parts
                .iter()
                .cloned()
                .enumerate()
                .find_map(|(index, mut part)| part.mark_loop(time).then_some((index, part)));
            let (index, part) = marked.ok_or("Every part is in the middle of a repeat there")?;
            new.rewrite(index, &part)?;
        }
        *self = new;
        Ok(())
    }

    /// Makes the repeat at `time` plain notes, if those sound just the same.
    pub fn write_out(&mut self, index: usize, time: u64) -> Result<(), Refusal> {
        let (mut part, mut new) = (self.parts[index].clone(), self.clone());
        part.write_out(time, self.length());
        if new.rewrite(index, &part).is_err() || !sheet::sound_alike(&self.text, &new.text) {
            return Err("This has more than plain notes in it, so change it in the text".into());
        }
        *self = new;
        Ok(())
    }

    pub fn add_part(&mut self, instrument: &str) -> Result<(), Refusal> {
        let after_last = self.parts.last().map_or(0, |part| part.body.end);
        let is_closed = self.text[after_last..]
            .lines()
            .any(|it| it.split("//").next().is_some_and(|it| it.contains(';')));
        if !is_closed && !self.parts.is_empty() {
            self.splice(after_last..after_last, " ;")?;
        }
        let (end, length) = (self.text.trim_end().len(), self.length().max(self.bar()));
        self.splice(end..self.text.len(), &format!("\n\n@{instrument} v10 l8\nr\n"))?;
        self.edit(self.parts.len() - 1, |part| {
            part.end = length;
            Ok(())
        })
    }

    /// Its tempo, its definitions and the comments before it stay, as other parts may need them.
    pub fn remove_part(&mut self, index: usize) -> Result<(), Refusal> {
        let (tempo, again, part) = (self.tempo(), self.loop_start(), &self.parts[index]);
        if part.marks.iter().any(|mark| mark.is(Kind::Tempo) || mark.is(Kind::Definition)) {
            return Err(
                "This part has a tempo or a name that others need. Remove it in the text".into()
            );
        }
        let last_shared = part.head.iter().rposition(|item| item.kind == Kind::Definition);
        let own = &part.head[last_shared.map_or(0, |it| it + 1)..];
        let start = own
            .iter()
            .find(|it| it.kind != Kind::Tempo)
            .map_or(part.body.start, |it| it.text.start);
        let rest = self.text[part.body.end..].trim_start();
        let end = rest
            .strip_prefix(';')
            .map_or(part.body.end, |it| self.text.len() - it.trim_start().len());
        self.splice(start..end, "")?;
        if self.tempo() != tempo && !self.parts.is_empty() {
            self.set_tempo(tempo)?;
        }
        if self.loop_start() != again && again < self.length() {
            self.set_loop(again)
        } else {
            Ok(())
        }
    }
}

impl Part {
    fn items(&self) -> impl Iterator<Item = &Item> {
        self.head.iter().chain(self.marks.iter().filter_map(|mark| mark.item.as_ref()))
    }
}
