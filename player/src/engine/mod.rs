//! Runs the machine by the clock, and does what the app asks of it.

mod capture;
mod host;
mod link;
mod meter;
mod pacer;
mod rewind;
mod session;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use brasa_machine::{Cartridge, Error, Outcome};
pub use capture::Capture;
use crossbeam_channel::Receiver;
pub use host::{Host, Plan};
pub use link::{Asks, Motion, Port, Remote, Speaker, View, link};
pub use meter::{Meters, Reading};
pub use pacer::Pacer;

use self::session::Session;
use crate::Time;
pub use crate::messages::{CaptureKind, Command, Report, Source};
use crate::storage::Storage;

/// Ticks run in the time of one while fast-forwarding.
pub const FAST_SPEED: u32 = 4;
/// How often a still engine looks for a new build or a failed save.
const IDLE_INTERVAL: Duration = Duration::from_millis(200);

/// The machine's side of the player. A front end hands it each of its [`Self::commands`], and
/// calls [`Self::work`] after each and whenever [`Self::next_work`] has come.
pub struct Engine<H> {
    pub host: H,
    port: Port,
    storage: Arc<dyn Storage>,
    source: Option<Source>,
    session: Option<Session>,
    /// None while time stands still, so that there is nothing to catch up with afterwards.
    pacer: Option<Pacer>,
    outcome: Outcome,
}

impl<H: Host> Engine<H> {
    /// An engine with no game.
    pub fn new(host: H, port: Port, storage: Arc<dyn Storage>) -> Self {
        Self {
            host,
            port,
            storage,
            source: None,
            session: None,
            pacer: None,
            outcome: Outcome::Fine,
        }
    }

    /// What the app asks for. It disconnects when the app is dropped.
    pub fn commands(&self) -> &Receiver<Command> {
        &self.port.commands
    }

    /// When [`Self::work`] next has something to do.
    pub fn next_work(&self, now: Time) -> Time {
        if self.session.as_ref().is_some_and(Session::is_travelling) {
            return now;
        }
        self.pacer.as_ref().map_or(now + IDLE_INTERVAL, Pacer::next)
    }

    pub fn obey(&mut self, command: Command) {
        let outcome = match command {
            Command::Open(source) => return self.open(source),
            Command::Close => return self.close(),
            Command::Look => return,
            _ => self.obey_in_play(command),
        };
        self.report_aftermath(outcome);
    }

    /// Does one short piece of what is due at `now`: a tick, or a stretch of travelling.
    pub fn work(&mut self, now: Time) {
        if let Some(build) = self.host.next_build() {
            self.take_build(build);
        }
        let outcome = self.pass_time(now).and_then(|()| self.tell_ending());
        self.report_aftermath(outcome);
    }

    /// Closes any game, with everything saved, and says how the last one went.
    pub fn finish(&mut self) -> Outcome {
        self.close();
        self.outcome
    }

    /// Tells the host of a jump in time, and the player of whatever has failed.
    fn report_aftermath(&mut self, outcome: Result<(), Error>) {
        let card_failure = self.session.as_mut().and_then(Session::card_failure);
        outcome.err().into_iter().chain(card_failure).for_each(|it| self.port.mailbox.warn(it));
        if self.session.as_mut().is_some_and(|session| std::mem::take(&mut session.has_jumped)) {
            self.host.jumped();
        }
    }

    fn obey_in_play(&mut self, command: Command) -> Result<(), Error> {
        let (Some(session), port) = (&mut self.session, &self.port) else { return Ok(()) };
        if command == Command::Restart {
            session.restart(&mut self.host)?;
            self.announce();
            return Ok(());
        }
        session.play.settle()?;
        match command {
            Command::Step => session.tick(&mut self.host, port)?,
            Command::StepBack => session.rewind()?,
            Command::Capture(kind) => self.host.keep(Capture::of(kind, &mut session.play)?),
            Command::ListStates => port.report(Report::States(session.states(&port.mailbox))),
            Command::SaveState(slot) => {
                session.save_state(slot)?;
                port.mailbox.tell(format_args!("Saved to slot {}", slot + 1));
            }
            Command::LoadState(slot) => session.load_state(slot, port)?,
            Command::Open(_) | Command::Close | Command::Look | Command::Restart => {}
        }
        port.show(session.view());
        Ok(())
    }

    fn open(&mut self, source: Source) {
        self.close();
        let cartridge = self.host.open(&source);
        self.source = Some(source);
        self.start(cartridge);
    }

    fn start(&mut self, cartridge: Result<Cartridge, Error>) {
        let Self { host, storage, port, .. } = self;
        match cartridge.and_then(|it| Session::start(it, host, storage, &port.mailbox)) {
            Ok(session) => {
                self.session = Some(session);
                self.announce();
            }
            Err(error) => self.refuse(&error),
        }
    }

    fn announce(&mut self) {
        let (Some(session), Some(source)) = (&mut self.session, &self.source) else { return };
        self.outcome = Outcome::Fine;
        self.port.show(session.view());
        let title = session.machine().cartridge().title().to_owned();
        self.port.report(Report::Started { title, source: source.clone() });
    }

    fn refuse(&mut self, error: &Error) {
        self.host.complain(error);
        self.outcome = Outcome::BadFile;
        let is_unattended = self.host.plan().ticks.is_some();
        let Some(source) = self.source.clone() else { return };
        self.port.report(if is_unattended {
            Report::Finished
        } else {
            Report::Refused { reason: error.to_string(), source }
        });
    }

    fn close(&mut self) {
        if let Some(Err(error)) = self.session.take().map(|it| it.finish(&mut self.host)) {
            self.port.mailbox.warn(error);
            self.outcome = Outcome::BadFile;
        }
        if self.source.take().is_some() {
            self.host.close();
            self.port.report(Report::BuildError(None));
        }
        self.pacer = None;
    }

    fn take_build(&mut self, build: Result<Cartridge, Error>) {
        let Some(session) = &mut self.session else { return self.start(build) };
        match build.and_then(|cartridge| session.rebuild(cartridge, &self.port.mailbox)) {
            Ok(()) => {
                self.outcome = Outcome::Fine;
                self.port.report(Report::BuildError(None));
                self.port.report(Report::Resumed);
                self.port.mailbox.tell("Rebuilt");
            }
            Err(error) => {
                self.host.complain(&error);
                self.port.report(Report::BuildError(Some(error.to_string())));
            }
        }
    }

    fn pass_time(&mut self, now: Time) -> Result<(), Error> {
        let Self { session: Some(session), port, host, .. } = self else { return Ok(()) };
        let motion = port.motion();
        if motion != Motion::Backward {
            session.play.stop_rewinding()?;
        }
        if session.is_travelling() {
            let outcome = session.travel(port);
            port.show(session.view());
            return outcome;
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
                .try_for_each(|_| session.tick(host, port)),
            _ => session.tick(host, port).map(|()| port.play(session.machine().sound())),
        };
        port.show(session.view());
        outcome
    }

    fn tell_ending(&mut self) -> Result<(), Error> {
        let Some(session) = self.session.as_mut().filter(|it| it.play.is_settled()) else {
            return Ok(());
        };
        let ending = session.machine().ending().cloned();
        if (ending.is_none() && !session.is_spent())
            || std::mem::replace(&mut session.ending_told, true)
        {
            return Ok(());
        }
        if let Some(ending) = ending {
            self.outcome = Outcome::from(&ending);
            let machine = session.machine();
            let fault = machine.cartridge().fault(&ending, machine.frame());
            self.port.report(Report::Ended { ending, details: fault.clone().unwrap_or_default() });
            if let Some(fault) = fault {
                self.host.tell_fault(&fault);
                self.host.keep(Capture::of(CaptureKind::Trap, &mut session.play)?);
            }
        }
        if session.plan.ticks.is_some() {
            self.port.report(Report::Finished);
        }
        Ok(())
    }
}
