//! libretro's number for each key. Each comment has its name after `RETROK_`, by which
//! `scripts/test-retroarch` checks the number.

use brasa_hostcalls::Key;
use std::ffi::c_uint;

/// Keys that are in the same order in both lists: the first, the last, and the first's number.
const RUNS: [(Key, Key, c_uint); 4] = [
    (Key::A, Key::Z, 97),              // a
    (Key::Digit0, Key::Digit9, 48),    // 0
    (Key::F1, Key::F12, 282),          // F1
    (Key::Numpad0, Key::Numpad9, 256), // KP0
];

/// `None` for a key that libretro lacks.
pub fn number(key: Key) -> Option<c_uint> {
    Some(match key {
        Key::Up => 273,             // UP
        Key::Down => 274,           // DOWN
        Key::Left => 276,           // LEFT
        Key::Right => 275,          // RIGHT
        Key::Space => 32,           // SPACE
        Key::Enter => 13,           // RETURN
        Key::Tab => 9,              // TAB
        Key::Backspace => 8,        // BACKSPACE
        Key::Escape => 27,          // ESCAPE
        Key::Insert => 277,         // INSERT
        Key::Delete => 127,         // DELETE
        Key::Home => 278,           // HOME
        Key::End => 279,            // END
        Key::PageUp => 280,         // PAGEUP
        Key::PageDown => 281,       // PAGEDOWN
        Key::ShiftLeft => 304,      // LSHIFT
        Key::ShiftRight => 303,     // RSHIFT
        Key::ControlLeft => 306,    // LCTRL
        Key::ControlRight => 305,   // RCTRL
        Key::AltLeft => 308,        // LALT
        Key::AltRight => 307,       // RALT
        Key::CapsLock => 301,       // CAPSLOCK
        Key::ContextMenu => 319,    // MENU
        Key::Backquote => 96,       // BACKQUOTE
        Key::Minus => 45,           // MINUS
        Key::Equal => 61,           // EQUALS
        Key::BracketLeft => 91,     // LEFTBRACKET
        Key::BracketRight => 93,    // RIGHTBRACKET
        Key::Backslash => 92,       // BACKSLASH
        Key::Semicolon => 59,       // SEMICOLON
        Key::Quote => 39,           // QUOTE
        Key::Comma => 44,           // COMMA
        Key::Period => 46,          // PERIOD
        Key::Slash => 47,           // SLASH
        Key::IntlBackslash => 323,  // OEM_102
        Key::PrintScreen => 316,    // PRINT
        Key::Pause => 19,           // PAUSE
        Key::NumpadAdd => 270,      // KP_PLUS
        Key::NumpadSubtract => 269, // KP_MINUS
        Key::NumpadMultiply => 268, // KP_MULTIPLY
        Key::NumpadDivide => 267,   // KP_DIVIDE
        Key::NumpadDecimal => 266,  // KP_PERIOD
        Key::NumpadEnter => 271,    // KP_ENTER
        _ => {
            let (first, _, number) = RUNS.into_iter().find(|run| (run.0..=run.1).contains(&key))?;
            number + key as c_uint - first as c_uint
        }
    })
}
