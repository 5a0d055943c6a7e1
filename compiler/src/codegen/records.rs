//! Structs that are never made. If nothing is done with a new struct but to read its fields, here
//! or in calls that are written out in place, the fields are kept in slots and nothing is allocated.

use super::calls::{is_inlined, returns_early};
use super::*;
use crate::types::{Type, Types};

/// A function's slots are not taken past this, since a large frame makes each call dearer.
const MOST_SLOTS: usize = 40;

/// For each variable, whether it is a struct of which only fields are ever read.
pub(super) fn only_read(program: &Program, types: &Types, captures: &Captures) -> Vec<bool> {
    let may_be = program.variables.iter().map(|variable| {
        let is_object = matches!(variable.ty, Type::Struct(..)) && !types.is_value(&variable.ty);
        is_object && variable.siblings.len() == 1 && !variable.reassigned
    });
    let mut uses = Uses { program, only_read: may_be.collect(), passed: Vec::new() };
    captures.of.iter().flatten().for_each(|&captured| uses.only_read[captured] = false);
    program.functions.iter().flatten().for_each(|function| uses.visit(&function.body));
    let Uses { mut only_read, mut passed, .. } = uses;
    loop {
        let before = passed.len();
        passed.retain(|&(argument, param)| {
            only_read[argument] &= only_read[param];
            only_read[argument]
        });
        if passed.len() == before {
            return only_read;
        }
    }
}

struct Uses<'a> {
    program: &'a Program,
    only_read: Vec<bool>,
    /// Each variable that is an argument of an inlined call, with its parameter.
    passed: Vec<(VarId, VarId)>,
}

impl Uses<'_> {
    fn visit(&mut self, node: &Node) {
        let may_be_only_read =
            |arg: &Node| matches!(arg.kind, Kind::Local(it) if self.only_read[it]);
        match &node.kind {
            Kind::Local(variable) => self.only_read[*variable] = false,
            Kind::Op { .. } if field_of_variable(node).is_some() => {}
            Kind::Call(id, args)
                if args.iter().any(may_be_only_read) && is_inlined(self.program, *id) =>
            {
                for (index, arg) in args.iter().enumerate() {
                    let params = &self.program.function(*id).params;
                    match arg.kind {
                        Kind::Local(it) => {
                            self.passed.push((it, params[slot_count(&args[..index])]))
                        }
                        _ => self.visit(arg),
                    }
                }
            }
            _ => node.each_child(|child| self.visit(child)),
        }
    }
}

fn field_of_variable(node: &Node) -> Option<(VarId, usize)> {
    match &node.kind {
        Kind::Op { instruction, args, .. }
            if instruction.opcode == Opcode::GetField
                && let Kind::Local(variable) = args[0].kind =>
        {
            Some((variable, instruction.a as usize))
        }
        _ => None,
    }
}

impl<'a> Generator<'a> {
    /// Works out the fields of a variable's `value` into new slots, if its struct need not be made.
    pub(super) fn unmade(&mut self, variable: VarId, value: &'a Node) -> Option<Place> {
        if !self.only_read[variable] || self.in_entry() {
            return None;
        }
        let (first, fields) = (self.frame.slots, self.new_record(value)?.len());
        (first + fields <= MOST_SLOTS).then(|| {
            (0..fields).for_each(|_| _ = self.new_slot());
            self.scoped(|this| this.node(value, Use::Fields(first)));
            Place::Fields(first..first + fields)
        })
    }

    /// The fields of the record that a node always ends by making.
    fn new_record(&self, node: &'a Node) -> Option<&'a [Node]> {
        match &node.kind {
            Kind::Op { instruction, args, .. } if instruction.opcode == Opcode::NewRecord => {
                Some(&args[..]).filter(|fields| !fields.is_empty() && are_single(fields))
            }
            Kind::Scope(inner) | Kind::Statement(inner) => self.new_record(inner),
            Kind::Sequence(nodes) => self.new_record(nodes.last()?),
            Kind::Call(id, _) if is_inlined(self.program, *id) => {
                let body = &self.program.function(*id).body;
                self.new_record(body).filter(|_| !returns_early(body))
            }
            _ => None,
        }
    }

    /// Where a field is, if the node reads it from a struct that was not made.
    pub(super) fn unmade_field(&self, node: &Node) -> Option<Place> {
        let (variable, field) = field_of_variable(node)?;
        let Place::Fields(slots) = &self.places[variable] else { return None };
        Some(Place::Slot(slots.start + field))
    }
}
