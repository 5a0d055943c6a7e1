//! The lines of a replay that give input: reading them, and writing them.

use super::words::{Words, quoted};
use crate::wording;
use brasa_hostcalls::{Button, Buttons, FrameInput, Key, Keys, PADS, Pointer, Stick};
use std::fmt::Write;

/// The word for each device: the pads, their sticks, and then the rest.
pub(super) const DEVICES: [&str; 12] =
    ["p1", "p2", "p3", "p4", "s1", "s2", "s3", "s4", "pointer", "wheel", "keys", "text"];
/// The words for the mouse's left, right and middle buttons.
const MOUSE_BUTTONS: [&str; 3] = ["down", "right", "middle"];

/// A change to one device.
pub(super) enum Change {
    Pad(usize, Buttons),
    Sticks(usize, [Stick; 2]),
    Pointer { x: i16, y: i16, buttons: [bool; 3] },
    Wheel(i16),
    Keys(Keys),
    Text(String),
}

impl Change {
    /// Reads what follows one of the [`DEVICES`].
    pub fn parse(device: &str, words: &mut Words) -> Result<Self, String> {
        Ok(match (device, DEVICES.iter().position(|&known| known == device).unwrap_or(0)) {
            ("pointer", _) => pointer(words)?,
            ("wheel", _) => Self::Wheel(words.number("a number of notches")?),
            ("keys", _) => {
                let names: Vec<&str> = Key::ALL.iter().map(|key| key.name()).collect();
                Self::Keys(set(words, "key", &names, Key::from_name)?)
            }
            ("text", _) => Self::Text(text(words)?),
            (_, pad @ ..PADS) => {
                let names: Vec<&str> = Button::ALL.iter().map(|button| button.name()).collect();
                Self::Pad(pad, set(words, "button", &names, Button::from_name)?)
            }
            (_, index) => Self::Sticks(index - PADS, [stick(words)?, stick(words)?]),
        })
    }

    pub fn device(&self) -> &'static str {
        match *self {
            Self::Pad(pad, _) => DEVICES[pad],
            Self::Sticks(pad, _) => DEVICES[PADS + pad],
            Self::Pointer { .. } => "pointer",
            Self::Wheel(_) => "wheel",
            Self::Keys(_) => "keys",
            Self::Text(_) => "text",
        }
    }

    /// Several turns of the wheel, or pieces of text, in one frame add up.
    pub fn apply(self, input: &mut FrameInput) {
        match self {
            Self::Pad(pad, buttons) => input.pads[pad] = buttons,
            Self::Sticks(pad, sticks) => input.sticks[pad] = sticks,
            Self::Pointer { x, y, buttons: [down, right, middle] } => {
                input.pointer = Pointer { x, y, down };
                (input.right_button, input.middle_button) = (right, middle);
            }
            Self::Wheel(notches) => input.wheel = input.wheel.saturating_add(notches),
            Self::Keys(keys) => input.keys = keys,
            Self::Text(text) => input.text += &text,
        }
    }
}

/// The buttons or keys that the rest of the line names, or none for `-`.
fn set<T, S: FromIterator<T> + Default>(
    words: &mut Words,
    what: &str,
    names: &[&str],
    named: fn(&str) -> Option<T>,
) -> Result<S, String> {
    let first = words.word(&format!("{what}s, or `-` for none,"))?;
    if first == "-" {
        return Ok(S::default());
    }
    let known = |word| named(word).ok_or_else(|| wording::unknown(what, word, names));
    std::iter::once(first).chain(words).map(known).collect()
}

fn stick(words: &mut Words) -> Result<Stick, String> {
    const WANTED: &str = "a stick's position from -127 to 127";
    let mut axis = || match words.number(WANTED)? {
        i8::MIN => Err(format!("expected {WANTED}, found `{}`", i8::MIN)),
        position => Ok(position),
    };
    Ok(Stick { x: axis()?, y: axis()? })
}

fn pointer(words: &mut Words) -> Result<Change, String> {
    let (x, y) = (words.number("the pointer's x")?, words.number("the pointer's y")?);
    let mut buttons = [false; 3];
    while !words.is_empty() {
        let word = words.one_of("word", &[&MOUSE_BUTTONS[..], &["up", "-"]].concat())?;
        buttons.iter_mut().zip(MOUSE_BUTTONS).for_each(|(down, name)| *down |= name == word);
    }
    Ok(Change::Pointer { x, y, buttons })
}

fn text(words: &mut Words) -> Result<String, String> {
    let (text, most) = (words.text()?, FrameInput::MAX_TEXT_BYTES);
    if text.len() > most {
        return Err(format!("a frame takes at most {most} bytes of text; use several frames"));
    }
    Ok(text)
}

/// Adds the lines that make `after` the input of `frame`, when `before` was held until then.
pub(super) fn write_input(text: &mut String, frame: u64, before: &FrameInput, after: &FrameInput) {
    let mut line = |device: &str, rest: String| {
        let _ = writeln!(text, "{frame} {device} {}", if rest.is_empty() { "-" } else { &rest });
    };
    for pad in 0..PADS {
        if after.pads[pad] != before.pads[pad] {
            line(DEVICES[pad], Vec::from_iter(after.pads[pad].iter().map(Button::name)).join(" "));
        }
        if after.sticks[pad] != before.sticks[pad] {
            let axes = after.sticks[pad].map(|Stick { x, y }| [x, y].map(|axis| axis.max(-127)));
            line(DEVICES[PADS + pad], axes.map(|[x, y]| format!("{x} {y}")).join(" "));
        }
    }
    let mouse =
        |it: &FrameInput| (it.pointer, [it.pointer.down, it.right_button, it.middle_button]);
    if mouse(after) != mouse(before) {
        let (Pointer { x, y, .. }, buttons) = mouse(after);
        let held = MOUSE_BUTTONS.iter().zip(buttons).filter(|(_, down)| *down);
        line("pointer", held.fold(format!("{x} {y}"), |words, (name, _)| words + " " + name));
    }
    if after.wheel != 0 {
        line("wheel", after.wheel.to_string());
    }
    if after.keys != before.keys {
        line("keys", Vec::from_iter(after.keys.iter().map(Key::name)).join(" "));
    }
    if !after.text.is_empty() {
        line("text", quoted(&after.text));
    }
}
