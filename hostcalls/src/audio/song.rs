//! A tune ready to play: every note of every part, in order of time.

use super::mml::{self, MmlError};
use super::note::Note;
use crate::stored::{stored_as, v2};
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
    /// The work that compiling it took. `None` in a song that was just read from a file.
    pub steps: Option<u64>,
}

impl Score {
    pub fn starting_in(&self, time: Range<u32>) -> impl Iterator<Item = &Scored> {
        let first = self.notes.partition_point(|scored| scored.start < time.start);
        self.notes[first..].iter().take_while(move |scored| scored.start < time.end)
    }
}

/// A snapshot holds only the text, so it cannot forge a score.
#[derive(Clone, Debug)]
pub(super) struct Song {
    text: Arc<str>,
    score: Arc<Score>,
}

impl Song {
    /// Adds to `steps` the work that it took, whether or not it succeeds.
    pub fn compile(text: &str, steps: &mut u64) -> Result<Self, MmlError> {
        let before = *steps;
        let mut score = mml::compile(text, steps)?;
        score.steps = Some(*steps - before);
        Ok(Self { score: Arc::new(score), text: text.into() })
    }

    /// Gives a song that was read from a file its score: that of one of `known` with the same
    /// text, if there is one, since compiling takes longer than all the rest of restoring.
    pub fn revive<'a>(
        &mut self,
        mut known: impl Iterator<Item = &'a Self>,
        steps: &mut u64,
    ) -> Result<(), MmlError> {
        if self.score.steps.is_none() {
            *self = match known.find(|song| song.text == self.text) {
                Some(song) => song.clone(),
                None => Self::compile(&self.text, &mut 0)?,
            };
        }
        *steps += self.score.steps.unwrap_or(0);
        Ok(())
    }

    pub fn score(&self) -> &Score {
        &self.score
    }
}

stored_as!(Song = v2::audio::Song { text } + { score: Arc::default() });

#[cfg(test)]
mod tests {
    use super::{Arc, Song};

    #[test]
    fn a_tune_that_is_playing_is_not_compiled_again() {
        let playing = ["c d", "e f g"].map(|text| Song::compile(text, &mut 0).unwrap());
        let revived = |text: &str| {
            let mut song = Song { text: text.into(), score: Arc::default() };
            song.revive(playing.iter(), &mut 0).unwrap();
            song
        };
        assert!(Arc::ptr_eq(&revived("e f g").score, &playing[1].score));
        assert_eq!(revived("a").score().notes.len(), 1);
    }
}
