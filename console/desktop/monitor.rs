//! A window for a machine that someone else ticks: the debugger.

use std::time::Instant;

use brasa_hostcalls::{Input, Picture};
use crossbeam_channel::{Receiver, TryRecvError};

use super::app::{App, Purpose};
use super::engine::{self, Meters, Pacer, Port, Remote, Report, View};
use super::event::{Event, Mailbox};
use super::platform;
use crate::error::Error;
use crate::store::Store;

/// Shows pictures and plays sound in a [`MonitorWindow`], and takes its input. Dropping this
/// closes the window.
pub struct Monitor {
    port: Port,
    pacer: Pacer,
}

/// The window of a [`Monitor`], not yet open.
pub struct MonitorWindow {
    title: String,
    remote: Remote,
    mailbox: Mailbox,
    inbox: Receiver<Event>,
}

/// A monitor for any thread, and its window for the main one.
pub fn monitor(title: &str) -> (Monitor, MonitorWindow) {
    let (mailbox, inbox) = Mailbox::new();
    let (remote, port) = engine::link(mailbox.clone());
    let window = MonitorWindow { title: title.to_owned(), remote, mailbox, inbox };
    (Monitor { port, pacer: Pacer::new(Instant::now()) }, window)
}

impl MonitorWindow {
    /// Keeps the window open until the user closes it or the monitor is dropped. A process can do
    /// this once, on its main thread.
    pub fn run(self) -> Result<(), Error> {
        let purpose = Purpose::Debugger(self.title);
        platform::run(App::new(purpose, &Store::open(None)?, self.remote, self.mailbox), self.inbox)
    }
}

impl Monitor {
    /// The player's input, for a frame that is about to begin.
    pub fn input(&self) -> Input {
        self.port.input()
    }

    /// Shows `picture`, without waiting.
    pub fn show(&self, picture: &Picture) {
        self.port.show(View { picture: picture.clone(), frame: 0, meters: Meters::default() });
    }

    /// Queues one tick's sound.
    pub fn play(&mut self, samples: &[i16]) {
        self.port.play(samples);
    }

    /// Sleeps until the next tick is due.
    pub fn wait_for_tick(&mut self) {
        while !self.pacer.take(Instant::now()) {
            std::thread::sleep(self.pacer.next().saturating_duration_since(Instant::now()));
        }
    }

    /// Says whether the debugger has the game stopped.
    pub fn set_stopped(&mut self, stopped: bool) {
        self.pacer = Pacer::new(Instant::now());
        self.port.report(Report::Stopped(stopped));
    }

    /// Whether the window has been closed.
    pub fn is_closed(&self) -> bool {
        // Commands are for an engine, and there is none.
        self.port.commands.try_iter().for_each(drop);
        self.port.commands.try_recv() == Err(TryRecvError::Disconnected)
    }
}

impl Drop for Monitor {
    fn drop(&mut self) {
        self.port.report(Report::Finished);
    }
}
