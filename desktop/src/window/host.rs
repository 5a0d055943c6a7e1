//! What the engine gets from the desktop: games, the outputs that flags ask for, and a terminal.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use brasa_machine::replay::Replay;
use brasa_machine::{Cartridge, Error, History, Machine, Overrides, Tick};
use brasa_player::engine::{Capture, Plan, Source};
use brasa_player::{Host, Mailbox, Time};

use super::captures::CaptureWriter;
use crate::outputs::Outputs;
use crate::{Builds, Disk, Games, RunOptions, read_replay, terminal};

pub struct DesktopHost {
    games: Arc<dyn Games>,
    /// For the first game that is opened. Only the limits hold for later ones.
    options: RunOptions,
    replay: Option<Arc<Replay>>,
    builds: Option<Box<dyn Builds>>,
    outputs: Option<Outputs>,
    captures: CaptureWriter,
    mailbox: Mailbox,
}

impl DesktopHost {
    pub fn new(games: Arc<dyn Games>, options: RunOptions, disk: &Disk, mailbox: Mailbox) -> Self {
        // Among the player's pictures, they will be found.
        let folders = directories::UserDirs::new().filter(|_| options.save_dir.is_none());
        let pictures = folders.and_then(|folders| Some(folders.picture_dir()?.join("Brasa")));
        let folder = pictures.unwrap_or_else(|| disk.data_dir().join("captures"));
        let captures = CaptureWriter::new(folder, mailbox.clone());
        Self { games, options, replay: None, builds: None, outputs: None, captures, mailbox }
    }

    pub fn finish_captures(self) {
        self.captures.finish();
    }
}

impl Host for DesktopHost {
    fn open(&mut self, source: &Source) -> Result<Cartridge, Error> {
        self.replay = self.options.input.as_deref().map(read_replay).transpose()?.map(Arc::new);
        let revision = self.replay.as_ref().and_then(|replay| replay.revision());
        if let (true, Source::Path(path)) = (self.options.watch, source) {
            let watched = self.games.watch(path, revision);
            self.builds = watched.map_err(|error| self.mailbox.warn(error)).unwrap_or_default();
        }
        self.next_build().unwrap_or_else(|| self.games.open(source, revision))
    }

    fn plan(&self) -> Plan {
        Plan {
            overrides: self.options.overrides.clone(),
            replay: self.replay.clone(),
            ticks: self.options.ticks,
            is_watched: self.builds.is_some(),
            starts_over: self.options.restart,
        }
    }

    fn clock(&self) -> Time {
        super::now()
    }

    fn random(&mut self) -> u64 {
        RandomState::new().hash_one(0)
    }

    fn keep(&mut self, capture: Capture) {
        self.captures.write(capture);
    }

    fn observe(&mut self, machine: &mut Machine, tick: &Tick) -> Result<(), Error> {
        terminal::print_log(&tick.log);
        self.outputs.as_mut().map_or(Ok(()), |outputs| outputs.observe(machine, tick))
    }

    fn complain(&mut self, error: &Error) {
        terminal::complain(error);
    }

    fn tell_fault(&mut self, fault: &str) {
        terminal::say(fault);
    }

    fn next_build(&mut self) -> Option<Result<Cartridge, Error>> {
        self.builds.as_ref()?.poll()
    }

    fn begin(&mut self, machine: &Machine) -> Result<(), Error> {
        self.outputs = Some(Outputs::start(&self.options.outputs, machine)?);
        Ok(())
    }

    fn jumped(&mut self) {
        self.outputs.iter_mut().for_each(Outputs::break_timeline);
    }

    fn end(&mut self, machine: &mut Machine, history: &History) -> Result<(), Error> {
        self.outputs.take().map_or(Ok(()), |outputs| outputs.finish(machine, Some(history)))
    }

    fn close(&mut self) {
        let overrides = Overrides { seed: None, ..self.options.overrides.clone() };
        self.options = RunOptions { overrides, ..RunOptions::default() };
        (self.replay, self.builds) = (None, None);
    }
}
