//! Does what the screens and shortcuts ask.

use std::path::PathBuf;
use std::time::Duration;

use crate::Time;

use super::{App, Purpose, Run};
use crate::engine::{Command, Source};
use crate::input::Setup;
use crate::library::Entry;
use crate::settings::Settings;
use crate::ui::{Action, Browser, LibraryScreen, PadSetup, Screen};

/// How long the controls screen waits for a press, since a gamepad has no Escape to cancel with.
const LISTENING_TIME: Duration = Duration::from_secs(5);

impl App {
    pub(super) fn act(&mut self, action: Action, now: Time) {
        match action {
            Action::Push(screen) => self.push(screen),
            Action::Pop if self.screens.len() > 1 => {
                self.screens.pop();
                self.model.setup = None;
            }
            Action::Pop | Action::Resume => {
                self.close_screens();
                if self.run == Run::Frozen {
                    self.run = Run::Running;
                }
            }
            Action::Engine(command) => self.command(command),
            Action::States(screen) => {
                self.model.states.clear();
                self.engine.send(Command::ListStates);
                self.push(screen);
            }
            Action::Step => {
                self.close_screens();
                if self.run == Run::Running {
                    self.run = Run::Frozen;
                }
                self.steer_engine();
                self.engine.send(Command::Step);
            }
            Action::Apply(settings) => self.apply(settings, now),
            Action::Listen(role) => {
                self.model.listening = Some(role);
                self.timers.stop_listening = Some(now + LISTENING_TIME);
            }
            Action::SetUpPad => {
                (self.model.setup, self.model.setup_name) = (Some(Setup::default()), String::new());
                self.push(Box::new(PadSetup));
            }
            Action::SkipButton => {
                self.model.setup.iter_mut().for_each(Setup::skip);
                self.finish_setup(now);
            }
            Action::Choose if self.is_choosing => {}
            Action::Choose => {
                (self.is_choosing, self.wants.dialog) = (true, Some(self.games_folder()))
            }
            Action::Browse => self.push(Box::new(Browser::new(self.games_folder(), &self.model))),
            Action::Studio(game) => {
                match self.model.library.as_ref().map(|it| it.open_studio(game.as_ref())) {
                    Some(Err(error)) => self.warn(error, now),
                    _ => self.hud.toast("Opening the studio…".to_owned(), false, now),
                }
            }
            Action::Library => self.show_library(),
            Action::Quit => self.wants.quit = true,
        }
    }

    /// Plays a file that was dropped or chosen.
    pub(super) fn open(&mut self, path: Option<PathBuf>, now: Time) {
        self.hud.is_drop_target = false;
        if let (Some(path), true) = (path, self.model.library.is_some()) {
            self.act(Action::Engine(Command::Open(Source::Path(path))), now);
        }
    }

    pub(super) fn show_library(&mut self) {
        self.engine.send(Command::Close);
        self.leave_game();
        self.purpose = Purpose::Library;
        // Games that were listed before keep their covers until the new ones come.
        let mut before = std::mem::take(&mut self.model.games);
        let entry = |source| match before.iter().position(|old| old.source == source) {
            Some(index) => before.swap_remove(index),
            None => Entry::provisional(source),
        };
        let sources = self.model.library.iter().flat_map(|library| library.games());
        self.model.games = sources.map(entry).collect();
        self.push(Box::<LibraryScreen>::default());
    }

    pub(super) fn leave_game(&mut self) {
        self.close_screens();
        (self.model.game, self.run) = (None, Run::Running);
    }

    pub(super) fn push(&mut self, screen: Box<dyn Screen>) {
        self.let_go();
        self.is_mouse_idle = false;
        self.screens.push(screen);
    }

    pub(super) fn close_screens(&mut self) {
        self.screens.clear();
        self.is_menu_new = false;
        (self.model.listening, self.model.setup, self.timers) = Default::default();
    }

    fn command(&mut self, command: Command) {
        if let Command::SaveState(slot) | Command::LoadState(slot) = command {
            self.model.slot = slot;
        }
        if matches!(command, Command::Open(_) | Command::Restart | Command::LoadState(_)) {
            self.is_menu_new = false;
        }
        let changes_a_slot_on_show = matches!(command, Command::SaveState(_)) && !self.is_playing();
        self.engine.send(command);
        if changes_a_slot_on_show {
            self.engine.send(Command::ListStates);
        }
    }

    fn apply(&mut self, settings: Settings, now: Time) {
        match self.settings_file.save(&settings) {
            Ok(None) => {}
            Ok(Some(aside)) => {
                self.warn(format!("The unreadable settings were kept as {aside}"), now)
            }
            Err(error) => self.warn(error, now),
        }
        self.model.settings = settings;
    }

    fn games_folder(&self) -> PathBuf {
        self.model.library.as_ref().map(|library| library.games_folder()).unwrap_or_default()
    }
}
