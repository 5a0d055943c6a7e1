//! One cartridge being played: its timeline, its saves, and the outputs that flags asked for.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use brasa_hostcalls::Input;

use super::card::Card;
use super::link::{Port, Report, SLOTS, StateSummary, View};
use super::meter::Meters;
use super::timeline::Timeline;
use crate::capture::Capture;
use crate::cartridge::Cartridge;
use crate::cli::RunOptions;
use crate::desktop::event::Mailbox;
use crate::error::Error;
use crate::machine::Config;
use crate::replay::Replay;
use crate::save_state::SaveState;
use crate::store::Store;
use crate::terminal;

/// Where a game's first state and its input come from.
enum Origin {
    Player(Card),
    /// A replay brings its own memory card, and the player's is never touched.
    Replay(Box<Replay>),
}

impl Origin {
    fn config(&self, options: &RunOptions) -> Config {
        options.configure(match self {
            Self::Replay(replay) => replay.config().clone(),
            Self::Player(card) => {
                // Short enough to read out of a replay and type after --seed.
                let seed = RandomState::new().hash_one(0) % 1_000_000_000;
                Config { seed, card: card.newest().clone(), ..Config::default() }
            }
        })
    }
}

/// A game in play.
pub struct Session {
    pub timeline: Timeline,
    /// Whether the player has been told how the game ended.
    pub ending_told: bool,
    origin: Origin,
    options: RunOptions,
    store: Store,
    capture: Capture,
    capture_failed: bool,
    meters: Meters,
    ticks: u64,
}

impl Session {
    /// Loads `cartridge`, ready for its first tick.
    pub fn start(
        cartridge: &Cartridge,
        options: RunOptions,
        store: &Store,
        mailbox: &Mailbox,
    ) -> Result<Self, Error> {
        let origin = match &options.input {
            Some(path) => Origin::Replay(Box::new(Replay::open(path)?)),
            None => Origin::Player(Card::load(store, cartridge.save_id(), mailbox)),
        };
        let timeline = Timeline::new(cartridge, origin.config(&options))?;
        let capture = Capture::start(&options, &timeline.machine)?;
        let (store, meters) = (store.clone(), Meters::default());
        Ok(Self {
            timeline,
            ending_told: false,
            origin,
            options,
            store,
            capture,
            capture_failed: false,
            meters,
            ticks: 0,
        })
    }

    /// The cartridge in play.
    pub fn cartridge(&self) -> &Cartridge {
        self.timeline.machine.cartridge()
    }

    /// Whether the ticks that `--ticks` allows have all been run.
    pub fn is_spent(&self) -> bool {
        self.options.ticks.is_some_and(|limit| self.ticks >= limit)
    }

    /// Whether there is a tick to run.
    pub fn can_tick(&self) -> bool {
        self.timeline.is_settled() && self.timeline.machine.ending().is_none() && !self.is_spent()
    }

    /// Runs one tick, if there is one to run.
    pub fn tick(&mut self, port: &Port) -> Result<(), Error> {
        if !self.can_tick() {
            return Ok(());
        }
        let card_before = self.timeline.machine.card().clone();
        let tick = self.timeline.tick(self.input(port));
        let machine = &mut self.timeline.machine;
        self.ticks += 1;
        self.meters.read(machine, &tick);
        terminal::print_log(&tick.log);
        match &mut self.origin {
            Origin::Player(card) if tick.card_committed => {
                card.commit(&card_before, machine.card())
            }
            Origin::Replay(replay)
                if tick.frame_ended
                    && machine.frame() == replay.frames()
                    && self.options.ticks.is_none() =>
            {
                port.stand_still();
                port.report(Report::ReplayOver);
            }
            _ => {}
        }
        // A full disk fails on every tick, and once is enough to say so.
        let captured = self.capture.observe(machine, &tick);
        if std::mem::replace(&mut self.capture_failed, captured.is_err()) {
            Ok(())
        } else {
            captured
        }
    }

    fn input(&self, port: &Port) -> Input {
        let machine = &self.timeline.machine;
        // During lag the presses wait for the frame that will see them.
        let live = if machine.between_frames() { port.input() } else { Input::default() };
        match &self.origin {
            Origin::Replay(replay) if machine.frame() < replay.frames() => {
                replay.history().input_at(machine.frame())
            }
            _ => live,
        }
    }

    /// What the window should show.
    pub fn view(&mut self) -> View {
        let (frame, picture) = self.timeline.on_show();
        View { picture: picture.clone(), frame, meters: self.meters.clone() }
    }

    /// Goes back by one tick's worth.
    pub fn rewind(&mut self) -> Result<(), Error> {
        self.leave_the_present();
        self.timeline.rewind()
    }

    /// Begins again, with the newest saves.
    pub fn restart(&mut self) -> Result<(), Error> {
        let timeline = Timeline::new(self.cartridge(), self.origin.config(&self.options))?;
        self.switch_to(timeline);
        Ok(())
    }

    /// Sets out for the present moment on a new build.
    pub fn rebuild(&mut self, cartridge: &Cartridge, mailbox: &Mailbox) -> Result<(), Error> {
        let timeline = self.timeline.rebuilt(cartridge)?;
        let is_renamed = cartridge.save_id() != self.cartridge().save_id();
        if is_renamed && let Origin::Player(card) = &mut self.origin {
            *card = Card::load(&self.store, cartridge.save_id(), mailbox);
        }
        self.switch_to(timeline);
        Ok(())
    }

    /// Writes the present moment to `slot`.
    pub fn save_state(&mut self, slot: usize) -> Result<(), Error> {
        if self.timeline.machine.ending().is_some() {
            return Err(Error::invalid("Not saved", "the game has ended"));
        }
        let history = self.timeline.history();
        SaveState::capture(&mut self.timeline.machine, &history).write(&self.state_path(slot))
    }

    /// Goes to the moment in `slot`.
    pub fn load_state(&mut self, slot: usize) -> Result<(), Error> {
        let empty = || Error::invalid("Not loaded", format_args!("slot {} is empty", slot + 1));
        let state = self.read_state(slot)?.ok_or_else(empty)?;
        let (machine, history) = state.resume(self.cartridge())?;
        self.switch_to(Timeline::resumed(machine, history)?);
        Ok(())
    }

    /// What is in each slot.
    pub fn states(&self, mailbox: &Mailbox) -> Vec<Option<StateSummary>> {
        let summary = |slot| {
            let state = self.read_state(slot).map_err(|error| mailbox.warn(error)).ok()??;
            let fits = state.cartridge_hash() == self.cartridge().hash();
            Some(StateSummary { thumbnail: state.thumbnail(), frame: state.frame(), fits })
        };
        (0..SLOTS).map(summary).collect()
    }

    /// Why the memory card could not be written, once for each failure.
    pub fn card_failure(&self) -> Option<Error> {
        match &self.origin {
            Origin::Player(card) => card.writer.failure(),
            Origin::Replay(_) => None,
        }
    }

    /// Writes the memory card and the outputs to their end.
    pub fn finish(mut self) -> Result<(), Error> {
        let saved = match self.origin {
            Origin::Player(card) => card.writer.finish(),
            Origin::Replay(_) => Ok(()),
        };
        let history = self.timeline.history();
        self.capture.finish(&mut self.timeline.machine, Some(&history)).and(saved)
    }

    fn state_path(&self, slot: usize) -> PathBuf {
        self.store.state_path(self.cartridge().save_id(), slot as u32 + 1)
    }

    fn read_state(&self, slot: usize) -> Result<Option<SaveState>, Error> {
        let path = self.state_path(slot);
        path.exists().then(|| SaveState::read(&path)).transpose()
    }

    fn switch_to(&mut self, timeline: Timeline) {
        self.timeline = timeline;
        self.leave_the_present();
    }

    fn leave_the_present(&mut self) {
        self.ending_told = false;
        self.capture.break_timeline();
    }
}
