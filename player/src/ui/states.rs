//! The slots of save states, with their pictures.

use super::painter::Painter;
use super::theme::{ASH, COAL, EDGE, EMBER, GOLD, PAPER};
use super::widgets::{self, BODY};
use super::{Action, Model, Nav, Screen};
use crate::SLOTS;
use crate::canvas::{Rect, rect};
use crate::engine::Command;

const COLUMNS: usize = 3;
const THUMBNAIL: Rect = rect(BODY.x + 1, BODY.y + 2, 140, 79);
const PITCH: (i32, i32) = (153, 100);

/// A choice of slot.
pub struct States {
    is_saving: bool,
    selected: usize,
}

impl States {
    /// Starts on the slot last used.
    pub fn new(is_saving: bool, model: &Model) -> Self {
        Self { is_saving, selected: model.slot }
    }

    fn draw_slot(&self, painter: &mut Painter, model: &Model, slot: usize) {
        let (column, row) = ((slot % COLUMNS) as i32, (slot / COLUMNS) as i32);
        let area =
            Rect { x: THUMBNAIL.x + column * PITCH.0, y: THUMBNAIL.y + row * PITCH.1, ..THUMBNAIL };
        let (border, color) = if slot == self.selected { (EMBER, GOLD) } else { (EDGE, PAPER) };
        if slot == self.selected {
            painter.plate(area.inset(-2), EMBER);
        }
        let caption = area.bottom() + 4;
        match model.states.get(slot) {
            Some(Some(state)) => {
                painter.framed(&state.thumbnail, area, border);
                let older = if state.is_current { "" } else { "other version, " };
                let note = format!("{older}{}", widgets::clock(state.frame));
                painter.text_before(&note, (area.right(), caption), ASH);
            }
            listed => {
                painter.panel(area.inset(-1), COAL, border);
                painter.label(if listed.is_some() { "empty" } else { "…" }, area, ASH);
            }
        }
        painter.text(&format!("Slot {}", slot + 1), (area.x, caption), color);
        painter.item(area, slot);
    }
}

impl Screen for States {
    fn draw(&self, painter: &mut Painter, model: &Model) {
        widgets::title(painter, if self.is_saving { "Save state" } else { "Load state" });
        (0..SLOTS).for_each(|slot| self.draw_slot(painter, model, slot));
        let accept = match (self.is_saving, model.states.get(self.selected)) {
            (true, Some(Some(_))) => "Replace",
            (true, _) => "Save",
            (false, _) => "Load",
        };
        widgets::hints(painter, model, &[(Nav::Accept, accept), (Nav::Back, "Back")]);
    }

    fn select(&mut self, item: usize) {
        self.selected = item.min(SLOTS - 1);
    }

    fn steer(&mut self, nav: Nav, _: &Model) -> Option<Action> {
        self.selected = match nav {
            Nav::Left | Nav::Right => widgets::turn(self.selected, SLOTS, nav == Nav::Right),
            Nav::Up => (self.selected + SLOTS - COLUMNS) % SLOTS,
            Nav::Down => (self.selected + COLUMNS) % SLOTS,
            Nav::Accept if self.is_saving => {
                return Some(Action::Engine(Command::SaveState(self.selected)));
            }
            Nav::Accept => return Some(Action::Engine(Command::LoadState(self.selected))),
            Nav::Back => return Some(Action::Pop),
        };
        None
    }
}
