//! What the language server needs of a manifest, whose text may not be on the disk yet.

use super::files::{Files, FilesRead};
use super::import::Importer;
use super::manifest::{self, CartToml};
use brasa_machine::Error;
use brasa_vm::Revision;
use std::path::{Path, PathBuf};

pub(crate) struct Survey {
    path: PathBuf,
    text: String,
    cart: CartToml,
}

impl Survey {
    pub fn read(path: &Path, text: &str) -> Result<Self, Error> {
        manifest::parse(path, text).map(|cart| Self { path: path.into(), text: text.into(), cart })
    }

    pub fn capabilities(&self) -> &[String] {
        &self.cart.manifest.capabilities
    }

    /// Each asset's name and file, in the order of their ids.
    pub fn assets(&self) -> impl Iterator<Item = (&str, &Path)> {
        self.cart.assets.iter().map(|asset| (&*asset.name, &*asset.file))
    }

    /// Imports each asset only to see what is wrong with it. Gives the errors and the warnings.
    pub fn check_assets(&self, folder: &Path, files_read: &FilesRead) -> (Vec<Error>, Vec<String>) {
        let (files, revision) =
            (&Files::Disk { folder, files_read }, self.cart.revision.unwrap_or(Revision::FIRST));
        let (importer, mut warnings) = (
            Importer { files, manifest: (&self.path, &self.text), revision, cache: None },
            Vec::new(),
        );
        let errors = self
            .cart
            .assets
            .chunks(1)
            .filter_map(|asset| importer.import_all(asset, &mut warnings).err());
        (errors.collect(), warnings)
    }
}
