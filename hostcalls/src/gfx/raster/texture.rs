//! Textured triangles and lines.

use super::Painter;
use super::blit::Source;
use super::polygon::Edge;
use super::sides::Side;
use super::spans::Spans;
use super::surface::{Brush, Surface};
use super::swap_table::SwapTable;
use crate::gfx::area::Area;
use crate::gfx::placement::{FRACTION, NUDGE, ONE};
use crate::gfx::quick::Each;
use crate::gfx::quick::floor_to_int;
use crate::gfx::shape::{Point, Span};
use crate::gfx::texture::{Corner, Geometry, Texture, Textured};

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
        Geometry::Triangle(corners) => triangle(surface, area, corners, &mut texels, brush),
        Geometry::Line { ends, coordinates } => {
            line(surface, area, ends, coordinates, &mut texels, brush);
        }
    }
    surface.flush(brush, texels.is_soft());
}

/// A coordinate in fixed point, brought into a texture of this size.
#[inline(always)]
fn wrapped(coordinate: f64, nudge: i64, size: u32) -> i64 {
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
fn gather(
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

/// The same, straight to the screen, for a texture that is cut out and in its own colours.
#[inline(never)]
fn cover(
    texels: &mut impl Texels,
    screen: &mut [u16],
    stride: usize,
    rows: &[Row],
    step: [i64; 2],
) {
    let period = texels.size().each(|side| i64::from(side) << FRACTION);
    for row in rows {
        let (at, mut position) = (usize::from(row.y) * stride + usize::from(row.x), row.start);
        for old in &mut screen[at..at + usize::from(row.length)] {
            if let (color, 1..) = texels.read(position.each(|it| (it >> FRACTION) as u32), None) {
                *old = color;
            }
            position = stepped(position, step, period);
        }
    }
}

#[inline(always)]
fn stepped(position: [i64; 2], step: [i64; 2], period: [i64; 2]) -> [i64; 2] {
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

/// A value that changes evenly across a triangle.
#[derive(Clone, Copy)]
struct Gradient {
    /// At the triangle's first corner.
    first: f64,
    right: f64,
    down: f64,
}

impl Gradient {
    #[inline(always)]
    fn at(self, [x, y]: [f64; 2]) -> f64 {
        self.first + x * self.right + y * self.down
    }
}

fn triangle(
    surface: &mut Surface,
    area: Area,
    mut corners: [Corner; 3],
    texels: &mut impl Texels,
    brush: &Brush,
) {
    for (first, second) in [(0, 1), (1, 2), (0, 1)] {
        if corners[first].place[1] > corners[second].place[1] {
            corners.swap(first, second);
        }
    }
    let [top, middle, bottom] = corners.each(|corner| corner.place);
    let [a, b] = [middle, bottom].each(|place| [place[0] - top[0], place[1] - top[1]]);
    let per_area = 1.0 / (a[0] * b[1] - b[0] * a[1]);
    let gradient = |[first, second, third]: [f64; 3]| {
        let (to_a, to_b) = ((second - first) * per_area, (third - first) * per_area);
        Gradient { first, right: to_a * b[1] - to_b * a[1], down: to_b * a[0] - to_a * b[0] }
    };
    // With perspective, it is the coordinates over the depth that change evenly.
    let flat = corners.iter().all(|corner| corner.depth == corners[0].depth);
    let nearness = corners.each(|corner| if flat { 1.0 } else { corners[0].depth / corner.depth });
    let (origin, size, soft) = (texels.origin(), texels.size(), texels.is_soft());
    let values = [0, 1].each(|axis| corners.each(|corner| corner.coordinates[axis] - origin[axis]));
    let coordinates = values.each(|it| gradient([0, 1, 2].each(|at| it[at] * nearness[at])));
    let (nearness, bounds) = (gradient(nearness), values.each(Bounds::of));
    let step = [0, 1].each(|axis| wrapped(coordinates[axis].right, 0, size[axis]));

    let covers = surface.is_screen() && surface.copies(brush, soft);
    let center = |x: u16, y: u16| [f64::from(x) + 0.5 - top[0], f64::from(y) + 0.5 - top[1]];

    // Finding a row takes a long chain of steps. In a loop of their own, the processor overlaps them.
    let (long, mut rows) = (Edge::new(top, bottom), std::mem::take(&mut surface.kept().textured));
    rows.clear();
    for short in [Edge::new(top, middle), Edge::new(middle, bottom)] {
        for y in short.rows(area) {
            let ends = [long.column(y, area) as u16, short.column(y, area) as u16];
            let (x, y, length) = (ends[0].min(ends[1]), y as u16, ends[0].abs_diff(ends[1]));
            let start = fixed(coordinates.each(|it| it.at(center(x, y))), bounds, size);
            rows.push(Row { x, y, length, start });
        }
    }
    if flat && covers {
        cover(texels, surface.colors, surface.stride, &rows, step);
        rows.clear();
    }
    for &Row { x, y, length, start } in &rows {
        let (at, length) = (surface.at(x.into(), y.into()), usize::from(length));
        let (from, colors, alpha) = surface.reserve(length, brush, soft);
        if flat {
            gather(texels, (colors, alpha), start, step, brush.swaps);
        } else {
            let gradients = [coordinates[0], coordinates[1], nearness];
            let walk = [gradients.each(|it| it.at(center(x, y))), gradients.each(|it| it.right)];
            gather_in_depth(texels, (colors, alpha), walk, bounds, brush.swaps);
        }
        surface.place(at, from, length);
    }
    surface.kept().textured = rows;
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    x: u16,
    y: u16,
    length: u16,
    /// Where it starts in the texture, if there is no perspective.
    start: [i64; 2],
}

/// Reads pixels in perspective. `walk` has the first one's coordinates times its nearness, and
/// that nearness; then what each pixel adds to those.
#[inline(never)]
fn gather_in_depth(
    texels: &mut impl Texels,
    (colors, alpha): (&mut [u16], &mut [u8]),
    [[mut u, mut v, mut near], step]: [[f64; 3]; 2],
    bounds: [Bounds; 2],
    swaps: Option<&SwapTable>,
) {
    const CHUNK: usize = 32;
    let size = texels.size();
    for (colors, alpha) in colors.chunks_mut(CHUNK).zip(alpha.chunks_mut(CHUNK)) {
        let mut places = [[0; 2]; CHUNK];
        for place in &mut places[..colors.len()] {
            let depth = 1.0 / near;
            *place = fixed([u * depth, v * depth], bounds, size).each(|it| (it >> FRACTION) as u32);
            (u, v, near) = (u + step[0], v + step[1], near + step[2]);
        }
        for ((color, alpha), &place) in colors.iter_mut().zip(alpha).zip(&places) {
            (*color, *alpha) = texels.read(place, swaps);
        }
    }
}

#[inline(always)]
fn fixed([u, v]: [f64; 2], bounds: [Bounds; 2], size: [u32; 2]) -> [i64; 2] {
    [wrapped(bounds[0].hold(u), NUDGE, size[0]), wrapped(bounds[1].hold(v), NUDGE, size[1])]
}

/// Keeps a pixel whose centre is right on a side from showing the tile next to the triangle's own.
#[derive(Clone, Copy)]
struct Bounds {
    low: f64,
    high: f64,
}

impl Bounds {
    fn of([a, b, c]: [f64; 3]) -> Self {
        const INSIDE: f64 = 2.0 * NUDGE as f64 / ONE as f64;
        Self { low: a.min(b).min(c), high: a.max(b).max(c) - INSIDE }
    }

    #[inline(always)]
    fn hold(&self, value: f64) -> f64 {
        let value = if value < self.high { value } else { self.high };
        if value > self.low { value } else { self.low }
    }
}
