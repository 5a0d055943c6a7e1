//! Breaking text into lines.

use super::face::{Face, Step};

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
        let mut steps = Vec::with_capacity(text.len());
        self.steps(text, |step| steps.push(step));
        let room = i64::from(width.saturating_add(self.gap()));
        let hyphen = if inside_words { self.advance("-") } else { 0 };
        let mut lines = Lines { text: String::with_capacity(text.len()), used: 0 };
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
        lines.text
    }
}

struct Lines {
    text: String,
    /// How far the pen is along the last one.
    used: i64,
}

impl Lines {
    fn add(&mut self, step: &Step) {
        self.text.push_str(step.text);
        self.used = match (step.text, self.used) {
            ("\n", _) => 0,
            (_, 0) => step.advance.into(),
            (_, used) => used + length(step),
        };
    }

    fn end(&mut self, show_soft_hyphen: bool) {
        if show_soft_hyphen && self.text.ends_with(SOFT_HYPHEN) {
            self.text.pop();
            self.text.push('-');
        }
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text.push('\n');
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
    let ends = |(at, pair): (usize, &[Step])| {
        pair.iter().any(is_blank) || inside_words && may_break(pair[0].text, pair[1].text, at == 0)
    };
    steps.windows(2).enumerate().position(ends).map_or(steps.len(), |at| at + 1)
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
