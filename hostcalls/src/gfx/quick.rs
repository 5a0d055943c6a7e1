//! Stand-ins for library functions that drawing calls too often to bear their cost. Each gives just
//! the same results.

/// `array::map`, which an optimised build often leaves as a call when it is used this widely.
pub(super) trait Each<T, const N: usize> {
    fn each<U: Copy>(self, map: impl FnMut(T) -> U) -> [U; N];
}

impl<T: Copy, const N: usize> Each<T, N> for [T; N] {
    #[inline(always)]
    fn each<U: Copy>(self, mut map: impl FnMut(T) -> U) -> [U; N] {
        let mut mapped = [map(self[0]); N];
        for at in 1..N {
            mapped[at] = map(self[at]);
        }
        mapped
    }
}

/// `libm::sqrt`. IEEE 754 fixes every bit of a square root, so the processor's own is the same.
#[inline(always)]
pub(super) fn root(value: f64) -> f64 {
    value.sqrt()
}

/// Adding this to a number below 2⁵¹ rounds it to the nearest integer, and leaves that in its low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;
const ROUNDS_BELOW: f64 = (1_u64 << 51) as f64;

/// `libm::floor`, but for the sign of zero.
#[inline(always)]
pub(super) fn floor(value: f64) -> f64 {
    if value.abs() < ROUNDS_BELOW { floor_unchecked(value) } else { libm::floor(value) }
}

/// The same with no branch. From 2⁵¹ either way it is only close.
#[inline(always)]
pub(super) fn floor_unchecked(value: f64) -> f64 {
    let nearest = value + ROUNDER - ROUNDER;
    nearest - if nearest > value { 1.0 } else { 0.0 }
}

/// `libm::floor(value) as i64`, for a value that is known to be below 2⁵¹ either way.
#[inline(always)]
pub(super) fn floor_small(value: f64) -> i64 {
    let shifted = value + ROUNDER;
    let nearest = shifted.to_bits().wrapping_sub(ROUNDER.to_bits()) as i64;
    nearest - i64::from(shifted - ROUNDER > value)
}

/// `libm::floor(value) as i64`.
#[inline(always)]
pub(super) fn floor_to_int(value: f64) -> i64 {
    if value.abs() < ROUNDS_BELOW { floor_small(value) } else { libm::floor(value) as i64 }
}

/// `libm::round(value) as i64`.
#[inline(always)]
pub(super) fn round_to_int(value: f64) -> i64 {
    let toward_zero = value as i64;
    let rest = value - toward_zero as f64;
    toward_zero.saturating_add(i64::from(rest >= 0.5) - i64::from(rest <= -0.5))
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5000))]

        #[test]
        fn they_agree_with_libm(whole in any::<i64>(), shift in 0..64, halves in 0..2, ulps in -1..=1_i64, any in prop::num::f64::ANY) {
            let near = (whole >> shift) as f64 + f64::from(halves) / 2.0;
            for value in [f64::from_bits(near.to_bits().wrapping_add_signed(ulps)), any] {
                prop_assert!(floor(value) == libm::floor(value) || value.is_nan());
                prop_assert_eq!(floor_to_int(value), libm::floor(value) as i64);
                prop_assert_eq!(round_to_int(value), libm::round(value) as i64);
            }
        }
    }
}
