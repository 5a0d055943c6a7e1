//! One part of a tune: its notes, which can be changed, and everything else, which is kept.

use std::ops::Range;

use brasa_hostcalls::sheet::{Chord, Item, Kind, State};

use crate::document::Refusal;

const MOST_IN_A_CHORD: usize = 6;
const IN_A_REPEAT: &str =
    "These notes come from a repeat or a named phrase. Double-click to write them out";

/// A setting, a comment or a repeat among the notes. It is written again as it was.
#[derive(Clone)]
pub struct Mark {
    pub time: Range<u64>,
    pub text: String,
    /// None for a comment.
    pub item: Option<Item>,
    pub starts_line: bool,
}

#[derive(Clone)]
pub struct Part {
    /// The settings before the first note. Their text is changed only word by word.
    pub(super) head: Vec<Item>,
    /// The rest of its text.
    pub(super) body: Range<usize>,
    pub(super) opening: State,
    /// In order, and never overlapping.
    pub chords: Vec<Chord>,
    pub marks: Vec<Mark>,
    pub end: u64,
    pub is_drums: bool,
    /// The length of the tune's bars.
    pub(super) bar: u64,
}

pub fn end_of(chord: &Chord) -> u64 {
    chord.start + chord.length
}

/// The comments in some MML, each with whether it has its line to itself.
fn comments(text: &str) -> impl Iterator<Item = (&str, bool)> {
    text.split('\n').enumerate().filter_map(|(number, line)| {
        let at = line.find("//")?;
        Some((line[at..].trim_end(), number > 0 && line[..at].trim().is_empty()))
    })
}

impl Mark {
    fn comments(text: &str, time: u64) -> impl Iterator<Item = Self> {
        let mark = move |(text, starts_line): (&str, bool)| Self {
            time: time..time,
            text: text.into(),
            item: None,
            starts_line,
        };
        comments(text).map(mark)
    }

    pub fn is(&self, kind: Kind) -> bool {
        self.item.as_ref().is_some_and(|item| item.kind == kind)
    }

    /// The time that it fills, if it is a repeat or a phrase with notes.
    pub fn block(&self) -> Option<Range<u64>> {
        let end = if self.is(Kind::Filler) { u64::MAX } else { self.time.end };
        Some(self.time.start..end).filter(|time| !time.is_empty())
    }

    pub fn chords(&self) -> &[Chord] {
        self.item.as_ref().map_or(&[], |item| &item.chords)
    }
}

impl Part {
    pub(super) fn of(text: &str, mut head: Vec<Item>, bar: u64) -> Self {
        let starts_body =
            |it: &Item| !it.time.is_empty() || matches!(it.kind, Kind::Loop | Kind::Filler);
        let first = head.iter().position(starts_body).unwrap_or(head.len());
        let octaves = head[..first].iter().rev().take_while(|it| it.kind == Kind::Octave).count();
        let is_empty = first == head.len();
        let items = head.split_off(if is_empty { first } else { first - octaves });
        let head_end = head.last().map_or(0, |item| item.text.end);
        let opening = items.first().map_or_else(|| head[first - 1].after, |item| item.before);
        let start = items.first().map_or(head_end, |item| item.text.start);
        let mut part = Self {
            head,
            body: start..start,
            opening,
            chords: Vec::new(),
            marks: Vec::new(),
            end: 0,
            bar,
            is_drums: opening.is_drums
                && items.iter().all(|it| it.after.is_drums && it.kind != Kind::Voice),
        };
        items.into_iter().for_each(|item| part.take(text, item));
        // A last bar line is written again with the notes.
        let after = text[part.body.end..].trim_start_matches([' ', '\t']);
        if after.starts_with('|') {
            part.body.end = text.len() - after.len() + 1;
        }
        part
    }

    fn take(&mut self, text: &str, item: Item) {
        let follows_chord = self.chords.last().is_some_and(|last| end_of(last) == item.time.start);
        let is_kept = !matches!(
            (item.kind, follows_chord),
            (Kind::Sound | Kind::Octave, _) | (Kind::Tie, true)
        );
        let replaced = self.body.end..if is_kept { item.text.start } else { item.text.end };
        self.marks.extend(Mark::comments(&text[replaced], item.time.start));
        (self.body.end, self.end) = (item.text.end, item.time.end);
        if is_kept {
            let (time, text) = (item.time.clone(), text[item.text.clone()].into());
            self.marks.push(Mark { time, text, item: Some(item), starts_line: false });
        } else {
            self.chords.extend(item.chords);
        }
    }

    /// With those of its repeats.
    pub fn all_chords(&self) -> impl Iterator<Item = &Chord> {
        self.chords.iter().chain(self.marks.iter().flat_map(Mark::chords))
    }

    pub fn chord_at(&self, time: u64) -> Option<&Chord> {
        self.chords.iter().find(|chord| (chord.start..end_of(chord)).contains(&time))
    }

    pub fn is_endless(&self) -> bool {
        self.marks.iter().any(|mark| mark.is(Kind::Filler))
    }

    /// How long a note at `start` may be: up to the next note, repeat, tempo or loop point.
    fn room(&self, start: u64) -> Result<u64, Refusal> {
        if self.marks.iter().filter_map(Mark::block).any(|block| block.contains(&start)) {
            return Err(IN_A_REPEAT.into());
        }
        let is_fixed = |it: &&Mark| it.block().is_some() || it.is(Kind::Tempo) || it.is(Kind::Loop);
        let marks = self.marks.iter().filter(is_fixed).map(|mark| mark.time.start);
        let next =
            marks.chain(self.chords.iter().map(|it| it.start)).filter(|&it| it > start).min();
        Ok(next.unwrap_or(u64::MAX) - start)
    }

    /// Adds notes. They join a chord that starts with them, and cut short one that they start in.
    pub fn add(&mut self, new: Chord) -> Result<(), Refusal> {
        let length = new.length.min(self.room(new.start)?);
        let place = self.chords.partition_point(|chord| chord.start < new.start);
        if let Some(chord) = self.chords.get_mut(place).filter(|chord| chord.start == new.start) {
            chord.keys.retain(|key| !new.keys.contains(key));
            chord.keys.extend(new.keys);
            chord.keys.sort_unstable();
            return match chord.keys.len() {
                0..=MOST_IN_A_CHORD => Ok(()),
                _ => Err(format!("A chord has at most {MOST_IN_A_CHORD} notes")),
            };
        }
        if let Some(before) = self.chords[..place].last_mut() {
            before.length = before.length.min(new.start - before.start);
        }
        self.reach(new.start + length);
        self.chords.insert(place, Chord { length, ..new });
        Ok(())
    }

    /// Grows by whole bars, so that it loops on the beat.
    fn reach(&mut self, time: u64) {
        if time > self.end {
            self.end = time.next_multiple_of(self.bar);
        }
    }

    /// Takes one note out of the chord at `start`, and gives it.
    pub fn remove(&mut self, start: u64, key: i32) -> Option<Chord> {
        let place =
            self.chords.iter().position(|it| it.start == start && it.keys.contains(&key))?;
        let chord = &mut self.chords[place];
        if chord.keys.iter().all(|&it| it == key) {
            return Some(self.chords.remove(place));
        }
        chord.keys.retain(|&it| it != key);
        Some(Chord { keys: vec![key], glide: None, ..chord.clone() })
    }

    pub fn set_length(&mut self, start: u64, length: u64) -> Result<(), Refusal> {
        let length = length.min(self.room(start)?);
        if let Some(chord) = self.chords.iter_mut().find(|chord| chord.start == start) {
            chord.length = length;
            self.reach(start + length);
        }
        Ok(())
    }

    /// Takes out the chords that start in `time`.
    pub fn clear(&mut self, time: &Range<u64>) {
        self.chords.retain(|chord| !time.contains(&chord.start));
    }

    /// The chords that start in `time`, counted from its start.
    pub fn copy(&self, time: &Range<u64>) -> Vec<Chord> {
        let inside = self.all_chords().filter(|chord| time.contains(&chord.start));
        inside.map(|chord| Chord { start: chord.start - time.start, ..chord.clone() }).collect()
    }

    /// Makes the repeat or phrase at `time` plain notes, up to `end`.
    pub(super) fn write_out(&mut self, time: u64, end: u64) {
        let is_there = |mark: &Mark| mark.block().is_some_and(|block| block.contains(&time));
        let Some(place) = self.marks.iter().position(is_there) else { return };
        let block = self.marks.remove(place);
        self.marks.splice(place..place, Mark::comments(&block.text, block.time.start));
        let played = block.chords().iter().filter(|chord| chord.start < end);
        self.chords
            .extend(played.map(|it| Chord { length: it.length.min(end - it.start), ..it.clone() }));
        self.chords.sort_by_key(|chord| chord.start);
        if block.is(Kind::Filler) {
            self.end = end;
        }
    }

    /// Puts `$` at `time`, unless a repeat is in the way. A note that is held across it is tied.
    pub(super) fn mark_loop(&mut self, time: u64) -> bool {
        let mut blocks = self.marks.iter().filter_map(Mark::block);
        if blocks.any(|block| block.start < time && time < block.end) {
            return false;
        }
        if let Some(place) = self.chords.iter().position(|it| it.start < time && time < end_of(it))
        {
            let whole = self.chords[place].clone();
            let first = Chord { length: time - whole.start, is_slurred: true, ..whole.clone() };
            let second = Chord { start: time, length: end_of(&whole) - time, ..whole };
            self.chords.splice(place..=place, [first, second]);
        }
        let place = self.marks.partition_point(|mark| mark.time.start < time);
        let known = self.marks[..place].iter().rev().find_map(|mark| mark.item.as_ref());
        let state = known.map_or(self.opening, |item| item.after);
        let item = Item {
            kind: Kind::Loop,
            text: 0..0,
            time: time..time,
            chords: Vec::new(),
            before: state,
            after: state,
        };
        self.marks.insert(
            place,
            Mark { time: time..time, text: "$".into(), item: Some(item), starts_line: false },
        );
        self.end = self.end.max(time);
        true
    }
}
