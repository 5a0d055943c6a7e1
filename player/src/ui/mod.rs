//! What the window shows. Screens draw a [`Model`] and answer with an [`Action`]; the app does it.

mod browser;
mod compose;
mod controls;
mod dialog;
mod hud;
mod keyboard;
mod library;
mod menu;
mod overlay;
mod pad_setup;
mod painter;
mod states;
pub mod theme;
mod widgets;

use std::collections::BTreeMap;
use std::path::Path;

pub use crate::canvas::{Canvas, Rect, SCREEN, rect};
pub use browser::Browser;
pub use compose::Composer;
pub use dialog::Dialog;
pub use hud::Hud;
pub use keyboard::{Keyboard, Stroke};
pub use library::LibraryScreen;
pub use menu::Menu;
pub use pad_setup::PadSetup;
use painter::Painter;
pub use widgets::clock;

use super::engine::{Command, Meters, Source};
use super::input::{Control, Role, Setup};
use super::library::{Entry, Library};
use super::settings::Settings;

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
    /// Ask for each button of a gamepad.
    SetUpPad,
    /// Pass over the button that is being asked for.
    SkipButton,
    /// Ask the system for a file.
    Choose,
    Browse,
    /// Open the studio on a game, or to start one.
    Studio(Option<Source>),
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
    /// Whether this build of the game saved it.
    pub is_current: bool,
}

/// All that the screens show.
#[derive(Default)]
pub struct Model {
    pub settings: Settings,
    /// An exported game has none.
    pub library: Option<Box<dyn Library>>,
    pub games: Vec<Entry>,
    /// A web page cannot close itself.
    pub can_quit: bool,
    /// The title of the game in play.
    pub game: Option<String>,
    pub picture: Canvas,
    pub frame: u64,
    pub meters: Meters,
    pub states: Vec<Option<State>>,
    /// The slot last used, which the shortcuts use too.
    pub slot: usize,
    /// Where the replay of the last trap is, once it has been made.
    pub trap_replay: Option<String>,
    /// The role that the next press will be given.
    pub listening: Option<Role>,
    /// The gamepad being set up, and its name once it has answered.
    pub setup: Option<Setup>,
    pub setup_name: String,
    /// Whether the last press came from a gamepad or a touch screen.
    pub by_pad: bool,
    /// What is printed on the keys that have been pressed so far.
    pub key_labels: BTreeMap<Control, char>,
}

impl Model {
    fn shown(&self, path: &Path) -> String {
        self.library.as_ref().map(|library| library.shown(path)).unwrap_or_default()
    }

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
