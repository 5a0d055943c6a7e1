//! Drawing a picture: straight from its rows if possible, else pixel by pixel through a buffer.

use super::kernels::{self, Rows};
use crate::gfx::Picture;
use crate::gfx::area::Area;
use crate::gfx::list::Block;
use crate::gfx::paint::{Mix, Swaps, Tint};
use crate::gfx::placement::{FRACTION, Placement, Sampling};
use brasa_assets::{Image, Region};

const WHITE: u32 = 0xff_ffff;

/// A region of some pixels.
pub(super) struct Source<'a> {
    colors: &'a [u16],
    mask: &'a [u8],
    indices: &'a [u8],
    stride: usize,
    region: Region,
}

/// What happens to a source's pixels, in this order.
#[derive(Clone, Copy)]
pub(super) struct Brush<'a> {
    pub swaps: Option<&'a Swaps>,
    /// `0xRRGGBB` to multiply by.
    pub filter: u32,
    pub tint: Tint,
    pub mix: Mix,
}

impl<'a> Source<'a> {
    #[inline]
    pub fn of_image(image: &'a Image, region: Region) -> Self {
        let (colors, mask, indices) = (image.colors(), image.mask(), image.indices());
        Self { colors, mask, indices, stride: image.width() as usize, region }
    }

    pub fn of_block(Block { size: [width, height], colors, mask }: &'a Block) -> Self {
        let region = Region { x: 0, y: 0, width: *width, height: *height };
        Self { colors, mask, indices: &[], stride: usize::from(*width), region }
    }

    /// Where the pixel under a fixed-point position is, if that is inside the region.
    #[inline]
    fn locate(&self, position: [i64; 2]) -> Option<usize> {
        let [x, y] = position.map(|it| (it >> FRACTION) as usize);
        let Region { x: left, y: top, width, height } = self.region;
        (x < width.into() && y < height.into())
            .then(|| (usize::from(top) + y) * self.stride + usize::from(left) + x)
    }

    fn gather(&self, row: &mut Row, mut position: [i64; 2], step: [i64; 2], swaps: Option<&Swaps>) {
        let pixels = row.colors.iter_mut().zip(&mut row.mask).take(row.width);
        let places = std::iter::repeat_with(|| {
            let place = self.locate(position);
            position = advance(position, step);
            (place.unwrap_or(0), if place.is_some() { 0xff } else { 0 })
        });
        // No branch on being inside: along a turned picture's edge it could not be predicted.
        let pixels = pixels.zip(places);
        match swaps {
            None => pixels.for_each(|((color, mask), (at, inside))| {
                (*color, *mask) = (self.colors[at], self.mask[at] & inside);
            }),
            Some(swaps) => pixels.for_each(|((color, mask), (at, inside))| {
                *color = swaps.apply(self.colors[at], self.indices.get(at).copied());
                *mask = self.mask[at] & inside;
            }),
        }
    }
}

impl Brush<'_> {
    pub fn plain(mix: Mix) -> Self {
        Self { swaps: None, filter: WHITE, tint: Tint::default(), mix }
    }

    fn recolors(&self) -> bool {
        self.filter != WHITE || self.tint.weight > 0
    }
}

struct Row {
    width: usize,
    colors: [u16; Picture::WIDTH],
    mask: [u8; Picture::WIDTH],
}

#[inline]
pub(super) fn draw(
    screen: &mut [u16],
    source: &Source,
    area: Area,
    placement: &Placement,
    brush: &Brush,
) {
    let sampling = placement.sampling(source.region.size(), area);
    if let Placement::Direct { flips: [mirrored, upside_down], .. } = *placement
        && brush.swaps.is_none()
        && !brush.recolors()
        && (brush.mix == Mix::COVER || !mirrored)
        && let Some(first) = source.locate(sampling.start)
    {
        let start = if mirrored { first + 1 - area.width() } else { first };
        let step = source.stride as isize * if upside_down { -1 } else { 1 };
        let rows = Rows { colors: source.colors, mask: source.mask, start, step, mirrored };
        draw_rows(screen, area, &rows, brush.mix);
    } else {
        draw_sampled(screen, source, area, &sampling, brush);
    }
}

#[inline]
fn draw_rows(screen: &mut [u16], area: Area, rows: &Rows, mix: Mix) {
    if mix == Mix::COVER {
        return kernels::copy(screen, area, rows);
    }
    for (number, y) in (0..).zip(area.rows()) {
        let start = rows.start.wrapping_add_signed(number * rows.step);
        kernels::mix_row(&mut screen[area.row(y)], &rows.colors[start..], &rows.mask[start..], mix);
    }
}

fn draw_sampled(
    screen: &mut [u16],
    source: &Source,
    area: Area,
    sampling: &Sampling,
    brush: &Brush,
) {
    if source.colors.is_empty() {
        return;
    }
    let Sampling { mut start, right, down } = *sampling;
    let upright = right[1] == 0 && down[0] == 0;
    let mut row = Row { width: area.width(), colors: [0; _], mask: [0; _] };
    let mut gathered = None;
    for y in area.rows() {
        // An enlarged picture shows the same row several times.
        let source_row = start[1] >> FRACTION;
        if !upright || gathered.replace(source_row) != Some(source_row) {
            source.gather(&mut row, start, right, brush.swaps);
            if brush.recolors() {
                kernels::recolor(&mut row.colors[..row.width], brush.filter, brush.tint);
            }
        }
        kernels::mix_row(&mut screen[area.row(y)], &row.colors, &row.mask, brush.mix);
        start = advance(start, down);
    }
}

/// Only a picture far smaller than a pixel has steps large enough to wrap.
#[inline]
fn advance([x, y]: [i64; 2], [right, down]: [i64; 2]) -> [i64; 2] {
    [x.wrapping_add(right), y.wrapping_add(down)]
}
