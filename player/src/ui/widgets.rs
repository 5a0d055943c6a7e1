//! The parts that screens share.

use std::ops::Range;

use super::painter::{LINE, Painter, shortened, width};
use super::theme::{ASH, COAL, EDGE, EMBER, GOLD, HEARTH, NIGHT, PAPER};
use super::{Model, Nav, STAGE};
use crate::canvas::{Color, Rect, rect};
use crate::emblem;
use brasa_machine::TICKS_PER_SECOND;

/// The space left free at each side of the stage.
pub const MARGIN: i32 = 16;
/// Where a screen's content lies, between its title and its hints.
pub const BODY: Rect = rect(MARGIN, 42, STAGE.w - 2 * MARGIN, 198);

/// The flame and a title, at the top.
pub fn title(painter: &mut Painter, text: &str) {
    painter.sprite(emblem::FLAME, (MARGIN - 2, 14), 1);
    painter.heading(&shortened(text, (BODY.w - 20) / 2), (MARGIN + 18, 12), PAPER);
}

/// A key's name on its cap. Returns where it ends.
pub fn keycap(painter: &mut Painter, name: &str, (x, y): (i32, i32)) -> i32 {
    let cap = rect(x, y - 1, (width(name) + 6).max(11), LINE + 2);
    painter.plate(cap, EDGE);
    painter.label(name, cap, PAPER);
    cap.right()
}

/// What the buttons do, along the bottom, named for the device last used. Each can be clicked.
pub fn hints(painter: &mut Painter, model: &Model, hints: &[(Nav, &str)]) {
    draw_hints(painter, model.by_pad, hints);
}

/// The same, for a screen on which a gamepad's buttons do something else.
pub fn key_hints(painter: &mut Painter, hints: &[(Nav, &str)]) {
    draw_hints(painter, false, hints);
}

fn draw_hints(painter: &mut Painter, by_pad: bool, hints: &[(Nav, &str)]) {
    let (mut x, y) = (MARGIN, BODY.bottom() + 7);
    for &(nav, meaning) in hints {
        let name = match (nav, by_pad) {
            (Nav::Accept, false) => "Enter",
            (Nav::Accept, true) => "A",
            (Nav::Back, false) => "Esc",
            (Nav::Back, true) => "B",
            (Nav::Left | Nav::Right, _) => "← →",
            (Nav::Up | Nav::Down, _) => "↑ ↓",
        };
        let after_cap = keycap(painter, name, (x, y));
        let end = painter.text(meaning, (after_cap + 4, y), ASH);
        painter.control(rect(x, y - 1, end - x, LINE + 2), nav);
        x = end + 12;
    }
}

/// A row of a list, lit if it is selected. Returns the colour for its text.
pub fn row(painter: &mut Painter, area: Rect, item: usize, selected: usize) -> Color {
    painter.item(area, item);
    if item != selected {
        return PAPER;
    }
    painter.plate(area, HEARTH);
    painter.fill(rect(area.x, area.y + 1, 2, area.h - 2), EMBER);
    GOLD
}

/// Buttons side by side that end at `right`. The first is item number `first`.
pub fn buttons(
    painter: &mut Painter,
    labels: &[&str],
    (right, top): (i32, i32),
    first: usize,
    selected: usize,
) {
    let mut x = right;
    for (index, label) in labels.iter().enumerate().rev() {
        let size = width(label) + 16;
        let area = rect(x - size, top, size, 17);
        let is_lit = first + index == selected;
        painter.panel(area, if is_lit { EMBER } else { COAL }, if is_lit { GOLD } else { EDGE });
        painter.label(label, area, if is_lit { NIGHT } else { PAPER });
        painter.item(area, first + index);
        x = area.x - 5;
    }
}

/// The items on the page that holds `selected`.
pub fn page(selected: usize, count: usize, rows: usize) -> Range<usize> {
    let first = selected / rows * rows;
    first..count.min(first + rows)
}

/// A scroll bar down `track`, unless everything is `shown`.
pub fn scroll_bar(painter: &mut Painter, track: Rect, shown: &Range<usize>, count: usize) {
    if shown.len() < count {
        let along = |item: usize| (item * track.h as usize / count) as i32;
        let length = along(shown.len()).max(4);
        let top = along(shown.start).min(track.h - length);
        painter.fill(track, EDGE);
        painter.fill(Rect { y: track.y + top, h: length, ..track }, EMBER);
    }
}

/// The item before or after `selected`, going round at the ends.
pub fn turn(selected: usize, count: usize, forward: bool) -> usize {
    (selected + if forward { 1 } else { count.saturating_sub(1) }) % count.max(1)
}

/// A frame's time, as `m:ss` or `h:mm:ss`.
pub fn clock(frame: u64) -> String {
    let seconds = frame / u64::from(TICKS_PER_SECOND);
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}
