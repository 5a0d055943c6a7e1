//! The kernel that mixes runs of pixels into a surface, with any blend, opacity and alpha.
//!
//! It works on blocks of 16 pixels with no branch on a pixel, so the compiler vectorises it. A
//! run's last block reaches past its end, so the pixels there are put back afterwards.

use super::kernels::{between, by_channel, read, select, write};
use crate::gfx::block::PADDING;
use crate::gfx::paint::{Blend, FULL, Mix, byte_weight};
use multiversion::multiversion;

const BLOCK: usize = PADDING;
/// The largest value of red, green and blue.
const MOST: [u16; 3] = [31, 63, 31];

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

pub(super) struct Runs<'a> {
    pub runs: &'a [Run],
    pub colors: &'a [u16],
    pub alpha: &'a [u8],
    /// Whether any alpha may be between 0 and 255.
    pub soft: bool,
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

/// It is built for AVX2 as well and chosen at run time; both builds give the same bits.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn mix(planes: Planes, runs: &Runs, mix: Mix) {
    mix_portably(planes, runs, mix);
}

#[inline(always)]
fn mix_portably(planes: Planes, runs: &Runs, mix: Mix) {
    let covers = mix == Mix::COVER && !runs.soft;
    let opacity = mix.opacity;
    match mix.blend {
        _ if planes.mode == Mode::Ink => mix_runs::<true>(planes, runs, Ink),
        _ if planes.mode == Mode::Erase => mix_runs::<true>(planes, runs, Erase(opacity)),
        _ if covers && planes.alpha.is_empty() => mix_runs::<false>(planes, runs, Cover),
        _ if covers => mix_runs::<true>(planes, runs, Cover),
        Blend::Normal => blend(planes, runs, opacity, |_, new, _| new),
        Blend::Add => blend(planes, runs, opacity, |old, new, most| (old + new).min(most)),
        Blend::Subtract => blend(planes, runs, opacity, |old, new, _| old.saturating_sub(new)),
        Blend::Half => blend(planes, runs, opacity, |old, new, _| (old + new) / 2),
        Blend::Multiply => blend(planes, runs, opacity, |old, new, most| old * new / most),
    }
}

#[inline(always)]
fn blend(planes: Planes, runs: &Runs, opacity: u16, formula: impl Fn(u16, u16, u16) -> u16) {
    if planes.alpha.is_empty() {
        mix_runs::<false>(planes, runs, OnScreen(opacity, formula));
    } else {
        mix_runs::<true>(planes, runs, OnCanvas(opacity, formula));
    }
}

/// A colour and its alpha.
type Pixel = (u16, u8);

/// What a new pixel does to an old one. With an alpha of 0 it does nothing.
trait Mixer {
    fn mix(&self, old: Pixel, new: Pixel) -> Pixel;
}

struct Cover;
struct Ink;
/// Each of these has an opacity, and the last two a blend's formula for one channel.
struct Erase(u16);
struct OnScreen<F>(u16, F);
struct OnCanvas<F>(u16, F);

impl Mixer for Cover {
    #[inline(always)]
    fn mix(&self, (old, behind): Pixel, (new, alpha): Pixel) -> Pixel {
        (select(alpha, new, old), behind | alpha)
    }
}

impl Mixer for Ink {
    #[inline(always)]
    fn mix(&self, (old, behind): Pixel, (new, alpha): Pixel) -> Pixel {
        (select(u8::from(alpha > behind).wrapping_neg(), new, old), behind.max(alpha))
    }
}

impl Mixer for Erase {
    /// This rounds down, so that erasing a little in every frame ends in nothing.
    #[inline(always)]
    fn mix(&self, (old, behind): Pixel, (_, alpha): Pixel) -> Pixel {
        let left = (u16::from(behind) * (FULL - weight(alpha, self.0))) >> 8;
        (if left == 0 { 0 } else { old }, left as u8)
    }
}

impl<F: Fn(u16, u16, u16) -> u16> Mixer for OnScreen<F> {
    #[inline(always)]
    fn mix(&self, (old, _): Pixel, (new, alpha): Pixel) -> Pixel {
        let weight = weight(alpha, self.0);
        (
            by_channel(
                old,
                new,
                #[inline(always)]
                |old, new, channel| between(old, self.1(old, new, MOST[channel]), weight),
            ),
            0xff,
        )
    }
}

impl<F: Fn(u16, u16, u16) -> u16> Mixer for OnCanvas<F> {
    #[inline(always)]
    fn mix(&self, (old, behind): Pixel, (new, alpha): Pixel) -> Pixel {
        let (weight, solid) = (weight(alpha, self.0), byte_weight(behind));
        let share = share(weight, solid);
        // Where the canvas is clear there is nothing to blend with.
        let color = by_channel(
            old,
            new,
            #[inline(always)]
            |old, new, channel| {
                between(old, between(new, self.1(old, new, MOST[channel]), solid), share)
            },
        );
        (color, between(behind.into(), 0xff, weight) as u8)
    }
}

#[inline(always)]
fn mix_runs<const CANVAS: bool>(planes: Planes, runs: &Runs, mixer: impl Mixer) {
    let Planes { colors, alpha, stride, .. } = planes;
    let (new_colors, new_alpha) = (runs.colors, &runs.alpha[..runs.colors.len()]);
    for run in runs.runs {
        let (mut at, mut from, length) =
            (run.at as usize, run.from as usize, usize::from(run.length));
        for _ in 0..run.rows {
            if length == 1 {
                let old = (colors[at], if CANVAS { alpha[at] } else { 0xff });
                let mixed = mixer.mix(old, (new_colors[from], new_alpha[from]));
                colors[at] = mixed.0;
                if CANVAS {
                    alpha[at] = mixed.1;
                }
            } else {
                mix_row::<CANVAS>(
                    (colors, alpha),
                    at,
                    (new_colors, new_alpha),
                    from,
                    length,
                    &mixer,
                );
            }
            (at, from) = (at + stride, from.wrapping_add_signed(run.step as isize));
        }
    }
}

#[inline(always)]
fn mix_row<const CANVAS: bool>(
    (colors, alpha): (&mut [u16], &mut [u8]),
    at: usize,
    (new_colors, new_alpha): (&[u16], &[u8]),
    from: usize,
    length: usize,
    mixer: &impl Mixer,
) {
    let after: [u16; BLOCK] = read(colors, at + length);
    let alpha_after = if CANVAS { read(alpha, at + length) } else { [0; BLOCK] };
    let mut done = 0;
    while done < length {
        let (old, new, front) =
            (read(colors, at + done), read(new_colors, from + done), read(new_alpha, from + done));
        let behind = if CANVAS { read(alpha, at + done) } else { [0xff; BLOCK] };
        let (mut mixed, mut opacity) = ([0; BLOCK], [0; BLOCK]);
        for x in 0..BLOCK {
            (mixed[x], opacity[x]) = mixer.mix((old[x], behind[x]), (new[x], front[x]));
        }
        write(colors, at + done, mixed);
        if CANVAS {
            write(alpha, at + done, opacity);
        }
        done += BLOCK;
    }
    write(colors, at + length, after);
    if CANVAS {
        write(alpha, at + length, alpha_after);
    }
}

/// A pixel's alpha times a call's opacity. Only 256 times 256 would not fit 16 bits.
#[inline(always)]
fn weight(alpha: u8, opacity: u16) -> u16 {
    if alpha == 0xff { opacity } else { byte_weight(alpha).wrapping_mul(opacity) >> 8 }
}

/// How much of the resulting colour is that of a pixel of weight `front`, over one of `behind`.
#[inline(always)]
fn share(front: u16, behind: u16) -> u16 {
    /// Adding this leaves a number's nearest integer in the low bits.
    const ROUNDER: f32 = (1 << 23) as f32;
    let (front, behind, full) = (f32::from(front), f32::from(behind), f32::from(FULL));
    let both = front * full + behind * (full - front);
    // Vectors divide only floats. Division is exact to the bit on every platform.
    (front * (full * full) / if both > 0.0 { both } else { 1.0 } + ROUNDER).to_bits() as u16
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn the_portable_kernel_gives_the_same_bits(
            pixels in prop::collection::vec(any::<(u16, u8, u16, u8)>(), 17..90),
            blend in prop::sample::select(Blend::ALL),
            opacity in 0..=FULL,
            (on_canvas, erases) in any::<(bool, bool)>(),
        ) {
            let mut old: (Vec<u16>, Vec<u8>) = pixels.iter().map(|it| (it.0, it.1)).unzip();
            let (colors, alpha): (Vec<u16>, Vec<u8>) = pixels.iter().map(|it| (it.2, it.3)).unzip();
            old.1.retain(|_| on_canvas);
            let runs = &[Run { at: 0, from: 0, step: 0, length: (pixels.len() - PADDING) as u16, rows: 1 }];
            let runs = Runs { runs, colors: &colors, alpha: &alpha, soft: true };
            let [chosen, portable] = [mix, mix_portably].map(|kernel| {
                let (mut colors, mut alpha) = old.clone();
                let planes = Planes { colors: &mut colors, alpha: &mut alpha, stride: 0, mode: if erases && on_canvas { Mode::Erase } else { Mode::Draw } };
                kernel(planes, &runs, Mix { blend, opacity });
                (colors, alpha)
            });
            prop_assert_eq!(&chosen, &portable);
            prop_assert!(chosen.0.ends_with(&old.0[pixels.len() - PADDING..]));
        }
    }
}
