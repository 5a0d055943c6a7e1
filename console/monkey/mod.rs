//! `brasa monkey`: seeded random play that looks for a trap, then makes its input small.

mod player;
mod press;
mod shrink;

pub(crate) use shrink::shrink;

use brasa_machine::Cartridge;
use brasa_machine::Error;
use brasa_machine::History;
use brasa_machine::{Config, Ending, Machine};
use player::Player;
use press::Press;

/// A program that keeps ending is started again at most this often.
const MOST_RUNS: u64 = 1000;

/// A run that ends in a trap or a panic.
pub(crate) struct Finding {
    pub config: Config,
    pub ending: Ending,
    /// The run's length, with the frame that failed.
    pub frames: u64,
    presses: Vec<Press>,
}

impl Finding {
    pub fn presses(&self) -> u64 {
        self.presses.len() as u64
    }

    pub fn history(&self) -> History {
        press::history(&self.presses, self.frames)
    }
}

/// Plays for `ticks` ticks in all. A program that ends is started again with the next seed.
pub(crate) fn hunt(cartridge: &Cartridge, seed: u64, ticks: u64) -> Result<Option<Finding>, Error> {
    let mut ticks_left = ticks;
    for run in 0..MOST_RUNS {
        let config = Config::seeded(seed.wrapping_add(run));
        let mut machine = Machine::new(cartridge, config.clone())?;
        let mut player = Player::new(config.seed, cartridge.reads());
        while machine.ticks() < ticks_left && machine.ending().is_none() {
            let input = machine.between_frames().then(|| player.next_input());
            machine.tick_silently(input.unwrap_or_default());
        }
        match machine.ending() {
            None => break,
            Some(Ending::Halted | Ending::Ended) => ticks_left -= machine.ticks(),
            Some(ending) => {
                // A player's presses follow from its seed, so the hunt has kept none.
                let frames = machine.frame() + 1;
                let presses = Player::new(config.seed, cartridge.reads()).presses(frames);
                return Ok(Some(Finding { config, ending: ending.clone(), frames, presses }));
            }
        }
    }
    Ok(None)
}
