//! Mark and sweep, without recursion.

use super::Heap;
use crate::value::{Kind, Value};
use std::mem;

/// A bit for each slot of a pool. They fit the cache where the slots themselves do not.
struct Marks(Vec<u64>);

impl Marks {
    fn new(slots: usize) -> Self {
        Self(vec![0; slots.div_ceil(64)])
    }

    /// Says whether the bit was clear.
    #[inline(always)]
    fn set(&mut self, index: usize) -> bool {
        let (word, bit) = (&mut self.0[index / 64], 1 << (index % 64));
        mem::replace(word, *word | bit) & bit == 0
    }
}

#[inline(always)]
fn is_worth_sorting(indices: &[u32], slots: usize) -> bool {
    const FEWEST: usize = 4096;
    indices.len() >= FEWEST.max(slots / 64)
}

/// Sorts distinct indices below `slots`, if there are enough to be worth it. Objects are then read
/// in the order of their addresses, which is several times as fast as reading them at random.
fn put_in_order(indices: &mut Vec<u32>, slots: usize) {
    if !is_worth_sorting(indices, slots) {
        return;
    }
    let mut marks = Marks::new(slots);
    indices.drain(..).for_each(|index| _ = marks.set(index as usize));
    for (first, mut word) in (0..).step_by(64).zip(marks.0) {
        while word != 0 {
            indices.push(first + word.trailing_zeros());
            word &= word - 1;
        }
    }
}

/// The marks of each pool, and the objects that are marked but whose contents are still to be seen.
struct Marker {
    lists: Marks,
    strings: Marks,
    maps: Marks,
    tasks: Marks,
    unseen_lists: Vec<u32>,
    unseen_maps: Vec<u32>,
}

impl Marker {
    #[inline(always)]
    fn mark_all(&mut self, values: &[Value]) {
        values.iter().for_each(|&value| self.mark(value));
    }

    #[inline(always)]
    fn mark(&mut self, value: Value) {
        if !value.kind.is_handle() {
            return;
        }
        // Tests and not a `match`, whose table of jumps is slower.
        let index = value.index();
        if value.kind.is_list() {
            if self.lists.set(index) {
                self.unseen_lists.push(index as u32);
            }
        } else if value.kind != Kind::Map {
            if value.kind == Kind::Str { &mut self.strings } else { &mut self.tasks }.set(index);
        } else if self.maps.set(index) {
            self.unseen_maps.push(index as u32);
        }
    }
}

impl Heap {
    /// Frees every object that neither the roots nor a pin lead to. Afterwards `bytes` counts
    /// the objects alone.
    pub(crate) fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a [Value]>) {
        let marker = self.mark(roots);
        self.lists.drop_idle_slots();
        self.strings.drop_idle_slots();
        self.maps.drop_idle_slots();
        self.tasks.drop_idle_slots();
        self.bytes = self.lists.sweep(|group| marker.lists.0[group])
            + self.strings.sweep(|group| marker.strings.0[group])
            + self.maps.sweep(|group| marker.maps.0[group])
            + self.tasks.sweep(|group| marker.tasks.0[group]);
    }

    fn mark<'a>(&self, roots: impl Iterator<Item = &'a [Value]>) -> Marker {
        let (lists, maps) = (&self.lists.objects, &self.maps.objects);
        let mut marker = Marker {
            lists: Marks::new(lists.len()),
            strings: Marks::new(self.strings.objects.len()),
            maps: Marks::new(maps.len()),
            tasks: Marks::new(self.tasks.objects.len()),
            unseen_lists: Vec::new(),
            unseen_maps: Vec::new(),
        };
        for values in roots {
            marker.mark_all(values);
        }
        marker.mark_all(&self.pinned);
        let mut batch = Vec::new();
        while !(marker.unseen_lists.is_empty() && marker.unseen_maps.is_empty()) {
            // Depth first while there are few, as a tree's parts are usually near each other.
            while !is_worth_sorting(&marker.unseen_lists, lists.len())
                && let Some(list) = marker.unseen_lists.pop()
            {
                marker.mark_all(&lists[list as usize]);
            }
            mem::swap(&mut batch, &mut marker.unseen_lists);
            put_in_order(&mut batch, lists.len());
            batch.drain(..).for_each(|list| marker.mark_all(&lists[list as usize]));

            mem::swap(&mut batch, &mut marker.unseen_maps);
            put_in_order(&mut batch, maps.len());
            for map in batch.drain(..) {
                maps[map as usize]
                    .entries()
                    .for_each(|(key, value)| marker.mark_all(&[key, value]));
            }
        }
        marker
    }
}
