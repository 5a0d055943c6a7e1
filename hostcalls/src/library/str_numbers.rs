//! The `str` functions that read and write numbers.

use super::price::{DIVISION, WHOLE_BIT, surcharge};
use super::str_build::build;
use crate::faults::{bad_argument, count};
use crate::table::{Table, define};
use brasa_vm::{Call, Fault};
use std::fmt::Write;

const MAX_DECIMALS: u64 = 20;
/// Floats below 2 to this power are written with 128-bit integers.
const QUICK_BITS: i32 = 50;

pub(crate) fn parse_int(text: &str, radix: u32) -> Option<i64> {
    i64::from_str_radix(text.trim_ascii(), radix).ok()
}

/// Words such as `inf` and `nan` are not numbers to a player.
pub(crate) fn parse_float(text: &str) -> Option<f64> {
    text.trim_ascii().parse().ok().filter(|number: &f64| number.is_finite())
}

fn radix(call: &Call, index: usize) -> Result<u32, Fault> {
    match call.int(index) {
        radix @ 2..=36 => Ok(radix as u32),
        radix => Err(bad_argument(format!("the radix must be from 2 to 36, not {radix}"))),
    }
}

pub(super) fn register(table: &mut Table) {
    register_reading(table);
    register_writing(table);
}

fn register_reading(table: &mut Table) {
    define(table, "str.to_int(text: str, radix: int = 10) -> int?", 4)
        .doc("Reads the text as an int, or gives `none`. Spaces around it are allowed.")
        .handler(|_, call| {
            call.charge(call.str(0).len() as u64);
            call.push(parse_int(call.str(0), radix(call, 1)?));
            Ok(())
        });
    define(table, "str.to_float(text: str) -> float?", 10)
        .doc("Reads the text as a finite number, such as `-1.5` or `2e3`, or gives `none`.")
        .handler(|_, call| {
            call.charge(call.str(0).len() as u64);
            call.push(parse_float(call.str(0)));
            Ok(())
        });
}

fn register_writing(table: &mut Table) {
    define(table, "str.from_int(number: int, digits: int = 1, radix: int = 10) -> str", 16)
        .doc("An int with zeros before it to make up `digits`, as on a scoreboard.")
        .handler(|devices, call| {
            let (width, radix) = (count(call, 1, "digits")?, radix(call, 2)?);
            let digits = call.int(0).unsigned_abs().checked_ilog(radix.into()).unwrap_or(0) + 1;
            surcharge(call, devices.rules, DIVISION, digits as usize);
            build(devices, call, width, |call, out| {
                write_int(out, call.int(0), width as usize, radix)
            })
        });
    define(table, "str.from_float(number: float, decimals: int = 2) -> str", 40)
        .doc("A number rounded to exactly this many decimals, 20 at most.")
        .handler(|devices, call| {
            let (number, decimals) = (call.float(0), count(call, 1, "decimals")?);
            if decimals > MAX_DECIMALS {
                return Err(bad_argument(format!("`decimals` is over {MAX_DECIMALS}")));
            }
            let whole_bits = if number.is_finite() { libm::ilogb(number).max(0) } else { 0 };
            call.charge(4 * (whole_bits as u64 + decimals));
            if whole_bits >= QUICK_BITS {
                surcharge(call, devices.rules, WHOLE_BIT, whole_bits as usize);
            }
            build(devices, call, decimals, |_, out| write_float(out, number, decimals as usize))
        });
}

fn write_int(out: &mut String, number: i64, width: usize, radix: u32) {
    let (mut digits, mut length, mut left) = ([0; 64], 0, number.unsigned_abs());
    while left > 0 || length == 0 {
        digits[length] = (left % u64::from(radix)) as u32;
        (length, left) = (length + 1, left / u64::from(radix));
    }
    if number < 0 {
        out.push('-');
    }
    out.extend(std::iter::repeat_n('0', width.saturating_sub(length)));
    out.extend(digits[..length].iter().rev().filter_map(|&digit| char::from_digit(digit, radix)));
}

fn write_float(out: &mut String, number: f64, decimals: usize) {
    if number.is_nan() || number.abs() >= (1_u64 << QUICK_BITS) as f64 {
        _ = write!(out, "{number:.decimals$}");
        return;
    }
    // The magnitude is `significand / 2^shift`. One that is too small for that rounds to 0.
    let bits = number.abs().to_bits();
    let (significand, shift) = (bits & ((1 << 52) - 1) | 1 << 52, (1075 - (bits >> 52)).min(127));
    let scaled = u128::from(significand) * 10_u128.pow(decimals as u32);
    let to_even = (1 << (shift - 1)) - 1 + (scaled >> shift & 1);
    let rounded = (scaled + to_even) >> shift;
    if number < 0.0 && rounded != 0 {
        out.push('-');
    }
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(rounded);
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    out.push_str(if whole.is_empty() { "0" } else { whole });
    if decimals > 0 {
        out.push('.');
        out.extend(std::iter::repeat_n('0', decimals - fraction.len()));
        out.push_str(fraction);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5000))]

        #[test]
        fn floats_round_as_the_standard_library_does(whole in any::<i64>(), shift in 0..64, halvings in 0..90_i32, any in prop::num::f64::ANY, decimals in 0..=20_usize) {
            let ties = f64::from(whole as i16) / f64::from(2 << decimals);
            for number in [libm::ldexp((whole >> shift) as f64, -halvings), ties, any] {
                let (mut written, expected) = (String::new(), format!("{number:.decimals$}"));
                write_float(&mut written, number, decimals);
                let is_zero = expected.bytes().all(|byte| b"-0.".contains(&byte));
                prop_assert_eq!(written, if is_zero { expected.replace('-', "") } else { expected });
            }
        }
    }
}
