//! What follows a dot: fields and methods.

use super::arguments::{Arg, Site};
use super::*;
use crate::library;
use crate::syntax::ast::{ExprKind, Name};
use crate::types::{Bindings, OUTCOME_FIELDS};

impl<'a> Checker<'a, '_> {
    /// Checks what stands before `.` or `?.`, and hands it on. `whole` is all of the expression.
    pub(super) fn with_object(
        &mut self,
        object: &'a ast::Expr<'a>,
        optional: bool,
        whole: Span,
        then: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let object = self.value(object, Want::Value);
        let object = if optional { object.unnarrowed() } else { object };
        let (true, Type::Optional(inner)) = (optional, &object.ty) else {
            return then(self, object);
        };
        let (span, present) =
            (object.span, Expr::new(Kind::Implied, (**inner).clone(), object.span));
        let rest = self.perhaps(whole, |this| then(this, present));
        let ty = if rest.ty == Type::Void { Type::Void } else { rest.ty.clone().optional() };
        Expr::new(Kind::Chain(object.into(), rest.into()), ty, span)
    }

    /// Whether a member is one that the library keeps to itself.
    pub(super) fn is_private(&self, ty: &Type, name: &Name) -> bool {
        let is_library = match ty {
            Type::Struct(index, _) => self.types().structs[*index].is_library,
            other => library::module_of(other).is_some(),
        };
        is_library && name.text.starts_with('_') && !self.in_library(name.span)
    }

    pub(super) fn field(&mut self, object: Expr, name: &Name) -> Expr {
        let declared = self
            .types()
            .field(&object.ty, name.text)
            .filter(|_| !self.is_private(&object.ty, name));
        let (position, ty) = match (declared, &object.ty) {
            (Some(found), _) => found,
            (_, Type::Outcome(value)) if name.text == "value" => {
                let ty = (**value).clone();
                return Expr::new(Kind::OutcomeValue(object.into()), ty, name.span);
            }
            (_, Type::Outcome(_))
                if let Some(at) = OUTCOME_FIELDS.iter().position(|(it, _)| *it == name.text) =>
            {
                (at, OUTCOME_FIELDS[at].1.clone())
            }
            (_, ty) if ty.is_moot() => return object,
            _ => return self.missing_member(object, name, "field"),
        };
        if let Type::Struct(index, _) = object.ty {
            self.note(name, Symbol::Field(index, position));
        }
        Expr::new(Kind::Field(object.into(), position), ty, name.span)
    }

    /// A method, with the type that declares it.
    pub(super) fn find_method(&self, ty: &Type, name: &Name) -> Option<(Target, Type)> {
        if self.is_private(ty, name) {
            return None;
        }
        if let Some(module) = library::module_of(ty) {
            let found = *self.names.builtin_module(module)?.get(name.text)?;
            return matches!(found, Target::Function(_) | Target::Host(_))
                .then(|| (found, ty.clone()));
        }
        let (id, owner) = self.types().method(ty, name.text)?;
        let original =
            owner.declaration().and_then(|owner| self.names.replaced.get(&(owner, name.text)));
        Some((
            Target::Function(*original.filter(|_| self.in_library(name.span)).unwrap_or(&id)),
            owner,
        ))
    }

    pub(super) fn call_method(
        &mut self,
        object: Expr,
        name: &Name,
        mut args: Vec<Arg<'a>>,
        site: Site<'a, '_>,
    ) -> Expr {
        let faulty = match self.find_method(&object.ty, name) {
            Some((Target::Function(id), owner))
                if owner.declaration().is_some() && !self.types().functions[id].takes_self() =>
            {
                let problem = Problem::new(name.span, format!("`{}` takes no `self`", name.text));
                let help = format!("call it as `{}(…)`", self.names.functions[id].name);
                self.refuse_around(problem.help(help), [object])
            }
            Some((mut target, owner)) => {
                let object = self.coerce(object, &owner);
                if let Target::Function(id) = target
                    && let Some(forms) = self.names.forms.get(&id)
                {
                    target = Target::Function(self.choose_form(forms, &object.ty, &mut args));
                }
                self.note(name, Symbol::Named(target));
                args.insert(0, object.into());
                return self.call_target(target, args, site);
            }
            None if self.types().field(&object.ty, name.text).is_some() || object.ty.is_moot() => {
                let callee = self.field(object, name);
                return self.call_value(callee, args, site.span);
            }
            None => self.missing_member(object, name, "method"),
        };
        invalid([faulty, self.abandon(args, site.span)], site.span)
    }

    /// The forms of a method differ in the one function that they take, so that is checked first.
    fn choose_form(&mut self, forms: &[FnId], receiver: &Type, args: &mut [Arg<'a>]) -> FnId {
        let [arg] = args else { return forms[0] };
        let Some(value) = arg.written() else { return forms[0] };
        let arity = match (&value.kind, self.names.target_of(value)) {
            (ExprKind::Closure(closure), _) => Some(closure.params.len()),
            (_, Some(Target::Function(id))) => Some(self.types().functions[id].params.len()),
            _ => None,
        };
        let shapes: Vec<_> =
            forms.iter().map(|&id| self.form_parameter(id, receiver, &Type::Open)).collect();
        let takes = |shape: &Type, count: Option<usize>| Some(shape.parts().count() - 1) == count;
        let shape = shapes.iter().find(|shape| takes(shape, arity)).unwrap_or(&shapes[0]);
        let params: Vec<_> = shape.parts().take(shape.parts().count() - 1).cloned().collect();
        let function = self.value(value, Want::Like(&Type::function(params, Type::Open)));
        let arity = function.ty.parts().count().checked_sub(1);
        let alike = || {
            forms.iter().zip(&shapes).filter(|(_, shape)| takes(shape, arity)).map(|(id, _)| *id)
        };
        let fits = |id: &FnId| {
            self.types().fits(&function.ty, &self.form_parameter(*id, receiver, &function.ty))
        };
        let form = alike().find(fits).or(alike().next()).unwrap_or(forms[0]);
        *arg = function.into();
        form
    }

    /// The function that a form takes. What breaks a bound is left unknown, and so does not fit.
    fn form_parameter(&self, id: FnId, receiver: &Type, given: &Type) -> Type {
        let (types, signature) = (self.types(), &self.types().functions[id]);
        let mut bindings = Bindings::new(signature.generics.len());
        bindings.fix(types, &signature.params[0].ty, receiver);
        bindings.fix(types, &signature.params[1].ty, given);
        for (ty, parameter) in bindings.types.iter_mut().zip(&signature.generics) {
            if !types.satisfies(ty, parameter.bound) {
                *ty = Type::Open;
            }
        }
        signature.params[1].ty.substitute(&bindings.types)
    }
}
