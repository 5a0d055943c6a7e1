//! While a game asks for text: keys type instead of doing what they are bound to, and a player
//! with no keyboard gets the console's.

use super::App;
use crate::Time;
use crate::engine::Motion;
use crate::input::{Control, Press};
use crate::ui::{Keyboard, Nav, Stroke};

impl App {
    /// A rewind that was begun goes on, even through frames that asked for text.
    fn is_typing(&self) -> bool {
        self.asks.text && self.is_playing() && self.motion != Motion::Backward
    }

    /// Brings the pointer and the keyboards into line with what the game asks for.
    pub(super) fn follow_asks(&mut self) {
        self.wants.no_cursor =
            self.is_playing() && (self.is_mouse_idle || self.asks.hidden_pointer);
        self.wants.text = self.is_typing();
        self.is_keyboard_away &= self.asks.text;
        let is_needed = self.is_typing() && self.model.by_pad && !self.is_keyboard_away;
        if is_needed != self.hud.keyboard.is_some() {
            self.hud.keyboard = is_needed.then(Keyboard::default);
            self.wants.redraw = true;
        }
    }

    /// Whether `press` may be a shortcut.
    pub(super) fn is_for_console(&self, press: Press) -> bool {
        !self.is_typing() || press.pad.is_some() || press.control.is_function_key()
    }

    /// Whether `press` may hold a button of the game's pads. Typing a Z should not also press A.
    pub(super) fn is_for_pads(&self, press: Press) -> bool {
        match press.pad {
            Some(_) => self.hud.keyboard.is_none(),
            None => !(self.is_typing() && press.control.types()),
        }
    }

    pub(super) fn type_text(&mut self, text: &str) {
        if self.is_playing() && self.asks.reads.text {
            self.send_once(|input| input.text = text.replace(char::is_control, ""));
        }
    }

    /// Works the console's keyboard with a gamepad, and says whether `press` was for that.
    pub(super) fn press_on_keyboard(&mut self, press: Press, now: Time) -> bool {
        if press.control.name() == "PadSelect" && self.is_typing() {
            self.is_keyboard_away = self.hud.keyboard.is_some();
            return true;
        }
        let Some(keyboard) = self.hud.keyboard.as_ref().filter(|_| press.pad.is_some()) else {
            return false;
        };
        match (press.control.name(), self.nav(press.control)) {
            ("PadSouth", _) => self.strike(keyboard.selected()),
            ("PadEast", _) => self.strike(Stroke::Key("Backspace")),
            ("PadWest", _) => self.strike(Stroke::Shift),
            ("PadNorth", _) => self.strike(Stroke::Type(' ')),
            ("PadStart", _) => self.strike(Stroke::Key("Enter")),
            (_, Some(Nav::Accept | Nav::Back) | None) => return false,
            (_, Some(nav)) => self.navigate_by(press, nav, now),
        }
        true
    }

    pub(super) fn strike(&mut self, stroke: Stroke) {
        self.hud.keyboard.iter_mut().for_each(|keyboard| keyboard.follow(stroke));
        match stroke {
            Stroke::Type(character) => self.type_text(character.encode_utf8(&mut [0; 4])),
            Stroke::Key(name) => {
                let Some(control) = Control::named(name) else { return };
                self.held.push(Press { control, pad: None });
                self.send_once(|_| {});
                self.held.pop();
            }
            Stroke::Hide => self.is_keyboard_away = true,
            Stroke::Shift | Stroke::Accents => {}
        }
    }
}
