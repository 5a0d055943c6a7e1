//! `brasa profile`: every cycle of a run, charged to the calls that were in progress, and beside
//! the cycles the time that this computer took.
//!
//! Cycles are part of the machine and are not sampled, so they are the same on any computer.

mod accounts;
mod flame;
mod frames;
mod progress;
mod tables;
mod tree;

pub(crate) use progress::Progress;

use accounts::Accounts;
use brasa_compiler::DebugInfo;
use brasa_hostcalls::FrameInput;
use brasa_machine::{Cartridge, Error, Machine};
use frames::{FrameCost, Frames};
use std::time::Instant;
use tree::Tree;

pub(crate) struct Profile {
    cartridge: Cartridge,
    tree: Tree,
    accounts: Accounts,
    /// The frame under way.
    frame: FrameCost,
    frames: Frames,
}

impl Profile {
    /// Profiles `machine` from here on. With `times_all`, every picture and sound is made too.
    pub fn start(
        machine: &mut Machine,
        debug: Option<&DebugInfo>,
        times_all: bool,
    ) -> Result<Self, Error> {
        let mut tree = Tree::new();
        let accounts = Accounts::open(machine, debug, &mut tree)?;
        let (cartridge, frames) = (machine.cartridge().clone(), Frames::new(times_all));
        Ok(Self { cartridge, tree, accounts, frame: FrameCost::default(), frames })
    }

    pub fn tick(&mut self, machine: &mut Machine, input: FrameInput) {
        let began = Instant::now();
        let tick =
            if self.frames.times_all { machine.tick(input) } else { machine.tick_silently(input) };
        self.frame.running += began.elapsed();
        self.frame.number = tick.frame;
        self.frame.cycles += tick.cycles;
        self.frame.ticks += 1;
        self.accounts.settle(machine, &mut self.tree);
        if tick.frame_ended {
            self.end_frame(Some(machine));
        }
    }

    /// Call after the last tick.
    pub fn finish(&mut self) {
        if self.frame.ticks > 0 {
            self.end_frame(None);
        }
        self.frames.finish();
    }

    fn end_frame(&mut self, finished_on: Option<&mut Machine>) {
        self.frame.heaviest = self.tree.take_heaviest();
        self.frames.add(std::mem::take(&mut self.frame), finished_on);
    }
}
