//! A set of swaps as tables, so that a pixel is looked up and not searched for.

use super::lanes::*;
use crate::gfx::paint::{MAX_SWAPS, Swaps};

const COLORS: usize = 1 << u16::BITS;
const UNSWAPPED: [u16; 2] = [u16::MAX, 0];
/// Up to so many swaps, comparing a block with each is quicker than looking its pixels up.
const FEW: usize = 12;

#[derive(Default)]
pub(super) struct SwapTable {
    swaps: Swaps,
    /// At the [`slot`] of each colour, the bits in which its replacement differs. Empty until first needed.
    by_color: Vec<u16>,
    /// For each palette entry: which bits of a colour to keep, and which to set.
    by_index: Vec<[u16; 2]>,
}

impl SwapTable {
    /// Changes the tables to those of `swaps`, at a cost that goes by the number of swaps.
    pub fn of(&mut self, swaps: &Swaps) -> &Self {
        if self.swaps != *swaps || self.by_color.is_empty() {
            self.by_color.resize(COLORS, 0);
            self.by_index.resize(MAX_SWAPS, UNSWAPPED);
            self.write(false);
            swaps.colors.clone_into(&mut self.swaps.colors);
            swaps.indices.clone_into(&mut self.swaps.indices);
            self.write(true);
        }
        self
    }

    fn write(&mut self, on: bool) {
        for &(color, replacement) in &self.swaps.colors {
            self.by_color[slot(color)] = if on { color ^ replacement } else { 0 };
        }
        for &(index, replacement) in &self.swaps.indices {
            if let Some(entry) = self.by_index.get_mut(usize::from(index)) {
                *entry = if on { [0, replacement] } else { UNSWAPPED };
            }
        }
    }

    /// Whether any goes by a pixel's place in the palette.
    pub fn has_indices(&self) -> bool {
        !self.swaps.indices.is_empty()
    }

    /// [`Self::apply`] for whole blocks. `indices` is empty unless the image has a palette.
    pub fn apply_to(&self, level: Level, colors: &mut [u16], indices: &[u8]) {
        let by_index = if indices.is_empty() { &[] } else { &self.swaps.indices[..] };
        if self.swaps.colors.len() + by_index.len() <= FEW {
            vectorised!(level, compare(colors, indices, &self.swaps.colors, by_index));
            return;
        }
        let by_color: &[u16; COLORS] = &self.by_color.as_chunks().0[0];
        colors.iter_mut().for_each(|color| *color ^= by_color[slot(*color)]);
        if !by_index.is_empty() {
            let by_index: &[[u16; 2]; MAX_SWAPS] = &self.by_index.as_chunks().0[0];
            for (color, &index) in colors.iter_mut().zip(indices) {
                let [kept, set] = by_index[usize::from(index)];
                *color = *color & kept | set;
            }
        }
    }

    /// A swap by palette index comes before one by colour.
    #[inline(always)]
    pub fn apply(&self, color: u16, index: Option<&u8>) -> u16 {
        let [kept, set] = index.map_or(UNSWAPPED, |&index| self.by_index[usize::from(index)]);
        (color ^ self.by_color[slot(color)]) & kept | set
    }
}

/// Colours that differ only in red would be 4 KiB apart, and so push each other out of the cache.
#[inline(always)]
fn slot(color: u16) -> usize {
    usize::from(color ^ color >> 6)
}

#[inline(always)]
fn compare<S: Simd>(
    simd: S,
    colors: &mut [u16],
    indices: &[u8],
    by_color: &[(u16, u16)],
    by_index: &[(u16, u16)],
) {
    for (block, at) in colors.as_chunks_mut().0.iter_mut().zip((0..).step_by(BLOCK)) {
        let own = u16x16::load_array_ref(simd, block);
        let mut swapped = own;
        for &(color, replacement) in by_color {
            swapped = own.simd_eq(color).select(u16x16::splat(simd, replacement), swapped);
        }
        for &(index, replacement) in by_index {
            let chosen = widen(load(simd, indices, at)).simd_eq(index);
            swapped = chosen.select(u16x16::splat(simd, replacement), swapped);
        }
        swapped.store_array(block);
    }
}
