//! Slots for one type of object. An object keeps its slot for life, and a slot counts its states.

use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};

/// Only this many slots keep a dead object's buffer, since the heap's size does not count those.
const SLOTS_THAT_KEEP: usize = 1 << 20;

/// What a pool holds.
pub(crate) trait Object: Default {
    /// The size that counts against the heap guard.
    fn bytes(&self) -> u64;

    /// Empties a dead object. A small buffer kept for the slot's next object spares the allocator.
    fn clear(&mut self, _may_keep_buffer: bool) {
        *self = Self::default();
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct SlotState {
    pub generation: u32,
    /// Null for a free slot.
    pub kind: Kind,
}

impl SlotState {
    #[inline(always)]
    fn free(&mut self) {
        self.generation = self.generation.wrapping_add((self.kind != Kind::Null).into());
        self.kind = Kind::Null;
    }
}

#[derive(Default)]
pub(crate) struct Pool<T> {
    pub objects: Vec<T>,
    pub states: Vec<SlotState>,
    /// Highest first. The lowest free slot is always the next one used, so a restored pool hands
    /// out the same handles as the original.
    free: Vec<u32>,
    /// The slots below this are never swept and count for nothing.
    pub permanent: usize,
    /// A new slot's generation: above that of any handle to a slot that was dropped.
    pub first_generation: u32,
}

impl<T: Object> Pool<T> {
    /// Takes a slot, whose object is empty.
    #[inline]
    pub fn claim(&mut self, kind: Kind) -> (Value, &mut T) {
        let index = match self.free.pop() {
            Some(index) => index as usize,
            None => self.append(self.first_generation, Kind::Null, T::default()),
        };
        let state = &mut self.states[index];
        state.kind = kind;
        (Value::handle(kind, index, state.generation), &mut self.objects[index])
    }

    /// As [`Self::claim`], if there is a free slot and its empty object `suits`. Gives its index
    /// and generation.
    #[inline(always)]
    pub fn claim_free_if(&mut self, kind: Kind, suits: impl Fn(&T) -> bool) -> Option<(u32, u32)> {
        let index = *self.free.last()? as usize;
        self.objects.get(index).filter(|object| suits(object))?;
        let state = self.states.get_mut(index)?;
        state.kind = kind;
        self.free.pop();
        Some((index as u32, state.generation))
    }

    pub fn append(&mut self, generation: u32, kind: Kind, object: T) -> usize {
        self.states.push(SlotState { generation, kind });
        self.objects.push(object);
        self.objects.len() - 1
    }

    /// Whether a handle from outside the VM names a live object.
    #[inline]
    pub fn check(&self, handle: Value) -> Result<(), Fault> {
        match self.states.get(handle.index()) {
            Some(now) if now.generation == handle.generation() && now.kind == handle.kind => Ok(()),
            _ => Err(self.stale(handle)),
        }
    }

    #[cold]
    fn stale(&self, handle: Value) -> Fault {
        let now =
            self.states.get(handle.index()).map_or(self.first_generation, |now| now.generation);
        if now > handle.generation() { TrapCode::DeadGate } else { TrapCode::InvalidGate }.into()
    }

    /// Drops the last slots if nothing has used them since the previous sweep, so that one burst
    /// of objects does not weigh on every later collection and snapshot. A sweep must follow.
    pub fn drop_idle_slots(&mut self) {
        while let Some(idle) = self.states.pop_if(|state| state.kind == Kind::Null) {
            self.first_generation = self.first_generation.max(idle.generation);
        }
        let slots = self.states.len();
        self.objects.truncate(slots);
        if self.objects.capacity() > 4 * slots {
            self.objects.shrink_to(2 * slots);
            self.states.shrink_to(2 * slots);
            self.free = Vec::new();
        }
    }

    /// Frees the objects that are not marked, and gives the bytes that remain. `marks` gives the
    /// bits of each 64 slots.
    pub fn sweep(&mut self, marks: impl Fn(usize) -> u64) -> u64 {
        let (mut bytes, mut start) = (0, self.permanent);
        self.free.clear();
        while start < self.states.len() {
            let (group, may_keep) = (start / 64, start < SLOTS_THAT_KEEP);
            let (marks, slots) = (marks(group), start..self.states.len().min(64 * (group + 1)));
            let (states, objects) =
                (&mut self.states[slots.clone()], &mut self.objects[slots.clone()]);
            start = slots.end;
            // Most garbage lies together, and is freed with no test of each slot.
            if marks == 0 {
                states.iter_mut().for_each(SlotState::free);
                objects.iter_mut().for_each(|object| object.clear(may_keep));
                self.free.extend(slots.start as u32..slots.end as u32);
                continue;
            }
            for ((state, object), index) in states.iter_mut().zip(objects).zip(slots) {
                if marks >> (index % 64) & 1 != 0 && state.kind != Kind::Null {
                    bytes += object.bytes();
                } else {
                    state.free();
                    object.clear(may_keep);
                    self.free.push(index as u32);
                }
            }
        }
        self.free.reverse();
        bytes
    }
}
