//! The help that goes with the checker's errors.

use super::*;
use crate::syntax::ast::ExprKind;
use crate::types::UNWRAP_HELP;

impl<'a> Checker<'a, '_> {
    /// Reports a value whose type does not allow something.
    pub(super) fn unsuitable(&mut self, value: Expr, complaint: &str) -> Expr {
        if value.ty.is_moot() {
            return value;
        }
        let problem = Problem::new(value.span, format!("{} {complaint}", self.describe(&value.ty)));
        let help = match value.ty {
            Type::Optional(_) => Some(self.unwrap_help(&value)),
            ref ty if self.types().protocol(ty, "pop_front").is_some() => {
                Some("`get(i)` gives an item, or `none`".into())
            }
            Type::Tuple(_) => Some("a tuple's parts are `.0`, `.1` and so on".into()),
            _ => None,
        };
        self.refuse_around(problem.maybe_help(help), [value])
    }

    /// For an optional where its value is wanted. It says so if a test would not have helped.
    pub(super) fn unwrap_help(&self, value: &Expr) -> String {
        match value.kind {
            Kind::Global(_) | Kind::Field(..) => {
                format!("{UNWRAP_HELP}; `!= none` only settles it for a local variable")
            }
            Kind::Local(it)
                if self.names.variables.get(it).is_some_and(|it| it.assigned_by_closure) =>
            {
                format!("{UNWRAP_HELP}; `!= none` does not settle it, as a closure assigns it")
            }
            _ => UNWRAP_HELP.into(),
        }
    }

    pub(super) fn mismatch_help(&self, value: &Expr, to: &Type) -> Option<String> {
        use Type::*;
        let help = match (&value.ty, to) {
            (Optional(inner), _) if self.types().fits(inner, to) => {
                return Some(self.unwrap_help(value));
            }
            (Optional(_), Bool) => "test it with `!= none`, or with `if let x = …`",
            (Float, Int) => "make it whole with `int(…)` or `math.floor(…)`",
            (Int | Float, Bool) => "compare it, as in `!= 0`",
            (Int | Float | Bool | Enum(..), Str) => {
                "convert it with `str(…)`, or write it in a string: \"{…}\""
            }
            (Json, _) if !matches!(to.present(), Int | Float | Bool | Str) => {
                let name = self.types().name(to.present());
                return Some(format!(
                    "read it with `json.decode<{name}>(…)`, or a slot with `mem.load<{name}>(slot)`"
                ));
            }
            (Json, _) => "read it with `as_int()`, `as_float()`, `as_bool()` or `as_str()`",
            (None, _) => "only a type that ends in `?` can be `none`",
            (Outcome(_), _) => "read its `value`, after testing `failed`",
            (Void, Function(..)) => {
                "pass the function itself, without calling it, or a closure: `fn() { … }`"
            }
            (Void, _) => return self.no_value_help(value),
            (Tuple(_), _) if !matches!(to.present(), Tuple(_)) => {
                "take them apart first: `let a, b = …`"
            }
            (Int, Generic(_)) => {
                return Some(format!(
                    "if it is a number, declare `<{}: number>`",
                    self.types().name(to)
                ));
            }
            (Interface(..), Struct(..) | Enum(..)) => {
                return Some(format!("`… as {}` gives it, or `none`", self.types().name(to)));
            }
            (from, _) if matches!(to.present(), Interface(..)) => {
                return self.interface_help(from.present(), to.present());
            }
            (Array(from), Array(item)) if matches!(**item, Interface(..)) => {
                if !self.types().belongs(from, item) {
                    return self.interface_help(from, item);
                }
                "an array keeps its type: declare it with the interface, or copy it with `map`"
            }
            (from @ Struct(..), Struct(..))
                if !from.has_shape_of(to) && !self.types().interfaces.is_empty() =>
            {
                "to mix structs, write the interface that they share, as in `let all: [Actor] = …`"
            }
            _ => return Option::None,
        };
        Some(help.into())
    }

    /// Why a type does not belong to an interface.
    pub(super) fn interface_help(&self, ty: &Type, interface: &Type) -> Option<String> {
        let (types, name) = (self.types(), self.types().name(ty));
        match ty {
            Type::Generic(_) => {
                return Some(format!("declare it as `<{name}: {}>`", types.name(interface)));
            }
            _ if ty.declaration().is_none() => {
                return Some("only structs and enums have methods of their own".into());
            }
            _ => {}
        }
        let lack = types.lack(ty, interface)?;
        let wanted = types.declaration(&types.functions[lack.wanted]);
        Some(match lack.found {
            Some(found) => format!(
                "it has `{}`, but needs `{wanted}`",
                types.declaration(&types.functions[found])
            ),
            None => format!("`{name}` has no method like `{wanted}`"),
        })
    }

    pub(super) fn no_value_help(&self, expr: &Expr) -> Option<String> {
        match &expr.kind {
            Kind::If(it) if it.otherwise.is_none() => {
                Some("an `if` needs an `else` to give a value".into())
            }
            Kind::Call(typed::Call { callee: Callee::Function(id), .. }) => {
                let (signature, tree) =
                    (&self.types().functions[*id], self.names.functions[*id].syntax.tree);
                let takes_array = matches!(signature.params.first()?.ty, Type::Array(_));
                (takes_array && self.in_library(tree.name.span)).then(|| {
                    format!(
                        "`{}` changes the array itself; to keep the old one, `copy()` it first",
                        tree.name.text
                    )
                })
            }
            _ => None,
        }
    }

    /// For an expression whose type has an unknown part.
    pub(super) fn untold(&self, expr: &Expr) -> Problem {
        match &expr.kind {
            Kind::Call(typed::Call { callee: Callee::Function(id), .. })
                if !self.types().functions[*id].takes_self() =>
            {
                let help =
                    format!("write it, as in `{}<int>(…)`", self.types().functions[*id].name);
                Problem::new(expr.span, "the type of this cannot be told").help(help)
            }
            _ => Problem::new(
                expr.span,
                "the type of this cannot be told from an empty array or map",
            ),
        }
    }

    /// Improves on the help for the wrong number of arguments, once they have been checked.
    pub(super) fn with_arguments_help(
        &self,
        problem: Problem,
        signature: &Signature,
        faulty: &Expr,
    ) -> Problem {
        let Kind::Invalid(args) = &faulty.kind else { return problem };
        let spread: usize = args.iter().map(|arg| arg.ty.values().len()).sum();
        if spread > args.len() && spread <= signature.params.len() {
            problem.help("a tuple is one argument; take it apart first: `let a, b = …`")
        } else if signature.name == "array.count" && args.len() == 1 {
            problem.help("`count` needs a test; the number of all items is `len()`")
        } else {
            problem
        }
    }

    /// Offers to put the fields that a literal lacks after its `{`, each with a value to start from.
    pub(super) fn with_fields_fix(
        &self,
        problem: Problem,
        fields: &[Param],
        given: &[bool],
    ) -> Problem {
        let lacking =
            fields.iter().zip(given).filter(|(field, given)| !**given && field.default.is_none());
        let field = |(field, _): (&Param, _)| match &field.ty {
            Type::Int | Type::Float => format!(" {}: 0,", field.name),
            Type::Bool => format!(" {}: false,", field.name),
            Type::Str => format!(" {}: \"\",", field.name),
            Type::Array(_) => format!(" {}: [],", field.name),
            Type::Map(..) => format!(" {}: [:],", field.name),
            Type::Optional(_) => format!(" {}: none,", field.name),
            _ => format!(" {},", field.name),
        };
        let (name, text) = (problem.span, &self.sources[problem.span.file as usize].text);
        let inside =
            name.range().end + text[name.range().end..].find('{').map_or(0, |brace| brace + 1);
        problem.fix(Span::new(name.file, inside, inside), lacking.map(field).collect::<String>())
    }

    pub(super) fn misplaced_range(&mut self, range: &'a ast::Range<'a>, span: Span) -> Expr {
        let bounds =
            range.start.iter().chain(&range.end).map(|bound| self.expr(bound, Want::Value));
        let bounds: Vec<_> = bounds.collect();
        let is_text = |(checked, written): (&Expr, &ast::Expr)| {
            checked.ty == Type::Str || matches!(written.kind, ExprKind::Interpolation(_))
        };
        let help = match bounds
            .iter()
            .zip(range.start.iter().chain(&range.end).map(|it| &**it))
            .any(is_text)
        {
            true => "to join strings, write `+`",
            false => "for an array of its numbers, write `(0..6).to_array()`",
        };
        let message =
            "a range belongs after `for … in`, in an index, in a pattern or before a method";
        self.refuse_around(Problem::new(span, message).help(help), bounds)
    }

    pub(super) fn bad_operands(&mut self, left: Expr, right: Expr, span: Span) -> Expr {
        use Type::*;
        let sign = crate::syntax::sign_between(self.sources, left.span, right.span);
        let (a, b) = (self.describe(&left.ty), self.describe(&right.ty));
        let problem = Problem::new(span, format!("`{sign}` does not apply to {a} and {b}"));
        let methods = [("+", "add"), ("-", "sub"), ("*", "mul"), ("/", "div")];
        let method =
            methods.iter().find(|(it, _)| *it == sign.trim_end_matches('=')).map(|(_, name)| name);
        let help: String = match (&left.ty, &right.ty) {
            (None, _) | (_, None) => "only a type that ends in `?` can be `none`".into(),
            (Optional(_), _) => self.unwrap_help(&left),
            (_, Optional(_)) => self.unwrap_help(&right),
            (Json, _) | (_, Json) => {
                "read a JSON value with `as_int()`, `as_float()` or `as_str()`".into()
            }
            (Str, _) | (_, Str) if sign.starts_with('+') => {
                "write values inside the string: \"score {score}\"".into()
            }
            (Str, Int) if sign.starts_with('*') => "write `text.repeat(n)`".into(),
            (Array(_), Int) if sign.starts_with('*') => {
                "an array of equal items is `[0; n]`".into()
            }
            (Bool, Bool) => "bools are combined with `&&`, `||` and `!=`".into(),
            (Function(..), _) => "functions cannot be compared; keep an enum beside them".into(),
            (ty @ Struct(..), _) if let Some(method) = method => {
                format!(
                    "give it a method: `fn {}.{method}(self, other: …) -> …`",
                    self.types().name(ty)
                )
            }
            (Int | Float, Struct(..)) if sign == "*" => {
                "the number goes on the right: `v * 0.5`".into()
            }
            (Tuple(_), _) if method.is_some() => {
                "a `value struct`, such as `Vec2`, can have operators".into()
            }
            (ty @ Generic(_), Int | Float) | (Int | Float, ty @ Generic(_)) => {
                format!("if it is a number, declare `<{}: number>`", self.types().name(ty))
            }
            _ if sign == "^" => "`^` is exclusive or; powers are `math.pow`".into(),
            _ => return self.refuse_around(problem, [left, right]),
        };
        self.refuse_around(problem.help(help), [left, right])
    }
}
