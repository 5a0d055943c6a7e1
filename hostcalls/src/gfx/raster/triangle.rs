//! Textured triangles.

use super::polygon::Edge;
use super::surface::{Brush, Surface};
use super::swap_table::SwapTable;
use super::texture::{Texels, gather, stepped, wrapped};
use crate::gfx::area::Area;
use crate::gfx::placement::{FRACTION, NUDGE, ONE};
use crate::gfx::quick::{Each, floor_small, floor_unchecked};
use crate::gfx::texture::Corner;
use multiversion::multiversion;

/// So many pixels in perspective are worked out at once.
const CHUNK: usize = 16;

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

pub(super) fn draw(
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

/// Paints rows straight to the screen, for a texture that is cut out and in its own colours.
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

/// Reads pixels in perspective. `walk` has the first one's coordinates times its nearness, and
/// that nearness; then what each pixel adds to those.
#[inline(never)]
fn gather_in_depth(
    texels: &mut impl Texels,
    (colors, alpha): (&mut [u16], &mut [u8]),
    walk: [[f64; 3]; 2],
    bounds: [Bounds; 2],
    swaps: Option<&SwapTable>,
) {
    let (size, mut places) = (texels.size().each(f64::from), [[0; CHUNK]; 2]);
    for (number, (colors, alpha)) in
        colors.chunks_mut(CHUNK).zip(alpha.chunks_mut(CHUNK)).enumerate()
    {
        project(&mut places, f64::from((number * CHUNK) as u16), &walk, &bounds, &size);
        for (at, (color, alpha)) in colors.iter_mut().zip(alpha).enumerate() {
            (*color, *alpha) = texels.read([places[0][at], places[1][at]], swaps);
        }
    }
}

/// The places in the texture of a row's pixels from `first` on. It has no branch, so it vectorises.
#[multiversion(targets("x86_64+avx2"))]
fn project(
    places: &mut [[u32; CHUNK]; 2],
    first: f64,
    walk: &[[f64; 3]; 2],
    bounds: &[Bounds; 2],
    size: &[f64; 2],
) {
    let ([start, step], per_side) = (*walk, size.each(|side| 1.0 / side));
    let [across, down] = places;
    for at in 0..CHUNK {
        let along = first + f64::from(at as u8);
        let depth = 1.0 / (start[2] + along * step[2]);
        [across[at], down[at]] = [0, 1].each(
            #[inline(always)]
            |axis| {
                let value = bounds[axis].hold((start[axis] + along * step[axis]) * depth)
                    + NUDGE as f64 / ONE as f64;
                let inside = value - floor_unchecked(value * per_side[axis]) * size[axis];
                // That is only wrong for an absurd coordinate, which must still give some pixel.
                floor_small(Bounds { low: 0.0, high: size[axis] - 1.0 }.hold(inside)) as u32
            },
        );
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
