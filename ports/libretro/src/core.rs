//! What the core holds between loading a game and unloading it. Nothing here calls the front end:
//! each step leaves what it has to say in an [`Output`].

use crate::game::Game;
use crate::input::Reading;
use crate::options::Options;
use crate::rumble::Motors;
use crate::save_ram::SaveRam;
use crate::screen;
use brasa_hostcalls::{Picture, SAMPLES_PER_TICK};
use brasa_machine::Reads;
use std::mem::MaybeUninit;

/// What the front end will use of a tick. Run-ahead and netplay run ticks that nobody sees.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub picture: bool,
    pub sound: bool,
}

#[derive(Default)]
pub struct Output {
    /// RGB565, or none if no picture was wanted.
    pub pixels: Vec<u16>,
    pub sound: Vec<i16>,
    /// Each pad whose motors change, with their strength.
    pub rumbles: Vec<(usize, u16)>,
    pub messages: Vec<String>,
    pub game_log: Vec<String>,
    /// The tick and the hash of a state that was saved.
    pub saved: Option<(u64, u64)>,
}

impl Output {
    /// Tells the player something.
    pub fn tell(&mut self, message: impl Into<String>) {
        self.messages.push(message.into());
    }
}

pub struct Core {
    /// The game, or the screen that says why there is none.
    game: Result<Game, Vec<u16>>,
    /// It outlives the game, since the front end may still hold its address.
    pub ram: SaveRam,
    motors: Motors,
    /// Fixed at loading, as libretro requires.
    pub state_bytes: usize,
    /// Typed text reaches only one of netplay's peers, so then the game gets none.
    pub is_in_netplay: bool,
}

impl Core {
    /// A cartridge that is refused still loads, as its message. If loading failed, many front ends
    /// would close without showing one.
    pub fn load(name: &str, file: Vec<u8>, options: Options, out: &mut Output) -> Self {
        let game = Game::load(name, file, options)
            .map_err(|error| failure("This cartridge cannot be played", &error.to_string(), out));
        Self {
            // With none, a front end leaves the .srm file alone.
            ram: if game.as_ref().is_ok_and(Game::has_card) {
                SaveRam::blank()
            } else {
                SaveRam::default()
            },
            motors: Motors::default(),
            state_bytes: if game.is_ok() { options.state_bytes } else { 0 },
            is_in_netplay: false,
            game,
        }
    }

    /// Drops a game whose state cannot be trusted any more. The save RAM stays.
    pub fn stop_after_panic(&mut self, reason: &str, out: &mut Output) {
        self.game = Err(failure("Brasa has failed, and the game is not at fault", reason, out));
        self.motors.stop();
    }

    pub fn reads(&self) -> Reads {
        self.game.as_ref().map(Game::reads).unwrap_or_default()
    }

    pub fn tick(&mut self, reading: Reading, typed: &str, wanted: Wanted, out: &mut Output) {
        match &mut self.game {
            Ok(game) => {
                game.type_text(if self.is_in_netplay { "" } else { typed });
                game.tick(reading, wanted, &mut self.ram, &mut self.motors, out);
            }
            // Front ends keep time by sound, so there is silence and not nothing.
            Err(screen) => {
                (out.pixels, out.sound) = (screen.clone(), vec![0; 2 * SAMPLES_PER_TICK])
            }
        }
        if wanted.picture {
            out.rumbles = self.motors.tick();
        }
    }

    pub fn reset(&mut self) {
        self.game.iter_mut().for_each(Game::reset);
        self.motors.stop();
    }

    pub fn unload(mut self, out: &mut Output) {
        self.motors.stop();
        out.rumbles = self.motors.tick();
    }

    pub fn save(&mut self, buffer: &mut [MaybeUninit<u8>], out: &mut Output) -> bool {
        self.game.as_mut().is_ok_and(|game| game.save(buffer, &self.ram, out))
    }

    pub fn restore(&mut self, state: &[u8], rollback: bool, out: &mut Output) -> bool {
        let Ok(game) = &mut self.game else { return false };
        let restored = game.restore(state, rollback, &mut self.ram);
        restored.map_err(|why| out.tell(format!("The state cannot be loaded: {why}"))).is_ok()
    }
}

fn failure(heading: &str, reason: &str, out: &mut Output) -> Vec<u16> {
    out.tell(format!("{heading}: {reason}"));
    screen::message(&Picture::default(), heading, reason)
}
