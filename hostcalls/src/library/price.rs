//! What [`Rules::library_prices`] adds to the work that the first revision sells too cheaply.

use crate::Rules;
use brasa_vm::Call;

/// Each piece that a string is cut into.
pub(super) const PIECE: u64 = 8;
/// Each match that is counted or replaced.
pub(super) const MATCH: u64 = 4;
/// Each byte of JSON that is read or written.
pub(super) const JSON_BYTE: u64 = 2;
/// Each item, key or value of a deep copy.
pub(super) const COPIED_VALUE: u64 = 6;
/// Each weight of a draw.
pub(super) const WEIGHT: u64 = 1;

/// Charges for `count` things at one of those prices, if the rule is on.
#[inline]
pub(super) fn surcharge(call: &mut Call, rules: Rules, price: u64, count: usize) {
    if rules.library_prices {
        call.charge(price * count as u64);
    }
}
