//! Makes a value fit the type that is wanted, or says why it cannot.

use super::*;
use crate::types::fills;

impl Checker<'_, '_> {
    /// Converts a value to a type, or reports that it cannot be.
    pub(super) fn coerce(&mut self, value: Expr, to: &Type) -> Expr {
        self.coerce_or(value, to, None)
    }

    /// As [`Self::coerce`], with better help for a mismatch than the types alone suggest.
    pub(super) fn coerce_or(&mut self, value: Expr, to: &Type, help: Option<&str>) -> Expr {
        let mut value = match &value.kind {
            Kind::Narrowed(optional) if optional.ty == *to => value.unnarrowed(),
            _ => value,
        };
        if !self.types().fits(&value.ty, to) {
            self.widening.floats_for_ints +=
                usize::from((&value.ty, to) == (&Type::Float, &Type::Int));
            let help = help.map(Into::into).or_else(|| self.mismatch_help(&value, to));
            let problem = Problem::new(value.span, self.mismatch(&value.ty, to)).maybe_help(help);
            return self.refuse_around(problem, [value]);
        }
        self.settle(&mut value, to);
        match value.ty == Type::Never || fills(&value.ty, to) {
            true => value,
            false => value.wrap(Kind::Convert, to.clone()),
        }
    }

    pub(super) fn mismatch(&self, found: &Type, expected: &Type) -> String {
        format!("expected {}, found {}", self.describe(expected), self.describe(found))
    }

    /// Brings the branches of an `if`, or the items of a literal, to one type.
    pub(super) fn unify(&mut self, values: Vec<Expr>, want: Want) -> (Vec<Expr>, Type) {
        let all_fit = |ty: &&Type| {
            !ty.is_open() && values.iter().all(|value| self.types().fits(&value.ty, ty))
        };
        let mut types = values.iter().map(|value| &value.ty);
        let shared = types.clone().try_fold(Type::Never, |ty, next| self.types().common(&ty, next));
        let ty = match (shared, want.hint().filter(all_fit)) {
            (Some(Type::Never), _) => Type::Never,
            (_, Some(hint)) => hint.clone(),
            (Some(shared), None) => shared,
            (None, None) if want == Want::Maybe => {
                let discard = |value: Expr| value.wrap(Kind::Discard, Type::Void);
                return (values.into_iter().map(discard).collect(), Type::Void);
            }
            (None, None) => {
                let first =
                    want.hint().or(types.find(|ty| !ty.is_moot())).cloned().unwrap_or(Type::Error);
                let errors = self.problems.error_count();
                let values: Vec<_> =
                    values.into_iter().map(|value| self.coerce(value, &first)).collect();
                return (
                    values,
                    if errors == self.problems.error_count() { first } else { Type::Error },
                );
            }
        };
        (values.into_iter().map(|value| self.coerce(value, &ty)).collect(), ty)
    }
}
