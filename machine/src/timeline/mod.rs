//! A machine with its past: it plays forward, and goes back to any moment.
//!
//! Going back restores an earlier keyframe and plays the same input again, which gives the same
//! run. Rewinding, live reload, save states and the debugger are all built on this.

mod keyframes;

pub use keyframes::{Keyframe, KeyframeLimits};

use crate::cartridge::Cartridge;
use crate::config::Config;
use crate::error::Error;
use crate::history::History;
use crate::machine::{Machine, Tick};
use crate::snapshot::Snapshot;
use brasa_hostcalls::FrameInput;
use keyframes::Keyframes;
use std::ops::ControlFlow;

/// The machine, the input that brought it here, and keyframes along the way.
pub struct Timeline {
    pub machine: Machine,
    /// It may go on past the machine, after a step back.
    pub history: History,
    keyframes: Keyframes,
    /// The frame that the machine is travelling to.
    goal: Option<u64>,
}

impl Timeline {
    /// A game about to begin.
    pub fn new(cartridge: &Cartridge, config: Config) -> Result<Self, Error> {
        Self::with_limits(cartridge, config, KeyframeLimits::FOR_PLAY)
    }

    pub fn with_limits(
        cartridge: &Cartridge,
        config: Config,
        limits: KeyframeLimits,
    ) -> Result<Self, Error> {
        let machine = Machine::new(cartridge, config)?;
        let keyframes = Keyframes::new(&machine, limits);
        Ok(Self { machine, history: History::default(), keyframes, goal: None })
    }

    /// The same play on another build, travelling to the same moment.
    pub fn rebuilt(&self, cartridge: &Cartridge) -> Result<Self, Error> {
        let fresh = Self::new(cartridge, self.machine.config().clone())?;
        // The whole history, even if the last build trapped before the end of it.
        Ok(Self { history: self.history.clone(), goal: Some(self.history.frames()), ..fresh })
    }

    /// Takes a fresh timeline to `snapshot`, which `history` led to.
    pub(crate) fn jump_to(&mut self, snapshot: &Snapshot, history: History) -> Result<(), Error> {
        self.machine.restore(snapshot)?;
        self.history = history;
        self.history.rewind_to(&self.machine);
        self.offer_keyframe();
        Ok(())
    }

    /// Plays one new tick, in place of whatever the history had from here on.
    pub fn tick(&mut self, input: impl Into<FrameInput>) -> Tick {
        let tick = self.machine.tick(input);
        self.history.record(&tick);
        self.offer_keyframe();
        tick
    }

    /// For those who tick the machine themselves: call when a tick has ended.
    pub fn offer_keyframe(&mut self) {
        self.keyframes.offer(&self.machine);
    }

    /// The last keyframe that is `early_enough`, or else the one from before the game began.
    pub fn keyframe_where(&self, early_enough: impl Fn(&Keyframe) -> bool) -> Keyframe {
        let all = &self.keyframes.all;
        all[all.partition_point(early_enough).saturating_sub(1)].clone()
    }

    /// The memory that the keyframes take.
    pub fn keyframe_bytes(&self) -> usize {
        self.keyframes.bytes()
    }

    /// The input up to where the machine is, or to where it is travelling.
    pub fn history_so_far(&self) -> History {
        let mut history = self.history.clone();
        match self.goal {
            Some(goal) => history.truncate(goal),
            None => history.rewind_to(&self.machine),
        }
        history
    }

    /// Starts travelling to `frame`, from a keyframe before it.
    pub fn seek_to(&mut self, frame: u64) -> Result<(), Error> {
        self.keyframe_where(|keyframe| keyframe.frame < frame).restore(&mut self.machine)?;
        self.goal = Some(frame);
        Ok(())
    }

    /// Forgets all that came after `frame`, and starts travelling there.
    pub fn go_back_to(&mut self, frame: u64) -> Result<(), Error> {
        self.keyframes.forget_from(frame);
        self.history.truncate(frame);
        self.seek_to(frame)
    }

    /// The frame that the machine is travelling to, while [`Self::travel`] has work to do.
    pub fn goal(&self) -> Option<u64> {
        self.goal
    }

    /// Plays silently towards the goal, asking `go_on` after each tick.
    pub fn travel(&mut self, mut go_on: impl FnMut(&mut Machine, &Tick) -> bool) {
        let Self { machine, history, keyframes, goal: Some(goal) } = self else { return };
        let paused = history.play(machine, *goal, |machine, input| {
            let tick = machine.tick_silently(input);
            keyframes.offer(machine);
            if go_on(machine, &tick) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        self.goal = paused.and(self.goal);
    }

    /// Travels to the goal, however long that takes.
    pub fn arrive(&mut self) {
        self.travel(|_, _| true);
    }
}
