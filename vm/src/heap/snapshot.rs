//! The heap as plain data, and back.

use super::pool::{Object, Pool};
use super::{Heap, HeapMut, Task};
use crate::snapshot::{SnapshotError, ensure};
use crate::value::{Kind, Value};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Slots<T> {
    first_generation: u32,
    /// Each slot's generation, its kind (null when free) and its contents.
    slots: Vec<(u32, Kind, T)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SavedHeap {
    /// Each list's length; the items of all of them follow each other in `items`.
    lists: Slots<u32>,
    items: Vec<Value>,
    /// Each string's length in bytes, within `text`.
    strings: Slots<u32>,
    text: String,
    maps: Slots<Vec<(Value, Value)>>,
    /// Whether each task is done.
    tasks: Slots<bool>,
    pinned: Vec<Value>,
}

fn save<T, U>(pool: &Pool<T>, mut contents: impl FnMut(&T) -> U) -> Slots<U> {
    let slots = pool.tenants.iter().zip(&pool.objects).skip(pool.permanent);
    let slots = slots.map(|(tenant, object)| (tenant.generation, tenant.kind, contents(object)));
    Slots { first_generation: pool.first_generation, slots: slots.collect() }
}

fn restore<T: Object, U>(
    pool: &mut Pool<T>,
    saved: &Slots<U>,
    kinds: &[Kind],
    mut object: impl FnMut(&U) -> Option<T>,
) -> Result<(), SnapshotError> {
    pool.first_generation = saved.first_generation;
    for (generation, kind, contents) in &saved.slots {
        ensure(*kind == Kind::Null || kinds.contains(kind), "an object is of the wrong kind")?;
        let object = object(contents).ok_or(SnapshotError("an object is cut off"))?;
        pool.append(*generation, *kind, if *kind == Kind::Null { T::default() } else { object });
    }
    pool.mark_all();
    Ok(())
}

impl Heap {
    pub(crate) fn save(&self) -> SavedHeap {
        let (mut items, mut text) = (Vec::new(), String::new());
        SavedHeap {
            lists: save(&self.lists, |list| {
                items.extend(list.iter().map(|item| item.canonical()));
                list.len() as u32
            }),
            strings: save(&self.strings, |string| {
                text.push_str(&string.text);
                string.text.len() as u32
            }),
            maps: save(&self.maps, |map| map.entries().collect()),
            tasks: save(&self.tasks, |task| task.done),
            pinned: self.pinned.clone(),
            items,
            text,
        }
    }

    /// Fills a heap that holds only its literals. `takes_closure` says which functions may be in
    /// a closure. Afterwards `bytes` counts the objects alone.
    pub(crate) fn restore(
        &mut self,
        saved: &SavedHeap,
        takes_closure: impl Fn(i64) -> bool,
    ) -> Result<(), SnapshotError> {
        let (mut items, mut text) = (&saved.items[..], &saved.text[..]);
        let list_kinds = [Kind::Array, Kind::Record, Kind::Closure];
        restore(&mut self.lists, &saved.lists, &list_kinds, |&length| {
            items.split_off(..length as usize).map(<[Value]>::to_vec)
        })?;
        restore(&mut self.strings, &saved.strings, &[Kind::Str], |&length| {
            let (string, rest) = text.split_at_checked(length as usize)?;
            text = rest;
            Some(string.into())
        })?;
        restore(&mut self.maps, &saved.maps, &[Kind::Map], |_| Some(Default::default()))?;
        restore(&mut self.tasks, &saved.tasks, &[Kind::Task], |&done| Some(Task { done }))?;

        for (tenant, list) in self.lists.tenants.iter().zip(&self.lists.objects) {
            let function = list.first().and_then(|function| function.as_int());
            let callable = tenant.kind != Kind::Closure || function.is_some_and(&takes_closure);
            ensure(callable, "a closure has no function")?;
        }
        for (index, (generation, kind, entries)) in saved.maps.slots.iter().enumerate() {
            for &(key, value) in entries {
                let added =
                    HeapMut(self).map_set(Value::handle(*kind, index, *generation), key, value);
                ensure(added.is_ok(), "a map has a bad entry")?;
            }
        }
        self.check_saved(&saved.items)?;
        self.check_saved(&saved.pinned)?;
        self.pinned.clone_from(&saved.pinned);
        self.sweep();
        Ok(())
    }

    pub(crate) fn check_saved(&self, values: &[Value]) -> Result<(), SnapshotError> {
        ensure(self.check_all(values).is_ok(), "a handle names no object")
    }
}
