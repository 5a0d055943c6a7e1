//! What the engine needs of its front end, beside storage.

use std::sync::Arc;

use brasa_machine::replay::Replay;
use brasa_machine::{Cartridge, Error, History, Machine, Overrides, Tick};

use super::capture::Capture;
use crate::Time;
use crate::messages::Source;

/// How a game is to be played. The default is by the player, for as long as they like.
#[derive(Clone, Default)]
pub struct Plan {
    pub overrides: Overrides,
    /// Plays first, with its own memory card.
    pub replay: Option<Arc<Replay>>,
    /// Stop after this many ticks.
    pub ticks: Option<u64>,
    /// Whether the game is being written, so that only its newest build is of interest.
    pub is_watched: bool,
    /// Whether a new build begins again, in place of catching up. It is asked at each new build.
    pub starts_over: bool,
}

pub trait Host {
    /// Reads, and if need be builds, a cartridge.
    fn open(&mut self, source: &Source) -> Result<Cartridge, Error>;

    /// How to play the game last opened.
    fn plan(&self) -> Plan {
        Plan::default()
    }

    /// The real time, from any origin. It measures ticks, and cuts long work into slices.
    fn clock(&self) -> Time;

    /// Any number, and another each time.
    fn random(&mut self) -> u64;

    /// Makes a screenshot, a GIF or a replay, and gives it to the player.
    fn keep(&mut self, capture: Capture);

    /// Sees each tick that is played, with its log.
    fn observe(&mut self, machine: &mut Machine, tick: &Tick) -> Result<(), Error>;

    /// Writes why a game cannot be played, somewhere that outlasts the window.
    fn complain(&mut self, error: &Error);

    /// Writes a trap's message there too.
    fn tell_fault(&mut self, fault: &str);

    /// A new build of a game that is being watched, or the reason that there is none.
    fn next_build(&mut self) -> Option<Result<Cartridge, Error>> {
        None
    }

    /// A game is about to have its first tick.
    fn begin(&mut self, _machine: &Machine) -> Result<(), Error> {
        Ok(())
    }

    /// The machine has jumped in time, so that the ticks observed are not one run.
    fn jumped(&mut self) {}

    /// The game that began is over. `history` is the play as it finally went.
    fn end(&mut self, _machine: &mut Machine, _history: &History) -> Result<(), Error> {
        Ok(())
    }

    /// The source last opened is done with, whether or not its game began.
    fn close(&mut self) {}
}
