//! Slots for one type of object. An object keeps its slot for life, and a slot counts its tenants.

use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};

/// What a pool holds.
pub(crate) trait Object: Default {
    /// The size that counts against the heap guard.
    fn bytes(&self) -> u64;

    /// Empties a dead object, whose slot has this index.
    fn clear(&mut self, _index: usize) {
        *self = Self::default();
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Tenant {
    pub generation: u32,
    /// Null for a free slot.
    pub kind: Kind,
    marked: bool,
}

#[derive(Default)]
pub(crate) struct Pool<T> {
    pub objects: Vec<T>,
    pub tenants: Vec<Tenant>,
    /// Highest first. The lowest free slot is always the next one used, so a restored pool hands
    /// out the same handles as the original.
    free: Vec<u32>,
    /// The slots below this are never swept and count for nothing.
    pub permanent: usize,
}

impl<T: Object> Pool<T> {
    /// Takes a slot, whose object is empty.
    #[inline]
    pub fn claim(&mut self, kind: Kind) -> (Value, &mut T) {
        let index = match self.free.pop() {
            Some(index) => index as usize,
            None => self.append(0, Kind::Null, T::default()),
        };
        let tenant = &mut self.tenants[index];
        tenant.kind = kind;
        (Value::handle(kind, index, tenant.generation), &mut self.objects[index])
    }

    pub fn append(&mut self, generation: u32, kind: Kind, object: T) -> usize {
        self.tenants.push(Tenant { generation, kind, marked: false });
        self.objects.push(object);
        self.objects.len() - 1
    }

    /// Whether a handle from outside the VM names a live object.
    #[inline]
    pub fn check(&self, handle: Value) -> Result<(), Fault> {
        match self.tenants.get(handle.index()) {
            Some(now) if now.generation == handle.generation() && now.kind == handle.kind => Ok(()),
            Some(now) if now.generation > handle.generation() => Err(TrapCode::DeadGate.into()),
            _ => Err(TrapCode::InvalidGate.into()),
        }
    }

    /// Marks an object, and says whether this was the first time.
    #[inline]
    pub fn mark(&mut self, handle: Value) -> bool {
        !std::mem::replace(&mut self.tenants[handle.index()].marked, true)
    }

    pub fn mark_all(&mut self) {
        self.tenants.iter_mut().for_each(|tenant| tenant.marked = true);
    }

    /// Frees what is not marked, and gives the bytes that remain.
    pub fn sweep(&mut self) -> u64 {
        self.free.clear();
        let mut bytes = 0;
        let slots = self.tenants.iter_mut().zip(&mut self.objects).enumerate();
        for (index, (tenant, object)) in slots.skip(self.permanent).rev() {
            let marked = std::mem::take(&mut tenant.marked);
            if tenant.kind != Kind::Null {
                if marked {
                    bytes += object.bytes();
                    continue;
                }
                object.clear(index);
                tenant.kind = Kind::Null;
                tenant.generation = tenant.generation.wrapping_add(1);
            }
            self.free.push(index as u32);
        }
        bytes
    }
}
