//! Plays a cartridge on Linux, Windows or macOS: in a window, or headless.
//!
//! It has no compiler and no importer, so an exported game is built from it alone. Whoever has
//! those hands them in as [`Games`].
//!
//! This crate is internal to Brasa, and any release may change it.

pub mod appended;
mod disk;
pub mod files;
pub mod flags;
mod games;
pub mod headless;
mod interrupt;
mod options;
mod outputs;
pub mod terminal;
mod wav;
#[cfg(feature = "window")]
pub mod window;

pub use disk::Disk;
pub use games::{BUILD_STACK_BYTES, Builds, Games};
pub use interrupt::Interrupt;
pub use options::{OutputPaths, RunOptions, read_replay, read_replay_text};
