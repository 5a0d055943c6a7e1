//! Strings, and comparing values.

use super::pool::Object;
use super::{BYTES_PER_CYCLE, HEADER_BYTES, Heap};
use crate::arithmetic::{Binary, Eq};
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};
use std::cmp::Ordering;
use std::ops::Range;

/// A dead string leaves a buffer up to this size to the slot's next object.
const KEPT_CAPACITY: usize = 64;
/// Enough for most strings, so that a kept buffer seldom has to grow.
const FIRST_CAPACITY: usize = 24;

#[derive(Default)]
pub(crate) struct Text {
    pub text: String,
    pub chars: u32,
    /// 0 until the string is first used as a key.
    pub hash: u32,
}

impl Text {
    /// Fills an empty one.
    #[inline(always)]
    pub(super) fn fill(&mut self, text: &str) {
        if self.text.capacity() < text.len() {
            self.text = String::with_capacity(text.len().max(FIRST_CAPACITY));
        }
        self.text.push_str(text);
        self.chars = if text.is_ascii() { text.len() } else { text.chars().count() } as u32;
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self { text: text.into(), chars: text.chars().count() as u32, hash: 0 }
    }
}

impl Object for Text {
    fn bytes(&self) -> u64 {
        HEADER_BYTES + self.text.len() as u64
    }

    fn clear(&mut self, may_keep_buffer: bool) {
        if !may_keep_buffer || self.text.capacity() > KEPT_CAPACITY {
            self.text = String::new();
        }
        self.text.clear();
        (self.chars, self.hash) = (0, 0);
    }
}

impl Heap {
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

    #[inline(always)]
    pub(crate) fn new_str(&mut self, text: &str) -> Result<Value, Fault> {
        if let [code] = *text.as_bytes() {
            return Ok(super::permanent::character(code));
        }
        self.allocate(HEADER_BYTES + text.len() as u64)?;
        Ok(self.store(text))
    }

    #[inline(always)]
    pub(super) fn substring(&mut self, string: Value, bytes: Range<usize>) -> Result<Value, Fault> {
        self.str(string)?.get(bytes.clone()).ok_or(TrapCode::Oob)?;
        // Taken out so that it can be read while the heap grows.
        let whole = std::mem::take(&mut self.strings.objects[string.index()].text);
        let part = self.new_str(&whole[bytes]);
        self.strings.objects[string.index()].text = whole;
        part
    }

    #[inline(never)]
    fn store(&mut self, text: &str) -> Value {
        let (handle, slot) = self.strings.claim(Kind::Str);
        slot.fill(text);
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
