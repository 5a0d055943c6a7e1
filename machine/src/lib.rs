//! The console without a front end: a [`Cartridge`], the [`Machine`] that runs it, and the ways to
//! record, store and go back over a run.
//!
//! Nothing here has a clock, a thread, a file, a compiler or an importer, so the desktop, the
//! browser and RetroArch all run the same code.
//!
//! This crate is internal to Brasa, and any release may change it. The `brasa` crate is the API.

mod animation;
mod bitmap;
mod cartridge;
mod config;
pub mod digest;
mod ending;
mod error;
mod history;
mod machine;
pub mod replay;
mod save_state;
mod snapshot;
pub mod stored;
mod timeline;
pub mod wording;

pub use animation::GifEncoder;
pub use bitmap::Bitmap;
pub use brasa_hostcalls::TICKS_PER_SECOND;
pub use cartridge::{Cartridge, Reads, SourceCall, SourceMap};
pub use config::{Config, Overrides};
pub use ending::{Ending, Outcome};
pub use error::{Error, cause};
pub use history::History;
pub use machine::{Machine, SLICE_CYCLES, Tick};
pub use save_state::SaveState;
pub use snapshot::Snapshot;
pub use timeline::{Keyframe, KeyframeLimits, Timeline};
