//! Polygons, which also stand in for wide lines and wide outlines of triangles.

use super::area::{Area, is_place, whole};
use super::shape::NEAR;
use crate::quick::{Each, least, most};
use crate::stored::{stored_as, v2};

pub(super) const MAX_CORNERS: usize = 4096;

#[derive(Clone, Debug)]
pub(super) struct Polygon {
    pub corners: Vec<[f64; 2]>,
    pub filled: bool,
    pub color: u16,
}

impl Polygon {
    pub fn is_valid(&self) -> bool {
        self.corners.len() <= MAX_CORNERS && self.corners.iter().all(is_place)
    }

    pub fn is_near(&self) -> bool {
        self.corners.as_flattened().iter().all(|number| number.abs() <= NEAR as f64)
    }

    /// Two corners make one side, and not the same one twice.
    pub fn sides(&self) -> impl Iterator<Item = [[f64; 2]; 2]> {
        let next = self.corners.iter().skip(1).chain(self.corners.first());
        let sides = self.corners.iter().zip(next).map(|(&from, &to)| [from, to]);
        sides.take(if self.corners.len() == 2 && !self.filled { 1 } else { MAX_CORNERS })
    }

    pub fn edges(&self, line_width: u16) -> [i64; 4] {
        around(self.corners.iter().copied(), self.reach(line_width))
    }

    /// How far its sides are drawn past its corners.
    fn reach(&self, line_width: u16) -> i64 {
        if self.filled { 0 } else { (line_width / 2).into() }
    }

    /// The part of each side's box that is in the rows of `area`.
    fn boxes(&self, area: Area, line_width: u16) -> impl Iterator<Item = Area> {
        self.sides().map(move |side| area.cut(around(side, self.reach(line_width))))
    }

    /// How often one of its sides crosses a row of `area`.
    pub fn crossings(&self, area: Area, line_width: u16) -> u64 {
        self.boxes(area, line_width).map(|part| part.height() as u64).sum()
    }

    /// The pixels that it is charged for, when `area` is the visible part of its box.
    pub fn covered(&self, area: Area, line_width: u16) -> u64 {
        if self.filled {
            return area.pixels();
        }
        let lengths = self.boxes(area, line_width).map(|it| (it.width() + it.height()) as u64);
        (lengths.sum::<u64>() * u64::from(line_width)).min(area.pixels())
    }
}

/// The box of the pixels that some places are in, and `reach` more on each side.
#[inline(always)]
pub(super) fn around(places: impl IntoIterator<Item = [f64; 2]>, reach: i64) -> [i64; 4] {
    let bounds = places
        .into_iter()
        .map(|[x, y]| [x, y, x, y])
        .reduce(|a, b| [least(a[0], b[0]), least(a[1], b[1]), most(a[2], b[2]), most(a[3], b[3])]);
    let [left, top, right, bottom] = bounds.map_or([0, 0, -1, -1], |bounds| bounds.each(whole));
    [left - reach, top - reach, right + 1 + reach, bottom + 1 + reach]
}

stored_as!(Polygon = v2::gfx::Polygon { corners, filled, color });
