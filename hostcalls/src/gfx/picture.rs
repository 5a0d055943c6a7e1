//! What is on the screen.

use super::block::PADDING;
use brasa_assets::color::to_rgb;
use std::fmt;

/// One screenful of RGB565 pixels. The default is black.
#[derive(Clone, Eq)]
pub struct Picture {
    memory: Box<[u16]>,
    /// Where the first pixel is. Rows that start a cache line are quicker to draw on.
    start: usize,
}

impl Picture {
    /// The screen's width in pixels.
    pub const WIDTH: usize = 320;
    /// The screen's height in pixels.
    pub const HEIGHT: usize = 180;

    /// Every pixel, row by row.
    pub fn pixels(&self) -> &[u16] {
        &self.memory[self.start..][..Self::WIDTH * Self::HEIGHT]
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
        const LINE_BYTES: usize = 64;
        let length = Self::WIDTH * Self::HEIGHT + PADDING + LINE_BYTES / 2;
        let memory = vec![color; length].into_boxed_slice();
        Self { start: memory.as_ptr().addr().wrapping_neg() % LINE_BYTES / 2, memory }
    }

    pub(super) fn padded_pixels(&mut self) -> &mut [u16] {
        &mut self.memory[self.start..]
    }
}

impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        self.pixels() == other.pixels()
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
