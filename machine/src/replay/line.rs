//! What a line of a replay with a frame number says.

use super::checks::{Channel, Span};
use super::input::{Change, DEVICES};
use super::words::Words;
use std::path::{Component, PathBuf};

const OTHER_WORDS: [&str; 3] = ["png", "lag", "end"];

/// What follows a frame number.
pub(super) enum Entry {
    Input(Change),
    Png(PathBuf),
    Lag(u32),
    Check(Span),
    End,
}

fn known_words() -> Vec<&'static str> {
    [&DEVICES[..], &OTHER_WORDS, &Channel::ALL.map(Channel::name)].concat()
}

impl Entry {
    /// Whether `word` is one that follows a frame number.
    pub fn is_named(word: &str) -> bool {
        known_words().contains(&word)
    }

    pub fn parse(frame: u64, words: &mut Words) -> Result<Self, String> {
        let word = words.one_of("word", &known_words())?;
        if DEVICES.contains(&word) {
            return Change::parse(word, words).map(Self::Input);
        }
        if let Some(channel) = Channel::ALL.into_iter().find(|channel| channel.name() == word) {
            if names_a_png(words.rest()) {
                return Err(format!("to compare a frame with a file, write `{frame} png FILE`"));
            }
            let span = Span::parse(channel, frame, words.word("a digest")?, words.word("codes")?);
            let damaged =
                || format!("this {word} check is damaged; delete the line, or use --update");
            return span.map(Self::Check).ok_or_else(damaged);
        }
        Ok(match word {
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
