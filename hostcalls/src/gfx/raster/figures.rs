//! Lines, triangles, rectangles, circles and ellipses as spans.

use super::round::{Curve, Round};
use super::sides::Side;
use super::spans::{self, Spans, Trace};
use super::surface::{Buffers, Surface};
use crate::gfx::area::Area;
use crate::gfx::list::Style;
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
    surface.with_buffers(|surface, Buffers { insets, .. }| {
        insets.clear();
        round.add_insets(surface.level, top - 1..bottom + 1, 0, insets);
        if !filled && width > 1 {
            round.shrunk(width).add_insets(surface.level, top..bottom, width, insets);
        }
        let ((own, hole), row) = (insets.split_at(area.height() + 2), edges[0]..edges[2]);
        spans::paint(surface, area, color, style, Rings { row, own, hole, filled });
    });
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
            if rows.is_empty() {
                continue;
            }
            spans = match long.stepped(rows.start).zip(short.stepped(rows.start)) {
                Some((long, short)) => self.between(spans, rows, long, short),
                None => {
                    let (long, short) = (long.exact(rows.start), short.exact(rows.start));
                    self.between(spans, rows, long, short)
                }
            };
        }
        // The two short sides meet in the middle row, so they make one span there.
        for y in lower.rows.start..upper.rows.end {
            let (a, b) = (upper.span(y), lower.span(y));
            self.row(&mut spans, y, long.span(y), a.start.min(b.start)..a.end.max(b.end));
        }
    }
}

impl Triangle {
    /// Each side gives its span in the next row.
    #[inline(never)]
    fn between<S: Spans>(
        &self,
        mut spans: S,
        rows: Range<i64>,
        mut first: impl FnMut() -> Span,
        mut second: impl FnMut() -> Span,
    ) -> S {
        for y in rows {
            self.row(&mut spans, y, first(), second());
        }
        spans
    }

    #[inline(always)]
    fn row(&self, spans: &mut impl Spans, y: i64, a: Span, b: Span) {
        let (first_end, second_start) = (a.end.min(b.end), a.start.max(b.start));
        let (start, end) = (a.start.min(b.start), a.end.max(b.end));
        if self.filled || second_start <= first_end {
            spans.span(y, start..end);
        } else {
            spans.span(y, start..first_end);
            spans.span(y, second_start..end);
        }
    }
}
