//! Music Macro Language: text is parsed into phrases, which are then performed into a score.

mod drums;
mod instruments;
mod parse;
mod perform;
mod scanner;
pub mod sheet;
mod syntax;
mod tempo;

use super::song::Score;
use brasa_assets::Lookalike;

const MAX_TEXT_BYTES: usize = 64 * 1024;

/// What is wrong with some MML, and where. It prints as `line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {message}")]
#[non_exhaustive]
pub struct MmlError {
    /// The line, counted from 1.
    pub line: usize,
    /// The character on that line, counted from 1.
    pub column: usize,
    /// The cause.
    pub message: String,
}

/// A message and the byte of the text that it is about.
type Problem = (usize, String);

/// Finds the error that playing this MML would trap with, so that a build can fail instead.
pub fn check_mml(text: &str) -> Result<(), MmlError> {
    compile(text, &mut 0).map(drop)
}

/// Adds to `steps` the bytes read and the commands performed.
pub(super) fn compile(text: &str, steps: &mut u64) -> Result<Score, MmlError> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(locate(text, (0, "the text is over 64 KiB".into())));
    }
    compile_exactly(text, steps).or_else(|error| match plain(text) {
        plain if plain == text => Err(error),
        plain => compile_exactly(&plain, steps),
    })
}

fn compile_exactly(text: &str, steps: &mut u64) -> Result<Score, MmlError> {
    *steps += text.len() as u64;
    let tune = parse::parse(text);
    tune.and_then(|tune| perform::perform(&tune, steps)).map_err(|problem| locate(text, problem))
}

/// What text that was pasted from a web page looks like.
fn plain(text: &str) -> String {
    Lookalike::replace_all(text).replace('♯', "#").replace('♭', "-")
}

fn locate(text: &str, (offset, message): Problem) -> MmlError {
    let lines = text[..offset].split('\n');
    let column = lines.clone().next_back().map_or(0, |line| line.chars().count()) + 1;
    MmlError { line: lines.count(), column, message }
}
