//! A cartridge that has been accepted, and its machine.

use crate::core::{Output, Wanted};
use crate::input::{Mouse, Reading};
use crate::options::Options;
use crate::rumble::Motors;
use crate::save_ram::SaveRam;
use crate::{screen, state};
use brasa_hostcalls::FrameInput;
use brasa_machine::stored::Refusal;
use brasa_machine::{Cartridge, Config, Error, Machine, Reads, digest};
use std::mem::{MaybeUninit, replace};
use xxhash_rust::xxh3::xxh3_64;

pub struct Game {
    machine: Machine,
    options: Options,
    mouse: Mouse,
    /// Text that the next frame will get.
    typed: String,
    /// It has run or been restored. Until then the machine follows the save RAM, which a front end
    /// fills after loading.
    has_started: bool,
    told: Told,
}

/// What the player has been told and is still so, which is not said again.
#[derive(Default)]
struct Told {
    is_too_large: bool,
    is_over: bool,
    cannot_save: bool,
}

impl Game {
    pub fn load(name: &str, file: Vec<u8>, options: Options) -> Result<Self, Error> {
        let machine =
            Machine::new(&Cartridge::from_bytes(name, file)?, Config::seeded(options.seed))?;
        Ok(Self {
            machine,
            options,
            mouse: Mouse::default(),
            typed: String::new(),
            has_started: false,
            told: Told::default(),
        })
    }

    pub fn reads(&self) -> Reads {
        self.machine.cartridge().reads()
    }

    pub fn has_card(&self) -> bool {
        self.machine.cartridge().image().manifest.capabilities.iter().any(|name| name == "mem")
    }

    /// Starts again at the next tick, with the card that the save RAM then holds.
    pub fn reset(&mut self) {
        if self.options.is_random {
            // From the state, so that netplay's peers take the same one.
            self.options.seed = xxh3_64(&self.machine.snapshot().to_bytes());
        }
        self.has_started = false;
    }

    fn prepare(&mut self, ram: &SaveRam) {
        if self.has_started {
            return;
        }
        let mut config = Config::seeded(self.options.seed);
        config.card = ram.card().unwrap_or_default();
        if self.machine.ticks() > 0 || *self.machine.config() != config {
            self.machine =
                Machine::new(self.machine.cartridge(), config).expect("it loaded before");
        }
    }

    pub fn type_text(&mut self, text: &str) {
        if self.typed.len() < FrameInput::MAX_TEXT_BYTES {
            self.typed.push_str(text);
        }
    }

    pub fn tick(
        &mut self,
        reading: Reading,
        wanted: Wanted,
        ram: &mut SaveRam,
        motors: &mut Motors,
        out: &mut Output,
    ) {
        self.prepare(ram);
        let readable =
            if replace(&mut self.has_started, true) { Ok(()) } else { ram.card().map(drop) };
        let begins = self.machine.between_frames();
        let mut input = self.mouse.follow(reading, begins);
        if begins {
            input.text = std::mem::take(&mut self.typed);
        }

        let machine = &mut self.machine;
        let card = machine.card().clone();
        let tick = if wanted.sound { machine.tick(input) } else { machine.tick_silently(input) };
        if let Err(why) = readable.and(ram.store_changes(&card, machine.card()))
            && !replace(&mut self.told.cannot_save, true)
        {
            out.tell(unusable(&why));
        }
        tick.rumbles.into_iter().for_each(|rumble| motors.start(rumble));
        if wanted.sound {
            out.sound = machine.sound().to_vec();
        }
        // A tick that is not shown is run again, or is never to be seen.
        if wanted.picture {
            out.game_log = tick.log;
            self.show(tick.frame, out);
        }
    }

    fn show(&mut self, frame: u64, out: &mut Output) {
        let ending = self.machine.ending();
        let fault = ending.and_then(|ending| self.machine.cartridge().fault(ending, frame));
        if !replace(&mut self.told.is_over, ending.is_some()) && self.told.is_over {
            out.tell(fault.as_deref().unwrap_or("The game has ended. Restart it to play again."));
        }
        out.pixels = match fault {
            Some(fault) => screen::message(self.machine.picture(), "The game has stopped", &fault),
            None => self.machine.picture().pixels().to_vec(),
        };
    }

    /// Fills all of `buffer`, unless the state has outgrown its size.
    pub fn save(
        &mut self,
        buffer: &mut [MaybeUninit<u8>],
        ram: &SaveRam,
        out: &mut Output,
    ) -> bool {
        self.prepare(ram);
        let file = self.machine.snapshot().to_bytes();
        let header = state::header(&file, self.mouse);
        let (length, limit) = (header.len() + file.len(), self.options.state_bytes);
        let was_too_large = replace(&mut self.told.is_too_large, length > limit);
        if self.told.is_too_large && !was_too_large {
            out.tell(format!(
                "This game's state has outgrown {} MiB, so states, rewind and netplay will not work.\n\
                 Raise the core's state size option to {} or more, and load the game again.",
                limit >> 20,
                length.next_power_of_two() >> 20,
            ));
        }
        if self.told.is_too_large || buffer.len() < limit {
            return false;
        }
        buffer[..header.len()].write_copy_of_slice(&header);
        buffer[header.len()..length].write_copy_of_slice(&file);
        buffer[length..].fill(MaybeUninit::new(0));
        out.saved = Some((self.machine.ticks(), digest::chain(xxh3_64(&header), xxh3_64(&file))));
        true
    }

    /// After a `rollback` the ticks since the state never happened, so their saves are undone.
    /// Otherwise the player keeps them. A state that is refused changes nothing.
    pub fn restore(
        &mut self,
        state: &[u8],
        rollback: bool,
        ram: &mut SaveRam,
    ) -> Result<(), String> {
        let (snapshot, mouse) = state::decode(state)?;
        let card = self.machine.card().clone();
        self.machine.restore(&snapshot).map_err(|error| error.to_string())?;
        if rollback && self.has_started {
            // If the save RAM is unusable, it did not take those saves either.
            _ = ram.store_changes(&card, self.machine.card());
        }
        (self.mouse, self.has_started) = (mouse, true);
        Ok(())
    }
}

fn unusable(why: &Refusal) -> String {
    format!(
        "This game will not be saved, because its .srm file cannot be read: {why}.\nThe file is left as it is. Remove it to start afresh."
    )
}
