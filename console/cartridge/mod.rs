//! A game, ready to put in a machine: read from a `.pbx`, or built from its source.

mod backtrace;
mod build;
mod files;
mod manifest;

pub(crate) use files::{EmbeddedFiles, Trail};
pub(crate) use manifest::FILE_NAME as MANIFEST;

use crate::error::Error;
use crate::media::Bitmap;
use crate::{bundled, store};
use brasa_assets::{AssetTable, Bank};
use brasa_compiler::DebugInfo;
use brasa_vm::{Image, LoadError, Program};
use build::{Built, Language};
use files::Files;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A parsed PBX file with its assets. It is verified when a [`Machine`](crate::Machine) loads
/// it. Clones share one copy.
#[derive(Clone)]
pub struct Cartridge(Arc<Contents>);

struct Contents {
    /// What messages call it: a path, or a bundled game's name.
    name: String,
    bytes: Vec<u8>,
    hash: u64,
    image: Image,
    assets: Arc<AssetTable>,
    title: String,
    save_id: String,
    debug: Option<DebugInfo>,
    source_folder: Option<PathBuf>,
}

impl Cartridge {
    /// Opens a `.pbx` file, or builds a source folder or a lone `.brasa` or `.pasm` file. If
    /// nothing is at `path` and it is a bundled game's name, gives that game.
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::open_with(path, false, &Trail::default())
    }

    /// Reads the bytes of a `.pbx` file. Messages call it `name`.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self, Error> {
        Contents::parse(name, bytes).map(|contents| Self(Arc::new(contents)))
    }

    /// [`open`](Self::open), leaving in `trail` every file that decided the result.
    pub(crate) fn open_with(path: &Path, release: bool, trail: &Trail) -> Result<Self, Error> {
        let name = path.display().to_string();
        if let Some(game) = bundled::files(&name).filter(|_| !is_cartridge(path)) {
            return Self::built(&name, build::folder(&Files::Embedded(game), release)?, None);
        }
        let folder = if path.is_dir() { path } else { store::folder_of(path) };
        let files = Files::Disk { folder, trail };
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let language = Language::of(path);
        let is_main = language.is_some_and(|language| file_name == language.main_file());
        let built = if path.is_dir() || file_name == MANIFEST || is_main && files.has(MANIFEST) {
            build::folder(&files, release)?
        } else if let Some(language) = language {
            build::lone(&files, path, language, release)?
        } else {
            trail.note(path);
            return Self::from_bytes(&name, read_pbx(path)?);
        };
        Self::built(&name, built, Some(folder.to_owned()))
    }

    pub(crate) fn from_embedded(name: &str, files: EmbeddedFiles) -> Result<Self, Error> {
        Self::built(name, build::folder(&Files::Embedded(files), false)?, None)
    }

    /// Source takes the same way in as a stranger's file: through its bytes.
    fn built(name: &str, built: Built, source_folder: Option<PathBuf>) -> Result<Self, Error> {
        let Built { image, debug } = built;
        let bytes = image.to_bytes();
        drop(image);
        let contents = Contents::parse(name, bytes)?;
        Ok(Self(Arc::new(Contents { debug: Some(debug), source_folder, ..contents })))
    }

    /// The `.pbx` file.
    pub fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// The XXH3 hash of those bytes, which tells one build from another.
    pub fn hash(&self) -> u64 {
        self.0.hash
    }

    /// The manifest's title, or else the file's name.
    pub fn title(&self) -> &str {
        &self.0.title
    }

    pub(crate) fn name(&self) -> &str {
        &self.0.name
    }

    /// Names its memory card and save states: the manifest's id, or else the hash.
    pub(crate) fn save_id(&self) -> &str {
        &self.0.save_id
    }

    /// The program and its manifest. The assets section has been moved to [`Self::assets`].
    pub(crate) fn image(&self) -> &Image {
        &self.0.image
    }

    pub(crate) fn assets(&self) -> &Arc<AssetTable> {
        &self.0.assets
    }

    /// Present if it was built from source just now.
    pub(crate) fn debug(&self) -> Option<&DebugInfo> {
        self.0.debug.as_ref()
    }

    /// The folder that the file names in [`Self::debug`] are relative to.
    pub(crate) fn source_folder(&self) -> Option<&Path> {
        self.0.source_folder.as_deref()
    }

    /// The image asset named `cover`.
    pub(crate) fn cover(&self) -> Option<Bitmap> {
        self.assets().iter().find_map(|asset| match &asset.bank {
            Bank::Image(image) if asset.name == "cover" => Some(Bitmap::from(&**image)),
            _ => None,
        })
    }

    /// Checks its capabilities, links it to the console's host functions and verifies it.
    pub(crate) fn load(&self, denied: &[String]) -> Result<Program, Error> {
        Program::load(self.image(), brasa_hostcalls::host().interface(), denied)
            .map_err(|error| self.refusal(&error))
    }

    /// A load error, with its place in the source where that is known.
    pub(crate) fn refusal(&self, error: &LoadError) -> Error {
        let place = match *error {
            LoadError::Verify { function, offset, .. } => self.source_place(function, offset),
            _ => None,
        };
        Error::invalid(place.as_deref().unwrap_or(self.name()), error)
    }
}

impl Contents {
    fn parse(name: &str, bytes: Vec<u8>) -> Result<Self, Error> {
        let mut image = Image::parse(&bytes).map_err(|error| Error::invalid(name, error))?;
        let assets = AssetTable::parse(&std::mem::take(&mut image.assets))
            .map_err(|error| Error::invalid(name, error))?;
        let hash = xxhash_rust::xxh3::xxh3_64(&bytes);
        let stem = Path::new(name).file_stem().map_or("Untitled".into(), |s| s.to_string_lossy());
        let or = |text: &str, other| if text.trim().is_empty() { other } else { text.to_owned() };
        Ok(Self {
            name: name.to_owned(),
            title: or(&image.manifest.title, stem.into_owned()),
            save_id: or(&image.manifest.id, format!("{hash:016x}")),
            bytes,
            hash,
            image,
            assets: Arc::new(assets),
            debug: None,
            source_folder: None,
        })
    }
}

/// Whether `path` should win over a bundled game of the same name.
fn is_cartridge(path: &Path) -> bool {
    path.is_file() || path.join(MANIFEST).exists()
}

fn read_pbx(path: &Path) -> Result<Vec<u8>, Error> {
    if let Some(exported) = crate::export::unpack(path) {
        return Ok(exported);
    }
    store::read(path, Image::MAX_FILE_SIZE).map_err(|error| {
        let is_bare_word = path.components().count() == 1 && path.extension().is_none();
        if is_bare_word && error.is_not_found() {
            let games = bundled::names().join(", ");
            let reason = format!("no such file, folder or bundled game (those are: {games})");
            Error::invalid(path.display(), reason)
        } else {
            error
        }
    })
}
