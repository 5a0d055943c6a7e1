//! The [kernels](super::lanes) that copy and fill pixels.

use super::lanes::*;
use super::texels::Row;
use crate::gfx::area::Area;
use fearless_simd::u16x8;

/// Rows of a source, in the order that they are drawn.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub colors: &'a [u16],
    pub mask: &'a [u8],
    /// Where the leftmost pixel used of the first row is.
    pub start: u32,
    pub step: i32,
    pub mirrored: bool,
    /// For each row of the whole source, the alpha that all its pixels are known to have.
    pub alphas: &'a [Option<u8>],
}

impl Rows<'_> {
    /// The pixels that land from column `x` on, of the row that is at `start` and so wide.
    #[inline(always)]
    pub fn block<S: Simd>(&self, simd: S, start: u32, width: u32, x: u32) -> (u16x16<S>, u8x16<S>) {
        if !self.mirrored {
            return (load(simd, self.colors, start + x), load(simd, self.mask, start + x));
        }
        let count = (width - x).min(BLOCK as u32);
        let picks = count as u8 - 1 - u8x16::from_fn(simd, |lane| lane as u8);
        let from = start + width - x - count;
        shuffled((load(simd, self.colors, from), load(simd, self.mask, from)), picks)
    }
}

/// The pixels of a block that `picks` names. One that it has not is transparent, of any colour.
#[inline(always)]
pub(super) fn shuffled<S: Simd>(
    (colors, mask): (u16x16<S>, u8x16<S>),
    picks: u8x16<S>,
) -> (u16x16<S>, u8x16<S>) {
    let both_bytes = (widen(picks) * 0x0202 + 0x0100).to_bytes();
    (colors.swizzle_dyn(both_bytes), mask.swizzle_dyn_precise(picks))
}

/// Copies the opaque pixels of a cut-out source.
#[inline(always)]
pub(super) fn copy<S: Simd>(simd: S, surface: &mut [u16], stride: usize, area: Area, rows: Rows) {
    let rows = Rows { mask: &rows.mask[..rows.colors.len()], ..rows };
    let (mut at, mut from) = (area.row(area.top.into(), stride).start as u32, rows.start);
    let (width, stride) = (area.width() as u32, stride as u32);
    // Sprites and tiles are narrow, so a general loop would spend its time starting and finishing.
    macro_rules! each_row {
        ($copy:expr) => {
            for _ in area.rows() {
                $copy;
                (at, from) = (at + stride, from.wrapping_add_signed(rows.step));
            }
        };
    }
    match width {
        8 if !rows.mirrored => each_row!(copy_8(simd, surface, at, &rows, from)),
        16 if !rows.mirrored => each_row!(copy_16(simd, surface, at, &rows, from)),
        _ => copy_any(simd.level(), surface, [at, stride], [width, area.height() as u32], rows),
    }
}

/// It is kept out of the loops that [`copy`] is part of, which would run short of registers.
#[inline(never)]
fn copy_any(level: Level, surface: &mut [u16], place: [u32; 2], size: [u32; 2], rows: Rows) {
    vectorised!(level, copy_rows(surface, place, size, rows));
}

#[inline(always)]
fn copy_rows<S: Simd>(
    simd: S,
    surface: &mut [u16],
    [at, stride]: [u32; 2],
    [width, height]: [u32; 2],
    rows: Rows,
) {
    let rows = Rows { mask: &rows.mask[..rows.colors.len()], ..rows };
    let start = |row: u32| rows.start.wrapping_add_signed(row as i32 * rows.step);
    if width < 64 || rows.mirrored {
        for x in (0..width).step_by(BLOCK) {
            let wanted = first_lanes(simd, width - x);
            for row in 0..height {
                let ((new, mask), at) =
                    (rows.block(simd, start(row), width, x), at + row * stride + x);
                store(surface, at, cover(load(simd, surface, at), new, mask & wanted));
            }
        }
        return;
    }
    // Wide pictures are mostly backdrops, with rows and long stretches that are all clear or solid.
    let first = rows.start / rows.step.unsigned_abs();
    for row in 0..height {
        let (at, from) = (at + row * stride, start(row));
        let target = &mut surface[at as usize..][..width as usize];
        match rows.alphas.get(first.wrapping_add_signed(row as i32 * rows.step.signum()) as usize) {
            Some(Some(0)) => {}
            Some(Some(_)) => target.copy_from_slice(&rows.colors[from as usize..][..target.len()]),
            _ => {
                copy_long(simd, target, &rows, from as usize);
                for x in (width / 32 * 32..width).step_by(BLOCK) {
                    let (new, mask) = rows.block(simd, from, width, x);
                    let (old, mask) =
                        (load(simd, surface, at + x), mask & first_lanes(simd, width - x));
                    store(surface, at + x, cover(old, new, mask));
                }
            }
        }
    }
}

/// Copies as much of a row as makes stretches of 32 pixels.
#[inline(always)]
fn copy_long<S: Simd>(simd: S, target: &mut [u16], rows: &Rows, from: usize) {
    let colors = rows.colors[from..][..target.len()].as_chunks::<32>().0;
    let mask = rows.mask[from..][..target.len()].as_chunks::<32>().0;
    for ((target, colors), mask) in target.as_chunks_mut::<32>().0.iter_mut().zip(colors).zip(mask)
    {
        if *mask == [0xff; 32] {
            *target = *colors;
        } else if *mask != [0; 32] {
            for x in [0, 16] {
                let (old, new) = (load(simd, target, x), load(simd, colors, x));
                store(target, x, cover(old, new, load(simd, mask, x)));
            }
        }
    }
}

#[inline(always)]
fn copy_8<S: Simd>(simd: S, surface: &mut [u16], at: u32, rows: &Rows, from: u32) {
    let mask = rows.mask[from as usize..from as usize + 8].as_chunks().0[0];
    let mask: u8x16<S> = fearless_simd::u64x2::splat(simd, u64::from_ne_bytes(mask)).bitcast();
    let (old, new): (u16x8<S>, _) = (load(simd, surface, at), load(simd, rows.colors, from));
    store(surface, at, mask.widen().0.simd_eq(0).select(old, new));
}

#[inline(always)]
fn copy_16<S: Simd>(simd: S, surface: &mut [u16], at: u32, rows: &Rows, from: u32) {
    let (new, mask) = (load(simd, rows.colors, from), load(simd, rows.mask, from));
    store(surface, at, cover(load(simd, surface, at), new, mask));
}

/// Copies the opaque pixels of rows that follow each other in a source.
#[inline(always)]
pub(super) fn copy_in_turn<S: Simd>(
    simd: S,
    surface: &mut [u16],
    stride: u32,
    (colors, mask): (&[u16], &[u8]),
    rows: &[Row],
) {
    let (mask, mut from) = (&mask[..colors.len()], 0);
    for row in rows {
        let (mut at, end) =
            (u32::from(row.y) * stride + u32::from(row.x), from + u32::from(row.length));
        while from < end {
            let wanted = first_lanes(simd, end - from) & load::<S, u8x16<S>>(simd, mask, from);
            store(surface, at, cover(load(simd, surface, at), load(simd, colors, from), wanted));
            (at, from) = (at + BLOCK as u32, from + BLOCK as u32);
        }
        from = end;
    }
}

/// Makes a canvas opaque where [`copy`] changes it.
#[inline(always)]
pub(super) fn add_opacity<S: Simd>(
    simd: S,
    alpha: &mut [u8],
    stride: usize,
    area: Area,
    rows: Rows,
) {
    let (width, mut from) = (area.width() as u32, rows.start);
    for y in area.rows() {
        for x in (0..width).step_by(BLOCK) {
            let at = area.row(y, stride).start as u32 + x;
            let new = rows.block(simd, from, width, x).1 & first_lanes(simd, width - x);
            store(alpha, at, new | load::<S, u8x16<S>>(simd, alpha, at));
        }
        from = from.wrapping_add_signed(rows.step);
    }
}

/// Lays rows end to end in planes that have a block to spare.
#[inline(always)]
pub(super) fn gather_rows<S: Simd>(
    simd: S,
    (colors, alpha): (&mut [u16], &mut [u8]),
    rows: Rows,
    [width, height]: [u32; 2],
) {
    // From the right, so that what a row's last block writes past its end is overwritten.
    for x in (0..width).step_by(BLOCK).rev() {
        for row in 0..height {
            let from = rows.start.wrapping_add_signed(row as i32 * rows.step);
            let block = rows.block(simd, from, width, x);
            store(colors, row * width + x, block.0);
            store(alpha, row * width + x, block.1);
        }
    }
}

#[inline(always)]
pub(super) fn fill<S: Simd>(_: S, surface: &mut [u16], stride: usize, area: Area, color: u16) {
    match area.width() {
        1 => {
            for y in area.rows() {
                surface[y * stride + usize::from(area.left)] = color;
            }
        }
        _ => {
            for y in area.rows() {
                fill_row(&mut surface[area.row(y, stride)], color);
            }
        }
    }
}

/// `fill` for rows that are mostly short. It writes from both ends, and the middle twice.
#[inline(always)]
pub(super) fn fill_row(row: &mut [u16], color: u16) {
    let length = row.len();
    if length <= 2 {
        row[0] = color;
        row[length - 1] = color;
    } else if length <= 4 {
        row[..2].fill(color);
        row[length - 2..].fill(color);
    } else if length <= 8 {
        row[..4].fill(color);
        row[length - 4..].fill(color);
    } else if length <= 16 {
        row[..8].fill(color);
        row[length - 8..].fill(color);
    } else if length <= 32 {
        row[..16].fill(color);
        row[length - 16..].fill(color);
    } else {
        for block in row.as_chunks_mut().0 {
            *block = [color; 32];
        }
        row[length - 32..].fill(color);
    }
}
