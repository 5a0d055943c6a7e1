//! A window for a machine that someone else ticks: the debugger, or the studio.

use brasa_hostcalls::{FrameInput, Rumble};
use brasa_machine::{Error, Machine};
use brasa_player::Purpose;
use brasa_player::engine::{Asks, Meters, Pacer, Port, Report, View};
use crossbeam_channel::TryRecvError;

use super::{Ends, now};
use crate::Disk;

/// Shows pictures and plays sound in a [`MonitorWindow`], and takes its input. Dropping this
/// closes the window.
pub struct Monitor {
    port: Port,
    pacer: Pacer,
}

/// The window of a [`Monitor`], not yet open.
pub struct MonitorWindow {
    title: String,
    ends: Ends,
}

/// A monitor for any thread, and its window for the main one.
pub fn monitor(title: &str) -> (Monitor, MonitorWindow) {
    let (ends, port) = Ends::new();
    let window = MonitorWindow { title: title.to_owned(), ends };
    (Monitor::of(port), window)
}

impl MonitorWindow {
    /// Keeps the window open until the user closes it or the monitor is dropped. A process can do
    /// this once, on its main thread.
    pub fn run(self) -> Result<(), Error> {
        self.ends.show(Purpose::Debugger(self.title), Disk::open(None)?, None, &mut || {})
    }
}

impl Monitor {
    pub(super) fn of(port: Port) -> Self {
        Self { port, pacer: Pacer::new(now()) }
    }

    /// The player's input, for a frame that is about to begin.
    pub fn input(&self) -> FrameInput {
        self.port.input()
    }

    /// Shows the picture of `machine`, without waiting.
    pub fn show(&self, machine: &mut Machine) {
        let (picture, asks) = (machine.picture().clone(), Asks::of(machine));
        self.port.show(View { picture, frame: 0, meters: Meters::default(), asks });
    }

    /// Queues one tick's sound.
    pub fn play(&mut self, samples: &[i16]) {
        self.port.play(samples);
    }

    /// Shakes a gamepad.
    pub fn rumble(&self, rumble: Rumble) {
        self.port.report(Report::Rumble(rumble));
    }

    /// Sleeps until the next tick is due.
    pub fn wait_for_tick(&mut self) {
        while !self.pacer.take(now()) {
            std::thread::sleep(self.pacer.next().saturating_sub(now()));
        }
    }

    pub fn is_tick_due(&self) -> bool {
        self.pacer.next() <= now()
    }

    /// Makes the next tick due now, with none to catch up on.
    pub fn start_pacing(&mut self) {
        self.pacer = Pacer::new(now());
    }

    /// Says whether the debugger has the game stopped.
    pub fn set_stopped(&mut self, stopped: bool) {
        self.start_pacing();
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
