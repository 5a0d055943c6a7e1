//! Brasa as a libretro core. `docs/retroarch.md` is its manual.
//!
//! `exports` has the functions that a front end calls, and `frontend` the calls back into it. All
//! the `unsafe` is in those two. `core` is what happens in between.

mod core;
#[allow(unsafe_code)]
pub mod exports;
pub mod ffi;
#[allow(unsafe_code)]
mod frontend;
mod game;
mod input;
mod keys;
mod options;
mod rumble;
mod save_ram;
mod screen;
mod state;
