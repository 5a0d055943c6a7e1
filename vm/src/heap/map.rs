//! Maps: what a key is, and what each operation costs.

use super::pool::Object;
use super::string::Text;
use super::table::{Entry, Table};
use super::{BYTES_PER_CYCLE, HEADER_BYTES, Heap, VALUE_BYTES};
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};
use std::hash::BuildHasher;

const EMPTY_BYTES: u64 = 2 * HEADER_BYTES;
const ENTRY_BYTES: u64 = 3 * VALUE_BYTES;
/// What a look-up costs, beyond reading its key.
pub(crate) const LOOKUP_CYCLES: u64 = 4;
const NEIGHBOURS: u64 = 64;

impl Object for Table {
    fn bytes(&self) -> u64 {
        EMPTY_BYTES + ENTRY_BYTES * self.len() as u64
    }

    fn clear(&mut self, may_keep_buffer: bool) {
        Table::clear(self, may_keep_buffer);
    }
}

/// Neighbouring ints get neighbouring buckets, which suits the cache and never collides.
#[inline(always)]
fn hash_bits(hasher: &impl BuildHasher, bits: u64) -> u32 {
    (hasher.hash_one(bits / NEIGHBOURS) as u32).wrapping_add((bits % NEIGHBOURS) as u32)
}

#[inline(always)]
fn is_key(strings: &[Text], key: Value) -> impl Fn(Value) -> bool {
    let text = |string: Value| &strings[string.index()].text;
    move |other| {
        other == key
            || (key.kind == Kind::Str && other.kind == Kind::Str && text(other) == text(key))
    }
}

impl Heap {
    pub(crate) fn new_map(&mut self) -> Result<Value, Fault> {
        self.allocate(EMPTY_BYTES)?;
        Ok(self.maps.claim(Kind::Map).0)
    }

    /// A map's keys and values, in insertion order.
    pub fn entries(&self, map: Value) -> Result<impl Iterator<Item = (Value, Value)>, Fault> {
        self.check(map.require(Kind::Map)?)?;
        Ok(self.map(map).entries())
    }

    /// How many items an array, entries a map or characters a string has.
    pub fn len_of(&self, value: Value) -> Result<usize, Fault> {
        self.check(value)?;
        self.length(value).ok_or_else(|| value.is_not("an array, map or string"))
    }

    #[inline]
    pub(super) fn map(&self, map: Value) -> &Table {
        &self.maps.objects[map.index()]
    }

    #[inline]
    fn map_mut(&mut self, map: Value) -> &mut Table {
        &mut self.maps.objects[map.index()]
    }

    /// Charges for a look-up. Gives the key as a map stores it, and its hash.
    #[inline(always)]
    fn prepare(&mut self, map: Value, mut key: Value) -> Result<(Value, u32), Fault> {
        map.require(Kind::Map)?;
        let hash = match key.kind {
            Kind::Null => return Err(Fault::new(TrapCode::Type, "null cannot be a map's key")),
            Kind::Str => {
                self.work += self.reading_cost(key);
                let Text { text, hash, .. } = &mut self.strings.objects[key.index()];
                if *hash == 0 {
                    *hash = (self.hasher.hash_one(text.as_bytes()) as u32).max(1);
                }
                *hash
            }
            _ => {
                if key.kind == Kind::Float {
                    // Adding zero turns -0.0 into 0.0.
                    key = Value::from(f64::from_bits(key.bits) + 0.0).canonical();
                }
                hash_bits(&self.hasher, key.bits)
            }
        };
        self.work += LOOKUP_CYCLES;
        Ok((key, hash))
    }

    /// A look-up that calls nothing, and whose price is just [`LOOKUP_CYCLES`], which the caller
    /// charges. None unless the key is an int, or a short string that need not be read.
    #[inline(always)]
    pub(crate) fn quick_entry(&mut self, map: Value, key: Value) -> Option<Option<&mut Entry>> {
        let table = self.maps.objects.get_mut(map.index()).filter(|_| map.kind == Kind::Map)?;
        let hash = if key.kind == Kind::Int {
            if let Some(position) = table.position_by_counting(key) {
                return Some(table.entry_at(position));
            }
            hash_bits(&self.hasher, key.bits)
        } else {
            let text = self.strings.objects.get(key.index()).filter(|_| key.kind == Kind::Str)?;
            Some(text.hash)
                .filter(|&hash| hash != 0 && text.text.len() < BYTES_PER_CYCLE as usize)?
        };
        match table.find(hash, |_| true) {
            Some(entry) if entry.key() != key => None,
            found => Some(found),
        }
    }

    #[inline(always)]
    pub(crate) fn get(&mut self, map: Value, key: Value) -> Result<Option<Value>, Fault> {
        let (key, hash) = self.prepare(map, key)?;
        let entry = self.maps.objects[map.index()].find(hash, is_key(&self.strings.objects, key));
        Ok(entry.map(|entry| entry.value()))
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, map: Value, key: Value, value: Value) -> Result<(), Fault> {
        let (key, hash) = self.prepare(map, key)?;
        let table = &mut self.maps.objects[map.index()];
        if let Some(entry) = table.find(hash, is_key(&self.strings.objects, key)) {
            entry.set_value(value);
        } else {
            self.grow(ENTRY_BYTES, self.map(map).bytes() + ENTRY_BYTES)?;
            self.map_mut(map).append(hash, key, value);
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn delete(&mut self, map: Value, key: Value) -> Result<Option<Value>, Fault> {
        let (key, hash) = self.prepare(map, key)?;
        let value = self.maps.objects[map.index()].remove(hash, is_key(&self.strings.objects, key));
        self.bytes -= value.map_or(0, |_| ENTRY_BYTES);
        Ok(value)
    }

    pub(crate) fn clear_map(&mut self, map: Value) -> Result<(), Fault> {
        let old = std::mem::take(self.map_mut(map.require(Kind::Map)?));
        self.bytes -= old.bytes() - EMPTY_BYTES;
        Ok(())
    }

    /// A new array of each entry's key, or of its value.
    pub(crate) fn column(
        &mut self,
        map: Value,
        pick: impl Fn((Value, Value)) -> Value,
    ) -> Result<Value, Fault> {
        let length = self.map(map.require(Kind::Map)?).len();
        let (array, _) = self.claim_list(Kind::Array, length)?;
        let column = self.maps.objects[map.index()].entries().map(pick);
        self.lists.objects[array.index()].extend(column);
        Ok(array)
    }

    pub(super) fn copy_map(&mut self, map: Value) -> Result<Value, Fault> {
        self.allocate(self.map(map).bytes())?;
        let (handle, _) = self.maps.claim(Kind::Map);
        let both = self.maps.objects.get_disjoint_mut([handle.index(), map.index()]);
        let [copy, original] = both.expect("a free slot is not a live map's");
        copy.copy_from(original);
        Ok(handle)
    }
}
