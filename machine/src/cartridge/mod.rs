//! A game, ready to put in a machine.

mod backtrace;
mod reads;

pub use backtrace::{SourceCall, SourceMap};
pub use reads::Reads;

use crate::bitmap::Bitmap;
use crate::error::Error;
use brasa_assets::{AssetTable, Bank};
use brasa_vm::{Image, LoadError, Program, Revision};
use std::path::Path;
use std::sync::Arc;

/// A parsed PBX file with its assets. It is verified when a [`Machine`](crate::Machine) loads
/// it. Clones share one copy.
#[derive(Clone)]
pub struct Cartridge {
    contents: Arc<Contents>,
    /// Present if it was built from source just now.
    source_map: Option<Arc<dyn SourceMap>>,
}

struct Contents {
    /// What messages call it: a path, or a bundled game's name.
    name: String,
    bytes: Arc<Vec<u8>>,
    hash: u64,
    revision: Revision,
    image: Image,
    assets: Arc<AssetTable>,
    title: String,
    save_id: String,
    reads: Reads,
}

impl Cartridge {
    /// Reads the bytes of a `.pbx` file. Messages call it `name`.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self, Error> {
        let (mut image, revision) =
            Image::parse_with_revision(&bytes).map_err(|error| Error::invalid(name, error))?;
        let bytes = Arc::new(bytes);
        let assets = AssetTable::open_in(&bytes, std::mem::take(&mut image.assets))
            .map_err(|error| Error::invalid(name, error))?;
        let hash = xxhash_rust::xxh3::xxh3_64(&bytes);
        let stem = Path::new(name).file_stem().map_or("Untitled".into(), |s| s.to_string_lossy());
        let or = |text: &str, other| if text.trim().is_empty() { other } else { text.to_owned() };
        let contents = Contents {
            name: name.to_owned(),
            title: or(&image.manifest.title, stem.into_owned()),
            save_id: or(&image.manifest.id, format!("{hash:016x}")),
            reads: Reads::of(&image),
            bytes,
            hash,
            revision,
            image,
            assets: Arc::new(assets),
        };
        Ok(Self { contents: Arc::new(contents), source_map: None })
    }

    /// The same cartridge, with names and lines for its backtraces.
    #[must_use]
    pub fn with_source_map(self, source_map: Arc<dyn SourceMap>) -> Self {
        Self { source_map: Some(source_map), ..self }
    }

    /// The same program and assets, marked to run under `revision`.
    pub fn for_revision(&self, revision: Revision) -> Result<Self, Error> {
        if revision == self.revision() {
            return Ok(self.clone());
        }
        let image = Image::parse(self.bytes()).map_err(|error| self.refusal(&error))?;
        let marked = Self::from_bytes(self.name(), image.to_bytes_for(revision))?;
        Ok(Self { source_map: self.source_map.clone(), ..marked })
    }

    /// The `.pbx` file.
    pub fn bytes(&self) -> &[u8] {
        &self.contents.bytes
    }

    /// The XXH3 hash of those bytes, which tells one build from another.
    pub fn hash(&self) -> u64 {
        self.contents.hash
    }

    pub fn revision(&self) -> Revision {
        self.contents.revision
    }

    /// The manifest's title, or else the file's name.
    pub fn title(&self) -> &str {
        &self.contents.title
    }

    pub fn name(&self) -> &str {
        &self.contents.name
    }

    /// Names its memory card and save states: the manifest's id, or else the hash.
    pub fn save_id(&self) -> &str {
        &self.contents.save_id
    }

    /// The program and its manifest. The assets section has been moved to [`Self::assets`].
    pub fn image(&self) -> &Image {
        &self.contents.image
    }

    pub fn assets(&self) -> &Arc<AssetTable> {
        &self.contents.assets
    }

    pub fn reads(&self) -> Reads {
        self.contents.reads
    }

    /// The image asset named `cover`.
    pub fn cover(&self) -> Option<Bitmap> {
        match self.assets().entry(self.assets().id("cover")?)?.bank() {
            Ok(Bank::Image(image)) => Some(Bitmap::from(&**image)),
            _ => None,
        }
    }

    /// Checks its capabilities, links it to the console's syscalls and verifies it.
    pub fn load(&self, denied: &[String]) -> Result<Program, Error> {
        Program::load(self.image(), brasa_hostcalls::host().interface(), denied)
            .map_err(|error| self.refusal(&error))
    }

    /// A load error, with its place in the source where that is known.
    pub fn refusal(&self, error: &LoadError) -> Error {
        let place = match *error {
            LoadError::Verify { function, offset, .. } => self.source_place(function, offset),
            _ => None,
        };
        Error::invalid(place.as_deref().unwrap_or(self.name()), error)
    }
}
