//! Breaking text into lines.

use super::face::{Face, Step};
use super::{FONT, SPACE};

const SOFT_HYPHEN: &str = "\u{ad}";
const HYPHENS: [char; 4] = ['-', '\u{2010}', '–', '—'];
/// Japanese is written without spaces, and breaks anywhere but before or after these.
const NEVER_FIRST: &str =
    "、。，．：！？）」』ー〜・ゝヽぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮ,.!?)";
const NEVER_LAST: &str = "（「『";

impl Face<'_> {
    /// Breaks lines at spaces so that none is wider than `width`. A longer word is split.
    ///
    /// With `inside_words` they also break after hyphens and between Japanese characters, and a
    /// soft hyphen that ends a line becomes a hyphen.
    pub fn wrap(self, text: &str, width: u32, inside_words: bool) -> String {
        let room = i64::from(width.saturating_add(self.gap()));
        let steps = self.steps_for_wrapping(text, room);
        let hyphen = if inside_words { self.advance("-") } else { 0 };
        let done = String::with_capacity(text.len() + text.len() / 8);
        let mut lines = Lines { done, rest: text, added: 0, used: 0 };
        let mut rest = &steps[..];
        while let Some(first) = rest.first() {
            let piece;
            (piece, rest) = rest.split_at(piece_length(rest, inside_words));
            if is_blank(first) {
                lines.add(first);
                continue;
            }
            let is_soft = piece.last().is_some_and(|last| last.text == SOFT_HYPHEN);
            let whole = piece.iter().map(length).sum::<i64>() + if is_soft { hyphen } else { 0 };
            for (at, step) in piece.iter().enumerate() {
                let needed = if at == 0 { whole } else { length(step) };
                if lines.used > 0 && lines.used + needed > room && (needed > 0 || !inside_words) {
                    lines.end(inside_words && lines.used + hyphen <= room);
                }
                lines.add(step);
            }
        }
        lines.done + lines.rest
    }

    /// To save time, a plain word that fits a line is one step.
    fn steps_for_wrapping(self, text: &str, room: i64) -> Vec<Step<'_>> {
        let mut steps = Vec::with_capacity(text.len());
        if matches!(self, Self::Bank(_)) || !text.is_ascii() {
            self.steps(text, |step| steps.push(step));
            return steps;
        }
        let (bytes, latin, mut start) = (text.as_bytes(), &FONT.latin, 0);
        while start < bytes.len() {
            let (mut end, mut advance, mut has_hyphen) = (start, 0, false);
            while end < bytes.len() && !matches!(bytes[end], b' ' | b'\n') {
                advance += i64::from(latin[usize::from(bytes[end])].advance);
                (has_hyphen, end) = (has_hyphen || bytes[end] == b'-', end + 1);
            }
            if has_hyphen || advance > room {
                self.steps(&text[start..end], |step| steps.push(step));
            } else if end > start {
                steps.push(Step { text: &text[start..end], kerning: 0, advance: advance as u32 });
            }
            if let Some(blank) = text.get(end..end + 1) {
                steps.push(Step { text: blank, kerning: 0, advance: SPACE.advance() });
            }
            start = end + 1;
        }
        steps
    }
}

struct Lines<'a> {
    done: String,
    /// The text from the last break on, and how many bytes of that have been added.
    rest: &'a str,
    added: usize,
    /// How far the pen is along the last line.
    used: i64,
}

impl Lines<'_> {
    #[inline]
    fn add(&mut self, step: &Step) {
        self.added += step.text.len();
        self.used = match (step.text, self.used) {
            ("\n", _) => 0,
            (_, 0) => step.advance.into(),
            (_, used) => used + length(step),
        };
    }

    fn end(&mut self, show_soft_hyphen: bool) {
        let line;
        (line, self.rest) = self.rest.split_at(std::mem::take(&mut self.added));
        match line.strip_suffix(SOFT_HYPHEN).filter(|_| show_soft_hyphen) {
            Some(line) => self.done.extend([line, "-"]),
            None => self.done.push_str(line.trim_end_matches(' ')),
        }
        self.done.push('\n');
        self.used = 0;
    }
}

fn length(step: &Step) -> i64 {
    i64::from(step.kerning) + i64::from(step.advance)
}

fn is_blank(step: &Step) -> bool {
    matches!(step.text, " " | "\n")
}

/// How many of the first steps stay together if they can.
fn piece_length(steps: &[Step], inside_words: bool) -> usize {
    if is_blank(&steps[0]) {
        return 1;
    }
    let is_plain = |step: &Step| matches!(step.text.as_bytes(), [only] if *only != b'-');
    let ends = |(at, [before, after]): (usize, &[Step; 2])| {
        let may_matter = inside_words && !(is_plain(before) && is_plain(after));
        is_blank(after) || may_matter && may_break(before.text, after.text, at == 0)
    };
    steps.array_windows().enumerate().position(ends).map_or(steps.len(), |at| at + 1)
}

/// A hyphen that begins a piece is a minus sign or a dash, and stays with what follows it.
fn may_break(before: &str, after: &str, begins_piece: bool) -> bool {
    let is_japanese = |text: &str| text.starts_with(|it| matches!(it, '\u{3000}'..='\u{9fff}'));
    if before.starts_with(HYPHENS) {
        !begins_piece && !after.starts_with(HYPHENS)
    } else if is_japanese(before) || is_japanese(after) {
        !NEVER_LAST.contains(before) && !NEVER_FIRST.contains(after)
    } else {
        matches!(before, SOFT_HYPHEN | "\u{200b}")
    }
}
