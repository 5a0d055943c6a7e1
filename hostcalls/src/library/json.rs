//! The `json` module. A JSON value is a plain value: an object is a map with string keys.

use super::json_build::{copy, parse_or_trap};
use super::math::to_int;
use super::price::{JSON_VALUE, LISTING, surcharge, surcharge_json};
use super::{push_array, push_str};
use crate::Rules;
use crate::faults::bad_argument;
use crate::table::{Table, define, define_enum, host_enum};
use brasa_vm::{Call, Fault, Kind, TrapCode, Value};

host_enum! {
    enum JsonKind { Null, Bool, Number, Str, Array, Object, }
}

impl JsonKind {
    fn of(value: Value) -> Self {
        match value.kind() {
            Kind::Bool => Self::Bool,
            Kind::Int | Kind::Float => Self::Number,
            Kind::Str => Self::Str,
            Kind::Array => Self::Array,
            Kind::Map => Self::Object,
            _ => Self::Null,
        }
    }
}

/// The first argument, if it is of this kind.
fn subject(call: &Call, kind: JsonKind) -> Option<Value> {
    Some(call.arg(0)).filter(|&value| JsonKind::of(value) == kind)
}

/// The first argument, for a change that only this kind allows.
fn changed(call: &Call, kind: JsonKind) -> Result<Value, Fault> {
    subject(call, kind).ok_or_else(|| {
        let found = JsonKind::of(call.arg(0));
        bad_argument(format!("the JSON value's kind is {found:?}, and this needs {kind:?}"))
    })
}

/// Defines a function that has one result.
fn reader(
    table: &mut Table,
    declaration: &str,
    doc: &str,
    read: impl Fn(&mut Call) -> Result<Value, Fault> + Send + Sync + 'static,
) {
    define(table, &format!("json.{declaration}"), 4).doc(doc).handler(move |devices, call| {
        surcharge(call, devices.rules, JSON_VALUE, 1);
        let result = read(call)?;
        call.push(result);
        Ok(())
    });
}

pub(super) fn register(table: &mut Table) {
    define_enum(table, "JsonKind", JsonKind::ALL, "What a JSON value is.");
    register_making(table);
    register_scalars(table);
    register_looking(table);
    register_listing(table);
    register_changing(table);
}

fn register_making(table: &mut Table) {
    define(table, "json.parse(text: str) -> json", 20)
        .doc("Reads JSON text as a value. Bad text traps with its line and column, which `try` catches.")
        .handler(|devices, call| {
            let text = call.str(0).to_owned();
            parse_or_trap(call, devices.rules, &text)
        });
    define(table, "json.stringify(value: any) -> str", 20)
        .doc("A value as compact JSON text. JSON has no infinity or NaN, so those become `null`.")
        .handler(|devices, call| {
            let (value, mut heap) = (call.arg(0), call.heap_mut());
            let text =
                if devices.rules.exact_saves { heap.strict_json(value) } else { heap.json(value) }?;
            surcharge_json(call, devices.rules, &text);
            push_str(call, &text)
        });
    define(table, "json.from(value: any) -> json", 4)
        .doc("A deep copy of a value, as JSON.")
        .handler(|devices, call| {
            let copy = copy(call, devices.rules, call.arg(0))?;
            call.push(copy);
            Ok(())
        });
    reader(table, "object() -> json", "A new, empty object.", |call| call.heap_mut().new_map());
    reader(table, "array() -> json", "A new, empty array.", |call| call.heap_mut().new_array(&[]));
    reader(table, "null() -> json", "JSON's null.", |_| Ok(Value::NULL));
}

fn register_scalars(table: &mut Table) {
    reader(table, "kind(value: json) -> JsonKind", "What the value is.", |call| {
        Ok((JsonKind::of(call.arg(0)) as i64).into())
    });
    reader(table, "is_null(value: json) -> bool", "Whether the value is null.", |call| {
        Ok(subject(call, JsonKind::Null).is_some().into())
    });
    reader(table, "as_bool(value: json) -> bool?", "The value, if it is a bool.", |call| {
        Ok(call.arg(0).as_bool().into())
    });
    reader(table, "as_int(value: json) -> int?", "The value, if it is a whole number.", |call| {
        let whole = || call.arg(0).as_float().filter(|&number| libm::floor(number) == number);
        Ok(call.arg(0).as_int().or_else(|| to_int(whole()?).ok()).into())
    });
    reader(table, "as_float(value: json) -> float?", "The value, if it is a number.", |call| {
        Ok(call.arg(0).as_float().into())
    });
    reader(table, "as_str(value: json) -> str?", "The value, if it is a string.", |call| {
        Ok(subject(call, JsonKind::Str).into())
    });
}

fn member(call: &mut Call) -> Result<Option<Value>, Fault> {
    let key = call.arg(1);
    subject(call, JsonKind::Object).map_or(Ok(None), |map| call.heap_mut().map_get(map, key))
}

fn items<'a>(call: &'a Call) -> Result<&'a [Value], Fault> {
    subject(call, JsonKind::Array).map_or(Ok(&[]), |array| call.heap().items(array))
}

fn register_looking(table: &mut Table) {
    let doc = "An object's member, also written `value[key]`. It is null if there is none or this is no object, so lookups can be chained.";
    reader(table, "get(value: json, key: str) -> json", doc, |call| Ok(member(call)?.into()));
    let doc = "An array's item, also written `value[index]`; null if there is none.";
    reader(table, "at(value: json, index: int) -> json", doc, |call| {
        let index = usize::try_from(call.int(1)).unwrap_or(usize::MAX);
        Ok(items(call)?.get(index).copied().into())
    });
    let doc = "Whether this is an object with such a member.";
    reader(table, "has(value: json, key: str) -> bool", doc, |call| {
        Ok(member(call)?.is_some().into())
    });
    let doc = "How many items an array or members an object has; 0 for anything else.";
    reader(table, "len(value: json) -> int", doc, |call| {
        let container = subject(call, JsonKind::Array).or(subject(call, JsonKind::Object));
        Ok((container.map_or(Ok(0), |container| call.heap().len_of(container))? as i64).into())
    });
}

/// Gives one half of each member of the first argument.
fn push_members(
    call: &mut Call,
    rules: Rules,
    half: fn((Value, Value)) -> Value,
) -> Result<(), Fault> {
    let halves: Vec<Value> = match subject(call, JsonKind::Object) {
        Some(map) => call.heap().entries(map)?.map(half).collect(),
        None => Vec::new(),
    };
    call.charge(halves.len() as u64);
    surcharge(call, rules, LISTING, 1);
    push_array(call, &halves)
}

fn register_listing(table: &mut Table) {
    define(table, "json.keys(value: json) -> [str]", 10)
        .doc("An object's keys, in order. It is empty for anything else.")
        .handler(|devices, call| push_members(call, devices.rules, |(key, _)| key));
    define(table, "json.values(value: json) -> [json]", 10)
        .doc("An array's items or an object's values, to loop over. It is empty for anything else.")
        .handler(|devices, call| {
            let items = items(call)?.to_vec();
            call.charge(items.len() as u64);
            if items.is_empty() {
                push_members(call, devices.rules, |(_, value)| value)
            } else {
                surcharge(call, devices.rules, LISTING, 1);
                push_array(call, &items)
            }
        });
}

fn register_changing(table: &mut Table) {
    define(table, "json.set(object: json, key: str, value: any)", 6)
        .doc("Stores a deep copy of a value in an object; also written `object[key] = value`.")
        .handler(|devices, call| {
            let (object, key) = (changed(call, JsonKind::Object)?, call.arg(1));
            let value = copy(call, devices.rules, call.arg(2))?;
            call.heap_mut().map_set(object, key, value)
        });
    define(table, "json.set_at(array: json, index: int, value: any)", 6)
        .doc("Replaces an array's item with a deep copy of a value; also written `array[index] = value`.")
        .handler(|devices, call| {
            let array = changed(call, JsonKind::Array)?;
            let index = Some(call.int(1)).filter(|&index| index >= 0).ok_or(TrapCode::Oob)?;
            let value = copy(call, devices.rules, call.arg(2))?;
            call.heap_mut().array_set(array, index, value)
        });
    define(table, "json.push(array: json, value: any)", 6)
        .doc("Adds a deep copy of a value to the end of an array.")
        .handler(|devices, call| {
            let array = changed(call, JsonKind::Array)?;
            let value = copy(call, devices.rules, call.arg(1))?;
            call.heap_mut().array_push(array, value)
        });
    let doc = "Takes a member out of an object and gives it; null if there was none.";
    reader(table, "remove(object: json, key: str) -> json", doc, |call| {
        let (object, key) = (changed(call, JsonKind::Object)?, call.arg(1));
        Ok(call.heap_mut().map_remove(object, key)?.into())
    });
}
