//! Turns the files that artists' tools save into banks.

mod data;
mod png;
mod sound;
mod tiled;
mod wav;

use std::io;
use std::path::{Path, PathBuf};

use crate::error::{Result, ensure, error};
use crate::{AssetError, Bank, decode_text};

/// The largest file that is imported, which is also the largest cartridge.
const MAX_FILE: usize = 256 << 20;
/// How deep the brackets or elements of a file may nest.
const MAX_NESTING: usize = 256;

type ReadFile<'a> = &'a dyn Fn(&Path) -> io::Result<Vec<u8>>;

/// What a manifest can say about an asset's file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct ImportOptions {
    tile: Option<(u32, u32)>,
}

impl ImportOptions {
    /// Cuts an image into tiles of this size.
    #[must_use]
    pub fn with_tile(mut self, width: u32, height: u32) -> Self {
        self.tile = Some((width, height));
        self
    }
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

/// Imports the file at `path`, choosing the format by its extension.
///
/// `read` supplies that file and any that it names, such as a map's tilesets.
pub fn import(
    path: &Path,
    options: &ImportOptions,
    read: &dyn Fn(&Path) -> io::Result<Vec<u8>>,
) -> std::result::Result<Bank, ImportError> {
    import_bank(path, options, read).map_err(|cause| ImportError { path: path.into(), cause })
}

fn import_bank(path: &Path, options: &ImportOptions, read: ReadFile) -> Result<Bank> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    ensure!(options.tile.is_none() || extension == "png", "only a PNG image takes a tile size");
    Ok(match extension.as_str() {
        "png" => {
            let image = png::decode(&read_bytes(path, read)?, None)?;
            let (width, height) = options.tile.unwrap_or((image.width(), image.height()));
            Bank::Image(image.with_tile(width, height)?.into())
        }
        "wav" | "wave" | "ogg" | "oga" => {
            Bank::Sound(sound::decode(read_bytes(path, read)?)?.into())
        }
        "tmx" => Bank::Map(tiled::import(path, read)?.into()),
        "json" => Bank::Data(data::checked_json(read_text(path, read)?)?.into()),
        "txt" | "csv" | "mml" => Bank::Data(read_text(path, read)?.into()),
        _ => {
            return Err(error!(
                "this kind of file cannot be imported; use .png for an image, .wav or .ogg for a \
                 sound, .tmx for a map, or .json, .txt, .csv or .mml for data"
            ));
        }
    })
}

fn read_bytes(path: &Path, read: ReadFile) -> Result<Vec<u8>> {
    let bytes = read(path).map_err(|cause| error!("cannot read it: {cause}"))?;
    ensure!(bytes.len() <= MAX_FILE, "the file passes the limit of {} MiB", MAX_FILE >> 20);
    Ok(bytes)
}

fn read_text(path: &Path, read: ReadFile) -> Result<String> {
    decode_text(&read_bytes(path, read)?).map_err(|cause| error!("{cause}"))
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
