//! Which types fit where, and the code that makes them fit.

use super::*;
use crate::types::Bound;
use brasa_vm::Opcode;

/// Whether a value of one type already is one of another, once its unknown parts are filled in.
/// No variable has a type with such parts, so nothing else can see that value as something else.
pub(super) fn fills(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Error | Type::Open, _) | (_, Type::Error) | (Type::None, Type::Optional(_)) => true,
        (Type::Array(_), Type::Array(item)) if **item == Type::Any => true,
        (Type::Array(a), Type::Array(b)) | (Type::Optional(a), Type::Optional(b)) => fills(a, b),
        (Type::Map(..), Type::Map(..)) => from.parts().zip(to.parts()).all(|(a, b)| fills(a, b)),
        _ => from == to || from.has_error() || to.has_error(),
    }
}

/// The type that values of both types can be converted to.
pub(super) fn common(a: &Type, b: &Type) -> Option<Type> {
    use Type::*;
    match (a, b) {
        (Error, _) | (_, Error) => Some(Error),
        (Never, other) | (other, Never) => Some(other.clone()),
        _ if fills(a, b) => Some(b.clone()),
        _ if fills(b, a) => Some(a.clone()),
        (Void, _) | (_, Void) => Option::None,
        (Several(a), Several(b)) if a.len() == b.len() => {
            a.iter().zip(b.iter()).map(|(a, b)| common(a, b)).collect::<Option<_>>().map(Several)
        }
        (Several(_), _) | (_, Several(_)) => Option::None,
        (Int, other) | (other, Int) if other.is_number() => Some(other.clone()),
        (Json, Int | Float | Bool | Str | None) | (Int | Float | Bool | Str | None, Json) => {
            Some(Json)
        }
        (None, other) | (other, None) => Some(other.clone().optional()),
        (Optional(_), _) | (_, Optional(_)) => common(a.present(), b.present()).map(Type::optional),
        _ => Option::None,
    }
}

pub(super) fn fits(from: &Type, to: &Type) -> bool {
    use Type::*;
    match (from, to) {
        (Never, _) | (Int, Float | Generic(_, Bound::Number)) => true,
        _ if fills(from, to) => true,
        (Several(from), Several(to)) => {
            from.len() == to.len() && from.iter().zip(to.iter()).all(|(a, b)| fits(a, b))
        }
        (Void | Several(_), _) => false,
        (_, Any) => true,
        (_, Json) => !from.mentions(&mut |part| matches!(part, Function(..) | Task | Outcome(_))),
        (_, Optional(inner)) => fits(from.present(), inner),
        (Function(given, gives), Function(wanted, wants)) => {
            given == wanted && (**wants == Void || fits(gives, wants))
        }
        _ => false,
    }
}

impl Checker<'_, '_> {
    /// Converts a value to a type, or reports that it cannot be.
    pub(super) fn coerce(&mut self, value: Typed, to: &Type) -> Node {
        if fits(&value.ty, to) {
            return self.convert(value, to);
        }
        self.floats_for_ints += usize::from((&value.ty, to) == (&Type::Float, &Type::Int));
        let problem = Problem::new(value.span, self.mismatch(&value.ty, to));
        self.refuse(problem.maybe_help(mismatch_help(&value.ty, to))).node
    }

    pub(super) fn mismatch(&self, found: &Type, expected: &Type) -> String {
        format!("expected {}, found {}", self.describe(expected), self.describe(found))
    }

    /// As [`Self::coerce`], for a value that is assigned to `target`.
    pub(super) fn coerce_assigned(&mut self, value: Typed, to: &Type, target: &Expr) -> Node {
        if (&value.ty, to) != (&Type::Float, &Type::Int) || self.names.target_of(target).is_none() {
            return self.coerce(value, to);
        }
        self.floats_for_ints += 1;
        let help = "convert it with `int(…)`, or start the variable as a float by writing `0.0`";
        self.refuse(Problem::new(value.span, self.mismatch(&value.ty, to)).help(help)).node
    }

    fn convert(&mut self, value: Typed, to: &Type) -> Node {
        let at = At(value.span);
        match (&value.ty, to) {
            (from, _) if *from == Type::Never || fills(from, to) => value.node,
            (Type::Int, Type::Float) => at.op(Opcode::ToFloat, [value.node]),
            (_, Type::Any) => self.plain_value(value, at.null()),
            (from, Type::Json) if is_json(from) => value.node,
            (_, Type::Json) => self.builtin_call("json", "from", vec![value], at.0).node,
            (Type::Optional(_), Type::Optional(inner)) => {
                self.map_optional(value, |this, present| {
                    Typed::new(this.convert(present, inner), to.clone())
                })
                .node
            }
            (_, Type::Optional(inner)) => self.convert(value, inner),
            (Type::Several(_), _) => {
                let mut steps = Vec::new();
                let values = self.keep_all(value, &mut steps).into_iter().zip(to.values());
                let converted: Vec<_> = values.map(|(value, to)| self.convert(value, to)).collect();
                at.after(steps, at.sequence(converted))
            }
            (Type::Function(..), Type::Function(params, result)) => {
                let mut steps = Vec::new();
                let inner = Typed { node: self.keep(value.node, &mut steps), ..value };
                let adapter = self.lambda(params, Some(result), at, |this, args| {
                    this.call_value(inner, args.into_iter().map(Into::into).collect(), at.0)
                });
                at.after(steps, adapter.node)
            }
            _ => value.node,
        }
    }

    /// `none` for `none`, and otherwise what `change` makes of the value.
    pub(super) fn map_optional(
        &mut self,
        value: Typed,
        change: impl FnOnce(&mut Self, Typed) -> Typed,
    ) -> Typed {
        let (at, mut steps) = (At(value.span), Vec::new());
        let kept = self.keep(value.node, &mut steps);
        let changed = change(
            self,
            Typed { node: kept.clone(), ty: value.ty.present().clone(), span: value.span },
        );
        let (otherwise, ty) = match changed.ty {
            Type::Void => (at.nothing(), Type::Void),
            Type::Several(_) => return self.error(changed.span, "`?.` cannot give several values"),
            ty => (at.null(), ty.optional()),
        };
        Typed::new(at.choose(at.is_present(kept), changed.node, otherwise), ty).after(steps)
    }

    /// Brings the branches of an `if`, or the items of a literal, to one type.
    pub(super) fn unify(&mut self, values: Vec<Typed>, want: Want) -> (Vec<Node>, Type) {
        let all_fit = |ty: &&Type| !ty.is_open() && values.iter().all(|value| fits(&value.ty, ty));
        let mut types = values.iter().map(|value| &value.ty);
        let shared = types.clone().try_fold(Type::Never, |ty, next| common(&ty, next));
        let ty = match (shared, want.hint().filter(all_fit)) {
            (Some(Type::Never), _) => Type::Never,
            (_, Some(hint)) => hint.clone(),
            (Some(shared), None) => shared,
            (None, None) if want == Want::Maybe => {
                return (
                    values.into_iter().map(|value| At(value.span).discard(value.node)).collect(),
                    Type::Void,
                );
            }
            (None, None) => {
                let first =
                    want.hint().or(types.find(|ty| !ty.is_moot())).cloned().unwrap_or(Type::Error);
                values.into_iter().for_each(|value| _ = self.coerce(value, &first));
                return (Vec::new(), Type::Error);
            }
        };
        (values.into_iter().map(|value| self.coerce(value, &ty)).collect(), ty)
    }
}

/// Whether a value of this type is valid JSON as it is, and cannot be changed through an alias.
fn is_json(ty: &Type) -> bool {
    matches!(
        ty.present(),
        Type::Int | Type::Float | Type::Bool | Type::Str | Type::Json | Type::None
    )
}

pub(super) const UNWRAP_HELP: &str =
    "it may be `none`: use `if let x = …`, give a fallback with `??`, or insist with `!`";

fn mismatch_help(from: &Type, to: &Type) -> Option<&'static str> {
    use Type::*;
    Some(match (from, to) {
        (Optional(inner), _) if fits(inner, to) => UNWRAP_HELP,
        (Optional(_), Bool) => "test it with `!= none`, or with `if let x = …`",
        (Float, Int) => "make it whole with `int(…)` or `math.floor(…)`",
        (Int | Float, Bool) => "compare it, as in `!= 0`",
        (Int | Float | Bool | Enum(_), Str) => {
            "convert it with `str(…)`, or write it in a string: \"{…}\""
        }
        (Json, _) => "read it with `as_int()`, `as_float()`, `as_bool()` or `as_str()`",
        (None, _) => "only a type that ends in `?` can be `none`",
        (Outcome(_), _) => "read its `value`, after testing `failed`",
        (Void, Function(..)) => {
            "pass the function itself, without calling it, or a closure: `fn() { … }`"
        }
        _ => return Option::None,
    })
}
