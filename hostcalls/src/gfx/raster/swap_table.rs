//! A set of swaps as tables, so that a pixel is looked up and not searched for.

use crate::gfx::paint::{MAX_SWAPS, Swaps};

const COLORS: usize = 1 << u16::BITS;

#[derive(Default)]
pub(super) struct SwapTable {
    swaps: Swaps,
    /// For each colour, the bits in which its replacement differs. Empty until first needed.
    by_color: Vec<u16>,
    by_index: Vec<Option<u16>>,
}

impl SwapTable {
    /// Changes the tables to those of `swaps`, at a cost that goes by the number of swaps.
    pub fn of(&mut self, swaps: &Swaps) -> &Self {
        if self.swaps != *swaps || self.by_color.is_empty() {
            self.by_color.resize(COLORS, 0);
            self.by_index.resize(MAX_SWAPS, None);
            self.write(false);
            swaps.colors.clone_into(&mut self.swaps.colors);
            swaps.indices.clone_into(&mut self.swaps.indices);
            self.write(true);
        }
        self
    }

    fn write(&mut self, on: bool) {
        for &(color, replacement) in &self.swaps.colors {
            self.by_color[usize::from(color)] = if on { color ^ replacement } else { 0 };
        }
        for &(index, replacement) in &self.swaps.indices {
            if let Some(entry) = self.by_index.get_mut(usize::from(index)) {
                *entry = on.then_some(replacement);
            }
        }
    }

    /// [`Self::apply`] for a row. `indices` is empty unless the image has a palette.
    #[inline]
    pub fn apply_to(&self, colors: &mut [u16], indices: &[u8]) {
        if indices.is_empty() || self.swaps.indices.is_empty() {
            let by_color: &[u16; COLORS] = &self.by_color.as_chunks().0[0];
            colors.iter_mut().for_each(|color| *color ^= by_color[usize::from(*color)]);
        } else {
            colors
                .iter_mut()
                .zip(indices)
                .for_each(|(it, index)| *it = self.apply(*it, Some(index)));
        }
    }

    /// A swap by palette index comes before one by colour.
    #[inline(always)]
    pub fn apply(&self, color: u16, index: Option<&u8>) -> u16 {
        let by_color = color ^ self.by_color[usize::from(color)];
        index.and_then(|&index| self.by_index[usize::from(index)]).unwrap_or(by_color)
    }
}
