//! Strings, and comparing values.

use super::pool::Object;
use super::{BYTES_PER_CYCLE, HEADER_BYTES, Heap};
use crate::arithmetic::{Binary, Eq};
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};
use compact_str::CompactString;
use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::Range;

#[derive(Default)]
pub(crate) struct Text {
    pub text: CompactString,
    pub chars: u32,
    /// 0 until the string is first used as a key.
    pub hash: Cell<u32>,
}

impl From<CompactString> for Text {
    #[inline]
    fn from(text: CompactString) -> Self {
        let chars = if text.is_ascii() { text.len() } else { text.chars().count() };
        Self { chars: chars as u32, text, hash: Cell::new(0) }
    }
}

impl Object for Text {
    fn bytes(&self) -> u64 {
        HEADER_BYTES + self.text.len() as u64
    }
}

impl Heap {
    /// A heap whose first strings are these, for good.
    pub(crate) fn with_literals<'a>(literals: impl Iterator<Item = &'a str>) -> Self {
        let mut heap = Self { ceiling: u64::MAX, ..Self::default() };
        for literal in literals {
            heap.strings.append(0, Kind::Str, CompactString::new(literal).into());
        }
        heap.strings.permanent = heap.strings.objects.len();
        heap
    }

    /// A string's text.
    #[inline]
    pub fn str(&self, string: Value) -> Result<&str, Fault> {
        self.strings.check(string.require(Kind::Str)?)?;
        Ok(self.string(string))
    }

    /// How many characters a string has, at no cost. It is ASCII if that equals its bytes.
    #[inline]
    pub fn char_count(&self, string: Value) -> Result<usize, Fault> {
        self.strings.check(string.require(Kind::Str)?)?;
        Ok(self.strings.objects[string.index()].chars as usize)
    }

    /// Makes a string.
    #[inline]
    pub fn new_str(&mut self, text: &str) -> Result<Value, Fault> {
        self.allocate(HEADER_BYTES + text.len() as u64)?;
        Ok(self.store(CompactString::new(text)))
    }

    /// Makes a string from a range of another's bytes.
    #[inline]
    pub fn substring(&mut self, string: Value, bytes: Range<usize>) -> Result<Value, Fault> {
        let length = self.str(string)?.get(bytes.clone()).ok_or(TrapCode::Oob)?.len();
        self.allocate(HEADER_BYTES + length as u64)?;
        Ok(self.store(CompactString::new(&self.string(string)[bytes])))
    }

    #[inline]
    fn store(&mut self, text: CompactString) -> Value {
        let (handle, slot) = self.strings.claim(Kind::Str);
        *slot = text.into();
        handle
    }

    #[inline]
    pub(crate) fn string(&self, string: Value) -> &str {
        &self.strings.objects[string.index()].text
    }

    /// The cycles that it takes to read a whole string.
    #[inline]
    pub(super) fn reading_cost(&self, string: Value) -> u64 {
        self.string(string).len() as u64 / BYTES_PER_CYCLE
    }

    pub(crate) fn order_strings(&mut self, a: Value, b: Value) -> Ordering {
        self.charge(self.reading_cost(a).min(self.reading_cost(b)));
        self.string(a).cmp(self.string(b))
    }

    /// The order of two strings, if they are strings and finding it costs nothing.
    #[inline]
    pub(crate) fn order_short_strings(&self, a: Value, b: Value) -> Option<Ordering> {
        let free = a.kind == Kind::Str
            && b.kind == Kind::Str
            && self.reading_cost(a).min(self.reading_cost(b)) == 0;
        free.then(|| self.string(a).bytes().cmp(self.string(b).bytes()))
    }

    /// What `EQ` gives.
    #[inline]
    pub(crate) fn equal(&mut self, a: Value, b: Value) -> bool {
        if let Some(answer) = Eq::apply(a, b) {
            return answer.bits != 0;
        }
        self.charge(self.reading_cost(a).min(self.reading_cost(b)));
        self.string(a) == self.string(b)
    }
}
