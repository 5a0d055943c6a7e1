//! The lines of a replay that have no frame: what the run started with.

use super::words::{Words, number};
use crate::cartridge::Cartridge;
use crate::config::Config;
use crate::wording;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use brasa_hostcalls::CAPABILITIES;
use std::fmt;

pub(super) const MAGIC: &str = "brasa-replay";
pub(super) const VERSION: u64 = 1;

/// Settings that describe the build, which `--update` writes afresh.
pub(super) const BUILD_KEYS: [&str; 3] = ["cartridge", "machine", "build"];
const RUN_KEYS: [&str; 6] = ["seed", "max-ops", "max-heap", "max-emits", "deny", "card"];

#[derive(Debug, Default)]
pub(super) struct Header {
    pub config: Config,
    pub cartridge: Option<u64>,
    pub revision: Option<u64>,
    /// Whether the checks come from a build without logging.
    pub release: bool,
}

impl Header {
    /// Takes in one line, whose first word is `key`.
    pub fn set(&mut self, key: &str, words: &mut Words) -> Result<(), String> {
        let config = &mut self.config;
        match key {
            "seed" => config.seed = words.number("the seed")?,
            "max-ops" => config.guards.ops = words.number("a number of instructions")?,
            "max-heap" => config.guards.heap = words.number("a number of bytes")?,
            "max-emits" => config.guards.emits = words.number("a number of emits")?,
            "deny" => config.denied.push(words.one_of("capability", CAPABILITIES)?.to_owned()),
            "card" => {
                let slot = number(words.word("a slot")?, "a slot")?;
                let bytes = BASE64_STANDARD.decode(words.word("the slot's bytes in base64")?);
                let bytes = bytes.map_err(|error| format!("the slot is not base64: {error}"))?;
                config.card.set_slot(slot, &bytes).map_err(|error| error.to_string())?;
            }
            "cartridge" => {
                let word = words.word("the cartridge's hash")?;
                let hash = u64::from_str_radix(word, 16);
                self.cartridge = Some(hash.map_err(|_| format!("`{word}` is not a hash"))?);
            }
            "machine" => self.revision = Some(words.number("a machine revision")?),
            "build" => self.release = words.one_of("build", &["debug", "release"])? == "release",
            _ => return Err(wording::unknown("word", key, &[&RUN_KEYS[..], &BUILD_KEYS].concat())),
        }
        Ok(())
    }
}

/// The first line and the settings of a run, leaving out limits that are the console's own.
pub(super) struct RunLines<'a>(pub &'a Config);

impl fmt::Display for RunLines<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Config { seed, card, guards, denied } = self.0;
        writeln!(f, "{MAGIC} {VERSION}\nseed {seed}")?;
        let usual = Config::default().guards;
        let limits = [
            ("max-ops", guards.ops, usual.ops),
            ("max-heap", guards.heap, usual.heap),
            ("max-emits", guards.emits, usual.emits),
        ];
        for (key, limit, _) in limits.iter().filter(|(_, limit, usual)| limit != usual) {
            writeln!(f, "{key} {limit}")?;
        }
        denied.iter().try_for_each(|capability| writeln!(f, "deny {capability}"))?;
        for (slot, bytes) in card.slots() {
            writeln!(f, "card {slot} {}", BASE64_STANDARD.encode(bytes))?;
        }
        Ok(())
    }
}

/// The settings named in [`BUILD_KEYS`].
pub(super) struct BuildLines<'a>(pub &'a Cartridge);

impl fmt::Display for BuildLines<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "cartridge {:016x}\nmachine {}", self.0.hash(), self.0.revision())?;
        if self.0.image().release {
            writeln!(f, "build release")?;
        }
        Ok(())
    }
}
