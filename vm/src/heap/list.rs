//! Arrays, records and closures: the objects that are a row of values.

use super::pool::Object;
use super::{
    BYTES_PER_CYCLE, HEADER_BYTES, Heap, MAX_INSTRUCTION_CYCLES, MAX_OBJECT_BYTES, VALUE_BYTES,
};
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};
use std::ops::Range;

/// A dead list leaves a buffer up to this size to the slot's next object. A longer one has its own
/// price, [`Prices::long_list`](crate::Prices::long_list), so this is fixed.
const KEPT_CAPACITY: usize = 12;

fn list_bytes(length: u64) -> u64 {
    HEADER_BYTES.saturating_add(VALUE_BYTES.saturating_mul(length))
}

impl Object for Vec<Value> {
    fn bytes(&self) -> u64 {
        list_bytes(self.len() as u64)
    }

    fn clear(&mut self, may_keep_buffer: bool) {
        if may_keep_buffer && self.capacity() <= KEPT_CAPACITY {
            self.clear();
        } else {
            *self = Vec::new();
        }
    }
}

#[cold]
fn out_of_bounds(list: Value, index: i64, length: usize) -> Fault {
    let kind = list.kind.name();
    Fault::new(TrapCode::Oob, format!("index {index} is outside {kind} of length {length}"))
}

impl Heap {
    /// An array's items, a record's fields or a closure's captures.
    pub fn items(&self, list: Value) -> Result<&[Value], Fault> {
        self.check(list)?;
        match list.kind {
            Kind::Array | Kind::Record => Ok(self.list(list)),
            Kind::Closure => Ok(&self.list(list)[1..]),
            _ => Err(list.is_not("an array")),
        }
    }

    #[inline]
    pub(crate) fn list(&self, list: Value) -> &Vec<Value> {
        &self.lists.objects[list.index()]
    }

    #[inline]
    pub(super) fn list_mut(&mut self, list: Value) -> &mut Vec<Value> {
        &mut self.lists.objects[list.index()]
    }

    #[inline]
    pub(super) fn array_length(&self, array: Value) -> Result<usize, Fault> {
        Ok(self.list(array.require(Kind::Array)?).len())
    }

    /// An empty list, already accounted for as holding `length` items.
    #[inline(always)]
    pub(super) fn claim_list(
        &mut self,
        kind: Kind,
        length: usize,
    ) -> Result<(Value, &mut Vec<Value>), Fault> {
        self.allocate(list_bytes(length as u64))?;
        self.surcharge(|prices| prices.list, 1);
        self.surcharge(|prices| prices.long_list, (length > KEPT_CAPACITY).into());
        let (handle, list) = self.lists.claim(kind);
        list.reserve_exact(length);
        Ok((handle, list))
    }

    /// As [`Self::claim_list`], if that takes no call of the allocator. Gives the handle's bits,
    /// the list and the work done.
    #[inline(always)]
    pub(crate) fn recycle_list(
        &mut self,
        kind: Kind,
        length: usize,
    ) -> Option<(u64, &mut Vec<Value>, u64)> {
        let bytes = HEADER_BYTES + VALUE_BYTES * length as u64;
        if length > KEPT_CAPACITY || self.bytes + bytes > self.ceiling {
            return None;
        }
        let (index, generation) =
            self.lists.claim_free_if(kind, |list| list.capacity() >= length)?;
        let (list, work) = (
            &mut self.lists.objects[index as usize],
            bytes / BYTES_PER_CYCLE + u64::from(self.prices.list),
        );
        self.bytes += bytes;
        self.turn_bytes += bytes;
        self.work += work;
        Some((Value::handle(kind, index as usize, generation).bits, list, work))
    }

    /// Accounts for one more item in an array of `length`, if it fits. Gives the work done.
    #[inline(always)]
    pub(crate) fn account_for_push(&mut self, length: usize) -> Option<u64> {
        const LONGEST: u64 = (MAX_OBJECT_BYTES - HEADER_BYTES) / VALUE_BYTES;
        let fits = self.bytes + VALUE_BYTES <= self.ceiling && (length as u64) < LONGEST;
        fits.then(|| self.account(VALUE_BYTES))
    }

    #[inline(always)]
    pub(crate) fn new_list(&mut self, kind: Kind, items: &[Value]) -> Result<Value, Fault> {
        let (handle, list) = self.claim_list(kind, items.len())?;
        list.extend(items.iter().map(|item| Value { kind: item.kind, bits: item.bits }));
        Ok(handle)
    }

    pub(crate) fn new_closure(
        &mut self,
        function: i64,
        captures: &[Value],
    ) -> Result<Value, Fault> {
        let (handle, list) = self.claim_list(Kind::Closure, captures.len() + 1)?;
        list.push(function.into());
        list.extend(captures);
        Ok(handle)
    }

    pub(crate) fn closure_function(&self, closure: Value) -> Result<usize, Fault> {
        Ok(self.list(closure.require(Kind::Closure)?)[0].index())
    }

    pub(crate) fn capture(&self, closure: Value, index: usize) -> Result<Value, Fault> {
        let captures = &self.list(closure.require(Kind::Closure)?)[1..];
        let capture = captures.get(index).copied();
        capture.ok_or_else(|| out_of_bounds(closure, index as i64, captures.len()))
    }

    pub(crate) fn fill(&mut self, item: Value, length: i64) -> Result<Value, Fault> {
        let length = length_of(length)?;
        self.reserve_u64(list_bytes(length))?;
        let (handle, list) = self.claim_list(Kind::Array, length as usize)?;
        list.resize(length as usize, item);
        Ok(handle)
    }

    pub(crate) fn item_mut(
        &mut self,
        list: Value,
        kind: Kind,
        index: i64,
    ) -> Result<&mut Value, Fault> {
        let index = self.position(list.require(kind)?, index, 0)?;
        Ok(&mut self.list_mut(list)[index])
    }

    /// Checks an index against a list's length plus `beyond`.
    fn position(&self, list: Value, index: i64, beyond: usize) -> Result<usize, Fault> {
        let length = self.list(list).len();
        let position = usize::try_from(index).ok().filter(|&index| index < length + beyond);
        position.ok_or_else(|| out_of_bounds(list, index, length))
    }

    #[inline(always)]
    fn lengthen(&mut self, array: Value, more: usize) -> Result<&mut Vec<Value>, Fault> {
        let length = self.array_length(array)?;
        self.grow(VALUE_BYTES * more as u64, list_bytes((length + more) as u64))?;
        Ok(self.list_mut(array))
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, array: Value, item: Value) -> Result<(), Fault> {
        let items = self.lengthen(array, 1)?;
        if items.len() == items.capacity() && (1..KEPT_CAPACITY).contains(&items.len()) {
            // One step, where doubling would take up to three.
            items.reserve_exact(KEPT_CAPACITY - items.len());
        }
        items.push(item);
        Ok(())
    }

    pub(crate) fn insert(&mut self, array: Value, index: i64, item: Value) -> Result<(), Fault> {
        let index = self.position(array.require(Kind::Array)?, index, 1)?;
        let items = self.lengthen(array, 1)?;
        let moved = items.len() - index;
        items.insert(index, item);
        self.charge(moved as u64);
        Ok(())
    }

    pub(crate) fn extend(&mut self, array: Value, other: Value) -> Result<(), Fault> {
        let more = self.array_length(other)?;
        let items = self.lengthen(array, more)?;
        if array == other {
            items.extend_from_within(..);
        } else {
            let mut items = std::mem::take(items);
            items.extend(self.list(other));
            *self.list_mut(array) = items;
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self, array: Value) -> Result<Value, Fault> {
        let Some(last) = self.array_length(array)?.checked_sub(1) else { return Ok(Value::NULL) };
        let item = self.list(array)[last];
        self.shorten(array, last);
        Ok(item)
    }

    pub(crate) fn remove(&mut self, array: Value, index: i64) -> Result<Value, Fault> {
        let index = self.position(array.require(Kind::Array)?, index, 0)?;
        let tail = &mut self.list_mut(array)[index..];
        tail.rotate_left(1);
        let moved = tail.len() - 1;
        self.charge(moved as u64);
        self.pop(array)
    }

    pub(crate) fn truncate(&mut self, array: Value, length: i64) -> Result<(), Fault> {
        let length = (self.array_length(array)? as u64).min(length_of(length)?);
        self.shorten(array, length as usize);
        Ok(())
    }

    #[inline(always)]
    fn shorten(&mut self, array: Value, length: usize) {
        let items = self.list_mut(array);
        let dropped = items.len() - length;
        items.truncate(length);
        // The heap's size counts only the length, so the unused capacity must stay in proportion.
        if items.capacity() > KEPT_CAPACITY.max(4 * (length + 1)) {
            items.shrink_to(2 * length);
        }
        self.bytes -= VALUE_BYTES * dropped as u64;
    }

    pub(crate) fn slice(&mut self, array: Value, from: i64, to: i64) -> Result<Value, Fault> {
        let start = self.position(array.require(Kind::Array)?, from, 1)?;
        let end = self.position(array, to, 1)?;
        if start > end {
            return Err(Fault::new(TrapCode::Oob, format!("the slice {from}..{to} is backward")));
        }
        self.copy_items(array, start..end)
    }

    pub(super) fn copy_items(&mut self, list: Value, range: Range<usize>) -> Result<Value, Fault> {
        let (handle, items) = self.claim_list(list.kind, range.len())?;
        let mut items = std::mem::take(items);
        items.extend(&self.list(list)[range]);
        *self.list_mut(handle) = items;
        Ok(handle)
    }

    pub(crate) fn find(&mut self, array: Value, wanted: Value) -> Result<i64, Fault> {
        let deadline = self.work + MAX_INSTRUCTION_CYCLES;
        for index in 0..self.array_length(array)? {
            self.charge(1);
            self.surcharge(|prices| prices.searched_item, (wanted.kind == Kind::Str).into());
            if self.work > deadline {
                return Err(Fault::new(TrapCode::Limit, "too much to search at once"));
            }
            if self.equal(self.list(array)[index], wanted) {
                return Ok(index as i64);
            }
        }
        Ok(-1)
    }

    pub(crate) fn reverse(&mut self, array: Value) -> Result<(), Fault> {
        let length = self.array_length(array)?;
        self.charge(length as u64);
        self.list_mut(array).reverse();
        Ok(())
    }
}

fn length_of(length: i64) -> Result<u64, Fault> {
    let negative = |_| Fault::new(TrapCode::BadArgument, format!("{length} is no length"));
    u64::try_from(length).map_err(negative)
}
