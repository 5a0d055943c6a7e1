//! What a host may do to the heap. Its handles are checked here, and trusted everywhere else.

use super::Heap;
use super::text::Style;
use crate::trap::Fault;
use crate::value::{Kind, Value};
use std::ops::{Deref, Range};

/// Permission to make and change objects in a [`Heap`], which it also reads as. Each method charges
/// the program for its work, and fails with `HEAP_LIMIT` as an instruction would.
// A plain `&mut Heap` could be swapped for another, from under the interpreter's handles.
pub struct HeapMut<'a>(pub(crate) &'a mut Heap);

impl Deref for HeapMut<'_> {
    type Target = Heap;

    fn deref(&self) -> &Heap {
        self.0
    }
}

impl HeapMut<'_> {
    /// Keeps a value alive until it is unpinned as often as it was pinned.
    pub fn pin(&mut self, value: Value) -> Result<(), Fault> {
        self.check(value)?;
        self.0.pinned.push(value);
        Ok(())
    }

    /// Undoes one [`Self::pin`].
    pub fn unpin(&mut self, value: Value) {
        if let Some(index) = self.pinned.iter().rposition(|&pinned| pinned == value) {
            self.0.pinned.remove(index);
        }
    }

    /// Makes a string.
    #[inline(always)]
    pub fn new_str(&mut self, text: &str) -> Result<Value, Fault> {
        self.0.new_str(text)
    }

    /// Makes a string from a range of another's bytes.
    #[inline(always)]
    pub fn substring(&mut self, string: Value, bytes: Range<usize>) -> Result<Value, Fault> {
        self.0.substring(string, bytes)
    }

    /// A value's text, as `CONCAT` gives it.
    pub fn text(&mut self, value: Value) -> Result<String, Fault> {
        self.check(value)?;
        self.0.text(value, Style::Display)
    }

    /// A value as compact JSON, in which a record is an array.
    pub fn json(&mut self, value: Value) -> Result<String, Fault> {
        self.check(value)?;
        self.0.json(value, Style::Display)
    }

    /// As [`Self::text`], but so that the value can be read back: a closure or task is refused,
    /// and a float that is not finite is `inf`, `-inf` or `NaN` inside an object too.
    pub fn exact_text(&mut self, value: Value) -> Result<String, Fault> {
        self.check(value)?;
        self.0.text(value, Style::Exact)
    }

    /// As [`Self::json`], but a closure or task is refused.
    pub fn strict_json(&mut self, value: Value) -> Result<String, Fault> {
        self.check(value)?;
        self.0.json(value, Style::StrictJson)
    }

    /// Makes an array.
    pub fn new_array(&mut self, items: &[Value]) -> Result<Value, Fault> {
        self.check_all(items)?;
        self.0.new_list(Kind::Array, items)
    }

    /// Makes a record.
    pub fn new_record(&mut self, fields: &[Value]) -> Result<Value, Fault> {
        self.check_all(fields)?;
        self.0.new_list(Kind::Record, fields)
    }

    /// Appends to an array.
    #[inline]
    pub fn array_push(&mut self, array: Value, item: Value) -> Result<(), Fault> {
        self.check_all(&[array, item])?;
        self.0.push(array, item)
    }

    /// Replaces an item of an array or a field of a record.
    pub fn set_item(&mut self, list: Value, index: usize, item: Value) -> Result<(), Fault> {
        self.check_all(&[list, item])?;
        let kind = if list.kind == Kind::Record { Kind::Record } else { Kind::Array };
        *self.0.item_mut(list, kind, index as i64)? = item;
        Ok(())
    }

    /// Replaces an item of an array, at an index that a program chose.
    pub fn array_set(&mut self, array: Value, index: i64, item: Value) -> Result<(), Fault> {
        self.check_all(&[array, item])?;
        *self.0.item_mut(array, Kind::Array, index)? = item;
        Ok(())
    }

    /// Makes an empty map.
    pub fn new_map(&mut self) -> Result<Value, Fault> {
        self.0.new_map()
    }

    /// The value under a key.
    pub fn map_get(&mut self, map: Value, key: Value) -> Result<Option<Value>, Fault> {
        self.check_all(&[map, key])?;
        self.0.get(map, key)
    }

    /// Sets the value under a key.
    pub fn map_set(&mut self, map: Value, key: Value, value: Value) -> Result<(), Fault> {
        self.check_all(&[map, key, value])?;
        self.0.set(map, key, value)
    }

    /// Removes a key, and gives the value that it had.
    pub fn map_remove(&mut self, map: Value, key: Value) -> Result<Option<Value>, Fault> {
        self.check_all(&[map, key])?;
        self.0.delete(map, key)
    }
}
