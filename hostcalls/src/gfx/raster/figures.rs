//! Lines, triangles, rectangles, circles and ellipses as spans.

use super::sides::Side;
use super::spans::{self, Spans, Trace};
use super::surface::Surface;
use crate::gfx::area::Area;
use crate::gfx::list::Style;
use crate::gfx::quick::{floor_small, floor_to_int, root};
use crate::gfx::shape::{Point, Shape, Span};
use std::ops::Range;

/// Wide lines and wide outlines of triangles are polygons, and never get here.
pub(super) fn paint(
    surface: &mut Surface,
    area: Area,
    shape: &Shape,
    filled: bool,
    color: u16,
    style: Style,
) {
    let (edges, curve) = match *shape {
        Shape::Line([from, to]) => {
            return spans::paint(surface, area, color, style, Side::new(from, to, area));
        }
        Shape::Triangle(corners) => {
            return spans::paint(surface, area, color, style, Triangle { corners, filled });
        }
        Shape::Rectangle { edges, radius } => (edges, Curve::Corners(radius)),
        Shape::Circle { radius, .. } => (shape.edges(), Curve::Corners(radius)),
        Shape::Ellipse { edges } => (edges, Curve::Ellipse { full: false }),
        Shape::FullEllipse { edges } => (edges, Curve::Ellipse { full: true }),
    };
    let (round, area) = (Round::new(edges, curve), area.cut(edges));
    if area.pixels() == 0 {
        return;
    }
    let ([_, top, _, bottom], width) = (area.edges(), i64::from(style.line_width));
    // Roots are slow, so all are taken in one loop, in which the processor can overlap them.
    let mut insets = std::mem::take(&mut surface.kept().insets);
    insets.clear();
    round.add_insets(top - 1..bottom + 1, 0, &mut insets);
    if !filled && width > 1 {
        round.shrunk(width).add_insets(top..bottom, width, &mut insets);
    }
    let (own, hole) = insets.split_at(area.height() + 2);
    spans::paint(surface, area, color, style, Rings { row: edges[0]..edges[2], own, hole, filled });
    surface.kept().insets = insets;
}

impl Trace for Side {
    #[inline(never)]
    fn trace(self, _: Area, mut spans: impl Spans) {
        self.trace_into(&mut spans);
    }
}

/// A round figure, by how far each row starts and ends from the sides of its box.
struct Rings<'a> {
    row: Span,
    /// With one more row above its area, and one below.
    own: &'a [i64],
    /// Of the inside of a wide outline; otherwise empty.
    hole: &'a [i64],
    filled: bool,
}

impl Trace for Rings<'_> {
    #[inline(never)]
    fn trace(self, area: Area, mut spans: impl Spans) {
        let Self { row, own, hole, filled } = self;
        let rows = (i64::from(area.top)..).zip(own.array_windows());
        if filled {
            for (y, &[_, inset, _]) in rows {
                spans.span(y, row.start + inset..row.end - inset);
            }
        } else if hole.is_empty() {
            // An outline is the pixels with a neighbour outside.
            for (y, &[above, inset, below]) in rows {
                ring(&mut spans, y, row.clone(), inset, above.max(below).max(inset + 1));
            }
        } else {
            for ((y, &[_, inset, _]), &inner) in rows.zip(hole) {
                ring(&mut spans, y, row.clone(), inset, inner.max(inset + 1));
            }
        }
    }
}

/// The columns that are from `outer` to `inner` pixels in from either end of `row`.
#[inline(always)]
fn ring(spans: &mut impl Spans, y: i64, row: Span, outer: i64, inner: i64) {
    if inner > (row.end - row.start - 1) >> 1 {
        spans.span(y, row.start + outer..row.end - outer);
    } else {
        spans.span(y, row.start + outer..row.start + inner);
        spans.span(y, row.end - inner..row.end - outer);
    }
}

/// Its three sides and, if it is filled, all between them in each row.
struct Triangle {
    corners: [Point; 3],
    filled: bool,
}

impl Trace for Triangle {
    fn trace(mut self, area: Area, mut spans: impl Spans) {
        self.corners.sort_unstable_by_key(|corner| corner[1]);
        let [top, middle, bottom] = self.corners;
        let side = |from, to| Side::new(from, to, area);
        let (long, upper, lower) = (side(top, bottom), side(top, middle), side(middle, bottom));
        let above = upper.rows.start..upper.rows.end.min(middle[1]);
        let below = lower.rows.start.max(middle[1] + 1)..lower.rows.end;
        for (short, rows) in [(&upper, above), (&lower, below)] {
            spans = match long.stepped().zip(short.stepped()) {
                Some((long, short)) => self.between(spans, rows, long, short),
                None => self.between_slowly(spans, rows, &|y| long.span(y), &|y| short.span(y)),
            };
        }
        // The two short sides meet in the middle row, so they make one span there.
        let both = |y| {
            let (a, b) = (upper.span(y), lower.span(y));
            a.start.min(b.start)..a.end.max(b.end)
        };
        self.between_slowly(spans, lower.rows.start..upper.rows.end, &|y| long.span(y), &both);
    }
}

type SpanOfRow<'a> = &'a dyn Fn(i64) -> Span;

impl Triangle {
    fn between_slowly<S: Spans>(
        &self,
        spans: S,
        rows: Range<i64>,
        a: SpanOfRow,
        b: SpanOfRow,
    ) -> S {
        self.between(spans, rows, a, b)
    }

    #[inline(never)]
    fn between<S: Spans>(
        &self,
        mut spans: S,
        rows: Range<i64>,
        first: impl Fn(i64) -> Span,
        second: impl Fn(i64) -> Span,
    ) -> S {
        let filled = self.filled;
        for y in rows {
            let (a, b) = (first(y), second(y));
            let (first_end, second_start) = (a.end.min(b.end), a.start.max(b.start));
            let (start, end) = (a.start.min(b.start), a.end.max(b.end));
            if filled || second_start <= first_end {
                spans.span(y, start..end);
            } else {
                spans.span(y, start..first_end);
                spans.span(y, second_start..end);
            }
        }
        spans
    }
}

#[derive(Clone, Copy)]
enum Curve {
    /// Quarter circles of this radius. A circle is a square with the largest that fit.
    Corners(i64),
    /// A `full` one reaches the left and right of its box.
    Ellipse { full: bool },
}

/// A figure that is the same from the left as from the right.
#[derive(Clone, Copy)]
struct Round {
    edges: [i64; 4],
    curve: Curve,
}

impl Round {
    #[inline]
    fn new(edges @ [left, top, right, bottom]: [i64; 4], mut curve: Curve) -> Self {
        if let Curve::Corners(radius) = &mut curve {
            *radius = (*radius).min(((right - left).min(bottom - top) - 1) / 2).max(0);
        }
        Self { edges, curve }
    }

    fn shrunk(self, by: i64) -> Self {
        let [left, top, right, bottom] = self.edges;
        let curve = match self.curve {
            Curve::Corners(radius) => Curve::Corners(radius - by),
            ellipse => ellipse,
        };
        Self::new([left + by, top + by, right - by, bottom - by], curve)
    }

    /// Adds how far each row starts from the left of its box, and `more`. For a row that it does
    /// not have, that is past the right.
    fn add_insets(self, rows: Range<i64>, more: i64, insets: &mut Vec<i64>) {
        let [left, top, right, bottom] = self.edges;
        let (width, first) = (right - left, insets.len());
        insets.resize(first + (rows.end - rows.start) as usize, width.max(0) + 2 * more);
        let own = rows.start.max(top)..rows.end.min(bottom);
        if width <= 0 || own.is_empty() {
            return;
        }
        let rows = own.clone().zip(&mut insets[first + (own.start - rows.start) as usize..]);
        match self.curve {
            Curve::Corners(radius) => {
                for (y, inset) in rows {
                    *inset = match radius - (y - top).min(bottom - 1 - y) {
                        ..=0 => more,
                        into_corner => more + radius - half_chord(radius, into_corner),
                    };
                }
            }
            Curve::Ellipse { full } => {
                for (y, inset) in rows {
                    let from_middle = 2 * y + 1 - top - bottom;
                    let part = from_middle as f64 / (bottom - top) as f64;
                    let narrowing = 1.0 - root(1.0 - part * part);
                    let own =
                        floor_to_int(width as f64 * narrowing / 2.0 + 0.5).min((width - 1) / 2);
                    *inset = more + if full && from_middle.abs() <= 1 { 0 } else { own };
                }
            }
        }
    }
}

/// A circle holds the pixels with x² + y² ≤ r² + r, which rounds better than r² alone.
#[inline(always)]
fn half_chord(radius: i64, y: i64) -> i64 {
    if radius < 1 << 25 {
        // Below 2⁵², a float's root has the same whole part as the true one.
        return floor_small(root((radius * radius + radius - y * y) as f64));
    }
    vast_half_chord(radius.into(), y.into())
}

#[cold]
fn vast_half_chord(radius: i128, y: i128) -> i64 {
    (radius * radius + radius - y * y).max(0).isqrt() as i64
}
