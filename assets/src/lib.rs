//! Brasa's bank formats, built-in font and importers.
//!
//! [`import`] turns an artist's file into a [`Bank`]; an [`AssetTable`] holds a cartridge's banks
//! and is what the assets section of a PBX file encodes.

pub mod color;
mod error;
pub mod font;
mod image;
mod import;
pub mod map;
mod sound;
mod table;
mod text;

pub use error::AssetError;
pub use image::{Image, Region};
pub use import::{ImportError, ImportOptions, import};
pub use map::Map;
pub use sound::Sound;
pub use table::{Asset, AssetTable, Bank, Kind};
pub use text::{TextError, decode_text};
