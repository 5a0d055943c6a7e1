//! Small structs of numbers that are never made. If a variable or an inlined call's parameter is
//! given a new one, and only ever reads its fields, those are kept in slots and nothing is allocated.

use super::calls::{is_inlined, returns_early};
use super::*;
use crate::types::{Type, Types};

/// Each field takes an instruction to store, so more could take more instructions than the struct.
const MOST_FIELDS: usize = 3;
/// Fields take no slot past this, which leaves room below the 64 variables that make a call dearer.
const MOST_SLOTS: usize = 40;

/// A field that held an object would keep it alive for as long as nothing used its slot again.
fn is_small_and_plain(ty: &Type, types: &Types) -> bool {
    matches!(ty, Type::Struct(..)) && !types.is_value(ty) && {
        let fields = types.fields(ty);
        (1..=MOST_FIELDS).contains(&fields.len())
            && fields.iter().all(|field| matches!(field, Type::Int | Type::Float | Type::Bool))
    }
}

/// For each variable, whether it is such a struct, of which only fields are ever read.
pub(super) fn only_read(program: &Program, types: &Types, captures: &Captures) -> Vec<bool> {
    let may_be = program.variables.iter().map(|variable| {
        variable.siblings.len() == 1
            && !variable.reassigned
            && is_small_and_plain(&variable.ty, types)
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
    pub(super) fn evaluate_as_fields(&mut self, variable: VarId, value: &'a Node) -> Option<Place> {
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
                Some(args)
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
