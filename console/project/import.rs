//! From the files that a manifest lists to its assets, with messages that an editor can follow.

use super::files::Files;
use super::manifest::AssetSource;
use brasa_assets::{AssetTable, Bank, Imported, Place};
use brasa_hostcalls::Rules;
use brasa_machine::Error;
use brasa_vm::Revision;
use std::fmt::Display;
use std::path::Path;

pub(super) struct Importer<'a> {
    pub files: &'a Files<'a>,
    /// The path and the text of `cart.toml`.
    pub manifest: (&'a Path, &'a str),
    pub revision: Revision,
}

impl Importer<'_> {
    pub fn import_all(
        &self,
        assets: &[AssetSource],
        warnings: &mut Vec<String>,
    ) -> Result<AssetTable, Error> {
        let mut table = AssetTable::default();
        for asset in assets {
            let imported = self.import(asset)?;
            for warning in &imported.warnings {
                let place = self.place(asset, warning.place.as_ref());
                warnings.push(format!("warning: asset `{}`: {warning}\n --> {place}", asset.name));
            }
            let added = table.push(&asset.name, imported.bank, asset.preload);
            added.map_err(|error| failure(self.place(asset, None), asset, error))?;
        }
        Ok(table)
    }

    fn import(&self, asset: &AssetSource) -> Result<Imported, Error> {
        let mut settings = asset.settings.clone();
        settings.rules = Rules::of(self.revision).for_import();
        let imported = brasa_assets::import_asset(&asset.file, &settings, self.files)
            .map_err(|error| failure(self.place(asset, error.cause.place()), asset, &error))?;
        let is_music = asset.file.extension().is_some_and(|kind| kind.eq_ignore_ascii_case("mml"));
        if let (Bank::Data(text), true) = (&imported.bank, is_music) {
            brasa_hostcalls::check_mml(text).map_err(|error| {
                let path = self.files.path(&asset.file);
                let place = format!("{}:{}:{}", path.display(), error.line, error.column);
                failure(place, asset, error.message)
            })?;
        }
        Ok(imported)
    }

    /// A place in one of the asset's own files, or else its line in the manifest.
    fn place(&self, asset: &AssetSource, own: Option<&Place>) -> Place {
        let Some(mut place) = own.cloned() else {
            return Place::of(self.manifest.0, self.manifest.1, asset.offset);
        };
        place.path = self.files.path(&place.path);
        place
    }
}

fn failure(place: impl Display, asset: &AssetSource, reason: impl Display) -> Error {
    Error::invalid(place, format_args!("asset `{}`: {reason}", asset.name))
}
