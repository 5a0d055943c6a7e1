//! How a game is to be run, whether in a window or headless.

use std::path::{Path, PathBuf};

use brasa_machine::replay::{self, Replay};
use brasa_machine::{Error, Overrides};

use crate::files;

#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    pub ticks: Option<u64>,
    /// The replay to take input from.
    pub input: Option<PathBuf>,
    pub overrides: Overrides,
    pub save_dir: Option<PathBuf>,
    pub watch: bool,
    /// Whether each new build begins again.
    pub restart: bool,
    pub outputs: OutputPaths,
}

/// The files to write about a run.
#[derive(Clone, Debug, Default)]
pub struct OutputPaths {
    pub record: Option<PathBuf>,
    pub screenshot: Option<PathBuf>,
    pub wav: Option<PathBuf>,
    pub gif: Option<PathBuf>,
    pub report: Option<PathBuf>,
}

impl OutputPaths {
    pub fn iter(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.record, &self.screenshot, &self.wav, &self.gif, &self.report].into_iter().flatten()
    }
}

pub fn read_replay(path: &Path) -> Result<Replay, Error> {
    Replay::parse(path, &read_replay_text(path)?)
}

pub fn read_replay_text(path: &Path) -> Result<String, Error> {
    replay::decode(path, &files::read(path, Replay::MAX_BYTES)?)
}
