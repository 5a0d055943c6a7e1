//! Turns the files that artists' tools save into banks.

mod bytes;
mod element;
mod font;
mod format;
mod image;
mod job;
mod json;
mod ldtk;
mod map_builder;
mod settings;
mod sound;
mod tiled;
mod xml;

use std::io;
use std::path::{Path, PathBuf};

use crate::error::{Result, error};
use crate::{AssetError, Bank};
pub use job::{Folder, Stream, Warning};
use job::{Job, beside};
pub use settings::{ImportOptions, ImportSettings};
pub use tiled::read_tiled_cells;
pub use xml::check_xml_limits;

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
    let extension = job.path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let takes = |what, keys| job.settings.allow_only(what, keys);
    Ok(match extension.as_str() {
        "png" | "ase" | "aseprite" | "gif" | "bmp" | "jpg" | "jpeg" => match &job.settings.glyphs {
            Some(glyphs) => {
                takes(
                    "a font made from an image",
                    &["tile", "spacing", "margin", "glyphs", "characters"],
                )?;
                Bank::Font(font::sheet::import(job, glyphs)?.into())
            }
            None => {
                takes("an image", &["tile", "spacing", "margin", "glyphs"])?;
                Bank::Image(image::apply_alpha_rule(job, job.path, image::import(job)?).into())
            }
        },
        "ttf" | "otf" | "ttc" => {
            takes("an outline font", &["size", "characters", "smooth"])?;
            Bank::Font(font::outline::import(job)?.into())
        }
        "bdf" | "fnt" => {
            takes("a bitmap font", &["characters"])?;
            let import = if extension == "bdf" { font::bdf::import } else { font::bmfont::import };
            Bank::Font(import(job)?.into())
        }
        "wav" | "wave" | "ogg" | "oga" | "mp3" | "flac" | "mod" | "xm" | "s3m" => {
            takes("a sound", &["loop_start", "loop_end", "compress"])?;
            Bank::Sound(sound::import(job, &extension)?.into())
        }
        "tmx" | "tmj" => {
            takes("a Tiled map", &[])?;
            Bank::Map(tiled::import(job, tiled::read_text(job, job.path)?)?.into())
        }
        "ldtk" => {
            takes("an LDtk project", &["level"])?;
            Bank::Map(ldtk::import(job)?.into())
        }
        "json" => {
            takes("a JSON file", &[])?;
            import_json(job)?
        }
        "txt" | "csv" | "mml" => {
            takes("text", &[])?;
            Bank::Data(job.text(job.path)?.into())
        }
        "ldtkl" => return Err(error!("name its .ldtk project instead, and the level in `level`")),
        _ => {
            return Err(error!(
                "this kind of file cannot be imported; use .png, .aseprite, .gif, .bmp or .jpg for \
                 an image, .wav, .ogg, .mp3, .flac, .mod, .xm or .s3m for a sound, .tmx, .tmj or \
                 .ldtk for a map, .ttf, .otf, .bdf or .fnt for a font, or .json, .txt, .csv or \
                 .mml for data"
            ));
        }
    })
}

fn import_json(job: &Job) -> Result<Bank> {
    let text = job.text(job.path)?;
    json::check(job.path, &text)?;
    if tiled::is_json_map(&text) {
        if job.settings.rules.json_maps {
            return Ok(Bank::Map(tiled::import(job, text)?.into()));
        }
        job.warn_of_revision(error!("this Tiled map is imported as data, unless it is named .tmj"));
    }
    Ok(Bank::Data(text.into()))
}
