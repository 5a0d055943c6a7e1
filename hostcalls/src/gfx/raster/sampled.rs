//! Drawing a picture that is scaled or turned: each pixel looks up the source's pixel under it.

use super::blit::Source;
use super::surface::{Brush, Surface};
use super::swap_table::SwapTable;
use super::turned_sprite;
use crate::gfx::area::Area;
use crate::gfx::placement::{FRACTION, Sampling};
use crate::gfx::quick::{Each, floor_small};
use std::ops::Range;

pub(super) fn draw(
    surface: &mut Surface,
    source: &Source,
    area: Area,
    sampling: &Sampling,
    brush: &Brush,
) {
    if source.region.size().contains(&0) {
        // There is nothing to show, and its corner may lie past the last pixel.
    } else if sampling.is_upright() {
        draw_upright(surface, source, area, sampling, brush);
    } else if turned_sprite::suits(source, area, sampling) {
        turned_sprite::draw(surface, source, area, sampling, brush);
    } else {
        draw_turned(surface, source, area, sampling, brush);
    }
}

fn draw_upright(
    surface: &mut Surface,
    source: &Source,
    area: Area,
    sampling: &Sampling,
    brush: &Brush,
) {
    let (Sampling { start, right, down }, size) =
        (*sampling, source.region.size().each(usize::from));
    let along = |axis: usize, step: [i64; 2], steps| {
        (advance(start, step, steps)[axis] as u64 >> FRACTION) as u32
    };
    let (width, mut columns) = (area.width(), std::mem::take(&mut surface.kept().columns));
    columns.clear();
    columns.extend((0..width).map(|x| along(0, right, x)));
    let mut done = 0;
    while done < area.height() {
        // An enlarged picture shows the same row several times.
        let row = along(1, down, done);
        let rows = (done..area.height()).take_while(|&y| along(1, down, y) == row).count();
        if (row as usize) < size[1] {
            let (from, colors, mask) = surface.reserve(width, brush, source.soft);
            let first = source.corner() + row as usize * source.stride;
            look_up_row(source, first..first + size[0], &columns, colors, mask, brush.swaps);
            surface.place_rows(
                surface.at(area.left.into(), area.rows().start + done),
                from,
                width,
                rows,
                0,
            );
        }
        done += rows;
    }
    surface.flush(brush, source.soft);
    surface.kept().columns = columns;
}

#[inline(never)]
fn look_up_row(
    source: &Source,
    row: Range<usize>,
    columns: &[u32],
    colors: &mut [u16],
    mask: &mut [u8],
    swaps: Option<&SwapTable>,
) {
    let (own_colors, own_mask) = (&source.colors[row.clone()], &source.mask[row.clone()]);
    for ((color, mask), &column) in colors.iter_mut().zip(mask).zip(columns) {
        let at = column as usize;
        (*color, *mask) =
            if at < own_colors.len() { (own_colors[at], own_mask[at]) } else { (0, 0) };
    }
    if let Some(swaps) = swaps {
        let indices = source.indices.get(row).unwrap_or(&[]);
        for (color, &column) in colors.iter_mut().zip(columns) {
            *color = swaps.apply(*color, indices.get(column as usize));
        }
    }
}

fn draw_turned(
    surface: &mut Surface,
    source: &Source,
    area: Area,
    sampling: &Sampling,
    brush: &Brush,
) {
    let Sampling { mut start, right, down } = *sampling;
    let window = Window::new(source.region.size(), right, area.width());
    for y in area.rows() {
        let columns = window.columns(start);
        let (from, colors, mask) = surface.reserve(columns.len(), brush, source.soft);
        let first = advance(start, right, columns.start);
        match brush.swaps {
            None => gather::<false>(source, colors, mask, [first, right], None),
            swaps => gather::<true>(source, colors, mask, [first, right], swaps),
        }
        surface.place(surface.at(usize::from(area.left) + columns.start, y), from, columns.len());
        start = advance(start, down, 1);
    }
    surface.flush(brush, source.soft);
}

/// It is a function of its own so that all that it needs fits in registers.
#[inline(never)]
fn gather<const SWAPS: bool>(
    source: &Source,
    colors: &mut [u16],
    mask: &mut [u8],
    [mut position, step]: [[i64; 2]; 2],
    swaps: Option<&SwapTable>,
) {
    let (source, [width, height]) =
        (source.planes_from_corner(), source.region.size().each(u64::from));
    for (color, mask) in colors.iter_mut().zip(mask) {
        let [x, y] = position.each(|it| it as u64 >> FRACTION);
        (*color, *mask) = if x < width && y < height {
            source.read(y as usize * source.stride + x as usize, swaps.filter(|_| SWAPS))
        } else {
            (0, 0)
        };
        position = advance(position, step, 1);
    }
}

/// Narrows a row to the columns that can show the source. Half of a turned picture's box does not.
struct Window {
    /// For each axis of the source: the edge that a row enters by, the edge that it leaves by, and
    /// the columns that it takes to cross one unit.
    axes: [[f64; 3]; 2],
    width: f64,
}

impl Window {
    fn new(size: [u16; 2], step: [i64; 2], width: usize) -> Self {
        let axes = [0, 1].each(|axis| {
            let far = (i64::from(size[axis]) << FRACTION) as f64;
            match step[axis] {
                // Larger steps can wrap round, and so enter more than once.
                1..0x1_0000_0000_0000 => [0.0, far, 1.0 / step[axis] as f64],
                -0x1_0000_0000_0000..=-1 => [far, 0.0, 1.0 / step[axis] as f64],
                _ => [f64::NEG_INFINITY, f64::INFINITY, 1.0],
            }
        });
        Self { axes, width: width as f64 }
    }

    /// It errs toward too many, since each pixel is checked exactly as it is read.
    #[inline(always)]
    fn columns(&self, start: [i64; 2]) -> Range<usize> {
        const SLACK: f64 = 1.0 / 1024.0;
        let crossing = |axis: usize, edge: usize| {
            (self.axes[axis][edge] - start[axis] as f64) * self.axes[axis][2]
        };
        let later = |a: f64, b: f64| if a > b { a } else { b };
        let sooner = |a: f64, b: f64| if a < b { a } else { b };
        let first = later(crossing(0, 0), crossing(1, 0)) + (1.0 - SLACK);
        let end = sooner(crossing(0, 1), crossing(1, 1)) + (1.0 + SLACK);
        let first = sooner(later(first, 0.0), self.width);
        floor_small(first) as usize..floor_small(sooner(later(end, first), self.width)) as usize
    }
}

/// Only a picture far smaller than a pixel has steps large enough to wrap.
#[inline(always)]
pub(super) fn advance(position: [i64; 2], step: [i64; 2], steps: usize) -> [i64; 2] {
    [0, 1].each(|axis| position[axis].wrapping_add(step[axis].wrapping_mul(steps as i64)))
}
