//! Type parameters, their bounds, and type arguments that are only found out later.

use super::*;
use crate::resolve::{self, Role};
use crate::syntax::ast::{TypeExpr, TypeKind};
use crate::types::{self, Bindings, Bound, Parameter};

/// A type with its unknown parts taken from the type that it is used as.
fn filled(ty: &Type, to: &Type) -> Type {
    match (ty, to) {
        (_, Type::Any | Type::Error) => ty.clone(),
        (Type::Open, _) | (Type::None, Type::Optional(_)) => to.clone(),
        (Type::Function(..), _) => ty.clone(),
        _ if ty.has_shape_of(to) => {
            let mut parts = ty.parts().zip(to.parts()).map(|(part, to)| filled(part, to));
            ty.map_parts(|part| parts.next().unwrap_or_else(|| part.clone()))
        }
        (_, Type::Optional(inner)) => filled(ty, inner),
        _ => ty.clone(),
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn parameter(&self, id: usize) -> Parameter {
        let generic = &self.names.generics[id];
        let written =
            generic.inherits.into_iter().chain([generic.syntax]).flat_map(|it| &it.bounds);
        let bound = written.filter_map(|bound| self.builtin_bound(bound)).max();
        Parameter {
            id: id as u32,
            position: generic.position as u32,
            bound: bound.unwrap_or(Bound::Anything),
        }
    }

    fn builtin_bound(&self, bound: &TypeExpr) -> Option<Bound> {
        let TypeKind::Named(path, _) = &bound.kind else { return None };
        if let Target::Bound(bound) = self.names.path_target(path) { Some(bound) } else { None }
    }

    pub(super) fn parameters(&self, generics: &[ast::Generic]) -> Vec<Parameter> {
        let parameter = |generic: &ast::Generic| match self.names.target(&generic.name)? {
            Target::Generic(id) => Some(self.parameter(id)),
            _ => None,
        };
        generics.iter().filter_map(parameter).collect()
    }

    pub(super) fn declare_generics(&mut self) {
        let named = |it: &resolve::Generic| types::Generic {
            name: it.syntax.name.text.into(),
            interfaces: Vec::new(),
        };
        self.program.types.generics = self.names.generics.iter().map(named).collect();
        for (id, generic) in self.names.generics.iter().enumerate() {
            for bound in &generic.syntax.bounds {
                match self.builtin_bound(bound).is_none().then(|| self.written_type(bound)) {
                    Some(ty @ Type::Interface(..)) => {
                        self.program.types.generics[id].interfaces.push(ty)
                    }
                    None | Some(Type::Error) => {}
                    Some(other) => {
                        let problem = Problem::new(
                            bound.span,
                            format!("{} is no interface", self.describe(&other)),
                        );
                        self.refuse(problem.help("a bound is an interface, `number` or `ordered`"));
                    }
                }
            }
        }
    }

    /// The type that a function belongs to, and all its type parameters.
    pub(super) fn function_generics(
        &mut self,
        function: &resolve::Function,
    ) -> (Option<Type>, Vec<Parameter>) {
        let own = self.parameters(&function.tree.generics);
        if let Role::Required(index) = function.role {
            let generics = self.parameters(&self.names.interfaces[index].syntax.generics);
            let args = generics.iter().copied().map(Type::Generic).collect();
            return (Some(Type::Interface(index, args)), generics);
        }
        let Some(ast::Owner { path, args }) = &function.tree.owner else { return (None, own) };
        let (target, span) = (self.names.path_target(path), path[path.len() - 1].span);
        let arg = |arg: &ast::Generic| {
            self.named_type(self.names.path_target(&[arg.name]), Vec::new(), arg.name.span)
        };
        let args_given: Vec<_> = args.iter().map(arg).collect();
        let declared = self.names.type_item(target).map(|item| self.parameters(&item.generics));
        for (arg, declared) in args_given.iter().zip(declared.unwrap_or_default()) {
            if let Type::Generic(parameter) = arg {
                let inherited = self.types().interfaces_of(declared, &args_given);
                self.program.types.generics[parameter.id as usize].interfaces.extend(inherited);
            }
        }
        (Some(self.named_type(target, args_given, span)), [self.parameters(args), own].concat())
    }

    /// Checks the type arguments of something called `name`. Whether a type parameter without a
    /// bound is a number, or has an order, is left until it is known what it stands for.
    pub(super) fn within_bounds(
        &mut self,
        name: &str,
        generics: &[Parameter],
        args: &[Type],
        span: Span,
    ) -> bool {
        let types = &self.program.types;
        let breach = generics.iter().zip(args).find_map(|(&parameter, ty)| {
            if *ty == Type::Open {
                return None;
            }
            if *ty == Type::Void
                || !matches!(ty, Type::Generic(_)) && !types.satisfies(ty, parameter.bound)
            {
                return Some(types.outside_bound(name, parameter.bound, ty, span));
            }
            let interfaces = types.interfaces_of(parameter, args);
            let lacked = interfaces.iter().find(|interface| !types.belongs(ty, interface))?;
            let (wanted, found) = (types.describe(lacked), types.describe(ty));
            let problem =
                Problem::new(span, format!("`{name}` needs {wanted}, but here has {found}"));
            Some(problem.maybe_help(self.interface_help(ty, lacked)))
        });
        breach.map(|problem| self.refuse(problem)).is_none()
    }

    /// Gives the likes of `Stack {}` their type arguments, once the type that is wanted shows them.
    pub(super) fn settle(&self, expr: &mut Expr, to: &Type) {
        if expr.ty.is_known() {
            return;
        }
        expr.ty = filled(&expr.ty, to);
        let ty = &expr.ty;
        let part = |index: usize| ty.parts().nth(index).unwrap_or(&Type::Error);
        match &mut expr.kind {
            Kind::Call(call) => self.settle_call(call, ty),
            Kind::Convert(inner) => self.settle(inner, ty),
            Kind::Array(items) => items.iter_mut().for_each(|item| self.settle(item, part(0))),
            Kind::Repeat(item, _) => self.settle(item, part(0)),
            Kind::Map(entries) => {
                entries.iter_mut().for_each(|(_, value)| self.settle(value, part(1)))
            }
            Kind::Tuple(all) => {
                all.iter_mut().zip(ty.parts()).for_each(|(it, to)| self.settle(it, to))
            }
            Kind::Block(statements) => {
                statements.last_mut().into_iter().for_each(|(last, _)| self.settle(last, ty))
            }
            Kind::If(it) => [&mut it.then]
                .into_iter()
                .chain(&mut it.otherwise)
                .for_each(|branch| self.settle(branch, ty)),
            Kind::Match(_, arms) => arms.iter_mut().for_each(|arm| self.settle(&mut arm.body, ty)),
            _ => {}
        }
    }

    fn settle_call(&self, call: &mut typed::Call, result: &Type) {
        let Some(signature) = self.program.signature(&call.callee, result) else { return };
        let mut bindings = Bindings::new(call.type_args.len());
        bindings.types.clone_from_slice(&call.type_args);
        bindings.complete(self.types(), &signature.result, result);
        for (position, arg) in &mut call.args {
            self.settle(arg, &signature.params[*position].ty.substitute(&bindings.types));
        }
        call.type_args = bindings.types.into();
    }
}
