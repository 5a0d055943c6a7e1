//! What passes between the window's thread and the one that runs the machine. The machine never
//! waits for the window, nor the window for the machine.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use brasa_hostcalls::{Input, Picture};
use crossbeam_channel::{Receiver, Sender, bounded};

use super::meter::Meters;
use crate::desktop::event::{Event, Mailbox};
use crate::desktop::input::Latch;
use crate::desktop::sound::{Feed, Tap};
use crate::machine::Ending;
use crate::media::Bitmap;

/// Save states for each game.
pub const SLOTS: usize = 6;

/// Where a cartridge comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Bundled(&'static str),
    Path(PathBuf),
}

/// How the game's time passes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Motion {
    #[default]
    Still,
    Normal,
    Fast,
    Backward,
}

/// Something made from the play so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keepsake {
    Screenshot,
    Gif,
    Replay,
}

/// What the window asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Open(Source),
    Close,
    Restart,
    Step,
    /// Goes back a little, which undoes an ending.
    StepBack,
    ListStates,
    SaveState(usize),
    LoadState(usize),
    Keep(Keepsake),
    /// Only wakes the engine, to look at the controls.
    Look,
}

/// What the window is told.
pub enum Report {
    /// A game has begun, or begun again.
    Started {
        title: String,
        source: Source,
    },
    /// The same game goes on from another moment or on another build.
    Resumed,
    Refused {
        reason: String,
        source: Source,
    },
    /// Why the source being watched does not build; none once it does, or is no longer watched.
    BuildError(Option<String>),
    /// `details` explains a trap or a panic.
    Ended {
        ending: Ending,
        details: String,
    },
    /// The replay that reproduces the last trap has been written.
    TrapSaved(PathBuf),
    /// The input of `--input` has run out.
    ReplayOver,
    States(Vec<Option<StateSummary>>),
    /// The debugger has stopped the game, or let it go on.
    Stopped(bool),
    /// There is nothing more to show: close the window.
    Finished,
}

/// A save state, as its menu shows it.
pub struct StateSummary {
    pub thumbnail: Bitmap,
    pub frame: u64,
    /// Whether this very build of the game saved it.
    pub fits: bool,
}

/// One picture for the window.
pub struct View {
    pub picture: Picture,
    pub frame: u64,
    pub meters: Meters,
}

/// What the player is doing. These are levels, not events, so that none can be lost.
#[derive(Default)]
pub struct Controls {
    pub latch: Latch,
    pub motion: Motion,
    pub volume: u8,
}

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Controls>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Controls> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The window's end. Dropping it stops the engine.
pub struct Remote {
    commands: Sender<Command>,
    views: Receiver<View>,
    controls: Shared,
    pub sound: Tap,
}

/// The engine's end.
pub struct Port {
    pub commands: Receiver<Command>,
    pub mailbox: Mailbox,
    views: (Sender<View>, Receiver<View>),
    controls: Shared,
    sound: Feed,
}

/// Two connected ends. Reports go to `mailbox`.
pub fn link(mailbox: Mailbox) -> (Remote, Port) {
    let (sender, commands) = bounded(64);
    let (views, controls, sound) = (bounded(1), Shared::default(), Feed::default());
    let remote = Remote {
        commands: sender,
        views: views.1.clone(),
        controls: controls.clone(),
        sound: sound.tap(),
    };
    (remote, Port { commands, mailbox, views, controls, sound })
}

impl Remote {
    /// Asks for something, unless the engine is too far behind to take more.
    pub fn send(&self, command: Command) {
        let _ = self.commands.try_send(command);
    }

    /// The controls, to change.
    pub fn controls(&self) -> MutexGuard<'_, Controls> {
        self.controls.lock()
    }

    /// The newest picture, if there is one not yet taken.
    pub fn view(&self) -> Option<View> {
        self.views.try_recv().ok()
    }
}

impl Port {
    /// How time should pass.
    pub fn motion(&self) -> Motion {
        self.controls.lock().motion
    }

    /// Stands still until the window says otherwise.
    pub fn stand_still(&self) {
        self.controls.lock().motion = Motion::Still;
    }

    /// The player's input, for a frame that is about to begin.
    pub fn input(&self) -> Input {
        self.controls.lock().latch.take()
    }

    /// Queues a tick's sound.
    pub fn play(&mut self, samples: &[i16]) {
        let volume = self.controls.lock().volume;
        self.sound.play(samples, volume);
    }

    /// Offers a picture, in place of one that the window has not come for.
    pub fn show(&self, view: View) {
        let _ = self.views.1.try_recv();
        if self.views.0.try_send(view).is_ok() {
            self.mailbox.wake();
        }
    }

    /// Tells the window.
    pub fn report(&self, report: Report) {
        self.mailbox.send(Event::Engine(report));
    }
}
