//! Drawing rows whose pixels are each looked up in a texture.
//!
//! That takes three loops over a batch of rows: vectors work out the pixels' places, plain loads
//! read what is there into the strip, and the strip is mixed in.

use super::blit::Source;
use super::lanes::*;
use super::surface::{Brush, Surface};
use super::swap_table::SwapTable;
use crate::gfx::placement::FRACTION;
use crate::quick::Each;

/// So many pixels are located at a time, and the rest of the last row. They stay in the nearest cache.
const BATCH: usize = 512;

/// A texture that repeats in both directions.
pub(super) trait Texels {
    /// The texture coordinates of its first pixel.
    fn origin(&self) -> [f64; 2] {
        [0.0; 2]
    }

    /// From 1 to 2³⁰.
    fn size(&self) -> [u32; 2];

    /// Whether any alpha may be between 0 and 255.
    fn is_soft(&self) -> bool;

    /// Reads the pixels at places inside its size, which it may overwrite. All four planes are the
    /// same number of whole blocks.
    fn read(
        &mut self,
        level: Level,
        places: [&mut [u32]; 2],
        pixels: (&mut [u16], &mut [u8]),
        swaps: Option<&SwapTable>,
    );
}

/// Pixels side by side on the surface.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    pub x: u16,
    pub length: u16,
    pub y: u16,
    /// Where the first is in the texture, in fixed point and inside its size.
    pub start: [i64; 2],
}

/// Where in a texture each pixel of some rows is, across and down. A row's last block may be
/// written whole, for the next row to overwrite.
#[derive(Default)]
pub(super) struct Places(pub [Vec<u32>; 2]);

impl Places {
    /// Has `locate` fill these for so many pixels, reads them into the strip, and says where.
    #[inline(always)]
    pub fn gather(
        &mut self,
        surface: &mut Surface,
        count: usize,
        texels: &mut dyn Texels,
        brush: &Brush,
        locate: impl FnOnce([&mut [u32]; 2]),
    ) -> usize {
        let ([across, down], level) = (&mut self.0, surface.level);
        if across.len() < count + BLOCK {
            across.resize(count + BLOCK, 0);
            down.resize(count + BLOCK, 0);
        }
        locate([across, down]);
        // What follows the last pixel may be left from another texture.
        across[count..count + BLOCK].fill(0);
        down[count..count + BLOCK].fill(0);
        let (from, colors, alpha) = surface.reserve(count, brush, texels.is_soft());
        let places = [&mut across[..colors.len()], &mut down[..colors.len()]];
        texels.read(level, places, (colors, alpha), brush.swaps);
        from
    }
}

/// Draws rows, whose places `locate` works out a batch at a time.
#[inline(always)]
pub(super) fn draw(
    surface: &mut Surface,
    places: &mut Places,
    mut rows: &[Row],
    texels: &mut dyn Texels,
    brush: &Brush,
    locate: impl Fn([&mut [u32]; 2], &[Row]),
) {
    while !rows.is_empty() {
        let (mut count, mut taken) = (0, 0);
        while count < BATCH && taken < rows.len() {
            (count, taken) = (count + usize::from(rows[taken].length), taken + 1);
        }
        let batch;
        (batch, rows) = rows.split_at(taken);
        let from = places.gather(surface, count, texels, brush, |places| locate(places, batch));
        surface.place_in_turn(from, batch, brush, texels.is_soft());
    }
    surface.flush(brush, texels.is_soft());
}

/// Draws rows in which each pixel is the same [wrapped](wrapped_fixed) step on from the last.
pub(super) fn draw_evenly(
    surface: &mut Surface,
    places: &mut Places,
    rows: &[Row],
    step: [i64; 2],
    texels: &mut dyn Texels,
    brush: &Brush,
) {
    let (level, size) = (surface.level, texels.size());
    draw(surface, places, rows, texels, brush, |places, rows| {
        walk_with(level, places, rows, step, size);
    });
}

#[inline(never)]
pub(super) fn walk_with(
    level: Level,
    places: [&mut [u32]; 2],
    rows: &[Row],
    step: [i64; 2],
    size: [u32; 2],
) {
    vectorised!(level, walk(places, rows, step, size));
}

/// A coordinate in fixed point, brought into a texture of this size.
#[inline(always)]
pub(super) fn wrapped_fixed(fixed: i64, size: u32) -> i64 {
    let period = i64::from(size) << FRACTION;
    if size.is_power_of_two() {
        fixed & (period - 1)
    } else if (-period..period).contains(&fixed) {
        fixed + (fixed >> 63 & period)
    } else {
        fixed.rem_euclid(period)
    }
}

/// Eight coordinates along one side of a texture.
#[derive(Clone, Copy)]
struct Coordinates<S: Simd> {
    whole: u32x8<S>,
    /// Less half, since processors compare only signed numbers.
    fraction: i32x8<S>,
}

impl<S: Simd> Coordinates<S> {
    /// The first eight multiples of `step`, and the one after them.
    #[inline(always)]
    fn multiples(simd: S, step: i64, size: u32) -> (Self, i64) {
        let (zero, period) = (u32x8::splat(simd, 0), i64::from(size) << FRACTION);
        let mut sums = Self { whole: zero, fraction: i32x8::splat(simd, i32::MIN) };
        let (lanes, mut step) = (u32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]), step);
        for bit in [1, 2, 4] {
            let (more, skips) = (sums.plus(step, size), (lanes & bit).simd_eq(0));
            sums.whole = skips.select(sums.whole, more.whole);
            sums.fraction = skips.select(sums.fraction, more.fraction);
            step = if 2 * step < period { 2 * step } else { 2 * step - period };
        }
        (sums, step)
    }

    /// Both are inside the texture, so the sum is at most one size beyond it.
    #[inline(always)]
    fn plus(self, step: i64, size: u32) -> Self {
        let fraction = self.fraction + step as i32;
        let carry = fraction.simd_lt(self.fraction).to_vector().cast_unsigned();
        let whole = self.whole + (step >> FRACTION) as u32 - carry;
        Self { whole: whole.min(whole - size), fraction }
    }
}

#[inline(always)]
fn walk<S: Simd>(simd: S, places: [&mut [u32]; 2], rows: &[Row], step: [i64; 2], size: [u32; 2]) {
    let [(first_x, step_x), (first_y, step_y)] = [0, 1].each(
        #[inline(always)]
        |axis| Coordinates::multiples(simd, step[axis], size[axis]),
    );
    let ([across, down], mut at) = (places, 0);
    let down = &mut down[..across.len()];
    for row in rows {
        let mut x = first_x.plus(row.start[0], size[0]);
        let mut y = first_y.plus(row.start[1], size[1]);
        let end = at + u32::from(row.length);
        loop {
            let (next_x, next_y) = (x.plus(step_x, size[0]), y.plus(step_y, size[1]));
            store(across, at, x.whole.combine(next_x.whole));
            store(down, at, y.whole.combine(next_y.whole));
            at += BLOCK as u32;
            if at >= end {
                break;
            }
            (x, y) = (next_x.plus(step_x, size[0]), next_y.plus(step_y, size[1]));
        }
        at = end;
    }
}

impl Texels for Source<'_> {
    fn size(&self) -> [u32; 2] {
        self.region.size().each(u32::from)
    }

    fn is_soft(&self) -> bool {
        self.soft
    }

    fn read(
        &mut self,
        level: Level,
        [places, down]: [&mut [u32]; 2],
        (colors, alpha): (&mut [u16], &mut [u8]),
        swaps: Option<&SwapTable>,
    ) {
        vectorised!(level, flatten(places, down, self.corner() as u32, self.stride as u32));
        if self.opaque {
            look_up(colors, self.colors, places);
            alpha.fill(0xff);
        } else {
            look_up_both((colors, alpha), (self.colors, self.mask), places);
        }
        let Some(swaps) = swaps else { return };
        let mut indices: &mut [u8] = &mut [];
        if swaps.has_indices() && !self.indices.is_empty() {
            indices = &mut bytemuck::cast_slice_mut(down)[..colors.len()];
            look_up(indices, self.indices, places);
        }
        swaps.apply_to(level, colors, indices);
    }
}

/// Turns columns into places among all of a source's pixels.
#[inline(always)]
fn flatten<S: Simd>(simd: S, across: &mut [u32], down: &[u32], corner: u32, stride: u32) {
    for (x, y) in across.as_chunks_mut().0.iter_mut().zip(down.as_chunks().0) {
        let row = u32x8::load_array_ref(simd, y) * stride + corner;
        (row + u32x8::load_array_ref(simd, x)).store_array(x);
    }
}

#[inline(never)]
fn look_up<T: Copy>(found: &mut [T], all: &[T], places: &[u32]) {
    for (found, places) in found.as_chunks_mut::<8>().0.iter_mut().zip(places.as_chunks::<8>().0) {
        for at in 0..8 {
            found[at] = all[places[at] as usize];
        }
    }
}

#[inline(never)]
fn look_up_both(found: (&mut [u16], &mut [u8]), (colors, mask): (&[u16], &[u8]), places: &[u32]) {
    let found = found.0.as_chunks_mut::<8>().0.iter_mut().zip(found.1.as_chunks_mut::<8>().0);
    let mask = &mask[..colors.len()];
    for ((color, alpha), places) in found.zip(places.as_chunks::<8>().0) {
        for at in 0..8 {
            (color[at], alpha[at]) = (colors[places[at] as usize], mask[places[at] as usize]);
        }
    }
}
