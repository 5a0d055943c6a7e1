//! `brasa studio`: hands the studio the builder and the templates.

use crate::project::{self, AssetCache, bundled, template};
use brasa_machine::{Cartridge, Error};
use brasa_studio::Tools;
use brasa_studio::project::Sources;
use std::path::{Path, PathBuf};
use std::sync::Arc;

struct Console(AssetCache);

pub(crate) fn open(folder: Option<PathBuf>) -> Result<(), Error> {
    brasa_studio::run(Arc::new(Console(AssetCache::default())), folder)
}

impl Tools for Console {
    fn build(&self, sources: &Sources) -> Result<(Cartridge, Vec<String>), Error> {
        let build = project::build_edited(sources, &self.0)?;
        build.cartridge.load(&[])?;
        Ok((build.cartridge, build.warnings))
    }

    fn templates(&self) -> Vec<(&'static str, &'static str)> {
        template::all()
    }

    fn is_whole_game(&self, template: &str) -> bool {
        bundled::files(template).is_some()
    }

    fn build_template(&self, name: &str) -> Result<Cartridge, Error> {
        project::build_embedded(name, template::files(name)?, Default::default())
            .map(|build| build.cartridge)
    }

    fn create(&self, folder: &Path, title: &str, name: &str) -> Result<(), Error> {
        template::create(folder, title, name)
    }
}
