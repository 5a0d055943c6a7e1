//! The `str` functions that put a new string together.

use super::price::{BUILDING, CASED_BYTE, CONVERSION, MATCH, surcharge};
use super::push_str;
use super::scan::find;
use super::str_search::{charge_scan, needle_length};
use crate::Devices;
use crate::faults::{bad_argument, count, items_as};
use crate::table::{Table, define};
use brasa_vm::{Call, Fault};

const KEPT_SCRATCH_BYTES: usize = 64 * 1024;
/// Up to this many are written sooner one by one than by doubling.
const FEW_BYTES: usize = 12;
/// Latin, Greek and Cyrillic end here. Beyond, case changes with the version of Unicode.
const END_OF_CASED: char = '\u{530}';

/// Gives the string that `write` makes, of about `bytes`, in a buffer that is kept between calls.
/// `write` runs only if `bytes` fits the heap, and so a `usize`.
#[inline]
pub(super) fn build(
    devices: &mut Devices,
    call: &mut Call,
    bytes: u64,
    write: impl FnOnce(&Call, &mut String),
) -> Result<(), Fault> {
    call.heap().reserve_u64(bytes)?;
    charge_scan(call, bytes as usize);
    surcharge(call, devices.rules, BUILDING, 1);
    let out = &mut devices.scratch;
    out.reserve(bytes as usize);
    write(call, out);
    let pushed = push_str(call, out);
    out.clear();
    out.shrink_to(KEPT_SCRATCH_BYTES);
    pushed
}

/// The bytes of a string argument.
fn size(call: &Call, index: usize) -> u64 {
    call.str(index).len() as u64
}

pub(super) fn register(table: &mut Table) {
    register_joining(table);
    register_changing(table);
    register_padding(table);
    register_codes(table);
}

fn register_joining(table: &mut Table) {
    define(table, "str.join(parts: [str], separator: str = \"\") -> str", 8)
        .doc("The parts one after another, with a separator between them.")
        .handler(join);
    define(table, "str.repeat(text: str, times: int) -> str", 6)
        .doc("The text several times over.")
        .handler(|devices, call| {
            let bytes = size(call, 0).saturating_mul(count(call, 1, "times")?);
            build(devices, call, bytes, |call, out| {
                push_repeated(out, call.str(0), bytes as usize);
            })
        });
}

/// Appends `text` over and over, up to `bytes`, which is a multiple of its length.
fn push_repeated(out: &mut String, text: &str, bytes: usize) {
    if let [code] = *text.as_bytes()
        && bytes <= FEW_BYTES
    {
        return (0..bytes).for_each(|_| out.push(code.into()));
    }
    let (start, end) = (out.len(), out.len() + bytes);
    out.push_str(&text[..text.len().min(bytes)]);
    while out.len() < end {
        out.extend_from_within(start..out.len().min(start + end - out.len()));
    }
}

fn join(devices: &mut Devices, call: &mut Call) -> Result<(), Fault> {
    let count = call.heap().items(call.arg(0))?.len() as u64;
    call.charge(2 * count);
    surcharge(call, devices.rules, BUILDING, count as usize);
    let mut bytes = size(call, 1) * count.saturating_sub(1);
    for &part in call.heap().items(call.arg(0))? {
        bytes += call.heap().str(part)?.len() as u64;
    }
    build(devices, call, bytes, |call, out| {
        let (heap, separator) = (call.heap(), call.str(1));
        for (index, &part) in heap.items(call.arg(0)).unwrap_or_default().iter().enumerate() {
            if index > 0 && !separator.is_empty() {
                out.push_str(separator);
            }
            out.push_str(heap.str(part).unwrap_or_default());
        }
    })
}

fn register_changing(table: &mut Table) {
    define(table, "str.replace(text: str, old: str, new: str) -> str", 8)
        .doc("The text with `new` in place of every `old`, which must not be empty.")
        .handler(replace);
    define(table, "str.upper(text: str) -> str", 4)
        .doc("The text with its Latin, Greek and Cyrillic letters as capitals.")
        .handler(|devices, call| {
            recase(devices, call, str::make_ascii_uppercase, char::to_uppercase)
        });
    define(table, "str.lower(text: str) -> str", 4)
        .doc("The text with its Latin, Greek and Cyrillic letters in lower case.")
        .handler(|devices, call| {
            recase(devices, call, str::make_ascii_lowercase, char::to_lowercase)
        });
    define(table, "str.reverse(text: str) -> str", 4)
        .doc("The characters from last to first.")
        .handler(|devices, call| {
            let bytes = size(call, 0);
            call.charge(bytes / 2);
            surcharge(call, devices.rules, CONVERSION, bytes as usize);
            build(devices, call, bytes, |call, out| out.extend(call.str(0).chars().rev()))
        });
}

/// The stretches of `text` before each `needle`, which is not empty.
fn before_each<'a>(mut text: &'a str, needle: &'a str) -> impl Iterator<Item = &'a str> {
    std::iter::from_fn(move || {
        let (before, rest) = text.split_at(find(text, needle)?);
        text = &rest[needle.len()..];
        Some(before)
    })
}

fn replace(devices: &mut Devices, call: &mut Call) -> Result<(), Fault> {
    let (length, old_length) = (call.str(0).len(), needle_length(call)?);
    let matches = before_each(call.str(0), call.str(1)).count();
    charge_scan(call, length);
    call.charge(4 * matches as u64);
    surcharge(call, devices.rules, MATCH, matches);
    let bytes = (length - matches * old_length) as u64 + size(call, 2) * matches as u64;
    build(devices, call, bytes, |call, out| {
        let (text, new, mut used) = (call.str(0), call.str(2), 0);
        for before in before_each(text, call.str(1)).take(matches) {
            out.push_str(before);
            out.push_str(new);
            used += before.len() + old_length;
        }
        out.push_str(&text[used..]);
    })
}

fn recase<Mapped: ExactSizeIterator<Item = char>>(
    devices: &mut Devices,
    call: &mut Call,
    recase_ascii: impl Fn(&mut str),
    map: impl Fn(char) -> Mapped,
) -> Result<(), Fault> {
    let bytes = size(call, 0);
    if call.char_count(0) as u64 == bytes {
        return build(devices, call, bytes, |call, out| {
            out.push_str(call.str(0));
            recase_ascii(out);
        });
    }
    let recase_one = |character: char| {
        let mut mapped = map(character);
        let simple = character < END_OF_CASED && mapped.len() == 1;
        mapped.next().filter(|&other| simple && other < END_OF_CASED).unwrap_or(character)
    };
    call.charge(4 * bytes);
    surcharge(call, devices.rules, CASED_BYTE, bytes as usize);
    build(devices, call, bytes, |call, out| out.extend(call.str(0).chars().map(recase_one)))
}

fn register_padding(table: &mut Table) {
    for (side, before) in [("start", true), ("end", false)] {
        define(
            table,
            &format!("str.pad_{side}(text: str, width: int, fill: str = \" \") -> str"),
            6,
        )
        .doc(&format!(
            "The text made `width` characters long, if it is shorter, with `fill` at its {side}."
        ))
        .handler(move |devices, call| pad(devices, call, before));
    }
}

fn pad(devices: &mut Devices, call: &mut Call, before: bool) -> Result<(), Fault> {
    if call.char_count(2) != 1 {
        return Err(bad_argument("`fill` must be one character"));
    }
    let width = u64::try_from(call.int(1)).unwrap_or(0);
    let missing = width.saturating_sub(call.char_count(0) as u64);
    let bytes = missing.saturating_mul(size(call, 2)).saturating_add(size(call, 0));
    build(devices, call, bytes, |call, out| {
        let (head, tail) = if before { ("", call.str(0)) } else { (call.str(0), "") };
        out.push_str(head);
        push_repeated(out, call.str(2), missing as usize * call.str(2).len());
        out.push_str(tail);
    })
}

fn from_code(code: i64) -> Option<char> {
    char::from_u32(code.try_into().ok()?)
}

fn register_codes(table: &mut Table) {
    define(table, "str.from_code(code: int) -> str", 4)
        .doc("The character with this Unicode number.")
        .handler(|_, call| {
            let code = call.int(0);
            let missing = || bad_argument(format!("no character has the number {code}"));
            push_str(call, from_code(code).ok_or_else(missing)?.encode_utf8(&mut [0; 4]))
        });
    define(table, "str.from_codes(codes: [int]) -> str", 8)
        .doc("The characters with these Unicode numbers.")
        .handler(|devices, call| {
            let characters =
                items_as(call, 0, "a Unicode number", |item| from_code(item.as_int()?))?;
            surcharge(call, devices.rules, CONVERSION, characters.len());
            build(devices, call, characters.len() as u64, |_, out| out.extend(&characters))
        });
}
