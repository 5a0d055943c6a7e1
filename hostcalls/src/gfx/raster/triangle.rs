//! Textured triangles.

use super::lanes::*;
use super::polygon::Edge;
use super::surface::{Brush, Buffers, Surface};
use super::texels::{self, Row, Texels};
use super::texture::wrapped;
use crate::gfx::area::Area;
use crate::gfx::placement::{NUDGE, ONE};
use crate::gfx::texture::Corner;
use crate::quick::{Each, ROUNDER, least, most};

/// A coordinate within this is below 2⁵¹ in fixed point, which vectors can make an integer of.
const MODEST: f64 = (1 << 18) as f64;

/// A value that changes evenly across a triangle.
#[derive(Clone, Copy)]
struct Gradient {
    /// At the triangle's top corner.
    first: f64,
    right: f64,
    down: f64,
}

/// Keeps a pixel whose centre is right on a side from showing the tile next to the triangle's own.
#[derive(Clone, Copy)]
struct Bounds {
    low: f64,
    high: f64,
}

/// How a texture lies on a triangle.
struct Mapping {
    top: [f64; 2],
    /// Of each coordinate times the nearness, and of the nearness. With perspective, those are what
    /// change evenly.
    gradients: [Gradient; 3],
    bounds: [Bounds; 2],
    size: [u32; 2],
    /// Whether the nearness is 1 throughout.
    flat: bool,
    /// Whether the coordinates are within [`MODEST`].
    modest: bool,
}

pub(super) fn draw(
    surface: &mut Surface,
    Buffers { rows, places, .. }: &mut Buffers,
    area: Area,
    [first, second, third]: &[Corner; 3],
    texels: &mut dyn Texels,
    brush: &Brush,
) {
    let mut corners = [first, second, third];
    for (upper, lower) in [(0, 1), (1, 2), (0, 1)] {
        if corners[upper].place[1] > corners[lower].place[1] {
            corners.swap(upper, lower);
        }
    }
    let (level, mapping) = (surface.level, Mapping::new(corners, texels));
    vectorised!(level, find_rows(rows, area, corners.each(|it| it.place), &mapping));
    if mapping.flat {
        let step =
            [0, 1].each(|axis| wrapped(mapping.gradients[axis].right, 0, mapping.size[axis]));
        texels::draw_evenly(surface, places, rows, step, texels, brush);
    } else {
        texels::draw(surface, places, rows, texels, brush, |places, rows| {
            vectorised!(level, project(places, rows, &mapping));
        });
    }
}

impl Mapping {
    /// The corners are in order from the top.
    #[inline(always)]
    fn new(corners: [&Corner; 3], texels: &dyn Texels) -> Self {
        let [top, middle, bottom] = corners.each(|corner| corner.place);
        let [a, b] = [middle, bottom].each(|place| [place[0] - top[0], place[1] - top[1]]);
        let per_area = 1.0 / (a[0] * b[1] - b[0] * a[1]);
        let gradient = |[first, second, third]: [f64; 3]| {
            let (to_a, to_b) = ((second - first) * per_area, (third - first) * per_area);
            Gradient { first, right: to_a * b[1] - to_b * a[1], down: to_b * a[0] - to_a * b[0] }
        };
        let flat = corners.iter().all(|corner| corner.depth == corners[0].depth);
        let nearness = if flat { [1.0; 3] } else { corners.each(|it| corners[0].depth / it.depth) };
        let origin = texels.origin();
        let values = [0, 1].each(|axis| corners.each(|it| it.coordinates[axis] - origin[axis]));
        let [u, v] = values.each(|it| gradient([0, 1, 2].each(|at| it[at] * nearness[at])));
        let (gradients, bounds) = ([u, v, gradient(nearness)], values.each(Bounds::of));
        let modest = bounds.iter().all(|it| it.low > -MODEST && it.high < MODEST);
        Self { top, gradients, bounds, size: texels.size(), flat, modest }
    }

    /// One coordinate, where there is no perspective.
    #[inline(always)]
    fn at<S: Simd>(&self, axis: usize, x: f64x4<S>, y: f64x4<S>) -> f64x4<S> {
        self.bounds[axis].hold(self.gradients[axis].at(x, y))
    }

    /// The same in fixed point, and inside the texture.
    #[inline(always)]
    fn fixed<S: Simd>(&self, axis: usize, x: f64x4<S>, y: f64x4<S>) -> [i64; 4] {
        let (held, size) = (self.at(axis, x, y), self.size[axis]);
        if !self.modest {
            return wrap_each(held.to_array(), size);
        }
        let (fixed, period) = (in_fixed_point(held), i64::from(size) * ONE);
        if size.is_power_of_two() {
            masked(fixed, size)
        } else if f64::from(size) < MODEST {
            // Both are whole numbers that floats hold exactly, so the quotient is floored rightly.
            to_integers(fixed - (fixed / period as f64).floor() * period as f64).to_array()
        } else {
            wrap_each(held.to_array(), size)
        }
    }
}

#[inline(always)]
fn in_fixed_point<S: Simd>(coordinates: f64x4<S>) -> f64x4<S> {
    (coordinates * ONE as f64).floor() + NUDGE as f64
}

/// Brings [`MODEST`] coordinates in fixed point into a size that is a power of two.
#[inline(always)]
fn masked<S: Simd>(fixed: f64x4<S>, size: u32) -> [i64; 4] {
    (to_integers(fixed) & (i64::from(size) * ONE - 1)).to_array()
}

#[inline(never)]
fn wrap_each(coordinates: [f64; 4], size: u32) -> [i64; 4] {
    coordinates.each(|it| wrapped(it, NUDGE, size))
}

impl Gradient {
    /// At a distance from the top corner.
    #[inline(always)]
    fn at<S: Simd>(self, x: f64x4<S>, y: f64x4<S>) -> f64x4<S> {
        self.first + x * self.right + y * self.down
    }
}

impl Bounds {
    #[inline(always)]
    fn of([a, b, c]: [f64; 3]) -> Self {
        const INSIDE: f64 = 2.0 * NUDGE as f64 / ONE as f64;
        Self { low: least(least(a, b), c), high: most(most(a, b), c) - INSIDE }
    }

    #[inline(always)]
    fn hold<S: Simd>(self, values: f64x4<S>) -> f64x4<S> {
        at_least(at_most(values, self.high), self.low)
    }
}

/// Lists the rows, four at a time. With perspective, their starts are left out.
#[inline(always)]
fn find_rows<S: Simd>(
    simd: S,
    rows: &mut Vec<Row>,
    area: Area,
    corners: [[f64; 2]; 3],
    mapping: &Mapping,
) {
    // The usual case has a loop of its own, with no call in it to take the registers.
    if mapping.flat && mapping.modest && mapping.size.iter().all(|side| side.is_power_of_two()) {
        list_rows(
            simd,
            rows,
            area,
            corners,
            #[inline(always)]
            |x, y| {
                [0, 1].each(
                    #[inline(always)]
                    |axis| masked(in_fixed_point(mapping.at(axis, x, y)), mapping.size[axis]),
                )
            },
        );
    } else {
        list_rows(
            simd,
            rows,
            area,
            corners,
            #[inline(always)]
            |x, y| match mapping.flat {
                true => [mapping.fixed(0, x, y), mapping.fixed(1, x, y)],
                false => [[0; 4]; 2],
            },
        );
    }
}

/// `starts` gives the coordinates of four pixels, from their distances to the top corner.
#[inline(always)]
fn list_rows<S: Simd>(
    simd: S,
    rows: &mut Vec<Row>,
    area: Area,
    [top, middle, bottom]: [[f64; 2]; 3],
    starts: impl Fn(f64x4<S>, f64x4<S>) -> [[i64; 4]; 2],
) {
    let (long, upper, lower) =
        (Edge::new(top, bottom), Edge::new(top, middle), Edge::new(middle, bottom));
    let (all, first_lower) = (long.rows(area), f64::from(lower.rows(area).start as u16));
    rows.resize(all.len().next_multiple_of(4), Row::default());
    let (mut y, mut first) = (counting(simd) + f64::from(all.start as u16), all.start as u16);
    for four in rows.as_chunks_mut::<4>().0 {
        let short = y.simd_lt(first_lower).select(upper.columns(y, area), lower.columns(y, area));
        let long = long.columns(y, area);
        let x = long.min(short);
        // The column and the length as one number, so that they leave the vector together.
        let fields = to_integers(x + (long - short).abs() * 65536.0).to_array();
        let [u, v] = starts(x + 0.5 - top[0], y + 0.5 - top[1]);
        for (lane, row) in four.iter_mut().enumerate() {
            let (x, length) = (fields[lane] as u16, (fields[lane] >> 16) as u16);
            *row = Row { x, length, y: first + lane as u16, start: [u[lane], v[lane]] };
        }
        (y, first) = (y + 4.0, first + 4);
    }
    rows.truncate(all.len());
}

/// Works out the places of the pixels of some rows in perspective.
///
/// A pixel's values are those of the one before it plus a step, rounded at each. So to move four
/// pixels on, a vector takes four steps.
#[inline(always)]
fn project<S: Simd>(simd: S, [across, down]: [&mut [u32]; 2], rows: &[Row], mapping: &Mapping) {
    let Mapping { top, gradients, bounds, modest, .. } = *mapping;
    let (size, mut at) = (mapping.size.each(f64::from), 0);
    let per_side = size.each(|side| 1.0 / side);
    for row in rows {
        let x = f64x4::splat(simd, f64::from(row.x) + 0.5 - top[0]);
        let y = f64x4::splat(simd, f64::from(row.y) + 0.5 - top[1]);
        let mut values = gradients.each(
            #[inline(always)]
            |it| {
                let (step, mut values) = (it.right, it.at(x, y));
                for steps in
                    [[0.0, step, step, step], [0.0, 0.0, step, step], [0.0, 0.0, 0.0, step]]
                {
                    values += f64x4::load_array(simd, steps);
                }
                values
            },
        );
        let end = at + u32::from(row.length);
        while at < end {
            let depth = 1.0 / values[2];
            let [x, y] = [0, 1].each(
                #[inline(always)]
                |axis| {
                    let value = bounds[axis].hold(values[axis] * depth) + NUDGE as f64 / ONE as f64;
                    let repeats = value * per_side[axis];
                    let repeats = if modest { repeats.floor() } else { floor_roughly(repeats) };
                    let inside = value - repeats * size[axis];
                    // That is only wrong for an absurd coordinate, which must still give some pixel.
                    Bounds { low: 0.0, high: size[axis] - 1.0 }.hold(inside).floor()
                },
            );
            let (x, y) = nearest(x, y).split();
            store(across, at, x);
            store(down, at, y);
            for (values, Gradient { right: step, .. }) in values.iter_mut().zip(gradients) {
                *values = *values + step + step + step + step;
            }
            at += 4;
        }
        at = end;
    }
}

/// [`floor_unchecked`](crate::quick::floor_unchecked) of each.
#[inline(always)]
fn floor_roughly<S: Simd>(values: f64x4<S>) -> f64x4<S> {
    let nearest = values + ROUNDER - ROUNDER;
    nearest.simd_gt(values).select(nearest - 1.0, nearest)
}
