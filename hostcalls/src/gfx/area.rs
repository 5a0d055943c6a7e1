//! Rectangles of the screen or a canvas, and how coordinates of any size become whole pixels.

use super::Picture;
use crate::quick::Each;
use crate::quick::{floor_small, floor_to_int};
use crate::stored::{stored_as, v2};
use std::ops::Range;

/// No coordinate in a draw list is further from the screen, so products fit 128 bits.
pub(super) const FAR: i64 = 1 << 60;

/// A number up to this stays as it is when the others that belong with it are too large.
const UNSHRUNK: f64 = (1 << 30) as f64;

/// Added to a position before it is floored. Two sums that should meet at a whole number, such as
/// `4 * 10.4 + 10.4` and `5 * 10.4`, can be rounded to either side of it.
pub(super) const SEAM_MARGIN: f64 = 1.0 / (1 << 20) as f64;

/// Part of the screen or a canvas. The right and bottom edges are outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Area {
    pub left: u16,
    pub top: u16,
    pub right: u16,
    pub bottom: u16,
}

impl Area {
    pub const SCREEN: Self = Self::of_size([Picture::WIDTH as u16, Picture::HEIGHT as u16]);

    pub const fn of_size([right, bottom]: [u16; 2]) -> Self {
        Self { left: 0, top: 0, right, bottom }
    }

    pub const fn of_pixel([left, top]: [u16; 2]) -> Self {
        Self { left, top, right: left + 1, bottom: top + 1 }
    }

    /// The part of this area within `[left, top, right, bottom]`.
    #[inline(always)]
    pub fn cut(self, [left, top, right, bottom]: [i64; 4]) -> Self {
        let within =
            |value: i64, low: u16, high: u16| value.max(low.into()).min(high.into()) as u16;
        let (left, top) = (within(left, self.left, self.right), within(top, self.top, self.bottom));
        let (right, bottom) = (within(right, left, self.right), within(bottom, top, self.bottom));
        Self { left, top, right, bottom }
    }

    #[inline]
    pub fn edges(self) -> [i64; 4] {
        [self.left, self.top, self.right, self.bottom].each(i64::from)
    }

    pub fn is_within(self, outer: Self) -> bool {
        outer.cut(self.edges()) == self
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

    /// Where this area's part of row `y` is among pixels that are `stride` to a row.
    #[inline]
    pub fn row(self, y: usize, stride: usize) -> Range<usize> {
        let start = y * stride + usize::from(self.left);
        start..start + self.width()
    }
}

/// Floors a number, no further than [`FAR`].
#[inline(always)]
pub(super) fn whole(value: f64) -> i64 {
    if value.abs() <= UNSHRUNK { floor_small(value) } else { whole_far(value) }
}

#[cold]
fn whole_far(value: f64) -> i64 {
    floor_to_int(value).clamp(-FAR, FAR)
}

/// Floors numbers that belong together, once they are [`within_reach`].
#[inline(always)]
pub(super) fn whole_together<const N: usize>(values: [f64; N]) -> [i64; N] {
    within_reach(values).each(whole)
}

/// Numbers that are too large shrink in proportion, so that a distant point keeps its direction and
/// a vast circle its side of the screen.
#[inline(always)]
pub(super) fn within_reach<const N: usize>(values: [f64; N]) -> [f64; N] {
    if values.iter().all(|value| value.abs() <= UNSHRUNK) {
        return values;
    }
    // One by one, since an array that came back from a call would keep these out of registers.
    values.each(
        #[inline(always)]
        |value| shrunk(value, values),
    )
}

#[cold]
#[inline(never)]
fn shrunk<const N: usize>(value: f64, all: [f64; N]) -> f64 {
    let finite = |value: f64| value.clamp(f64::MIN, f64::MAX);
    let largest = all.iter().fold(FAR as f64, |largest, &it| largest.max(finite(it).abs()));
    let shrunk = (finite(value) * (FAR as f64 / largest)).clamp(-FAR as f64, FAR as f64);
    if value.abs() > UNSHRUNK { shrunk } else { value }
}

/// Whether both are numbers, and within reach.
#[inline(always)]
pub(super) fn is_place(place: &[f64; 2]) -> bool {
    place.iter().all(|value| value.abs() <= FAR as f64)
}

pub(super) fn is_within_reach(coordinates: &[i64]) -> bool {
    coordinates.iter().all(|value| (-FAR..=FAR).contains(value))
}

stored_as!(Area = v2::gfx::Area { left, top, right, bottom });
