//! A save-state file: a snapshot, with what is needed to show it and to go on recording from it.

use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::history::History;
use crate::machine::{Config, Machine, Snapshot};
use crate::media::Bitmap;
use crate::store;
use crate::store::sealed::{Format, Refusal, SIZE_LIMIT};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::path::Path;

const FORMAT: Format = Format { name: "save state", magic: b"BRASASTA", version: 1 };

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SaveState {
    #[serde(serialize_with = "write_png", deserialize_with = "read_png")]
    thumbnail: Bitmap,
    config: Config,
    history: History,
    snapshot: Snapshot,
}

fn write_png<S: Serializer>(bitmap: &Bitmap, serializer: S) -> Result<S::Ok, S::Error> {
    bitmap.to_png().serialize(serializer)
}

fn read_png<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Bitmap, D::Error> {
    Bitmap::from_screenshot(&Vec::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

impl SaveState {
    pub fn capture(machine: &mut Machine, history: &History) -> Self {
        let mut history = history.clone();
        history.rewind_to(machine);
        Self {
            thumbnail: machine.picture().into(),
            config: machine.config().clone(),
            history,
            snapshot: machine.snapshot(),
        }
    }

    pub fn write(&self, path: &Path) -> Result<(), Error> {
        store::write_atomically(path, &FORMAT.seal(self))
    }

    /// Reads one of the store's files. If it is damaged it is set aside, and the error says so.
    pub fn read(path: &Path) -> Result<Self, Error> {
        FORMAT.open(&store::read(path, SIZE_LIMIT)?).map_err(|refusal| {
            let damaged = !matches!(refusal, Refusal::Newer(_));
            let reason = match damaged.then(|| store::set_aside(path)) {
                Some(Ok(aside)) => format!("{refusal}. It was set aside as {}", aside.display()),
                _ => refusal.to_string(),
            };
            Error::invalid(format_args!("save state {}", path.display()), reason)
        })
    }

    pub fn thumbnail(&self) -> Bitmap {
        self.thumbnail.clone()
    }

    pub fn frame(&self) -> u64 {
        self.snapshot.frame()
    }

    pub fn cartridge_hash(&self) -> u64 {
        self.snapshot.cartridge_hash()
    }

    /// A machine at the saved moment, and the input that led there.
    pub fn resume(&self, cartridge: &Cartridge) -> Result<(Machine, History), Error> {
        let mut machine = Machine::new(cartridge, self.config.clone())?;
        machine.restore(&self.snapshot)?;
        let mut history = self.history.clone();
        history.rewind_to(&machine);
        Ok((machine, history))
    }
}
