//! Brasa's bank formats, built-in font and importers.
//!
//! An [`AssetTable`] holds a cartridge's banks, and is what the assets section of a PBX file
//! encodes. With the feature `import`, `import_asset` turns an artist's file into a [`Bank`].

// The banks have helpers that only the importers call.
#![cfg_attr(not(feature = "import"), allow(dead_code))]

mod animation;
mod bank;
pub mod color;
mod error;
pub mod font;
mod font_bank;
mod image;
#[cfg(feature = "import")]
mod import;
mod lookalike;
pub mod map;
mod rules;
mod shared;
mod sound;
mod table;
mod text;

pub use animation::{Animation, Tag};
pub use bank::{Bank, Kind};
pub use error::{AssetError, Place};
pub use font_bank::{Font, FontGlyph};
pub use image::{Image, Region};
#[cfg(feature = "import")]
pub use import::{
    Folder, ImportError, ImportOptions, ImportSettings, Imported, Stream, Warning, import,
    import_asset,
};
#[cfg(feature = "import")]
#[doc(hidden)]
pub use import::{check_xml_limits, read_tiled_cells};
pub use lookalike::Lookalike;
pub use map::Map;
pub use rules::ImportRules;
pub use sound::{Channel, Sound};
pub use table::{Asset, AssetTable, Entry};
pub use text::{TextError, decode_text};
