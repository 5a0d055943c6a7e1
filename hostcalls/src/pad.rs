//! What the players' hands are doing in one frame.

use crate::table::host_enum;
use serde::{Deserialize, Serialize};
use std::ops::{BitOr, BitOrAssign};

/// How many pads the console has.
pub const PADS: usize = 4;

host_enum! {
    /// A button of a pad.
    #[derive(Hash, PartialOrd, Ord)]
    pub enum Button {
        /// Up on the D-pad.
        Up,
        /// Down on the D-pad.
        Down,
        /// Left on the D-pad.
        Left,
        /// Right on the D-pad.
        Right,
        /// The main action.
        A,
        /// The second action.
        B,
        /// The third action.
        X,
        /// The fourth action.
        Y,
        /// The left shoulder.
        L,
        /// The right shoulder.
        R,
        /// Start.
        Start,
        /// Select.
        Select,
    }
}

impl Button {
    /// The name in lower case, as replay and settings files spell it.
    pub const fn name(self) -> &'static str {
        ["up", "down", "left", "right", "a", "b", "x", "y", "l", "r", "start", "select"]
            [self as usize]
    }

    /// The button with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|button| button.name().eq_ignore_ascii_case(name))
    }
}

/// A set of buttons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "u16", into = "u16")]
pub struct Buttons(u16);

impl Buttons {
    /// No button.
    pub const NONE: Self = Self(0);

    /// The set whose bit `n` is [`Button::ALL`]`[n]`. Higher bits are ignored.
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits & ((1 << Button::ALL.len()) - 1))
    }

    /// The reverse of [`Self::from_bits`].
    pub const fn bits(self) -> u16 {
        self.0
    }

    /// Whether no button is in the set.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether the button is in the set.
    pub const fn contains(self, button: Button) -> bool {
        self.0 & 1 << button as u16 != 0
    }

    /// The set with one more button.
    #[must_use]
    pub const fn with(self, button: Button) -> Self {
        Self(self.0 | 1 << button as u16)
    }

    /// Adds or removes a button.
    pub const fn set(&mut self, button: Button, down: bool) {
        self.0 = self.0 & !(1 << button as u16) | (down as u16) << button as u16;
    }

    /// The buttons, in the order of [`Button::ALL`].
    pub fn iter(self) -> impl Iterator<Item = Button> {
        Button::ALL.iter().copied().filter(move |&button| self.contains(button))
    }
}

impl From<u16> for Buttons {
    fn from(bits: u16) -> Self {
        Self::from_bits(bits)
    }
}

impl From<Buttons> for u16 {
    fn from(buttons: Buttons) -> Self {
        buttons.0
    }
}

impl From<Button> for Buttons {
    fn from(button: Button) -> Self {
        Self::NONE.with(button)
    }
}

impl FromIterator<Button> for Buttons {
    fn from_iter<I: IntoIterator<Item = Button>>(buttons: I) -> Self {
        buttons.into_iter().fold(Self::NONE, Self::with)
    }
}

impl BitOr for Buttons {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Buttons {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// The mouse, in the picture's pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Pointer {
    /// Pixels from the left edge.
    pub x: i16,
    /// Pixels from the top edge.
    pub y: i16,
    /// Whether its button is down.
    pub down: bool,
}

/// Everything that is held during one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Input {
    /// The buttons that are down on each pad.
    pub pads: [Buttons; PADS],
    /// The pointer.
    pub pointer: Pointer,
}
