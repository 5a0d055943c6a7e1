//! Stand-ins for library functions that syscalls use too often to bear their cost. Each gives just
//! the same results.

/// `array::map`, which an optimised build often leaves as a call when it is used this widely.
pub(crate) trait Each<T, const N: usize> {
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
pub(crate) fn root(value: f64) -> f64 {
    value.sqrt()
}

/// `f64::min`, for two numbers that are not NaN.
#[inline(always)]
pub(crate) fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(crate) fn most(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `f64::is_finite` of them all, with no branch.
#[inline(always)]
pub(crate) fn are_finite(pairs: &[[f64; 2]]) -> bool {
    let sums = pairs
        .iter()
        .fold([0.0; 2], |sums, pair| [sums[0] + pair[0] * 0.0, sums[1] + pair[1] * 0.0]);
    sums[0] == sums[1]
}

/// Adding this to a number below 2⁵¹ rounds it to the nearest integer, and leaves that in its low bits.
pub(crate) const ROUNDER: f64 = (3_u64 << 51) as f64;
const ROUNDS_BELOW: f64 = (1_u64 << 51) as f64;

/// `libm::floor`, but for the sign of zero.
#[inline(always)]
pub(crate) fn floor(value: f64) -> f64 {
    if value.abs() < ROUNDS_BELOW { floor_unchecked(value) } else { floor_vast(value) }
}

#[cold]
#[inline(never)]
fn floor_vast(value: f64) -> f64 {
    libm::floor(value)
}

/// `libm::floor`.
#[inline(always)]
pub(crate) fn signed_floor(value: f64) -> f64 {
    floor(value).copysign(value)
}

/// [`floor`] with no branch. From 2⁵¹ either way it is only close.
#[inline(always)]
pub(crate) fn floor_unchecked(value: f64) -> f64 {
    let nearest = value + ROUNDER - ROUNDER;
    nearest - if nearest > value { 1.0 } else { 0.0 }
}

/// `libm::floor(value) as i64`, for a value that is known to be below 2⁵¹ either way.
#[inline(always)]
pub(crate) fn floor_small(value: f64) -> i64 {
    nearest_small(value) - i64::from(value + ROUNDER - ROUNDER > value)
}

/// The nearest integer to a value that is known to be below 2⁵¹ either way.
#[inline(always)]
pub(crate) fn nearest_small(value: f64) -> i64 {
    (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// `libm::floor(value) as i64`.
#[inline(always)]
pub(crate) fn floor_to_int(value: f64) -> i64 {
    if value.abs() < ROUNDS_BELOW { floor_small(value) } else { floor_vast(value) as i64 }
}

/// `libm::round(value) as i64`.
#[inline(always)]
pub(crate) fn round_to_int(value: f64) -> i64 {
    // Adding a whole half would round the number just below a half up.
    (value + 0.5_f64.next_down().copysign(value)) as i64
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
                prop_assert!(signed_floor(value).to_bits() == libm::floor(value).to_bits() || value.is_nan());
                prop_assert_eq!(floor_to_int(value), libm::floor(value) as i64);
                prop_assert_eq!(round_to_int(value), libm::round(value) as i64);
            }
        }
    }
}
