//! A stopped program's values, seen through the types that its source gave them.

use super::{DebugInfo, SourceFrame};
use crate::ir::{MAX_GLOBALS, Place};
use crate::types::{KeyKind, OUTCOME_FIELDS, Param, Type};
use brasa_vm::{Constant, Inspector, Kind, Value};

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
    /// The slots of a value struct or a tuple.
    Slots(Vec<Held>),
    /// A struct that was never made: the slot that tells it from others, and its fields.
    Fields(usize, Vec<Held>),
    /// An argument that is worked out where it is used, and so is kept nowhere.
    Absent,
}

impl Datum {
    pub(super) fn plain(constant: Constant) -> Self {
        Self { ty: Type::of_constant(&constant), held: Held::Plain(constant) }
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Held::Plain(Constant::Bool(value)) = self.held { Some(value) } else { None }
    }

    pub(super) fn kind(&self) -> Option<Kind> {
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
    pub(super) vm: Inspector<'a>,
}

impl<'a> Probe<'a> {
    pub fn new(debug: &'a DebugInfo, vm: Inspector<'a>) -> Self {
        Self { debug, vm }
    }

    fn held(&self, value: Value) -> Held {
        let plain = match value.kind() {
            Kind::Null => Some(Constant::Null),
            Kind::Bool => value.as_bool().map(Constant::Bool),
            Kind::Int => value.as_int().map(Constant::Int),
            Kind::Float => value.as_float().map(Constant::Float),
            _ => self.vm.heap().str(value).ok().map(|text| Constant::Str(text.into())),
        };
        plain.map_or(Held::Object(value), Held::Plain)
    }

    fn datum(&self, value: Value, ty: &Type) -> Datum {
        self.opened(self.held(value), ty)
    }

    /// Takes a value out of its box, and a struct or an enum out of its interface.
    fn opened(&self, held: Held, ty: &Type) -> Datum {
        let datum = Datum { held, ty: ty.clone() };
        let slots = || self.items(&datum).iter().map(|&item| self.held(item));
        match (&datum.held, ty.present()) {
            (Held::Object(_), Type::Interface(..)) => {
                let tag = self.items(&datum).first().and_then(|tag| tag.as_int());
                let member = tag.and_then(|tag| self.debug.tagged.get(tag as usize));
                member
                    .and_then(|member| self.next_value(&mut slots().skip(1), member))
                    .unwrap_or(datum)
            }
            (Held::Object(_), present) if self.debug.types.is_value(present) => {
                Datum { held: Held::Slots(slots().collect()), ty: ty.clone() }
            }
            _ => datum,
        }
    }

    /// Takes as many slots as a value of some type has.
    fn next_value(&self, slots: &mut impl Iterator<Item = Held>, ty: &Type) -> Option<Datum> {
        let width = self.debug.types.slots(ty)?.len();
        match self.debug.types.is_value(ty) {
            true => Some(Datum { held: Held::Slots(slots.take(width).collect()), ty: ty.clone() }),
            false => Some(self.opened(slots.take(width).next()?, ty)),
        }
    }

    fn raw(&self, place: &Place, slots: &[Value]) -> Option<Value> {
        let item = |list, index: usize| self.vm.heap().items(list).ok()?.get(index).copied();
        match place {
            Place::Global(slot) => Some(self.vm.global(*slot)),
            Place::Slot(slot) => slots.get(*slot).copied(),
            Place::Capture(index) => item(*slots.first()?, *index),
            Place::Cell(cell) => item(self.raw(cell, slots)?, 0),
            _ => None,
        }
    }

    fn held_at(&self, place: &Place, slots: &[Value]) -> Option<Held> {
        match place {
            Place::Constant(constant) => Some(Held::Plain(constant.clone())),
            Place::Parts(parts) => parts
                .iter()
                .map(|part| self.held_at(part, slots))
                .collect::<Option<_>>()
                .map(Held::Slots),
            Place::Fields(fields) => {
                let held = slots.get(fields.clone())?.iter().map(|&field| self.held(field));
                Some(Held::Fields(fields.start, held.collect()))
            }
            Place::Absent => Some(Held::Absent),
            _ => Some(self.held(self.raw(place, slots)?)),
        }
    }

    pub(super) fn read(&self, place: &Place, ty: &Type, slots: &[Value]) -> Option<Datum> {
        Some(self.opened(self.held_at(place, slots)?, ty))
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

    /// The name and the position of an enum's variant.
    pub(super) fn variant(&self, datum: &Datum) -> Option<(String, usize)> {
        let Type::Enum(index, _) = datum.ty.present() else { return None };
        let definition = &self.debug.types.enums[*index];
        let position = match datum.held {
            Held::Plain(Constant::Int(position)) if definition.is_plain => position,
            _ => self.items(datum).first()?.as_int()?,
        } as usize;
        Some((format!("{}.{}", definition.name, definition.variants.get(position)?.name), position))
    }

    /// The parts of a struct, a variant, a tuple or an outcome.
    fn fields(&self, datum: &Datum) -> Vec<Named> {
        let (types, ty, variant) = (&self.debug.types, datum.ty.present(), self.variant(datum));
        let named = |params: &[Param]| params.iter().map(|param| param.name.clone()).collect();
        let (names, fields): (Vec<String>, _) = match (ty, &variant) {
            (_, Some((_, at))) => {
                (named(&types.variants(ty)[*at].params), types.variant_values(ty, *at))
            }
            (Type::Tuple(parts), _) => {
                ((0..parts.len()).map(|at| at.to_string()).collect(), types.fields(ty))
            }
            (Type::Outcome(_), _) => (
                OUTCOME_FIELDS
                    .iter()
                    .map(|(name, _)| *name)
                    .chain(["value"])
                    .map(Into::into)
                    .collect(),
                types.fields(ty),
            ),
            _ => (named(types.declared_fields(ty)), types.fields(ty)),
        };
        let slots = match &datum.held {
            Held::Slots(slots) | Held::Fields(_, slots) => slots.clone(),
            _ => self
                .items(datum)
                .iter()
                .skip(variant.is_some().into())
                .map(|&item| self.held(item))
                .collect(),
        };
        let mut slots = slots.into_iter().peekable();
        let field = |(index, (name, ty)): (usize, (String, Type))| {
            // A failed outcome has no value.
            slots.peek()?;
            Some((
                if name.is_empty() { format!("[{index}]") } else { name },
                self.next_value(&mut slots, &ty)?,
            ))
        };
        names.into_iter().zip(fields).enumerate().filter_map(field).collect()
    }

    /// The items of an array, or of a record that assembly has made.
    fn listed(&self, datum: &Datum) -> &'a [Value] {
        if matches!(datum.ty.present(), Type::Array(_) | Type::Json | Type::Any) {
            self.items(datum)
        } else {
            &[]
        }
    }

    /// How many parts [`Self::parts`] has.
    pub fn part_count(&self, datum: &Datum) -> usize {
        match datum.held {
            Held::Object(map) if map.kind() == Kind::Map => self.vm.heap().len_of(map).unwrap_or(0),
            _ => self.listed(datum).len() + self.fields(datum).len(),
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
        let entries = if let Held::Object(map) = datum.held {
            self.vm.heap().entries(map).ok()
        } else {
            None
        };
        let is_encoded = self.debug.types.key_kind(key_type) == KeyKind::Encoded;
        entries.into_iter().flatten().skip(skip).filter_map(move |(key, value)| {
            if !is_encoded {
                return Some((self.datum(key, key_type), self.datum(value, value_type)));
            }
            let mut slots = self.vm.heap().items(value).ok()?.iter().map(|&item| self.held(item));
            Some((self.next_value(&mut slots, key_type)?, self.opened(slots.next()?, value_type)))
        })
    }

    /// The fields, items or entries of a value, after the first `skip`.
    pub fn parts(&self, datum: &Datum, skip: usize) -> impl Iterator<Item = Named> {
        let item_type =
            if let Type::Array(item) = datum.ty.present() { item } else { datum.ty.present() };
        let items = self.listed(datum).iter().enumerate().skip(skip);
        let items = items.map(|(index, &item)| (format!("[{index}]"), self.datum(item, item_type)));
        let entries =
            self.entries(datum, skip).map(|(key, value)| (format!("[{}]", self.text(&key)), value));
        self.fields(datum).into_iter().skip(skip).chain(items).chain(entries)
    }
}
