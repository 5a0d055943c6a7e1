//! A game's files at one moment, for other threads to read.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;
use std::{fs, io};

use brasa_assets::{Bank, Folder, ImportSettings};
use brasa_hostcalls::Rules;
use brasa_vm::{Image, Revision};

use crate::document::manifest::{self, plain_name};
use crate::document::{Content, Refusal, Version};

/// A folder of more files than this is not all a game's.
const MOST_FILES: usize = 20_000;
/// Folders of other tools' output.
const SKIPPED: [&str; 2] = ["target", "node_modules"];

/// The time and the length of each file, by name.
pub type Listing = BTreeMap<String, (Option<SystemTime>, u64)>;

/// A document that is not saved.
#[derive(Clone)]
pub struct Draft {
    pub version: Arc<Version>,
    /// What its file held when the edits were made, if that is known.
    pub base: Option<Arc<Version>>,
}

#[derive(Clone, Default)]
pub struct Sources {
    pub folder: PathBuf,
    pub drafts: BTreeMap<String, Draft>,
    /// The files of the assets, which may be outside the folder.
    pub(super) asset_files: Vec<String>,
}

impl Sources {
    /// What the editors have for a file, if that is not what the disk has.
    pub fn unsaved(&self, name: &Path) -> Option<&[u8]> {
        self.drafts.get(&plain_name(name.to_str()?)).map(|draft| draft.version.bytes())
    }

    /// With other content in one file, unless that is content which cannot be written.
    pub fn with(mut self, name: &str, content: &Content) -> Self {
        if !matches!(content, Content::Fixed { .. }) {
            self.drafts
                .insert(name.into(), Draft { version: Version::of(content.clone()), base: None });
        }
        self
    }

    pub fn text(&self, name: &str) -> Result<String, String> {
        let bytes = self.read(name.as_ref()).map_err(|error| brasa_machine::cause(&error))?;
        brasa_assets::decode_text(&bytes).map_err(|error| error.to_string())
    }

    /// A file as the console would have it. `level` is for an LDtk project.
    pub fn import(&self, name: &str, level: Option<String>) -> Result<Bank, Refusal> {
        let mut settings = ImportSettings::default();
        (settings.rules, settings.level) = (Rules::of(Revision::NEWEST).for_import(), level);
        let imported = brasa_assets::import_asset(name.as_ref(), &settings, self);
        imported.map(|it| it.bank).map_err(|error| error.cause.to_string())
    }

    /// Looks through the folder, but not into hidden ones or those of other games.
    pub fn listing(&self) -> Listing {
        let (mut listing, mut folders) = (Listing::new(), vec![String::new()]);
        let note = |listing: &mut Listing, name: String| {
            let file = fs::metadata(self.folder.join(&name)).ok().filter(fs::Metadata::is_file);
            listing.extend(file.map(|file| (name, (file.modified().ok(), file.len()))));
        };
        while let Some(folder) = folders.pop().filter(|_| listing.len() < MOST_FILES) {
            for entry in fs::read_dir(self.folder.join(&folder)).into_iter().flatten().flatten() {
                let Ok(own) = entry.file_name().into_string() else { continue };
                if own.starts_with('.') || own.contains(|it: char| it.is_control() || it == '\\') {
                    continue;
                }
                if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    note(&mut listing, format!("{folder}{own}"));
                } else if !SKIPPED.contains(&&*own) && !entry.path().join(manifest::FILE).exists() {
                    folders.push(format!("{folder}{own}/"));
                }
            }
        }
        self.asset_files.iter().for_each(|name| note(&mut listing, name.clone()));
        listing
    }
}

pub(super) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    brasa_desktop::files::read_limited(path, Image::MAX_FILE_SIZE)
}

impl Folder for Sources {
    fn read(&self, name: &Path) -> io::Result<Vec<u8>> {
        self.unsaved(name).map_or_else(|| read_file(&self.folder.join(name)), |it| Ok(it.to_vec()))
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(self.folder.join(folder)).into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }
}
