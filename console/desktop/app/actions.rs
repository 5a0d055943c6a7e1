//! Does what the screens and shortcuts ask.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::{App, Purpose, Run};
use crate::desktop::engine::{Command, Source};
use crate::desktop::settings::Settings;
use crate::desktop::ui::{Action, Browser, Library, Screen};
use crate::desktop::{paths, shelf};

/// How long the controls screen waits for a press, since a gamepad has no Escape to cancel with.
const LISTENING_TIME: Duration = Duration::from_secs(5);

impl App {
    pub(super) fn act(&mut self, action: Action, now: Instant) {
        match action {
            Action::Push(screen) => self.push(screen),
            Action::Pop if self.screens.len() > 1 => drop(self.screens.pop()),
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
            Action::Choose if self.is_choosing => {}
            Action::Choose => {
                (self.is_choosing, self.wants.dialog) = (true, Some(self.games_folder()))
            }
            Action::Browse => self.push(Box::new(Browser::new(self.games_folder()))),
            Action::Library => self.show_library(),
            Action::Quit => self.wants.quit = true,
        }
    }

    /// Plays a file that was dropped or chosen.
    pub(super) fn open(&mut self, path: Option<PathBuf>, now: Instant) {
        self.hud.is_drop_target = false;
        if let (Some(path), true) = (path, self.model.has_library) {
            self.act(Action::Engine(Command::Open(Source::Path(path))), now);
        }
    }

    pub(super) fn show_library(&mut self) {
        self.engine.send(Command::Close);
        self.leave_game();
        self.purpose = Purpose::Library;
        self.model.shelf =
            shelf::stock(&self.recent, &self.mailbox, std::mem::take(&mut self.model.shelf));
        self.push(Box::<Library>::default());
    }

    pub(super) fn leave_game(&mut self) {
        self.close_screens();
        (self.model.game, self.run) = (None, Run::Running);
    }

    pub(super) fn push(&mut self, screen: Box<dyn Screen>) {
        self.let_go();
        self.wants.no_cursor = false;
        self.screens.push(screen);
    }

    pub(super) fn close_screens(&mut self) {
        self.screens.clear();
        (self.model.listening, self.timers) = Default::default();
    }

    fn command(&mut self, command: Command) {
        if let Command::SaveState(slot) | Command::LoadState(slot) = command {
            self.model.slot = slot;
        }
        let changes_a_slot_on_show = matches!(command, Command::SaveState(_)) && !self.is_playing();
        self.engine.send(command);
        if changes_a_slot_on_show {
            self.engine.send(Command::ListStates);
        }
    }

    fn apply(&mut self, settings: Settings, now: Instant) {
        match self.settings_file.save(&settings) {
            Ok(None) => {}
            Ok(Some(aside)) => {
                self.warn(
                    format!("The unreadable settings were kept as {}", paths::shown(&aside)),
                    now,
                );
            }
            Err(error) => self.warn(error, now),
        }
        self.model.settings = settings;
    }

    fn games_folder(&self) -> PathBuf {
        let anywhere = || std::env::current_dir().ok().or_else(paths::home);
        self.recent.folder().or_else(anywhere).unwrap_or_else(|| "/".into())
    }
}
