//! Geometric figures, each as the run of pixels that it covers in any row.

use super::area::{Area, is_within_reach};
use crate::stored::{stored_as, v2};
use std::ops::Range;

pub(super) type Point = [i64; 2];
pub(super) type Span = Range<i64>;

/// Edges are `[left, top, right, bottom]`, the last two outside the figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Line([Point; 2]),
    Triangle([Point; 3]),
    Rectangle { edges: [i64; 4], radius: i64 },
    Ellipse { edges: [i64; 4] },
    Circle { center: Point, radius: i64 },
}

impl Shape {
    pub fn is_valid(&self) -> bool {
        match self {
            Self::Line(points) => is_within_reach(points.as_flattened()),
            Self::Triangle(points) => is_within_reach(points.as_flattened()),
            Self::Rectangle { edges, .. } | Self::Ellipse { edges } => is_within_reach(edges),
            &Self::Circle { center: [x, y], radius } => is_within_reach(&[x, y, radius]),
        }
    }

    pub fn edges(&self) -> [i64; 4] {
        let around = |points: &[Point]| {
            points.iter().fold([i64::MAX, i64::MAX, i64::MIN, i64::MIN], |edges, &[x, y]| {
                [edges[0].min(x), edges[1].min(y), edges[2].max(x + 1), edges[3].max(y + 1)]
            })
        };
        match *self {
            Self::Line(points) => around(&points),
            Self::Triangle(points) => around(&points),
            Self::Rectangle { edges, .. } | Self::Ellipse { edges } => edges,
            Self::Circle { center: [x, y], radius } => {
                [x - radius, y - radius, x + radius + 1, y + radius + 1]
            }
        }
    }

    /// The pixels that it is charged for, when `bounds` is the visible part of its box.
    pub fn covered(&self, bounds: Area, filled: bool) -> u64 {
        let half_way_round = (bounds.width() + bounds.height()) as u64;
        let estimate = match *self {
            Self::Line(_) => half_way_round,
            _ if !filled => 2 * half_way_round,
            Self::Triangle(points) => {
                let [[ax, ay], [bx, by], [cx, cy]] = points.map(|point| point.map(i128::from));
                let inside = ((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)).unsigned_abs() / 2;
                u64::try_from(inside).unwrap_or(u64::MAX).saturating_add(2 * half_way_round)
            }
            _ => u64::MAX,
        };
        estimate.min(bounds.pixels())
    }

    /// What the filled figure covers of row `y`.
    pub fn span(&self, y: i64) -> Option<Span> {
        let [left, top, right, bottom] = self.edges();
        if !(top..bottom).contains(&y) {
            return None;
        }
        let inset = match *self {
            Self::Line([from, to]) => return line_span(from, to, y),
            Self::Triangle(points) => {
                let sides = triangle_sides(points, y).into_iter().flatten();
                return sides.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
            }
            Self::Rectangle { radius, .. } => {
                let radius = radius.min(((right - left).min(bottom - top) - 1) / 2).max(0);
                let into_corner = (radius - (y - top).min(bottom - 1 - y)).max(0);
                radius - half_chord(radius, into_corner)
            }
            Self::Ellipse { .. } => {
                let from_middle = (2 * y + 1 - top - bottom) as f64 / (bottom - top) as f64;
                let narrowing = 1.0 - libm::sqrt(1.0 - from_middle * from_middle);
                let width = (right - left).max(1);
                ((width as f64 * narrowing / 2.0 + 0.5) as i64).min((width - 1) / 2)
            }
            Self::Circle { center, radius } => radius - half_chord(radius, y - center[1]),
        };
        Some(left + inset..right - inset)
    }

    /// What the outline covers of row `y`, in order and without overlap.
    pub fn outline(&self, y: i64) -> [Span; 3] {
        let mut spans = match (*self, self.span(y)) {
            (_, None) => [0..0, 0..0, 0..0],
            (Self::Triangle(points), _) => triangle_sides(points, y).map(Option::unwrap_or_default),
            (_, Some(row)) => match self.span(y - 1).zip(self.span(y + 1)) {
                Some((above, below)) => {
                    let inner_start = above.start.max(below.start).max(row.start + 1).min(row.end);
                    let inner_end = above.end.min(below.end).min(row.end - 1).max(row.start);
                    [row.start..inner_start, inner_end..row.end, 0..0]
                }
                None => [row, 0..0, 0..0],
            },
        };
        spans.sort_unstable_by_key(|span| span.start);
        let mut reached = i64::MIN;
        for span in spans.iter_mut().filter(|span| span.start < span.end) {
            span.start = span.start.max(reached);
            reached = reached.max(span.end);
        }
        spans
    }
}

/// A circle holds the pixels with x² + y² ≤ r² + r, which rounds better than r² alone.
fn half_chord(radius: i64, from_middle: i64) -> i64 {
    let (radius, y) = (i128::from(radius), i128::from(from_middle));
    let square = (radius * radius + radius - y * y).max(0);
    // The wide root is several times slower, and only absurd circles need it.
    u32::try_from(square).map_or_else(|_| square.isqrt() as i64, |square| square.isqrt().into())
}

fn triangle_sides([a, b, c]: [Point; 3], y: i64) -> [Option<Span>; 3] {
    [line_span(a, b, y), line_span(b, c, y), line_span(c, a, y)]
}

/// A line takes the nearest pixel at each step along its longer axis, starting from its top.
fn line_span(from: Point, to: Point, y: i64) -> Option<Span> {
    let ([x, top], [end_x, bottom]) = if from[1] <= to[1] { (from, to) } else { (to, from) };
    if !(top..=bottom).contains(&y) {
        return None;
    }
    let [across, down, row] = [(end_x - x).abs(), bottom - top, y - top].map(i128::from);
    let steps = if down == 0 {
        0..across + 1
    } else if across <= down {
        let step = (2 * across * row + down) / (2 * down);
        step..step + 1
    } else {
        let first_step = |row: i128| ((2 * row - 1) * across + 2 * down - 1) / (2 * down);
        first_step(row).max(0)..first_step(row + 1).min(across + 1)
    };
    let (start, end) = (steps.start as i64, steps.end as i64);
    Some(if end_x >= x { x + start..x + end } else { x - end + 1..x - start + 1 })
}

stored_as!(enum Shape = v2::gfx::Shape {
    Line(it), Triangle(it), Rectangle { edges, radius }, Ellipse { edges }, Circle { center,
    radius }
});
