//! The modules that need no capability.

mod geometry;
mod json;
mod json_build;
mod math;
pub(crate) mod price;
mod random;
mod scan;
mod str_build;
mod str_numbers;
mod str_search;
mod sys;

pub(crate) use json_build::{NOT_FINITE, parse_save as json_parse_save};
pub(crate) use json_build::{parse as json_parse, parse_or_trap as json_parse_or_trap};
pub(crate) use price::surcharge_json;
pub(crate) use random::{Random, scramble};
pub(crate) use str_numbers::{parse_float, parse_int};

use crate::table::Table;
use brasa_vm::{Call, Fault};

pub(crate) fn register(table: &mut Table) {
    sys::register(table);
    random::register(table);
    math::register(table);
    geometry::register(table);
    str_search::register(table);
    str_build::register(table);
    str_numbers::register(table);
    json::register(table);
}

/// Gives a new string as the next result.
#[inline]
pub(crate) fn push_str(call: &mut Call, text: &str) -> Result<(), Fault> {
    let string = call.heap_mut().new_str(text)?;
    call.push(string);
    Ok(())
}

/// Gives a new array as the next result.
#[inline]
pub(crate) fn push_array(call: &mut Call, items: &[brasa_vm::Value]) -> Result<(), Fault> {
    let array = call.heap_mut().new_array(items)?;
    call.push(array);
    Ok(())
}
