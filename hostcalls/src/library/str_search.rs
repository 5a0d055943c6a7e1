//! The `str` functions that look into a string or cut it up. Positions count characters.

use super::price::{BACKWARD_SCAN, CONVERSION, MATCH, PIECE, SEARCH, surcharge};
use super::scan::{find, start_of_character};
use super::{push_array, push_str};
use crate::Rules;
use crate::faults::bad_argument;
use crate::table::{Table, define};
use brasa_vm::{Call, Fault, QuickCall, TrapCode, Value};
use std::ops::Range;

/// Passing over this many bytes costs a cycle.
const BYTES_PER_CYCLE: usize = 4;

#[inline]
pub(super) fn charge_scan(call: &mut Call, bytes: usize) {
    call.charge((bytes / BYTES_PER_CYCLE) as u64);
}

/// The first argument, for turning positions into byte offsets and back.
#[derive(Clone, Copy)]
struct Subject<'a> {
    text: &'a str,
    characters: usize,
}

impl<'a> Subject<'a> {
    #[inline(always)]
    fn of(call: &'a Call) -> Self {
        Self { text: call.str(0), characters: call.char_count(0) }
    }

    #[inline(always)]
    fn is_ascii(self) -> bool {
        self.characters == self.text.len()
    }

    /// Where a character starts, or the end if there are too few.
    #[inline(always)]
    fn offset(self, position: i64) -> usize {
        match usize::try_from(position).ok().filter(|&position| position < self.characters) {
            None => self.text.len(),
            Some(position) if self.is_ascii() => position,
            Some(position) => start_of_character(self.text, position),
        }
    }

    /// As [`Self::offset`], but a negative position counts from the end.
    #[inline(always)]
    fn boundary(self, position: i64) -> usize {
        self.offset(if position < 0 {
            (position + self.characters as i64).max(0)
        } else {
            position
        })
    }

    /// How many bytes were passed over to find an offset.
    #[inline(always)]
    fn walked(self, offset: usize) -> usize {
        if self.is_ascii() || offset == self.text.len() { 0 } else { offset }
    }
}

/// The position of the character at a byte offset of the first argument.
#[inline]
fn position_of(call: &mut Call, offset: usize) -> i64 {
    if Subject::of(call).is_ascii() {
        return offset as i64;
    }
    charge_scan(call, offset);
    call.str(0)[..offset].chars().count() as i64
}

/// As [`character`], if the text is ASCII and has one there.
#[inline(always)]
fn ascii_character(call: &Call) -> Option<u8> {
    let (subject, position) = (Subject::of(call), usize::try_from(call.int(1)));
    let code = position.ok().and_then(|position| subject.text.as_bytes().get(position));
    code.copied().filter(|_| subject.is_ascii())
}

/// [`ascii_character`] for a shortcut.
#[inline(always)]
fn quick_character(call: &QuickCall<2>) -> Option<u8> {
    call.ascii(0)?.get(usize::try_from(call.args[1].as_int()?).ok()?).copied()
}

#[inline(always)]
fn character(call: &mut Call) -> Result<char, Fault> {
    let (subject, position) = (Subject::of(call), call.int(1));
    let offset = subject.offset(position);
    let Some(character) = subject.text[offset..].chars().next() else {
        return Err(no_character(position, subject.characters));
    };
    charge_scan(call, subject.walked(offset));
    Ok(character)
}

#[cold]
fn no_character(position: i64, length: usize) -> Fault {
    Fault::new(TrapCode::Oob, format!("no character {position} in a string of {length}"))
}

/// Searches the first argument for the second, and charges for as far as it looked.
#[inline]
fn search(call: &mut Call, start: usize) -> Option<usize> {
    let (text, needle) = (&call.str(0)[start..], call.str(1));
    let found = find(text, needle);
    charge_scan(call, found.map_or(text.len(), |offset| offset + needle.len()));
    found.map(|offset| start + offset)
}

/// The length in bytes of the second argument, which is searched for again and again.
pub(super) fn needle_length(call: &Call) -> Result<usize, Fault> {
    match call.str(1).len() {
        0 => Err(bad_argument("the text to look for is empty")),
        length => Ok(length),
    }
}

#[inline(always)]
fn substring(call: &mut Call, bytes: Range<usize>) -> Result<Value, Fault> {
    let whole = call.arg(0);
    call.heap_mut().substring(whole, bytes)
}

pub(super) fn register(table: &mut Table) {
    register_characters(table);
    register_searching(table);
    register_tests(table);
    register_trimming(table);
    register_splitting(table);
}

fn register_characters(table: &mut Table) {
    define(table, "str.at(text: str, index: int) -> str", 4)
        .doc("One character, counted from 0. An index outside the string traps.")
        .shortcut(|_, call| Some([call.character(quick_character(call)?)]))
        .handler(|_, call| {
            if let Some(code) = ascii_character(call) {
                return push_str(call, char::from(code & 0x7f).encode_utf8(&mut [0]));
            }
            let character = character(call)?;
            push_str(call, character.encode_utf8(&mut [0; 4]))
        });
    define(table, "str.code(text: str, index: int = 0) -> int", 2)
        .doc("The Unicode number of one character.")
        .shortcut(|_, call| Some([i64::from(quick_character(call)?).into()]))
        .handler(|_, call| {
            let code = match ascii_character(call) {
                Some(code) => code.into(),
                None => u32::from(character(call)?),
            };
            call.push(i64::from(code));
            Ok(())
        });
    define(table, "str.slice(text: str, from: int, to: int = 0x7fffffff) -> str", 4)
        .doc("The characters in `from..to`. A negative position counts from the end, and one outside the string stops at its edge.")
        .handler(|_, call| {
            let subject = Subject::of(call);
            let (from, to) = (subject.boundary(call.int(1)), subject.boundary(call.int(2)));
            charge_scan(call, subject.walked(from) + subject.walked(to));
            let slice = substring(call, from..to.max(from))?;
            call.push(slice);
            Ok(())
        });
}

fn register_searching(table: &mut Table) {
    define(table, "str.find(text: str, part: str, from: int = 0) -> int?", 4)
        .doc("Where `part` first occurs, at or after `from`.")
        .handler(|devices, call| {
            surcharge(call, devices.rules, SEARCH, 1);
            let subject = Subject::of(call);
            let start = subject.boundary(call.int(2));
            charge_scan(call, subject.walked(start));
            let position = search(call, start).map(|at| position_of(call, at));
            call.push(position);
            Ok(())
        });
    define(table, "str.find_last(text: str, part: str) -> int?", 10)
        .doc("Where `part` last occurs.")
        .handler(|devices, call| {
            surcharge(call, devices.rules, SEARCH, 2);
            surcharge(call, devices.rules, BACKWARD_SCAN, call.str(0).len() / 8);
            charge_scan(call, call.str(0).len() + call.str(1).len());
            let found = call.str(0).rfind(call.str(1));
            let position = found.map(|at| position_of(call, at));
            call.push(position);
            Ok(())
        });
    define(table, "str.contains(text: str, part: str) -> bool", 4)
        .doc("Whether `part` occurs.")
        .handler(|devices, call| {
            surcharge(call, devices.rules, SEARCH, 1);
            let found = search(call, 0).is_some();
            call.push(found);
            Ok(())
        });
    define(table, "str.count(text: str, part: str) -> int", 4)
        .doc("How often `part` occurs, without overlapping. It must not be empty.")
        .handler(|devices, call| {
            let (length, mut start, mut count) = (needle_length(call)?, 0, 0i64);
            while let Some(found) = search(call, start) {
                call.charge(2);
                surcharge(call, devices.rules, MATCH, 1);
                (start, count) = (found + length, count + 1);
            }
            call.push(count);
            Ok(())
        });
}

fn register_tests(table: &mut Table) {
    let mut edge = |name: &str, doc: &str, test: fn(&str, &str) -> bool| {
        define(table, &format!("str.{name}(text: str, part: str) -> bool"), 3).doc(doc).handler(
            move |devices, call| {
                surcharge(call, devices.rules, SEARCH, 1);
                charge_scan(call, call.str(1).len());
                call.push(test(call.str(0), call.str(1)));
                Ok(())
            },
        );
    };
    edge("starts_with", "Whether the text begins with `part`.", |text, part| {
        text.starts_with(part)
    });
    edge("ends_with", "Whether the text ends with `part`.", |text, part| text.ends_with(part));
    define(table, "str.hash(text: str) -> int", 6)
        .doc("A number, 0 or more, that is the same for the same text in every run and on every computer: a seed from a name, say.")
        .handler(|_, call| {
            charge_scan(call, call.str(0).len());
            call.push((xxhash_rust::xxh3::xxh3_64(call.str(0).as_bytes()) >> 1) as i64);
            Ok(())
        });
    define(table, "str.is_empty(text: str) -> bool", 1)
        .doc("Whether the text has no characters.")
        .handler(|_, call| {
            call.push(call.str(0).is_empty());
            Ok(())
        });
}

fn register_trimming(table: &mut Table) {
    for (name, place, start, end) in [
        ("trim", "either end", true, true),
        ("trim_start", "its start", true, false),
        ("trim_end", "its end", false, true),
    ] {
        define(table, &format!("str.{name}(text: str) -> str"), 4)
            .doc(&format!("The text without spaces, tabs or line ends at {place}."))
            .handler(move |_, call| {
                let text = call.str(0);
                let head = if end { text.trim_ascii_end() } else { text };
                let kept = if start { head.trim_ascii_start() } else { head };
                let range = head.len() - kept.len()..head.len();
                charge_scan(call, text.len() - kept.len());
                let trimmed = substring(call, range)?;
                call.push(trimmed);
                Ok(())
            });
    }
}

/// A piece of the text that is left, and how many bytes of that text it uses up.
type Piece = Option<(Range<usize>, usize)>;

/// Gives the pieces that `next` finds, one after another, in the first argument.
fn cut(call: &mut Call, rules: Rules, next: impl Fn(&Call, &str) -> Piece) -> Result<(), Fault> {
    charge_scan(call, call.str(0).len());
    let (mut pieces, mut start) = (Vec::with_capacity(32), 0);
    while let Some((piece, used)) = call.str(0).get(start..).and_then(|rest| next(call, rest)) {
        call.charge(4);
        surcharge(call, rules, PIECE, 1);
        pieces.push(substring(call, start + piece.start..start + piece.end)?);
        start += used;
    }
    push_array(call, &pieces)
}

fn next_field(call: &Call, rest: &str) -> Piece {
    let separator = call.str(1);
    let end = find(rest, separator).unwrap_or(rest.len());
    Some((0..end, end + separator.len()))
}

fn next_character(_: &Call, rest: &str) -> Piece {
    rest.chars().next().map(|character| (0..character.len_utf8(), character.len_utf8()))
}

fn next_word(_: &Call, rest: &str) -> Piece {
    let start = rest.bytes().position(|byte| !byte.is_ascii_whitespace())?;
    let length = rest[start..].bytes().position(|byte| byte.is_ascii_whitespace());
    let end = length.map_or(rest.len(), |length| start + length);
    Some((start..end, end))
}

fn next_line(_: &Call, rest: &str) -> Piece {
    let line = rest.lines().next()?;
    let ending = if rest[line.len()..].starts_with('\r') { 2 } else { 1 };
    Some((0..line.len(), line.len() + ending))
}

fn register_splitting(table: &mut Table) {
    define(table, "str.split(text: str, separator: str) -> [str]", 10)
        .doc("The pieces between separators, empty ones included. An empty separator gives the characters.")
        .handler(|devices, call| {
            if call.str(1).is_empty() { cut(call, devices.rules, next_character) } else { cut(call, devices.rules, next_field) }
        });
    define(table, "str.words(text: str) -> [str]", 10)
        .doc("The pieces between runs of spaces, tabs and line ends.")
        .handler(|devices, call| cut(call, devices.rules, next_word));
    define(table, "str.lines(text: str) -> [str]", 10)
        .doc("The lines, without their ends.")
        .handler(|devices, call| cut(call, devices.rules, next_line));
    define(table, "str.chars(text: str) -> [str]", 10)
        .doc("The characters, each as a string.")
        .handler(|devices, call| cut(call, devices.rules, next_character));
    define(table, "str.codes(text: str) -> [int]", 10)
        .doc("The Unicode number of each character.")
        .handler(|devices, call| {
            call.heap().reserve_u64(16 * Subject::of(call).characters as u64)?;
            let code = |character| Value::from(i64::from(u32::from(character)));
            let mut codes = Vec::with_capacity(Subject::of(call).characters);
            codes.extend(call.str(0).chars().map(code));
            call.charge(codes.len() as u64);
            surcharge(call, devices.rules, CONVERSION, codes.len());
            push_array(call, &codes)
        });
}
