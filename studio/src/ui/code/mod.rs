//! The editor of source, and of any other text.

mod colours;
mod find;
mod help;
mod page;
mod problems;

use std::ops::Range;

use egui::text::{CCursorRange, LayoutJob};
use egui::{
    Align, Event, Id, Key, Layout, Margin, Modifiers, ScrollArea, TextEdit, TopBottomPanel, Ui,
};

use self::find::Find;
use self::help::Help;
use self::page::{Page, to_byte, to_cursor};
use self::problems::Problems;
use super::desk::{Desk, Want};
use super::icons::Icon;
use super::theme::{COAL, CODE, GOLD};
use super::widgets::{self, NO_DRAG, Tip, button, empty_state, panel, toggle};
use crate::document::typing::{Typing, end_of_change, line_start, offset_of};
use crate::document::{Kind, extension};
use crate::work::Wake;
use crate::work::queries::Question;

const GUTTER: i8 = 52;

pub struct Code {
    problems: Problems,
    find: Find,
    help: Help,
    /// The file last shown, and its text in colours.
    laid_out: (String, LayoutJob),
    wanted: Option<Place>,
}

/// Where the cursor should go.
enum Place {
    Change,
    At(u32, u32),
}

fn selection(ui: &Ui, id: Id, text: &str) -> Range<usize> {
    let range = TextEdit::load_state(ui.ctx(), id).and_then(|state| state.cursor.char_range());
    let [start, end] = range.unwrap_or_default().sorted_cursors().map(|it| to_byte(text, it));
    start..end
}

fn select(ui: &Ui, id: Id, text: &str, bytes: Range<usize>) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(
        to_cursor(text, bytes.start),
        to_cursor(text, bytes.end),
    )));
    // The document has the history.
    state.clear_undoer();
    state.store(ui.ctx(), id);
}

impl Code {
    pub fn new(wake: &Wake) -> Self {
        let (find, laid_out, wanted) = Default::default();
        Self { problems: Problems::new(wake), find, help: Help::new(wake), laid_out, wanted }
    }

    pub fn go_to(&mut self, line: u32, column: u32) {
        self.wanted = Some(Place::At(line, column));
    }

    /// Takes the cursor to what an undo or a redo is about to change.
    pub fn show_next_change(&mut self) {
        self.wanted = Some(Place::Change);
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, name: &str, is_game_playing: bool) {
        let text = match desk.project.text(name) {
            Ok(text) => text.to_owned(),
            Err(reason) => return empty_state(ui, "This is not text that can be shown", &reason),
        };
        let id = Id::new(("code", name));
        let before = Typing { selection: selection(ui, id, &text), text };
        let mut typing = before.clone();
        let cursor = match self.wanted.take() {
            Some(Place::At(line, column)) => Some(offset_of(&typing.text, line, column)),
            Some(Place::Change)
                if self.laid_out.0 == name && self.laid_out.1.text != typing.text =>
            {
                Some(end_of_change(&self.laid_out.1.text, &typing.text))
            }
            // Left to itself, egui would start at the end.
            _ => TextEdit::load_state(ui.ctx(), id).is_none().then_some(0),
        };
        typing.selection = cursor.map_or(typing.selection, |it| it..it);
        self.problems.check(desk, name);
        self.help.take_answers(desk, &typing);

        TopBottomPanel::top("code tools").frame(panel(COAL, 6)).show_inside(ui, |ui| {
            ui.horizontal(|ui| self.toolbar(ui, desk, name, &mut typing));
        });
        if extension(name) == "brasa" {
            let list = TopBottomPanel::bottom("problems").exact_height(62.0).frame(panel(COAL, 6));
            list.show_inside(ui, |ui| {
                ScrollArea::vertical()
                    .auto_shrink(false)
                    .show(ui, |ui| self.problems.list(ui, desk, name, &mut typing))
            });
        }
        let is_free = ui.memory(|memory| memory.focused().is_none()) && !is_game_playing;
        if widgets::is_covered(ui) {
            ui.memory_mut(|memory| memory.surrender_focus(id));
        } else if is_free {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        if ui.memory(|memory| memory.has_focus(id)) {
            self.follow_keys(ui, desk, name, &mut typing);
        }
        let is_moved = typing != before || cursor.is_some();
        if is_moved {
            select(ui, id, &typing.text, typing.selection.clone());
        }
        let area = ScrollArea::both().id_salt(id).auto_shrink(false).scroll_source(NO_DRAG);
        area.show(ui, |ui| self.page(ui, desk, name, id, typing, is_moved));
    }

    fn toolbar(&mut self, ui: &mut Ui, desk: &mut Desk, name: &str, typing: &mut Typing) {
        let pressed = |ui: &Ui, modifiers, key| {
            !widgets::is_covered(ui) && ui.input_mut(|it| it.consume_key(modifiers, key))
        };
        let is_source = extension(name) == "brasa";
        if is_source
            && (button(ui, "Format", "Put this file in the one style (Ctrl+Shift+F)")
                || pressed(ui, Modifiers::COMMAND | Modifiers::SHIFT, Key::F))
        {
            let formatted = brasa_compiler::format(name, &typing.text);
            if let Some(text) = desk
                .project
                .check(formatted.map_err(|_| "Mend this file's errors before formatting it"))
            {
                let line = typing.text[..typing.selection.start].matches('\n').count() as u32 + 1;
                let cursor = offset_of(&text, line, u32::MAX);
                *typing = Typing { text, selection: cursor..cursor };
            }
        }
        let is_asked = !self.find.is_open
            && toggle(ui, Some(Icon::FIND), "Find", false)
                .tip("Find and replace (Ctrl+F)")
                .clicked();
        if is_asked || pressed(ui, Modifiers::COMMAND, Key::F) {
            self.find.open(ui, typing);
        }
        if self.find.is_open {
            self.find.show(ui, typing);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if Kind::of(name) == Kind::Mml
                && toggle(ui, None, "Text", true).tip("Go back to its editor").clicked()
            {
                desk.want = Some(Want::Text(false));
            } else if is_source && !self.find.is_open {
                widgets::caption(ui, "Ctrl+Space completes · Ctrl+click goes to a definition");
            }
        });
    }

    fn follow_keys(&mut self, ui: &Ui, desk: &Desk, name: &str, typing: &mut Typing) {
        self.help.steer(ui, typing);
        let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::NONE, Key::Enter) {
            typing.enter();
            self.help.close();
        } else if ui.input(|input| input.modifiers.is_none()) && pressed(Modifiers::NONE, Key::Home)
        {
            typing.home();
        } else if pressed(Modifiers::SHIFT, Key::Tab) {
            typing.outdent();
        } else if pressed(Modifiers::NONE, Key::Tab) {
            typing.indent();
        } else if pressed(Modifiers::COMMAND, Key::Slash) {
            typing.toggle_comment();
        } else if pressed(Modifiers::COMMAND, Key::Space) {
            self.help.typed(desk, name, typing, true);
        } else if pressed(Modifiers::NONE, Key::F12) {
            self.help.ask(desk, name, Question::Definition, typing.selection.start);
        } else if ui.input(|input| input.events.contains(&Event::Text("}".into()))) {
            typing.step_out();
        } else if ui.input(|input| input.key_pressed(Key::Backspace)) && typing.step_out() {
            pressed(Modifiers::NONE, Key::Backspace);
        }
    }

    fn page(
        &mut self,
        ui: &mut Ui,
        desk: &mut Desk,
        name: &str,
        id: Id,
        mut typing: Typing,
        is_moved: bool,
    ) {
        let (laid_out, cursor_before) = (&mut self.laid_out, typing.selection.clone());
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _| {
            if laid_out.0 != name || laid_out.1.text != text.as_str() {
                *laid_out = (name.into(), colours::layout(name, text.as_str()));
            }
            ui.fonts_mut(|fonts| fonts.layout_job(laid_out.1.clone()))
        };
        let editor =
            TextEdit::multiline(&mut typing.text).id(id).font(CODE).frame(false).lock_focus(true);
        let rows = (ui.clip_rect().height() / colours::LINE_HEIGHT) as usize;
        let output = editor
            .margin(Margin { left: GUTTER, right: 24, top: 6, bottom: 6 })
            .desired_width(f32::INFINITY)
            .desired_rows(rows)
            .layouter(&mut layouter)
            .show(ui);
        typing.selection = selection(ui, id, &typing.text);
        desk.write(name, Ok(&typing.text));
        if output.response.changed()
            && ui.input(|it| {
                it.events
                    .iter()
                    .any(|it| matches!(it, Event::Text(_) | Event::Key { key: Key::Backspace, .. }))
            })
        {
            self.help.typed(desk, name, &typing, false);
        } else if typing.selection != cursor_before
            || ui.input(|it| {
                it.key_pressed(Key::Escape)
                    || it.pointer.delta() != egui::Vec2::ZERO && !self.help.is_offering(&typing)
            })
        {
            self.help.close();
        }

        let text = typing.text.clone();
        let page = Page {
            text: &text,
            galley: output.galley,
            corner: output.galley_pos,
            painter: ui.painter().clone(),
        };
        let cursor = page.rect_of(&(typing.selection.end..typing.selection.end));
        if is_moved {
            ui.scroll_to_rect(cursor.expand2(egui::vec2(2.0 * f32::from(GUTTER), 60.0)), None);
        }
        let word = output.response.hover_pos().and_then(|point| page.word_at(point));
        if let Some((word, _)) = word
            .as_ref()
            .filter(|_| output.response.clicked() && ui.input(|it| it.modifiers.command))
        {
            self.help.ask(desk, name, Question::Definition, word.start);
        }
        if !output.response.has_focus() {
            page.painter.rect_filled(page.rect_of(&typing.selection), 0, GOLD.gamma_multiply(0.3));
        }
        let seen = page.seen();
        for found in self.find.matches(page.text).iter().filter(|it| seen.contains(&it.start)) {
            widgets::outline(&page.painter, page.rect_of(found), 1.0, GOLD);
        }
        let problems = self.problems.mark(&page, name, cursor, word.as_ref().map(|it| it.0.start));
        self.help.show_meaning(ui, desk, name, word, &problems);
        let before = typing.clone();
        self.help.show_typing(ui, cursor, &mut typing);
        if typing != before {
            select(ui, id, &typing.text, typing.selection.clone());
            desk.write(name, Ok(&typing.text));
        }
        let (line, start) = (
            text[..before.selection.end].matches('\n').count(),
            line_start(&text, before.selection.end),
        );
        desk.hint = format!(
            "line {}, column {}",
            line + 1,
            text[start..before.selection.end].chars().count() + 1
        );
    }
}
