//! Types as written, and the signatures of everything that is declared.

use super::*;
use crate::resolve::{EnumSyntax, Primitive, StructSyntax, Target};
use crate::syntax::ast::{self, Body, ExprKind, TypeExpr, TypeKind};
use crate::types::{Enum, Fallback, Param};

/// The most parameters, results, fields or values in one list.
pub(super) const MAX_LIST: usize = 1024;

impl<'a> Checker<'a, '_> {
    pub(super) fn declarations(&mut self) {
        let names = self.names;
        self.program.functions.resize_with(names.functions.len(), || None);
        let variable = |v: &crate::resolve::Variable| ir::Variable {
            name: v.name.into(),
            ty: Type::Error,
            reassigned: v.reassigned,
        };
        self.program.variables = names.variables.iter().map(variable).collect();
        self.enums();
        for (index, declared) in names.structs.iter().enumerate() {
            let params = match declared.syntax {
                StructSyntax::Own(fields) => self.params(&declared.name, fields, None),
                StructSyntax::Host(host) => self.host_params(&host.fields),
            };
            self.program.types.structs.push(plain_signature(
                &declared.name,
                params,
                Type::Struct(index),
            ));
        }
        for event in &names.events {
            let params = self.params(&event.name, event.syntax.params, None);
            let slots = params.iter().map(|param| self.program.types.slot(&param.ty)).collect();
            let handlers = event.syntax.handlers.clone();
            self.program.events.push(ir::Event {
                name: event.name.clone(),
                params: slots,
                handlers,
            });
            self.events.push(plain_signature(&event.name, params, Type::Void));
        }
        for (id, function) in names.functions.iter().enumerate() {
            let tree = function.syntax.tree;
            if !self.in_library(tree.name.span) {
                self.signature(id);
                self.program.own.push(id);
            }
            if tree.exported {
                self.program.exports.push((function.name.clone(), id));
            }
        }
    }

    fn enums(&mut self) {
        // Whether an enum is plain decides where it may be used, even in another one's variants.
        for declared in &self.names.enums {
            let is_plain = !matches!(declared.syntax, EnumSyntax::Own(all) if all.iter().any(|v| !v.values.is_empty()));
            self.program.types.enums.push(Enum {
                name: declared.name.clone(),
                variants: Vec::new(),
                is_plain,
            });
        }
        for (index, declared) in self.names.enums.iter().enumerate() {
            let variant = |name: &str, params| plain_signature(name, params, Type::Enum(index));
            self.program.types.enums[index].variants = match declared.syntax {
                EnumSyntax::Host(host) => {
                    host.variants.iter().map(|name| variant(name, Vec::new())).collect()
                }
                EnumSyntax::Own(all) => all
                    .iter()
                    .map(|v| variant(v.name.text, self.params(v.name.text, &v.values, None)))
                    .collect(),
            };
        }
    }

    /// A declared function's signature. Asking for it is what gets its body checked.
    pub(super) fn signature(&mut self, id: FnId) -> Arc<Signature> {
        if let Some(known) = self.signatures.get(&id) {
            return known.clone();
        }
        let declared = &self.names.functions[id];
        let tree = declared.syntax.tree;
        let generics = tree.generics.iter().map(|&(_, bound)| bound).collect();
        let params = match declared.syntax.handles {
            Some(event) => self.handler_params(tree, event),
            None => self.params(&declared.name, &tree.params, Some(tree)),
        };
        let result = self.results(tree.returns.as_deref().unwrap_or_default());
        let signature =
            Arc::new(Signature { name: declared.name.clone(), generics, params, result });
        self.signatures.insert(id, signature.clone());
        if let Body::Block(_) = tree.body {
            self.jobs.push_back(Job::Declared(id));
        }
        signature
    }

    fn handler_params(&mut self, tree: &'a ast::Function<'a>, path: &[ast::Name]) -> Vec<Param> {
        let Target::Event(event) = self.names.path_target(path) else { return Vec::new() };
        let event = self.events[event].clone();
        if !tree.params.is_empty() && tree.params.len() != event.params.len() {
            let problem =
                Problem::new(tree.name.span, "a handler takes all of its event's values, or none");
            self.refuse(problem.help(self.usage(&event)));
        }
        for (written, param) in tree.params.iter().zip(&event.params) {
            let Some(ty) = &written.ty else { continue };
            let found = self.written_type(ty);
            if found != param.ty && !found.has_error() {
                self.error(ty.span, format!("the event gives {}", self.describe(&param.ty)));
            }
        }
        event.params.clone()
    }

    fn params(
        &mut self,
        owner: &str,
        params: &'a [ast::Param<'a>],
        function: Option<&ast::Function>,
    ) -> Vec<Param> {
        if let Some(extra) = params.get(MAX_LIST) {
            self.error(extra.name.span, format!("there can be at most {MAX_LIST} of these"));
        }
        let receiver = function.and_then(|function| function.owner.as_ref());
        let param = |(index, param): (usize, &'a ast::Param<'a>)| {
            let ty = match (&param.ty, &param.default, receiver) {
                (Some(ty), ..) => self.written_type(ty),
                (_, _, Some(path)) if index == 0 && param.name.text == "self" => {
                    named_type(self.names.path_target(path)).unwrap_or(Type::Error)
                }
                (_, Some(Expr { kind: ExprKind::Literal(value), .. }), _)
                    if *value != Constant::Null =>
                {
                    Type::of_constant(value)
                }
                _ => self.refuse(needs_type(&param.name)).ty,
            };
            let default = param.default.as_ref().map(|value| {
                let (id, name) = (self.reserve_function(), format!("{owner}.{}", param.name.text));
                self.jobs.push_back(Job::Default { id, name, value, ty: ty.clone() });
                Fallback::Call(id)
            });
            Param { name: param.name.text.into(), ty, default }
        };
        params.iter().enumerate().map(param).collect()
    }

    pub(super) fn results(&mut self, results: &[TypeExpr]) -> Type {
        Type::of_values(self.written_types(results))
    }

    fn written_types(&mut self, types: &[TypeExpr]) -> Vec<Type> {
        if let Some(extra) = types.get(MAX_LIST) {
            self.error(extra.span, format!("there can be at most {MAX_LIST} of these"));
        }
        types.iter().map(|ty| self.written_type(ty)).collect()
    }

    pub(super) fn written_type(&mut self, ty: &TypeExpr) -> Type {
        match &ty.kind {
            TypeKind::Named(path) => {
                named_type(self.names.path_target(path)).unwrap_or_else(|| {
                    self.error(ty.span, format!("`{}` is not a type", self.source_text(ty.span))).ty
                })
            }
            TypeKind::Array(item) => self.written_type(item).array(),
            TypeKind::Optional(inner) => self.written_type(inner).optional(),
            TypeKind::Map(key, value) => {
                let key_type = self.written_type(key);
                Type::Map(self.key_type(key_type, key.span).into(), self.written_type(value).into())
            }
            TypeKind::Function(params, results) => {
                Type::Function(self.written_types(params).into(), self.results(results).into())
            }
        }
    }

    /// Keys are compared by the machine, so they must be of a type for which that is what `==` does.
    pub(super) fn key_type(&mut self, ty: Type, span: Span) -> Type {
        use Type::*;
        let plain =
            matches!(ty, Int | Float | Bool | Str | Task | Struct(_) | Generic(..) | Open | Error);
        if plain || self.program.types.is_plain_enum(&ty) {
            return ty;
        }
        let help =
            "a key is a number, a bool, a string, a struct, a task or an enum without values";
        self.refuse(Problem::new(span, "this type cannot be a map's key").help(help)).ty
    }

    pub(super) fn host_signature(&mut self, index: usize) -> Arc<Signature> {
        if !self.host_signatures.contains_key(&index) {
            let host = &self.options.interface.functions[index];
            let result = Type::of_values(
                host.returns.iter().map(|ty| self.host_type(ty, Type::Json)).collect(),
            );
            let signature = plain_signature(&host.path(), self.host_params(&host.params), result);
            self.host_signatures.insert(index, signature);
        }
        self.host_signatures[&index].clone()
    }

    fn host_params(&self, params: &[brasa_vm::Param]) -> Vec<Param> {
        let param = |host: &brasa_vm::Param| {
            let default = host.default.clone().map(Fallback::Constant);
            Param { name: host.name.clone(), ty: self.host_type(&host.ty, Type::Any), default }
        };
        params.iter().map(param).collect()
    }

    /// The host's enums and structs come first in the program's tables.
    fn host_type(&self, ty: &brasa_vm::Type, any: Type) -> Type {
        use brasa_vm::Type as Host;
        let interface = self.options.interface;
        match ty {
            Host::Int => Type::Int,
            Host::Float => Type::Float,
            Host::Bool => Type::Bool,
            Host::Str => Type::Str,
            Host::Json => Type::Json,
            Host::Array(item) => self.host_type(item, any).array(),
            Host::Optional(inner) => self.host_type(inner, any).optional(),
            Host::Enum(name) => {
                interface.enums.iter().position(|e| e.name == *name).map_or(Type::Int, Type::Enum)
            }
            Host::Struct(name) => {
                interface.structs.iter().position(|s| s.name == *name).map_or(any, Type::Struct)
            }
            _ => any,
        }
    }
}

pub(super) fn plain_signature(name: &str, params: Vec<Param>, result: Type) -> Arc<Signature> {
    Arc::new(Signature { name: name.into(), generics: Vec::new(), params, result })
}

pub(super) fn needs_type(name: &ast::Name) -> Problem {
    let problem = Problem::new(name.span, format!("`{}` needs a type", name.text));
    problem.help(format!("write it after a colon, as in `{}: int`", name.text))
}

fn named_type(target: Target) -> Option<Type> {
    Some(match target {
        Target::Primitive(Primitive::Int) => Type::Int,
        Target::Primitive(Primitive::Float) => Type::Float,
        Target::Primitive(Primitive::Bool) => Type::Bool,
        Target::Primitive(Primitive::Str) => Type::Str,
        Target::Primitive(Primitive::Json) => Type::Json,
        Target::Primitive(Primitive::Task) => Type::Task,
        Target::Struct(index) => Type::Struct(index),
        Target::Enum(index) => Type::Enum(index),
        Target::Generic(index, bound) => Type::Generic(index, bound),
        Target::Unknown => Type::Error,
        _ => return None,
    })
}
