//! The keys of a keyboard, named by their place on a US one, whatever is printed on them.

macro_rules! keys {
    ($($name:ident)*) => {
        /// A key. Programs and stored files know it by its number, so the order is fixed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[allow(missing_docs)]
        #[non_exhaustive]
        pub enum Key { $($name,)* }

        impl Key {
            /// Every key, in the order of their numbers.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The name that programs and replays use.
            pub const fn name(self) -> &'static str {
                [$(stringify!($name)),*][self as usize]
            }
        }
    };
}

keys! {
    A B C D E F G H I J K L M N O P Q R S T U V W X Y Z
    Digit0 Digit1 Digit2 Digit3 Digit4 Digit5 Digit6 Digit7 Digit8 Digit9
    Up Down Left Right Space Enter Tab Backspace Escape Insert Delete Home End PageUp PageDown
    ShiftLeft ShiftRight ControlLeft ControlRight AltLeft AltRight CapsLock ContextMenu
    Backquote Minus Equal BracketLeft BracketRight Backslash Semicolon Quote Comma Period Slash
    IntlBackslash IntlRo IntlYen F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12 PrintScreen Pause
    Numpad0 Numpad1 Numpad2 Numpad3 Numpad4 Numpad5 Numpad6 Numpad7 Numpad8 Numpad9
    NumpadAdd NumpadSubtract NumpadMultiply NumpadDivide NumpadDecimal NumpadEnter
}

impl Key {
    /// The key with this name, in any letter case. A digit's key also goes by the digit alone.
    pub fn from_name(name: &str) -> Option<Self> {
        let is_named = |key: &Self| {
            key.name().eq_ignore_ascii_case(name) || key.name().strip_prefix("Digit") == Some(name)
        };
        Self::ALL.iter().copied().find(is_named)
    }
}

/// A set of keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Keys(u128);

impl Keys {
    /// The set whose bit `n` is [`Key::ALL`]`[n]`. Higher bits are ignored.
    pub const fn from_bits(bits: u128) -> Self {
        Self(bits & ((1 << Key::ALL.len()) - 1))
    }

    /// The reverse of [`Self::from_bits`].
    pub const fn bits(self) -> u128 {
        self.0
    }

    /// Whether no key is in the set.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether the key is in the set.
    pub const fn contains(self, key: Key) -> bool {
        self.0 & 1 << key as u32 != 0
    }

    /// Adds or removes a key.
    pub const fn set(&mut self, key: Key, down: bool) {
        self.0 = self.0 & !(1 << key as u32) | (down as u128) << key as u32;
    }

    /// The keys, in the order of [`Key::ALL`].
    pub fn iter(self) -> impl Iterator<Item = Key> {
        Key::ALL.iter().copied().filter(move |&key| self.contains(key))
    }
}

impl FromIterator<Key> for Keys {
    fn from_iter<I: IntoIterator<Item = Key>>(keys: I) -> Self {
        Self(keys.into_iter().fold(0, |bits, key| bits | 1 << key as u32))
    }
}
