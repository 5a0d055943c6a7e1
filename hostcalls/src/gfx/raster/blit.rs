//! Drawing a picture: straight from its rows if possible, else through the strip.

use super::kernels::{self, Rows};
use super::lanes::vectorised;
use super::sampled;
use super::surface::{BATCH, Brush, Surface};
use super::swap_table::SwapTable;
use crate::gfx::area::Area;
use crate::gfx::block::Block;
use crate::gfx::placement::Placement;
use crate::quick::Each;
use brasa_assets::{Image, Region};

const BAND: usize = 16;

/// A region of some pixels, whose planes have a block to spare.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub colors: &'a [u16],
    pub mask: &'a [u8],
    pub indices: &'a [u8],
    pub stride: usize,
    pub region: Region,
    /// Whether any of the mask may be between 0 and 255.
    pub soft: bool,
    /// Whether all of it is known to be 255.
    pub opaque: bool,
    /// As [`Image::row_alphas`]; empty if they are not known.
    pub row_alphas: &'a [Option<u8>],
    /// A colour that no pixel has, if one is known.
    pub spare_color: Option<u16>,
}

impl<'a> Source<'a> {
    #[inline]
    pub fn of_image(image: &'a Image, region: Region) -> Self {
        let (colors, mask, indices) = image.padded_planes();
        let (stride, soft) = (image.width() as usize, image.is_soft());
        Self {
            colors,
            mask,
            indices,
            stride,
            region,
            soft,
            opaque: image.is_opaque(),
            row_alphas: image.row_alphas(),
            spare_color: image.spare_color(),
        }
    }

    pub fn of_block(block: &'a Block) -> Self {
        Self { soft: false, ..Self::of_canvas(block, block.whole()) }
    }

    pub fn of_canvas(Block { size, colors, mask }: &'a Block, region: Region) -> Self {
        Self {
            colors,
            mask,
            indices: &[],
            stride: size[0].into(),
            region,
            soft: true,
            opaque: false,
            row_alphas: &[],
            spare_color: None,
        }
    }

    /// The colour and alpha of the pixel at a place among all of them.
    #[inline(always)]
    pub fn read(&self, at: usize, swaps: Option<&SwapTable>) -> (u16, u8) {
        let color = self.colors[at];
        (swaps.map_or(color, |swaps| swaps.apply(color, self.indices.get(at))), self.mask[at])
    }

    /// Where the region's first pixel is.
    #[inline(always)]
    pub fn corner(&self) -> usize {
        usize::from(self.region.y) * self.stride + usize::from(self.region.x)
    }

    /// The rows that `area` shows, when it is drawn pixel for pixel with its box at `corner`.
    #[inline(always)]
    pub fn rows(&self, area: Area, corner: [i32; 2], [mirrored, flipped]: [bool; 2]) -> Rows<'a> {
        let (x, y) = (i32::from(area.left) - corner[0], i32::from(area.top) - corner[1]);
        let ([width, height], stride) = (self.region.size().each(i32::from), self.stride as i32);
        let x = if mirrored { width - x - area.width() as i32 } else { x };
        let (y, step) = if flipped { (height - 1 - y, -stride) } else { (y, stride) };
        let start = self.corner() as u32 + (y * stride + x) as u32;
        Rows {
            colors: self.colors,
            mask: self.mask,
            start,
            step,
            mirrored,
            alphas: self.row_alphas,
        }
    }
}

pub(super) fn draw(
    surface: &mut Surface,
    source: &Source,
    area: Area,
    placement: &Placement,
    brush: &Brush,
) {
    let rows = match placement {
        &Placement::Direct { corner, flips } => source.rows(area, corner, flips),
        Placement::Sampled(sampling) => {
            return sampled::draw(surface, source, area, sampling, brush);
        }
    };
    if surface.copies(brush, source.soft) {
        surface.copy(area, rows);
    } else if brush.swaps.is_none() && !brush.recolors() && !rows.mirrored {
        // The kernel goes down columns, so bands keep what it reads in the nearest cache.
        for top in (0..area.height()).step_by(BAND) {
            let at = surface.at(area.left.into(), usize::from(area.top) + top);
            let from = rows.start.wrapping_add_signed(top as i32 * rows.step) as usize;
            let count = BAND.min(area.height() - top);
            surface.place_rows(at, from, area.width(), count, rows.step as isize);
        }
        surface.flush_from(source, brush.mix);
    } else {
        draw_through_strip(surface, source, area, rows, brush);
    }
}

fn draw_through_strip(
    surface: &mut Surface,
    source: &Source,
    area: Area,
    mut rows: Rows,
    brush: &Brush,
) {
    let (level, width, mut rest) = (surface.level, area.width(), area.rows());
    while !rest.is_empty() {
        let count = (BATCH / width).clamp(1, rest.len());
        surface.gather(source, count * width, brush, |source, pixels| {
            let (rows, size) = (Rows { mask: source.mask, ..rows }, [width as u32, count as u32]);
            vectorised!(level, kernels::gather_rows(pixels, rows, size));
        });
        let at = surface.at(area.left.into(), rest.start);
        surface.place_rows(at, 0, width, count, width as isize);
        surface.flush(brush, source.soft);
        rows.start = rows.start.wrapping_add_signed(count as i32 * rows.step);
        rest.start += count;
    }
}
