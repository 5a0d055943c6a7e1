//! From the files that a manifest lists to its assets, with messages that an editor can follow.

use super::asset_cache::{AssetCache, Packed, Recipe};
use super::files::Files;
use super::manifest::AssetSource;
use crate::cores;
use brasa_assets::{AssetError, AssetTable, Bank, Folder, Imported, Place};
use brasa_hostcalls::Rules;
use brasa_machine::Error;
use brasa_vm::Revision;
use std::fmt::Display;
use std::iter;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

/// Each may have a whole asset unpacked in memory.
const MOST_HELPERS: usize = 3;

pub(super) struct Importer<'a> {
    pub files: &'a Files<'a>,
    /// The path and the text of `cart.toml`.
    pub manifest: (&'a Path, &'a str),
    pub revision: Revision,
    pub cache: Option<&'a AssetCache>,
}

impl Importer<'_> {
    pub fn import_all(
        &self,
        assets: &[AssetSource],
        warnings: &mut Vec<String>,
    ) -> Result<AssetTable, Error> {
        let mut table = AssetTable::default();
        for (asset, early) in assets.iter().zip(self.import_at_once(assets)) {
            let packed = early.into_inner().unwrap_or_else(|| self.packed(asset))?;
            for warning in &packed.warnings {
                let place = self.place(asset, warning.place.as_ref());
                warnings.push(format!("warning: asset `{}`: {warning}\n --> {place}", asset.name));
            }
            let added = table.append(&packed.table);
            added.map_err(|error| failure(self.place(asset, None), asset, error))?;
        }
        self.cache.inspect(|cache| cache.keep_only(&table));
        Ok(table)
    }

    /// Imports on several cores, and stops soon after an error or once the assets are too large.
    fn import_at_once(&self, assets: &[AssetSource]) -> Vec<OnceLock<Result<Arc<Packed>, Error>>> {
        let results: Vec<_> = assets.iter().map(|_| OnceLock::new()).collect();
        let (next, so_far) = (AtomicUsize::new(0), Mutex::new(AssetTable::default()));
        let fits = |it: &Packed| so_far.lock().is_ok_and(|mut all| all.append(&it.table).is_ok());
        let work = || {
            let positions = iter::repeat_with(|| next.fetch_add(1, Relaxed));
            for position in positions.take_while(|&position| position < assets.len()) {
                let result = results[position].get_or_init(|| self.packed(&assets[position]));
                if !result.as_deref().is_ok_and(fits) {
                    next.store(assets.len(), Relaxed);
                }
            }
        };
        cores::with_helpers(MOST_HELPERS.min(assets.len().saturating_sub(1)), work, work);
        results
    }

    fn packed(&self, asset: &AssetSource) -> Result<Arc<Packed>, Error> {
        let (name, file, mut settings) =
            (asset.name.clone(), asset.file.clone(), asset.settings.clone());
        settings.rules = Rules::of(self.revision).for_import();
        let recipe = Recipe { name, file, settings, preload: asset.preload };
        let import = |recipe: &Recipe, folder: &dyn Folder| {
            let Imported { bank, warnings, .. } = self.import(asset, recipe, folder)?;
            let table = pack(recipe, bank);
            let table = table.map_err(|error| failure(self.place(asset, None), asset, error))?;
            Ok(Packed { table, warnings })
        };
        match self.cache {
            Some(cache) => cache.get_or_import(recipe, self.files, import),
            None => import(&recipe, self.files).map(Arc::new),
        }
    }

    fn import(
        &self,
        asset: &AssetSource,
        recipe: &Recipe,
        folder: &dyn Folder,
    ) -> Result<Imported, Error> {
        let imported = brasa_assets::import_asset(&recipe.file, &recipe.settings, folder)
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

/// A table of this one asset, with its bank packed.
fn pack(recipe: &Recipe, bank: Bank) -> Result<AssetTable, AssetError> {
    let mut table = AssetTable::default();
    table.push(&recipe.name, bank, recipe.preload)?;
    AssetTable::open(table.to_bytes())
}

fn failure(place: impl Display, asset: &AssetSource, reason: impl Display) -> Error {
    Error::invalid(place, format_args!("asset `{}`: {reason}", asset.name))
}
