//! Rectangles of the screen, and how coordinates of any size become whole pixels.

use super::Picture;
use crate::stored::{stored_as, v2};
use std::ops::Range;

/// No coordinate in a draw list is further from the screen, so products fit 128 bits.
pub(super) const FAR: i64 = 1 << 60;

/// Part of the screen. The right and bottom edges are outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Area {
    pub left: u16,
    pub top: u16,
    pub right: u16,
    pub bottom: u16,
}

impl Area {
    pub const SCREEN: Self =
        Self { left: 0, top: 0, right: Picture::WIDTH as u16, bottom: Picture::HEIGHT as u16 };

    /// The part of this area within `[left, top, right, bottom]`.
    #[inline]
    pub fn cut(self, [left, top, right, bottom]: [i64; 4]) -> Self {
        let within =
            |value: i64, low: u16, high: u16| value.max(low.into()).min(high.into()) as u16;
        let (left, top) = (within(left, self.left, self.right), within(top, self.top, self.bottom));
        let (right, bottom) = (within(right, left, self.right), within(bottom, top, self.bottom));
        Self { left, top, right, bottom }
    }

    pub fn edges(self) -> [i64; 4] {
        [self.left, self.top, self.right, self.bottom].map(i64::from)
    }

    pub fn is_on_screen(self) -> bool {
        Self::SCREEN.cut(self.edges()) == self
    }

    #[inline]
    pub fn width(self) -> usize {
        usize::from(self.right - self.left)
    }

    #[inline]
    pub fn height(self) -> usize {
        usize::from(self.bottom - self.top)
    }

    #[inline]
    pub fn pixels(self) -> u64 {
        (self.width() * self.height()) as u64
    }

    #[inline]
    pub fn rows(self) -> Range<usize> {
        self.top.into()..self.bottom.into()
    }

    /// Where this area's part of row `y` is among the screen's pixels.
    #[inline]
    pub fn row(self, y: usize) -> Range<usize> {
        let start = y * Picture::WIDTH + usize::from(self.left);
        start..start + self.width()
    }
}

/// Floors a number, no further than [`FAR`].
#[inline]
pub(super) fn whole(value: f64) -> i64 {
    let toward_zero = (value as i64).clamp(-FAR, FAR);
    (toward_zero - i64::from(value < toward_zero as f64)).max(-FAR)
}

/// Floors numbers that belong together. Those too large shrink in proportion, so that a distant
/// point keeps its direction and a vast circle its side of the screen.
pub(super) fn whole_together<const N: usize>(values: [f64; N]) -> [i64; N] {
    const NEAR: f64 = (1 << 30) as f64;
    let values = values.map(|value| value.clamp(f64::MIN, f64::MAX));
    let largest = values.iter().fold(FAR as f64, |largest, value| largest.max(value.abs()));
    let shrink = FAR as f64 / largest;
    values.map(|value| whole(if value.abs() > NEAR { value * shrink } else { value }))
}

pub(super) fn is_within_reach(coordinates: &[i64]) -> bool {
    coordinates.iter().all(|value| (-FAR..=FAR).contains(value))
}

stored_as!(Area = v2::gfx::Area { left, top, right, bottom });
