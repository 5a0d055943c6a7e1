//! The console's own keyboard, for a player with only a gamepad or a touch screen.

use super::Nav;
use super::painter::Painter;
use super::theme::{COAL, EDGE, EMBER, GOLD, HEARTH, NIGHT, PAPER};
use super::widgets::turn;
use crate::canvas::{Rect, rect};

const COLUMNS: usize = 10;
/// The rows of characters on each page: plain, shifted, accented, and accented and shifted.
const PAGES: [[&str; 4]; 4] = [
    ["1234567890", "qwertyuiop", "asdfghjkl'", "zxcvbnm,.-"],
    ["!?#$%&*()+", "QWERTYUIOP", "ASDFGHJKL\"", "ZXCVBNM;:_"],
    ["àáâãäåæçèé", "êëìíîïñòóô", "õöøùúûüýßÿ", "@/=<>[]^¿¡"],
    ["ÀÁÂÃÄÅÆÇÈÉ", "ÊËÌÍÎÏÑÒÓÔ", "ÕÖØÙÚÛÜÝÐÞ", "\\|~{}`£¥«»"],
];
/// The bottom row: each key, its label and how many columns it takes.
const BOTTOM: [(Stroke, &str, usize); 6] = [
    (Stroke::Shift, "Aa", 1),
    (Stroke::Accents, "àé", 1),
    (Stroke::Type(' '), "Space", 3),
    (Stroke::Key("Backspace"), "Delete", 2),
    (Stroke::Key("Enter"), "Enter", 2),
    (Stroke::Hide, "▼", 1),
];
const ROWS: usize = PAGES[0].len() + 1;

/// What a key of it does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    Type(char),
    /// Taps the key of this name.
    Key(&'static str),
    Shift,
    Accents,
    Hide,
}

pub struct Keyboard {
    page: usize,
    row: usize,
    column: usize,
}

impl Default for Keyboard {
    fn default() -> Self {
        Self { page: 0, row: 1, column: 0 }
    }
}

impl Keyboard {
    /// How much of the bottom of `window` it takes.
    pub fn height(window: Rect) -> i32 {
        (window.h / 3).min(window.w * 3 / 5)
    }

    pub fn steer(&mut self, nav: Nav) {
        let start = self.key(self.row, self.column).2;
        match nav {
            Nav::Up | Nav::Down => self.row = turn(self.row, ROWS, nav == Nav::Down),
            Nav::Left | Nav::Right => {
                while self.key(self.row, self.column).2 == start {
                    self.column = turn(self.column, COLUMNS, nav == Nav::Right);
                }
            }
            Nav::Accept | Nav::Back => {}
        }
    }

    /// Selects the key at `point` of the keyboard's `area`, and says whether there is one.
    pub fn point_at(&mut self, area: Rect, point: (i32, i32)) -> bool {
        let keys = keys_in(area);
        if keys.contains(point) {
            let (column, row) = keys.locate(point, COLUMNS as i32, ROWS as i32);
            (self.column, self.row) = (column as usize, row as usize);
        }
        keys.contains(point)
    }

    pub fn selected(&self) -> Stroke {
        self.key(self.row, self.column).0
    }

    /// Turns the page, if `stroke` is one that does.
    pub fn follow(&mut self, stroke: Stroke) {
        self.page ^=
            usize::from(stroke == Stroke::Shift) + 2 * usize::from(stroke == Stroke::Accents);
    }

    /// The key at a place, its label, and the columns that it takes.
    fn key(&self, row: usize, column: usize) -> (Stroke, String, std::ops::Range<usize>) {
        if let Some(character) = PAGES[self.page].get(row).and_then(|row| row.chars().nth(column)) {
            return (Stroke::Type(character), character.to_string(), column..column + 1);
        }
        let mut end = 0;
        let mut keys = BOTTOM.iter().map(|&(stroke, label, width)| {
            end += width;
            (stroke, label.to_owned(), end - width..end)
        });
        keys.find(|key| key.2.contains(&column)).expect("the bottom row fills every column")
    }

    pub(super) fn draw(&self, painter: &mut Painter, area: Rect) {
        painter.fill(area, COAL);
        painter.fill(Rect { h: 1, ..area }, EDGE);
        let keys = keys_in(area);
        let x = |column: usize| keys.x + keys.w * column as i32 / COLUMNS as i32;
        let y = |row: usize| keys.y + keys.h * row as i32 / ROWS as i32;
        for (row, column) in (0..ROWS).flat_map(|row| (0..COLUMNS).map(move |it| (row, it))) {
            let (_, label, columns) = self.key(row, column);
            let (left, right) = (x(columns.start), x(columns.end));
            let cap = rect(left, y(row), right - left, y(row + 1) - y(row)).inset(1);
            let is_lit = row == self.row && columns.contains(&self.column);
            let (face, border, ink) =
                if is_lit { (EMBER, GOLD, NIGHT) } else { (HEARTH, EDGE, PAPER) };
            painter.panel(cap, face, border);
            painter.label(&label, cap, ink);
        }
    }
}

/// The part of the keyboard's `area` that has keys, which are never much wider than they are tall.
fn keys_in(area: Rect) -> Rect {
    let margin = area.h / 30;
    area.centered((area.w - 2 * margin).min(area.h * 4), area.h - 2 * margin)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_is_full() {
        assert!(PAGES.as_flattened().iter().all(|row| row.chars().count() == COLUMNS));
        assert_eq!(BOTTOM.iter().map(|key| key.2).sum::<usize>(), COLUMNS);
    }
}
