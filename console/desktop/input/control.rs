//! The names of keys and gamepad buttons.

use std::fmt;

/// Keys go by their place on a US keyboard, whatever is printed on them.
const NAMES: &str = "A B C D E F G H I J K L M N O P Q R S T U V W X Y Z 0 1 2 3 4 5 6 7 8 9 \
    Up Down Left Right Space Enter Tab Backspace Escape Insert Delete Home End PageUp PageDown \
    ShiftLeft ShiftRight ControlLeft ControlRight AltLeft AltRight CapsLock ContextMenu \
    Backquote Minus Equal BracketLeft BracketRight Backslash Semicolon Quote Comma Period Slash \
    IntlBackslash IntlRo IntlYen F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12 PrintScreen Pause \
    Numpad0 Numpad1 Numpad2 Numpad3 Numpad4 Numpad5 Numpad6 Numpad7 Numpad8 Numpad9 NumpadAdd \
    NumpadSubtract NumpadMultiply NumpadDivide NumpadDecimal NumpadEnter \
    PadUp PadDown PadLeft PadRight PadSouth PadEast PadWest PadNorth PadL1 PadR1 PadL2 PadR2 \
    PadL3 PadR3 PadStart PadSelect PadGuide";

/// A key or a gamepad button.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Control(&'static str);

impl Control {
    /// Every name there is.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMES.split(' ')
    }

    /// The control of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::names().find(|known| known.eq_ignore_ascii_case(name.trim())).map(Self)
    }

    /// Its name in the settings file.
    pub fn name(self) -> &'static str {
        self.0
    }

    /// Whether this is on a gamepad.
    pub fn is_pad(self) -> bool {
        self.0.starts_with("Pad")
    }
}

/// The short name shown on screen.
impl fmt::Display for Control {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0.strip_prefix("Pad").unwrap_or(self.0))
    }
}
