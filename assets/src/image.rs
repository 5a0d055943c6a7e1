//! The image bank: RGB565 pixels, each opaque or transparent.

use crate::color::to_565;
use crate::error::{Result, ensure};

/// A rectangle of an image, in pixels.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Region {
    /// The left edge.
    pub x: u16,
    /// The top edge.
    pub y: u16,
    /// The width.
    pub width: u16,
    /// The height.
    pub height: u16,
}

impl Region {
    /// The width and the height.
    pub fn size(self) -> [u16; 2] {
        [self.width, self.height]
    }
}

/// A picture, which is also a sheet of equal tiles numbered row by row from 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Image {
    pub(crate) width: u16,
    pub(crate) height: u16,
    pub(crate) tile_width: u16,
    pub(crate) tile_height: u16,
    pub(crate) colors: Vec<u16>,
    pub(crate) mask: Vec<u8>,
    pub(crate) palette: Vec<u32>,
    pub(crate) indices: Vec<u8>,
}

impl Image {
    /// The longest side that an image may have.
    pub const MAX_SIDE: u32 = 8192;

    /// Builds an image of one tile from rows of red, green, blue and alpha.
    /// Alpha under 128 is transparent.
    pub fn from_rgba(
        width: u32,
        height: u32,
        pixels: impl IntoIterator<Item = [u8; 4]>,
    ) -> Result<Self> {
        let (width, height) = Self::checked_size(width, height)?;
        let count = usize::from(width) * usize::from(height);
        let (colors, mask): (Vec<u16>, Vec<u8>) = pixels
            .into_iter()
            .map(|pixel| match pixel {
                [.., 0..128] => (0, 0),
                _ => (to_565(u32::from_be_bytes(pixel) >> 8), 0xff),
            })
            .unzip();
        ensure!(mask.len() == count, "{} pixels do not fill {width}×{height}", mask.len());
        let (tile_width, tile_height) = (width, height);
        let (palette, indices) = (Vec::new(), Vec::new());
        Ok(Self { width, height, tile_width, tile_height, colors, mask, palette, indices })
    }

    /// Cuts the image into tiles. A strip too narrow for a whole tile belongs to none.
    pub fn with_tile(mut self, width: u32, height: u32) -> Result<Self> {
        ensure!(
            (1..=self.width()).contains(&width) && (1..=self.height()).contains(&height),
            "a tile of {width}×{height} does not fit an image of {}×{}",
            self.width,
            self.height
        );
        (self.tile_width, self.tile_height) = (width as u16, height as u16);
        Ok(self)
    }

    pub(crate) fn checked_size(width: u32, height: u32) -> Result<(u16, u16)> {
        ensure!(width > 0 && height > 0, "the image has no pixels");
        ensure!(
            width.max(height) <= Self::MAX_SIDE,
            "the image is {width}×{height}, and the limit for a side is {}",
            Self::MAX_SIDE
        );
        Ok((width as u16, height as u16))
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width.into()
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height.into()
    }

    /// The RGB565 colour at a place; `None` where it is transparent or outside.
    pub fn pixel(&self, x: u32, y: u32) -> Option<u16> {
        let at =
            (x < self.width() && y < self.height()).then(|| (y * self.width() + x) as usize)?;
        (self.mask[at] != 0).then(|| self.colors[at])
    }

    /// Every pixel's RGB565 colour, row by row.
    pub fn colors(&self) -> &[u16] {
        &self.colors
    }

    /// For every pixel, 0 if it is transparent and 255 if not.
    pub fn mask(&self) -> &[u8] {
        &self.mask
    }

    /// An indexed image's `0xRRGGBB` colours in the file's order; empty for other images.
    pub fn palette(&self) -> &[u32] {
        &self.palette
    }

    /// For every pixel of an indexed image, its place in the palette; empty for other images.
    pub fn indices(&self) -> &[u8] {
        &self.indices
    }

    /// The whole image as a region.
    pub fn whole(&self) -> Region {
        Region { x: 0, y: 0, width: self.width, height: self.height }
    }

    /// Whether all of `region` lies inside the image.
    pub fn contains(&self, region: Region) -> bool {
        u32::from(region.x) + u32::from(region.width) <= self.width()
            && u32::from(region.y) + u32::from(region.height) <= self.height()
    }

    /// How many whole tiles the sheet holds.
    pub fn tile_count(&self) -> u32 {
        u32::from(self.width / self.tile_width) * u32::from(self.height / self.tile_height)
    }

    /// Where tile `index` is.
    #[inline]
    pub fn tile(&self, index: u32) -> Option<Region> {
        let (width, height) = (self.tile_width, self.tile_height);
        let columns = u32::from(self.width / width);
        let (column, row) = (index % columns, index / columns);
        (row < u32::from(self.height / height)).then(|| Region {
            x: column as u16 * width,
            y: row as u16 * height,
            width,
            height,
        })
    }
}
