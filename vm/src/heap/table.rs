//! The hash table behind a map: entries in insertion order, chained from a row of buckets.
//!
//! A map whose keys were added in counting order, as ids and indices usually are, is **dense**: it
//! holds only the values, until a key breaks the order or is removed.
//!
//! It is written here because a look-up must be small enough to inline into the interpreter.

use crate::value::{Kind, Value};

const END: u32 = u32::MAX;
/// Buckets are small, and each collision is a branch that cannot be predicted.
const BUCKETS_PER_ENTRY: usize = 4;

/// A new map has room for this many entries.
const FIRST_ROOM: usize = 4;
/// A dead map leaves buffers for up to this many to the slot's next object.
const KEPT_ROOM: usize = 8;

/// Kinds are kept apart from bits, so that two entries fit a cache line.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    key_bits: u64,
    value_bits: u64,
    hash: u32,
    next: u32,
    /// Null once removed.
    key_kind: Kind,
    value_kind: Kind,
}

impl Entry {
    #[inline(always)]
    pub fn key(&self) -> Value {
        Value { kind: self.key_kind, bits: self.key_bits }
    }

    #[inline(always)]
    pub fn value(&self) -> Value {
        Value { kind: self.value_kind, bits: self.value_bits }
    }

    #[inline(always)]
    pub fn set_value(&mut self, value: Value) {
        (self.value_kind, self.value_bits) = (value.kind, value.bits);
    }
}

#[derive(Default)]
pub(crate) struct Table {
    entries: Vec<Entry>,
    /// The latest entry of each chain. There are none, or a power of two.
    buckets: Vec<u32>,
    /// How many of `entries` have not been removed.
    len: usize,
    /// The values of a dense map, which has no entries or buckets.
    dense: Vec<Value>,
    /// The bits of a dense map's first key.
    first_key: u64,
}

impl Table {
    pub fn len(&self) -> usize {
        self.len + self.dense.len()
    }

    #[inline(always)]
    pub fn is_dense(&self) -> bool {
        !self.dense.is_empty()
    }

    fn dense_key(&self, position: usize) -> Value {
        (self.first_key.wrapping_add(position as u64) as i64).into()
    }

    pub fn entries(&self) -> impl Iterator<Item = (Value, Value)> {
        let present = self.entries.iter().filter(|entry| entry.key_kind != Kind::Null);
        let dense = self.dense.iter().enumerate().map(|(at, &value)| (self.dense_key(at), value));
        dense.chain(present.map(|entry| (entry.key(), entry.value())))
    }

    pub fn clear(&mut self, may_keep_buffers: bool) {
        if may_keep_buffers && self.entries.capacity().max(self.dense.capacity()) <= KEPT_ROOM {
            self.dense.clear();
            self.entries.clear();
            self.buckets.clear();
            self.len = 0;
        } else {
            *self = Self::default();
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.entries.clone_from(&other.entries);
        self.dense.clone_from(&other.dense);
        self.buckets.clone_from(&other.buckets);
        (self.len, self.first_key) = (other.len, other.first_key);
    }

    /// The value under a key, if the map is dense and has it.
    #[inline(always)]
    pub fn dense_value(&mut self, key: Value) -> Option<&mut Value> {
        let at = usize::try_from(key.bits.wrapping_sub(self.first_key)).ok()?;
        self.dense.get_mut(at).filter(|_| key.kind == Kind::Int)
    }

    #[inline(always)]
    fn bucket(&self, hash: u32) -> usize {
        hash as usize & self.buckets.len().wrapping_sub(1)
    }

    /// The first entry with this hash that `accept`s.
    #[inline(always)]
    pub fn find(&mut self, hash: u32, accept: impl Fn(Value) -> bool) -> Option<&mut Entry> {
        self.position(hash, accept).and_then(|at| self.entry(at))
    }

    #[inline(always)]
    pub fn entry(&mut self, position: usize) -> Option<&mut Entry> {
        self.entries.get_mut(position)
    }

    #[inline(always)]
    pub fn position(&self, hash: u32, accept: impl Fn(Value) -> bool) -> Option<usize> {
        let mut at = *self.buckets.get(self.bucket(hash))? as usize;
        loop {
            let entry = self.entries.get(at)?;
            if entry.hash == hash && accept(entry.key()) {
                return Some(at);
            }
            at = entry.next as usize;
        }
    }

    /// Adds a key that is not there. `hash_int` gives the hash of an int key from its bits.
    #[inline]
    pub fn append(&mut self, hash: u32, key: Value, value: Value, hash_int: impl Fn(u64) -> u32) {
        if self.buckets.is_empty() {
            if !self.is_dense() {
                self.first_key = key.bits;
            }
            if key == self.dense_key(self.dense.len()) {
                return self.dense.push(value);
            }
            self.spread(hash_int);
        }
        self.append_entry(hash, key, value);
    }

    /// As [`Self::append`], unless that would take new buffers. Says whether it was done.
    #[inline(always)]
    pub fn append_if_room(&mut self, hash: u32, key: Value, value: Value) -> bool {
        let (dense, entries) = (self.dense.len(), self.entries.len());
        if dense != 0 && dense != self.dense.capacity() && key == self.dense_key(dense) {
            self.dense.push(value);
        } else if entries * BUCKETS_PER_ENTRY < self.buckets.len()
            && entries != self.entries.capacity()
        {
            self.link(hash, key, value);
        } else {
            return false;
        }
        true
    }

    /// Gives a dense map entries and buckets.
    #[inline(never)]
    pub fn spread(&mut self, hash_int: impl Fn(u64) -> u32) {
        for at in 0..self.dense.len() {
            let key = self.dense_key(at);
            self.append_entry(hash_int(key.bits), key, self.dense[at]);
        }
        self.dense.clear();
        self.dense.shrink_to(KEPT_ROOM);
    }

    #[inline]
    fn append_entry(&mut self, hash: u32, key: Value, value: Value) {
        if self.entries.len() * BUCKETS_PER_ENTRY >= self.buckets.len() {
            self.rebuild();
        }
        self.link(hash, key, value);
    }

    #[inline(always)]
    fn link(&mut self, hash: u32, key: Value, value: Value) {
        let bucket = self.bucket(hash);
        let next = std::mem::replace(&mut self.buckets[bucket], self.entries.len() as u32);
        let (key_bits, key_kind, value_bits, value_kind) =
            (key.bits, key.kind, value.bits, value.kind);
        self.entries.push(Entry { key_bits, value_bits, hash, next, key_kind, value_kind });
        self.len += 1;
    }

    #[inline]
    pub fn remove(&mut self, hash: u32, accept: impl Fn(Value) -> bool) -> Option<Value> {
        let bucket = self.bucket(hash);
        let (mut previous, mut at) = (END, *self.buckets.get(bucket)?);
        let entry = loop {
            let entry = self.entries.get_mut(at as usize)?;
            if entry.hash == hash && accept(entry.key()) {
                break entry;
            }
            (previous, at) = (at, entry.next);
        };
        entry.key_kind = Kind::Null;
        let (next, value) = (entry.next, entry.value());
        match self.entries.get_mut(previous as usize) {
            Some(previous) => previous.next = next,
            None => self.buckets[bucket] = next,
        }
        self.len -= 1;
        // Keeps memory, and the time to walk the map, in proportion to its length.
        if self.entries.len() > 4 * self.len + 3 {
            self.rebuild();
        }
        Some(value)
    }

    /// Closes the holes, and makes room for half as many entries again, or more.
    #[inline(never)]
    fn rebuild(&mut self) {
        if self.len < self.entries.len() {
            // With no branch, since holes are wherever a program made them.
            let mut kept = 0;
            for at in 0..self.entries.len() {
                self.entries[kept] = self.entries[at];
                kept += usize::from(self.entries[at].key_kind != Kind::Null);
            }
            self.entries.truncate(kept);
        }
        let room = (self.len + self.len / 2 + 2).next_power_of_two().max(FIRST_ROOM);
        let buckets = room * BUCKETS_PER_ENTRY;
        self.entries.shrink_to(room.max(KEPT_ROOM));
        self.entries.reserve_exact(room - self.len);
        self.buckets.clear();
        self.buckets.shrink_to(buckets.max(KEPT_ROOM * BUCKETS_PER_ENTRY));
        self.buckets.resize(buckets, END);
        for (at, entry) in self.entries.iter_mut().enumerate() {
            let bucket = &mut self.buckets[entry.hash as usize & (buckets - 1)];
            entry.next = std::mem::replace(bucket, at as u32);
        }
    }
}
