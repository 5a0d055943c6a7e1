//! Drawing a picture: straight from its rows if possible, else through the strip.

use super::kernels::{self, Rows, read, write};
use super::sampled;
use super::surface::{BATCH, Brush, Surface};
use super::swap_table::SwapTable;
use crate::gfx::area::Area;
use crate::gfx::block::{Block, PADDING};
use crate::gfx::placement::Placement;
use crate::gfx::quick::Each;
use brasa_assets::{Image, Region};

/// A region of some pixels.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub colors: &'a [u16],
    pub mask: &'a [u8],
    pub indices: &'a [u8],
    pub stride: usize,
    pub region: Region,
    /// Whether any of the mask may be between 0 and 255.
    pub soft: bool,
}

impl<'a> Source<'a> {
    #[inline]
    pub fn of_image(image: &'a Image, region: Region) -> Self {
        let (colors, mask, indices) = (image.colors(), image.mask(), image.indices());
        let (stride, soft) = (image.width() as usize, image.is_soft());
        Self { colors, mask, indices, stride, region, soft }
    }

    pub fn of_block(block: &'a Block) -> Self {
        Self { soft: false, ..Self::of_canvas(block, block.whole()) }
    }

    pub fn of_canvas(Block { size, colors, mask }: &'a Block, region: Region) -> Self {
        Self { colors, mask, indices: &[], stride: size[0].into(), region, soft: true }
    }

    /// The colour and alpha of the pixel at a place among all of them.
    #[inline(always)]
    pub fn read(&self, at: usize, swaps: Option<&SwapTable>) -> (u16, u8) {
        let color = self.colors[at];
        (swaps.map_or(color, |swaps| swaps.apply(color, self.indices.get(at))), self.mask[at])
    }

    /// Copies rows that start at `from`, `step` apart, to planes with [`PADDING`] to spare.
    pub fn copy_rows(
        &self,
        (colors, mask): (&mut [u16], &mut [u8]),
        mut from: usize,
        step: isize,
        [width, height]: [usize; 2],
        swaps: Option<&SwapTable>,
    ) {
        for row in 0..height {
            let to = row * width;
            if width <= 2 * PADDING && from + 2 * PADDING <= self.colors.len() {
                // What is copied past the row's end, the next row overwrites.
                for at in (0..width).step_by(PADDING) {
                    write(colors, to + at, read(self.colors, from + at));
                    write(mask, to + at, read(self.mask, from + at));
                }
            } else {
                colors[to..to + width].copy_from_slice(&self.colors[from..from + width]);
                mask[to..to + width].copy_from_slice(&self.mask[from..from + width]);
            }
            if let Some(swaps) = swaps {
                swaps
                    .apply_to(&mut colors[to..to + width], self.indices.get(from..).unwrap_or(&[]));
            }
            from = from.wrapping_add_signed(step);
        }
    }

    /// Where the region's first pixel is.
    #[inline(always)]
    pub fn corner(&self) -> usize {
        usize::from(self.region.y) * self.stride + usize::from(self.region.x)
    }

    /// With planes that start at the region's first pixel. They are known to be equally long, so
    /// that one check of the bounds serves both.
    #[inline(always)]
    pub fn planes_from_corner(&self) -> Self {
        let colors = &self.colors[self.corner()..];
        let mask = &self.mask[self.corner()..][..colors.len()];
        Self { colors, mask, indices: self.indices.get(self.corner()..).unwrap_or(&[]), ..*self }
    }
}

#[inline(always)]
pub(super) fn draw(
    surface: &mut Surface,
    source: &Source,
    area: Area,
    placement: &Placement,
    brush: &Brush,
) {
    let (corner, [mirrored, upside_down]) = match placement {
        &Placement::Direct { corner, flips } => (corner, flips),
        Placement::Sampled(sampling) => {
            return sampled::draw(surface, source, area, sampling, brush);
        }
    };
    let (x, y) =
        ((i32::from(area.left) - corner[0]) as usize, (i32::from(area.top) - corner[1]) as usize);
    let [width, height] = source.region.size().each(usize::from);
    let x = if mirrored { width - x - area.width() } else { x };
    let y = if upside_down { height - 1 - y } else { y };
    let start = source.corner() + y * source.stride + x;
    let step = source.stride as isize * if upside_down { -1 } else { 1 };
    let rows = Rows { colors: source.colors, mask: source.mask, start, step, mirrored };
    if surface.copies(brush, source.soft) {
        surface.copy(area, &rows);
    } else {
        draw_rows(surface, source, area, &rows, brush);
    }
}

/// Pixel for pixel, but not by simply copying.
fn draw_rows(surface: &mut Surface, source: &Source, area: Area, rows: &Rows, brush: &Brush) {
    let (left, width, mut start) = (usize::from(area.left), area.width(), rows.start);
    let mut rest = area.rows();
    let unchanged = brush.swaps.is_none() && !brush.recolors() && !rows.mirrored;
    if unchanged && rows.step > 0 {
        // The kernel reads whole blocks, which the last rows of an image may have no room for.
        let room = source.colors.len().checked_sub(start + width.next_multiple_of(PADDING));
        let count = room.map_or(0, |room| room / source.stride + 1).min(rest.len());
        surface.place_rows(surface.at(left, rest.start), start, width, count, rows.step);
        surface.flush_from(source.colors, source.mask, brush.mix, source.soft);
        (start, rest.start) = (start + count * source.stride, rest.start + count);
    }
    while !rest.is_empty() {
        let count = (BATCH / width).clamp(1, rest.len());
        let (colors, mask) = surface.spare(count * width);
        // Backwards, the last row comes first and each is mirrored.
        let last = start.wrapping_add_signed((count - 1) as isize * rows.step);
        let (first, step) = if rows.mirrored { (last, -rows.step) } else { (start, rows.step) };
        source.copy_rows((colors, mask), first, step, [width, count], brush.swaps);
        if rows.mirrored {
            kernels::reverse(&mut colors[..count * width], &mut mask[..count * width]);
        }
        let from = surface.reserve(count * width, brush, source.soft).0;
        surface.place_rows(surface.at(left, rest.start), from, width, count, width as isize);
        surface.flush(brush, source.soft);
        (start, rest.start) = (last.wrapping_add_signed(rows.step), rest.start + count);
    }
}
