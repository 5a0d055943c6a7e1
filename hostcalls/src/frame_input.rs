//! All the input of one frame. [`Input`] is the part that every game reads, and converts into it.

use crate::key::Keys;
use crate::pad::{Buttons, Input, PADS, Pointer};

/// Where a stick points, past its dead zone: each axis from -127 to 127, right and down positive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stick {
    /// From left to right.
    pub x: i8,
    /// From up to down.
    pub y: i8,
}

/// Pads, sticks, mouse and keyboard in one frame. Start from the default, and set its fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FrameInput {
    /// The buttons that are down on each pad.
    pub pads: [Buttons; PADS],
    /// Each pad's left and right stick. While a left one is centred, games read the D-pad for it.
    pub sticks: [[Stick; 2]; PADS],
    /// The pointer and the mouse's left button.
    pub pointer: Pointer,
    /// Whether the mouse's right button is down.
    pub right_button: bool,
    /// Whether the mouse's middle button is down.
    pub middle_button: bool,
    /// The notches that the wheel turned in this frame. Away from the player is positive.
    pub wheel: i16,
    /// The keys that are down.
    pub keys: Keys,
    /// What was typed in this frame. Games see at most [`Self::MAX_TEXT_BYTES`] of it.
    pub text: String,
}

impl FrameInput {
    /// The most text that one frame holds.
    pub const MAX_TEXT_BYTES: usize = 256;

    /// The pads and the pointer alone.
    pub fn basic(&self) -> Input {
        Input { pads: self.pads, pointer: self.pointer }
    }

    /// What is still there in the next frame if no hand moves: all but the wheel and the text.
    #[must_use]
    pub fn held(&self) -> Self {
        Self { wheel: 0, text: String::new(), ..*self }
    }
}

impl From<Input> for FrameInput {
    fn from(Input { pads, pointer }: Input) -> Self {
        Self { pads, pointer, ..Self::default() }
    }
}
