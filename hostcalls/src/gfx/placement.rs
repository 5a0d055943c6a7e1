//! Where a picture lands on the screen: moved, flipped, scaled and turned.

use super::area::{Area, SEAM_MARGIN, whole};
use crate::quick::Each;
use crate::quick::{are_finite, floor, least, most, round_to_int};
use crate::stored::{stored_as, v2};
use std::f64::consts::FRAC_PI_2;

/// Source coordinates are fixed-point numbers with this many bits of fraction.
pub(super) const FRACTION: u32 = 32;
pub(super) const ONE: i64 = 1 << FRACTION;
/// Settles samples that fall on the border of two pixels the same way despite rounding.
pub(super) const NUDGE: i64 = 1 << 12;

/// A picture's place as a program or a map describes it, in pixels of the screen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pose {
    /// The top left corner before turning.
    pub corner: [f64; 2],
    pub size: [f64; 2],
    /// The point that it turns about, from the corner.
    pub pivot: [f64; 2],
    /// Radians clockwise.
    pub angle: f64,
    /// Across, down, and (before either) about the diagonal.
    pub flips: [bool; 3],
}

/// Which source pixel each pixel of an area shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Placement {
    /// Pixel for pixel, with the source's box starting at `corner`.
    Direct {
        corner: [i32; 2],
        flips: [bool; 2],
    },
    Sampled(Sampling),
}

/// The source point under an area's first pixel, and its change for a step right and a step down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sampling {
    pub start: [i64; 2],
    pub right: [i64; 2],
    pub down: [i64; 2],
}

impl Sampling {
    /// Whether every row shows the same columns of the source, and skips at most three in four.
    #[inline]
    pub fn is_gentle_scaling(&self) -> bool {
        self.right[1] == 0 && self.down[0] == 0 && self.right[0].unsigned_abs() <= 4 * ONE as u64
    }

    /// Whether all of `area` is within 65,536 source pixels of the source's corner.
    #[inline]
    pub fn is_near(&self, area: Area) -> bool {
        // Any one number that is cut down to this is too large alone.
        const FAR: u64 = 1 << (16 + FRACTION);
        let reach = |axis: usize| {
            let [start, right, down] =
                [self.start, self.right, self.down].each(|it| it[axis].unsigned_abs().min(FAR));
            start + right * area.width() as u64 + down * area.height() as u64
        };
        reach(0).max(reach(1)) < FAR
    }
}

/// Whether a turned picture of this size is worth copying to a table before `area` is drawn. More
/// pixels would not stay in the nearest cache.
#[inline(always)]
pub(super) fn is_sprite([width, height]: [u16; 2], area: Area) -> bool {
    const MAX_PIXELS: u64 = 64 * 64;
    let pixels = u64::from(width) * u64::from(height);
    pixels <= MAX_PIXELS.min(2 * area.pixels()) && area.pixels() <= 4 * MAX_PIXELS
}

impl Pose {
    pub fn upright(corner: [f64; 2], size: [f64; 2]) -> Self {
        Self { corner, size, pivot: [0.0; 2], angle: 0.0, flips: [false; 3] }
    }

    /// Unless it is aslant, puts each of its four edges on the whole pixel that it is in. Then
    /// pictures that abut leave no seam, wherever they are and whatever their size.
    #[inline(always)]
    pub fn snapped(mut self) -> Self {
        if self.angle != 0.0 {
            let turns = floor(self.angle / FRAC_PI_2 + 0.5);
            if !((self.angle - turns * FRAC_PI_2).abs() < 1e-9 && turns.abs() < 1e9) {
                return self;
            }
            (0..(turns as i64).rem_euclid(4)).for_each(|_| self.turn_a_quarter());
        }
        let edge = |place: f64| floor(place + SEAM_MARGIN);
        let corner = self.corner.each(edge);
        let size = [0, 1].each(|axis| edge(self.corner[axis] + self.size[axis]) - corner[axis]);
        Self { flips: self.flips, ..Self::upright(corner, size) }
    }

    /// Does by flips what a quarter turn clockwise about the pivot would.
    fn turn_a_quarter(&mut self) {
        let Self { corner, size, pivot, flips: [across, down, diagonal], .. } = *self;
        self.pivot = [size[1] - pivot[1], pivot[0]];
        self.corner = [0, 1].each(|axis| corner[axis] + pivot[axis] - self.pivot[axis]);
        (self.size, self.flips) = ([size[1], size[0]], [!down, across, !diagonal]);
    }

    /// Places a source of this width and height; `None` if nothing of it is inside `clip`.
    #[inline(always)]
    pub fn place(&self, source: [u16; 2], clip: Area) -> Option<(Area, Placement)> {
        let [flip_x, flip_y, diagonal] = self.flips;
        if self.angle == 0.0 && !diagonal && self.size == source.each(f64::from) {
            let known = !self.corner.iter().any(|value| value.is_nan());
            let corner = known.then(|| self.corner.each(whole))?;
            return Placement::direct(corner, source, [flip_x, flip_y], clip);
        }
        self.sample(source, clip)
    }

    #[inline(always)]
    fn sample(&self, source: [u16; 2], clip: Area) -> Option<(Area, Placement)> {
        let Self { size, pivot, angle, .. } = *self;
        let is_finite = are_finite(&[self.corner, size, pivot, [angle; 2]]);
        if !is_finite || least(size[0], size[1]) <= 0.0 {
            return None;
        }
        let corner = if angle == 0.0 { self.corner.each(floor) } else { self.corner };
        let center = [corner[0] + pivot[0], corner[1] + pivot[1]];
        let (sin, cos) = if angle == 0.0 { (angle, 1.0) } else { libm::sincos(angle) };
        let area = clip.cut(self.turned_edges(center, sin, cos));

        let x = f64::from(area.left) + 0.5 - center[0];
        let y = f64::from(area.top) + 0.5 - center[1];
        let first = [x * cos + y * sin + pivot[0], y * cos - x * sin + pivot[1]];
        let sampling = Sampling {
            start: self.to_source(source, first, 1.0).each(|it| it.saturating_add(NUDGE)),
            right: self.to_source(source, [cos, -sin], 0.0),
            down: self.to_source(source, [sin, cos], 0.0),
        };
        (area.pixels() > 0).then_some((area, Placement::Sampled(sampling)))
    }

    /// A distance along the picture's own sides, in fixed point of the source.
    #[inline(always)]
    fn to_source(self, source: [u16; 2], along: [f64; 2], mirror_at: f64) -> [i64; 2] {
        let (x, y) = (along[0] / self.size[0], along[1] / self.size[1]);
        let x = if self.flips[0] { mirror_at - x } else { x };
        let y = if self.flips[1] { mirror_at - y } else { y };
        let (x, y) = if self.flips[2] { (y, x) } else { (x, y) };
        let [width, height] = source.each(|side| f64::from(side) * ONE as f64);
        [round_to_int(x * width), round_to_int(y * height)]
    }

    #[inline(always)]
    fn turned_edges(&self, center: [f64; 2], sin: f64, cos: f64) -> [i64; 4] {
        let reach = |axis: usize, factor: f64| {
            let near = -self.pivot[axis] * factor;
            let far = (self.size[axis] - self.pivot[axis]) * factor;
            // Only `far` can be NaN, and then this gives `near`.
            [least(far, near), most(far, near)]
        };
        let (x, y) = ([reach(0, cos), reach(1, -sin)], [reach(0, sin), reach(1, cos)]);
        let [left, right] = [0, 1].each(|end| center[0] + x[0][end] + x[1][end]);
        let [top, bottom] = [0, 1].each(|end| center[1] + y[0][end] + y[1][end]);
        [whole(left), whole(top), -whole(-right), -whole(-bottom)]
    }
}

impl Placement {
    #[inline(always)]
    pub fn direct(
        [x, y]: [i64; 2],
        [width, height]: [u16; 2],
        flips: [bool; 2],
        clip: Area,
    ) -> Option<(Area, Self)> {
        let area = clip.cut([x, y, x + i64::from(width), y + i64::from(height)]);
        (area.pixels() > 0).then_some((area, Self::Direct { corner: [x as i32, y as i32], flips }))
    }

    /// Whether drawing `area` stays inside a source of this size.
    pub fn fits(&self, source: [u16; 2], area: Area) -> bool {
        match *self {
            Self::Direct { corner, flips } => {
                Self::direct(corner.each(i64::from), source, flips, area) == Some((area, *self))
            }
            Self::Sampled(_) => true,
        }
    }
}

stored_as!(enum Placement = v2::gfx::Placement { Direct { corner, flips }, Sampled(it) });
stored_as!(Sampling = v2::gfx::Sampling { start, right, down });
