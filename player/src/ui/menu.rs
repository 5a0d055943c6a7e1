//! The pause menu, and the part of it that the library offers as settings.

use super::controls::ControlsScreen;
use super::painter::{LINE, Painter, wrapped};
use super::states::States;
use super::theme::{ASH, COAL, EDGE, EMBER, PAPER};
use super::widgets::{self, BODY};
use super::{Action, Model, Nav, Screen};
use crate::canvas::{Color, Rect, rect};
use crate::emblem;
use crate::engine::{CaptureKind, Command};
use crate::input::{Role, Shortcut};
use crate::settings::{self, Settings};
use brasa_machine::wording::grouped;

const ROW_HEIGHT: i32 = 13;
const GROUP_GAP: i32 = 3;
const LIST: Rect = Rect { w: 192, ..BODY };
const PREVIEW: Rect = rect(BODY.right() - 241, BODY.y + 1, 240, 135);
const VOLUME_STEP: u8 = 10;

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Resume,
    Restart,
    SaveState,
    LoadState,
    Screenshot,
    Gif,
    Replay,
    Step,
    Controls,
    Volume,
    Scaling,
    Fullscreen,
    Library,
    Quit,
}

use Item::*;

const OF_THE_GAME: [Item; 8] =
    [Resume, Restart, SaveState, LoadState, Screenshot, Gif, Replay, Step];
const SETTINGS: [Item; 4] = [Controls, Volume, Scaling, Fullscreen];

impl Item {
    fn shortcut(self) -> Option<Shortcut> {
        Some(match self {
            Restart => Shortcut::Restart,
            SaveState => Shortcut::SaveState,
            LoadState => Shortcut::LoadState,
            Screenshot => Shortcut::Screenshot,
            Gif => Shortcut::Gif,
            Replay => Shortcut::Replay,
            Step => Shortcut::Step,
            _ => return None,
        })
    }

    /// Its label, and a line about it.
    fn words(self) -> (&'static str, &'static str) {
        let label = self.shortcut().map_or("", Shortcut::label);
        match self {
            Resume => ("Resume", "Back to the game."),
            Restart => (label, "Start the game again. What it has saved stays."),
            SaveState => (label, "Keep this very moment, to come back to."),
            LoadState => (label, "Go back to a moment that you kept."),
            Screenshot => (label, "Save this picture as a PNG."),
            Gif => (label, "Save the last ten seconds as an animation."),
            Replay => (label, "Save all the play so far, to watch or to test with."),
            Step => (label, "Freeze the game, and move it on by one frame."),
            Controls => ("Controls", "Choose the keys and the gamepad's buttons."),
            Volume => ("Volume", "How loud games are."),
            Scaling => ("Scaling", "Whole keeps every pixel the same size. Fit fills the window."),
            Fullscreen => ("Fullscreen", "Use the whole display."),
            Library => ("Back to the library", "Leave this game and choose another."),
            Quit => ("Quit", "Close the window."),
        }
    }

    /// The settings after a move on this item, if it is a setting.
    fn adjusted(self, nav: Nav, settings: &Settings) -> Option<Settings> {
        let mut new = settings.clone();
        match (self, nav) {
            (Volume, Nav::Left) => new.volume = new.volume.saturating_sub(VOLUME_STEP),
            (Volume, Nav::Right) => new.volume = (new.volume + VOLUME_STEP).min(100),
            (Scaling, _) if new.scaling == settings::Scaling::Fit => {
                new.scaling = settings::Scaling::Whole
            }
            (Scaling, _) => new.scaling = settings::Scaling::Fit,
            (Fullscreen, _) => new.fullscreen ^= true,
            _ => return None,
        }
        Some(new)
    }

    fn action(self, model: &Model) -> Option<Action> {
        Some(match self {
            Resume => Action::Resume,
            Restart => Action::Engine(Command::Restart),
            SaveState | LoadState => {
                Action::States(Box::new(States::new(self == SaveState, model)))
            }
            Screenshot => Action::Engine(Command::Capture(CaptureKind::Screenshot)),
            Gif => Action::Engine(Command::Capture(CaptureKind::Gif)),
            Replay => Action::Engine(Command::Capture(CaptureKind::Replay)),
            Step => Action::Step,
            Controls => Action::Push(Box::<ControlsScreen>::default()),
            Volume | Scaling | Fullscreen => {
                Action::Apply(self.adjusted(Nav::Accept, &model.settings)?)
            }
            Library => Action::Library,
            Quit => Action::Quit,
        })
    }

    fn draw_value(self, painter: &mut Painter, area: Rect, model: &Model, color: Color) {
        let (right, top, settings) = (area.right() - 6, area.y + 1, &model.settings);
        let value = match self {
            Volume => return draw_volume(painter, area, settings.volume, color),
            Scaling if settings.scaling == settings::Scaling::Fit => "Fit",
            Scaling => "Whole",
            Fullscreen if settings.fullscreen => "On",
            Fullscreen => "Off",
            _ => {
                let key = self.shortcut().and_then(|it| model.label_for(Role::Shortcut(it)));
                return painter.text_before(&key.unwrap_or_default(), (right, top), ASH);
            }
        };
        painter.text_before(value, (right, top), EMBER);
    }
}

fn draw_volume(painter: &mut Painter, area: Rect, volume: u8, color: Color) {
    let bars = rect(area.right() - 65, area.y + 3, 50, 7);
    for step in 0..100 / VOLUME_STEP {
        let lit = if step * VOLUME_STEP < volume { EMBER } else { EDGE };
        painter.fill(Rect { x: bars.x + i32::from(step) * 5, w: 4, ..bars }, lit);
    }
    for (arrow, x, nav) in [("◀", bars.x - 13, Nav::Left), ("▶", bars.right(), Nav::Right)] {
        let button = Rect { x, w: 12, ..area };
        painter.label(arrow, button, color);
        painter.control(button, nav);
    }
}

/// A list of things to do and to set.
pub struct Menu {
    items: Vec<Item>,
    selected: usize,
}

impl Menu {
    /// The menu over a game.
    pub fn pause(model: &Model) -> Self {
        let mut items = [&OF_THE_GAME[..], &SETTINGS].concat();
        items.extend(model.library.is_some().then_some(Library));
        items.extend(model.can_quit.then_some(Quit));
        Self { items, selected: 0 }
    }

    /// The settings alone.
    pub fn settings() -> Self {
        Self { items: SETTINGS.to_vec(), selected: 0 }
    }

    fn starts_group(&self, index: usize) -> bool {
        index > 0 && matches!(self.items[index - 1], LoadState | Step | Fullscreen)
    }

    fn draw_items(&self, painter: &mut Painter, model: &Model) {
        let (rows, gaps) =
            (self.items.len(), (0..self.items.len()).filter(|&n| self.starts_group(n)));
        let height = rows as i32 * ROW_HEIGHT + gaps.count() as i32 * GROUP_GAP + 7;
        painter.panel(Rect { h: height, ..LIST }, COAL, EDGE);
        let mut area = Rect { h: ROW_HEIGHT, ..LIST.inset(3) };
        for (index, &item) in self.items.iter().enumerate() {
            if self.starts_group(index) {
                painter.fill(rect(area.x + 6, area.y + 1, area.w - 12, 1), EDGE);
                area.y += GROUP_GAP;
            }
            let color = widgets::row(painter, area, index, self.selected);
            painter.text(item.words().0, (area.x + 7, area.y + 1), color);
            item.draw_value(painter, area, model, color);
            area.y += ROW_HEIGHT;
        }
    }
}

fn draw_game(painter: &mut Painter, model: &Model) {
    painter.framed(&model.picture, PREVIEW, EDGE);
    let (mut x, y) = (PREVIEW.x, BODY.bottom() - LINE - 1);
    for shortcut in [Shortcut::Rewind, Shortcut::FastForward] {
        if let Some(key) = model.label_for(Role::Shortcut(shortcut)) {
            x = widgets::keycap(painter, &key, (x, y));
            x = painter.text(shortcut.label(), (x + 4, y), ASH) + 10;
        }
    }
    let time = format!("Paused at {}", widgets::clock(model.frame));
    painter.text(&time, (PREVIEW.x, PREVIEW.bottom() + 4), EMBER);
    let frame = format!("frame {}", grouped(model.frame));
    painter.text_before(&frame, (PREVIEW.right(), PREVIEW.bottom() + 4), ASH);
}

impl Screen for Menu {
    fn draw(&self, painter: &mut Painter, model: &Model) {
        widgets::title(painter, model.game.as_deref().unwrap_or("Settings"));
        self.draw_items(painter, model);
        if model.game.is_some() {
            draw_game(painter, model);
        } else {
            let flame = PREVIEW.centered(64, 64);
            painter.sprite(emblem::FLAME, (flame.x, flame.y - 12), 4);
            let version = concat!("Brasa ", env!("CARGO_PKG_VERSION"));
            painter.label(version, Rect { y: flame.bottom(), h: LINE, ..PREVIEW }, ASH);
        }
        for (row, line) in (0..).zip(wrapped(self.items[self.selected].words().1, PREVIEW.w)) {
            painter.text(&line, (PREVIEW.x, PREVIEW.bottom() + 20 + row * LINE), PAPER);
        }
        let back = if model.game.is_some() { "Resume" } else { "Back" };
        widgets::hints(painter, model, &[(Nav::Accept, "Choose"), (Nav::Back, back)]);
    }

    fn select(&mut self, item: usize) {
        self.selected = item.min(self.items.len() - 1);
    }

    fn steer(&mut self, nav: Nav, model: &Model) -> Option<Action> {
        let item = self.items[self.selected];
        match nav {
            Nav::Up | Nav::Down => {
                self.selected = widgets::turn(self.selected, self.items.len(), nav == Nav::Down);
                None
            }
            Nav::Left | Nav::Right => item.adjusted(nav, &model.settings).map(Action::Apply),
            Nav::Accept => item.action(model),
            Nav::Back => Some(Action::Pop),
        }
    }
}
