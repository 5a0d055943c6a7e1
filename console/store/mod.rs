//! Where the player's data lives, and how files get there safely.

mod card;
mod files;
pub(crate) mod sealed;

pub(crate) use card::{CardWriter, LoadedCard};
pub(crate) use files::{
    create, file_name_for, folder_of, read, read_limited, read_text, set_aside, write_atomically,
};

use crate::error::Error;
use std::path::{Path, PathBuf};

/// The folders of memory cards, save states and settings. They are made when first written to.
#[derive(Clone, Debug)]
pub(crate) struct Store {
    data: PathBuf,
    config: PathBuf,
}

impl Store {
    /// Keeps everything under `save_dir`, or else in the platform's usual folders.
    pub fn open(save_dir: Option<&Path>) -> Result<Self, Error> {
        if let Some(folder) = save_dir {
            return Ok(Self { data: folder.to_owned(), config: folder.to_owned() });
        }
        let folders = directories::ProjectDirs::from("", "", "brasa").ok_or_else(|| {
            Error::invalid("saved data", "this user has no home folder; choose one with --save-dir")
        })?;
        Ok(Self { data: folders.data_dir().to_owned(), config: folders.config_dir().to_owned() })
    }

    pub fn data_dir(&self) -> &Path {
        &self.data
    }

    pub fn config_dir(&self) -> &Path {
        &self.config
    }

    /// The memory card of the cartridge with this id: empty if there is none that can be used.
    pub fn load_card(&self, id: &str) -> LoadedCard {
        let folder = self.data.join("cards");
        files::sweep(&folder);
        card::load(folder.join(file_name_for(id) + ".card"))
    }

    pub fn state_path(&self, id: &str, slot: u32) -> PathBuf {
        self.data.join("states").join(file_name_for(id)).join(format!("{slot}.state"))
    }
}
