//! A tune ready to play: every note of every part, in order of time.

use super::mml::{self, MmlError};
use super::note::Note;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

/// A note and its place. Times are in samples at normal speed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scored {
    pub start: u32,
    pub held: u32,
    pub note: Note,
}

#[derive(Debug, Default)]
pub(super) struct Score {
    pub notes: Vec<Scored>,
    pub length: u32,
    pub loop_start: u32,
}

impl Score {
    pub fn starting_in(&self, time: Range<u32>) -> impl Iterator<Item = &Scored> {
        let first = self.notes.partition_point(|scored| scored.start < time.start);
        self.notes[first..].iter().take_while(move |scored| scored.start < time.end)
    }
}

/// A snapshot holds only the text, so it cannot forge a score.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Song {
    text: Arc<str>,
    #[serde(skip)]
    score: Arc<Score>,
}

impl Song {
    /// Adds to `steps` the work that it took, whether or not it succeeds.
    pub fn compile(text: &str, steps: &mut u64) -> Result<Self, MmlError> {
        Ok(Self { score: Arc::new(mml::compile(text, steps)?), text: text.into() })
    }

    pub fn recompile(&mut self, steps: &mut u64) -> Result<(), MmlError> {
        *self = Self::compile(&self.text, steps)?;
        Ok(())
    }

    pub fn score(&self) -> &Score {
        &self.score
    }
}
