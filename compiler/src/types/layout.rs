//! How values lie in the machine.
//!
//! A value struct or a tuple takes one slot for each of its fields, wherever slots can be counted
//! at build time: in variables, arguments, results and the fields of records. So
//! `struct Spark { pos: Vec2, life: int }` is a record of three, and moving it allocates nothing.
//!
//! Where there is only one slot (an array's item, a map's value, an optional) those slots are
//! gathered in a *box*: a record that is never changed, so that it can be shared.

use super::*;
use std::collections::HashSet;

/// The most slots that one value may take.
pub(crate) const MAX_WIDTH: usize = 1024;
/// How many types a search through fields may meet. Generic types can unfold without end.
const MAX_VISITED: usize = 4096;

/// How a map finds a key of some type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyKind {
    /// The machine's own comparison does what `==` does.
    Direct,
    /// The key is turned into an int or a string first, and kept beside its value.
    Encoded,
    Unfit,
}

impl Types {
    /// Whether it is copied rather than shared: a value struct or a tuple.
    pub fn is_value(&self, ty: &Type) -> bool {
        match ty {
            Type::Struct(index, _) => self.structs[*index].is_value,
            other => matches!(other, Type::Tuple(_)),
        }
    }

    /// The type of each slot, unless there are too many, as in a value that contains itself.
    pub fn slots(&self, ty: &Type) -> Option<Vec<Type>> {
        let (mut slots, mut unvisited) = (Vec::new(), vec![ty.clone()]);
        for _ in 0..MAX_VISITED {
            match unvisited.pop() {
                None => return (slots.len() <= MAX_WIDTH).then_some(slots),
                Some(Type::Void | Type::Never) => {}
                Some(ty) if self.is_value(&ty) => {
                    unvisited.extend(self.fields(&ty).into_iter().rev())
                }
                Some(ty) => slots.push(ty),
            }
        }
        None
    }

    /// Whether `==` has to look inside, rather than leave it to the machine.
    pub fn compares_contents(&self, ty: &Type) -> bool {
        match ty.present() {
            Type::Array(_) | Type::Map(..) | Type::Interface(..) => true,
            Type::Enum(index, _) => !self.enums[*index].is_plain,
            other => self.is_value(other),
        }
    }

    pub fn key_kind(&self, ty: &Type) -> KeyKind {
        use Type::*;
        match ty {
            Int | Float | Bool | Str | Task | Generic(_) | Open | Error => KeyKind::Direct,
            Struct(..) | Enum(..) if !self.compares_contents(ty) => KeyKind::Direct,
            Interface(..) => KeyKind::Encoded,
            Struct(..) | Enum(..) | Tuple(_) if self.unfit_part_of_key(ty).is_none() => {
                KeyKind::Encoded
            }
            _ => KeyKind::Unfit,
        }
    }

    /// A part of a value that can change, or that has no contents to be found by.
    pub fn unfit_part_of_key(&self, ty: &Type) -> Option<Type> {
        use Type::*;
        self.find_within(ty, |part| match part {
            Struct(..) => !self.is_value(part),
            other => matches!(
                other,
                Array(_) | Map(..) | Json | Task | Function(..) | Interface(..) | Outcome(_)
            ),
        })
    }

    /// The first type that passes a test, of all that a value of this type may hold.
    pub fn find_within(&self, ty: &Type, mut test: impl FnMut(&Type) -> bool) -> Option<Type> {
        let (mut seen, mut unvisited) = (HashSet::new(), vec![ty.clone()]);
        while let Some(ty) = unvisited.pop().filter(|_| seen.len() < MAX_VISITED) {
            if ty.is_larger_than(MAX_WIDTH) || !seen.insert(ty.clone()) {
                continue;
            }
            match &ty {
                _ if test(&ty) => return Some(ty),
                Type::Struct(..) => unvisited.extend(self.fields(&ty)),
                Type::Enum(..) => (0..self.variants(&ty).len())
                    .for_each(|position| unvisited.extend(self.variant_values(&ty, position))),
                Type::Function(..) | Type::Interface(..) => {}
                _ => unvisited.extend(ty.parts().cloned()),
            }
        }
        None
    }
}
