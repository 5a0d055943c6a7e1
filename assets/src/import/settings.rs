//! What a manifest can say about an asset's file.

use crate::ImportRules;
use crate::error::{Result, error};

/// A tile size, under the rules of machine revision 1. [`ImportSettings`] says more.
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

/// The import rules, and a field for each key of an asset in `cart.toml`.
/// A key that means nothing for the file is an error. Pairs are across and down, in pixels.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ImportSettings {
    /// The rules of the cartridge's machine revision.
    pub rules: ImportRules,
    /// The size of an image's tiles.
    pub tile: Option<[u32; 2]>,
    /// The gap between tiles.
    pub spacing: Option<[u32; 2]>,
    /// The gap before the first tile.
    pub margin: Option<[u32; 2]>,
    /// The characters that an image's tiles show, in order. This makes it a font.
    pub glyphs: Option<String>,
    /// The pixels in an outline font's em.
    pub size: Option<u32>,
    /// The characters to keep of a font.
    pub characters: Option<String>,
    /// Whether an outline font has soft edges.
    pub smooth: Option<bool>,
    /// The name of a level in an LDtk project.
    pub level: Option<String>,
    /// The second that a looping sound goes back to.
    pub loop_start: Option<f64>,
    /// The second at which it does.
    pub loop_end: Option<f64>,
    /// Whether a sound is compressed, whatever its length.
    pub compress: Option<bool>,
}

impl ImportSettings {
    /// Refuses any key but `keys`, which are those that `what` takes.
    pub(super) fn allow_only(&self, what: &str, keys: &[&str]) -> Result<()> {
        let given = [
            ("tile", self.tile.is_some()),
            ("spacing", self.spacing.is_some()),
            ("margin", self.margin.is_some()),
            ("glyphs", self.glyphs.is_some()),
            ("size", self.size.is_some()),
            ("characters", self.characters.is_some()),
            ("smooth", self.smooth.is_some()),
            ("level", self.level.is_some()),
            ("loop_start", self.loop_start.is_some()),
            ("loop_end", self.loop_end.is_some()),
            ("compress", self.compress.is_some()),
        ];
        match given.into_iter().find(|(key, given)| *given && !keys.contains(key)) {
            Some(("tile", _)) => Err(error!("only an image takes a tile size")),
            Some((key, _)) if keys.is_empty() => Err(error!("{what} takes no `{key}`")),
            Some((key, _)) => Err(error!("{what} takes no `{key}`, only `{}`", keys.join("`, `"))),
            None if self.tile.is_none() && self.spacing.or(self.margin).is_some() => {
                Err(error!("`spacing` and `margin` need `tile`"))
            }
            None => Ok(()),
        }
    }
}

impl From<ImportOptions> for ImportSettings {
    fn from(options: ImportOptions) -> Self {
        Self { tile: options.tile.map(Into::into), ..Self::default() }
    }
}
