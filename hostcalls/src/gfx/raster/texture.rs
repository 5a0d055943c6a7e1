//! Reading textures, and drawing textured lines.

use super::Painter;
use super::blit::Source;
use super::sides::Side;
use super::spans::Spans;
use super::surface::{Brush, Surface};
use super::swap_table::SwapTable;
use super::triangle;
use crate::gfx::area::Area;
use crate::gfx::placement::{FRACTION, NUDGE, ONE};
use crate::gfx::quick::Each;
use crate::gfx::quick::floor_to_int;
use crate::gfx::shape::{Point, Span};
use crate::gfx::texture::{Geometry, Texture, Textured};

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

    /// The colour and alpha at a place inside its size.
    fn read(&mut self, place: [u32; 2], swaps: Option<&SwapTable>) -> (u16, u8);
}

impl Texels for Source<'_> {
    fn size(&self) -> [u32; 2] {
        self.region.size().each(u32::from)
    }

    fn is_soft(&self) -> bool {
        self.soft
    }

    #[inline(always)]
    fn read(&mut self, [x, y]: [u32; 2], swaps: Option<&SwapTable>) -> (u16, u8) {
        Source::read(self, y as usize * self.stride + x as usize, swaps)
    }
}

impl Painter<'_> {
    pub(super) fn textured(&mut self, area: Area, textured: &Textured, brush: Brush) {
        let source = match textured.texture {
            Texture::Image(asset) => {
                let Some(image) = self.sources.assets.image(asset) else { return };
                Source::of_image(image, image.whole())
            }
            Texture::Canvas(index) => {
                let canvas = &self.sources.canvases[index as usize];
                Source::of_canvas(canvas, canvas.whole())
            }
            Texture::Map(view) => return self.map_texture(area, &textured.geometry, &view, brush),
        };
        draw(&mut self.surface, area, &textured.geometry, source, &brush);
    }
}

pub(super) fn draw(
    surface: &mut Surface,
    area: Area,
    geometry: &Geometry,
    mut texels: impl Texels,
    brush: &Brush,
) {
    match *geometry {
        Geometry::Triangle(corners) => triangle::draw(surface, area, corners, &mut texels, brush),
        Geometry::Line { ends, coordinates } => {
            line(surface, area, ends, coordinates, &mut texels, brush);
        }
    }
    surface.flush(brush, texels.is_soft());
}

/// A coordinate in fixed point, brought into a texture of this size.
#[inline(always)]
pub(super) fn wrapped(coordinate: f64, nudge: i64, size: u32) -> i64 {
    let fixed = floor_to_int(coordinate * ONE as f64).wrapping_add(nudge);
    let period = i64::from(size) << FRACTION;
    if size.is_power_of_two() {
        fixed & (period - 1)
    } else if (0..period).contains(&fixed) {
        fixed
    } else {
        fixed.rem_euclid(period)
    }
}

/// Reads pixels at equal steps. Both `position` and `step` are [`wrapped`].
#[inline(never)]
pub(super) fn gather(
    texels: &mut impl Texels,
    (colors, alpha): (&mut [u16], &mut [u8]),
    mut position: [i64; 2],
    step: [i64; 2],
    swaps: Option<&SwapTable>,
) {
    let period = texels.size().each(|side| i64::from(side) << FRACTION);
    for (color, alpha) in colors.iter_mut().zip(alpha) {
        (*color, *alpha) = texels.read(position.each(|it| (it >> FRACTION) as u32), swaps);
        position = stepped(position, step, period);
    }
}

#[inline(always)]
pub(super) fn stepped(position: [i64; 2], step: [i64; 2], period: [i64; 2]) -> [i64; 2] {
    [0, 1].each(|axis| match position[axis] + step[axis] {
        next if next < period[axis] => next,
        next => next - period[axis],
    })
}

/// The pixels of `gfx.line` share the way from one end's coordinates to the other's equally, and
/// each shows the middle of its share.
fn line(
    surface: &mut Surface,
    area: Area,
    [from, to]: [Point; 2],
    [first, last]: [[f64; 2]; 2],
    texels: &mut impl Texels,
    brush: &Brush,
) {
    let major = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
    let (edges, pixels) = (area.edges(), ((to[major] - from[major]).abs() + 1) as f64);
    let direction = if to[major] < from[major] { -1.0 } else { 1.0 };
    let skipped = (edges[major] - from[major]) as f64 * direction;
    let (origin, size) = (texels.origin(), texels.size());
    let each = [0, 1].each(|axis| (last[axis] - first[axis]) / pixels);
    let start = [0, 1].each(|axis| {
        wrapped(first[axis] - origin[axis] + (skipped + 0.5) * each[axis], NUDGE, size[axis])
    });
    let step = [0, 1].each(|axis| wrapped(each[axis] * direction, 0, size[axis]));
    let seen = (edges[major + 2] - edges[major]) as usize;
    let (place, colors, alpha) = surface.reserve(seen, brush, texels.is_soft());
    gather(texels, (colors, alpha), start, step, brush.swaps);
    if from[0] == to[0] && edges[0] == from[0] {
        let at = surface.at(area.left.into(), area.top.into());
        return surface.place_rows(at, place, 1, area.height(), major as isize);
    }
    Side::new(from, to, area).trace_into(&mut AlongLine {
        surface,
        area,
        place,
        steep: major == 1,
    });
}

/// Sends a line's gathered pixels, one for each column or for each row of its area, to its spans.
struct AlongLine<'a, 'b> {
    surface: &'a mut Surface<'b>,
    area: Area,
    place: usize,
    steep: bool,
}

impl Spans for AlongLine<'_, '_> {
    #[inline(always)]
    fn span(&mut self, y: i64, columns: Span) {
        let [left, top, right, _] = self.area.edges();
        let (start, end) = (columns.start.max(left), columns.end.min(right));
        if start < end {
            let from = self.place + if self.steep { y - top } else { start - left } as usize;
            let at = self.surface.at(start as usize, y as usize);
            self.surface.place(at, from, (end - start) as usize);
        }
    }
}
