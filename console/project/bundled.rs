//! The games built into the program. They are kept as source, so a trap in one names its line.

use super::files::EmbeddedFiles;

static GAMES: &[(&str, EmbeddedFiles)] = include!(concat!(env!("OUT_DIR"), "/cartridges.rs"));

/// The names of their folders in cartridges/, in alphabetical order.
pub(crate) fn names() -> Vec<&'static str> {
    GAMES.iter().map(|(name, _)| *name).collect()
}

pub(crate) fn files(name: &str) -> Option<EmbeddedFiles> {
    GAMES.iter().find(|(known, _)| *known == name).map(|(_, files)| *files)
}
