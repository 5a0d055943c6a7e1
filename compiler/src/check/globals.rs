//! Globals and constants. Each is checked when its type or value is first needed.

use super::*;
use crate::ir::{MAX_GLOBALS, Place};
use crate::syntax::MAX_HEIGHT;
use crate::syntax::ast::Binding;
use brasa_vm::Opcode;

#[derive(Default)]
pub(super) struct State {
    started: bool,
    ty: Option<Type>,
    place: Option<Place>,
    /// The statement that gives a global its first value. A constant needs none.
    pub initialiser: Option<Node>,
}

impl Checker<'_, '_> {
    pub(super) fn all_globals(&mut self) {
        let declared = &self.names.globals;
        for global in declared {
            let ty = global.syntax.variable.ty.as_ref().map(|ty| self.written_type(ty));
            self.globals.push(State { ty, ..State::default() });
        }
        for (index, global) in declared.iter().enumerate() {
            let span = global.syntax.variable.name.span;
            if !self.in_library(span) {
                self.check_global(index);
                let (ty, place) = (self.global(index, span).ty, self.place_of(index));
                self.program.globals.push(ir::Global { name: global.name.clone(), ty, place });
            }
        }
        if let Some(&extra) = self.global_slots.get(MAX_GLOBALS) {
            let message = format!("a program can have at most {MAX_GLOBALS} globals");
            self.error(declared[extra].syntax.variable.name.span, message);
        }
    }

    fn place_of(&mut self, index: usize) -> Place {
        let slots = &mut self.global_slots;
        let allocate = || {
            slots.push(index);
            Place::Global(slots.len() - 1)
        };
        self.globals[index].place.get_or_insert_with(allocate).clone()
    }

    fn check_global(&mut self, index: usize) {
        if std::mem::replace(&mut self.globals[index].started, true) {
            return;
        }
        let declared = &self.names.globals[index];
        let (global, name) = (declared.syntax, &declared.syntax.variable.name);
        let outer = std::mem::replace(
            &mut self.frame,
            Frame { name: declared.name.clone(), ..Frame::default() },
        );
        let value = self.first_value(name, self.globals[index].ty.clone(), &global.value);
        self.frame = outer;
        let state = &mut self.globals[index];
        state.ty = Some(value.ty);
        match value.node.kind {
            Kind::Constant(constant)
                if global.binding == Binding::Const && state.place.is_none() =>
            {
                state.place = Some(Place::Constant(constant));
            }
            _ => {
                let at = At(name.span);
                let store = self.set_global(index, at.scope(value.node), at);
                self.globals[index].initialiser = Some(at.statement(store));
            }
        }
    }

    /// Reads a global.
    pub(super) fn global(&mut self, index: usize, span: Span) -> Typed {
        let global = self.names.globals[index].syntax;
        let name = global.variable.name.text;
        if global.binding == Binding::Const || self.globals[index].ty.is_none() {
            if self.depth > MAX_HEIGHT && !self.globals[index].started {
                let problem = Problem::new(span, "too many globals depend on later ones");
                return self.refuse(problem.help(format!("declare `{name}` before it is used")));
            }
            self.check_global(index);
        }
        let Some(ty) = self.globals[index].ty.clone() else {
            let problem = Problem::new(span, format!("`{name}` depends on itself"));
            return self.refuse(problem.help("if only a closure uses it, write its type"));
        };
        let node = match self.place_of(index) {
            Place::Global(slot) => At(span).instruction(Opcode::GetGlobal, slot, [], 1),
            Place::Constant(constant) => At(span).constant(constant),
            _ => unreachable!("a global is a slot or a constant"),
        };
        Typed::new(node, ty)
    }

    pub(super) fn set_global(&mut self, index: usize, value: Node, at: At) -> Node {
        match self.place_of(index) {
            Place::Global(slot) => at.instruction(Opcode::SetGlobal, slot, [value], 0),
            _ => at.nothing(),
        }
    }
}
