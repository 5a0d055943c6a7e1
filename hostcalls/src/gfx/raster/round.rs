//! The rows of circles, ellipses and rectangles with round corners.

use super::lanes::*;
use crate::quick::{floor_to_int, root};
use std::ops::Range;

/// Below this a figure's sums are exact as floats, and a float's root of one has the same whole
/// part as the true root.
const VAST: i64 = 1 << 25;

#[derive(Clone, Copy)]
pub(super) enum Curve {
    /// Quarter circles of this radius. A circle is a square with the largest that fit.
    Corners(i64),
    /// A `full` one reaches the left and right of its box.
    Ellipse { full: bool },
}

/// A figure that is the same from the left as from the right.
#[derive(Clone, Copy)]
pub(super) struct Round {
    edges: [i64; 4],
    curve: Curve,
}

impl Round {
    #[inline]
    pub fn new(edges @ [left, top, right, bottom]: [i64; 4], mut curve: Curve) -> Self {
        if let Curve::Corners(radius) = &mut curve {
            *radius = (*radius).min(((right - left).min(bottom - top) - 1) / 2).max(0);
        }
        Self { edges, curve }
    }

    pub fn shrunk(self, by: i64) -> Self {
        let [left, top, right, bottom] = self.edges;
        let curve = match self.curve {
            Curve::Corners(radius) => Curve::Corners(radius - by),
            ellipse => ellipse,
        };
        Self::new([left + by, top + by, right - by, bottom - by], curve)
    }

    /// Adds how far each row starts from the left of its box, and `more`. For a row that it does
    /// not have, that is past the right.
    pub fn add_insets(self, level: Level, rows: Range<i64>, more: i64, insets: &mut Vec<i64>) {
        let [left, top, right, bottom] = self.edges;
        let (width, first) = (right - left, insets.len());
        let (end, outside) = (first + (rows.end - rows.start) as usize, width.max(0) + 2 * more);
        let own = rows.start.max(top)..rows.end.min(bottom);
        if width > 0 && !own.is_empty() {
            let (start, count) = (first + (own.start - rows.start) as usize, own.end - own.start);
            insets.resize(start + (count as usize).next_multiple_of(4), outside);
            if width.max(bottom - top) < VAST {
                vectorised!(level, find_insets(self, own.start, more, &mut insets[start..]));
            } else {
                own.zip(&mut insets[start..]).for_each(|(y, it)| *it = more + self.vast_inset(y));
            }
            insets.truncate(start + count as usize);
        }
        insets.resize(end, outside);
    }

    /// What [`find_insets`] gives for one row, for a figure of any size.
    #[inline(always)]
    fn vast_inset(self, y: i64) -> i64 {
        let [left, top, right, bottom] = self.edges;
        match self.curve {
            Curve::Corners(radius) => match radius - (y - top).min(bottom - 1 - y) {
                ..=0 => 0,
                into_corner => radius - half_chord(radius, into_corner),
            },
            Curve::Ellipse { full } => {
                let (width, from_middle) = (right - left, 2 * y + 1 - top - bottom);
                let part = from_middle as f64 / (bottom - top) as f64;
                let narrowing = 1.0 - root(1.0 - part * part);
                let own = floor_to_int(width as f64 * narrowing / 2.0 + 0.5).min((width - 1) / 2);
                if full && from_middle.abs() <= 1 { 0 } else { own }
            }
        }
    }
}

/// Four rows at a time from row `first`, for a figure that is not [`VAST`].
#[inline(always)]
fn find_insets<S: Simd>(simd: S, round: Round, first: i64, more: i64, insets: &mut [i64]) {
    let [left, top, right, bottom] = round.edges;
    let (width, height, zero) = (right - left, (bottom - top) as f64, f64x4::splat(simd, 0.0));
    let mut row = counting(simd) + (first - top) as f64;
    for insets in insets.as_chunks_mut().0 {
        let inset = match round.curve {
            Curve::Corners(0) => zero,
            Curve::Corners(radius) => {
                let radius = radius as f64;
                let y = (radius - row.min(height - 1.0 - row)).max(0.0);
                radius - (radius * radius + radius - y * y).sqrt().floor()
            }
            Curve::Ellipse { full } => {
                let from_middle = row + row + 1.0 - height;
                let part = from_middle / height;
                let narrowing = 1.0 - (1.0 - part * part).sqrt();
                let own = (width as f64 * narrowing * 0.5 + 0.5).floor();
                let own = own.min(((width - 1) / 2) as f64);
                from_middle.abs().simd_le(if full { 1.0 } else { -1.0 }).select(zero, own)
            }
        };
        (to_integers(inset) + more).store_array(insets);
        row += 4.0;
    }
}

/// A circle holds the pixels with x² + y² ≤ r² + r, which rounds better than r² alone.
#[inline(always)]
fn half_chord(radius: i64, y: i64) -> i64 {
    let square = i128::from(radius - y) * i128::from(radius + y) + i128::from(radius);
    let rest = |x: i64| square - i128::from(x) * i128::from(x);
    // A float's root is out by at most a few hundred, and one step of Newton's method leaves 1.
    let rough = root((radius - y) as f64 * (radius + y) as f64 + radius as f64);
    let step = (rest(rough as i64) >> 16) as i64 as f64 * 32768.0 / rough;
    let mut x = rough as i64 + if rough < 1e15 { 0 } else { step as i64 };
    while rest(x) < 0 {
        x -= 1;
    }
    while rest(x) > i128::from(2 * x) {
        x += 1;
    }
    x
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gfx::area::FAR;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(2000))]

        #[test]
        fn a_half_chord_is_the_whole_root(radius in 1_i64..=FAR, y in 0_i64..=FAR, shifts in [0..60_u32, 0..60_u32]) {
            let radius = (radius >> shifts[0]).max(1);
            let near = (y >> shifts[1]).min(radius);
            for y in [near, radius - near] {
                let [r, wide] = [radius, y].map(i128::from);
                prop_assert_eq!(i128::from(half_chord(radius, y)), (r * r + r - wide * wide).isqrt());
            }
        }

        #[test]
        fn four_rows_at_a_time_are_as_one(
            size in [1_i64..VAST, 1_i64..VAST], shift in 0..24_u32, radius in 0..VAST, kind in 0..3, row in 0..VAST,
        ) {
            let [width, height] = size.map(|side| (side >> shift).max(1));
            let curves = [Curve::Corners(radius >> shift), Curve::Ellipse { full: kind == 1 }];
            let round = Round::new([-5, -7, width - 5, height - 7], curves[usize::from(kind > 0)]);
            let (first, mut insets) = (row % height - 7, Vec::new());
            let rows = first..(first + 9).min(height - 7);
            round.add_insets(Level::new(), rows.clone(), 0, &mut insets);
            prop_assert_eq!(insets, rows.map(|y| round.vast_inset(y)).collect::<Vec<_>>());
        }
    }
}
