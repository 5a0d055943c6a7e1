//! Painting a figure that is given as spans of rows, none of which overlap.

use super::kernels::fill_row;
use super::surface::Surface;
use crate::gfx::area::Area;
use crate::gfx::list::Style;
use crate::gfx::paint::Mix;
use crate::gfx::shape::Span;

/// Bounds the memory of a figure with very many spans.
const MAX_RUNS_WAITING: usize = 4096;

/// Takes a figure's spans. Their rows are those of its area; their columns are cut to that.
pub(super) trait Spans {
    fn span(&mut self, y: i64, columns: Span);

    #[inline(always)]
    fn pixel(&mut self, y: i64, x: i64) {
        self.span(y, x..x + 1);
    }
}

pub(super) trait Trace {
    fn trace(self, area: Area, spans: impl Spans);
}

pub(super) fn paint(
    surface: &mut Surface,
    area: Area,
    color: u16,
    style: Style,
    figure: impl Trace,
) {
    if surface.is_screen() && style.mix == Mix::COVER && style.pattern == 0 {
        let [left, _, right, _] = area.edges();
        let (stride, colors) = (surface.stride, &mut *surface.colors);
        figure.trace(area, Solid { colors, stride, left, right, color });
    } else {
        surface.load_pattern(color, style.pattern, area.width());
        figure.trace(area, Mixed { surface, area, mix: style.mix });
        surface.flush_pattern(style.mix);
    }
}

/// Writes straight to the screen.
struct Solid<'a> {
    colors: &'a mut [u16],
    stride: usize,
    left: i64,
    right: i64,
    color: u16,
}

impl Spans for Solid<'_> {
    #[inline(always)]
    fn span(&mut self, y: i64, columns: Span) {
        let (start, end) = (columns.start.max(self.left), columns.end.min(self.right));
        if start < end {
            let row = y as usize * self.stride;
            fill_row(&mut self.colors[row + start as usize..row + end as usize], self.color);
        }
    }

    #[inline(always)]
    fn pixel(&mut self, y: i64, x: i64) {
        if (self.left..self.right).contains(&x) {
            self.colors[y as usize * self.stride + x as usize] = self.color;
        }
    }
}

/// Goes through the mixing kernel.
struct Mixed<'a, 'b> {
    surface: &'a mut Surface<'b>,
    area: Area,
    mix: Mix,
}

impl Spans for Mixed<'_, '_> {
    #[inline(always)]
    fn span(&mut self, y: i64, columns: Span) {
        let start = columns.start.max(self.area.left.into());
        let end = columns.end.min(self.area.right.into());
        if start < end {
            self.surface.place_pattern(start as usize, y as usize, (end - start) as usize);
            if self.surface.runs_waiting() == MAX_RUNS_WAITING {
                self.surface.flush_pattern(self.mix);
            }
        }
    }
}
