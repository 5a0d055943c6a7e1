//! Maps that keep insertion order and remove in constant time.

use super::pool::Object;
use super::string::Text;
use super::{HEADER_BYTES, Heap, VALUE_BYTES};
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};
use hashbrown::HashTable;
use std::hash::BuildHasher;

const EMPTY_BYTES: u64 = 2 * HEADER_BYTES;
const ENTRY_BYTES: u64 = 3 * VALUE_BYTES;
/// What a look-up costs, beyond reading its key.
const LOOKUP_CYCLES: u64 = 4;

#[derive(Clone, Copy)]
struct Entry {
    /// Null once removed.
    key: Value,
    value: Value,
    hash: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Map {
    entries: Vec<Entry>,
    /// Positions in `entries`.
    index: HashTable<u32>,
}

/// The table takes its buckets from the low bits and its tags from the high ones.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Map {
    pub fn len(&self) -> usize {
        self.index.len()
    }

    pub fn entries(&self) -> impl Iterator<Item = (Value, Value)> {
        let present = self.entries.iter().filter(|entry| entry.key.kind != Kind::Null);
        present.map(|entry| (entry.key, entry.value))
    }

    #[inline]
    fn find(&self, key: Value, hash: u32, strings: &[Text]) -> Option<usize> {
        let text = |string: Value| &strings[string.index()].text;
        let matches = |&position: &u32| {
            let entry = &self.entries[position as usize];
            entry.key == key
                || (key.kind == Kind::Str
                    && entry.key.kind == Kind::Str
                    && entry.hash == hash
                    && text(entry.key) == text(key))
        };
        self.index.find(spread(hash), matches).map(|&position| position as usize)
    }

    fn append(&mut self, entry: Entry) {
        let Self { entries, index } = self;
        entries.push(entry);
        let rehash = |&position: &u32| spread(entries[position as usize].hash);
        index.insert_unique(spread(entry.hash), entries.len() as u32 - 1, rehash);
    }

    fn remove(&mut self, position: usize) -> Value {
        let Entry { value, hash, .. } = self.entries[position];
        self.entries[position].key = Value::NULL;
        if let Ok(slot) = self.index.find_entry(spread(hash), |&at| at as usize == position) {
            slot.remove();
        }
        // Holes never outnumber entries by much, so walking a map costs by its length.
        if self.entries.len() > 2 * self.len() + 8 {
            let mut entries = std::mem::take(&mut self.entries);
            entries.retain(|entry| entry.key.kind != Kind::Null);
            self.entries.reserve(entries.len());
            self.index = HashTable::with_capacity(entries.len());
            entries.into_iter().for_each(|entry| self.append(entry));
        }
        value
    }
}

impl Object for Map {
    fn bytes(&self) -> u64 {
        EMPTY_BYTES + ENTRY_BYTES * self.len() as u64
    }
}

/// A key made ready, and where the map has it.
struct Lookup {
    key: Value,
    hash: u32,
    position: Option<usize>,
}

impl Heap {
    /// Makes an empty map.
    pub fn new_map(&mut self) -> Result<Value, Fault> {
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

    /// The value under a key.
    pub fn map_get(&mut self, map: Value, key: Value) -> Result<Option<Value>, Fault> {
        self.check_all(&[map, key])?;
        self.get(map, key)
    }

    /// Sets the value under a key.
    pub fn map_set(&mut self, map: Value, key: Value, value: Value) -> Result<(), Fault> {
        self.check_all(&[map, key, value])?;
        self.set(map, key, value)
    }

    /// Removes a key, and gives the value that it had.
    pub fn map_remove(&mut self, map: Value, key: Value) -> Result<Option<Value>, Fault> {
        self.check_all(&[map, key])?;
        self.delete(map, key)
    }

    #[inline]
    pub(super) fn map(&self, map: Value) -> &Map {
        &self.maps.objects[map.index()]
    }

    #[inline]
    fn map_mut(&mut self, map: Value) -> &mut Map {
        &mut self.maps.objects[map.index()]
    }

    #[inline(always)]
    fn look_up(&mut self, map: Value, mut key: Value) -> Result<Lookup, Fault> {
        map.require(Kind::Map)?;
        let hash = match key.kind {
            Kind::Null => return Err(Fault::new(TrapCode::Type, "null cannot be a map's key")),
            Kind::Str => {
                self.work += self.reading_cost(key);
                let Text { text, hash, .. } = &self.strings.objects[key.index()];
                if hash.get() == 0 {
                    hash.set((self.hasher.hash_one(text.as_bytes()) as u32).max(1));
                }
                hash.get()
            }
            _ => {
                if key.kind == Kind::Float {
                    // Adding zero turns -0.0 into 0.0.
                    key = Value::from(f64::from_bits(key.bits) + 0.0).canonical();
                }
                self.hasher.hash_one(key.bits) as u32
            }
        };
        self.work += LOOKUP_CYCLES;
        Ok(Lookup { key, hash, position: self.map(map).find(key, hash, &self.strings.objects) })
    }

    #[inline]
    pub(crate) fn get(&mut self, map: Value, key: Value) -> Result<Option<Value>, Fault> {
        let position = self.look_up(map, key)?.position;
        Ok(position.map(|position| self.map(map).entries[position].value))
    }

    #[inline]
    pub(crate) fn set(&mut self, map: Value, key: Value, value: Value) -> Result<(), Fault> {
        let Lookup { key, hash, position } = self.look_up(map, key)?;
        if let Some(position) = position {
            self.map_mut(map).entries[position].value = value;
        } else {
            self.grow(ENTRY_BYTES, self.map(map).bytes() + ENTRY_BYTES)?;
            self.map_mut(map).append(Entry { key, value, hash });
        }
        Ok(())
    }

    pub(crate) fn delete(&mut self, map: Value, key: Value) -> Result<Option<Value>, Fault> {
        let Some(position) = self.look_up(map, key)?.position else { return Ok(None) };
        self.bytes -= ENTRY_BYTES;
        Ok(Some(self.map_mut(map).remove(position)))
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
        let copy = self.map(map).clone();
        let (handle, slot) = self.maps.claim(Kind::Map);
        *slot = copy;
        Ok(handle)
    }
}
