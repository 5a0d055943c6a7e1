//! Runs the machine by the clock, and does what the app asks of it.

mod capture;
mod host;
mod link;
mod meter;
mod pacer;
mod progress;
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

use self::progress::ProgressReporter;
use self::session::Session;
use crate::Time;
pub use crate::messages::{CaptureKind, Command, Progress, Report, Source};
use crate::storage::Storage;

/// Ticks run in the time of one while fast-forwarding.
pub const FAST_SPEED: u32 = 4;
/// How often a still engine looks for a new build or a failed save.
const IDLE_INTERVAL: Duration = Duration::from_millis(200);
/// How long one [`Engine::work`] travels for.
const TRAVEL_SLICE: Duration = Duration::from_millis(8);
/// How long a game that is being left may go on catching up, for a state or a capture that waits.
const LAST_CHANCE: Duration = Duration::from_millis(250);
const MOST_WAITING: usize = 16;

/// The machine's side of the player. A front end hands it each of its [`Self::commands`], and
/// calls [`Self::work`] after each and whenever [`Self::next_work`] has come.
///
/// Playing the past again, as after a new build, is done in slices, between which every command is
/// answered. [`Report::CatchingUp`] says how far it has come.
pub struct Engine<H> {
    pub host: H,
    port: Port,
    storage: Arc<dyn Storage>,
    source: Option<Source>,
    session: Option<Session>,
    /// None while time stands still, so that there is nothing to catch up with afterwards.
    pacer: Option<Pacer>,
    /// Commands about a moment that the machine has not yet caught up with.
    waiting: Vec<Command>,
    progress: ProgressReporter,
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
            waiting: Vec::new(),
            progress: ProgressReporter::default(),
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
        match command {
            Command::Open(source) => self.open(source),
            Command::Close => self.close(),
            Command::Look => {}
            _ => {
                let outcome = self.obey_in_play(command);
                self.report_aftermath(outcome);
            }
        }
    }

    /// Does one short piece of what is due at `now`: a tick, or a slice of travelling.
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
        self.report_progress();
    }

    fn report_progress(&mut self) {
        let frame_and_goal = self.session.as_ref().and_then(Session::frame_and_goal);
        if let Some(report) = self.progress.follow(frame_and_goal, self.host.clock()) {
            // What was pressed during a long wait was not meant for the game.
            self.port.forget_presses();
            self.port.report(report);
        }
    }

    fn obey_in_play(&mut self, command: Command) -> Result<(), Error> {
        if matches!(command, Command::Restart | Command::LoadState(_)) {
            self.end_waiting();
        }
        let (Some(session), port) = (&mut self.session, &self.port) else { return Ok(()) };
        session.play.stop_rewinding()?;
        match command {
            Command::Restart => {
                session.restart(&mut self.host)?;
                self.announce();
                return Ok(());
            }
            Command::LoadState(slot) => session.load_state(slot, port)?,
            Command::ListStates => {
                port.report(Report::States(session.states(&port.mailbox)));
                // A state that waits to be saved will change the list.
                if matches!(self.waiting.last(), Some(Command::SaveState(_))) {
                    self.waiting.push(command);
                }
            }
            _ if session.play.is_travelling() && self.waiting.len() >= MOST_WAITING => {
                port.mailbox.warn("Not done: the game is still catching up");
            }
            _ if session.play.is_travelling() => self.waiting.push(command),
            Command::Step => {
                session.tick(&mut self.host, port)?;
                session.rasterise(&self.host);
            }
            Command::StepBack => session.rewind()?,
            Command::Capture(kind) => self.host.keep(Capture::of(kind, &mut session.play)?),
            Command::SaveState(slot) => {
                session.save_state(slot)?;
                port.mailbox.tell(format_args!("Saved to slot {}", slot + 1));
            }
            Command::Open(_) | Command::Close | Command::Look => {}
        }
        session.show(port);
        Ok(())
    }

    /// Travels for `time`. On arriving, obeys the commands that waited for that.
    fn travel(&mut self, time: Duration) -> Result<(), Error> {
        let Some(session) = &mut self.session else { return Ok(()) };
        let outcome = session.travel(time, &self.host, &self.port);
        if !session.is_travelling() {
            session.show(&self.port);
            std::mem::take(&mut self.waiting).into_iter().for_each(|command| self.obey(command));
        }
        outcome
    }

    /// Call before leaving the moment that commands wait for. They are obeyed if it is near.
    fn end_waiting(&mut self) {
        let saves =
            |command: &Command| matches!(command, Command::SaveState(_) | Command::Capture(_));
        if self.waiting.iter().any(saves) {
            let outcome = self.travel(LAST_CHANCE);
            self.report_aftermath(outcome);
        }
        if std::mem::take(&mut self.waiting).iter().any(saves) {
            self.port.mailbox.warn("Not saved: the game was left before it had caught up");
        }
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
        session.show(&self.port);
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
        self.end_waiting();
        if let Some(Err(error)) = self.session.take().map(|it| it.finish(&mut self.host)) {
            self.port.mailbox.warn(error);
            self.outcome = Outcome::BadFile;
        }
        if self.source.take().is_some() {
            self.host.close();
            self.port.report(Report::BuildError(None));
        }
        self.pacer = None;
        self.report_progress();
    }

    fn take_build(&mut self, build: Result<Cartridge, Error>) {
        if build.is_ok() && self.host.plan().starts_over {
            self.end_waiting();
        }
        let Some(session) = &mut self.session else { return self.start(build) };
        match build.and_then(|it| session.rebuild(it, &mut self.host, &self.port.mailbox)) {
            Ok(()) => {
                session.show(&self.port);
                self.outcome = Outcome::Fine;
                self.port.report(Report::BuildError(None));
                self.port.report(Report::Resumed);
                self.port.mailbox.tell("Rebuilt");
                self.report_progress();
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
            // Rewinding keeps to its pace. Any other wait is not made up for afterwards.
            self.pacer.take_if(|_| motion != Motion::Backward);
            return self.travel(TRAVEL_SLICE);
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
        if motion != Motion::Backward {
            session.rasterise(host);
        }
        session.show(port);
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
