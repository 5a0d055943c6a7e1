//! Geometric figures whose corners are whole pixels.

use super::area::{Area, FAR};
use crate::quick::Each;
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

    #[inline(always)]
    pub fn is_near(&self) -> bool {
        self.is_within(NEAR)
    }

    #[inline(always)]
    fn is_within(&self, reach: i64) -> bool {
        match *self {
            Self::Line([[a, b], [c, d]])
            | Self::Rectangle { edges: [a, b, c, d], .. }
            | Self::Ellipse { edges: [a, b, c, d] }
            | Self::FullEllipse { edges: [a, b, c, d] } => are_within([a, b, c, d], reach),
            Self::Triangle([[a, b], [c, d], [e, f]]) => are_within([a, b, c, d, e, f], reach),
            Self::Circle { center: [x, y], radius } => are_within([x, y, radius], reach),
        }
    }

    #[inline(always)]
    pub fn edges(&self) -> [i64; 4] {
        match *self {
            Self::Line([[x1, y1], [x2, y2]]) => {
                [x1.min(x2), y1.min(y2), x1.max(x2) + 1, y1.max(y2) + 1]
            }
            Self::Triangle([[x1, y1], [x2, y2], [x3, y3]]) => {
                let (left, top) = (x1.min(x2).min(x3), y1.min(y2).min(y3));
                [left, top, x1.max(x2).max(x3) + 1, y1.max(y2).max(y3) + 1]
            }
            Self::Rectangle { edges, .. }
            | Self::Ellipse { edges }
            | Self::FullEllipse { edges } => edges,
            Self::Circle { center: [x, y], radius } => {
                [x - radius, y - radius, x + radius + 1, y + radius + 1]
            }
        }
    }

    /// The pixels that it is charged for, when `bounds` is the visible part of its box.
    #[inline(always)]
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

#[inline(always)]
fn are_within<const N: usize>(numbers: [i64; N], reach: i64) -> bool {
    numbers.iter().fold(true, |all, number| all & (-reach..=reach).contains(number))
}

stored_as!(enum Shape = v2::gfx::Shape {
    Line(ends), Triangle(corners), Rectangle { edges, radius }, Ellipse { edges },
    Circle { center, radius }, FullEllipse { edges }
});
migrate!(enum v1::gfx::Shape => Shape {
    Line(ends), Triangle(corners), Rectangle { edges, radius }, Ellipse { edges },
    Circle { center, radius }
});
