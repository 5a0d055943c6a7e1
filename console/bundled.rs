//! The games built into the program. They are kept as source, so a trap in one names its line.

use crate::cartridge::{Cartridge, EmbeddedFiles};
use crate::error::Error;
use crate::wording;

static GAMES: &[(&str, EmbeddedFiles)] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

/// The names of their folders in cartridges/, in alphabetical order.
pub(crate) fn names() -> Vec<&'static str> {
    GAMES.iter().map(|(name, _)| *name).collect()
}

/// Builds the game of this name.
pub(crate) fn open(name: &str) -> Result<Cartridge, Error> {
    let unknown = || Error::invalid(name, wording::unknown("game", name, &names()));
    Cartridge::from_embedded(name, files(name).ok_or_else(unknown)?)
}

pub(crate) fn files(name: &str) -> Option<EmbeddedFiles> {
    GAMES.iter().find(|(known, _)| *known == name).map(|(_, files)| *files)
}
