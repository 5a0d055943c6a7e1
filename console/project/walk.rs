//! Finds files under a folder.

use super::MANIFEST;
use brasa_machine::Error;
use std::fs;
use std::path::{Path, PathBuf};

/// Folders of other tools' output, which can be huge and can hold copies.
const SKIPPED: [&str; 2] = ["target", "node_modules"];
pub(crate) const SOURCE: &str = "brasa";

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|kind| kind.eq_ignore_ascii_case(extension))
}

/// The files under a folder that have an extension, in the order of their paths.
pub(crate) fn files_under(folder: &Path, extension: &str) -> Result<Vec<PathBuf>, Error> {
    let (mut found, unreadable) = (Vec::new(), |error| Error::read(folder, error));
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let (path, name) = (entry.path(), entry.file_name());
        if name.as_encoded_bytes().starts_with(b".") {
            continue;
        }
        // A link to a folder is not a folder here, so loops are never followed.
        if entry.file_type().map_err(unreadable)?.is_dir() {
            if !SKIPPED.iter().any(|&skipped| name == skipped) || path.join(MANIFEST).exists() {
                found.extend(files_under(&path, extension)?);
            }
        } else if has_extension(&path, extension) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

/// The nearest folder above a file that has a manifest, as a full path.
pub(crate) fn holder(file: &Path) -> Option<PathBuf> {
    let folder = brasa_desktop::files::folder_of(file).canonicalize().ok()?;
    folder.ancestors().find(|folder| folder.join(MANIFEST).is_file()).map(Path::to_owned)
}

/// The source files of a game's folder, by the names that the compiler has for them.
pub(crate) fn sources_of(game: &Path) -> Vec<String> {
    let own = |path: &PathBuf| holder(path) == game.canonicalize().ok();
    let name = |path: PathBuf| {
        Some(path.strip_prefix(game).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
    };
    files_under(game, SOURCE).unwrap_or_default().into_iter().filter(own).filter_map(name).collect()
}

pub(crate) fn has_tests(source: &Path) -> bool {
    super::read_source(source).is_ok_and(|text| brasa_compiler::has_tests(&text))
}
