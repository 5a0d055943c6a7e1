//! The quick way to turn a small picture. It gives the same pixels as the [general one](super::sampled).
//!
//! The picture is first copied to a table, already recoloured. Then the places of sixteen pixels can
//! be worked out at once, in 16 bits, and each is read with one load that needs no check.

use super::blit::Source;
use super::kernels;
use super::sampled::advance;
use super::surface::{BATCH, Brush, Surface};
use crate::gfx::area::Area;
use crate::gfx::block::PADDING as BLOCK;
use crate::gfx::placement::{FRACTION, Sampling};
use crate::gfx::quick::Each;
use multiversion::multiversion;

/// The table's size. Its last place stays transparent, for all that is outside the picture.
const TEXELS: usize = 1 << 13;

#[derive(Default)]
pub(super) struct Tables {
    /// The alpha, above 16 bits of colour.
    texels: Vec<u32>,
    /// For each block of a row: how far its pixels are from the row's first, along each axis.
    offsets: Vec<[Offsets; 2]>,
    /// For each pixel of some rows: its place in `texels`, and then what is there.
    places: Vec<u16>,
    found: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Offsets {
    whole: [u16; BLOCK],
    /// The halves of the fraction, as [`signed`] gives them.
    high: [i16; BLOCK],
    low: [i16; BLOCK],
}

/// The high and low halves of a number, moved down so that they compare as signed ones do, which
/// is what processors can do for sixteen at once.
#[inline(always)]
fn signed(fraction: u32) -> (i16, i16) {
    let moved = fraction ^ 0x8000_8000;
    ((moved >> 16) as i16, moved as i16)
}

pub(super) fn suits(source: &Source, area: Area, sampling: &Sampling) -> bool {
    let pixels = u64::from(source.region.width) * u64::from(source.region.height);
    let reach = |axis: usize| {
        let [start, right, down] =
            [sampling.start, sampling.right, sampling.down].each(|it| (it[axis] as f64).abs());
        start + right * f64::from(area.right - area.left) + down * f64::from(area.bottom - area.top)
    };
    // Within this reach no coordinate wraps round in 16 bits.
    let is_near = reach(0).max(reach(1)) < (1_u64 << (14 + FRACTION)) as f64;
    is_near && pixels < (TEXELS - BLOCK) as u64 && pixels <= 2 * area.pixels()
}

pub(super) fn draw(
    surface: &mut Surface,
    source: &Source,
    area: Area,
    sampling: &Sampling,
    brush: &Brush,
) {
    let Sampling { mut start, right, down } = *sampling;
    let (width, plain) = (area.width(), Brush::plain(brush.mix));
    let mut tables = std::mem::take(&mut surface.kept().turned);
    tables.load(surface, source, brush);
    tables.prepare_rows(right, width);
    let mut rows = area.rows();
    while !rows.is_empty() {
        let height = (BATCH / width).clamp(1, rows.len());
        let count = (width * height).next_multiple_of(BLOCK);
        let Tables { texels, offsets, places, found } = &mut tables;
        locate(places, offsets, [start, down], [width, height], source.region.size());
        look_up(&mut found[..count], &places[..count], &texels.as_chunks().0[0]);
        let (from, colors, mask) = surface.reserve(count, &plain, source.soft);
        split(colors, mask, found);
        surface.place_rows(
            surface.at(area.left.into(), rows.start),
            from,
            width,
            height,
            width as isize,
        );
        surface.flush(&plain, source.soft);
        (start, rows.start) = (advance(start, down, height), rows.start + height);
    }
    surface.kept().turned = tables;
}

impl Tables {
    fn load(&mut self, surface: &mut Surface, source: &Source, brush: &Brush) {
        let size @ [width, height] = source.region.size().each(usize::from);
        let count = (width * height).next_multiple_of(BLOCK);
        let (colors, mask) = surface.spare(count);
        source.copy_rows(
            (colors, mask),
            source.corner(),
            source.stride as isize,
            size,
            brush.swaps,
        );
        if brush.recolors() {
            kernels::recolor(&mut colors[..count], brush.filter, brush.tint);
        }
        self.texels.resize(TEXELS, 0);
        join(&mut self.texels[..count], colors, mask);
    }

    fn prepare_rows(&mut self, step: [i64; 2], width: usize) {
        self.offsets.resize(width.div_ceil(BLOCK), Default::default());
        for axis in 0..2 {
            let mut offset = 0_i64;
            for block in &mut self.offsets {
                for x in 0..BLOCK {
                    block[axis].whole[x] = (offset >> FRACTION) as u16;
                    (block[axis].high[x], block[axis].low[x]) = signed(offset as u32);
                    offset = offset.wrapping_add(step[axis]);
                }
            }
        }
        let room = BATCH.max(width) + BLOCK;
        if self.places.len() < room {
            self.places.resize(room, 0);
            self.found.resize(room, 0);
        }
    }
}

/// Works out the places of the pixels of some rows. Each row overwrites the end of the one before.
#[multiversion(targets("x86_64+avx2"))]
fn locate(
    places: &mut [u16],
    offsets: &[[Offsets; 2]],
    start_and_step: [[i64; 2]; 2],
    size: [usize; 2],
    source: [u16; 2],
) {
    let ([mut start, down], [width, height]) = (start_and_step, source);
    for row in 0..size[1] {
        let (whole, room) =
            (start.each(|it| (it >> FRACTION) as u16), start.each(|it| signed(!(it as u32))));
        for (places, offsets) in
            places[row * size[0]..].as_chunks_mut::<BLOCK>().0.iter_mut().zip(offsets)
        {
            let mut block = [0; BLOCK];
            for (at, place) in block.iter_mut().enumerate() {
                let along = |axis: usize| {
                    let (own, room) = ((offsets[axis].high[at], offsets[axis].low[at]), room[axis]);
                    let carry = u16::from((own.0 > room.0) | (own.0 == room.0) & (own.1 > room.1));
                    whole[axis].wrapping_add(offsets[axis].whole[at]).wrapping_add(carry)
                };
                let (x, y) = (along(0), along(1));
                let outside = u16::from((x >= width) | (y >= height)).wrapping_neg();
                *place = y.wrapping_mul(width).wrapping_add(x) | outside;
            }
            *places = block;
        }
        start = advance(start, down, 1);
    }
}

#[inline(never)]
fn look_up(found: &mut [u32], places: &[u16], texels: &[u32; TEXELS]) {
    for (found, &place) in found.iter_mut().zip(places) {
        *found = texels[usize::from(place) % TEXELS];
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn join(texels: &mut [u32], colors: &[u16], mask: &[u8]) {
    for (texel, (&color, &alpha)) in texels.iter_mut().zip(colors.iter().zip(mask)) {
        *texel = u32::from(alpha) << 16 | u32::from(color);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn split(colors: &mut [u16], mask: &mut [u8], texels: &[u32]) {
    for ((color, alpha), &texel) in colors.iter_mut().zip(mask).zip(texels) {
        (*color, *alpha) = (texel as u16, (texel >> 16) as u8);
    }
}
