//! What the compiler offers while one types and points: names, parameters and meanings.

use std::ops::Range;
use std::time::{Duration, Instant};

use brasa_compiler::editor::{CallHelp, Completion, Definition, Description};
use egui::text::LayoutJob;
use egui::{
    Align2, Area, Frame, Key, Modifiers, Order, Rect, RichText, Sense, TextFormat, Ui, vec2,
};

use crate::document::typing::Typing;
use crate::ui::desk::{Desk, Want};
use crate::ui::theme::{ASH, CODE, FLAME, GOLD, HEARTH, PAPER, SMALL};
use crate::work::queries::{Answer, Program, Question};
use crate::work::{Wake, Worker};

const HOVER_TIME: Duration = Duration::from_millis(350);
const MOST_OFFERED: usize = 8;
const WIDTH: f32 = 520.0;

pub struct Help {
    /// Each answer comes with the byte that it is about.
    worker: Worker<(Program, Question, usize), (usize, Option<Answer>)>,
    /// Where the word that is being completed starts.
    word_start: Option<usize>,
    completions: Vec<Completion>,
    chosen: usize,
    call: Option<CallHelp>,
    /// Whether the last thing done was typing.
    is_typing: bool,
    /// The word under the pointer, and when to ask about it.
    pointed: Option<(usize, Option<Instant>)>,
    meaning: Option<Description>,
}

impl Help {
    pub fn new(wake: &Wake) -> Self {
        let answer = |(program, question, offset): (Program, _, _)| {
            (offset, program.answer(question, offset))
        };
        let (word_start, completions, chosen, call, is_typing, pointed, meaning) =
            Default::default();
        let worker = Worker::new(wake, Duration::ZERO, answer);
        Self { worker, word_start, completions, chosen, call, is_typing, pointed, meaning }
    }

    pub fn ask(&self, desk: &Desk, name: &str, question: Question, offset: usize) {
        self.worker.ask((Program::of(&desk.project, Some(name)), question, offset));
    }

    pub fn take_answers(&mut self, desk: &mut Desk, typing: &Typing) {
        match self.worker.answer() {
            Some((offset, Some(Answer::Typing(completions, call)))) if self.is_typing => {
                self.call = call;
                if offset == typing.selection.end {
                    self.completions = completions;
                }
            }
            Some((offset, Some(Answer::Meaning(meaning))))
                if self.pointed.is_some_and(|it| it.0 == offset) =>
            {
                self.meaning = meaning;
            }
            Some((_, Some(Answer::Definition(definition)))) => match definition {
                Some(Definition::Source(place)) => {
                    desk.want = Some(Want::GoTo(
                        place.file,
                        place.range.start.line,
                        place.range.start.column,
                    ));
                }
                Some(Definition::Asset(name)) => {
                    let asset = desk.project.assets().iter().find(|it| it.name == name);
                    desk.want = asset.map(|it| Want::Open(it.file.clone()));
                }
                None => desk.project.tell("That is not defined in this game's source"),
            },
            _ => {}
        }
    }

    /// Follows a typed character. Names are offered for a word, after a dot, or if `is_asked`.
    pub fn typed(&mut self, desk: &Desk, name: &str, typing: &Typing, is_asked: bool) {
        let word = typing.word_so_far();
        let is_name = typing.text[word.clone()].starts_with(|it: char| !it.is_ascii_digit());
        let before = &typing.text[..word.start];
        let is_member = before
            .strip_suffix('.')
            .is_some_and(|it| !it.ends_with(|it: char| it == '.' || it.is_ascii_digit()));
        let start = (is_name || word.is_empty() && is_member || is_asked).then_some(word.start);
        if std::mem::replace(&mut self.word_start, start) != start {
            self.completions.clear();
        }
        (self.chosen, self.is_typing, self.pointed) = (0, true, None);
        self.ask(desk, name, Question::Typing, word.end);
    }

    pub fn close(&mut self) {
        (self.word_start, self.call, self.is_typing) = (None, None, false);
    }

    /// Those that begin as the word does, and then those that hold it.
    fn offered(&self, typing: &Typing) -> Vec<&Completion> {
        let word = Some(typing.word_so_far()).filter(|it| Some(it.start) == self.word_start);
        let Some(word) = word.map(|word| &typing.text[word]) else { return Vec::new() };
        let place = |it: &Completion| it.text.to_lowercase().find(&word.to_lowercase());
        let fits = |it: &&Completion| place(it).is_some_and(|at| at == 0 || word.len() > 2);
        let mut offered = Vec::from_iter(self.completions.iter().filter(fits));
        offered
            .sort_by_key(|it| (it.text != word, !it.text.starts_with(word), place(it) != Some(0)));
        // A word that is whole needs no help, and Enter after it must start a line.
        if offered.first().is_some_and(|it| it.text == word) { Vec::new() } else { offered }
    }

    pub fn is_offering(&self, typing: &Typing) -> bool {
        !self.offered(typing).is_empty()
    }

    /// Takes the keys that choose a completion.
    pub fn steer(&mut self, ui: &Ui, typing: &mut Typing) {
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let count = self.offered(typing).len();
        if count > 0 {
            let step = usize::from(pressed(Key::ArrowDown))
                + (count - 1) * usize::from(pressed(Key::ArrowUp));
            self.chosen = (self.chosen + step) % count;
            if pressed(Key::Enter) || pressed(Key::Tab) {
                self.accept(typing);
            }
        }
    }

    fn accept(&mut self, typing: &mut Typing) {
        if let Some(text) = self.offered(typing).get(self.chosen).map(|it| it.text.clone()) {
            typing.replace(typing.word_so_far(), &text);
        }
        self.word_start = None;
    }

    /// Shows the completions under the cursor, and the call's parameters over it.
    pub fn show_typing(&mut self, ui: &Ui, cursor: Rect, typing: &mut Typing) {
        if let Some(CallHelp { name, params, result, active, .. }) = &self.call {
            let mut job = LayoutJob::default();
            let mut add =
                |text: &str, colour| job.append(text, 0.0, TextFormat::simple(SMALL, colour));
            add(&format!("{name}("), ASH);
            for (place, param) in params.iter().enumerate() {
                add(if place > 0 { ", " } else { "" }, ASH);
                add(param, if place == *active { GOLD } else { ASH });
            }
            add(&format!("){result}"), ASH);
            float(ui, "call", cursor.left_top() - vec2(0.0, 4.0), Align2::LEFT_BOTTOM, |ui| {
                drop(ui.label(job))
            });
        }
        let (offered, mut clicked) = (self.offered(typing), None);
        let Some(chosen) = offered.get(self.chosen) else { return };
        let (corner, pivot) = match cursor.bottom() + 280.0 < ui.ctx().content_rect().bottom() {
            true => (cursor.left_bottom(), Align2::LEFT_TOP),
            false => (cursor.left_top(), Align2::LEFT_BOTTOM),
        };
        float(ui, "completions", corner, pivot, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let first = self.chosen.saturating_sub(MOST_OFFERED - 1);
            for (place, completion) in offered.iter().enumerate().skip(first).take(MOST_OFFERED) {
                let (rect, response) = ui.allocate_exact_size(vec2(WIDTH, 20.0), Sense::CLICK);
                if place == self.chosen {
                    ui.painter().rect_filled(rect, 0, HEARTH);
                }
                let (rect, kind) =
                    (rect.shrink(4.0), format!("{:?}", completion.description.kind).to_lowercase());
                let colour = if place == self.chosen { GOLD } else { PAPER };
                ui.painter().text(
                    rect.left_center(),
                    Align2::LEFT_CENTER,
                    &completion.text,
                    CODE,
                    colour,
                );
                ui.painter().text(rect.right_center(), Align2::RIGHT_CENTER, kind, SMALL, ASH);
                clicked = response.clicked().then_some(place).or(clicked);
            }
            ui.separator();
            describe(ui, &chosen.description);
        });
        if let Some(place) = clicked {
            self.chosen = place;
            self.accept(typing);
        }
    }

    /// Explains the word under the pointer, once that has rested on it. `problems` are those there.
    pub fn show_meaning(
        &mut self,
        ui: &Ui,
        desk: &Desk,
        name: &str,
        word: Option<(Range<usize>, Rect)>,
        problems: &[String],
    ) {
        let Some((word, rect)) = word.filter(|_| !self.is_typing) else {
            return self.pointed = None;
        };
        if self.pointed.is_none_or(|(start, _)| start != word.start) {
            (self.pointed, self.meaning) =
                (Some((word.start, Some(Instant::now() + HOVER_TIME))), None);
        }
        match self
            .pointed
            .and_then(|(_, due)| due)
            .map(|due| due.saturating_duration_since(Instant::now()))
        {
            Some(Duration::ZERO) => {
                self.pointed = Some((word.start, None));
                self.ask(desk, name, Question::Meaning, word.start);
            }
            Some(wait) => ui.ctx().request_repaint_after(wait),
            None if self.meaning.is_none() && problems.is_empty() => {}
            None => {
                float(ui, "meaning", rect.left_bottom() + vec2(0.0, 4.0), Align2::LEFT_TOP, |ui| {
                    problems
                        .iter()
                        .for_each(|it| drop(ui.label(RichText::new(it).font(SMALL).color(FLAME))));
                    self.meaning.iter().for_each(|meaning| describe(ui, meaning));
                })
            }
        }
    }
}

fn describe(ui: &mut Ui, Description { declaration, comment, .. }: &Description) {
    ui.spacing_mut().item_spacing.y = 4.0;
    for (text, colour) in
        [(declaration, GOLD), (comment, PAPER)].into_iter().filter(|it| !it.0.is_empty())
    {
        ui.label(RichText::new(text.replace('`', "")).font(SMALL).color(colour));
    }
}

fn float(ui: &Ui, id: &str, corner: egui::Pos2, pivot: Align2, contents: impl FnOnce(&mut Ui)) {
    let area =
        Area::new(egui::Id::new(id)).order(Order::Foreground).interactable(id == "completions");
    area.pivot(pivot).fixed_pos(corner).show(ui.ctx(), |ui| {
        ui.set_max_width(WIDTH + 16.0);
        Frame::popup(ui.style()).show(ui, contents);
    });
}
