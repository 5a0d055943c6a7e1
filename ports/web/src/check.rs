//! Checks a replay inside the browser, to show that it computes what the desktop does.

use std::path::Path;

use brasa_machine::replay::{self, Comparison, Replay};
use brasa_machine::{Cartridge, Error, Machine};

use crate::protocol::Reply;

pub fn check(cartridge: Vec<u8>, replay: &str) -> Reply {
    let (summary, cycles) = play(cartridge, replay).unwrap_or_else(|error| (error.to_string(), 0));
    Reply::Checked { summary, cycles: cycles.to_string() }
}

/// What `brasa replay` would say, and the cycles of the whole run.
fn play(cartridge: Vec<u8>, replay: &str) -> Result<(String, u64), Error> {
    let cartridge = Cartridge::from_bytes("game.pbx", cartridge)?;
    let replay = Replay::parse(Path::new("the replay"), replay)?;
    let read_png = |path: &Path| Err(Error::invalid(path.display(), "a page has no files"));
    let comparison =
        Comparison { against: None, read_png: &read_png, show_log: &|_| {}, share: None };
    let summary = replay::verify(&cartridge, &replay, &comparison)?.summary(&cartridge);
    let mut machine = Machine::new(&cartridge, replay.config().clone())?;
    replay.history().seek(&mut machine, replay.frames());
    Ok((summary, machine.vm().stats().cycles))
}
