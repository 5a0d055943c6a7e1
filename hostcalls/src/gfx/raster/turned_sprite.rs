//! The quick way to turn a small cut-out picture in its own colours onto the screen. It gives the
//! same pixels as the [general one](super::sampled).
//!
//! The picture is first copied to a table, in which a colour that it lacks stands for transparent. Then each
//! pixel takes one load, and that needs no check since any 16 bits are a place in the table.

use super::blit::Source;
use super::lanes::*;
use super::sampled::{Spans, find_spans};
use super::surface::{Brush, Buffers, Surface};
use crate::gfx::Picture;
use crate::gfx::area::Area;
use crate::gfx::placement::{FRACTION, Sampling, is_sprite};
use crate::quick::Each;
use brasa_assets::Region;
use fearless_simd::u16x8;

/// Its last place is transparent.
type Table = [u16; 1 << 16];

/// The pixels that are looked up at a time.
const GROUP: usize = 8;

/// More than the largest area that [is a sprite's](is_sprite) has.
const MOST_GROUPS: usize = 1 << 12;

#[derive(Default)]
pub(super) struct Tables {
    colors: Vec<u16>,
    /// The address of the image that is in `colors`, and which part of it.
    holds: Option<(usize, Region)>,
    /// For each group of a row, how far its pixels are from the row's first.
    offsets: Vec<Positions>,
    /// The first pixel of each row, eight rows to an item.
    starts: Vec<Positions>,
    /// For each group: where it is on the screen, and the place in the table of each of its pixels.
    targets: Vec<u32>,
    places: Vec<Eight>,
}

impl Tables {
    /// Between frames, another image can come to have the same address.
    pub fn forget(&mut self) {
        self.holds = None;
    }
}

/// Eight positions in the picture: their places in the table, and the fractions across and down.
type Positions = [Eight; 3];

/// A vector in memory, where it does not straddle two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Eight([u32; GROUP]);

/// Draws nothing if this way does not suit.
#[inline(always)]
pub(super) fn draw(
    surface: &mut Surface,
    Buffers { turned, spans, .. }: &mut Buffers,
    source: &Source,
    area: Area,
    sampling: &Sampling,
    brush: &Brush,
) -> bool {
    let copies = surface.is_screen() && surface.copies(brush, source.soft);
    let suits = copies && is_sprite(source.region.size(), area);
    let Some(key) = source.spare_color.filter(|_| suits) else { return false };
    let across = area.width().next_multiple_of(2 * GROUP) / GROUP;
    turned.colors.resize(size_of::<Table>() / 2, 0);
    lengthen(&mut turned.offsets, across);
    lengthen(&mut turned.starts, area.height().div_ceil(GROUP));
    lengthen(&mut turned.targets, MOST_GROUPS + 1);
    lengthen(&mut turned.places, MOST_GROUPS + 1);
    let wanted = (source.colors.as_ptr().addr(), source.region);
    if turned.holds.replace(wanted) != Some(wanted) {
        vectorised!(
            surface.level,
            fill_table(&mut turned.colors.as_chunks_mut().0[0], source, key)
        );
    }
    let size = source.region.size();
    vectorised!(surface.level, paint(surface.colors, turned, spans, size, area, sampling));
    true
}

#[inline(always)]
fn lengthen<T: Copy + Default>(items: &mut Vec<T>, length: usize) {
    if items.len() < length {
        items.resize(length, T::default());
    }
}

#[inline(always)]
fn paint<S: Simd>(
    simd: S,
    screen: &mut [u16],
    Tables { colors, offsets, starts, targets, places, .. }: &mut Tables,
    spans: &mut Spans,
    size: [u16; 2],
    area: Area,
    sampling: &Sampling,
) {
    find_spans(simd, spans, size, area, sampling);
    let (table, width): (&Table, u32) = (&colors.as_chunks().0[0], size[0].into());
    let (key, right) = (table[table.len() - 1], sampling.right.each(|it| it as f64));
    let offsets = &mut offsets[..area.width().next_multiple_of(2 * GROUP) / GROUP];
    for (offsets, first) in offsets.iter_mut().zip((0..).step_by(GROUP)) {
        let columns = counting(simd) + f64::from(first);
        let [upper, lower] = [columns, columns + 4.0];
        let (places, x, y) = split(
            [upper * right[0], lower * right[0]],
            [upper * right[1], lower * right[1]],
            width,
        );
        // Processors compare only signed numbers, so the fractions are moved down by half.
        *offsets = [Eight(*places), Eight(*(x ^ 1 << 31)), Eight(*(y ^ 1 << 31))];
    }
    let starts = &mut starts[..area.height().div_ceil(GROUP)];
    find_starts(simd, starts, spans, width, sampling);
    let count = locate(simd, (targets, places), (offsets, starts), spans, width, area);
    for (&at, Eight(places)) in targets[..count].iter().zip(&*places) {
        let new = u16x8::from_fn(simd, |x| table[usize::from(places[x] as u16)]);
        store(screen, at, new.simd_eq(key).select(load(simd, screen, at), new));
    }
}

#[inline(always)]
fn fill_table<S: Simd>(simd: S, table: &mut Table, source: &Source, key: u16) {
    let (colors, mask) = (source.colors, &source.mask[..source.colors.len()]);
    let [width, height] = source.region.size().each(u32::from);
    // From the right, so that what a row's last block writes past its end is overwritten.
    for mut to in (0..width).step_by(BLOCK).rev() {
        let mut from = source.corner() as u32 + to;
        for _ in 0..height {
            let (own, alpha) = (load(simd, colors, from), load(simd, mask, from));
            store(table, to, cover(u16x16::splat(simd, key), own, alpha));
            (from, to) = (from + source.stride as u32, to + width);
        }
    }
    table[table.len() - 1] = key;
}

/// Takes whole numbers of fixed point, which are exact as floats since the sampling is near.
#[inline(always)]
fn split<S: Simd>(
    x: [f64x4<S>; 2],
    y: [f64x4<S>; 2],
    width: u32,
) -> (u32x8<S>, u32x8<S>, u32x8<S>) {
    let [(x, column), (y, row)] = [x, y].each(
        #[inline(always)]
        |[upper, lower]| {
            let (upper, lower) =
                (to_integers(upper).cast_unsigned(), to_integers(lower).cast_unsigned());
            (upper.narrow(lower), (upper >> FRACTION).narrow(lower >> FRACTION))
        },
    );
    (row * width + column, x, y)
}

/// In place of each fraction, it keeps the most that an offset's can be without carrying.
#[inline(always)]
fn find_starts<S: Simd>(
    simd: S,
    starts: &mut [Positions],
    spans: &Spans,
    width: u32,
    it: &Sampling,
) {
    let [start, right, down] = [it.start, it.right, it.down].each(|it| it.each(|it| it as f64));
    let mut rows = counting(simd);
    for (starts, firsts) in starts.iter_mut().zip(spans.0[0].as_chunks::<GROUP>().0) {
        let [upper, lower] = [0, 4].each(
            #[inline(always)]
            |half| f64x4::from_fn(simd, |row| f64::from(firsts[half + row] as i32)),
        );
        let [x, y] = [0, 1].each(
            #[inline(always)]
            |axis| {
                let left = rows * down[axis] + start[axis];
                [left + upper * right[axis], left + 4.0 * down[axis] + lower * right[axis]]
            },
        );
        let ((places, x, y), most) = (split(x, y, width), i32::MAX as u32);
        *starts = [Eight(*places), Eight(*(x ^ most)), Eight(*(y ^ most))];
        rows += GROUP as f64;
    }
}

/// Lists the groups that the spans have, and says how many.
///
/// A pixel's place is that of its row's first plus its offset, and one more column or row if the
/// fractions of those two add up to one.
#[inline(always)]
fn locate<S: Simd>(
    simd: S,
    (targets, places): (&mut [u32], &mut [Eight]),
    (offsets, starts): (&[Positions], &[Positions]),
    Spans([firsts, ends]): &Spans,
    width: u32,
    area: Area,
) -> usize {
    const PAST_THE_END: [[u32; 2 * GROUP]; 2] = [[0; 2 * GROUP], [u32::MAX; 2 * GROUP]];
    let (targets, places) = (&mut targets[..=MOST_GROUPS], &mut places[..=MOST_GROUPS]);
    let (stride, pairs) = (Picture::WIDTH as u32, offsets.as_chunks::<2>().0);
    let (mut count, mut row_at) = (0, u32::from(area.top) * stride + u32::from(area.left));
    let spans = firsts.as_chunks::<GROUP>().0.iter().zip(ends.as_chunks::<GROUP>().0);
    for ((starts, (firsts, ends)), top) in starts.iter().zip(spans).zip((0..).step_by(GROUP)) {
        for row in 0..GROUP.min(area.height() - top) {
            let [place, room_across, room_down] = [0, 1, 2].each(
                #[inline(always)]
                |at| u32x8::splat(simd, starts[at].0[row]),
            );
            let (mut at, mut left) =
                (row_at + firsts[row], ends[row].saturating_sub(firsts[row]) as usize);
            // Two groups are written whether or not they are needed, since a branch would often be wrong.
            for pair in pairs {
                let taken = left.min(2 * GROUP);
                let past = &PAST_THE_END.as_flattened()[2 * GROUP - taken..];
                for half in 0..2 {
                    let [offset, across, down] = [0, 1, 2].each(
                        #[inline(always)]
                        |at| u32x8::load_array_ref(simd, &pair[half][at].0),
                    );
                    let next_column = across.cast_signed().simd_gt(room_across.cast_signed());
                    let next_row = down.cast_signed().simd_gt(room_down.cast_signed());
                    let found = place + offset - next_column.to_vector().cast_unsigned()
                        + (next_row.to_vector().cast_unsigned() & width);
                    let past: u32x8<S> = load(simd, past, (GROUP * half) as u32);
                    targets[count % MOST_GROUPS + half] = at + (GROUP * half) as u32;
                    places[count % MOST_GROUPS + half] = Eight(*(found | past));
                }
                (count, at, left) =
                    (count + taken.div_ceil(GROUP), at + 2 * GROUP as u32, left - taken);
                if left == 0 {
                    break;
                }
            }
            row_at += stride;
        }
    }
    count
}
