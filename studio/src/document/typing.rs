//! What keys do to source, beyond putting in their own character.

use std::ops::Range;

use brasa_compiler::editor::{Highlight, highlights};

const INDENT: &str = "    ";
const COMMENT: &str = "//";

/// Text with a selection in it, as bytes. The cursor is an empty one.
#[derive(Clone, Debug, PartialEq)]
pub struct Typing {
    pub text: String,
    pub selection: Range<usize>,
}

impl Typing {
    /// Replaces `range`, and leaves the cursor after the new text.
    pub fn replace(&mut self, range: Range<usize>, new: &str) {
        self.text.replace_range(range.clone(), new);
        self.selection = range.start + new.len()..range.start + new.len();
    }

    fn line_start(&self) -> usize {
        line_start(&self.text, self.selection.start)
    }

    /// Starts a line as deep as this one, or deeper after an opening bracket.
    pub fn enter(&mut self) {
        let before = &self.text[self.line_start()..self.selection.start];
        let depth = before[..before.len() - before.trim_start().len()].to_owned();
        let opens = before.trim_end().ends_with(['{', '[', '(']);
        let start = self.line_start() + before.trim_end().len();
        self.replace(
            start..self.selection.end,
            &format!("\n{depth}{}", if opens { INDENT } else { "" }),
        );
        if opens && self.text[self.selection.end..].starts_with(['}', ']', ')']) {
            self.text.insert_str(self.selection.end, &format!("\n{depth}"));
        }
    }

    /// Before a closing bracket or a backspace: goes one level out, if the line is blank so far.
    pub fn step_out(&mut self) -> bool {
        let before = &self.text[self.line_start()..self.selection.start];
        let can = self.selection.is_empty() && before.ends_with(INDENT) && before.trim().is_empty();
        if can {
            self.replace(self.selection.start - INDENT.len()..self.selection.start, "");
        }
        can
    }

    /// Goes to the line's first word, or from there to its very start.
    pub fn home(&mut self) {
        let start = self.line_start();
        let word = self.text.len() - self.text[start..].trim_start_matches([' ', '\t']).len();
        let place = if self.selection.start == word { start } else { word };
        self.selection = place..place;
    }

    pub fn indent(&mut self) {
        if self.selection.is_empty() {
            let column = self.text[self.line_start()..self.selection.start].chars().count();
            return self.replace(self.selection.clone(), &INDENT[column % INDENT.len()..]);
        }
        self.change_lines(
            |line| if line.is_empty() { String::new() } else { format!("{INDENT}{line}") },
        );
    }

    pub fn outdent(&mut self) {
        self.change_lines(|line| {
            let spaces = line.bytes().take(INDENT.len()).take_while(|&it| it == b' ').count();
            line.strip_prefix('\t').unwrap_or(&line[spaces..]).into()
        });
    }

    /// Makes the selected lines comments, or code again if they all are.
    pub fn toggle_comment(&mut self) {
        let lines = || self.text[self.lines()].lines().filter(|line| !line.trim().is_empty());
        let are_comments = lines().all(|line| line.trim_start().starts_with(COMMENT));
        let depth_of = |line: &str| line.len() - line.trim_ascii_start().len();
        let depth = lines().map(depth_of).min().unwrap_or(0);
        self.change_lines(|line| match line.split_once(COMMENT) {
            _ if line.trim().is_empty() => line.into(),
            Some((before, after)) if are_comments => {
                format!("{before}{}", after.strip_prefix(' ').unwrap_or(after))
            }
            _ => format!("{}{COMMENT} {}", &line[..depth], &line[depth..]),
        });
    }

    /// The whole lines that the selection touches.
    fn lines(&self) -> Range<usize> {
        let ends_at_start =
            !self.selection.is_empty() && self.text[..self.selection.end].ends_with('\n');
        let last = self.selection.end - usize::from(ends_at_start);
        self.line_start()..self.text[last..].find('\n').map_or(self.text.len(), |it| last + it)
    }

    fn change_lines(&mut self, change: impl Fn(&str) -> String) {
        let (lines, was_cursor) = (self.lines(), self.selection.is_empty());
        let from_end = lines.end.saturating_sub(self.selection.end);
        let new = Vec::from_iter(self.text[lines.clone()].split('\n').map(change)).join("\n");
        self.text.replace_range(lines.clone(), &new);
        let cursor = lines.start + new.floor_char_boundary(new.len().saturating_sub(from_end));
        self.selection =
            if was_cursor { cursor..cursor } else { lines.start..lines.start + new.len() };
    }

    /// The part of a name that is just before the cursor.
    pub fn word_so_far(&self) -> Range<usize> {
        self.text[..self.selection.end].trim_end_matches(is_name_part).len()..self.selection.end
    }
}

pub fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |it| it + 1)
}

/// The byte at a line and a column of characters, both from 1.
pub fn offset_of(text: &str, line: u32, column: u32) -> usize {
    let start =
        text.split_inclusive('\n').take(line.saturating_sub(1) as usize).map(str::len).sum();
    let line = text[start..].chars().take_while(|&it| it != '\n');
    start + line.take(column.saturating_sub(1) as usize).map(char::len_utf8).sum::<usize>()
}

/// Where `wanted` is. Letter case counts only if it has a capital.
pub fn find_all(text: &str, wanted: &str) -> Vec<Range<usize>> {
    let folded = (!wanted.contains(char::is_uppercase)).then(|| text.to_ascii_lowercase());
    let places = folded.as_deref().unwrap_or(text).match_indices(wanted);
    places.take_while(|_| !wanted.is_empty()).map(|(at, _)| at..at + wanted.len()).collect()
}

/// `text` with `new` in each of `places`, which are in order.
pub fn replace_all(text: &str, places: &[Range<usize>], new: &str) -> String {
    let starts = [0].into_iter().chain(places.iter().map(|it| it.end));
    let ends = places.iter().map(|it| it.start).chain([text.len()]);
    Vec::from_iter(starts.zip(ends).map(|(start, end)| &text[start..end])).join(new)
}

/// The end of the part of `new` that differs from `old`.
pub fn end_of_change(old: &str, new: &str) -> usize {
    let before = old.bytes().zip(new.bytes()).take_while(|(one, other)| one == other).count();
    let backwards = old.bytes().skip(before).rev().zip(new.bytes().skip(before).rev());
    new.floor_char_boundary(new.len() - backwards.take_while(|(one, other)| one == other).count())
}

/// Source in which each `assets.old` has become `assets.new`. Comments and strings stay.
pub fn rename_asset(text: &str, old: &str, new: &str) -> String {
    let mut words = highlights(text);
    words.retain(|(_, kind)| !matches!(kind, Highlight::Comment | Highlight::String));
    let word = |at: usize| words.get(at).map_or("", |(range, _)| &text[range.clone()]);
    let is_use = |&at: &usize| {
        [at, at + 1, at + 2].map(word) == ["assets", ".", old] && word(at.wrapping_sub(1)) != "."
    };
    let places = Vec::from_iter((0..words.len()).filter(is_use).map(|at| words[at + 2].0.clone()));
    replace_all(text, &places, new)
}
