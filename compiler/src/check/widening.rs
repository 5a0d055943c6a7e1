//! Ints that become floats because of what stands beside or after them.

use super::arguments::Arg;
use super::*;
use crate::syntax::ast::ExprKind;
use crate::types::{Bindings, Parameter};

/// How many accumulators inside each other may be checked a second time; each doubles the work.
const MAX_RETRIES: usize = 3;

#[derive(Default)]
pub(super) struct Attempts {
    /// How many closures are being checked for the second time.
    retries: usize,
    /// How many errors have been about a float where an int belongs.
    pub floats_for_ints: usize,
}

/// A type parameter that an int literal starts and a closure carries on, as in `fold(0, …)`.
#[derive(Clone, Copy)]
pub(super) struct IntStart<'a> {
    parameter: Parameter,
    /// The closure's place among the arguments.
    pub closure: usize,
    written: &'a ast::Expr<'a>,
}

impl<'a> Checker<'a, '_> {
    /// As [`Types::common`], for arrays whose items can still be converted.
    fn widest(&self, a: &Type, b: &Type) -> Option<Type> {
        match (a, b) {
            (Type::Array(a), Type::Array(b)) => self.widest(a, b).map(Type::array),
            _ if *a == Type::Open => Some(b.clone()),
            _ => self.types().common(a, b),
        }
    }

    /// Only an array that is made on the spot, and so has no other name, can change its type.
    fn can_widen(&self, row: &Expr, to: &Type) -> bool {
        match (&row.kind, to) {
            _ if self.types().fits(&row.ty, to) => true,
            (Kind::Array(items), Type::Array(to)) => {
                items.iter().all(|item| self.can_widen(item, to))
            }
            (Kind::Repeat(item, _), Type::Array(to)) => self.can_widen(item, to),
            _ => false,
        }
    }

    /// Gives one type to the rows of a literal such as `[[0, 0], [1.5, 2]]`, if they can have one.
    pub(super) fn widen_rows(&mut self, rows: &mut [Expr]) {
        let ty = rows.iter().try_fold(Type::Never, |ty, row| self.widest(&ty, &row.ty));
        let Some(ty @ Type::Array(_)) = ty else { return };
        if rows.iter().all(|row| self.can_widen(row, &ty)) {
            rows.iter_mut().for_each(|row| self.widen(row, &ty));
        }
    }

    fn widen(&mut self, row: &mut Expr, to: &Type) {
        match (&mut row.kind, to) {
            _ if self.types().fits(&row.ty, to) => {
                *row = self.coerce(std::mem::replace(row, Expr::invalid(row.span)), to);
                return;
            }
            (Kind::Array(items), Type::Array(to)) => {
                items.iter_mut().for_each(|item| self.widen(item, to))
            }
            (Kind::Repeat(item, _), Type::Array(to)) => self.widen(item, to),
            _ => {}
        }
        row.ty = to.clone();
    }

    pub(super) fn int_start(
        &self,
        signature: &Signature,
        args: &[Arg<'a>],
        positions: &[usize],
    ) -> Option<IntStart<'a>> {
        let written = || {
            let all = args.iter().zip(positions).enumerate();
            all.filter_map(|(index, (arg, &at))| {
                Some((index, arg.written()?, &signature.params[at].ty))
            })
        };
        let (start, parameter) = written().find_map(|(_, arg, ty)| match (&arg.kind, ty) {
            (ExprKind::Literal(Constant::Int(_)), Type::Generic(parameter)) => {
                Some((ty, *parameter))
            }
            _ => None,
        })?;
        written().find_map(|(closure, written, ty)| {
            let (ExprKind::Closure(function), Type::Function(params, result)) = (&written.kind, ty)
            else {
                return None;
            };
            let mut carried = params.iter().zip(&function.params).filter(|(ty, _)| *ty == start);
            let is_open = function.result.is_none() && carried.all(|(_, param)| param.ty.is_none());
            (**result == *start && is_open).then_some(IntStart { parameter, closure, written })
        })
    }

    /// Checks the closure with ints, and again with floats if those were all that went wrong.
    pub(super) fn accumulator(
        &mut self,
        start: IntStart<'a>,
        param: &Type,
        bindings: &mut Bindings,
    ) -> Expr {
        let (errors, floats) = (self.problems.error_count(), self.widening.floats_for_ints);
        let with_ints = self.expr(start.written, Want::Like(&param.substitute(&bindings.types)));
        let new_errors = self.problems.error_count() - errors;
        let wants_floats = new_errors > 0 && new_errors == self.widening.floats_for_ints - floats;
        if !wants_floats || self.widening.retries == MAX_RETRIES {
            return with_ints;
        }
        self.problems.withdraw_since(errors);
        self.widening.floats_for_ints = floats;
        bindings.learn(self.types(), &Type::Generic(start.parameter), &Type::Float);
        self.widening.retries += 1;
        let with_floats = self.expr(start.written, Want::Like(&param.substitute(&bindings.types)));
        self.widening.retries -= 1;
        with_floats
    }
}
