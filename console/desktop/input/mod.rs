//! Turns keys, gamepads and the mouse into the machine's input.

mod bindings;
mod control;
mod latch;
mod pads;

pub use bindings::{Bindings, Role, Shortcut};
pub use control::Control;
pub use latch::Latch;
pub use pads::{Axis, PadChange, PadEvent, Pads};

/// A key, or a button on one player's gamepad.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Press {
    pub control: Control,
    /// The player whose gamepad this is; none for the keyboard.
    pub pad: Option<usize>,
}
