//! A stopped program's values, seen through the types that its source gave them.

use super::{DebugInfo, SourceFrame};
use crate::ir::{MAX_GLOBALS, Place};
use crate::types::{OUTCOME_FIELDS, Param, Type};
use brasa_vm::{Constant, Inspector, Kind, Value};

/// About how many characters of a container's contents its one-line text shows.
const SUMMARY_LENGTH: usize = 80;
const MAX_SHOWN_STRING: usize = 4096;

/// A value with its type. It is good until the program runs again.
#[derive(Clone, Debug)]
pub struct Datum {
    pub(super) held: Held,
    pub(super) ty: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Held {
    Plain(Constant),
    Object(Value),
}

impl Datum {
    pub(super) fn plain(constant: Constant) -> Self {
        Self { ty: Type::of_constant(&constant), held: Held::Plain(constant) }
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Held::Plain(Constant::Bool(value)) = self.held { Some(value) } else { None }
    }

    fn kind(&self) -> Option<Kind> {
        if let Held::Object(object) = self.held { Some(object.kind()) } else { None }
    }

    /// Whether its parts are numbered or keyed, rather than named in the source.
    pub fn is_collection(&self) -> bool {
        matches!(self.kind(), Some(Kind::Array | Kind::Map))
    }
}

type Named = (String, Datum);

/// Reads a stopped program, and never changes it.
#[derive(Clone, Copy)]
pub struct Probe<'a> {
    pub(super) debug: &'a DebugInfo,
    vm: Inspector<'a>,
}

impl<'a> Probe<'a> {
    pub fn new(debug: &'a DebugInfo, vm: Inspector<'a>) -> Self {
        Self { debug, vm }
    }

    fn datum(&self, value: Value, ty: &Type) -> Datum {
        let plain = match value.kind() {
            Kind::Null => Some(Constant::Null),
            Kind::Bool => value.as_bool().map(Constant::Bool),
            Kind::Int => value.as_int().map(Constant::Int),
            Kind::Float => value.as_float().map(Constant::Float),
            _ => self.vm.heap().str(value).ok().map(|text| Constant::Str(text.into())),
        };
        Datum { held: plain.map_or(Held::Object(value), Held::Plain), ty: ty.clone() }
    }

    fn raw(&self, place: &Place, slots: &[Value]) -> Option<Value> {
        let item = |list, index: usize| self.vm.heap().items(list).ok()?.get(index).copied();
        match place {
            Place::Global(slot) => Some(self.vm.global(*slot)),
            Place::Slot(slot) => slots.get(*slot).copied(),
            Place::Capture(index) => item(*slots.first()?, *index),
            Place::Cell(cell) => item(self.raw(cell, slots)?, 0),
            Place::Constant(_) | Place::Inline(_) => None,
        }
    }

    pub(super) fn read(&self, place: &Place, ty: &Type, slots: &[Value]) -> Option<Datum> {
        match place {
            Place::Constant(constant) => {
                Some(Datum { held: Held::Plain(constant.clone()), ty: ty.clone() })
            }
            _ => Some(self.datum(self.raw(place, slots)?, ty)),
        }
    }

    /// A call's own variables that are in scope, given the slots of the frame that holds it.
    pub fn locals(&self, frame: &SourceFrame, slots: &[Value]) -> Vec<Named> {
        if self.debug.is_assembly {
            let slot = |(index, &value)| (format!("slot{index}"), self.datum(value, &Type::Any));
            return slots.iter().enumerate().map(slot).collect();
        }
        self.variables(frame, slots, false)
    }

    /// The variables that a closure uses from around it.
    pub fn captures(&self, frame: &SourceFrame, slots: &[Value]) -> Vec<Named> {
        self.variables(frame, slots, true)
    }

    fn variables(&self, frame: &SourceFrame, slots: &[Value], captured: bool) -> Vec<Named> {
        let all = self.debug.scopes[frame.scope as usize].variables.iter();
        let mut live: Vec<_> =
            all.filter(|v| v.captured == captured && v.pcs.contains(&frame.pc)).collect();
        live.sort_by_key(|variable| variable.order);
        // Of two with one name, the later hides the earlier.
        let visible: indexmap::IndexMap<_, _> = live.into_iter().map(|v| (&v.name, v)).collect();
        visible
            .into_iter()
            .filter_map(|(name, v)| Some((name.clone(), self.read(&v.place, &v.ty, slots)?)))
            .collect()
    }

    pub fn globals(&self) -> Vec<Named> {
        if self.debug.is_assembly {
            let written = (0..MAX_GLOBALS).filter(|&slot| self.vm.global(slot).as_int() != Some(0));
            return written
                .map(|slot| (format!("global{slot}"), self.datum(self.vm.global(slot), &Type::Any)))
                .collect();
        }
        let globals = self.debug.globals.iter();
        globals
            .filter_map(|global| {
                Some((global.name.clone(), self.read(&global.place, &global.ty, &[])?))
            })
            .collect()
    }

    pub fn type_name(&self, datum: &Datum) -> String {
        self.debug.types.name(&datum.ty)
    }

    fn items(&self, datum: &Datum) -> &'a [Value] {
        match datum.held {
            Held::Object(list) if list.kind() != Kind::Closure => {
                self.vm.heap().items(list).unwrap_or_default()
            }
            _ => &[],
        }
    }

    /// The name and the declared values of an enum's variant.
    fn variant(&self, datum: &Datum) -> Option<(String, &'a [Param])> {
        let Type::Enum(index) = datum.ty.present() else { return None };
        let definition = &self.debug.types.enums[*index];
        let position = match datum.held {
            Held::Plain(Constant::Int(position)) if definition.is_plain => position,
            _ => self.items(datum).first()?.as_int()?,
        };
        let variant = definition.variants.get(position as usize)?;
        Some((format!("{}.{}", definition.name, variant.name), &variant.params))
    }

    /// How many parts [`Self::parts`] has.
    pub fn part_count(&self, datum: &Datum) -> usize {
        match datum.held {
            Held::Object(map) if map.kind() == Kind::Map => self.vm.heap().len_of(map).unwrap_or(0),
            _ => self.items(datum).len().saturating_sub(self.variant(datum).is_some().into()),
        }
    }

    /// A map's keys and values.
    pub(super) fn entries(
        &self,
        datum: &Datum,
        skip: usize,
    ) -> impl Iterator<Item = (Datum, Datum)> {
        let (key_type, value_type) = match datum.ty.present() {
            Type::Map(key, value) => (&**key, &**value),
            other => (other, other),
        };
        let entries = match datum.held {
            Held::Object(map) => self.vm.heap().entries(map).ok(),
            Held::Plain(_) => None,
        };
        entries
            .into_iter()
            .flatten()
            .skip(skip)
            .map(|(key, value)| (self.datum(key, key_type), self.datum(value, value_type)))
    }

    /// The fields, items or entries of a value, after the first `skip`.
    pub fn parts(&self, datum: &Datum, skip: usize) -> impl Iterator<Item = Named> {
        let variant = self.variant(datum);
        let items = self.items(datum).get(variant.is_some().into()..).unwrap_or_default();
        let declared = match datum.ty.present() {
            Type::Struct(index) => &self.debug.types.structs[*index].params,
            _ => variant.map_or(&[][..], |(_, values)| values),
        };
        let part = move |index: usize| {
            let (name, ty) = match (declared.get(index), datum.ty.present()) {
                (Some(param), _) => (&*param.name, param.ty.clone()),
                (_, Type::Array(item)) => ("", (**item).clone()),
                (_, Type::Outcome(_)) if index < OUTCOME_FIELDS.len() => {
                    OUTCOME_FIELDS[index].clone()
                }
                (_, Type::Outcome(result)) if let [only] = result.values() => {
                    ("value", only.clone())
                }
                (_, Type::Json) => ("", Type::Json),
                _ => ("", Type::Any),
            };
            let name = if name.is_empty() { format!("[{index}]") } else { name.into() };
            (name, self.datum(items[index], &ty))
        };
        let entries =
            self.entries(datum, skip).map(|(key, value)| (format!("[{}]", self.text(&key)), value));
        (skip..items.len()).map(part).chain(entries)
    }

    /// A value in one line, much as a program would write it.
    pub fn text(&self, datum: &Datum) -> String {
        let mut text = String::new();
        self.write(datum, &mut text);
        text
    }

    fn write(&self, datum: &Datum, out: &mut String) {
        use Type::*;
        let variant = self.variant(datum).map(|(name, _)| name);
        let (open, close) = match (&datum.held, datum.ty.present()) {
            _ if let Some(name) = &variant
                && self.part_count(datum) == 0 =>
            {
                return out.push_str(name);
            }
            _ if let Some(name) = variant => (name + "(", ")"),
            (Held::Plain(Constant::Int(0)), ty) if !matches!(ty, Int | Json | Any) => {
                return out.push_str("(not initialised)");
            }
            (Held::Plain(constant), _) => return out.push_str(&literal(constant)),
            (Held::Object(task), Task) => {
                let is_done = self.vm.heap().task_done(*task).unwrap_or(true);
                return out.push_str(if is_done { "task (done)" } else { "task (running)" });
            }
            (Held::Object(map), _) if map.kind() == Kind::Map && self.part_count(datum) == 0 => {
                return out.push_str("[:]");
            }
            (_, ty @ (Struct(_) | Outcome(_))) => (self.debug.types.name(ty) + " { ", " }"),
            (Held::Object(other), ty) if matches!(other.kind(), Kind::Closure | Kind::Task) => {
                return out.push_str(&format!("<{}>", self.debug.types.name(ty)));
            }
            _ => ("[".into(), "]"),
        };
        out.push_str(&open);
        for (index, (name, part)) in self.parts(datum, 0).enumerate() {
            out.push_str(if index == 0 { "" } else { ", " });
            if out.len() > SUMMARY_LENGTH {
                out.push('…');
                break;
            }
            match name.strip_prefix('[').and_then(|name| name.strip_suffix(']')) {
                Some(_) if datum.kind() != Some(Kind::Map) => {}
                key => out.push_str(&format!("{}: ", key.unwrap_or(&name))),
            }
            self.write(&part, out);
        }
        out.push_str(close);
    }
}

fn literal(constant: &Constant) -> String {
    match constant {
        Constant::Null => "none".into(),
        Constant::Bool(value) => value.to_string(),
        Constant::Int(value) => value.to_string(),
        Constant::Float(value) => value.to_string(),
        Constant::Str(text) if text.len() <= MAX_SHOWN_STRING => format!("{text:?}"),
        Constant::Str(text) => {
            format!("{:?}…", &text[..text.floor_char_boundary(MAX_SHOWN_STRING)])
        }
    }
}
