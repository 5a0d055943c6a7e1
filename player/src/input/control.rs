//! The names of keys and gamepad buttons.

use std::fmt;

use brasa_hostcalls::Key;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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

    /// The key with this W3C code, which winit and browsers both use.
    pub fn from_code(code: &str) -> Option<Self> {
        let short = ["Key", "Digit", "Arrow"].iter().find_map(|prefix| code.strip_prefix(prefix));
        Self::named(short.unwrap_or(code)).filter(|control| !control.is_pad())
    }

    /// The key as a game knows it.
    pub fn key(self) -> Option<Key> {
        Key::from_name(self.0)
    }

    /// Whether this is one of F1 to F12.
    pub fn is_function_key(self) -> bool {
        self.key().is_some_and(|key| (Key::F1..=Key::F12).contains(&key))
    }

    /// Whether this key puts a character in text, or helps to.
    pub fn types(self) -> bool {
        use Key::*;
        let ranges = [A..=Digit9, Space..=Space, ShiftLeft..=ShiftRight, AltRight..=CapsLock];
        let mut ranges = ranges.into_iter().chain([Backquote..=IntlYen, Numpad0..=NumpadDecimal]);
        self.key().is_some_and(|key| ranges.any(|range| range.contains(&key)))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn key_codes_have_the_names_of_the_settings_file() {
        let codes = ["KeyZ", "Digit0", "ArrowUp", "ShiftRight", "F10"];
        let names = codes.map(|code| Control::from_code(code).unwrap().name());
        assert_eq!(names, ["Z", "0", "Up", "ShiftRight", "F10"]);
    }

    #[test]
    fn the_keys_of_the_settings_are_the_keys_of_games() {
        let keys: Vec<_> =
            Control::names().filter_map(Control::named).filter_map(Control::key).collect();
        assert_eq!(keys, Key::ALL);
    }
}
