//! The emulation thread: runs the machine by the clock, and does what the window asks of it.

mod card;
mod clerk;
mod keyframes;
mod link;
mod meter;
mod pacer;
mod session;
#[cfg(test)]
mod tests;
mod timeline;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crossbeam_channel::RecvTimeoutError;
pub use link::{Command, Keepsake, Motion, Port, Remote, Report, SLOTS, Source, View, link};
pub use meter::{Meters, Reading};
pub use pacer::Pacer;

use self::clerk::Clerk;
use self::session::Session;
use crate::cartridge::Cartridge;
use crate::cli::{Interrupt, RunOptions, Status};
use crate::error::Error;
use crate::store::Store;
use crate::watch::Watcher;
use crate::{bundled, terminal};

/// Ticks run in the time of one while fast-forwarding.
pub const FAST_SPEED: u32 = 4;
/// How often a still engine looks for a new build or a failed save.
const IDLE_INTERVAL: Duration = Duration::from_millis(200);
/// How long a journey through the past may keep commands waiting.
const TRAVEL_STINT: Duration = Duration::from_millis(30);

impl Source {
    /// Reads, and if need be compiles, the cartridge.
    pub fn open(&self) -> Result<Cartridge, Error> {
        match self {
            Self::Bundled(name) => bundled::open(name),
            Self::Path(path) => Cartridge::open(path),
        }
    }
}

/// The state of the emulation thread.
pub struct Engine {
    port: Port,
    store: Store,
    clerk: Clerk,
    options: RunOptions,
    source: Option<Source>,
    session: Option<Session>,
    watcher: Option<Watcher>,
    /// None while time stands still, so that there is nothing to catch up with afterwards.
    pacer: Option<Pacer>,
    status: Status,
}

impl Engine {
    /// An engine with no game. `options` are for the first one that it opens.
    pub fn new(port: Port, store: Store, captures: PathBuf, options: RunOptions) -> Self {
        let clerk = Clerk::new(captures, port.mailbox.clone());
        let status = Status::Fine;
        Self {
            port,
            store,
            clerk,
            options,
            source: None,
            session: None,
            watcher: None,
            pacer: None,
            status,
        }
    }

    /// Works until the window's end of the link is dropped, or `interrupt` comes. Returns how the
    /// last game went.
    pub fn run(mut self, interrupt: &Interrupt) -> Status {
        while !interrupt.has_come() {
            let outcome = match self.port.commands.recv_deadline(self.next_work()) {
                Ok(command) => self.obey(command),
                Err(RecvTimeoutError::Timeout) => Ok(()),
                Err(RecvTimeoutError::Disconnected) => break,
            };
            for error in [outcome, self.work(Instant::now())].into_iter().filter_map(Result::err) {
                self.port.mailbox.warn(error);
            }
        }
        self.close();
        self.clerk.finish();
        self.status
    }

    fn next_work(&self) -> Instant {
        if self.session.as_ref().is_some_and(|session| session.timeline.is_travelling()) {
            return Instant::now();
        }
        self.pacer.as_ref().map_or_else(|| Instant::now() + IDLE_INTERVAL, Pacer::next)
    }

    fn obey(&mut self, command: Command) -> Result<(), Error> {
        match command {
            Command::Open(source) => self.open(source),
            Command::Close => self.close(),
            Command::Look => {}
            _ => return self.obey_in_play(command),
        }
        Ok(())
    }

    fn obey_in_play(&mut self, command: Command) -> Result<(), Error> {
        let (Some(session), port) = (&mut self.session, &self.port) else { return Ok(()) };
        if command == Command::Restart {
            session.restart()?;
            self.announce();
            return Ok(());
        }
        session.timeline.settle()?;
        match command {
            Command::Step => session.tick(port)?,
            Command::StepBack => session.rewind()?,
            Command::Keep(keepsake) => self.clerk.keep(keepsake, &mut session.timeline),
            Command::ListStates => port.report(Report::States(session.states(&port.mailbox))),
            Command::SaveState(slot) => {
                session.save_state(slot)?;
                port.mailbox.tell(format_args!("Saved to slot {}", slot + 1));
            }
            Command::LoadState(slot) => {
                session.load_state(slot)?;
                port.report(Report::Resumed);
                port.mailbox.tell(format_args!("Loaded slot {}", slot + 1));
            }
            Command::Open(_) | Command::Close | Command::Look | Command::Restart => {}
        }
        port.show(session.view());
        Ok(())
    }

    fn open(&mut self, source: Source) {
        self.close();
        if let (true, Source::Path(path)) = (self.options.watch, &source) {
            self.watcher = Watcher::start(path).map_err(|error| self.port.mailbox.warn(error)).ok();
        }
        let cartridge = source.open();
        self.source = Some(source);
        if let Err(error) = cartridge.and_then(|cartridge| self.start(&cartridge)) {
            self.refuse(&error);
        }
    }

    fn start(&mut self, cartridge: &Cartridge) -> Result<(), Error> {
        let options = self.options.clone();
        self.session = Some(Session::start(cartridge, options, &self.store, &self.port.mailbox)?);
        self.announce();
        Ok(())
    }

    fn announce(&mut self) {
        let (Some(session), Some(source)) = (&mut self.session, &self.source) else { return };
        self.status = Status::Fine;
        self.port.show(session.view());
        let title = session.cartridge().title().to_owned();
        self.port.report(Report::Started { title, source: source.clone() });
    }

    fn refuse(&mut self, error: &Error) {
        terminal::complain(error);
        self.status = Status::BadFile;
        let is_unattended = self.options.ticks.is_some();
        let Some(source) = self.source.clone() else { return };
        self.port.report(if is_unattended {
            Report::Finished
        } else {
            Report::Refused { reason: error.to_string(), source }
        });
    }

    fn close(&mut self) {
        if let Some(Err(error)) = self.session.take().map(Session::finish) {
            self.port.mailbox.warn(error);
            self.status = Status::BadFile;
        }
        if self.source.take().is_some() {
            // The limits hold for any game. The rest was meant for the one that was named.
            let RunOptions { deny, max_ops, max_heap, max_emits, .. } = self.options.clone();
            self.options =
                RunOptions { deny, max_ops, max_heap, max_emits, ..RunOptions::default() };
        }
        if self.watcher.take().is_some() {
            self.port.report(Report::BuildError(None));
        }
        self.pacer = None;
    }

    /// Does what is due at `now`.
    fn work(&mut self, now: Instant) -> Result<(), Error> {
        if let Some(build) = self.watcher.as_ref().and_then(Watcher::poll) {
            self.take_build(build);
        }
        self.pass_time(now)?;
        self.tell_ending();
        self.session.as_ref().and_then(Session::card_failure).map_or(Ok(()), Err)
    }

    fn take_build(&mut self, build: Result<Cartridge, Error>) {
        let Some(session) = &mut self.session else {
            if let Err(error) = build.and_then(|cartridge| self.start(&cartridge)) {
                self.refuse(&error);
            }
            return;
        };
        match build.and_then(|cartridge| session.rebuild(&cartridge, &self.port.mailbox)) {
            Ok(()) => {
                self.status = Status::Fine;
                self.port.report(Report::BuildError(None));
                self.port.report(Report::Resumed);
                self.port.mailbox.tell("Rebuilt");
            }
            Err(error) => {
                terminal::complain(&error);
                self.port.report(Report::BuildError(Some(error.to_string())));
            }
        }
    }

    fn pass_time(&mut self, now: Instant) -> Result<(), Error> {
        let (Some(session), port) = (&mut self.session, &mut self.port) else { return Ok(()) };
        let motion = port.motion();
        if motion != Motion::Backward {
            session.timeline.stop_rewinding()?;
        }
        if session.timeline.is_travelling() {
            session.timeline.travel(Instant::now() + TRAVEL_STINT);
            port.show(session.view());
            return Ok(());
        }
        if motion == Motion::Still || (motion != Motion::Backward && !session.can_tick()) {
            self.pacer = None;
            return Ok(());
        }
        if !self.pacer.get_or_insert_with(|| Pacer::new(now)).take(now) {
            return Ok(());
        }
        let outcome = match motion {
            Motion::Backward => session.rewind(),
            Motion::Fast => (0..FAST_SPEED)
                .take_while(|_| port.motion() == Motion::Fast)
                .try_for_each(|_| session.tick(port)),
            _ => session.tick(port).map(|()| port.play(session.timeline.machine.sound())),
        };
        port.show(session.view());
        outcome
    }

    fn tell_ending(&mut self) {
        let Some(session) = self.session.as_mut().filter(|s| s.timeline.is_settled()) else {
            return;
        };
        let ending = session.timeline.machine.ending().cloned();
        if (ending.is_none() && !session.is_spent())
            || std::mem::replace(&mut session.ending_told, true)
        {
            return;
        }
        if let Some(ending) = ending {
            self.status = Status::from(&ending);
            let fault = session.cartridge().fault(&ending, session.timeline.machine.frame());
            self.port.report(Report::Ended { ending, details: fault.clone().unwrap_or_default() });
            if let Some(fault) = fault {
                terminal::say(fault);
                self.clerk.keep_trap(&session.timeline);
            }
        }
        if self.options.ticks.is_some() {
            self.port.report(Report::Finished);
        }
    }
}
