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
    /// One more than the position of its entry in the map where it was last found, or 0. Only a
    /// string that costs nothing to read has one.
    pub last_entry: u32,
}

impl Text {
    #[inline(always)]
    fn make_room(&mut self, bytes: usize) {
        if self.text.capacity() < bytes {
            self.text = String::with_capacity(bytes.max(FIRST_CAPACITY));
        }
    }

    /// Fills an empty one.
    #[inline(always)]
    pub(super) fn fill(&mut self, text: &str) {
        self.make_room(text.len());
        self.text.push_str(text);
        self.chars = if text.is_ascii() { text.len() } else { text.chars().count() } as u32;
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self { text: text.into(), chars: text.chars().count() as u32, ..Self::default() }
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
        (self.chars, self.hash, self.last_entry) = (0, 0, 0);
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
        Ok(self.characters(string))
    }

    #[inline]
    pub(crate) fn characters(&self, string: Value) -> usize {
        self.strings.objects[string.index()].chars as usize
    }

    /// The bytes of a live string that is all ASCII.
    #[inline(always)]
    pub(crate) fn ascii(&self, value: Value) -> Option<&[u8]> {
        let Text { text, chars, .. } =
            self.strings.objects.get(value.index()).filter(|_| value.kind == Kind::Str)?;
        (text.len() == *chars as usize).then_some(text.as_bytes())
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
        self.surcharge(|prices| prices.string, 1);
        let (handle, slot) = self.strings.claim(Kind::Str);
        slot.fill(text);
        handle
    }

    /// What `ADD` gives for two strings.
    pub(crate) fn join(&mut self, a: Value, b: Value) -> Result<Value, Fault> {
        let length = self.string(a).len() + self.string(b).len();
        if length == 1 || self.allocate(HEADER_BYTES + length as u64).is_err() {
            return self.concat(&[a, b]);
        }
        self.surcharge(|prices| prices.string, 1);
        let (handle, slot) = self.strings.claim(Kind::Str);
        let mut joined = std::mem::take(slot);
        joined.make_room(length);
        for part in [a, b].map(|part| &self.strings.objects[part.index()]) {
            joined.text.push_str(&part.text);
            joined.chars += part.chars;
        }
        self.strings.objects[handle.index()] = joined;
        Ok(handle)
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

    #[inline]
    pub(crate) fn comparison_cost(&self, a: Value, b: Value) -> u64 {
        self.reading_cost(a).min(self.reading_cost(b))
    }

    #[inline]
    pub(crate) fn order_strings(&self, a: Value, b: Value) -> Ordering {
        let (a, b) = (self.string(a).as_bytes(), self.string(b).as_bytes());
        // Most differ at once, which spares a call.
        a.first().cmp(&b.first()).then_with(|| a.cmp(b))
    }

    /// Whether two strings are equal, if that costs nothing and their lengths and first bytes say.
    #[inline(always)]
    pub(crate) fn equal_at_a_glance(&self, a: Value, b: Value) -> Option<bool> {
        let bytes = |string: Value| Some(self.strings.objects.get(string.index())?.text.as_bytes());
        let (left, right) = (bytes(a)?, bytes(b)?);
        if right.len() >= BYTES_PER_CYCLE as usize {
            return None;
        }
        if left.len() != right.len() || left.first() != right.first() {
            return Some(false);
        }
        (left.len() <= 1 || a == b).then_some(true)
    }

    /// What `EQ` gives.
    #[inline]
    pub(crate) fn equal(&mut self, a: Value, b: Value) -> bool {
        if let Some(answer) = Eq::apply(a, b) {
            return answer.bits != 0;
        }
        self.equal_at_a_glance(a, b).unwrap_or_else(|| {
            self.charge(self.comparison_cost(a, b));
            self.string(a) == self.string(b)
        })
    }
}
