//! Arithmetic on the channels of a block of colours.

use super::lanes::*;
use crate::gfx::paint::{FULL, Tint, byte_weight};
use crate::quick::Each;

/// The filter that changes nothing.
pub(super) const WHITE: u32 = 0xff_ffff;

/// Multiplies whole blocks by the colour `0xRRGGBB`, then tints them.
#[inline(always)]
pub(super) fn recolor<S: Simd>(simd: S, colors: &mut [u16], filter: u32, tint: Tint) {
    let [_, weights @ ..] = filter.to_be_bytes().each(byte_weight);
    let toward = channels(u16x16::splat(simd, tint.color));
    let weight = u16x16::splat(simd, tint.weight);
    for block in colors.as_chunks_mut().0 {
        let mut own = channels(u16x16::load_array_ref(simd, block));
        for channel in 0..3 {
            if filter != WHITE {
                own[channel] = (own[channel] * weights[channel] + FULL / 2) >> 8;
            }
            own[channel] = between(own[channel], toward[channel], weight);
        }
        joined(own).store_array(block);
    }
}

/// Red, green and blue.
#[inline(always)]
pub(super) fn channels<S: Simd>(colors: u16x16<S>) -> [u16x16<S>; 3] {
    [colors >> 11, colors >> 5 & 63, colors & 31]
}

#[inline(always)]
pub(super) fn joined<S: Simd>([red, green, blue]: [u16x16<S>; 3]) -> u16x16<S> {
    red << 11 | green << 5 | blue
}

/// Some weight of the way from one channel's value to another, rounded.
#[inline(always)]
pub(super) fn between<S: Simd>(from: u16x16<S>, to: u16x16<S>, weight: u16x16<S>) -> u16x16<S> {
    #[cfg(target_arch = "x86_64")]
    if let Level::Avx2(avx2) = from.simd.level() {
        // A full weight of 2¹⁵ fits 16 signed bits only if it is negative.
        let (way, part) = (from - to, 0 - (weight << 7));
        return from + u16x16::load_array(from.simd, rounded_product(avx2, *way, *part));
    }
    (from * (FULL - weight) + (to * weight + FULL / 2)) >> 8
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    /// Of signed numbers, over 2¹⁵.
    #[inline(always)]
    fn rounded_product(avx2: Avx2, a: [u16; BLOCK], b: [u16; BLOCK]) -> [u16; BLOCK] {
        let (a, b) = (u16x16::load_array(avx2, a), u16x16::load_array(avx2, b));
        *u16x16::simd_from(avx2, std::arch::x86_64::_mm256_mulhrs_epi16(a.into(), b.into()))
    }
);
