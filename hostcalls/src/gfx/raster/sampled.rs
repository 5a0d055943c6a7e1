//! Drawing a picture that is scaled or turned: each pixel shows the source's pixel under it.

use super::blit::Source;
use super::lanes::*;
use super::surface::{Brush, Buffers, Surface};
use super::texels::{self, Row, wrapped_fixed};
use super::{scaled, turned_sprite};
use crate::gfx::area::Area;
use crate::gfx::placement::{FRACTION, Sampling};
use crate::quick::Each;

#[inline(always)]
pub(super) fn draw(
    surface: &mut Surface,
    source: &Source,
    area: Area,
    sampling: &Sampling,
    brush: &Brush,
) {
    if source.region.size().contains(&0) {
        // There is nothing to show, and its corner may lie past the last pixel.
        return;
    }
    if !sampling.is_near(area) {
        return draw_far(surface, source, area, sampling, brush);
    }
    surface.with_buffers(|surface, buffers| {
        if sampling.is_gentle_scaling() {
            return scaled::draw(surface, &mut buffers.windows, source, area, sampling, brush);
        }
        if !turned_sprite::draw(surface, buffers, source, area, sampling, brush) {
            let (size, spans) = (source.region.size(), &mut buffers.spans);
            vectorised!(surface.level, find_spans(spans, size, area, sampling));
            draw_spans(surface, buffers, source, area, sampling, brush);
        }
    });
}

/// For each row of an area, the first column that shows the source and the one after the last.
/// More rows follow, up to a multiple of eight.
#[derive(Default)]
pub(super) struct Spans(pub [Vec<u32>; 2]);

/// A row shows the source between where it crosses two pairs of its sides.
///
/// The answer is exact. Each side is taken to lie half a unit of fixed point before its true
/// place, so no pixel is nearer to it than that. While the sampling [is near](Sampling::is_near),
/// all the rounding here comes to less.
#[inline(always)]
pub(super) fn find_spans<S: Simd>(
    simd: S,
    spans: &mut Spans,
    size: [u16; 2],
    area: Area,
    it: &Sampling,
) {
    /// Stands in for a step of 0: too small to reach a side within the widest row.
    const CREEP: f64 = 1.0 / (1 << 14) as f64;
    // For each axis: the columns at which the first row enters and leaves, and their change a row.
    let [across, down] = [0, 1].each(|axis| {
        let per_unit = 1.0 / if it.right[axis] == 0 { CREEP } else { it.right[axis] as f64 };
        let sides = [0, i64::from(size[axis]) << FRACTION];
        // The last half makes rounding to the nearest round up.
        let [low, high] = sides.each(|at| ((at - it.start[axis]) as f64 - 0.5) * per_unit + 0.5);
        let [enters, leaves] = if per_unit > 0.0 { [low, high] } else { [high, low] };
        [enters, leaves, -it.down[axis] as f64 * per_unit]
    });
    let (width, height) = (area.width() as f64, area.height().next_multiple_of(8));
    let (Spans([firsts, ends]), mut rows) = (spans, counting(simd));
    if firsts.len() < height {
        firsts.resize(height, 0);
        ends.resize(height, 0);
    }
    for (firsts, ends) in firsts[..height].as_chunks_mut().0.iter_mut().zip(ends.as_chunks_mut().0)
    {
        let [upper, lower] = [rows, rows + 4.0].each(
            #[inline(always)]
            |rows| {
                let moved = (rows * across[2], rows * down[2]);
                let first = (moved.0 + across[0]).max(moved.1 + down[0]);
                let end = (moved.0 + across[1]).min(moved.1 + down[1]);
                (first.max(0.0).min(width), end.max(0.0).min(width))
            },
        );
        nearest(upper.0, lower.0).store_array(firsts);
        nearest(upper.1, lower.1).store_array(ends);
        rows += 8.0;
    }
}

#[inline(never)]
fn draw_spans(
    surface: &mut Surface,
    Buffers { spans, rows, places, .. }: &mut Buffers,
    source: &Source,
    area: Area,
    sampling: &Sampling,
    brush: &Brush,
) {
    rows.clear();
    let Sampling { start, right, down } = *sampling;
    let ends = (0..area.height()).zip(spans.0[0].iter().zip(&spans.0[1]));
    rows.extend(ends.filter(|(_, (first, end))| first < end).map(|(row, (&first, &end))| Row {
        x: area.left + first as u16,
        y: area.top + row as u16,
        length: (end - first) as u16,
        start: advance(advance(start, down, row), right, first as usize),
    }));
    // It is drawn as a texture would be, though no row gets as far as where that repeats.
    let size = source.region.size().each(u32::from);
    let step = [0, 1].each(|axis| wrapped_fixed(right[axis], size[axis]));
    texels::draw_evenly(surface, places, rows, step, &mut { *source }, brush);
}

/// For a picture that is far smaller than a pixel in some direction, whose steps can wrap round.
#[cold]
fn draw_far(surface: &mut Surface, source: &Source, area: Area, it: &Sampling, brush: &Brush) {
    let ([width, height], mut start) = (source.region.size().each(u64::from), it.start);
    for y in area.rows() {
        let ((from, colors, alpha), mut position) =
            (surface.reserve(area.width(), brush, source.soft), start);
        for (color, alpha) in colors.iter_mut().zip(alpha).take(area.width()) {
            let [x, y] = position.each(|it| it as u64 >> FRACTION);
            (*color, *alpha) = if x < width && y < height {
                source.read(source.corner() + y as usize * source.stride + x as usize, brush.swaps)
            } else {
                (0, 0)
            };
            position = advance(position, it.right, 1);
        }
        surface.place(surface.at(area.left.into(), y), from, area.width());
        start = advance(start, it.down, 1);
    }
    surface.flush(brush, source.soft);
}

#[inline(always)]
fn advance(position: [i64; 2], step: [i64; 2], steps: usize) -> [i64; 2] {
    [0, 1].each(|axis| position[axis].wrapping_add(step[axis].wrapping_mul(steps as i64)))
}
