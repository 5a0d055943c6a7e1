//! Textured triangles.

use super::polygon::Edge;
use super::surface::{Brush, Surface};
use super::texture::{Texels, gather, stepped, wrapped};
use crate::gfx::area::Area;
use crate::gfx::placement::{FRACTION, NUDGE, ONE};
use crate::gfx::quick::{Each, floor_small, floor_unchecked};
use crate::gfx::texture::Corner;
use multiversion::multiversion;

/// The rows of a triangle, and for one in perspective, some of their pixels.
#[derive(Default)]
pub(super) struct Buffers {
    rows: Vec<Row>,
    /// Each pixel's coordinates times its nearness, and that nearness.
    walked: [Vec<f64>; 3],
    /// Where in the texture that is.
    places: [Vec<u32>; 2],
}

#[derive(Clone, Copy)]
struct Row {
    x: u16,
    y: u16,
    length: u16,
    /// Where it starts in the texture, if there is no perspective.
    start: [i64; 2],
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

    let center = |x: u16, y: u16| [f64::from(x) + 0.5 - top[0], f64::from(y) + 0.5 - top[1]];

    // Finding a row takes a long chain of steps. In a loop of their own, the processor overlaps them.
    let (long, mut buffers) =
        (Edge::new(top, bottom), std::mem::take(&mut surface.kept().triangle));
    buffers.rows.clear();
    for short in [Edge::new(top, middle), Edge::new(middle, bottom)] {
        for y in short.rows(area) {
            let ends = [long.column(y, area) as u16, short.column(y, area) as u16];
            let (x, y, length) = (ends[0].min(ends[1]), y as u16, ends[0].abs_diff(ends[1]));
            let start = if flat {
                fixed(coordinates.each(|it| it.at(center(x, y))), bounds, size)
            } else {
                [0; 2]
            };
            buffers.rows.push(Row { x, y, length, start });
        }
    }
    if !flat {
        let gradients = [coordinates[0], coordinates[1], nearness];
        let first = |row: &Row| gradients.each(|it| it.at(center(row.x, row.y)));
        buffers.draw_in_depth(surface, texels, brush, first, gradients.each(|it| it.right), bounds);
    } else if surface.is_screen() && surface.copies(brush, soft) {
        cover(texels, surface.colors, surface.stride, &buffers.rows, step);
    } else {
        for &Row { x, y, length, start } in &buffers.rows {
            let (from, colors, alpha) = surface.reserve(length.into(), brush, soft);
            gather(texels, (colors, alpha), start, step, brush.swaps);
            surface.place(surface.at(x.into(), y.into()), from, length.into());
        }
    }
    surface.kept().triangle = buffers;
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

impl Buffers {
    /// `first` gives what is walked at a row's first pixel, and `step` is what each next one adds.
    #[inline(never)]
    fn draw_in_depth(
        &mut self,
        surface: &mut Surface,
        texels: &mut impl Texels,
        brush: &Brush,
        first: impl Fn(&Row) -> [f64; 3],
        step: [f64; 3],
        bounds: [Bounds; 2],
    ) {
        /// With 32 bytes for each, so many pixels stay in the nearest cache.
        const BATCH: usize = 256;
        let (Self { rows, walked, places }, soft) = (self, texels.is_soft());
        let room = BATCH + surface.stride;
        if walked[0].len() < room {
            walked.iter_mut().for_each(|it| it.resize(room, 0.0));
            places.iter_mut().for_each(|it| it.resize(room, 0));
        }
        let mut rest = &rows[..];
        while !rest.is_empty() {
            let (mut count, mut taken) = (0, 0);
            while count < BATCH
                && let Some(row) = rest.get(taken)
            {
                let ([us, vs, nears], [mut u, mut v, mut near]) = (&mut *walked, first(row));
                let pixels = us[count..][..row.length.into()].iter_mut().zip(&mut vs[count..]);
                for ((own_u, own_v), own_near) in pixels.zip(&mut nears[count..]) {
                    (*own_u, *own_v, *own_near) = (u, v, near);
                    (u, v, near) = (u + step[0], v + step[1], near + step[2]);
                }
                (count, taken) = (count + usize::from(row.length), taken + 1);
            }
            let [across, down] = &mut *places;
            project(&mut across[..count], down, walked, &bounds, &texels.size().each(f64::from));
            let (mut from, colors, alpha) = surface.reserve(count, brush, soft);
            for ((color, alpha), (&x, &y)) in
                colors.iter_mut().zip(alpha).zip(across.iter().zip(&*down))
            {
                (*color, *alpha) = texels.read([x, y], brush.swaps);
            }
            for row in &rest[..taken] {
                surface.place(surface.at(row.x.into(), row.y.into()), from, row.length.into());
                from += usize::from(row.length);
            }
            rest = &rest[taken..];
        }
    }
}

/// Works out places in the texture. It has no branch, so it vectorises.
#[multiversion(targets("x86_64+avx2"))]
fn project(
    across: &mut [u32],
    down: &mut [u32],
    walked: &[Vec<f64>; 3],
    bounds: &[Bounds; 2],
    size: &[f64; 2],
) {
    let (count, per_side) = (across.len(), size.each(|side| 1.0 / side));
    let (down, walked) =
        (&mut down[..count], [&walked[0][..count], &walked[1][..count], &walked[2][..count]]);
    for at in 0..count {
        let depth = 1.0 / walked[2][at];
        [across[at], down[at]] = [0, 1].each(
            #[inline(always)]
            |axis| {
                let value = bounds[axis].hold(walked[axis][at] * depth) + NUDGE as f64 / ONE as f64;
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
