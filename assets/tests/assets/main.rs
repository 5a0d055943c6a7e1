//! Tests of the importers, the asset table, text decoding and the font.

mod font;
mod images;
mod maps;
mod sounds;
mod table;
mod text;

use brasa_assets::{Bank, ImportError, ImportOptions, import};
use std::io;
use std::path::Path;

/// Imports the first of some files.
fn import_files(files: &[(&str, &[u8])]) -> Result<Bank, ImportError> {
    import_with(files, ImportOptions::default())
}

fn import_with(files: &[(&str, &[u8])], options: ImportOptions) -> Result<Bank, ImportError> {
    let read = |path: &Path| {
        let file = files.iter().find(|(name, _)| Path::new(name) == path);
        file.map(|(_, bytes)| bytes.to_vec()).ok_or_else(|| io::ErrorKind::NotFound.into())
    };
    import(Path::new(files[0].0), &options, &read)
}

/// Checks that the first file is refused with its name and `cause`.
#[track_caller]
fn assert_refused(files: &[(&str, &[u8])], cause: &str) {
    let message = import_files(files).expect_err("the import should fail").to_string();
    assert!(message.starts_with(files[0].0) && message.contains(cause), "{message}");
}
