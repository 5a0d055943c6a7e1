//! Brasa, a fantasy console.
//!
//! This crate is the `brasa` program, and the console for those who want to drive it from Rust:
//! open a [`Cartridge`], put it in a [`Machine`] and call [`Machine::tick`] sixty times a second.

#![warn(missing_docs)]
// The window is the only user of some of the headless core.
#![cfg_attr(not(feature = "desktop"), allow(dead_code, unused_imports))]

mod bundled;
mod capture;
mod cartridge;
mod cli;
mod dap;
#[cfg(feature = "desktop")]
mod desktop;
mod digest;
mod error;
mod export;
#[cfg(test)]
mod fixtures;
mod history;
mod machine;
mod media;
mod monkey;
mod profile;
mod replay;
mod save_state;
mod store;
mod suite;
mod terminal;
mod watch;
mod wording;

pub use brasa_hostcalls::{Button, Buttons, Input, MemoryCard, Picture, Pointer};
pub use brasa_vm::{Guards, TrapInfo};
pub use cartridge::Cartridge;
#[doc(hidden)]
pub use cli::main;
pub use error::Error;
pub use machine::{Config, Ending, Machine, SLICE_CYCLES, Snapshot, TICKS_PER_SECOND, Tick};

/// The stack of a thread that compiles: as much as a main thread usually has.
const BUILD_STACK_BYTES: usize = 8 << 20;
