//! The operand modes: the places that an op can read and write, as types.

use super::{Cursor, Flow, read, write};
use crate::value::{Kind, Value};

/// An operand mode that can be read.
pub(in crate::fast) trait Source: 'static {
    unsafe fn find(at: &Cursor, operand: u32) -> Flow<Found>;

    #[inline(always)]
    unsafe fn read(at: &Cursor, operand: u32) -> Flow<Value> {
        Ok(Self::find(at, operand)?.value())
    }
}

/// An operand. One in memory is loaded once its kind is known, so that a float can go straight to a
/// float register.
#[derive(Clone, Copy)]
pub(in crate::fast) enum Found {
    At(*const Value),
    Loaded(Value),
}

impl Found {
    #[inline(always)]
    pub(super) unsafe fn value(self) -> Value {
        match self {
            Self::At(address) => read(address),
            Self::Loaded(value) => value,
        }
    }

    #[inline(always)]
    pub(super) unsafe fn is(self, kind: Kind) -> bool {
        self.value().kind == kind
    }

    #[inline(always)]
    pub(super) unsafe fn int(self) -> i64 {
        self.value().bits as i64
    }

    #[inline(always)]
    pub(super) unsafe fn float(self) -> f64 {
        match self {
            Self::At(address) => *(&raw const (*address).bits).cast(),
            Self::Loaded(value) => f64::from_bits(value.bits),
        }
    }
}

/// An operand mode that can be written.
pub(in crate::fast) trait Sink: 'static {
    unsafe fn write(at: &mut Cursor, operand: u32, value: Value) -> Flow;
}

/// An operand mode that is a place in memory, and so both.
pub(in crate::fast) trait Target: 'static {
    unsafe fn address(at: &Cursor, operand: u32) -> Flow<*mut Value>;
}

impl<T: Target> Source for T {
    #[inline(always)]
    unsafe fn find(at: &Cursor, operand: u32) -> Flow<Found> {
        Ok(Found::At(T::address(at, operand)?))
    }
}

impl<T: Target> Sink for T {
    #[inline(always)]
    unsafe fn write(at: &mut Cursor, operand: u32, value: Value) -> Flow {
        write(T::address(at, operand)?, value);
        Ok(())
    }
}

pub(in crate::fast) struct Slot;
pub(in crate::fast) struct Static;
/// The record's slot is in the low half of the operand, and the field in the high half.
pub(in crate::fast) struct Field;
pub(in crate::fast) struct Int;
/// A slot, or a static if the lowest bit is set: for ops too heavy to deserve a form for each.
pub(in crate::fast) struct Either;

impl Target for Slot {
    #[inline(always)]
    unsafe fn address(at: &Cursor, operand: u32) -> Flow<*mut Value> {
        Ok(at.slot(operand))
    }
}

impl Target for Static {
    #[inline(always)]
    unsafe fn address(at: &Cursor, operand: u32) -> Flow<*mut Value> {
        Ok(at.statics(operand, 1))
    }
}

impl Target for Field {
    #[inline(always)]
    unsafe fn address(at: &Cursor, operand: u32) -> Flow<*mut Value> {
        at.item(read(at.slot(operand & 0xffff)), Kind::Record, (operand >> 16).into())
    }
}

impl Target for Either {
    #[inline(always)]
    unsafe fn address(at: &Cursor, operand: u32) -> Flow<*mut Value> {
        let bytes = operand & !1;
        Ok(if operand & 1 == 0 { at.slot(bytes) } else { at.statics(bytes, 1) })
    }
}

impl Source for Int {
    #[inline(always)]
    unsafe fn find(_: &Cursor, operand: u32) -> Flow<Found> {
        Ok(Found::Loaded(i64::from(operand as i32).into()))
    }
}
