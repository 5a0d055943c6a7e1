//! Brasa, a fantasy console.
//!
//! This crate is the `brasa` program, and the console for those who want to drive it from Rust:
//! open a [`Cartridge`], put it in a [`Machine`] and call [`Machine::tick`] sixty times a second.

#![warn(missing_docs)]

mod api;
mod cli;
mod cores;
mod dap;
mod export;
#[cfg(feature = "desktop")]
mod install;
mod lsp;
mod monkey;
mod profile;
mod project;
mod replays;
#[cfg(feature = "studio")]
mod studio;
mod suite;

pub use api::{Cartridge, Machine};
pub use brasa_hostcalls::{
    Button, Buttons, FrameInput, Input, Key, Keys, MemoryCard, Picture, Pointer, Rumble, Stick,
};
pub use brasa_machine::{Config, Ending, Error, SLICE_CYCLES, Snapshot, TICKS_PER_SECOND, Tick};
pub use brasa_vm::{Guards, Revision, TrapInfo};
#[doc(hidden)]
pub use cli::main;
