//! One cartridge being played: its timeline, its memory card and its save states.

use std::sync::Arc;
use std::time::Duration;

use brasa_hostcalls::FrameInput;
use brasa_machine::{Cartridge, Config, Error, Machine, SaveState, Timeline};

use super::host::{Host, Plan};
use super::link::{Asks, Port, View};
use super::meter::Meters;
use super::rewind::Rewinder;
use crate::card::Card;
use crate::event::Mailbox;
use crate::messages::{Report, StateSummary};
use crate::states::{SLOTS, Slots};
use crate::storage::Storage;

/// A game in play.
pub struct Session {
    pub play: Rewinder,
    /// Whether the player has been told how the game ended.
    pub ending_told: bool,
    /// Whether the machine has jumped in time since the host was last told.
    pub has_jumped: bool,
    pub plan: Plan,
    /// The build that the player has now. After loading a state the machine may run an older one.
    cartridge: Cartridge,
    storage: Arc<dyn Storage>,
    /// None under a replay, which brings its own, so that the player's is never touched.
    card: Option<Card>,
    migration: Option<Migration>,
    is_observing_failing: bool,
    meters: Meters,
    ticks: u64,
}

/// A state whose build is gone, being played again on the current one.
struct Migration {
    slot: usize,
    state: SaveState,
    timeline: Timeline,
}

fn load_card(cartridge: &Cartridge, storage: &Arc<dyn Storage>, mailbox: &Mailbox) -> Card {
    let (card, notice) = Card::load(storage.clone(), cartridge.save_id());
    notice.inspect(|notice| mailbox.warn(notice));
    card
}

fn first_config(plan: &Plan, card: Option<&Card>, host: &mut dyn Host) -> Config {
    // Short enough to read out of a replay and type after --seed.
    let mut config = Config::seeded(host.random() % 1_000_000_000);
    config.card = card.map(Card::newest).cloned().unwrap_or_default();
    plan.overrides.apply(plan.replay.as_ref().map_or(config, |replay| replay.config().clone()))
}

impl Session {
    /// Loads `cartridge`, ready for its first tick.
    pub fn start(
        cartridge: Cartridge,
        host: &mut dyn Host,
        storage: &Arc<dyn Storage>,
        mailbox: &Mailbox,
    ) -> Result<Self, Error> {
        let plan = host.plan();
        let card = plan.replay.is_none().then(|| load_card(&cartridge, storage, mailbox));
        let timeline = Timeline::new(&cartridge, first_config(&plan, card.as_ref(), host))?;
        host.begin(&timeline.machine)?;
        Ok(Self {
            play: Rewinder::new(timeline),
            ending_told: false,
            has_jumped: false,
            plan,
            cartridge,
            storage: storage.clone(),
            card,
            migration: None,
            is_observing_failing: false,
            meters: Meters::default(),
            ticks: 0,
        })
    }

    pub fn machine(&self) -> &Machine {
        &self.play.timeline.machine
    }

    /// Whether the ticks that the plan allows have all been run.
    pub fn is_spent(&self) -> bool {
        self.plan.ticks.is_some_and(|limit| self.ticks >= limit)
    }

    /// Whether there is a tick to run.
    pub fn can_tick(&self) -> bool {
        self.play.is_settled() && self.machine().ending().is_none() && !self.is_spent()
    }

    /// Whether [`Self::travel`] has work to do.
    pub fn is_travelling(&self) -> bool {
        self.frame_and_goal().is_some()
    }

    /// Where the machine that is travelling is, and where it is going.
    pub fn frame_and_goal(&self) -> Option<(u64, u64)> {
        let timeline = self.migration.as_ref().map_or(&self.play.timeline, |it| &it.timeline);
        Some((timeline.machine.frame(), timeline.goal()?))
    }

    /// Runs one tick, if there is one to run.
    pub fn tick(&mut self, host: &mut dyn Host, port: &Port) -> Result<(), Error> {
        if !self.can_tick() {
            return Ok(());
        }
        let (began, card_before) = (host.clock(), self.machine().card().clone());
        let tick = self.play.timeline.tick(self.input(port));
        let machine = &mut self.play.timeline.machine;
        self.ticks += 1;
        self.meters.read(machine, &tick);
        tick.rumbles.iter().for_each(|&rumble| port.report(Report::Rumble(rumble)));
        if let Some(card) = self.card.as_mut().filter(|_| tick.card_committed) {
            card.commit(&card_before, machine.card());
        }
        let replay_end = self.plan.replay.as_ref().map(|replay| replay.frames());
        if tick.frame_ended && replay_end == Some(machine.frame()) && self.plan.ticks.is_none() {
            port.stand_still();
            port.report(Report::ReplayOver);
        }
        let observed = host.observe(machine, &tick);
        self.meters.add_time(host.clock().saturating_sub(began));
        // A full disk fails on every tick, and once is enough to say so.
        let was_failing = std::mem::replace(&mut self.is_observing_failing, observed.is_err());
        if was_failing { Ok(()) } else { observed }
    }

    /// Rasterises the latest tick's picture, as a part of that tick's time.
    pub fn rasterise(&mut self, host: &dyn Host) {
        let began = host.clock();
        self.play.timeline.machine.picture();
        self.meters.add_time(host.clock().saturating_sub(began));
    }

    fn input(&self, port: &Port) -> FrameInput {
        let frame = self.machine().frame();
        // During lag the presses wait for the frame that will see them.
        let live =
            if self.machine().between_frames() { port.input() } else { FrameInput::default() };
        match &self.plan.replay {
            Some(replay) if frame < replay.frames() => replay.history().input_at(frame),
            _ => live,
        }
    }

    /// Gives the window its picture. The frames that are passed in catching up are not shown, as
    /// rasterising them would make it slower.
    pub fn show(&mut self, port: &Port) {
        if !self.play.is_catching_up() {
            let asks = Asks::of(self.machine());
            let (frame, picture) = self.play.on_show();
            port.show(View { picture: picture.clone(), frame, meters: self.meters.clone(), asks });
        }
    }

    /// Goes back by one tick's worth.
    pub fn rewind(&mut self) -> Result<(), Error> {
        (self.ending_told, self.has_jumped) = (false, true);
        self.play.rewind()
    }

    /// Begins again, on the current build and with the newest saves.
    pub fn restart(&mut self, host: &mut dyn Host) -> Result<(), Error> {
        let config = first_config(&self.plan, self.card.as_ref(), host);
        self.switch_to(Timeline::new(&self.cartridge, config)?);
        Ok(())
    }

    /// Starts travelling to the present moment on a new build, or begins again if the host prefers.
    pub fn rebuild(
        &mut self,
        cartridge: Cartridge,
        host: &mut dyn Host,
        mailbox: &Mailbox,
    ) -> Result<(), Error> {
        let timeline = self.play.timeline.rebuilt(&cartridge)?;
        if self.card.is_some() && cartridge.save_id() != self.cartridge.save_id() {
            self.card = Some(load_card(&cartridge, &self.storage, mailbox));
        }
        self.cartridge = cartridge;
        if host.plan().starts_over {
            return self.restart(host);
        }
        self.switch_to(timeline);
        Ok(())
    }

    /// Writes the present moment to `slot`.
    pub fn save_state(&mut self, slot: usize) -> Result<(), Error> {
        if self.machine().ending().is_some() {
            return Err(Error::invalid("Not saved", "the game has ended"));
        }
        Slots::of(&self.cartridge, &*self.storage).write(slot, &mut self.play.timeline)
    }

    /// Goes to the moment in `slot`, at once or after some travelling.
    pub fn load_state(&mut self, slot: usize, port: &Port) -> Result<(), Error> {
        let slots = Slots::of(&self.cartridge, &*self.storage);
        let empty = || Error::invalid("Not loaded", format_args!("slot {} is empty", slot + 1));
        let state = slots.read(slot)?.ok_or_else(empty)?;
        let Some(build) = slots.build_of(&state) else {
            let timeline = state.play_again(&self.cartridge)?;
            self.migration = Some(Migration { slot, state, timeline });
            port.mailbox.tell(format_args!("Bringing slot {} up to date…", slot + 1));
            return Ok(());
        };
        let (mut timeline, mut note) = (state.resume(&build)?, "");
        if build.hash() == self.cartridge.hash() {
            // A state of format 1 has no build stored. Failing to add it is no reason not to play.
            let _ = slots.keep_build(&build);
        } else if self.plan.is_watched {
            timeline = timeline.rebuilt(&self.cartridge)?;
        } else {
            note = ", in the version of the game that saved it. Restart for the new one";
        }
        self.finish_loading(slot, timeline, note, port);
        Ok(())
    }

    fn finish_loading(&mut self, slot: usize, timeline: Timeline, note: &str, port: &Port) {
        self.switch_to(timeline);
        port.report(Report::Resumed);
        port.mailbox.tell(format_args!("Loaded slot {}{note}", slot + 1));
    }

    /// Travels until the first tick that ends after `time` has passed.
    pub fn travel(&mut self, time: Duration, host: &dyn Host, port: &Port) -> Result<(), Error> {
        let deadline = host.clock() + time;
        let go_on = || host.clock() < deadline;
        let Some(migration) = &mut self.migration else {
            self.play.travel(go_on);
            return Ok(());
        };
        migration.timeline.travel(|_, _| go_on());
        let arrived = self.migration.take_if(|migration| migration.timeline.goal().is_none());
        let Some(Migration { slot, state, mut timeline }) = arrived else { return Ok(()) };
        if !state.is_reached(&mut timeline.machine) {
            let reason = "it was saved in another version of the game, and this one plays \
                differently. It is kept, and that version still loads it";
            return Err(Error::invalid(format_args!("Slot {} was not loaded", slot + 1), reason));
        }
        // Stored with its build, it no longer depends on how the game plays.
        let stored = Slots::of(&self.cartridge, &*self.storage).write(slot, &mut timeline);
        self.finish_loading(slot, timeline, "", port);
        stored
    }

    /// What is in each slot.
    pub fn states(&self, mailbox: &Mailbox) -> Vec<Option<StateSummary>> {
        let slots = Slots::of(&self.cartridge, &*self.storage);
        let summary = |slot| {
            let state = slots.read(slot).map_err(|error| mailbox.warn(error)).ok()??;
            let (thumbnail, frame) = (state.thumbnail().clone(), state.frame());
            let is_current = state.cartridge_hash() == self.cartridge.hash();
            Some(StateSummary { thumbnail, frame, is_current })
        };
        (0..SLOTS).map(summary).collect()
    }

    /// Why the memory card could not be written, once for each failure.
    pub fn card_failure(&mut self) -> Option<Error> {
        self.card.as_mut()?.take_failure()
    }

    /// Writes the memory card, and lets the host complete its files.
    pub fn finish(mut self, host: &mut dyn Host) -> Result<(), Error> {
        let saved = self.card.map_or(Ok(()), Card::finish);
        let history = self.play.timeline.history_so_far();
        host.end(&mut self.play.timeline.machine, &history).and(saved)
    }

    fn switch_to(&mut self, timeline: Timeline) {
        (self.play, self.migration) = (Rewinder::new(timeline), None);
        (self.ending_told, self.has_jumped) = (false, true);
    }
}
