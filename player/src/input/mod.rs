//! Turns keys, gamepads and the mouse into the machine's input.

mod bindings;
mod control;
mod devices;
mod latch;
mod layout;
mod pads;
mod setup;

pub use bindings::{Bindings, Role, Shortcut};
pub use control::Control;
pub use devices::{DeviceEvent, DeviceInfo, Devices};
pub use latch::Latch;
pub use layout::{Layout, Wire};
pub use pads::{Axis, PadChange, PadEvent, Pads};
pub use setup::Setup;

/// A key, or a button on one player's gamepad.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Press {
    pub control: Control,
    /// The player whose gamepad this is; none for the keyboard.
    pub pad: Option<usize>,
}
