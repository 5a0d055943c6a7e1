//! The editor of source, and of any other text.

mod colours;
mod find;
mod help;
mod page;

use std::ops::Range;
use std::time::Duration;

use brasa_compiler::{Diagnostic, Excerpt, Severity};
use egui::text::{CCursorRange, LayoutJob};
use egui::{
    Align, Color32, Event, Id, Key, Label, Layout, Margin, Modifiers, RichText, ScrollArea, Sense,
    TextEdit, TopBottomPanel, Ui,
};

use self::find::Find;
use self::help::Help;
use self::page::{Page, to_byte, to_cursor};
use super::bench::{Desk, Want};
use super::icons::Icon;
use super::theme::{COAL, CODE, FLAME, GOLD, MOSS, SMALL};
use super::widgets::{self, NO_DRAG, Tip, button, empty_state, panel, toggle};
use crate::document::manifest::Manifest;
use crate::document::typing::{Typing, end_of_change, line_start, offset_of};
use crate::document::{Kind, extension};
use crate::work::queries::{Program, Question};
use crate::work::{Wake, Worker};

const GUTTER: i8 = 52;
/// Checking waits this long for the rest of a word.
const CHECK_PAUSE: Duration = Duration::from_millis(200);

pub struct Code {
    checker: Worker<Program, Vec<Diagnostic>>,
    /// The project's count of changes, and the file, when the checker was last asked.
    checked: (u64, String),
    diagnostics: Vec<Diagnostic>,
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

fn bytes_of(text: &str, place: &Excerpt) -> Range<usize> {
    let [start, end] =
        [place.range.start, place.range.end].map(|it| offset_of(text, it.line, it.column));
    start..end.max(start)
}

fn colour_of(diagnostic: &Diagnostic) -> Color32 {
    if diagnostic.severity == Severity::Error { FLAME } else { GOLD }
}

fn wording(Diagnostic { message, help, .. }: &Diagnostic) -> String {
    help.as_ref().map_or(message.clone(), |help| format!("{message}; {help}"))
}

impl Code {
    pub fn new(wake: &Wake) -> Self {
        let (checked, diagnostics, find, laid_out, wanted) = Default::default();
        let checker = Worker::new(wake, CHECK_PAUSE, |program: Program| program.diagnostics());
        Self { checker, checked, diagnostics, find, help: Help::new(wake), laid_out, wanted }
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
        self.check(desk, name);
        self.help.take_answers(desk, &typing);

        TopBottomPanel::top("code tools").frame(panel(COAL, 6)).show_inside(ui, |ui| {
            ui.horizontal(|ui| self.toolbar(ui, desk, name, &mut typing));
        });
        if extension(name) == "brasa" {
            let list = TopBottomPanel::bottom("problems").exact_height(62.0).frame(panel(COAL, 6));
            list.show_inside(ui, |ui| {
                ScrollArea::vertical()
                    .auto_shrink(false)
                    .show(ui, |ui| self.problems(ui, desk, name, &mut typing))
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

    fn check(&mut self, desk: &Desk, name: &str) {
        let now = (desk.project.changes(), name.to_owned());
        if self.checked != now {
            self.checker.ask(Program::of(&desk.project, Some(name)));
            self.checked = now;
        }
        self.diagnostics = self.checker.answer().unwrap_or(std::mem::take(&mut self.diagnostics));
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

    fn problems(&mut self, ui: &mut Ui, desk: &mut Desk, name: &str, typing: &mut Typing) {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 14.0;
        if self.diagnostics.is_empty() {
            ui.label(RichText::new("No problems.").font(SMALL).color(MOSS));
        }
        let mut is_mended = false;
        for (diagnostic, place) in
            self.diagnostics.iter().filter_map(|it| Some((it, it.place.as_ref()?)))
        {
            ui.horizontal_top(|ui| {
                let fix = diagnostic.fix.as_ref().filter(|fix| fix.place.file == name);
                let mend = egui::Button::new(RichText::new("Mend").font(SMALL)).small();
                if (fix.is_some() || diagnostic.manifest_line.is_some()) && ui.add(mend).clicked() {
                    is_mended = true;
                    fix.inspect(|fix| {
                        typing.replace(bytes_of(&typing.text, &fix.place), &fix.replacement)
                    });
                    let line =
                        Manifest::read(diagnostic.manifest_line.as_deref().unwrap_or_default());
                    let outcome = desk.project.edit_manifest(|manifest| {
                        line?
                            .capabilities()
                            .iter()
                            .for_each(|it| manifest.set_capability(it, true));
                        Ok(())
                    });
                    desk.project.check(outcome);
                }
                let start = place.range.start;
                let text = RichText::new(format!(
                    "{}:{}  {}",
                    place.file,
                    start.line,
                    wording(diagnostic)
                ));
                let label = Label::new(text.font(SMALL).color(colour_of(diagnostic)))
                    .wrap()
                    .sense(Sense::CLICK);
                if ui.add(label).on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
                    desk.want = Some(Want::GoTo(place.file.clone(), start.line, start.column));
                }
            });
        }
        // Their places are out of date.
        self.diagnostics.retain(|_| !is_mended);
    }

    fn follow_keys(&mut self, ui: &Ui, desk: &Desk, name: &str, typing: &mut Typing) {
        self.help.steer(ui, typing);
        let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::NONE, Key::Enter) {
            typing.enter();
            self.help.close();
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
        let problems = self.mark(&page, name, cursor, word.as_ref().map(|it| it.0.start));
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

    /// Marks what was found and what is wrong. Gives the problems at the byte `pointed`.
    fn mark(
        &self,
        page: &Page,
        name: &str,
        cursor: egui::Rect,
        pointed: Option<usize>,
    ) -> Vec<String> {
        let (seen, mut there) = (page.seen(), Vec::new());
        for found in self.find.matches(page.text).iter().filter(|it| seen.contains(&it.start)) {
            widgets::outline(&page.painter, page.rect_of(found), 1.0, GOLD);
        }
        let own = || {
            self.diagnostics
                .iter()
                .filter_map(|it| Some((it, it.place.as_ref().filter(|it| it.file == name)?)))
        };
        for (diagnostic, bytes) in own().map(|(it, place)| (it, bytes_of(page.text, place))) {
            if seen.contains(&bytes.start) {
                page.squiggle(&bytes, colour_of(diagnostic));
                there.extend(pointed.filter(|it| bytes.contains(it)).map(|_| wording(diagnostic)));
            }
        }
        let cursor_line = ((cursor.center().y - page.corner.y) / colours::LINE_HEIGHT) as usize;
        let colour = |line| {
            own().find(|(_, place)| place.range.start.line == line).map(|it| colour_of(it.0))
        };
        page.number_lines(GUTTER.into(), cursor_line, colour);
        there
    }
}
