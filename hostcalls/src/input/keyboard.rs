//! The `keyboard` device: keys by their place, and the text that they type.

use super::switch::{QUESTIONS, Switch};
use crate::faults::numbered;
use crate::library::push_str;
use crate::stored::{stored_as, v2};
use crate::table::{Table, define, define_enum};
use crate::{FrameInput, Key};
use brasa_vm::{Call, Fault};

#[derive(Clone, Debug, Default)]
pub(super) struct Keyboard {
    /// The keys that are down or have just come up, each with its number.
    keys: Vec<(u8, Switch)>,
    text: String,
    /// Whether the frame in progress has called `keyboard.text`.
    asking: bool,
    /// Whether the last finished frame did.
    pub asked: bool,
}

impl Keyboard {
    pub fn latch(&mut self, input: &FrameInput) {
        if !(self.keys.is_empty() && input.keys.is_empty()) {
            let latched = Key::ALL.iter().map(|&key| {
                let mut switch = self.switch(key as u8);
                switch.latch(input.keys.contains(key));
                (key as u8, switch)
            });
            self.keys = latched.filter(|&(_, switch)| switch != Switch::default()).collect();
        }
        let kept = input.text.floor_char_boundary(FrameInput::MAX_TEXT_BYTES);
        input.text[..kept].clone_into(&mut self.text);
    }

    pub fn end_frame(&mut self) {
        self.asked = std::mem::take(&mut self.asking);
    }

    pub fn is_valid(&self) -> bool {
        self.keys.len() <= Key::ALL.len() && self.text.len() <= FrameInput::MAX_TEXT_BYTES
    }

    fn switch(&self, number: u8) -> Switch {
        self.keys.iter().find(|key| key.0 == number).map(|key| key.1).unwrap_or_default()
    }

    /// The key that a call's first argument names.
    fn key(&self, call: &Call) -> Result<Switch, Fault> {
        Ok(self.switch(numbered("Key", call.int(0), Key::ALL.len())? as u8))
    }
}

pub(super) fn register(table: &mut Table) {
    let doc = "A key, named by its place on a US keyboard whatever is printed on it: `Key.W` is above `Key.S` on every layout.";
    define_enum(table, "Key", Key::ALL, doc);
    for (name, result, doc, answer) in QUESTIONS {
        define(table, &format!("keyboard.{name}(key: Key) -> {result}"), 2)
            .doc(&doc.replace("{}", "a key"))
            .handler(move |devices, call| {
                call.push(answer(devices.controls.keyboard.key(call)?));
                Ok(())
            });
    }
    define(table, "keyboard.repeat(key: Key, delay: int = 18, every: int = 3) -> bool", 4)
        .doc("As `input.repeat`, for a key such as Backspace.")
        .handler(|devices, call| {
            call.push(devices.controls.keyboard.key(call)?.repeats(call.int(1), call.int(2)));
            Ok(())
        });
    define(table, "keyboard.text() -> str", 10)
        .doc("What was typed in this frame, by the player's layout, dead keys and input method. Backspace and Enter are keys, and type nothing. Call it in every frame while you want text, and only then: it turns most shortcuts off, and shows a keyboard to a player who has none.")
        .handler(|devices, call| {
            let keyboard = &mut devices.controls.keyboard;
            push_str(call, &keyboard.text)?;
            keyboard.asking = true;
            Ok(())
        });
}

stored_as!(Keyboard = v2::Keyboard { keys, text, asking, asked });
