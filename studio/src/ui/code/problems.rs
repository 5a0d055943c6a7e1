//! A game's errors and warnings: in a list, and marked in its source.

use std::ops::Range;
use std::time::Duration;

use brasa_compiler::{Diagnostic, Excerpt, Severity};
use egui::{Color32, Label, RichText, Sense, Ui};

use super::page::Page;
use super::{GUTTER, colours};
use crate::document::manifest::Manifest;
use crate::document::typing::{Typing, offset_of};
use crate::ui::desk::{Desk, Want};
use crate::ui::theme::{FLAME, GOLD, MOSS, SMALL};
use crate::work::queries::Program;
use crate::work::{Wake, Worker};

/// Checking waits this long for the rest of a word.
const CHECK_PAUSE: Duration = Duration::from_millis(200);

pub struct Problems {
    checker: Worker<Program, Vec<Diagnostic>>,
    /// The project's count of changes, and the file, when the checker was last asked.
    checked: (u64, String),
    diagnostics: Vec<Diagnostic>,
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

impl Problems {
    pub fn new(wake: &Wake) -> Self {
        let checker = Worker::new(wake, CHECK_PAUSE, |program: Program| program.diagnostics());
        Self { checker, checked: Default::default(), diagnostics: Vec::new() }
    }

    pub fn check(&mut self, desk: &Desk, name: &str) {
        let now = (desk.project.changes(), name.to_owned());
        if self.checked != now {
            self.checker.ask(Program::of(&desk.project, Some(name)));
            self.checked = now;
        }
        self.diagnostics = self.checker.answer().unwrap_or(std::mem::take(&mut self.diagnostics));
    }

    pub fn list(&mut self, ui: &mut Ui, desk: &mut Desk, name: &str, typing: &mut Typing) {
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

    /// Marks what is wrong. Gives the problems at the byte `pointed`.
    pub fn mark(
        &self,
        page: &Page,
        name: &str,
        cursor: egui::Rect,
        pointed: Option<usize>,
    ) -> Vec<String> {
        let (seen, mut there) = (page.seen(), Vec::new());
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
