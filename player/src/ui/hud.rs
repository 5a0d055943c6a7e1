//! What floats over the game: notices, the state of time, a failed build and a long wait.

use std::time::Duration;

use crate::Time;

use super::painter::{LINE, Painter, width, wrapped, wrapped_code};
use super::theme::{ASH, COAL, EDGE, EMBER, FLAME, GOLD, NIGHT, PAPER};
use super::{Keyboard, Model, widgets};
use crate::canvas::{Rect, rect};
use crate::engine::Progress;
use crate::input::{Role, Shortcut};

const MOST_TOASTS: usize = 3;
const MOST_TOAST_LINES: usize = 4;
const GAP: i32 = 6;

/// A notice that goes by itself.
pub struct Toast {
    pub text: String,
    pub is_warning: bool,
    until: Time,
}

/// Everything shown over the picture.
#[derive(Default)]
pub struct Hud {
    /// A few words in the corner.
    pub badge: Option<String>,
    pub build_error: Option<String>,
    pub catching_up: Option<Progress>,
    pub overlay: bool,
    pub is_drop_target: bool,
    /// Under the picture, while it is in use.
    pub keyboard: Option<Keyboard>,
    pub toasts: Vec<Toast>,
}

impl Hud {
    /// Shows `text` for as long as it takes to read.
    pub fn toast(&mut self, text: String, is_warning: bool, now: Time) {
        let reading = Duration::from_millis(1500 + 45 * text.len().min(200) as u64);
        self.toasts.retain(|toast| toast.text != text);
        self.toasts.drain(..self.toasts.len().saturating_sub(MOST_TOASTS - 1));
        self.toasts.push(Toast { text, is_warning, until: now + reading });
    }

    /// When the next toast goes.
    pub fn next_change(&self) -> Option<Time> {
        self.toasts.iter().map(|toast| toast.until).min()
    }

    /// Takes away the toasts whose time is up.
    pub fn expire(&mut self, now: Time) {
        self.toasts.retain(|toast| toast.until > now);
    }

    /// Whether there is nothing to draw.
    pub fn is_blank(&self) -> bool {
        let has_text =
            self.badge.is_some() || self.build_error.is_some() || !self.toasts.is_empty();
        let has_panel = self.overlay || self.catching_up.is_some() || self.keyboard.is_some();
        !(has_text || has_panel || self.is_drop_target)
    }

    /// Draws within `area`. Over a menu, only what is news.
    pub(super) fn draw(
        &self,
        painter: &mut Painter,
        area: Rect,
        model: &Model,
        is_over_menu: bool,
    ) {
        let mut area = area.inset(GAP);
        if let (Some(badge), false) = (&self.badge, is_over_menu) {
            let plate = rect(area.right() - width(badge) - 12, area.y, width(badge) + 12, LINE + 6);
            painter.panel(plate, NIGHT, EMBER);
            painter.label(badge, plate, GOLD);
        }
        if let Some(error) = &self.build_error {
            area.h -= draw_build_error(painter, area, error) + 3;
        }
        if let Some(progress) = self.catching_up {
            area.h -= draw_progress(painter, area, progress, model) + 3;
        }
        for toast in self.toasts.iter().rev() {
            area.h -= toast.draw(painter, area) + 3;
        }
        if self.is_drop_target {
            let plate = area.centered(200, 48);
            painter.plate(plate.inset(-1), EMBER);
            painter.panel(plate, COAL, EMBER);
            painter.label("Drop the cartridge to play it", plate, GOLD);
        }
    }
}

impl Toast {
    /// Draws at the bottom right of `area`, and returns the height taken.
    fn draw(&self, painter: &mut Painter, area: Rect) -> i32 {
        let mut lines = wrapped(&self.text, area.w.min(400) - 16);
        lines.truncate(MOST_TOAST_LINES);
        let w = lines.iter().map(|line| width(line)).max().unwrap_or(0) + 16;
        let h = lines.len() as i32 * LINE + 8;
        let plate = rect(area.right() - w, area.bottom() - h, w, h);
        painter.panel(plate, COAL, EDGE);
        let stripe = if self.is_warning { FLAME } else { GOLD };
        painter.fill(rect(plate.x, plate.y + 1, 3, h - 2), stripe);
        for (row, line) in (0..).zip(&lines) {
            painter.text(line, (plate.x + 9, plate.y + 4 + row * LINE), PAPER);
        }
        h
    }
}

/// Draws at the bottom right of `area`, and returns the height taken.
fn draw_progress(painter: &mut Painter, area: Rect, progress: Progress, model: &Model) -> i32 {
    let (w, h) = (area.w.min(230), LINE + 18);
    let plate = rect(area.right() - w, area.bottom() - h, w, h);
    painter.panel(plate, COAL, EDGE);
    let (inside, Progress { done, total }) = (plate.inset(5), progress);
    let words = format!("Catching up: {} of {}", widgets::clock(done), widgets::clock(total));
    let end = painter.text(&words, (inside.x, inside.y), PAPER);
    let hint = model.label_for(Role::Shortcut(Shortcut::Restart)).map(|key| key + " restarts");
    if let Some(hint) = hint.filter(|hint| end + GAP + width(hint) <= inside.right()) {
        painter.text_before(&hint, (inside.right(), inside.y), ASH);
    }
    let track = Rect { y: inside.bottom() - 4, h: 4, ..inside };
    let filled = f64::from(track.w) * done as f64 / total.max(1) as f64;
    painter.fill(track, EDGE);
    painter.fill(Rect { w: filled as i32, ..track }, GOLD);
    h
}

/// Draws along the bottom of `area`, and returns the height taken.
fn draw_build_error(painter: &mut Painter, area: Rect, error: &str) -> i32 {
    let mut lines = wrapped_code(error, area.w - 12);
    let room = (area.h / 2 / LINE).max(2) as usize;
    let rest = if lines.len() > room { " The terminal has the rest." } else { "" };
    lines.truncate(room);
    let h = (lines.len() as i32 + 1) * LINE + 12;
    let plate = Rect { y: area.bottom() - h, h, ..area };
    painter.panel(plate, NIGHT, FLAME);
    let end = painter.text("The build failed.", (plate.x + 6, plate.y + 4), EMBER);
    painter.text(&format!(" The last good one is still running.{rest}"), (end, plate.y + 4), ASH);
    for (row, line) in (1..).zip(&lines) {
        painter.code(line, (plate.x + 6, plate.y + 8 + row * LINE), PAPER);
    }
    h
}
