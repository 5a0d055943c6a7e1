//! Globals and constants. Each is checked when its type or value is first needed.

use super::*;
use crate::syntax::MAX_HEIGHT;
use crate::syntax::ast::Binding;

pub(super) struct State {
    started: bool,
    ty: Option<Type>,
    /// Whether it has been read before its value was known, as by a closure inside that value.
    read_early: bool,
}

impl Checker<'_, '_> {
    pub(super) fn all_globals(&mut self) {
        for global in &self.names.globals {
            let ty = global.syntax.variable.ty.as_ref().map(|ty| self.written_type(ty));
            self.globals.push(State { started: false, ty, read_early: false });
            self.program.globals.push(typed::Global::default());
        }
        (0..self.globals.len()).for_each(|index| self.check_global(index));
        self.problems.append(std::mem::take(&mut self.global_problems));
    }

    fn check_global(&mut self, index: usize) {
        if std::mem::replace(&mut self.globals[index].started, true) {
            return;
        }
        let global = self.names.globals[index].syntax;
        let (name, written) = (&global.variable.name, self.globals[index].ty.clone());
        let outer = (std::mem::take(self.problems), self.widening.floats_for_ints);
        let (value, ty) =
            self.declaration_body(|this| this.first_value(name, written.clone(), &global.value));
        self.global_problems.append(std::mem::replace(self.problems, outer.0));
        self.widening.floats_for_ints = outer.1;
        let is_constant = global.binding == Binding::Const && !self.globals[index].read_early;
        let constant = is_constant.then(|| self.constant(&value)).flatten();
        self.globals[index].ty = Some(ty.clone());
        self.program.globals[index] = typed::Global { value: Some(value), ty: Some(ty), constant };
    }

    /// Reads a global.
    pub(super) fn global(&mut self, index: usize, span: Span) -> Expr {
        let global = self.names.globals[index].syntax;
        let name = global.variable.name.text;
        if global.binding == Binding::Const || self.globals[index].ty.is_none() {
            if self.depth > MAX_HEIGHT && !self.globals[index].started {
                let problem = Problem::new(span, "too many globals depend on later ones");
                return self.refuse(problem.help(format!("declare `{name}` before it is used")));
            }
            self.check_global(index);
        }
        self.globals[index].read_early |= self.program.globals[index].value.is_none();
        let Some(ty) = self.globals[index].ty.clone() else {
            let problem = Problem::new(span, format!("`{name}` depends on itself"));
            return self.refuse(problem.help("if only a closure uses it, write its type"));
        };
        Expr::new(Kind::Global(index), ty, span)
    }
}
