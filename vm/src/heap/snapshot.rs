//! The heap as plain data, and back.

use super::pool::{Object, Pool, SlotState};
use super::{Heap, HeapMut};
use crate::snapshot::{SavedHeap, SavedPool, SavedValue, SnapshotError, convert_all, ensure};
use crate::value::{Kind, Value};

fn save<T, U>(pool: &Pool<T>, mut contents: impl FnMut(&T) -> U) -> SavedPool<U> {
    let slots = pool.states.iter().zip(&pool.objects).skip(pool.permanent);
    let slots =
        slots.map(|(state, object)| (state.generation, state.kind.into(), contents(object)));
    SavedPool { first_generation: pool.first_generation, slots: slots.collect() }
}

/// `fill` is given each object empty, and fails if its contents are not all there.
fn restore<T: Object, U>(
    pool: &mut Pool<T>,
    saved: &SavedPool<U>,
    kinds: &[Kind],
    mut fill: impl FnMut(&mut T, &U) -> Option<()>,
) -> Result<(), SnapshotError> {
    pool.first_generation = saved.first_generation;
    pool.states.truncate(pool.permanent);
    pool.objects.resize_with(pool.permanent + saved.slots.len(), T::default);
    let objects = &mut pool.objects[pool.permanent..];
    for ((generation, kind, contents), object) in saved.slots.iter().zip(objects) {
        let kind = Kind::from(*kind);
        ensure(kind == Kind::Null || kinds.contains(&kind), "an object is of the wrong kind")?;
        object.clear(true);
        fill(object, contents).ok_or(SnapshotError("an object is cut off"))?;
        if kind == Kind::Null {
            object.clear(true);
        }
        pool.states.push(SlotState { generation: *generation, kind });
    }
    Ok(())
}

impl Heap {
    pub(crate) fn save(&self) -> SavedHeap {
        let (mut items, mut text) = (Vec::new(), String::new());
        SavedHeap {
            lists: save(&self.lists, |list| {
                items.extend(list.iter().map(|&item| SavedValue::from(item)));
                list.len() as u32
            }),
            strings: save(&self.strings, |string| {
                text.push_str(&string.text);
                string.text.len() as u32
            }),
            maps: save(&self.maps, |map| {
                map.entries().map(|(key, value)| (key.into(), value.into())).collect()
            }),
            tasks: save(&self.tasks, |task| task.done),
            pinned: convert_all(&self.pinned),
            items,
            text,
        }
    }

    /// Replaces all but the permanent strings, in the buffers that the old objects leave.
    /// `takes_closure` says which functions may be in a closure. Afterwards `bytes` counts the objects alone.
    pub(crate) fn restore(
        &mut self,
        saved: &SavedHeap,
        takes_closure: impl Fn(i64) -> bool,
    ) -> Result<(), SnapshotError> {
        let (mut items, mut text) = (&saved.items[..], &saved.text[..]);
        let list_kinds = [Kind::Array, Kind::Record, Kind::Closure];
        (self.bytes, self.ceiling) = (0, u64::MAX);
        restore(&mut self.lists, &saved.lists, &list_kinds, |list, &length| {
            let own = items.split_off(..length as usize)?;
            list.reserve_exact(own.len());
            list.extend(own.iter().map(|&item| Value::from(item)));
            Some(())
        })?;
        restore(&mut self.strings, &saved.strings, &[Kind::Str], |string, &length| {
            let (first, rest) = text.split_at_checked(length as usize)?;
            string.fill(first);
            text = rest;
            Some(())
        })?;
        restore(&mut self.maps, &saved.maps, &[Kind::Map], |_, _| Some(()))?;
        restore(&mut self.tasks, &saved.tasks, &[Kind::Task], |task, &done| {
            task.done = done;
            Some(())
        })?;

        for (state, list) in self.lists.states.iter().zip(&self.lists.objects) {
            let function = list.first().and_then(|function| function.as_int());
            let callable = state.kind != Kind::Closure || function.is_some_and(&takes_closure);
            ensure(callable, "a closure has no function")?;
        }
        for (index, (generation, kind, entries)) in saved.maps.slots.iter().enumerate() {
            let map = Value::handle((*kind).into(), index, *generation);
            for &(key, value) in entries {
                let added = HeapMut(self).map_set(map, key.into(), value.into());
                ensure(added.is_ok(), "a map has a bad entry")?;
            }
        }
        self.check_handles(&saved.items)?;
        self.pinned = self.check_saved(&saved.pinned)?;
        let all = |_| u64::MAX;
        self.bytes = self.lists.sweep(all)
            + self.strings.sweep(all)
            + self.maps.sweep(all)
            + self.tasks.sweep(all);
        Ok(())
    }

    /// The live form of some values, if each handle among them names an object.
    pub(crate) fn check_saved(&self, values: &[SavedValue]) -> Result<Vec<Value>, SnapshotError> {
        self.check_handles(values).map(|()| convert_all(values))
    }

    fn check_handles(&self, values: &[SavedValue]) -> Result<(), SnapshotError> {
        let live = values.iter().all(|&value| self.check(value.into()).is_ok());
        ensure(live, "a handle names no object")
    }
}
