//! Polygons and wide lines. They are first marked in a bitmap, so that no pixel is painted twice.

use super::lanes::{Simd, SimdFloat, at_least, at_most, f64x4};
use super::sides::Side;
use super::spans::{Spans, Trace};
use crate::gfx::area::{Area, whole};
use crate::gfx::polygon::Polygon;
use crate::gfx::shape::Span;
use crate::quick::Each;
use crate::quick::{floor_small, root};
use std::ops::Range;

/// A bit for each pixel of an area, and at least one more at the end of each row.
pub(super) struct Coverage<'a> {
    words: &'a mut [u64],
    area: Area,
    words_per_row: usize,
}

pub(super) fn cover<'a>(
    polygon: &Polygon,
    width: u16,
    area: Area,
    words: &'a mut Vec<u64>,
) -> Coverage<'a> {
    let words_per_row = area.width() / 64 + 1;
    words.clear();
    words.resize(words_per_row * area.height(), 0);
    let mut coverage = Coverage { words, area, words_per_row };
    for [from, to] in polygon.sides() {
        match width {
            _ if polygon.filled => coverage.cross(Edge::new(from, to)),
            ..=1 => Side::new(from.each(whole), to.each(whole), area).trace_into(&mut coverage),
            _ => coverage.wide_line([from, to], width),
        }
    }
    if !polygon.filled {
        coverage.keep_changes();
    }
    coverage
}

/// A side of a figure that holds the pixels whose centres are inside it.
///
/// Its numbers do not depend on which end is given first. So two figures that share it agree on
/// where it crosses every row, and leave neither a gap nor an overlap.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    top: [f64; 2],
    bottom: f64,
    slope: f64,
}

impl Edge {
    #[inline]
    pub fn new(from: [f64; 2], to: [f64; 2]) -> Self {
        let (top, bottom) = if from[1] <= to[1] { (from, to) } else { (to, from) };
        Self { top, bottom: bottom[1], slope: (bottom[0] - top[0]) / (bottom[1] - top[1]) }
    }

    /// The rows of `area` whose centres it crosses.
    #[inline]
    pub fn rows(&self, area: Area) -> Range<usize> {
        let [first, end] =
            [self.top[1], self.bottom].each(|y| next_center(y, area.top, area.bottom));
        first..end
    }

    /// The first column of `area` whose centre is not left of it in row `y`.
    #[inline(always)]
    fn column(&self, y: usize, area: Area) -> usize {
        next_center(self.x_at(f64::from(y as u16) + 0.5), area.left, area.right)
    }

    /// [`Self::column`] for four rows.
    #[inline(always)]
    pub fn columns<S: Simd>(&self, y: f64x4<S>, area: Area) -> f64x4<S> {
        let x = self.top[0] + (y + 0.5 - self.top[1]) * self.slope;
        at_most(at_least(x - 0.5, area.left.into()), area.right.into()).ceil()
    }

    #[inline(always)]
    fn x_at(&self, y: f64) -> f64 {
        self.top[0] + (y - self.top[1]) * self.slope
    }
}

/// The first pixel whose centre is not before `place`, kept from `low` to `high`.
#[inline(always)]
fn next_center(place: f64, low: u16, high: u16) -> usize {
    let (place, low, high) = (place - 0.5, f64::from(low), f64::from(high));
    let place = if place > low { place } else { low };
    let place = if place < high { place } else { high };
    -floor_small(-place) as usize
}

impl Coverage<'_> {
    #[inline]
    fn row(&mut self, y: usize) -> &mut [u64] {
        let start = (y - usize::from(self.area.top)) * self.words_per_row;
        &mut self.words[start..start + self.words_per_row]
    }

    /// Marks where each row goes in or out of the figure.
    fn cross(&mut self, edge: Edge) {
        for y in edge.rows(self.area) {
            let x = edge.column(y, self.area) - usize::from(self.area.left);
            self.row(y)[x / 64] ^= 1 << (x % 64);
        }
    }

    /// Turns marks on the pixels that are covered into marks where a row goes in or out.
    fn keep_changes(&mut self) {
        let mut before = 0;
        for word in &mut *self.words {
            (*word, before) = (*word ^ (*word << 1 | before), *word >> 63);
        }
    }

    /// Covers the pixels whose centres are within half the width of a line between two pixels.
    fn wide_line(&mut self, ends: [[f64; 2]; 2], width: u16) {
        // An even width is exactly so many pixels only about a pixel's corner.
        let (radius, middle) = (f64::from(width) / 2.0, f64::from(width % 2) / 2.0);
        let ends @ [from, to] = ends.each(|end| end.each(|it| whole(it) as f64 + middle));
        let along = [to[0] - from[0], to[1] - from[1]];
        let length = root(along[0] * along[0] + along[1] * along[1]).max(1.0);
        let flanks = [radius / length, -radius / length].each(|reach| {
            let [from, to] = ends.each(|[x, y]| [x + along[1] * reach, y - along[0] * reach]);
            Edge::new(from, to)
        });
        let area = self.area;
        let reach = [from[1].min(to[1]) - radius, from[1].max(to[1]) + radius];
        let [top, bottom] = reach.each(|y| next_center(y, area.top, area.bottom));
        for row in top..bottom {
            let (y, mut left, mut right) = (row as f64 + 0.5, f64::MAX, f64::MIN);
            for [x, center] in ends {
                let square = radius * radius - (y - center) * (y - center);
                if square >= 0.0 {
                    let half = root(square);
                    (left, right) = (left.min(x - half), right.max(x + half));
                }
            }
            for flank in flanks.iter().filter(|it| (it.top[1]..it.bottom).contains(&y)) {
                (left, right) = (left.min(flank.x_at(y)), right.max(flank.x_at(y)));
            }
            let [start, end] = [left, right].each(|x| next_center(x, area.left, area.right) as i64);
            self.span(row as i64, start..end);
        }
    }
}

impl Spans for Coverage<'_> {
    #[inline]
    fn span(&mut self, y: i64, columns: Span) {
        let [left, _, right, _] = self.area.edges();
        let [start, end] =
            [columns.start, columns.end].each(|x| (x.clamp(left, right) - left) as usize);
        if start < end {
            let words = &mut self.row(y as usize)[start / 64..=end / 64];
            let (last, mut mask) = (words.len() - 1, u64::MAX << (start % 64));
            for word in &mut words[..last] {
                *word |= std::mem::replace(&mut mask, u64::MAX);
            }
            words[last] |= mask & !(u64::MAX << (end % 64));
        }
    }
}

impl Trace for Coverage<'_> {
    fn trace(self, area: Area, mut spans: impl Spans) {
        for (y, row) in (i64::from(area.top)..).zip(self.words.chunks(self.words_per_row)) {
            let mut start = None;
            for (first, mut word) in (i64::from(area.left)..).step_by(64).zip(row.iter().copied()) {
                while word != 0 {
                    let x = first + i64::from(word.trailing_zeros());
                    word &= word - 1;
                    match start.take() {
                        Some(start) => spans.span(y, start..x),
                        None => start = Some(x),
                    }
                }
            }
        }
    }
}
