//! Makes JSON values on the heap, from text or from other values.

use super::price::{COPIED_VALUE, surcharge, surcharge_json};
use crate::Rules;
use crate::faults::{bad_argument, limit};
use brasa_vm::{Call, Fault, HeapMut, Kind, Value};
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use std::fmt;

const MAX_DEPTH: usize = 256;
/// Shared parts are copied each time they appear, so a small value can have an enormous copy.
const MAX_COPIED_VALUES: usize = 1 << 20;

fn too_deep() -> Fault {
    limit(format!("the value is nested over {MAX_DEPTH} deep, or contains itself"))
}

/// The value that a text spells or, in the inner result, what is wrong with the text.
pub(crate) fn parse(call: &mut Call, text: &str) -> Result<Result<Value, String>, Fault> {
    parse_with_nulls(call, text, &[])
}

/// The floats that JSON lacks, as a save spells them.
pub(crate) const NOT_FINITE: [(&str, f64); 3] =
    [("inf", f64::INFINITY), ("-inf", f64::NEG_INFINITY), ("NaN", f64::NAN)];

/// As [`parse`], but [`NOT_FINITE`] words are numbers. The parser is shown `null` for each.
pub(crate) fn parse_save(call: &mut Call, text: &str) -> Result<Result<Value, String>, Fault> {
    let (mut json, mut nulls) = (String::with_capacity(text.len()), Vec::new());
    let (mut rest, mut quoted, mut escaped) = (text, false, false);
    while let Some(next) = rest.chars().next() {
        if !quoted && let Some((word, value)) = null_or_not_finite(rest) {
            json.push_str("null");
            nulls.push(value);
            rest = &rest[word.len()..];
            continue;
        }
        quoted ^= next == '"' && !escaped;
        escaped = next == '\\' && !escaped;
        json.push(next);
        rest = &rest[next.len_utf8()..];
    }
    parse_with_nulls(call, &json, &nulls)
}

fn null_or_not_finite(text: &str) -> Option<(&'static str, Value)> {
    let words = NOT_FINITE.iter().map(|&(word, number)| (word, number.into()));
    words.chain([("null", Value::NULL)]).find(|(word, _)| text.starts_with(word))
}

/// `nulls` gives the value of each `null` in the text, in order.
fn parse_with_nulls(
    call: &mut Call,
    text: &str,
    nulls: &[Value],
) -> Result<Result<Value, String>, Fault> {
    call.charge(2 * text.len() as u64);
    let mut reader = serde_json::Deserializer::from_str(text.trim_start_matches('\u{feff}'));
    reader.disable_recursion_limit();
    let mut builder = Builder { heap: call.heap_mut(), nulls, depth: 0, fault: None };
    let parsed = builder.deserialize(&mut reader).and_then(|value| reader.end().map(|()| value));
    builder.fault.map_or(Ok(parsed.map_err(|error| error.to_string())), Err)
}

pub(crate) fn parse_or_trap(call: &mut Call, rules: Rules, text: &str) -> Result<(), Fault> {
    surcharge_json(call, rules, text);
    let value = parse(call, text)?.map_err(|why| bad_argument(format!("invalid JSON: {why}")))?;
    call.push(value);
    Ok(())
}

struct Builder<'a> {
    heap: HeapMut<'a>,
    nulls: &'a [Value],
    depth: usize,
    /// Kept aside because serde's errors carry only text.
    fault: Option<Fault>,
}

impl Builder<'_> {
    fn attempt<T, E: de::Error>(
        &mut self,
        act: impl FnOnce(&mut HeapMut) -> Result<T, Fault>,
    ) -> Result<T, E> {
        act(&mut self.heap).map_err(|fault| E::custom(self.fault.insert(fault)))
    }

    fn nested<E: de::Error>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Value, E>,
    ) -> Result<Value, E> {
        if self.depth == MAX_DEPTH {
            return Err(E::custom(format!("nested over {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }
}

impl<'de> DeserializeSeed<'de> for &mut Builder<'_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, reader: D) -> Result<Value, D::Error> {
        reader.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Builder<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(self.nulls.split_off_first().copied().into())
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(i64::try_from(value).map_or(Value::from(value as f64), Value::from))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Value, E> {
        self.attempt(|heap| heap.new_str(text))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        self.nested(|builder| {
            let array = builder.attempt(|heap| heap.new_array(&[]))?;
            while let Some(item) = items.next_element_seed(&mut *builder)? {
                builder.attempt(|heap| heap.array_push(array, item))?;
            }
            Ok(array)
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        self.nested(|builder| {
            let map = builder.attempt(|heap| heap.new_map())?;
            while let Some(key) = entries.next_key_seed(&mut *builder)? {
                let value = entries.next_value_seed(&mut *builder)?;
                builder.attempt(|heap| heap.map_set(map, key, value))?;
            }
            Ok(map)
        })
    }
}

/// A deep copy that shares nothing that can change, so that JSON never aliases a typed array.
pub(super) fn copy(call: &mut Call, rules: Rules, value: Value) -> Result<Value, Fault> {
    surcharge(call, rules, COPIED_VALUE, 1);
    Copier { call, rules, copied: 0 }.copy(value, 0)
}

struct Copier<'a, 'call> {
    call: &'a mut Call<'call>,
    rules: Rules,
    copied: usize,
}

impl Copier<'_, '_> {
    fn copy(&mut self, value: Value, depth: usize) -> Result<Value, Fault> {
        match value.kind() {
            Kind::Null | Kind::Bool | Kind::Int | Kind::Float | Kind::Str => Ok(value),
            Kind::Array | Kind::Record | Kind::Map if depth == MAX_DEPTH => Err(too_deep()),
            Kind::Array | Kind::Record => self.copy_list(value, depth + 1),
            Kind::Map => self.copy_map(value, depth + 1),
            _ => Err(bad_argument("JSON cannot hold a function or a task")),
        }
    }

    fn admit(&mut self, values: usize) -> Result<(), Fault> {
        self.copied += values;
        if self.copied > MAX_COPIED_VALUES {
            return Err(limit(format!("the value has over {MAX_COPIED_VALUES} parts")));
        }
        self.call.charge(4 * values as u64);
        surcharge(self.call, self.rules, COPIED_VALUE, values);
        Ok(())
    }

    fn copy_list(&mut self, list: Value, depth: usize) -> Result<Value, Fault> {
        self.admit(self.call.heap().items(list)?.len())?;
        let mut items = self.call.heap().items(list)?.to_vec();
        for item in &mut items {
            *item = self.copy(*item, depth)?;
        }
        self.call.heap_mut().new_array(&items)
    }

    fn copy_map(&mut self, map: Value, depth: usize) -> Result<Value, Fault> {
        self.admit(2 * self.call.heap().len_of(map)?)?;
        let entries: Vec<_> = self.call.heap().entries(map)?.collect();
        let copy = self.call.heap_mut().new_map()?;
        for (mut key, value) in entries {
            let value = self.copy(value, depth)?;
            if key.kind() != Kind::Str {
                let text = self.call.heap_mut().text(key)?;
                // An object's text can be long, and a copy has one limit in all.
                self.admit(text.len())?;
                key = self.call.heap_mut().new_str(&text)?;
            }
            self.call.heap_mut().map_set(copy, key, value)?;
        }
        Ok(copy)
    }
}
