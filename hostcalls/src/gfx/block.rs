//! Pixels that belong to no asset: a canvas, the colours of `gfx.pixels`, or some painted text.

use crate::stored::{stored_as, v2};
use brasa_assets::{Image, Region};

/// What is drawn, or drawn on, has so many pixels after its last, so that kernels can work in whole
/// blocks.
pub(super) const PADDING: usize = Image::PADDING;

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    pub size: [u16; 2],
    pub colors: Vec<u16>,
    /// Each pixel's alpha. Colours are not multiplied by it.
    pub mask: Vec<u8>,
}

impl Block {
    /// Makes it transparent, of this size, and ready to be drawn on.
    pub fn reset(&mut self, size: [u16; 2]) {
        self.colors.clear();
        self.mask.clear();
        self.resize(size);
    }

    /// The same, but leaves any pixels that it had, for a caller that will write them all.
    pub fn resize(&mut self, size: [u16; 2]) {
        self.size = size;
        let length = self.pixels() as usize + PADDING;
        self.colors.resize(length, 0);
        self.mask.resize(length, 0);
    }

    /// Makes it a copy of one that has no padding, with that added.
    pub fn copy_padded(&mut self, other: &Self) {
        self.resize(other.size);
        self.colors[..other.colors.len()].copy_from_slice(&other.colors);
        self.mask[..other.mask.len()].copy_from_slice(&other.mask);
    }

    pub fn pixels(&self) -> u64 {
        u64::from(self.size[0]) * u64::from(self.size[1])
    }

    pub fn whole(&self) -> Region {
        Region { x: 0, y: 0, width: self.size[0], height: self.size[1] }
    }

    /// Whether it has just the pixels of its size, and so many more.
    pub fn is_whole(&self, padding: usize) -> bool {
        [self.colors.len(), self.mask.len()].map(|it| it as u64)
            == [self.pixels() + padding as u64; 2]
    }
}

/// Whether all of `region` is inside a picture of this size.
pub(super) fn contains(size: [u16; 2], region: Region) -> bool {
    let inside =
        |start: u16, length: u16, side| start.checked_add(length).is_some_and(|it| it <= side);
    inside(region.x, region.width, size[0]) && inside(region.y, region.height, size[1])
}

stored_as!(Block = v2::gfx::Block { size, colors, mask });
stored_as!(Region = v2::gfx::Region { x, y, width, height });
