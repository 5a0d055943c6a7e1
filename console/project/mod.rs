//! Finds a game by its path or name, and builds it if it is source.

mod asset_cache;
mod build;
pub(crate) mod bundled;
mod files;
mod import;
mod manifest;
mod source_map;
mod survey;
pub(crate) mod template;
pub(crate) mod walk;
mod watch;

pub(crate) use asset_cache::AssetCache;
pub(crate) use files::{FilesRead, SOURCE_LIMIT};
pub(crate) use manifest::FILE_NAME as MANIFEST;
pub(crate) use survey::Survey;
pub(crate) use watch::Watcher;

use brasa_compiler::DebugInfo;
use brasa_desktop::files::{folder_of, read};
use brasa_desktop::{Builds, Games, appended, terminal};
use brasa_machine::{Cartridge, Error};
use brasa_player::engine::Source;
use brasa_vm::{Image, Revision};
use build::{Built, Language};
use files::{EmbeddedFiles, Files};
use source_map::DebugMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How to build a game that is source.
#[derive(Clone, Copy, Default)]
pub(crate) struct BuildOptions {
    pub release: bool,
    /// For a lone source file, in place of the newest: that of the replay about to be played.
    pub revision: Option<Revision>,
    pub testing: Testing,
}

/// What a build does about `test` blocks. With them come the game's files that nothing imports,
/// if they have any, and whatever capabilities they use.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Testing {
    #[default]
    LeaveOut,
    List,
    /// Runs the one at this position in place of the game.
    Run(usize),
}

impl BuildOptions {
    pub fn for_replay(revision: Option<Revision>) -> Self {
        Self { revision, ..Self::default() }
    }
}

/// A cartridge, and what is known of its source if it was built just now.
pub(crate) struct Build {
    pub cartridge: Cartridge,
    pub debug: Option<Arc<DebugInfo>>,
    /// The folder that the file names in `debug` are relative to. A bundled game has none.
    pub folder: Option<PathBuf>,
    /// Whole messages, each beginning with `warning:`.
    pub warnings: Vec<String>,
    pub tests: Vec<brasa_compiler::Test>,
}

impl Build {
    /// Source takes the same way in as a stranger's file: through its bytes.
    fn of(name: &str, built: Built, folder: Option<PathBuf>) -> Result<Self, Error> {
        let Built { image, revision, debug, warnings, tests } = built;
        let (bytes, debug) = (image.to_bytes_for(revision), Arc::new(debug));
        drop(image);
        let source_map = Arc::new(DebugMap(debug.clone()));
        let cartridge = Cartridge::from_bytes(name, bytes)?.with_source_map(source_map);
        Ok(Self { cartridge, debug: Some(debug), folder, warnings, tests })
    }

    /// The cartridge, once the warnings are on standard error.
    pub fn warn(self) -> Cartridge {
        self.warnings.iter().for_each(|warning| terminal::say(warning.trim_end()));
        self.cartridge
    }
}

/// The game at `path`, built in the usual way if need be.
pub(crate) fn open(path: &Path) -> Result<Cartridge, Error> {
    build(path, BuildOptions::default()).map(|build| build.cartridge)
}

/// Opens a `.pbx` file or an exported game, or builds a source folder or a lone source file. If
/// nothing is at `path` and it is a bundled game's name, gives that game.
pub(crate) fn build(path: &Path, options: BuildOptions) -> Result<Build, Error> {
    build_noting(path, options, &FilesRead::default())
}

/// [`build`], noting in `files_read` every file that decided the result.
pub(crate) fn build_noting(
    path: &Path,
    options: BuildOptions,
    files_read: &FilesRead,
) -> Result<Build, Error> {
    build_with(path, options, files_read, None)
}

/// [`build_noting`], importing only the assets that have changed since `cache` was last used.
pub(crate) fn build_cached(
    path: &Path,
    options: BuildOptions,
    files_read: &FilesRead,
    cache: &AssetCache,
) -> Result<Build, Error> {
    build_with(path, options, files_read, Some(cache))
}

fn build_with(
    path: &Path,
    options: BuildOptions,
    files_read: &FilesRead,
    cache: Option<&AssetCache>,
) -> Result<Build, Error> {
    let name = path.display().to_string();
    if bundled::files(&name).is_some() && !is_cartridge(path) {
        return build_bundled(&name, options);
    }
    let folder = if path.is_dir() { path } else { folder_of(path) };
    let files = Files::Disk { folder, files_read };
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    let language = Language::of(path);
    let is_main = language.is_some_and(|language| file_name == language.main_file());
    let built = if path.is_dir() || file_name == MANIFEST || is_main && files.has(MANIFEST) {
        build::folder(&files, options, cache)?
    } else if let Some(language) = language {
        build::lone(&files, path, language, options)?
    } else {
        files_read.note(path);
        let cartridge = Cartridge::from_bytes(&name, read_pbx(path)?)?;
        return Ok(Build {
            cartridge,
            debug: None,
            folder: None,
            warnings: Vec::new(),
            tests: Vec::new(),
        });
    };
    Build::of(&name, built, Some(folder.to_owned()))
}

fn build_bundled(name: &str, options: BuildOptions) -> Result<Build, Error> {
    build_embedded(name, bundled::files(name).unwrap_or_default(), options)
}

pub(crate) fn build_embedded(
    name: &str,
    files: EmbeddedFiles,
    options: BuildOptions,
) -> Result<Build, Error> {
    let files = Files::Embedded(files);
    Build::of(name, build::folder(&files, options, None)?, None)
}

/// Builds a game whose files are not all on the disk.
#[cfg(feature = "studio")]
pub(crate) fn build_edited(
    folder: &(dyn brasa_assets::Folder + Sync),
    cache: &AssetCache,
) -> Result<Build, Error> {
    Build::of(
        "the game",
        build::folder(&Files::Edited(folder), BuildOptions::default(), Some(cache))?,
        None,
    )
}

/// The text of a source file or a manifest.
pub(crate) fn read_source(path: &Path) -> Result<String, Error> {
    Files::Disk { folder: Path::new("."), files_read: &FilesRead::default() }.text(path)
}

/// Whether `path` should win over a bundled game of the same name.
fn is_cartridge(path: &Path) -> bool {
    path.is_file() || path.join(MANIFEST).exists()
}

fn read_pbx(path: &Path) -> Result<Vec<u8>, Error> {
    if let Some(exported) = appended::read(path) {
        return Ok(exported);
    }
    read(path, Image::MAX_FILE_SIZE).map_err(|error| {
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

/// Every kind of game, for the window.
#[cfg_attr(not(feature = "desktop"), allow(dead_code))]
pub(crate) struct Projects;

#[cfg_attr(not(feature = "desktop"), allow(dead_code))]
impl Projects {
    fn build(source: &Source, options: BuildOptions) -> Result<Build, Error> {
        match source {
            Source::Bundled(name) => build_bundled(name, options),
            Source::Path(path) => build(path, options),
        }
    }
}

impl Games for Projects {
    fn open(&self, source: &Source, revision: Option<Revision>) -> Result<Cartridge, Error> {
        Self::build(source, BuildOptions::for_replay(revision)).map(Build::warn)
    }

    fn open_quietly(&self, source: &Source) -> Result<Cartridge, Error> {
        Self::build(source, BuildOptions::default()).map(|build| build.cartridge)
    }

    fn watch(
        &self,
        path: &Path,
        revision: Option<Revision>,
    ) -> Result<Option<Box<dyn Builds>>, Error> {
        Ok(Some(Box::new(Watcher::start(path, BuildOptions::for_replay(revision))?)))
    }

    fn has_studio(&self) -> bool {
        cfg!(feature = "studio")
    }

    fn bundled(&self) -> Vec<&'static str> {
        bundled::names()
    }
}
