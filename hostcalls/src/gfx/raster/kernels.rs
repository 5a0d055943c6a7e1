//! The loops that touch pixels.
//!
//! They use only 16-bit integer arithmetic with no branch on a pixel, so the compiler vectorises
//! them. Each is built for AVX2 as well and chosen at run time; both builds give the same bits.

use crate::gfx::Picture;
use crate::gfx::area::Area;
use crate::gfx::paint::{Blend, FULL, Mix, Tint, byte_weight};
use multiversion::multiversion;

/// The largest value of red, green and blue.
const MOST: [u16; 3] = [31, 63, 31];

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
pub(super) fn copy(screen: &mut [u16], area: Area, rows: &Rows) {
    if rows.mirrored {
        copy_rows::<true>(screen, area, rows);
    } else {
        copy_rows::<false>(screen, area, rows);
    }
}

/// Mixes a row's opaque pixels into `target`.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn mix_row(target: &mut [u16], colors: &[u16], mask: &[u8], mix: Mix) {
    mix_into(target, colors.iter().copied().zip(mask.iter().copied()), mix);
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn fill(screen: &mut [u16], area: Area, color: u16, mix: Mix) {
    for y in area.rows() {
        let row = &mut screen[area.row(y)];
        if mix == Mix::COVER {
            row.fill(color);
        } else {
            mix_into(row, (0..Picture::WIDTH).map(|_| (color, 0xff)), mix);
        }
    }
}

/// Multiplies a row by the colour `0xRRGGBB`, then tints it.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn recolor(row: &mut [u16], filter: u32, tint: Tint) {
    let [_, red, green, blue] = filter.to_be_bytes().map(byte_weight);
    for color in row {
        *color = by_channel(*color, tint.color, |own, toward, channel| {
            between(between(0, own, [red, green, blue][channel]), toward, tint.weight)
        });
    }
}

#[inline(always)]
fn copy_rows<const MIRRORED: bool>(screen: &mut [u16], area: Area, rows: &Rows) {
    // Sprites are narrow, so a general loop would spend its time starting and finishing.
    match area.width() {
        64.. => copy_in_blocks::<32, MIRRORED>(screen, area, rows),
        16.. => copy_in_blocks::<16, MIRRORED>(screen, area, rows),
        8.. => copy_in_blocks::<8, MIRRORED>(screen, area, rows),
        _ => copy_in_blocks::<1, MIRRORED>(screen, area, rows),
    }
}

/// A row's last block overlaps the one before, which copying twice does not harm.
#[inline(always)]
fn copy_in_blocks<const N: usize, const MIRRORED: bool>(
    screen: &mut [u16],
    area: Area,
    rows: &Rows,
) {
    let (width, mut start) = (area.width(), rows.start);
    for y in area.rows() {
        let target = &mut screen[area.row(y)];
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
            let mut pixels = [0; N];
            for x in 0..N {
                let source = if MIRRORED { N - 1 - x } else { x };
                pixels[x] = select(mask[source], colors[source], target[x]);
            }
            target.copy_from_slice(&pixels);
        }
        start = start.wrapping_add_signed(rows.step);
    }
}

#[inline(always)]
fn mix_into(target: &mut [u16], source: impl Iterator<Item = (u16, u8)>, mix: Mix) {
    let opacity = mix.opacity;
    match mix.blend {
        Blend::Normal if opacity == FULL => {
            for (old, (new, mask)) in target.iter_mut().zip(source) {
                *old = select(mask, new, *old);
            }
        }
        Blend::Normal => blend(target, source, opacity, |_, new, _| new),
        Blend::Add => blend(target, source, opacity, |old, new, most| (old + new).min(most)),
        Blend::Subtract => blend(target, source, opacity, |old, new, _| old.saturating_sub(new)),
        Blend::Half => blend(target, source, opacity, |old, new, _| (old + new) / 2),
        Blend::Multiply => blend(target, source, opacity, |old, new, most| old * new / most),
    }
}

#[inline(always)]
fn blend(
    target: &mut [u16],
    source: impl Iterator<Item = (u16, u8)>,
    opacity: u16,
    formula: impl Fn(u16, u16, u16) -> u16,
) {
    for (old, (new, mask)) in target.iter_mut().zip(source) {
        let mixed = by_channel(*old, new, |old, new, channel| {
            between(old, formula(old, new, MOST[channel]), opacity)
        });
        *old = select(mask, mixed, *old);
    }
}

#[inline(always)]
fn by_channel(a: u16, b: u16, combine: impl Fn(u16, u16, usize) -> u16) -> u16 {
    combine(a >> 11, b >> 11, 0) << 11
        | combine(a >> 5 & 63, b >> 5 & 63, 1) << 5
        | combine(a & 31, b & 31, 2)
}

#[inline(always)]
fn between(from: u16, to: u16, weight: u16) -> u16 {
    (from * (FULL - weight) + to * weight + FULL / 2) >> 8
}

#[inline(always)]
fn select(mask: u8, opaque: u16, clear: u16) -> u16 {
    let bits = mask as i8 as u16;
    opaque & bits | clear & !bits
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn the_portable_kernels_give_the_same_bits(
            pixels in prop::collection::vec(any::<(u16, u16, bool)>(), 1..70),
            blend in prop::sample::select(Blend::ALL),
            opacity in 0..=FULL,
        ) {
            let (old, colors): (Vec<u16>, Vec<u16>) = pixels.iter().map(|it| (it.0, it.1)).unzip();
            let mask: Vec<u8> = pixels.iter().map(|it| u8::from(it.2) * 0xff).collect();
            let (mut chosen, mut portable) = (old.clone(), old);
            let mix = Mix { blend, opacity };
            mix_row(&mut chosen, &colors, &mask, mix);
            mix_into(&mut portable, colors.iter().copied().zip(mask.iter().copied()), mix);
            prop_assert_eq!(&chosen, &portable);

            let area = Area::SCREEN.cut([0, 0, pixels.len() as i64, 1]);
            let rows = Rows { colors: &colors, mask: &mask, start: 0, step: 0, mirrored: true };
            copy(&mut chosen, area, &rows);
            copy_rows::<true>(&mut portable, area, &rows);
            prop_assert_eq!(chosen, portable);
        }
    }
}
