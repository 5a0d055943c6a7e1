//! Choosing a texture, and drawing textured lines.

use super::Painter;
use super::blit::Source;
use super::sides::Side;
use super::spans::Spans;
use super::surface::{Brush, Surface};
use super::texels::{Places, Row, Texels, walk_with, wrapped_fixed};
use super::triangle;
use crate::gfx::area::Area;
use crate::gfx::placement::{NUDGE, ONE};
use crate::gfx::shape::{Point, Span};
use crate::gfx::texture::{Geometry, Texture, Textured};
use crate::quick::{Each, floor_to_int};

impl Painter<'_> {
    pub(super) fn textured(&mut self, area: Area, textured: &Textured, brush: Brush) {
        let (surface, geometry) = (&mut self.surface, &textured.geometry);
        match textured.texture {
            Texture::Image(asset) => {
                let Some(image) = self.sources.assets.image(asset) else { return };
                draw(surface, area, geometry, &mut Source::of_image(image, image.whole()), &brush);
            }
            Texture::Canvas(index) => {
                let canvas = &self.sources.canvases[index as usize];
                draw(
                    surface,
                    area,
                    geometry,
                    &mut Source::of_canvas(canvas, canvas.whole()),
                    &brush,
                );
            }
            Texture::Map(view) => self.map_texture(area, geometry, &view, brush),
        }
    }
}

pub(super) fn draw(
    surface: &mut Surface,
    area: Area,
    geometry: &Geometry,
    texels: &mut dyn Texels,
    brush: &Brush,
) {
    surface.with_buffers(|surface, buffers| match geometry {
        Geometry::Triangle(corners) => {
            triangle::draw(surface, buffers, area, corners, texels, brush);
        }
        &Geometry::Line { ends, coordinates } => {
            line(surface, &mut buffers.places, area, ends, coordinates, texels, brush);
            surface.flush(brush, texels.is_soft());
        }
    });
}

/// A coordinate in fixed point, brought into a texture of this size.
#[inline(always)]
pub(super) fn wrapped(coordinate: f64, nudge: i64, size: u32) -> i64 {
    wrapped_fixed(floor_to_int(coordinate * ONE as f64).wrapping_add(nudge), size)
}

/// The pixels of `gfx.line` share the way from one end's coordinates to the other's equally, and
/// each shows the middle of its share.
fn line(
    surface: &mut Surface,
    places: &mut Places,
    area: Area,
    [from, to]: [Point; 2],
    [first, last]: [[f64; 2]; 2],
    texels: &mut dyn Texels,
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
    let (level, row) = (surface.level, Row { length: seen as u16, start, ..Row::default() });
    let place = places.gather(surface, seen, texels, brush, |places| {
        walk_with(level, places, &[row], step, size);
    });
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
