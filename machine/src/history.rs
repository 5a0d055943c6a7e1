//! The input of a run, frame by frame: with the cartridge and its configuration, the whole run.

use crate::machine::{Machine, Tick};
use brasa_hostcalls::FrameInput;
use std::ops::ControlFlow;

/// The input of each frame, kept as its changes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    changes: Vec<(u64, FrameInput)>,
    frames: u64,
}

impl History {
    /// How many frames were played to their end, or to a trap.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// The input of `frame`. What the last change holds down stays down for ever.
    pub fn input_at(&self, frame: u64) -> FrameInput {
        let known = self.changes.partition_point(|(from, _)| *from <= frame);
        match self.changes[..known].last() {
            Some((from, input)) if *from == frame => input.clone(),
            Some((_, input)) => input.held(),
            None => FrameInput::default(),
        }
    }

    /// Each frame whose input is not just what the frame before held.
    pub fn changes(&self) -> impl Iterator<Item = (u64, &FrameInput)> {
        self.changes.iter().map(|(frame, input)| (*frame, input))
    }

    /// Notes a tick, and forgets whatever came after it before a rewind.
    pub fn record(&mut self, tick: &Tick) {
        self.hold(tick.frame, tick.frame_input.clone());
        self.frames = tick.frames_played();
    }

    /// Holds `input` from `frame` on, in place of anything later.
    pub fn hold(&mut self, frame: u64, input: FrameInput) {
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

    pub(crate) fn set_frames(&mut self, frames: u64) {
        self.frames = frames;
    }

    /// Forgets what `machine`, put back to an earlier moment, has not seen.
    pub fn rewind_to(&mut self, machine: &Machine) {
        let begun = !machine.between_frames();
        self.forget_from(machine.frame() + u64::from(begun));
        self.frames = machine.frame() + u64::from(begun && machine.ending().is_some());
    }

    /// Calls `step` with each tick's input until frame `end` is next, the program ends, or `step`
    /// breaks off with something to give back. `step` ticks the machine, in whichever way it needs.
    pub fn play<T>(
        &self,
        machine: &mut Machine,
        end: u64,
        mut step: impl FnMut(&mut Machine, FrameInput) -> ControlFlow<T>,
    ) -> Option<T> {
        while machine.frame() < end && machine.ending().is_none() {
            let input = self.input_at(machine.frame());
            if let ControlFlow::Break(outcome) = step(machine, input) {
                return Some(outcome);
            }
        }
        None
    }

    /// [`Self::play`] with a `step` that never breaks off.
    pub fn play_all(
        &self,
        machine: &mut Machine,
        end: u64,
        mut step: impl FnMut(&mut Machine, FrameInput),
    ) {
        self.play::<()>(machine, end, |machine, input| {
            step(machine, input);
            ControlFlow::Continue(())
        });
    }

    /// Plays at full speed, unheard and unseen, until frame `end` is next or the program ends.
    pub fn seek(&self, machine: &mut Machine, end: u64) {
        self.play_all(machine, end, |machine, input| drop(machine.tick_silently(input)));
    }

    fn forget_from(&mut self, frame: u64) {
        self.changes.truncate(self.changes.partition_point(|(from, _)| *from < frame));
    }
}
