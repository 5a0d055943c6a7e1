//! Mark and sweep, without recursion.

use super::Heap;
use crate::value::{Kind, Value};

impl Heap {
    /// Frees every object that neither the roots nor a pin lead to. Afterwards `bytes` counts
    /// the objects alone.
    pub(crate) fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a [Value]>) {
        let mut gray = Vec::new();
        roots.flatten().for_each(|&root| self.shade(root, &mut gray));
        for index in 0..self.pinned.len() {
            self.shade(self.pinned[index], &mut gray);
        }
        // Taken out so that an object can be read while others are marked.
        let lists = std::mem::take(&mut self.lists.objects);
        let maps = std::mem::take(&mut self.maps.objects);
        while let Some(object) = gray.pop() {
            if object.kind == Kind::Map {
                for (key, value) in maps[object.index()].entries() {
                    self.shade(key, &mut gray);
                    self.shade(value, &mut gray);
                }
            } else {
                lists[object.index()].iter().for_each(|&item| self.shade(item, &mut gray));
            }
        }
        (self.lists.objects, self.maps.objects) = (lists, maps);
        self.lists.drop_idle_slots();
        self.strings.drop_idle_slots();
        self.maps.drop_idle_slots();
        self.tasks.drop_idle_slots();
        self.sweep();
    }

    pub(super) fn sweep(&mut self) {
        self.bytes =
            self.lists.sweep() + self.strings.sweep() + self.maps.sweep() + self.tasks.sweep();
    }

    /// Marks a value, and queues it if its contents are still to be seen.
    #[inline(always)]
    fn shade(&mut self, value: Value, gray: &mut Vec<Value>) {
        let unseen_contents = match value.kind {
            Kind::Null | Kind::Bool | Kind::Int | Kind::Float => false,
            Kind::Array | Kind::Record | Kind::Closure => self.lists.mark(value),
            Kind::Map => self.maps.mark(value),
            Kind::Str => {
                self.strings.mark(value);
                false
            }
            Kind::Task => {
                self.tasks.mark(value);
                false
            }
        };
        if unseen_contents {
            gray.push(value);
        }
    }
}
