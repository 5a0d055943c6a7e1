//! What is on the screen.

use super::block::PADDING;
use brasa_assets::color::to_rgb;
use std::fmt;

/// One screenful of RGB565 pixels. The default is black.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    pixels: Box<[u16]>,
}

impl Picture {
    /// The screen's width in pixels.
    pub const WIDTH: usize = 320;
    /// The screen's height in pixels.
    pub const HEIGHT: usize = 180;

    /// Every pixel, row by row.
    pub fn pixels(&self) -> &[u16] {
        &self.pixels[..Self::WIDTH * Self::HEIGHT]
    }

    /// Three bytes for every pixel: red, green and blue.
    pub fn to_rgb(&self) -> Vec<u8> {
        let channels = |&color: &u16| {
            let [_, red, green, blue] = to_rgb(color).to_be_bytes();
            [red, green, blue]
        };
        self.pixels().iter().flat_map(channels).collect()
    }

    /// The XXH3 hash of the pixels as little-endian bytes.
    pub fn digest(&self) -> u64 {
        let hash = |pixels: &[u16]| twox_hash::XxHash3_64::oneshot(bytemuck::cast_slice(pixels));
        if cfg!(target_endian = "little") {
            hash(self.pixels())
        } else {
            hash(&self.pixels().iter().map(|color| color.to_le()).collect::<Vec<_>>())
        }
    }

    pub(super) fn filled(color: u16) -> Self {
        // The padding is black, since it takes part in comparing pictures.
        let mut pixels = vec![color; Self::WIDTH * Self::HEIGHT + PADDING];
        pixels[Self::WIDTH * Self::HEIGHT..].fill(0);
        Self { pixels: pixels.into() }
    }

    pub(super) fn padded_pixels(&mut self) -> &mut [u16] {
        &mut self.pixels
    }
}

impl Default for Picture {
    fn default() -> Self {
        Self::filled(0)
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Picture({:016x})", self.digest())
    }
}
