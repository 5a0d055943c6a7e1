//! The ops that look into a map, with the operands of an [`Object`]. Each tries three ways in turn:
//! directly, by a hash that is at hand, and as the stepper does.

use super::{Cursor, Either, Else, Flow, Halt::Stuck, Object, Or, Source, Step, Target};
use super::{read, write};
use crate::heap::{Heap, LOOKUP_CYCLES};
use crate::isa::Opcode;
use crate::value::{Kind, Value};
use std::hint::cold_path;
use std::marker::PhantomData;

const GET: u16 = Opcode::MapGet.number();
const SET: u16 = Opcode::MapSet.number();

/// `MAP_GET`, `MAP_HAS` or `MAP_SET`.
pub(in crate::fast) type Lookup<const OPCODE: u16, Args> =
    Else<Direct<OPCODE, false, Args>, Else<Hashed<OPCODE, false, Args>, Object<OPCODE>>>;

/// `MAP_GET` and then `UNWRAP`.
pub(in crate::fast) type Fetch<Args> =
    Else<Direct<GET, true, Args>, Or<Hashed<GET, true, Args>, FetchAny>>;

impl Cursor<'_, '_, '_> {
    /// Ends a `MAP_GET` or `MAP_HAS`.
    #[inline(always)]
    unsafe fn answer<const OPCODE: u16, const UNWRAPS: bool>(
        &mut self,
        found: Option<Value>,
    ) -> Flow {
        let result = if OPCODE == GET { Value::from(found) } else { found.is_some().into() };
        if UNWRAPS && result.kind == Kind::Null {
            return Err(Stuck);
        }
        write(self.slot(self.inst().to), result);
        self.advance_after_lookup()
    }

    #[inline(always)]
    unsafe fn advance_after_lookup(&mut self) -> Flow {
        self.cx.core.heap.work += LOOKUP_CYCLES;
        self.advance_charged(LOOKUP_CYCLES)
    }
}

/// Finds an int in a dense map, or a string where it was last found.
pub(in crate::fast) struct Direct<const OPCODE: u16, const UNWRAPS: bool, Args>(PhantomData<Args>);

impl<const OPCODE: u16, const UNWRAPS: bool, Args: Target> Step for Direct<OPCODE, UNWRAPS, Args> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (map, key) = (Args::find(at, at.inst().a)?, Args::find(at, at.inst().b)?);
        if !map.is(Kind::Map) {
            return Err(Stuck);
        }
        let heap = &mut at.cx.core.heap;
        debug_assert!(heap.check(map.value()).is_ok() && heap.check(key.value()).is_ok());
        let table = heap.maps.objects.get_unchecked_mut(map.value().index());
        if !key.is(Kind::Int) {
            if !key.is(Kind::Str) {
                return Err(Stuck);
            }
            let text = heap.strings.objects.get_unchecked(key.value().index());
            let entry = &raw mut *text.remembered_entry(key.value(), table).ok_or(Stuck)?;
            if OPCODE != SET {
                return at.answer::<OPCODE, UNWRAPS>(Some((*entry).value()));
            }
            (*entry).set_value(Args::read(at, at.inst().c)?);
            return at.advance_after_lookup();
        }
        let Some(value) = table.dense_value(key.int().into()).map(|value| &raw mut *value) else {
            cold_path();
            let is_absent = OPCODE != SET && table.is_dense();
            return if is_absent { at.answer::<OPCODE, UNWRAPS>(None) } else { Err(Stuck) };
        };
        if OPCODE != SET {
            return at.answer::<OPCODE, UNWRAPS>(Some(read(value)));
        }
        write(value, Args::read(at, at.inst().c)?);
        at.advance_after_lookup()
    }
}

pub(in crate::fast) struct Hashed<const OPCODE: u16, const UNWRAPS: bool, Args>(PhantomData<Args>);

impl<const OPCODE: u16, const UNWRAPS: bool, Args: Target> Step for Hashed<OPCODE, UNWRAPS, Args> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (map, key) = (Args::read(at, at.inst().a)?, Args::read(at, at.inst().b)?);
        if OPCODE == SET {
            let value = Args::read(at, at.inst().c)?;
            let work = at.cx.core.heap.quick_set(map, key, value).ok_or(Stuck)?;
            return at.advance_charged(work);
        }
        let found = at.cx.core.heap.quick_get(map, key).ok_or(Stuck)?;
        at.answer::<OPCODE, UNWRAPS>(found)
    }
}

pub(in crate::fast) struct FetchAny;

impl FetchAny {
    /// Gives the work done. If the stepper is to run it again, the charge is taken back.
    #[inline(never)]
    unsafe fn apply(
        heap: &mut Heap,
        map: *const Value,
        key: *const Value,
        to: *mut Value,
    ) -> Option<u64> {
        let before = heap.work;
        let found = heap.get(read(map), read(key)).ok().flatten();
        let Some(value) = found.filter(|value| value.kind != Kind::Null) else {
            heap.work = before;
            return None;
        };
        write(to, value);
        Some(heap.work - before)
    }
}

impl Step for FetchAny {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (map, key) = (Either::address(at, at.inst().a)?, Either::address(at, at.inst().b)?);
        let to = at.slot(at.inst().to);
        let work = Self::apply(&mut at.cx.core.heap, map, key, to).ok_or(Stuck)?;
        at.advance_charged(work)
    }
}
