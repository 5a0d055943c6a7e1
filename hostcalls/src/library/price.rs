//! What [`Rules::library_prices`] adds to the work that the first revision sells too cheaply.

use crate::Rules;
use brasa_vm::Call;

/// Each piece that a string is cut into.
pub(super) const PIECE: u64 = 10;
/// Each match that is counted or replaced.
pub(super) const MATCH: u64 = 15;
/// Each byte of JSON that is read or written.
const JSON_BYTE: u64 = 5;
/// Each item, key or value of a deep copy, and the copy as a whole.
pub(super) const COPIED_VALUE: u64 = 14;
/// Each call that makes, reads or removes one JSON value.
pub(super) const JSON_VALUE: u64 = 8;
/// Listing the keys or values of JSON.
pub(super) const LISTING: u64 = 64;
/// Each call that searches a string, or tests one of its ends. Searching backward counts twice.
pub(super) const SEARCH: u64 = 12;
/// Each eight bytes of a string that is searched backward.
pub(super) const BACKWARD_SCAN: u64 = 1;
/// Each line that is logged.
pub(crate) const LOG_LINE: u64 = 32;
/// Each sound that is started.
pub(crate) const SOUND: u64 = 2000;
/// Each weight of a draw.
pub(super) const WEIGHT: u64 = 3;

/// Each call that builds a string, and each part that it joins.
pub(super) const BUILDING: u64 = 10;
/// Each character that is converted to or from its number, and each byte that is reversed.
pub(super) const CONVERSION: u64 = 2;
/// Each byte that is changed in case, in text that is not ASCII.
pub(super) const CASED_BYTE: u64 = 5;
/// Each digit of an int that is written, and each division towards a greatest common divisor.
pub(super) const DIVISION: u64 = 5;
/// Each bit of the whole part of a float that is written, if there are over 50.
pub(super) const WHOLE_BIT: u64 = 16;
/// A float raised to a power.
pub(super) const POWER: u64 = 36;
/// The sine, cosine or tangent of an angle that takes long division to bring into one turn.
const HUGE_ANGLE: u64 = 112;
const HUGE_RADIANS: f64 = 1_600_000.0;

#[inline]
pub(super) fn is_huge(radians: f64) -> bool {
    radians.abs() > HUGE_RADIANS
}

#[inline]
pub(super) fn surcharge_angle(call: &mut Call, rules: Rules, radians: f64) {
    if is_huge(radians) {
        surcharge(call, rules, HUGE_ANGLE, 1);
    }
}

pub(crate) fn surcharge_json(call: &mut Call, rules: Rules, text: &str) {
    surcharge(call, rules, JSON_BYTE, text.len());
}

/// Charges for `count` things at one of those prices, if the rule is on.
#[inline]
pub(crate) fn surcharge(call: &mut Call, rules: Rules, price: u64, count: usize) {
    if rules.library_prices {
        call.charge(price * count as u64);
    }
}
