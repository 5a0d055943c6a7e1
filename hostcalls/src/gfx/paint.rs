//! How a call's pixels are recoloured and mixed into the picture.

use crate::stored::{stored_as, v2};
use crate::table::host_enum;

/// The weight that takes all of a colour; 0 takes none.
pub(super) const FULL: u16 = 256;
/// How many colours, and how many palette entries, can be swapped at once.
pub(super) const MAX_SWAPS: usize = 256;

host_enum! {
    pub(super) enum Blend {
        Normal,
        Add,
        Subtract,
        Half,
        Multiply,
    }
}

/// How new pixels meet those already there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mix {
    pub blend: Blend,
    pub opacity: u16,
}

/// A move of some weight toward a colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tint {
    pub color: u16,
    pub weight: u16,
}

/// Replacements for the colours of pictures. Each list is sorted by what it replaces.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Swaps {
    pub colors: Vec<(u16, u16)>,
    pub indices: Vec<(u16, u16)>,
}

impl Default for Mix {
    fn default() -> Self {
        Self::COVER
    }
}

impl Mix {
    pub const COVER: Self = Self { blend: Blend::Normal, opacity: FULL };

    /// Lessens the opacity by a map's, which is out of 255.
    pub fn faded(self, opacity: u8) -> Self {
        let product = u32::from(self.opacity) * u32::from(byte_weight(opacity));
        Self { opacity: (product >> 8) as u16, ..self }
    }
}

impl Swaps {
    pub fn is_empty(&self) -> bool {
        self.colors.is_empty() && self.indices.is_empty()
    }

    pub fn is_valid(&self) -> bool {
        self.colors.len().max(self.indices.len()) <= MAX_SWAPS
    }

    pub fn bytes(&self) -> u64 {
        4 * (self.colors.len() + self.indices.len()) as u64
    }
}

/// A fraction from 0 to 1 as a weight. Anything else counts as the nearer end.
pub(super) fn weight(fraction: f64) -> u16 {
    ((fraction * f64::from(FULL) + 0.5) as u16).min(FULL)
}

#[inline]
pub(super) fn byte_weight(byte: u8) -> u16 {
    u16::from(byte) + u16::from(byte >> 7)
}

stored_as!(enum Blend = v2::gfx::Blend { Normal, Add, Subtract, Half, Multiply });
stored_as!(Mix = v2::gfx::Mix { blend, opacity });
stored_as!(Tint = v2::gfx::Tint { color, weight });
stored_as!(Swaps = v2::gfx::Swaps { colors, indices });
