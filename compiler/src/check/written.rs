//! Types as they are written.

use super::declarations::MAX_LIST;
use super::expressions::MAX_TYPE_SIZE;
use super::*;
use crate::diagnostics::counted;
use crate::resolve::Primitive;
use crate::syntax::ast::{TypeBody, TypeExpr, TypeKind};
use crate::types::KeyKind;

impl Checker<'_, '_> {
    pub(super) fn written_type(&mut self, ty: &TypeExpr) -> Type {
        match self.result_type(Some(ty)) {
            Type::Void => self.error(ty.span, "`()` is no value, so only a result can be that").ty,
            other => other,
        }
    }

    /// As [`Self::written_type`], where having no value is allowed.
    pub(super) fn result_type(&mut self, written: Option<&TypeExpr>) -> Type {
        let Some(written) = written else { return Type::Void };
        let ty = match &written.kind {
            TypeKind::Named(path, args) => {
                let target = self.names.path_target(path);
                let args = self.type_arguments(target, args);
                self.named_type(target, args, written.span)
            }
            TypeKind::Array(item) => self.written_type(item).array(),
            TypeKind::Optional(inner) => self.written_type(inner).optional(),
            TypeKind::Tuple(parts) => Type::of_values(self.written_types(parts)),
            TypeKind::Map(key, value) => {
                Type::Map(self.written_type(key).into(), self.written_type(value).into())
            }
            TypeKind::Function(params, result) => {
                Type::function(self.written_types(params), self.result_type(result.as_deref()))
            }
        };
        self.validate(&ty, written.span);
        ty
    }

    fn type_arguments(&mut self, target: Target, args: &[TypeExpr]) -> Vec<Type> {
        match target {
            Target::Primitive(Primitive::Result) => {
                args.iter().map(|arg| self.result_type(Some(arg))).collect()
            }
            _ => self.written_types(args),
        }
    }

    pub(super) fn written_types(&mut self, types: &[TypeExpr]) -> Vec<Type> {
        if let Some(extra) = types.get(MAX_LIST) {
            self.error(extra.span, format!("there can be at most {MAX_LIST} of these"));
        }
        types.iter().map(|ty| self.written_type(ty)).collect()
    }

    /// The type before `{` or a dot, whose arguments may be left to be inferred.
    pub(super) fn owner_type(&mut self, target: Target, args: &[TypeExpr], span: Span) -> Type {
        let args = match args {
            [] => vec![Type::Open; self.arity(target)],
            _ => self.written_types(args),
        };
        self.named_type(target, args, span)
    }

    fn arity(&self, target: Target) -> usize {
        let declared = self.names.type_item(target).map(|item| item.generics.len());
        declared.unwrap_or((target == Target::Primitive(Primitive::Result)).into())
    }

    pub(super) fn named_type(&mut self, target: Target, mut args: Vec<Type>, span: Span) -> Type {
        let (wanted, given) = (self.arity(target), args.len());
        let name = self.source_text(span).split('<').next().unwrap_or_default();
        if wanted != given && target != Target::Unknown {
            let message =
                format!("`{name}` takes {}, not {given}", counted(wanted, "type argument"));
            let params = self.names.type_item(target).map_or(vec!["T"], |item| {
                item.generics.iter().map(|generic| generic.name.text).collect()
            });
            let help =
                (wanted > 0).then(|| format!("it is declared as `{name}<{}>`", params.join(", ")));
            return self.refuse(Problem::new(span, message).maybe_help(help)).ty;
        }
        match target {
            Target::Primitive(Primitive::Int) => Type::Int,
            Target::Primitive(Primitive::Float) => Type::Float,
            Target::Primitive(Primitive::Bool) => Type::Bool,
            Target::Primitive(Primitive::Str) => Type::Str,
            Target::Primitive(Primitive::Json) => Type::Json,
            Target::Primitive(Primitive::Task) => Type::Task,
            Target::Primitive(Primitive::Result) => Type::Outcome(args.remove(0).into()),
            Target::Struct(index) => Type::Struct(index, args.into()),
            Target::Enum(index) => Type::Enum(index, args.into()),
            Target::Interface(index) => Type::Interface(index, args.into()),
            Target::Generic(id) => Type::Generic(self.parameter(id)),
            Target::Alias(index) => match self.alias(index).substitute(&args) {
                ty if ty.is_larger_than(MAX_TYPE_SIZE) => {
                    self.error(span, "this type is too large").ty
                }
                ty => ty,
            },
            Target::Unknown => Type::Error,
            _ => self.error(span, format!("`{name}` is not a type")).ty,
        }
    }

    pub(super) fn alias(&mut self, index: usize) -> Type {
        let item = self.names.aliases[index].syntax;
        let TypeBody::Alias(written) = &item.body else { unreachable!("it was listed as one") };
        match self.aliases.get(&index) {
            Some(Some(known)) => known.clone(),
            Some(None) => {
                let message = format!("`{}` is defined by itself", item.name.text);
                let help = "only a struct or an enum can contain itself";
                self.refuse(Problem::new(item.name.span, message).help(help)).ty
            }
            None => {
                self.aliases.insert(index, None);
                let ty = self.written_type(written);
                self.aliases.insert(index, Some(ty.clone()));
                ty
            }
        }
    }

    /// Checks a map's key, or the bounds of a type's arguments, as soon as all is declared.
    pub(super) fn validate(&mut self, ty: &Type, span: Span) {
        match (ty, &mut self.unvalidated) {
            (Type::Map(..), Some(later)) => later.push((ty.clone(), span)),
            (Type::Map(key, _), None) if self.program.types.key_kind(key) == KeyKind::Unfit => {
                self.problems.report(self.program.types.unfit_key(key, span));
            }
            _ if ty.declaration().is_none() || ty.parts().next().is_none() => {}
            (_, Some(later)) => later.push((ty.clone(), span)),
            (_, None) => {
                let item = ty.declaration().and_then(|target| self.names.type_item(target));
                let (item, args) = (item.expect("it has arguments"), ty.parts().cloned());
                let generics = self.parameters(&item.generics);
                self.within_bounds(item.name.text, &generics, &args.collect::<Vec<_>>(), span);
            }
        }
    }
}
