//! Maps: what a key is, and what each operation costs.

use super::pool::Object;
use super::string::Text;
use super::table::{Entry, Table};
use super::{BYTES_PER_CYCLE, HEADER_BYTES, Heap, MAX_OBJECT_BYTES, VALUE_BYTES};
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};
use std::hash::BuildHasher;

const EMPTY_BYTES: u64 = 2 * HEADER_BYTES;
const ENTRY_BYTES: u64 = 3 * VALUE_BYTES;
/// What a look-up costs, beyond reading its key.
pub(crate) const LOOKUP_CYCLES: u64 = 4;
const MAX_ENTRIES: usize = ((MAX_OBJECT_BYTES - EMPTY_BYTES) / ENTRY_BYTES) as usize;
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

impl Text {
    /// The entry of this string, which is `key`, if it is where the string was last found. Its
    /// price is [`LOOKUP_CYCLES`].
    #[inline(always)]
    pub(crate) fn remembered_entry<'a>(
        &self,
        key: Value,
        table: &'a mut Table,
    ) -> Option<&'a mut Entry> {
        table.entry(self.last_entry.wrapping_sub(1) as usize).filter(|entry| entry.key() == key)
    }
}

impl Heap {
    pub(crate) fn new_map(&mut self) -> Result<Value, Fault> {
        self.allocate(EMPTY_BYTES)?;
        self.surcharge(|prices| prices.map, 1);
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
                let reading = self.reading_cost(key);
                self.work += reading;
                self.surcharge(|prices| prices.long_key, (reading > 0).into());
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

    /// A key's hash, if it is an int, or a short string that need not be read. The price of looking
    /// it up is then just [`LOOKUP_CYCLES`].
    #[inline(always)]
    fn quick_hash(&self, key: Value) -> Option<u32> {
        if key.kind == Kind::Int {
            return Some(hash_bits(&self.hasher, key.bits));
        }
        let text = self.strings.objects.get(key.index()).filter(|_| key.kind == Kind::Str)?;
        Some(text.hash).filter(|&hash| hash != 0 && text.text.len() < BYTES_PER_CYCLE as usize)
    }

    /// A `MAP_GET` that calls nothing, if it can be one. The caller charges for it.
    #[inline(always)]
    pub(crate) fn quick_get(&mut self, map: Value, key: Value) -> Option<Option<Value>> {
        let hash = self.quick_hash(key).filter(|_| map.kind == Kind::Map)?;
        let table = self.maps.objects.get_mut(map.index()).filter(|table| !table.is_dense())?;
        let Some(position) = table.position(hash, |_| true) else { return Some(None) };
        if key.kind == Kind::Str {
            self.strings.objects.get_mut(key.index())?.last_entry = position as u32 + 1;
        }
        table.entry(position).filter(|entry| entry.key() == key).map(|entry| Some(entry.value()))
    }

    /// A `MAP_SET` that calls nothing, if it can be one. Gives the work done.
    #[inline(always)]
    pub(crate) fn quick_set(&mut self, map: Value, key: Value, value: Value) -> Option<u64> {
        let hash = self.quick_hash(key).filter(|_| map.kind == Kind::Map)?;
        let table = self.maps.objects.get_mut(map.index())?;
        let mut work = 0;
        if let Some(entry) = table.find(hash, |_| true) {
            (entry.key() == key).then(|| entry.set_value(value))?;
        } else {
            let fits = self.bytes + ENTRY_BYTES <= self.ceiling && table.len() < MAX_ENTRIES;
            (fits && table.append_if_room(hash, key, value)).then_some(())?;
            work = self.account(ENTRY_BYTES) + self.surcharge(|prices| prices.new_key, 1);
        }
        self.work += LOOKUP_CYCLES;
        Some(work + LOOKUP_CYCLES)
    }

    #[inline(always)]
    pub(crate) fn get(&mut self, map: Value, key: Value) -> Result<Option<Value>, Fault> {
        let (key, hash) = self.prepare(map, key)?;
        let table = &mut self.maps.objects[map.index()];
        if let Some(&mut value) = table.dense_value(key) {
            return Ok(Some(value));
        }
        Ok(table.find(hash, is_key(&self.strings.objects, key)).map(|entry| entry.value()))
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, map: Value, key: Value, value: Value) -> Result<(), Fault> {
        let (key, hash) = self.prepare(map, key)?;
        let table = &mut self.maps.objects[map.index()];
        if let Some(old) = table.dense_value(key) {
            *old = value;
        } else if let Some(entry) = table.find(hash, is_key(&self.strings.objects, key)) {
            entry.set_value(value);
        } else {
            self.grow(ENTRY_BYTES, self.map(map).bytes() + ENTRY_BYTES)?;
            self.surcharge(|prices| prices.new_key, 1);
            let hash_int = |bits| hash_bits(&self.hasher, bits);
            self.maps.objects[map.index()].append(hash, key, value, hash_int);
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn delete(&mut self, map: Value, key: Value) -> Result<Option<Value>, Fault> {
        let (key, hash) = self.prepare(map, key)?;
        let table = &mut self.maps.objects[map.index()];
        if table.dense_value(key).is_some() {
            table.spread(|bits| hash_bits(&self.hasher, bits));
        }
        let value = table.remove(hash, is_key(&self.strings.objects, key));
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
        self.surcharge(|prices| prices.listed_entry, length as u64);
        let column = self.maps.objects[map.index()].entries().map(pick);
        let items = &mut self.lists.objects[array.index()];
        column.for_each(|item| items.push(item));
        Ok(array)
    }

    pub(super) fn copy_map(&mut self, map: Value) -> Result<Value, Fault> {
        self.allocate(self.map(map).bytes())?;
        self.surcharge(|prices| prices.listed_entry, self.map(map).len() as u64);
        self.surcharge(|prices| prices.map, 1);
        let (handle, _) = self.maps.claim(Kind::Map);
        let both = self.maps.objects.get_disjoint_mut([handle.index(), map.index()]);
        let [copy, original] = both.expect("a free slot is not a live map's");
        copy.copy_from(original);
        Ok(handle)
    }
}
