//! Finding and replacing.

use std::ops::Range;

use egui::{Id, Key, Modifiers, Ui};

use crate::document::typing::{Typing, find_all, replace_all};
use crate::ui::icons::Icon;
use crate::ui::widgets::{button, caption, icon_button, text_box};

#[derive(Default)]
pub struct Find {
    pub is_open: bool,
    wanted: String,
    replacement: String,
}

impl Find {
    fn id() -> Id {
        Id::new("find")
    }

    /// Looks for what is selected, if anything is.
    pub fn open(&mut self, ui: &Ui, typing: &Typing) {
        let selected = &typing.text[typing.selection.clone()];
        if !selected.is_empty() && !selected.contains('\n') {
            self.wanted = selected.into();
        }
        self.is_open = true;
        super::select(ui, Self::id(), &self.wanted, 0..self.wanted.len());
        ui.memory_mut(|memory| memory.request_focus(Self::id()));
    }

    pub fn matches(&self, text: &str) -> Vec<Range<usize>> {
        if self.is_open { find_all(text, &self.wanted) } else { Vec::new() }
    }

    pub fn show(&mut self, ui: &mut Ui, typing: &mut Typing) {
        let pressed = |key| {
            ui.memory(|it| it.has_focus(Self::id()) || key == Key::F3)
                && ui.input_mut(|it| it.consume_key(Modifiers::NONE, key))
        };
        let (is_step, is_back) =
            (pressed(Key::Enter) || pressed(Key::F3), ui.input(|it| it.modifiers.shift));
        let has_changed =
            ui.add(text_box(&mut self.wanted, 180.0).id(Self::id()).hint_text("Find")).changed();
        let is_previous =
            icon_button(ui, Icon::UP, "The one before (Shift+Enter)") || is_step && is_back;
        let mut is_next =
            icon_button(ui, Icon::DOWN, "The next (Enter or F3)") || is_step && !is_back;
        ui.add(text_box(&mut self.replacement, 160.0).hint_text("Replace with"));
        let places = self.matches(&typing.text);
        if button(ui, "Replace", "Replace this one, and find the next") {
            is_next = true;
            if places.contains(&typing.selection) {
                typing.replace(typing.selection.clone(), &self.replacement);
            }
        }
        if button(ui, "All", "Replace every one in this file") && !places.is_empty() {
            let cursor = places[0].start;
            *typing = Typing {
                text: replace_all(&typing.text, &places, &self.replacement),
                selection: cursor..cursor,
            };
        }
        let (places, Range { start, end }) = (self.matches(&typing.text), typing.selection.clone());
        let found = match (is_previous, is_next || has_changed) {
            (true, _) => places.iter().rfind(|it| it.start < start).or(places.last()),
            (_, true) => places
                .iter()
                .find(|it| it.start >= if is_next { end } else { start })
                .or(places.first()),
            _ => None,
        };
        typing.selection = found.unwrap_or(&typing.selection).clone();
        let is_closed = icon_button(ui, Icon::CROSS, "Close (Esc)")
            || ui.input(|it| it.key_pressed(Key::Escape));
        caption(
            ui,
            match places.iter().position(|it| *it == typing.selection) {
                Some(place) => format!("{} of {}", place + 1, places.len()),
                None => format!("{} found", places.len()),
            },
        );
        self.is_open = !is_closed;
    }
}
