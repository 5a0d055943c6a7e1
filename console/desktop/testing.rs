//! What the app's own tests share.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::cli::RunOptions;

/// The game that the tests of the real program play too.
pub const PROBE: &str = include_str!("../../tests/desktop/probe.brasa");

/// A private folder with a game's source in it.
pub struct Folder {
    pub game: PathBuf,
    pub root: TempDir,
}

impl Folder {
    /// A new folder holding `source`.
    pub fn with(source: &str) -> Self {
        let root = TempDir::new().unwrap();
        let game = root.path().join("probe.brasa");
        std::fs::write(&game, source).unwrap();
        Self { game, root }
    }

    /// Options that keep everything in the folder.
    pub fn options(&self) -> RunOptions {
        RunOptions { save_dir: Some(self.root.path().join("saves")), ..RunOptions::default() }
    }
}

/// Polls until `done`. The limit is far beyond what even a loaded machine needs.
#[track_caller]
pub fn eventually(mut done: impl FnMut() -> bool) {
    let limit = Instant::now() + Duration::from_secs(90);
    while !done() {
        assert!(Instant::now() < limit, "it never happened");
        std::thread::sleep(Duration::from_millis(5));
    }
}
