//! The image bank: RGB565 pixels with their alpha.

use crate::Animation;
use crate::color::to_565;
use crate::error::{Result, ensure};

/// How long each tile shows when a sheet with no timing of its own is played.
const DEFAULT_MILLISECONDS: i128 = 100;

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
    pub(crate) sheet: Sheet,
    /// The three planes end in [`Self::PADDING`], but for `indices` if there is no palette.
    colors: Vec<u16>,
    mask: Vec<u8>,
    indices: Vec<u8>,
    pub(crate) palette: Vec<u32>,
    pub(crate) animation: Option<Box<Animation>>,
    soft: bool,
    opaque: bool,
    row_alphas: Vec<Option<u8>>,
    spare_color: Option<u16>,
}

/// How an image is cut into tiles. Each pair is across and down.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Sheet {
    pub tile: [u16; 2],
    pub spacing: [u16; 2],
    pub margin: [u16; 2],
    pub columns: u32,
    count: u32,
}

fn padded<T: Copy + Default>(mut plane: Vec<T>) -> Vec<T> {
    plane.reserve_exact(Image::PADDING);
    plane.resize(plane.len() + Image::PADDING, T::default());
    plane
}

#[inline]
fn unpadded<T>(plane: &[T]) -> &[T] {
    &plane[..plane.len().saturating_sub(Image::PADDING)]
}

/// Any but black, which [`Image::harden`] may bring in.
fn spare_color(colors: &[u16]) -> Option<u16> {
    const RARE: u16 = 0xf83e;
    if !colors.contains(&RARE) {
        return Some(RARE);
    }
    let mut used = vec![false; 1 << u16::BITS];
    colors.iter().for_each(|&color| used[usize::from(color)] = true);
    (1..=u16::MAX).find(|&color| !used[usize::from(color)])
}

fn row_alphas(mask: &[u8], width: u16) -> Vec<Option<u8>> {
    let shared =
        |row: &[u8]| row.iter().fold(true, |same, &it| same & (it == row[0])).then_some(row[0]);
    mask.chunks(width.into()).map(shared).collect()
}

fn is_opaque(row_alphas: &[Option<u8>]) -> bool {
    row_alphas.iter().all(|&alpha| alpha == Some(0xff))
}

impl Image {
    /// The longest side that an image may have.
    pub const MAX_SIDE: u32 = 8192;
    /// The zeros after each of the [`Self::padded_planes`]. It is internal to Brasa.
    #[doc(hidden)]
    pub const PADDING: usize = 16;

    /// Builds an image of one tile from rows of red, green, blue and alpha.
    /// Alpha under 128 is transparent, and any other opaque.
    pub fn from_rgba(
        width: u32,
        height: u32,
        pixels: impl IntoIterator<Item = [u8; 4]>,
    ) -> Result<Self> {
        let cut = |[r, g, b, alpha]: [u8; 4]| [r, g, b, if alpha < 128 { 0 } else { 0xff }];
        Self::from_soft_rgba(width, height, pixels.into_iter().map(cut))
    }

    /// As [`Self::from_rgba`], but keeps the alpha. Colours are not premultiplied.
    pub fn from_soft_rgba(
        width: u32,
        height: u32,
        pixels: impl IntoIterator<Item = [u8; 4]>,
    ) -> Result<Self> {
        let (width, height) = Self::checked_size(width, height)?;
        let count = usize::from(width) * usize::from(height);
        let room = count + Self::PADDING;
        let mut planes = (Vec::with_capacity(room), Vec::with_capacity(room));
        planes.extend(pixels.into_iter().map(|pixel| match pixel {
            [.., 0] => (0, 0),
            [.., alpha] => (to_565(u32::from_be_bytes(pixel) >> 8), alpha),
        }));
        let (colors, mask) = planes;
        ensure!(mask.len() == count, "{} pixels do not fill {width}×{height}", mask.len());
        Ok(Self::from_planes([width, height], colors, mask))
    }

    /// The caller has checked the size, and that both planes fill it.
    pub(crate) fn from_planes(size: [u16; 2], colors: Vec<u16>, mask: Vec<u8>) -> Self {
        let [width, height] = size;
        let soft = mask.iter().fold(false, |soft, alpha| soft | matches!(alpha, 1..=254));
        let row_alphas = row_alphas(&mask, width);
        let (opaque, spare_color) = (is_opaque(&row_alphas), spare_color(&colors));
        let (colors, mask) = (padded(colors), padded(mask));
        let sheet = Sheet { tile: size, spacing: [0; 2], margin: [0; 2], columns: 1, count: 1 };
        let (palette, indices, animation) = Default::default();
        Self {
            width,
            height,
            sheet,
            colors,
            mask,
            palette,
            indices,
            animation,
            soft,
            opaque,
            row_alphas,
            spare_color,
        }
    }

    /// `indices` has an entry for each pixel, or none if `palette` is empty.
    pub(crate) fn set_palette(&mut self, palette: Vec<u32>, indices: Vec<u8>) {
        self.indices = if indices.is_empty() { indices } else { padded(indices) };
        self.palette = palette;
    }

    /// Makes each pixel transparent or opaque, as [`Self::from_rgba`] does.
    pub(crate) fn harden(&mut self) {
        for (color, alpha) in self.colors.iter_mut().zip(&mut self.mask) {
            (*color, *alpha) = if *alpha < 128 { (0, 0) } else { (*color, 0xff) };
        }
        self.row_alphas = row_alphas(self.mask(), self.width);
        (self.soft, self.opaque) = (false, is_opaque(&self.row_alphas));
    }

    /// Cuts the image into tiles. A strip too narrow for a whole tile belongs to none.
    pub fn with_tile(self, width: u32, height: u32) -> Result<Self> {
        self.with_spaced_tiles([width, height], [0; 2], [0; 2])
    }

    /// Cuts the image into tiles that have `spacing` between them, the first being `margin` from
    /// the top left corner. Each pair is across and down. Any animation is dropped.
    pub fn with_spaced_tiles(
        mut self,
        tile: [u32; 2],
        spacing: [u32; 2],
        margin: [u32; 2],
    ) -> Result<Self> {
        let size = [self.width(), self.height()];
        let room = [0, 1].map(|axis| size[axis].saturating_sub(margin[axis]));
        ensure!(
            (0..2).all(|axis| (1..=room[axis]).contains(&tile[axis])),
            "a tile of {}×{} does not fit an image of {}×{}{}",
            tile[0],
            tile[1],
            size[0],
            size[1],
            if margin == [0; 2] { "" } else { " inside its margin" }
        );
        let most = Self::MAX_SIDE;
        ensure!(spacing.iter().all(|&it| it <= most), "the spacing passes the limit of {most}");
        let [columns, rows] = [0, 1].map(|i| (room[i] + spacing[i]) / (tile[i] + spacing[i]));
        let [tile, spacing, margin] = [tile, spacing, margin].map(|it| it.map(|it| it as u16));
        self.sheet = Sheet { tile, spacing, margin, columns, count: columns * rows };
        self.animation = None;
        Ok(self)
    }

    /// Makes the first tiles the frames of `animation`. Any further ones are no longer tiles.
    pub fn with_animation(mut self, animation: Animation) -> Result<Self> {
        let (frames, tiles) = (animation.durations().len() as u32, self.tile_count());
        ensure!(frames <= tiles, "its animation has {frames} frames, and it has {tiles} tiles");
        self.sheet.count = frames;
        self.animation = Some(animation.into());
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

    /// The RGB565 colour at a place; `None` where it is wholly transparent or outside.
    pub fn pixel(&self, x: u32, y: u32) -> Option<u16> {
        let at =
            (x < self.width() && y < self.height()).then(|| (y * self.width() + x) as usize)?;
        (self.mask[at] != 0).then(|| self.colors[at])
    }

    /// Every pixel's RGB565 colour, row by row.
    #[inline]
    pub fn colors(&self) -> &[u16] {
        unpadded(&self.colors)
    }

    /// Every pixel's alpha: 0 if it is transparent and 255 if it is opaque. Only a
    /// [soft](Self::is_soft) image has others.
    #[inline]
    pub fn mask(&self) -> &[u8] {
        unpadded(&self.mask)
    }

    /// Whether any pixel is half transparent.
    #[inline]
    pub fn is_soft(&self) -> bool {
        self.soft
    }

    /// Whether every pixel is opaque. It is internal to Brasa.
    #[doc(hidden)]
    #[inline]
    pub fn is_opaque(&self) -> bool {
        self.opaque
    }

    /// For each row, the alpha of its pixels if they all have the same. It is internal to Brasa.
    #[doc(hidden)]
    #[inline]
    pub fn row_alphas(&self) -> &[Option<u8>] {
        &self.row_alphas
    }

    /// An indexed image's `0xRRGGBB` colours in the file's order; empty for other images.
    pub fn palette(&self) -> &[u32] {
        &self.palette
    }

    /// For every pixel of an indexed image, its place in the palette; empty for other images.
    pub fn indices(&self) -> &[u8] {
        unpadded(&self.indices)
    }

    /// The colours, the mask and any indices, with room to read a whole vector from any pixel. It
    /// is internal to Brasa.
    #[doc(hidden)]
    #[inline]
    pub fn padded_planes(&self) -> (&[u16], &[u8], &[u8]) {
        (&self.colors, &self.mask, &self.indices)
    }

    /// A colour that no pixel has, if there is one. It is internal to Brasa.
    #[doc(hidden)]
    #[inline]
    pub fn spare_color(&self) -> Option<u16> {
        self.spare_color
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
        self.sheet.count
    }

    /// Where tile `index` is.
    #[inline(always)]
    pub fn tile(&self, index: u32) -> Option<Region> {
        let Sheet { tile: [width, height], spacing, margin, columns, count } = self.sheet;
        if index >= count {
            return None;
        }
        let (column, row) =
            if index < columns { (index, 0) } else { (index % columns, index / columns) };
        let x = margin[0] + column as u16 * (width + spacing[0]);
        Some(Region { x, y: margin[1] + row as u16 * (height + spacing[1]), width, height })
    }

    /// The durations and tags that its file gave it.
    pub fn animation(&self) -> Option<&Animation> {
        self.animation.as_deref()
    }

    /// The tile that shows so many sixtieths of a second into a tag; `None` if there is no such
    /// tag. The tag `""` loops through every tile, at ten a second if the file gave no durations.
    pub fn animated_tile(&self, tag: &str, ticks: i64) -> Option<u32> {
        let milliseconds = (i128::from(ticks) * 1000).div_euclid(60);
        match self.animation() {
            Some(animation) => animation.frame_at(tag, milliseconds),
            None => tag.is_empty().then(|| {
                let frame = milliseconds.div_euclid(DEFAULT_MILLISECONDS);
                frame.rem_euclid(self.tile_count().into()) as u32
            }),
        }
    }
}
