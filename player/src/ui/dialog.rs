//! Screens that say what happened and ask what next: a refusal, a trap, an ending.

use brasa_vm::TrapCode;

use super::painter::{LINE, Painter, shortened_path, wrapped, wrapped_code};
use super::theme::{ASH, COAL, EDGE, EMBER, FLAME, NIGHT, PAPER};
use super::widgets::{self, BODY};
use super::{Action, Model, Nav, STAGE, Screen};
use crate::canvas::{Rect, rect};
use crate::emblem;
use crate::engine::{Command, Source};
use crate::input::{Role, Shortcut};

const PADDING: i32 = 14;
const TEXT_WIDTH: i32 = BODY.w - 2 * PADDING;
const DETAIL_ROWS: usize = 10;

#[derive(Clone)]
enum Choice {
    Resume,
    Engine(Command),
    Library,
    Quit,
}

/// A message and its answers.
pub struct Dialog {
    heading: &'static str,
    summary: Vec<String>,
    details: Vec<String>,
    choices: Vec<(&'static str, Choice)>,
    is_fault: bool,
    selected: usize,
    scroll: usize,
}

impl Dialog {
    fn new(
        heading: &'static str,
        summary: &str,
        details: &str,
        first: &[(&'static str, Choice)],
        model: &Model,
    ) -> Self {
        let library = model.library.is_some().then_some(("Library", Choice::Library));
        let quit = model.can_quit.then_some(("Quit", Choice::Quit));
        Self {
            heading,
            summary: wrapped(summary, TEXT_WIDTH),
            details: wrapped_code(details, TEXT_WIDTH - 14),
            choices: first.iter().cloned().chain(library).chain(quit).collect(),
            is_fault: false,
            selected: 0,
            scroll: 0,
        }
    }

    /// The cartridge from `source` would not load.
    pub fn refusal(reason: &str, source: Source, model: &Model) -> Self {
        let summary = "Nothing was run, and your saves are as they were. This is why:";
        let again = ("Try again", Choice::Engine(Command::Open(source)));
        Self::new("This cartridge cannot be played", summary, reason, &[again], model)
    }

    /// The game trapped with `code`, or with none the console failed.
    pub fn fault(code: Option<u32>, details: &str, model: &Model) -> Self {
        let mut summary = plain_words(code).to_owned();
        if let Some(key) = model.label_for(Role::Shortcut(Shortcut::Rewind)) {
            summary += &format!(" Hold {key} to go back to before it.");
        }
        let restart = ("Restart", Choice::Engine(Command::Restart));
        Self {
            is_fault: true,
            ..Self::new("The game has stopped", &summary, details, &[restart], model)
        }
    }

    /// The replay on show has no more input.
    pub fn replay_over(model: &Model) -> Self {
        let summary = "You can take over from here. A replay never changes your own saves.";
        let choices =
            [("Play on", Choice::Resume), ("Watch again", Choice::Engine(Command::Restart))];
        Self::new("That was the whole replay", summary, "", &choices, model)
    }

    fn draw_details(&self, painter: &mut Painter, area: Rect) {
        painter.plate(area, NIGHT);
        let shown = self.scroll..self.details.len().min(self.scroll + DETAIL_ROWS);
        widgets::scroll_bar(
            painter,
            rect(area.right() - 4, area.y + 3, 2, area.h - 6),
            &shown,
            self.details.len(),
        );
        for (row, index) in (0..).zip(shown) {
            let color = if index == 0 { EMBER } else { PAPER };
            painter.code(&self.details[index], (area.x + 6, area.y + 4 + row * LINE), color);
        }
    }
}

/// What a trap means to someone who did not write the game.
fn plain_words(code: Option<u32>) -> &'static str {
    let Some(code) = code else { return "Brasa itself went wrong; the game is not to blame." };
    match TrapCode::from_number(code) {
        Some(TrapCode::OpcodeBudget | TrapCode::EventStorm | TrapCode::CallDepth) => {
            "It got stuck going round in circles."
        }
        Some(TrapCode::HeapLimit) => "It used more memory than the console has.",
        Some(TrapCode::Limit) => "It asked more of the console than the console can do.",
        Some(TrapCode::DivZero) => "It divided by zero.",
        Some(TrapCode::Overflow) => "One of its numbers grew too large.",
        Some(TrapCode::Oob) => "It looked for something that is not there.",
        Some(TrapCode::Explicit) => "It noticed that something was wrong, and gave up.",
        _ => "There is a mistake in its program.",
    }
}

impl Screen for Dialog {
    fn draw(&self, painter: &mut Painter, model: &Model) {
        let rows = self.details.len().min(DETAIL_ROWS) as i32;
        let details_height = if rows > 0 { rows * LINE + 8 } else { 0 };
        let note_height = if self.is_fault { 2 * LINE + 4 } else { 0 };
        let height = 80 + self.summary.len() as i32 * LINE + details_height + note_height;
        let panel = STAGE.centered(BODY.w, height);
        painter.panel(panel, COAL, EDGE);
        painter
            .fill(rect(panel.x + 1, panel.y, panel.w - 2, 2), if rows > 0 { FLAME } else { EMBER });

        let (left, mut y) = (panel.x + PADDING, panel.y + 11);
        painter.sprite(emblem::FLAME, (left - 2, y + 2), 1);
        painter.heading(self.heading, (left + 18, y), PAPER);
        y += 27;
        for line in &self.summary {
            painter.text(line, (left, y), PAPER);
            y += LINE;
        }
        if rows > 0 {
            self.draw_details(painter, rect(left, y + 6, TEXT_WIDTH, details_height));
        }
        if let (true, Some(path)) = (self.is_fault, &model.trap_replay) {
            y += details_height + 11;
            painter.text("This replay shows the game's author how it happened:", (left, y), ASH);
            painter.text(&shortened_path(path, TEXT_WIDTH), (left, y + LINE), PAPER);
        }
        let labels: Vec<_> = self.choices.iter().map(|(label, _)| *label).collect();
        widgets::buttons(
            painter,
            &labels,
            (left + TEXT_WIDTH, panel.bottom() - 28),
            0,
            self.selected,
        );
    }

    fn select(&mut self, item: usize) {
        self.selected = item.min(self.choices.len() - 1);
    }

    fn steer(&mut self, nav: Nav, _: &Model) -> Option<Action> {
        let hidden = self.details.len().saturating_sub(DETAIL_ROWS);
        match nav {
            Nav::Up if hidden > 0 => self.scroll = self.scroll.saturating_sub(1),
            Nav::Down if hidden > 0 => self.scroll = (self.scroll + 1).min(hidden),
            Nav::Up | Nav::Down | Nav::Left | Nav::Right => {
                let forward = matches!(nav, Nav::Right | Nav::Down);
                self.selected = widgets::turn(self.selected, self.choices.len(), forward);
            }
            Nav::Accept => {
                return Some(match self.choices[self.selected].1.clone() {
                    Choice::Resume => Action::Resume,
                    Choice::Engine(command) => Action::Engine(command),
                    Choice::Library => Action::Library,
                    Choice::Quit => Action::Quit,
                });
            }
            // A player still pressing the game's buttons must not lose the message by it.
            Nav::Back => {}
        }
        None
    }
}
