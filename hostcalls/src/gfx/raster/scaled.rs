//! Drawing an upright picture that is enlarged, or shrunk a little.
//!
//! Every row shows the same columns of the source. So a block of a row is one block of the source,
//! or a few, with its pixels shuffled in the same way each time.

use super::blit::Source;
use super::kernels::shuffled;
use super::lanes::*;
use super::surface::{BATCH, Brush, Surface};
use crate::gfx::area::Area;
use crate::gfx::placement::{FRACTION, Sampling};
use std::ops::Range;

/// A block of a source's row, and what a block of the target takes from it.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The first column of each block.
    from: u32,
    to: u32,
    /// For each pixel of the target, its place in the window; or [`NONE`].
    picks: [u8; BLOCK],
}

const NONE: u8 = 0xff;

/// Rows of a source, in fixed point from its region's first.
#[derive(Clone, Copy)]
struct Rows<'a> {
    source: &'a Source<'a>,
    first: i64,
    step: i64,
    count: usize,
}

pub(super) fn draw(
    surface: &mut Surface,
    windows: &mut Vec<Window>,
    source: &Source,
    area: Area,
    &Sampling { start, right: [right, _], down: [_, down] }: &Sampling,
    brush: &Brush,
) {
    let columns = inside(start[0], right, area.width(), source.region.width);
    let mut rest = inside(start[1], down, area.height(), source.region.height);
    if columns.is_empty() {
        return;
    }
    let (level, width, first) =
        (surface.level, columns.len(), start[0] + columns.start as i64 * right);
    vectorised!(level, find_windows(windows, first, right, width as u32));
    let direct = surface.is_screen() && surface.copies(brush, source.soft);
    while !rest.is_empty() {
        let count = if direct { rest.len() } else { (BATCH / width).clamp(1, rest.len()) };
        let rows = Rows { source, first: start[1] + rest.start as i64 * down, step: down, count };
        let at = surface.at(area.left as usize + columns.start, area.top as usize + rest.start);
        if direct {
            let (screen, stride) = (&mut surface.colors[at..], surface.stride);
            return vectorised!(level, paint(screen, None, stride, windows, rows));
        }
        let stride = width.next_multiple_of(BLOCK);
        surface.gather(source, count * stride, brush, |source, (colors, alpha)| {
            let rows = Rows { source, ..rows };
            vectorised!(level, paint(colors, Some(alpha), stride, windows, rows));
        });
        surface.place_rows(at, 0, width, count, stride as isize);
        surface.flush(brush, source.soft);
        rest.start += count;
    }
}

/// Which of so many steps from `start` are inside a side of this size. Few at the ends are not.
fn inside(start: i64, step: i64, count: usize, size: u16) -> Range<usize> {
    let shows = |at: &usize| (start + *at as i64 * step) as u64 >> FRACTION < size.into();
    let first = (0..count).find(shows).unwrap_or(count);
    first..(first..count).rfind(shows).map_or(first, |last| last + 1)
}

#[inline(always)]
fn find_windows<S: Simd>(simd: S, windows: &mut Vec<Window>, mut x: i64, step: i64, width: u32) {
    windows.clear();
    let none = u16x16::splat(simd, u16::MAX);
    for to in (0..width).step_by(BLOCK) {
        let columns = u16x16::from_fn(simd, |lane| ((x + lane as i64 * step) >> FRACTION) as u16);
        let mut wanted = cover(none, columns, first_lanes(simd, width - to));
        loop {
            let from = wanted.reduce_min();
            if from == u16::MAX {
                break;
            }
            let taken = (wanted - from).simd_lt(BLOCK as u16);
            // Not `saturating_narrow`, which for wasm has been compiled as if the lanes had signs.
            let picks = narrow(taken.select(wanted - from, u16x16::splat(simd, NONE.into())));
            windows.push(Window { from: from.into(), to, picks: picks.to_array() });
            wanted = taken.select(none, wanted);
        }
        x += BLOCK as i64 * step;
    }
}

/// Gathers pixels with their `alpha`; or with none, copies the opaque ones.
#[inline(always)]
fn paint<S: Simd>(
    simd: S,
    colors: &mut [u16],
    mut alpha: Option<&mut [u8]>,
    stride: usize,
    windows: &[Window],
    Rows { source, first, step, count }: Rows,
) {
    let (own_colors, own_mask) = (source.colors, &source.mask[..source.colors.len()]);
    for window in windows {
        let picks = u8x16::load_array(simd, window.picks);
        let (corner, mut at, mut y) = (source.corner() as u32 + window.from, window.to, first);
        for _ in 0..count {
            let from = corner + (y >> FRACTION) as u32 * source.stride as u32;
            let window = (load(simd, own_colors, from), load(simd, own_mask, from));
            let (new, mask) = shuffled(window, picks);
            let old = load(simd, colors, at);
            if let Some(alpha) = &mut alpha {
                store(colors, at, cover(old, new, picks ^ NONE));
                store(alpha, at, picks.simd_eq(NONE).select(load(simd, alpha, at), mask));
            } else {
                store(colors, at, cover(old, new, mask));
            }
            (at, y) = (at + stride as u32, y + step);
        }
    }
}
