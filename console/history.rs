//! The input of a run, frame by frame: with the cartridge and its configuration, the whole run.

use crate::machine::{Machine, Tick};
use brasa_hostcalls::Input;
use serde::{Deserialize, Serialize};

/// The input of each frame, kept as its changes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct History {
    changes: Vec<(u64, Input)>,
    frames: u64,
}

impl History {
    /// How many frames were played to their end, or to a trap.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// What is held in `frame`. The last change lasts for ever.
    pub fn input_at(&self, frame: u64) -> Input {
        let known = self.changes.partition_point(|(from, _)| *from <= frame);
        self.changes[..known].last().map_or_else(Input::default, |(_, input)| *input)
    }

    /// Each frame whose input is not that of the frame before.
    pub fn changes(&self) -> impl Iterator<Item = (u64, Input)> {
        self.changes.iter().copied()
    }

    /// Notes a tick, and forgets whatever came after it before a rewind.
    pub fn record(&mut self, tick: &Tick) {
        self.hold(tick.frame, tick.input);
        self.frames = tick.frames_played();
    }

    /// Holds `input` from `frame` on, in place of anything later.
    pub fn hold(&mut self, frame: u64, input: Input) {
        self.forget_from(frame);
        if self.input_at(frame) != input {
            self.changes.push((frame, input));
        }
    }

    /// Makes the run `frames` long.
    pub fn truncate(&mut self, frames: u64) {
        self.forget_from(frames);
        self.frames = frames;
    }

    /// Forgets what `machine`, put back to an earlier moment, has not seen.
    pub fn rewind_to(&mut self, machine: &Machine) {
        let begun = !machine.between_frames();
        self.forget_from(machine.frame() + u64::from(begun));
        self.frames = machine.frame() + u64::from(begun && machine.ending().is_some());
    }

    fn forget_from(&mut self, frame: u64) {
        self.changes.truncate(self.changes.partition_point(|(from, _)| *from < frame));
    }
}

/// Plays `history` at full speed, unheard and unseen, until `frame` is next or the program ends.
#[cfg(test)]
pub(crate) fn seek(machine: &mut Machine, history: &History, frame: u64) {
    while machine.frame() < frame && machine.ending().is_none() {
        machine.tick_silently(history.input_at(machine.frame()));
    }
}
