//! Assets kept from one build to the next, so that only those that changed are imported again.
//!
//! An import is a pure function of its settings and of what it reads. So each asset is kept with a
//! hash of all that it read, which is read again to see if it still holds. Unlike a file's time and
//! size, that cannot miss a quick second save.

use brasa_assets::{AssetTable, Folder, ImportSettings, Stream, Warning};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

/// All that a manifest says of an asset.
#[derive(PartialEq)]
pub(super) struct Recipe {
    pub name: String,
    pub file: PathBuf,
    pub settings: ImportSettings,
    pub preload: bool,
}

/// One asset, imported and packed as it goes in a cartridge.
pub(super) struct Packed {
    pub table: AssetTable,
    pub warnings: Vec<Warning>,
}

/// The latest import of each of a game's assets. Threads may share it.
#[derive(Default)]
pub(crate) struct AssetCache(Mutex<BTreeMap<String, Arc<Kept>>>);

struct Kept {
    recipe: Recipe,
    inputs: Vec<Input>,
    packed: Arc<Packed>,
}

/// What an import found in a file or a folder. A file that could not be read has no hash.
enum Input {
    File(PathBuf, Option<u128>),
    Names(PathBuf, Vec<String>),
}

impl AssetCache {
    /// The asset as it was kept, if nothing has changed, and otherwise what `import` makes.
    pub(super) fn get_or_import<E>(
        &self,
        recipe: Recipe,
        folder: &dyn Folder,
        import: impl FnOnce(&Recipe, &dyn Folder) -> Result<Packed, E>,
    ) -> Result<Arc<Packed>, E> {
        let is_current = |inputs: &[Input]| inputs.iter().all(|input| input.holds(folder));
        let kept = self.lock().get(&recipe.name).cloned();
        if let Some(kept) = kept.filter(|kept| kept.recipe == recipe && is_current(&kept.inputs)) {
            return Ok(kept.packed.clone());
        }
        let recorder = Recorder { folder, inputs: RefCell::default() };
        let packed = Arc::new(import(&recipe, &recorder)?);
        let inputs = recorder.inputs.into_inner();
        // A file that is read in parts may have been written meanwhile.
        if is_current(&inputs) {
            let kept = Kept { recipe, inputs, packed: packed.clone() };
            self.lock().insert(kept.recipe.name.clone(), Arc::new(kept));
        }
        Ok(packed)
    }

    /// Frees the assets that `table` does not have.
    pub(super) fn keep_only(&self, table: &AssetTable) {
        self.lock().retain(|name, _| table.id(name).is_some());
    }

    fn lock(&self) -> MutexGuard<'_, BTreeMap<String, Arc<Kept>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Input {
    fn holds(&self, folder: &dyn Folder) -> bool {
        match self {
            Self::File(path, hash) => hash_of(folder, path) == *hash,
            Self::Names(path, names) => folder.list(path) == *names,
        }
    }
}

fn hash_of(folder: &dyn Folder, path: &Path) -> Option<u128> {
    let (mut file, mut hasher, mut buffer) =
        (folder.open(path).ok()?, Xxh3::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer).ok()? {
            0 => return Some(hasher.digest128()),
            length => hasher.update(&buffer[..length]),
        }
    }
}

/// A folder that notes what is asked of it.
struct Recorder<'a> {
    folder: &'a dyn Folder,
    inputs: RefCell<Vec<Input>>,
}

impl Folder for Recorder<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = self.folder.read(path);
        let hash = bytes.as_deref().ok().map(xxh3_128);
        self.inputs.borrow_mut().push(Input::File(path.into(), hash));
        bytes
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        self.inputs.borrow_mut().push(Input::File(path.into(), hash_of(self.folder, path)));
        self.folder.open(path)
    }

    fn list(&self, path: &Path) -> Vec<String> {
        let names = self.folder.list(path);
        self.inputs.borrow_mut().push(Input::Names(path.into(), names.clone()));
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Default)]
    struct Files(BTreeMap<&'static str, &'static str>);

    impl Folder for Files {
        fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
            let text = self.0.get(path.to_str().unwrap()).ok_or(io::ErrorKind::NotFound)?;
            Ok(text.as_bytes().into())
        }

        fn list(&self, _: &Path) -> Vec<String> {
            self.0.keys().filter(|name| name.ends_with("project")).map(|&it| it.into()).collect()
        }
    }

    /// Whether an asset that reads, opens, looks for and lists files had to be imported.
    fn is_imported(cache: &AssetCache, files: &Files, size: u32) -> bool {
        let mut settings = ImportSettings::default();
        settings.size = Some(size);
        let recipe = Recipe { name: "level".into(), file: "map".into(), settings, preload: true };
        let mut is_imported = false;
        let packed = cache.get_or_import(recipe, files, |recipe, folder| {
            is_imported = true;
            folder.read(&recipe.file)?;
            folder.open("tiles".as_ref())?;
            let _ = (folder.read("optional".as_ref()), folder.list("".as_ref()));
            io::Result::Ok(Packed { table: AssetTable::default(), warnings: Vec::new() })
        });
        packed.map(|_| is_imported).unwrap()
    }

    #[test]
    fn an_asset_is_imported_again_only_when_something_that_it_read_has_changed() {
        let (cache, mut files) =
            (AssetCache::default(), Files([("map", "1"), ("tiles", "1")].into()));
        assert!(is_imported(&cache, &files, 8));
        for name in ["map", "tiles", "optional", "a project"] {
            files.0.insert("unrelated", name);
            assert!(!is_imported(&cache, &files, 8), "before {name}");
            files.0.insert(name, "2");
            assert!(is_imported(&cache, &files, 8), "after {name}");
        }
        assert_eq!([9, 9].map(|size| is_imported(&cache, &files, size)), [true, false]);
        cache.keep_only(&AssetTable::default());
        assert!(is_imported(&cache, &files, 9));
    }
}
