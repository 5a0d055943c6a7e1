//! Turns the files that artists' tools save into banks.

mod job;
mod json;
mod png;
mod settings;
mod sound;
mod tiled;
mod wav;

use std::io;
use std::path::{Path, PathBuf};

use crate::error::{Result, ensure, error};
use crate::{AssetError, Bank};
use job::Job;
pub use job::{Folder, Warning};
pub use settings::{ImportOptions, ImportSettings};

/// The largest file that is imported, which is also the largest cartridge.
const MAX_FILE: usize = 256 << 20;
/// How deep the brackets or elements of a file may nest.
const MAX_NESTING: usize = 256;

/// A bank, and what its author should know about it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Imported {
    /// The asset's contents.
    pub bank: Bank,
    /// What was passed over or changed.
    pub warnings: Vec<Warning>,
}

/// A file that could not be imported.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}: {cause}", path.display())]
#[non_exhaustive]
pub struct ImportError {
    /// The file that was asked for.
    pub path: PathBuf,
    /// What is wrong with it, or with a file that it names.
    pub cause: AssetError,
}

/// As [`import_asset`], under the rules of machine revision 1 and without the warnings.
///
/// `read` supplies the file and any that it names, such as a map's tilesets.
pub fn import(
    path: &Path,
    options: &ImportOptions,
    read: &dyn Fn(&Path) -> io::Result<Vec<u8>>,
) -> std::result::Result<Bank, ImportError> {
    import_asset(path, &(*options).into(), &read).map(|imported| imported.bank)
}

/// Imports the file at `path` in `folder`. Its extension chooses the kind of bank.
pub fn import_asset(
    path: &Path,
    settings: &ImportSettings,
    folder: &dyn Folder,
) -> std::result::Result<Imported, ImportError> {
    let job = Job { path, settings, folder, warnings: Default::default() };
    let bank = import_bank(&job).map_err(|cause| ImportError { path: path.into(), cause })?;
    Ok(Imported { bank, warnings: job.warnings.into_inner() })
}

fn import_bank(job: &Job) -> Result<Bank> {
    let Job { path, settings, .. } = *job;
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    ensure!(settings.tile.is_none() || extension == "png", "only an image takes a tile size");
    Ok(match extension.as_str() {
        "png" => {
            let image = png::decode(job, path, None)?;
            let tile = settings.tile.unwrap_or([image.width(), image.height()]);
            let [spacing, margin] =
                [settings.spacing, settings.margin].map(Option::unwrap_or_default);
            Bank::Image(image.with_spaced_tiles(tile, spacing, margin)?.into())
        }
        "wav" | "wave" | "ogg" | "oga" => Bank::Sound(sound::decode(job.bytes(path)?)?.into()),
        "tmx" => Bank::Map(tiled::import(job)?.into()),
        "json" => {
            let text = job.text(path)?;
            json::check(path, &text)?;
            Bank::Data(text.into())
        }
        "txt" | "csv" | "mml" => Bank::Data(job.text(path)?.into()),
        _ => {
            return Err(error!(
                "this kind of file cannot be imported; use .png for an image, .wav or .ogg for a \
                 sound, .tmx for a map, or .json, .txt, .csv or .mml for data"
            ));
        }
    })
}

/// The error for bytes that are not the `expected` format, naming what they are if that is known.
fn wrong_format(bytes: &[u8], expected: &str) -> AssetError {
    let found = match bytes {
        [] => "empty",
        [0xff, 0xd8, 0xff, ..] => "a JPEG image",
        [b'G', b'I', b'F', b'8', ..] => "a GIF image",
        [b'B', b'M', ..] => "a BMP image",
        [b'I', b'D', b'3', ..] | [0xff, 0xf2..=0xfb, ..] => "MP3 sound",
        [b'f', b'L', b'a', b'C', ..] => "FLAC sound",
        _ if bytes.starts_with(b"version https://git-lfs") => "a Git LFS pointer",
        _ => return error!("it is not {expected}"),
    };
    error!("it is {found}, not {expected}")
}
