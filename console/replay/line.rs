//! One line of a replay: its words, and what a line with a frame number says.

use super::checks::{Channel, Span};
use crate::wording;
use brasa_hostcalls::{Button, Buttons, Input, Pointer};
use std::fmt::Write;
use std::path::{Component, PathBuf};
use std::str::FromStr;

const PADS: [&str; 4] = ["p1", "p2", "p3", "p4"];
const OTHER_WORDS: [&str; 4] = ["pointer", "png", "lag", "end"];

/// What is left of a line.
pub(super) struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    pub fn of(line: &'a str) -> Self {
        Self(line)
    }

    pub fn word(&mut self, wanted: &str) -> Result<&'a str, String> {
        self.next().ok_or_else(|| format!("the line ends where {wanted} should be"))
    }

    pub fn number<T: FromStr>(&mut self, wanted: &str) -> Result<T, String> {
        number(self.word(wanted)?, wanted)
    }

    pub fn one_of(&mut self, what: &str, known: &[&'static str]) -> Result<&'static str, String> {
        let word = self.word(&format!("one of {}", known.join(", ")))?;
        let found = known.iter().find(|name| name.eq_ignore_ascii_case(word));
        found.copied().ok_or_else(|| wording::unknown(what, word, known))
    }

    /// Fails if anything but a comment is left.
    pub fn finish(mut self) -> Result<(), String> {
        self.next().map_or(Ok(()), |word| Err(format!("unexpected word `{word}`")))
    }

    fn is_empty(&self) -> bool {
        Self(self.0).next().is_none()
    }

    /// Everything up to a comment, or between quotes.
    fn phrase(&mut self) -> &'a str {
        let rest = self.0.trim_start();
        let quoted = rest.strip_prefix('"').and_then(|inner| inner.split_once('"'));
        let (phrase, after) = quoted.unwrap_or(rest.split_at(rest.find('#').unwrap_or(rest.len())));
        self.0 = after;
        phrase.trim_end()
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let rest = self.0.trim_start();
        let length = rest.find(|c: char| c.is_whitespace() || c == '#').unwrap_or(rest.len());
        let (word, after) = rest.split_at(length);
        self.0 = after;
        (!word.is_empty()).then_some(word)
    }
}

pub(super) fn number<T: FromStr>(word: &str, wanted: &str) -> Result<T, String> {
    word.parse().map_err(|_| format!("expected {wanted}, found `{word}`"))
}

/// A change to one device.
#[derive(Clone, Copy)]
pub(super) enum Change {
    Pad(usize, Buttons),
    Pointer(Pointer),
}

impl Change {
    pub fn device(self) -> &'static str {
        match self {
            Self::Pad(pad, _) => PADS[pad],
            Self::Pointer(_) => "pointer",
        }
    }

    pub fn apply(self, input: &mut Input) {
        match self {
            Self::Pad(pad, buttons) => input.pads[pad] = buttons,
            Self::Pointer(pointer) => input.pointer = pointer,
        }
    }
}

/// What follows a frame number.
pub(super) enum Entry {
    Input(Change),
    Png(PathBuf),
    Lag(u32),
    Check(Span),
    End,
}

impl Entry {
    pub fn parse(frame: u64, words: &mut Words) -> Result<Self, String> {
        let known = [&PADS[..], &OTHER_WORDS, &Channel::ALL.map(Channel::name)].concat();
        let word = words.one_of("word", &known)?;
        if let Some(pad) = PADS.iter().position(|&name| name == word) {
            return Ok(Self::Input(Change::Pad(pad, buttons(words)?)));
        }
        if let Some(channel) = Channel::ALL.into_iter().find(|channel| channel.name() == word) {
            if names_a_png(words.0) {
                return Err(format!("to compare a frame with a file, write `{frame} png FILE`"));
            }
            let span = Span::parse(channel, frame, words.word("a digest")?, words.word("codes")?);
            let damaged =
                || format!("this {word} check is damaged; delete the line, or use --update");
            return span.map(Self::Check).ok_or_else(damaged);
        }
        Ok(match word {
            "pointer" => Self::Input(Change::Pointer(pointer(words)?)),
            "png" => Self::Png(png_name(words.phrase())?),
            "lag" => Self::Lag(words.number("a number of ticks")?),
            _ => Self::End,
        })
    }
}

/// No check has a dot, so a line with one was typed and is not for `--update` to replace.
pub(super) fn names_a_png(line: &str) -> bool {
    Words::of(line).any(|word| word.contains('.'))
}

fn buttons(words: &mut Words) -> Result<Buttons, String> {
    let first = words.word("buttons, or `-` for none,")?;
    if first == "-" {
        return Ok(Buttons::NONE);
    }
    let names: Vec<&str> = Button::ALL.iter().map(|button| button.name()).collect();
    let unknown = |word| wording::unknown("button", word, &names);
    let named = |word| Button::from_name(word).ok_or_else(|| unknown(word));
    std::iter::once(first).chain(words).map(named).collect()
}

fn pointer(words: &mut Words) -> Result<Pointer, String> {
    let (x, y) = (words.number("the pointer's x")?, words.number("the pointer's y")?);
    let down = !words.is_empty() && words.one_of("word", &["down", "up", "-"])? == "down";
    Ok(Pointer { x, y, down })
}

/// `--update` writes this file, so a stranger's replay must not be able to aim it elsewhere.
fn png_name(name: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(name.replace('\\', "/"));
    let beneath = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    let is_png = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png"));
    if is_png && path.components().all(beneath) {
        Ok(path)
    } else {
        Err(format!("expected a .png file in the replay's folder or below it, found `{name}`"))
    }
}

/// Adds the lines that turn `before` into `after`.
pub(super) fn write_input(text: &mut String, frame: u64, before: Input, after: Input) {
    for (pad, buttons) in after.pads.into_iter().enumerate() {
        if buttons != before.pads[pad] {
            let names: Vec<&str> = buttons.iter().map(Button::name).collect();
            let held = if names.is_empty() { "-".to_owned() } else { names.join(" ") };
            let _ = writeln!(text, "{frame} {} {held}", PADS[pad]);
        }
    }
    if after.pointer != before.pointer {
        let Pointer { x, y, down } = after.pointer;
        let _ = writeln!(text, "{frame} pointer {x} {y}{}", if down { " down" } else { "" });
    }
}
