//! What passes between the app and the engine. They may be on different threads, and neither
//! ever waits for the other.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use brasa_hostcalls::{FrameInput, Picture};
use brasa_machine::{Machine, Reads};
use crossbeam_channel::{Receiver, Sender, bounded};

use super::meter::Meters;
use crate::event::{Event, Mailbox};
use crate::input::Latch;
use crate::messages::{Command, Report};

/// How the game's time passes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Motion {
    #[default]
    Still,
    Normal,
    Fast,
    Backward,
}

/// One picture for the window.
pub struct View {
    pub picture: Picture,
    pub frame: u64,
    pub meters: Meters,
    pub asks: Asks,
}

/// What the game asks of the player's devices.
#[derive(Clone, Copy, Default)]
pub struct Asks {
    pub reads: Reads,
    pub text: bool,
    pub hidden_pointer: bool,
}

impl Asks {
    pub fn of(machine: &Machine) -> Self {
        let (devices, is_running) = (machine.devices(), machine.ending().is_none());
        Self {
            reads: machine.cartridge().reads(),
            text: is_running && devices.wants_text(),
            hidden_pointer: is_running && !devices.pointer_shown(),
        }
    }
}

/// Takes a tick's samples, left and right by turns.
pub type Speaker = Box<dyn FnMut(&[i16]) + Send>;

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
}

/// The engine's end.
pub struct Port {
    pub commands: Receiver<Command>,
    pub mailbox: Mailbox,
    views: (Sender<View>, Receiver<View>),
    controls: Shared,
    speaker: Speaker,
}

/// Two connected ends. Reports go to `mailbox`, and sound to `speaker`.
pub fn link(mailbox: Mailbox, speaker: Speaker) -> (Remote, Port) {
    let (sender, commands) = bounded(64);
    let (views, controls) = (bounded(1), Shared::default());
    let remote = Remote { commands: sender, views: views.1.clone(), controls: controls.clone() };
    (remote, Port { commands, mailbox, views, controls, speaker })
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
    pub fn input(&self) -> FrameInput {
        self.controls.lock().latch.take()
    }

    /// Forgets the presses that came and went since the last frame.
    pub fn forget_presses(&self) {
        self.controls.lock().latch.skip_to_now();
    }

    /// Queues a tick's sound.
    pub fn play(&mut self, samples: &[i16]) {
        // Squared, so that equal steps of the setting sound about equally large.
        let gain = i32::from(self.controls.lock().volume).pow(2);
        let scaled = samples.iter().map(|&sample| (i32::from(sample) * gain / 10_000) as i16);
        (self.speaker)(&scaled.collect::<Vec<_>>());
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
