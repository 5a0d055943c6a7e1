//! Vectors of pixels, and the choice of instructions for them.
//!
//! A kernel is a function that is generic over [`Simd`] and is called through [`vectorised`]. It
//! and all that it calls with vectors must be `#[inline(always)]`, closures too: whatever is left
//! as a call is compiled without the chosen instructions. Every choice gives the same bits.

pub(super) use fearless_simd::prelude::*;
pub(super) use fearless_simd::{Level, f64x4, i32x8, i64x4, u8x16, u16x16, u32x8};

use crate::gfx::block::PADDING;
use crate::quick::ROUNDER;

/// The pixels in a block, which is what most kernels take at a time.
pub(super) const BLOCK: usize = PADDING;
const IS_X86: bool = cfg!(target_arch = "x86_64");

/// Calls a kernel, with the instructions of a [`Level`] as its first argument.
///
/// On x86-64 it is compiled for just two levels, to keep the program small and its build short.
macro_rules! vectorised {
    ($level:expr, $($kernel:ident)::+($($argument:expr),* $(,)?)) => {{
        let level: fearless_simd::Level = $level;
        #[cfg(target_arch = "x86_64")]
        match (level.as_avx2(), level.as_sse2()) {
            (Some(simd), _) => fearless_simd::Simd::vectorize(
                simd, #[inline(always)] || $($kernel)::+(simd, $($argument),*)),
            (_, Some(simd)) => fearless_simd::Simd::vectorize(
                simd, #[inline(always)] || $($kernel)::+(simd, $($argument),*)),
            _ => unreachable!("every x86-64 has SSE2"),
        }
        #[cfg(not(target_arch = "x86_64"))]
        fearless_simd::dispatch!(level, simd => $($kernel)::+(simd, $($argument),*))
    }};
}
pub(super) use vectorised;

/// The block at `at`, which must be inside `all`.
#[inline(always)]
pub(super) fn load<S: Simd, V: SimdBase<S>>(simd: S, all: &[V::Element], at: u32) -> V {
    V::from_slice(simd, &all[at as usize..at as usize + V::LEN])
}

#[inline(always)]
pub(super) fn store<S: Simd, V: SimdBase<S>>(all: &mut [V::Element], at: u32, block: V) {
    block.store_slice(&mut all[at as usize..at as usize + V::LEN]);
}

/// All bits set in the first `count` lanes, and none in the others.
#[inline(always)]
pub(super) fn first_lanes<S: Simd>(simd: S, count: u32) -> u8x16<S> {
    const STEP: [[u8; BLOCK]; 2] = [[0xff; BLOCK], [0; BLOCK]];
    load(simd, STEP.as_flattened(), BLOCK as u32 - count.min(BLOCK as u32))
}

#[inline(always)]
pub(super) fn widen<S: Simd>(bytes: u8x16<S>) -> u16x16<S> {
    let (low, high) = bytes.widen();
    low.combine(high)
}

/// Each lane must be below 256.
#[inline(always)]
pub(super) fn narrow<S: Simd>(words: u16x16<S>) -> u8x16<S> {
    let (low, high) = words.split();
    low.relaxed_narrow(high)
}

/// `new` where `alpha` is not zero, and `old` where it is.
#[inline(always)]
pub(super) fn cover<S: Simd>(old: u16x16<S>, new: u16x16<S>, alpha: u8x16<S>) -> u16x16<S> {
    widen(alpha).simd_eq(0).select(old, new)
}

/// 0, 1, 2 and 3.
#[inline(always)]
pub(super) fn counting<S: Simd>(simd: S) -> f64x4<S> {
    f64x4::load_array(simd, [0.0, 1.0, 2.0, 3.0])
}

/// The lesser, or `limit` if `value` is not a number. Only x86's own minimum does just that.
#[inline(always)]
pub(super) fn at_most<S: Simd>(value: f64x4<S>, limit: f64) -> f64x4<S> {
    let limit = f64x4::splat(value.simd, limit);
    if IS_X86 { value.min(limit) } else { value.simd_lt(limit).select(value, limit) }
}

#[inline(always)]
pub(super) fn at_least<S: Simd>(value: f64x4<S>, limit: f64) -> f64x4<S> {
    let limit = f64x4::splat(value.simd, limit);
    if IS_X86 { value.max(limit) } else { value.simd_gt(limit).select(value, limit) }
}

/// The nearest integers to numbers that are within 2⁵¹ either way.
#[inline(always)]
pub(super) fn to_integers<S: Simd>(values: f64x4<S>) -> i64x4<S> {
    ((values + ROUNDER).to_bits() - ROUNDER.to_bits()).cast_signed()
}

/// The low 32 bits of [`to_integers`], for eight.
#[inline(always)]
pub(super) fn nearest<S: Simd>(low: f64x4<S>, high: f64x4<S>) -> u32x8<S> {
    (low + ROUNDER).to_bits().narrow((high + ROUNDER).to_bits())
}
