//! A machine with its past: it plays forward, and goes back to any frame.

use std::time::Instant;

use brasa_hostcalls::{Input, Picture};

use super::keyframes::{Keyframe, Keyframes};
use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::history::History;
use crate::machine::{Config, Machine, Tick};

/// Frames gone back in each tick of rewinding.
const REWIND_SPEED: u64 = 2;
/// Pictures made ahead for rewinding, at most.
const REEL_LENGTH: u64 = 60;

/// The machine, the input that brought it here, and keyframes along the way.
pub struct Timeline {
    pub machine: Machine,
    history: History,
    keyframes: Keyframes,
    /// The frame that the machine is on its way to, with the input of the history.
    goal: Option<u64>,
    rewind: Option<Rewind>,
}

/// Rewinding shows pictures filmed a stretch at a time; the machine follows when it stops.
struct Rewind {
    frame: u64,
    picture: Picture,
    reel: Vec<(u64, Picture)>,
}

impl Timeline {
    /// A game about to begin.
    pub fn new(cartridge: &Cartridge, config: Config) -> Result<Self, Error> {
        let machine = Machine::new(cartridge, config)?;
        let keyframes = Keyframes::new(&machine);
        Ok(Self { machine, history: History::default(), keyframes, goal: None, rewind: None })
    }

    /// A game that `history` has brought to where `machine` is.
    pub fn resumed(machine: Machine, history: History) -> Result<Self, Error> {
        let mut timeline = Self::new(machine.cartridge(), machine.config().clone())?;
        if machine.between_frames() && machine.ending().is_none() {
            timeline.keyframes.offer(&machine);
        }
        Ok(Self { machine, history, ..timeline })
    }

    /// The same play on another build, on its way to the same moment.
    pub fn rebuilt(&self, cartridge: &Cartridge) -> Result<Self, Error> {
        let fresh = Self::new(cartridge, self.machine.config().clone())?;
        // The whole history, even if the last build trapped before the end of it.
        Ok(Self { history: self.history.clone(), goal: Some(self.history.frames()), ..fresh })
    }

    /// Plays one tick. Call only when [`Self::is_settled`].
    pub fn tick(&mut self, input: Input) -> Tick {
        let tick = self.machine.tick(input);
        self.history.record(&tick);
        self.keep(&tick);
        tick
    }

    /// Whether the machine is at the moment on show, neither rewinding nor on its way.
    pub fn is_settled(&self) -> bool {
        self.goal.is_none() && self.rewind.is_none()
    }

    /// Whether [`Self::travel`] has work to do.
    pub fn is_travelling(&self) -> bool {
        self.goal.is_some()
    }

    /// The frame and picture to show.
    pub fn on_show(&mut self) -> (u64, &Picture) {
        match &self.rewind {
            Some(rewind) => (rewind.frame, &rewind.picture),
            None => (self.machine.frame(), self.machine.picture()),
        }
    }

    /// The input up to where the machine is.
    pub fn history(&self) -> History {
        let mut history = self.history.clone();
        history.rewind_to(&self.machine);
        history
    }

    /// The last keyframe from `ticks` or earlier.
    pub fn keyframe_by(&self, ticks: u64) -> &Keyframe {
        self.keyframes.last_where(|keyframe| keyframe.ticks <= ticks)
    }

    /// Goes back by one tick's worth, or sets out to film the next stretch.
    pub fn rewind(&mut self) -> Result<(), Error> {
        let rewind = self.rewind.get_or_insert_with(|| Rewind {
            frame: self.machine.frame(),
            picture: self.machine.picture().clone(),
            reel: Vec::new(),
        });
        if let Some(earlier) = rewind.reel.pop() {
            (rewind.frame, rewind.picture) = earlier;
        }
        if rewind.reel.is_empty() && rewind.frame > 1 {
            let goal = rewind.frame.saturating_sub(REWIND_SPEED).max(1);
            self.set_out(goal)?;
        }
        Ok(())
    }

    /// Stops rewinding, and sends the machine to the frame on show.
    pub fn stop_rewinding(&mut self) -> Result<(), Error> {
        self.rewind.take().map_or(Ok(()), |rewind| self.go_back_to(rewind.frame))
    }

    /// Forgets all that came after `frame`, and sends the machine there.
    pub fn go_back_to(&mut self, frame: u64) -> Result<(), Error> {
        self.keyframes.forget_after(frame);
        self.history.truncate(frame);
        self.set_out(frame)
    }

    /// Brings the machine to the moment on show, however long that takes.
    pub fn settle(&mut self) -> Result<(), Error> {
        self.stop_rewinding()?;
        while self.is_travelling() {
            self.travel(Instant::now());
        }
        Ok(())
    }

    /// Plays on towards the goal, at full speed and silently, until it is there or `deadline`.
    pub fn travel(&mut self, deadline: Instant) {
        while let Some(goal) = self.goal {
            if self.machine.frame() >= goal || self.machine.ending().is_some() {
                self.goal = None;
                return;
            }
            let tick = self.machine.tick_silently(self.history.input_at(self.machine.frame()));
            self.keep(&tick);
            let frame = self.machine.frame();
            let (steps, off_step) = ((goal - frame) / REWIND_SPEED, (goal - frame) % REWIND_SPEED);
            if let Some(rewind) = &mut self.rewind
                && tick.frame_ended
                && steps < REEL_LENGTH
                && off_step == 0
            {
                rewind.reel.push((frame, self.machine.picture().clone()));
            }
            if Instant::now() >= deadline {
                return;
            }
        }
    }

    fn set_out(&mut self, goal: u64) -> Result<(), Error> {
        self.keyframes.last_where(|keyframe| keyframe.frame < goal).restore(&mut self.machine)?;
        self.goal = Some(goal);
        Ok(())
    }

    fn keep(&mut self, tick: &Tick) {
        if tick.frame_ended && tick.ending.is_none() {
            self.keyframes.offer(&self.machine);
        }
    }
}
