//! The [kernel](super::lanes) that mixes runs of pixels into a surface, with any blend, opacity
//! and alpha. A run's last block reaches past its end, where the new pixels count as transparent.

use super::color::{between, channels, joined};
use super::lanes::*;
use crate::gfx::paint::{Blend, FULL, Mix};
use crate::quick::Each;
use fearless_simd::f32x8;

/// The bits of red, green and blue.
const BITS: [u32; 3] = [5, 6, 5];

/// Pixels side by side, in one row or in several below each other.
#[derive(Clone, Copy)]
pub(super) struct Run {
    /// Where it starts in the surface.
    pub at: u32,
    /// Where it starts in the source, and how much further on each next row does.
    pub from: u32,
    pub step: i32,
    pub length: u16,
    pub rows: u16,
}

#[derive(Clone, Copy)]
pub(super) struct Runs<'a> {
    pub runs: &'a [Run],
    pub colors: &'a [u16],
    pub alpha: &'a [u8],
    pub content: Content,
}

/// What is known about the new pixels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// All are opaque and of this colour.
    Plain(u16),
    /// Each is opaque or transparent.
    CutOut,
    Soft,
}

pub(super) struct Planes<'a> {
    pub colors: &'a mut [u16],
    /// Empty for the screen.
    pub alpha: &'a mut [u8],
    pub stride: usize,
    pub mode: Mode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Draw,
    Erase,
    /// Each pixel stays the most opaque that it was given. That is quick, and enough for glyphs.
    Ink,
}

#[inline(always)]
pub(super) fn mix<S: Simd>(simd: S, planes: Planes, runs: Runs, mix: Mix) {
    let covers = mix == Mix::COVER && runs.content != Content::Soft;
    let opacity = mix.opacity;
    match mix.blend {
        _ if planes.mode == Mode::Ink => mix_runs::<S, true>(simd, planes, runs, Ink),
        _ if planes.mode == Mode::Erase => mix_runs::<S, true>(simd, planes, runs, Erase(opacity)),
        _ if covers && planes.alpha.is_empty() => mix_runs::<S, false>(simd, planes, runs, Cover),
        _ if covers => mix_runs::<S, true>(simd, planes, runs, Cover),
        blend if !planes.alpha.is_empty() => {
            mix_runs::<S, true>(simd, planes, runs, OnCanvas(Mix { blend, opacity }));
        }
        // Each arm is compiled for its own blend.
        Blend::Normal => on_screen(simd, planes, runs, Mix { blend: Blend::Normal, opacity }),
        Blend::Add => on_screen(simd, planes, runs, Mix { blend: Blend::Add, opacity }),
        Blend::Subtract => on_screen(simd, planes, runs, Mix { blend: Blend::Subtract, opacity }),
        Blend::Half => on_screen(simd, planes, runs, Mix { blend: Blend::Half, opacity }),
        Blend::Multiply => on_screen(simd, planes, runs, Mix { blend: Blend::Multiply, opacity }),
    }
}

#[inline(always)]
fn on_screen<S: Simd>(simd: S, planes: Planes, runs: Runs, mix: Mix) {
    let Content::Plain(color) = runs.content else {
        let mixer = OnScreen { mix, soft: runs.content == Content::Soft };
        return mix_runs::<S, false>(simd, planes, runs, mixer);
    };
    let (new, weight) = (u16x16::splat(simd, color), u16x16::splat(simd, mix.opacity));
    for run in runs.runs {
        let (mut at, whole) = (run.at, usize::from(run.length - 1) / BLOCK * BLOCK);
        let last = first_lanes(simd, u32::from(run.length) - whole as u32);
        for _ in 0..run.rows {
            for block in planes.colors[at as usize..][..whole].as_chunks_mut().0 {
                let old = u16x16::load_array_ref(simd, block);
                blended(mix.blend, old, new, weight).store_array(block);
            }
            let old = load(simd, planes.colors, at + whole as u32);
            let mixed = cover(old, blended(mix.blend, old, new, weight), last);
            store(planes.colors, at + whole as u32, mixed);
            at += planes.stride as u32;
        }
    }
}

/// Colours and their alpha.
type Pixels<S> = (u16x16<S>, u8x16<S>);

/// What new pixels do to old ones. With an alpha of 0 they do nothing.
trait Mixer {
    /// Whether an opaque pixel simply takes the old one's place.
    const COVERS: bool = false;

    fn mix<S: Simd>(&self, old: Pixels<S>, new: Pixels<S>) -> Pixels<S>;
}

struct Cover;
struct Ink;
/// With an opacity.
struct Erase(u16);
struct OnScreen {
    mix: Mix,
    soft: bool,
}
struct OnCanvas(Mix);

impl Mixer for Cover {
    const COVERS: bool = true;

    #[inline(always)]
    fn mix<S: Simd>(&self, (old, behind): Pixels<S>, (new, alpha): Pixels<S>) -> Pixels<S> {
        (cover(old, new, alpha), behind | alpha)
    }
}

impl Mixer for Ink {
    #[inline(always)]
    fn mix<S: Simd>(&self, (old, behind): Pixels<S>, (new, alpha): Pixels<S>) -> Pixels<S> {
        (cover(old, new, alpha.saturating_sub(behind)), behind.max(alpha))
    }
}

impl Mixer for Erase {
    /// This rounds down, so that erasing a little in every frame ends in nothing.
    #[inline(always)]
    fn mix<S: Simd>(&self, (old, behind): Pixels<S>, (_, alpha): Pixels<S>) -> Pixels<S> {
        let left = (widen(behind) * (FULL - weight(alpha, self.0))) >> 8;
        (left.simd_eq(0).select(left, old), narrow(left))
    }
}

impl Mixer for OnScreen {
    #[inline(always)]
    fn mix<S: Simd>(&self, (old, behind): Pixels<S>, (new, alpha): Pixels<S>) -> Pixels<S> {
        let Mix { blend, opacity } = self.mix;
        let weight = if self.soft {
            weight(alpha, opacity)
        } else {
            cover(u16x16::splat(old.simd, 0), u16x16::splat(old.simd, opacity), alpha)
        };
        (blended(blend, old, new, weight), behind)
    }
}

impl Mixer for OnCanvas {
    #[inline(always)]
    fn mix<S: Simd>(&self, (old, behind): Pixels<S>, (new, alpha): Pixels<S>) -> Pixels<S> {
        let (weight, solid) = (weight(alpha, self.0.opacity), byte_weights(widen(behind)));
        let (mut own, mut new) = (channels(old), channels(new));
        if self.0.blend != Blend::Normal {
            // Where the canvas is clear there is nothing to blend with.
            let blended = formula(self.0.blend, own, new);
            for channel in 0..3 {
                new[channel] = between(new[channel], blended[channel], solid);
            }
        }
        let share = share(weight, solid);
        for channel in 0..3 {
            own[channel] = between(own[channel], new[channel], share);
        }
        (joined(own), narrow(between(widen(behind), u16x16::splat(old.simd, 0xff), weight)))
    }
}

#[inline(always)]
fn mix_runs<S: Simd, const CANVAS: bool>(simd: S, planes: Planes, runs: Runs, mixer: impl Mixer) {
    let Planes { colors, alpha, stride, .. } = planes;
    let (new_colors, new_alpha) = (runs.colors, &runs.alpha[..runs.colors.len()]);
    for &Run { at, from, step, length, rows } in runs.runs {
        if covers(&mixer) && length == 1 {
            for (at, from) in starts(at, stride, from, step, rows) {
                if new_alpha[from as usize] != 0 {
                    colors[at as usize] = new_colors[from as usize];
                    if CANVAS {
                        alpha[at as usize] = 0xff;
                    }
                }
            }
            continue;
        }
        // Down each column of blocks, since most runs have only one.
        let mut x = 0;
        while x < length.into() {
            let wanted = first_lanes(simd, u32::from(length) - x);
            for (at, from) in starts(at + x, stride, from + x, step, rows) {
                let front = wanted & load::<S, u8x16<S>>(simd, new_alpha, from);
                let behind = if CANVAS { load(simd, alpha, at) } else { front };
                let new = (load(simd, new_colors, from), front);
                let mixed = mixer.mix((load(simd, colors, at), behind), new);
                store(colors, at, mixed.0);
                if CANVAS {
                    store(alpha, at, mixed.1);
                }
            }
            x += BLOCK as u32;
        }
    }
}

/// Where each row starts in the surface and in the source.
#[inline(always)]
fn starts(
    at: u32,
    stride: usize,
    from: u32,
    step: i32,
    rows: u16,
) -> impl Iterator<Item = (u32, u32)> {
    let rows = 0..u32::from(rows);
    rows.map(move |row| (at + row * stride as u32, from.wrapping_add_signed(row as i32 * step)))
}

fn covers<M: Mixer>(_: &M) -> bool {
    M::COVERS
}

/// Opaque pixels, moved by some weight toward their blend with new ones.
#[inline(always)]
fn blended<S: Simd>(blend: Blend, old: u16x16<S>, new: u16x16<S>, weight: u16x16<S>) -> u16x16<S> {
    let mut own = channels(old);
    let blended = formula(blend, own, channels(new));
    for channel in 0..3 {
        own[channel] = between(own[channel], blended[channel], weight);
    }
    joined(own)
}

#[inline(always)]
fn formula<S: Simd>(blend: Blend, old: [u16x16<S>; 3], new: [u16x16<S>; 3]) -> [u16x16<S>; 3] {
    [0, 1, 2].each(
        #[inline(always)]
        |channel| {
            let (old, new, bits) = (old[channel], new[channel], BITS[channel]);
            match blend {
                Blend::Normal => new,
                Blend::Add => (old + new).min((1 << bits) - 1),
                Blend::Subtract => old.saturating_sub(new),
                Blend::Half => (old + new) >> 1,
                // The product over the channel's largest value, rounded down.
                Blend::Multiply if bits == 5 => (old * (new * 33) + 33) >> 10,
                Blend::Multiply => (old * new + ((old * new) >> bits) + 1) >> bits,
            }
        },
    )
}

/// [`byte_weight`](crate::gfx::paint::byte_weight) of each.
#[inline(always)]
fn byte_weights<S: Simd>(alpha: u16x16<S>) -> u16x16<S> {
    alpha + (alpha >> 7)
}

/// A pixel's alpha times a call's opacity. Only 256 times 256 would not fit 16 bits.
#[inline(always)]
fn weight<S: Simd>(alpha: u8x16<S>, opacity: u16) -> u16x16<S> {
    if opacity == FULL {
        return byte_weights(widen(alpha));
    }
    let (alpha, opacity) = (widen(alpha), u16x16::splat(alpha.simd, opacity));
    alpha.simd_eq(0xff).select(opacity, (byte_weights(alpha) * opacity) >> 8)
}

/// How much of the resulting colour is that of a pixel of weight `front`, over one of `behind`.
#[inline(always)]
fn share<S: Simd>(front: u16x16<S>, behind: u16x16<S>) -> u16x16<S> {
    /// Adding this leaves a number's nearest integer in the low bits.
    const ROUNDER: f32 = (1 << 23) as f32;
    let (front, behind, full) = (front.widen(), behind.widen(), f32::from(FULL));
    let [low, high] = [(front.0, behind.0), (front.1, behind.1)].each(
        #[inline(always)]
        |(front, behind)| {
            let front: f32x8<S> = front.cast_signed().to_float();
            let behind: f32x8<S> = behind.cast_signed().to_float();
            let both = front * full + behind * (full - front);
            // Vectors divide only floats. Division is exact to the bit on every platform.
            (front * (full * full) / both.max(1.0) + ROUNDER).to_bits()
        },
    );
    low.narrow(high)
}
