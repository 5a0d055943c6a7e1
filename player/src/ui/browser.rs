//! A file browser, for a gamepad and for desktops with no dialog of their own.

use std::path::PathBuf;

use super::painter::{Painter, shortened, shortened_path};
use super::theme::{ASH, COAL, EDGE, EMBER, GOLD, NIGHT};
use super::widgets::{self, BODY};
use super::{Action, Model, Nav, Screen};
use crate::canvas::{Rect, rect};
use crate::engine::{Command, Source};
use crate::library::{Found, FoundKind};

const ROWS: usize = 13;
const ROW_HEIGHT: i32 = 13;

/// One folder's cartridges and folders.
pub struct Browser {
    folder: PathBuf,
    rows: Vec<Found>,
    problem: Option<String>,
    selected: usize,
}

impl Browser {
    /// Lists `folder`.
    pub fn new(folder: PathBuf, model: &Model) -> Self {
        let listing = model.library.as_ref().map(|library| library.browse(&folder));
        let (mut rows, problem) = listing.unwrap_or_default();
        rows.sort_by_cached_key(|row| (row.kind, row.name.to_lowercase()));
        let selected = rows.iter().position(|row| row.kind != FoundKind::Parent).unwrap_or(0);
        Self { folder, rows, problem, selected }
    }

    fn enter(&mut self, folder: PathBuf, model: &Model) {
        let left = std::mem::replace(self, Self::new(folder, model)).folder;
        let is_left = |row: &Found| row.path == left && row.kind != FoundKind::Parent;
        self.selected = self.rows.iter().position(is_left).unwrap_or(self.selected);
    }
}

fn draw_icon(painter: &mut Painter, kind: FoundKind, (x, y): (i32, i32)) {
    match kind {
        FoundKind::Parent => drop(painter.text("↑", (x + 2, y), ASH)),
        FoundKind::Folder => {
            painter.fill(rect(x, y + 2, 4, 1), ASH);
            painter.fill(rect(x, y + 3, 9, 6), ASH);
        }
        FoundKind::Cartridge => {
            painter.plate(rect(x, y + 1, 9, 9), EMBER);
            painter.fill(rect(x + 2, y + 3, 5, 3), NIGHT);
        }
    }
}

impl Screen for Browser {
    fn draw(&self, painter: &mut Painter, model: &Model) {
        widgets::title(painter, "Open a cartridge");
        painter.panel(BODY, COAL, EDGE);
        painter.text(
            &shortened_path(&model.shown(&self.folder), BODY.w - 20),
            (BODY.x + 10, BODY.y + 5),
            GOLD,
        );
        painter.fill(rect(BODY.x, BODY.y + 20, BODY.w, 1), EDGE);

        let list = rect(BODY.x + 3, BODY.y + 25, BODY.w - 11, ROWS as i32 * ROW_HEIGHT);
        let shown = widgets::page(self.selected, self.rows.len(), ROWS);
        widgets::scroll_bar(
            painter,
            rect(list.right() + 3, list.y, 2, list.h),
            &shown,
            self.rows.len(),
        );
        for (line, index) in (0..).zip(shown) {
            let (row, area) =
                (&self.rows[index], Rect { y: list.y + line * ROW_HEIGHT, h: ROW_HEIGHT, ..list });
            let color = widgets::row(painter, area, index, self.selected);
            draw_icon(painter, row.kind, (area.x + 7, area.y + 1));
            painter.text(&shortened(&row.name, area.w - 26), (area.x + 22, area.y + 1), color);
        }
        if self.rows.iter().all(|row| row.kind == FoundKind::Parent) {
            painter.label(self.problem.as_deref().unwrap_or("No cartridges here"), list, ASH);
        }
        widgets::hints(
            painter,
            model,
            &[(Nav::Accept, "Open"), (Nav::Right, "Page"), (Nav::Back, "Back")],
        );
    }

    fn select(&mut self, item: usize) {
        self.selected = item.min(self.rows.len().saturating_sub(1));
    }

    fn steer(&mut self, nav: Nav, model: &Model) -> Option<Action> {
        match nav {
            Nav::Up | Nav::Down => {
                self.selected = widgets::turn(self.selected, self.rows.len(), nav == Nav::Down);
            }
            Nav::Left => self.select(self.selected.saturating_sub(ROWS)),
            Nav::Right => self.select(self.selected + ROWS),
            Nav::Accept => {
                let Found { kind, path, .. } = self.rows.get(self.selected)?;
                if *kind == FoundKind::Cartridge {
                    return Some(Action::Engine(Command::Open(Source::Path(path.clone()))));
                }
                self.enter(path.clone(), model);
            }
            Nav::Back => return Some(Action::Pop),
        }
        None
    }
}
