//! The loops that copy, fill and recolour pixels.
//!
//! They use only 16-bit integer arithmetic with no branch on a pixel, so the compiler vectorises
//! them. Each is built for AVX2 as well and chosen at run time; both builds give the same bits.

use crate::gfx::area::Area;
use crate::gfx::block::PADDING;
use crate::gfx::paint::{FULL, Tint, byte_weight};
use crate::gfx::quick::Each;
use multiversion::multiversion;

/// Rows of a source, in the order that they are drawn.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub colors: &'a [u16],
    pub mask: &'a [u8],
    /// Where the leftmost pixel used of the first row is.
    pub start: usize,
    pub step: isize,
    pub mirrored: bool,
}

/// Copies the opaque pixels of a source.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn copy(surface: &mut [u16], stride: usize, area: Area, rows: &Rows) {
    if rows.mirrored {
        copy_rows::<true>(surface, stride, area, rows);
    } else {
        copy_rows::<false>(surface, stride, area, rows);
    }
}

/// Makes a canvas opaque where [`copy`] changes it.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn add_opacity(alpha: &mut [u8], stride: usize, area: Area, rows: &Rows) {
    let (width, mut start) = (area.width(), rows.start);
    for y in area.rows() {
        let (old, new) = (alpha[area.row(y, stride)].iter_mut(), &rows.mask[start..][..width]);
        if rows.mirrored {
            old.zip(new.iter().rev()).for_each(|(old, new)| *old |= new);
        } else {
            old.zip(new).for_each(|(old, new)| *old |= new);
        }
        start = start.wrapping_add_signed(rows.step);
    }
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn fill(surface: &mut [u16], stride: usize, area: Area, color: u16) {
    match area.width() {
        1 => area.rows().for_each(|y| surface[y * stride + usize::from(area.left)] = color),
        _ => area.rows().for_each(|y| fill_row(&mut surface[area.row(y, stride)], color)),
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
    } else {
        row.as_chunks_mut().0.fill([color; 16]);
        row[length - 16..].fill(color);
    }
}

/// Multiplies a row by the colour `0xRRGGBB`, then tints it.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn recolor(row: &mut [u16], filter: u32, tint: Tint) {
    let [_, red, green, blue] = filter.to_be_bytes().each(byte_weight);
    for color in row {
        *color = by_channel(*color, tint.color, |own, toward, channel| {
            between(between(0, own, [red, green, blue][channel]), toward, tint.weight)
        });
    }
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn reverse(colors: &mut [u16], mask: &mut [u8]) {
    colors.reverse();
    mask.reverse();
}

#[inline(always)]
fn copy_rows<const MIRRORED: bool>(surface: &mut [u16], stride: usize, area: Area, rows: &Rows) {
    // Sprites are narrow, so a general loop would spend its time starting and finishing.
    match area.width() {
        8 => copy_one_block::<8, MIRRORED>(surface, stride, area, rows),
        16 => copy_one_block::<16, MIRRORED>(surface, stride, area, rows),
        64.. => copy_in_blocks::<32, MIRRORED>(surface, stride, area, rows),
        17..64 => copy_in_blocks::<16, MIRRORED>(surface, stride, area, rows),
        9..16 => copy_in_blocks::<8, MIRRORED>(surface, stride, area, rows),
        _ => copy_in_blocks::<1, MIRRORED>(surface, stride, area, rows),
    }
}

/// For the commonest widths of sprites and tiles.
#[inline(always)]
fn copy_one_block<const N: usize, const MIRRORED: bool>(
    surface: &mut [u16],
    stride: usize,
    area: Area,
    rows: &Rows,
) {
    let (colors, mask) = (rows.colors, &rows.mask[..rows.colors.len()]);
    let (mut at, mut from) = (area.row(area.top.into(), stride).start as u32, rows.start as u32);
    for _ in area.rows() {
        let source = from as usize..from as usize + N;
        let target = &mut surface[at as usize..at as usize + N];
        copy_block::<N, MIRRORED>(target, &colors[source.clone()], &mask[source]);
        (at, from) = (at + stride as u32, from.wrapping_add_signed(rows.step as i32));
    }
}

#[inline(always)]
fn copy_block<const N: usize, const MIRRORED: bool>(
    target: &mut [u16],
    colors: &[u16],
    mask: &[u8],
) {
    let mut pixels = [0; N];
    for x in 0..N {
        let source = if MIRRORED { N - 1 - x } else { x };
        pixels[x] = select(mask[source], colors[source], target[x]);
    }
    target.copy_from_slice(&pixels);
}

/// A row's last block overlaps the one before, which copying twice does not harm.
#[inline(always)]
fn copy_in_blocks<const N: usize, const MIRRORED: bool>(
    surface: &mut [u16],
    stride: usize,
    area: Area,
    rows: &Rows,
) {
    let (width, mut start) = (area.width(), rows.start);
    for y in area.rows() {
        let target = &mut surface[area.row(y, stride)];
        let (colors, mask) = (&rows.colors[start..][..width], &rows.mask[start..][..width]);
        for block in 0..width.div_ceil(N) {
            let at = (block * N).min(width - N);
            let from = if MIRRORED { width - N - at } else { at };
            let (colors, mask) = (&colors[from..from + N], &mask[from..from + N]);
            // Wide pictures are mostly backdrops, with long stretches that are all clear or all solid.
            let target = &mut target[at..at + N];
            if N > 16 && mask == [0; N] {
                continue;
            } else if N > 16 && !MIRRORED && mask == [0xff; N] {
                target.copy_from_slice(colors);
                continue;
            }
            copy_block::<N, MIRRORED>(target, colors, mask);
        }
        start = start.wrapping_add_signed(rows.step);
    }
}

/// A block as a value. The compiler vectorises work on one, since nothing else can change it.
#[inline(always)]
pub(super) fn read<T: Copy>(all: &[T], at: usize) -> [T; PADDING] {
    all[at..at + PADDING].as_chunks().0[0]
}

#[inline(always)]
pub(super) fn write<T: Copy>(all: &mut [T], at: usize, block: [T; PADDING]) {
    all[at..at + PADDING].copy_from_slice(&block);
}

#[inline(always)]
pub(super) fn by_channel(a: u16, b: u16, combine: impl Fn(u16, u16, usize) -> u16) -> u16 {
    combine(a >> 11, b >> 11, 0) << 11
        | combine(a >> 5 & 63, b >> 5 & 63, 1) << 5
        | combine(a & 31, b & 31, 2)
}

#[inline(always)]
pub(super) fn between(from: u16, to: u16, weight: u16) -> u16 {
    (from * (FULL - weight) + to * weight + FULL / 2) >> 8
}

#[inline(always)]
pub(super) fn select(mask: u8, opaque: u16, clear: u16) -> u16 {
    let bits = mask as i8 as u16;
    opaque & bits | clear & !bits
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn the_portable_copy_gives_the_same_bits(
            pixels in prop::collection::vec(any::<(u16, u16, bool)>(), 1..70),
        ) {
            let (old, colors): (Vec<u16>, Vec<u16>) = pixels.iter().map(|it| (it.0, it.1)).unzip();
            let mask: Vec<u8> = pixels.iter().map(|it| u8::from(it.2) * 0xff).collect();
            let (mut chosen, mut portable) = (old.clone(), old);
            let area = Area::SCREEN.cut([0, 0, pixels.len() as i64, 1]);
            let rows = Rows { colors: &colors, mask: &mask, start: 0, step: 0, mirrored: true };
            copy(&mut chosen, 0, area, &rows);
            copy_rows::<true>(&mut portable, 0, area, &rows);
            prop_assert_eq!(chosen, portable);
        }
    }
}
