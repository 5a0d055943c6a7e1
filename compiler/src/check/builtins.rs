//! The functions that need no module (`print`, `assert`, `len`, the conversions) and interpolation.

use super::arguments::{Arg, Site};
use super::*;
use crate::resolve::{Builtin, Primitive};
use crate::syntax::ast::{Format, Name};
use crate::types::Fallback;

/// The longest condition that a failed `assert` quotes.
const MAX_QUOTED: usize = 120;

impl<'a> Checker<'a, '_> {
    pub(super) fn call_builtin(
        &mut self,
        builtin: Builtin,
        args: Vec<Arg<'a>>,
        span: Span,
    ) -> Expr {
        match builtin {
            Builtin::Print => {
                let values = args.into_iter().map(|arg| self.argument_value(arg, Want::Value));
                Expr::new(Kind::Print(values.collect()), Type::Void, span)
            }
            Builtin::Assert => self.assert(args, span),
            Builtin::Len => {
                let object = self.only_argument(args, Want::Value, span);
                self.call_method(
                    object,
                    &Name { text: "len", span, id: 0 },
                    Vec::new(),
                    Site::at(span),
                )
            }
        }
    }

    fn argument_value(&mut self, arg: Arg<'a>, want: Want) -> Expr {
        let value = self.check_arg(arg, want);
        self.require_value(value)
    }

    fn only_argument(&mut self, args: Vec<Arg<'a>>, want: Want, span: Span) -> Expr {
        match <[Arg; 1]>::try_from(args) {
            Ok([only]) => self.argument_value(only, want),
            Err(args) => {
                self.error(span, format!("this takes 1 argument, not {}", args.len()));
                self.abandon(args, span)
            }
        }
    }

    fn assert(&mut self, args: Vec<Arg<'a>>, span: Span) -> Expr {
        let quoted =
            args.first().and_then(Arg::written).filter(|it| it.span.range().len() <= MAX_QUOTED);
        let message = Constant::Str(match quoted {
            Some(condition) => format!("assertion failed: {}", self.source_text(condition.span)),
            None => "assertion failed".into(),
        });
        let optional = Param {
            default: Some(Fallback::Constant(message.clone())),
            ..Param::new("message", Type::Str)
        };
        let signature = Signature::new(
            "assert",
            vec![Param::new("condition", Type::Bool), optional],
            Type::Void,
        );
        let mut call = self.perhaps(span, |this| {
            this.apply(&signature.into(), Callee::Assert, args, Site::at(span))
        });
        if let Kind::Call(typed::Call { args, .. }) = &mut call.kind {
            if args.len() == 1 {
                args.push((1, Expr::constant(message, span)));
            }
            args.iter()
                .filter(|(position, _)| *position == 0)
                .for_each(|(_, it)| self.assume(it, true));
        }
        call
    }

    pub(super) fn cast(&mut self, to: Primitive, args: Vec<Arg<'a>>, span: Span) -> Expr {
        let want = if to == Primitive::Json { Want::Like(&Type::Json) } else { Want::Value };
        let value = self.only_argument(args, want, span);
        let ty = match to {
            _ if value.ty.is_moot() => return value,
            Primitive::Str => return Expr::new(Kind::Text(vec![(value, None)]), Type::Str, span),
            Primitive::Json => return Expr { ty: Type::Json, ..self.coerce(value, &Type::Json) },
            Primitive::Int => Type::Int,
            Primitive::Float => Type::Float,
            Primitive::Bool => Type::Bool,
            Primitive::Task => return self.error(span, "tasks are made by `spawn`"),
            Primitive::Result => return self.error(span, "results are made by `try`"),
        };
        if !matches!(value.ty, Type::Generic(_)) && !self.types().casts(&value.ty, &ty) {
            return self
                .unsuitable(value, &format!("cannot be converted to {}", self.describe(&ty)));
        }
        Expr::new(Kind::Cast(value.into()), ty, span)
    }

    /// `Mode.all()`
    pub(super) fn all_variants(&mut self, index: usize, args: Vec<Arg<'a>>, site: Site) -> Expr {
        let (span, definition) = (site.span, &self.types().enums[index]);
        if !definition.is_plain {
            return self
                .error(span, "only an enum whose variants carry no values can list them all");
        }
        let count = definition.variants.len() as i64;
        let ty = site.owner.unwrap_or_else(|| self.owner_type(Target::Enum(index), &[], span));
        if !args.is_empty() {
            self.error(span, format!("`all` takes 0 arguments, not {}", args.len()));
            return self.abandon(args, span);
        }
        let variant =
            |position| Expr::new(Kind::Constant(Constant::Int(position)), ty.clone(), span);
        Expr::new(Kind::Array((0..count).map(variant).collect()), ty.clone().array(), span)
    }

    pub(super) fn interpolation(
        &mut self,
        pieces: &'a [(ast::Expr<'a>, Option<Format>)],
        span: Span,
    ) -> Expr {
        let piece = |(written, format): &'a (ast::Expr<'a>, Option<Format>)| {
            let value = self.value(written, Want::Value);
            (if let Some(format) = format { self.formatted(value, format) } else { value }, *format)
        };
        Expr::new(Kind::Text(pieces.iter().map(piece).collect()), Type::Str, span)
    }

    fn formatted(&mut self, value: Expr, format: &Format) -> Expr {
        match &value.ty {
            ty if ty.is_moot() => value,
            _ if format.base.is_some() => self.coerce(value, &Type::Int),
            // An optional goes to the left, whether or not it has been narrowed.
            _ if !format.is_for_numbers() => value.unnarrowed(),
            Type::Int | Type::Float | Type::Generic(_) => value,
            ty => self.refuse_around(self.types().not_formatted(ty, value.span), [value]),
        }
    }
}
