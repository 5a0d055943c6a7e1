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
mod frame_input;
mod gfx;
mod input;
mod key;
mod library;
mod log;
mod mem;
mod pad;
mod quick;
mod rules;
mod snapshot;
mod stored;
mod table;

#[doc(hidden)]
pub use audio::sheet;
pub use audio::{MmlError, SAMPLE_RATE, SAMPLES_PER_TICK, Samples, VOICES, check_mml};
pub use card::{CardError, MemoryCard};
pub use devices::Devices;
pub use faults::advice;
pub use frame_input::{FrameInput, Stick};
pub use gfx::{Drawing, Picture};
pub use input::Rumble;
pub use key::{Key, Keys};
pub use pad::{Button, Buttons, Input, PADS, Pointer};
pub use rules::Rules;
pub use snapshot::{DevicesSnapshot, DevicesSnapshotV1, RestoreError};
pub use table::{CAPABILITIES, host};

/// How many ticks the console runs in a second.
pub const TICKS_PER_SECOND: u32 = 60;
