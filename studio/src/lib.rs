//! Brasa's studio: editors for a game's ordinary files, with the game running beside them.
//!
//! [`document`] has each kind of file and its edits, and [`project`] a game's folder, with its
//! saving. Neither knows of a window, so both are tested without one. `work` has the threads, `ui`
//! the widgets, and `window` shows those with no GPU.
//!
//! This crate is internal to Brasa, and any release may change it.

pub mod document;
pub mod project;
#[cfg(feature = "window")]
mod ui;
#[cfg(feature = "window")]
mod window;
#[cfg(feature = "window")]
mod work;

use std::path::Path;

use brasa_machine::{Cartridge, Error};
use project::Sources;
#[cfg(feature = "window")]
pub use window::run;

/// What the studio needs of the `brasa` program, beside running its commands.
pub trait Tools: Send + Sync {
    /// Builds a game as it is in the editors. Gives it, and the warnings.
    fn build(&self, sources: &Sources) -> Result<(Cartridge, Vec<String>), Error>;

    /// The name of each game that a new one can start from, and a line about it.
    fn templates(&self) -> Vec<(&'static str, &'static str)>;

    /// Whether a template is one of the bundled games.
    fn is_whole_game(&self, template: &str) -> bool;

    fn build_template(&self, template: &str) -> Result<Cartridge, Error>;

    fn create(&self, folder: &Path, title: &str, template: &str) -> Result<(), Error>;
}
