//! Brasa's syscall table and the devices behind it.
//!
//! [`host`] is the table, and [`Devices`] the state that its functions work on. Nothing in here
//! reaches a clock, a file or a thread.

mod asset;
mod audio;
mod banks;
mod card;
mod devices;
mod faults;
mod gfx;
mod input;
mod library;
mod log;
mod mem;
mod pad;
mod table;

pub use audio::{MmlError, SAMPLE_RATE, SAMPLES_PER_TICK, Samples, VOICES, check_mml};
pub use card::{CardError, MemoryCard};
pub use devices::{Devices, DevicesSnapshot, RestoreError};
pub use gfx::Picture;
pub use pad::{Button, Buttons, Input, PADS, Pointer};
pub use table::{CAPABILITIES, host};

/// The console's pulse.
pub const TICKS_PER_SECOND: u32 = 60;
