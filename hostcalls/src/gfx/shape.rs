//! Geometric figures whose corners are whole pixels.

use super::area::{Area, FAR};
use super::quick::Each;
use crate::stored::{migrate, stored_as, v1, v2};
use std::ops::Range;

pub(super) type Point = [i64; 2];
pub(super) type Span = Range<i64>;

/// Lines with no coordinate beyond this are drawn in 64 bits, and so much more quickly.
pub(super) const NEAR: i64 = 1 << 20;

/// Edges are `[left, top, right, bottom]`, the last two outside the figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Line([Point; 2]),
    Triangle([Point; 3]),
    Rectangle {
        edges: [i64; 4],
        radius: i64,
    },
    Ellipse {
        edges: [i64; 4],
    },
    Circle {
        center: Point,
        radius: i64,
    },
    /// An ellipse that touches all four sides of its box.
    FullEllipse {
        edges: [i64; 4],
    },
}

impl Shape {
    pub fn is_valid(&self) -> bool {
        self.is_within(FAR)
    }

    pub fn is_near(&self) -> bool {
        self.is_within(NEAR)
    }

    fn is_within(&self, reach: i64) -> bool {
        let numbers = match self {
            Self::Line(points) => points.as_flattened(),
            Self::Triangle(points) => points.as_flattened(),
            Self::Rectangle { edges, .. }
            | Self::Ellipse { edges }
            | Self::FullEllipse { edges } => edges,
            &Self::Circle { center: [x, y], radius } => &[x, y, radius],
        };
        numbers.iter().all(|number| (-reach..=reach).contains(number))
    }

    #[inline]
    pub fn edges(&self) -> [i64; 4] {
        let around = |points: &[Point]| {
            points.iter().fold([i64::MAX, i64::MAX, i64::MIN, i64::MIN], |edges, &[x, y]| {
                [edges[0].min(x), edges[1].min(y), edges[2].max(x + 1), edges[3].max(y + 1)]
            })
        };
        match *self {
            Self::Line(points) => around(&points),
            Self::Triangle(points) => around(&points),
            Self::Rectangle { edges, .. }
            | Self::Ellipse { edges }
            | Self::FullEllipse { edges } => edges,
            Self::Circle { center: [x, y], radius } => {
                [x - radius, y - radius, x + radius + 1, y + radius + 1]
            }
        }
    }

    /// The pixels that it is charged for, when `bounds` is the visible part of its box.
    pub fn covered(&self, bounds: Area, filled: bool, line_width: u16) -> u64 {
        let half_way_round = (bounds.width() + bounds.height()) as u64;
        let estimate = match *self {
            Self::Line(_) => half_way_round,
            _ if !filled => 2 * half_way_round * u64::from(line_width),
            Self::Triangle(points) => {
                let [[ax, ay], [bx, by], [cx, cy]] = points.each(|point| point.each(i128::from));
                let inside = ((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)).unsigned_abs() / 2;
                u64::try_from(inside).unwrap_or(u64::MAX).saturating_add(2 * half_way_round)
            }
            _ => u64::MAX,
        };
        estimate.min(bounds.pixels())
    }
}

stored_as!(enum Shape = v2::gfx::Shape {
    Line(ends), Triangle(corners), Rectangle { edges, radius }, Ellipse { edges },
    Circle { center, radius }, FullEllipse { edges }
});
migrate!(enum v1::gfx::Shape => Shape {
    Line(ends), Triangle(corners), Rectangle { edges, radius }, Ellipse { edges },
    Circle { center, radius }
});
