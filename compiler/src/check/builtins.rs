//! The functions that need no module: `print`, `assert`, `len` and the conversions.

use super::arguments::{Arg, Noun};
use super::declarations::plain_signature;
use super::text::concat;
use super::*;
use crate::resolve::{Builtin, Primitive};
use crate::syntax::ast::Name;
use crate::types::{Fallback, Param};
use brasa_vm::{Opcode, TrapCode};

/// The longest condition that a failed `assert` quotes.
const MAX_QUOTED: usize = 120;

pub(super) fn trap_code(code: TrapCode, at: At) -> Node {
    at.int(code.number().into())
}

impl<'a> Checker<'a, '_> {
    pub(super) fn call_builtin(
        &mut self,
        builtin: Builtin,
        args: Vec<Arg<'a>>,
        span: Span,
    ) -> Typed {
        match builtin {
            Builtin::Print => self.print(args, At(span)),
            Builtin::Assert => self.assert(args, At(span)),
            Builtin::Len => {
                let object = self.only_argument(args, Want::Value, span);
                self.call_method(object, &Name { text: "len", span, id: 0 }, Vec::new(), span)
            }
        }
    }

    fn only_argument(&mut self, args: Vec<Arg<'a>>, want: Want, span: Span) -> Typed {
        match <[Arg; 1]>::try_from(args) {
            Ok([only]) => {
                let value = self.check_arg(only, want);
                self.single(value)
            }
            Err(args) => {
                self.error(span, format!("this takes 1 argument, not {}", args.len()));
                self.abandon(args, span)
            }
        }
    }

    fn print(&mut self, args: Vec<Arg<'a>>, at: At) -> Typed {
        let mut pieces = Vec::new();
        for arg in args {
            let value = self.check_arg(arg, Want::Value);
            let value = self.single(value);
            pieces.extend((!pieces.is_empty()).then(|| at.str(" ")));
            pieces.push(self.text(value));
        }
        let line = if pieces.len() == 1 { pieces.remove(0) } else { concat(pieces, at) };
        self.builtin_call("log", "write", vec![Typed::new(line, Type::Str)], at.0)
    }

    fn assert(&mut self, args: Vec<Arg<'a>>, at: At) -> Typed {
        let message = match args.first() {
            Some(Arg::Written(condition)) if condition.value.span.range().len() <= MAX_QUOTED => {
                format!("assertion failed: {}", self.source_text(condition.value.span))
            }
            _ => "assertion failed".into(),
        };
        let params = vec![
            Param { name: "condition".into(), ty: Type::Bool, default: None },
            Param {
                name: "message".into(),
                ty: Type::Str,
                default: Some(Fallback::Constant(Constant::Str(message))),
            },
        ];
        self.apply(
            &plain_signature("assert", params, Type::Void),
            args,
            Noun::Argument,
            at.0,
            |_, mut args| {
                let failure = at.raise(trap_code(TrapCode::Explicit, at), args.remove(1));
                at.when(at.not(args.remove(0)), failure)
            },
        )
    }

    pub(super) fn cast(&mut self, to: Primitive, args: Vec<Arg<'a>>, span: Span) -> Typed {
        let at = At(span);
        let value = self.only_argument(
            args,
            if to == Primitive::Json { Want::Like(&Type::Json) } else { Want::Value },
            span,
        );
        let (ty, reader) = match to {
            _ if value.ty.is_moot() => return value,
            Primitive::Str => return self.string(value),
            Primitive::Json => return Typed::new(self.coerce(value, &Type::Json), Type::Json),
            Primitive::Int => (Type::Int, "int"),
            Primitive::Float => (Type::Float, "float"),
            Primitive::Bool => (Type::Bool, "bool"),
            Primitive::Task => return self.error(span, "tasks are made by `spawn`"),
        };
        let mut read = |module, prefix, value| {
            let optional =
                self.builtin_call(module, &format!("{prefix}_{reader}"), vec![value], span);
            at.op(Opcode::Unwrap, [optional.node])
        };
        let node = match (&value.ty, &ty) {
            (from, to) if from == to => value.node,
            (Type::Float, Type::Int) => at.op(Opcode::ToInt, [value.node]),
            (Type::Int, Type::Float) => at.op(Opcode::ToFloat, [value.node]),
            (Type::Bool, Type::Int) => at.choose(value.node, at.int(1), at.int(0)),
            (Type::Str, Type::Int | Type::Float) => read("str", "to", value),
            (Type::Json, _) => read("json", "as", value),
            (from, Type::Int) if self.program.types.is_plain_enum(from) => value.node,
            _ => return self.unsuitable(value, &format!("cannot be converted to `{reader}`")),
        };
        Typed::new(node, ty)
    }

    /// `Mode.all()`
    pub(super) fn all_variants(&mut self, index: usize, args: Vec<Arg<'a>>, span: Span) -> Typed {
        let (at, definition) = (At(span), &self.program.types.enums[index]);
        if !definition.is_plain {
            return self
                .error(span, "only an enum whose variants carry no values can list them all");
        }
        let positions =
            (0..definition.variants.len()).map(|position| at.int(position as i64)).collect();
        let signature = plain_signature("all", Vec::new(), Type::Enum(index).array());
        self.apply(&signature, args, Noun::Argument, span, |this, _| this.new_array(positions, at))
    }
}
