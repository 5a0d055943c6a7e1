//! What the window shows. Screens draw a [`Model`] and answer with an [`Action`]; the app does it.

mod browser;
mod canvas;
mod compose;
mod controls;
mod dialog;
mod hud;
mod library;
mod menu;
mod overlay;
mod painter;
mod states;
mod theme;
mod widgets;

use std::collections::HashMap;
use std::path::PathBuf;

pub use browser::Browser;
pub use canvas::{Canvas, Rect, SCREEN, rect};
pub use compose::Composer;
pub use dialog::Dialog;
pub use hud::Hud;
pub use library::Library;
pub use menu::Menu;
use painter::Painter;
pub use widgets::clock;

use super::engine::{Command, Meters};
use super::input::{Control, Role};
use super::settings::Settings;
use super::shelf::Entry;

/// Screens are laid out on this grid, which is then enlarged.
const STAGE: Rect = rect(0, 0, 480, 270);

/// A move in a menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nav {
    Up,
    Down,
    Left,
    Right,
    Accept,
    Back,
}

/// What a screen asks of the app.
pub enum Action {
    Push(Box<dyn Screen>),
    /// Leave this screen.
    Pop,
    /// Leave every screen, for the game.
    Resume,
    Engine(Command),
    /// Show the save states, to save or to load.
    States(Box<dyn Screen>),
    /// Freeze the game and run one frame.
    Step,
    Apply(Settings),
    /// Bind the next key or button pressed.
    Listen(Role),
    /// Ask the system for a file.
    Choose,
    Browse,
    Library,
    Quit,
}

/// One page of the interface.
pub trait Screen {
    /// Draws on the stage.
    fn draw(&self, painter: &mut Painter, model: &Model);

    /// Selects the item under the mouse.
    fn select(&mut self, item: usize);

    /// Answers a move.
    fn steer(&mut self, nav: Nav, model: &Model) -> Option<Action>;
}

/// A save state in its menu.
pub struct State {
    pub thumbnail: Canvas,
    pub frame: u64,
    /// Whether this build of the game can load it.
    pub fits: bool,
}

/// All that the screens show.
#[derive(Default)]
pub struct Model {
    pub settings: Settings,
    /// Whether there is a library to go to; an exported game has none.
    pub has_library: bool,
    pub shelf: Vec<Entry>,
    /// The title of the game in play.
    pub game: Option<String>,
    pub picture: Canvas,
    pub frame: u64,
    pub meters: Meters,
    pub states: Vec<Option<State>>,
    /// The slot last used, which the shortcuts use too.
    pub slot: usize,
    /// The replay of the last trap, once it has been written.
    pub trap_replay: Option<PathBuf>,
    /// The role that the next press will be given.
    pub listening: Option<Role>,
    /// Whether the last press came from a gamepad.
    pub by_pad: bool,
    /// What is printed on the keys that have been pressed so far.
    pub key_labels: HashMap<Control, char>,
}

impl Model {
    fn label(&self, control: Control) -> String {
        let printed = self.key_labels.get(&control).map(|label| label.to_uppercase().to_string());
        printed.unwrap_or_else(|| control.to_string())
    }

    /// What to press for `role` on the device last used.
    pub fn label_for(&self, role: Role) -> Option<String> {
        let controls = self.settings.bindings.controls(role);
        controls.iter().find(|control| control.is_pad() == self.by_pad).map(|&c| self.label(c))
    }
}
