//! The operand modes: the places that an op can read and write, as types.

use super::{Cursor, Flow, read};
use crate::value::{Kind, Value};

/// An operand mode that can be read.
pub(in crate::fast) trait Source: 'static {
    unsafe fn read(at: &Cursor, operand: u32) -> Flow<Value>;
}

/// An operand mode that can be written too.
pub(in crate::fast) trait Target: 'static {
    unsafe fn address(at: &Cursor, operand: u32) -> Flow<*mut Value>;
}

impl<T: Target> Source for T {
    #[inline(always)]
    unsafe fn read(at: &Cursor, operand: u32) -> Flow<Value> {
        Ok(read(T::address(at, operand)?))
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
    unsafe fn read(_: &Cursor, operand: u32) -> Flow<Value> {
        Ok(i64::from(operand as i32).into())
    }
}
