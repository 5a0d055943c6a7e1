//! Follows what the engine says has happened to the game.

use std::time::Duration;

use crate::Time;

use super::{App, Purpose, Run};
use crate::engine::{Report, Source};
use crate::ui::{Canvas, Dialog, State};
use brasa_machine::Ending;

/// A trap comes while the player is pressing buttons, and those must not answer its dialog.
const REACTION_TIME: Duration = Duration::from_millis(600);

impl App {
    pub(super) fn follow(&mut self, report: Report, now: Time) {
        match report {
            Report::Started { title, source } => self.begin(title, &source, now),
            Report::CatchingUp(progress) => self.hud.catching_up = progress,
            Report::Resumed => {
                self.return_to_game();
                if self.run != Run::Frozen {
                    self.run = Run::Running;
                }
            }
            Report::Refused { reason, source } => {
                self.leave_game();
                self.push(Box::new(Dialog::refusal(&reason, source, &self.model)));
            }
            Report::BuildError(error) => self.hud.build_error = error,
            Report::Ended { ending, details } => self.end(&ending, &details, now),
            Report::TrapSaved(path) => self.model.trap_replay = Some(path),
            Report::Rumble(rumble) => self.rumble(rumble),
            Report::ReplayOver => {
                self.is_menu_new = false;
                self.push(Box::new(Dialog::replay_over(&self.model)));
            }
            Report::States(states) => {
                let states = states.into_iter().map(|state| {
                    let state = state?;
                    let thumbnail = Canvas::of_bitmap(&state.thumbnail);
                    Some(State { thumbnail, frame: state.frame, is_current: state.is_current })
                });
                self.model.states = states.collect();
            }
            Report::Stopped(true) => self.run = Run::Stopped,
            Report::Stopped(false) => self.run = Run::Running,
            Report::Finished => self.wants.quit = true,
        }
    }

    /// A menu that the player has opened since asking stays, or the keys meant for it would go to
    /// the game.
    fn return_to_game(&mut self) {
        if !self.is_menu_new {
            self.close_screens();
        }
    }

    fn begin(&mut self, title: String, source: &Source, now: Time) {
        self.return_to_game();
        (self.model.game, self.run) = (Some(title), Run::Running);
        if let (Source::Path(path), Some(library)) = (source, &self.model.library)
            && let Err(error) = library.note_played(path)
        {
            self.warn(error, now);
        }
    }

    fn end(&mut self, ending: &Ending, details: &str, now: Time) {
        let code = match ending {
            Ending::Halted if self.purpose == Purpose::Library => return self.show_library(),
            Ending::Halted if !matches!(self.purpose, Purpose::Watch(_) | Purpose::Page(_)) => {
                return self.wants.quit = true;
            }
            Ending::Halted | Ending::Ended => return self.run = Run::Ended,
            Ending::Trap(trap) => Some(trap.code),
            _ => None,
        };
        self.close_screens();
        (self.run, self.model.trap_replay) = (Run::Faulted, None);
        self.push(Box::new(Dialog::fault(code, details, &self.model)));
        self.timers.deaf_until = Some(now + REACTION_TIME);
    }
}
