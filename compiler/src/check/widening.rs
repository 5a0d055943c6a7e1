//! Ints that become floats because of what stands beside or after them.

use super::arguments::Arg;
use super::conversion::{common, fits};
use super::*;
use crate::syntax::ast::{Argument, ExprKind};
use brasa_vm::Opcode;

/// How many `fold`s inside each other may be checked a second time; each doubles the work.
const MAX_RETRIES: usize = 3;

/// As [`common`], for arrays whose items can still be converted.
fn widest(a: &Type, b: &Type) -> Option<Type> {
    match (a, b) {
        (Type::Array(a), Type::Array(b)) => widest(a, b).map(Type::array),
        _ if *a == Type::Open => Some(b.clone()),
        _ => common(a, b),
    }
}

/// The items of an array that is made on the spot, and so has no other name.
fn literal_items(node: &mut Node) -> Option<&mut [Node]> {
    let Kind::Op { instruction, args, .. } = &mut node.kind else { return None };
    match instruction.opcode {
        Opcode::NewArray => Some(args),
        Opcode::ArrayFill => Some(&mut args[..1]),
        _ => None,
    }
}

fn can_widen(node: &mut Node, from: &Type, to: &Type) -> bool {
    match (from, to, literal_items(node)) {
        _ if fits(from, to) => true,
        (Type::Array(from), Type::Array(to), Some(items)) => {
            items.iter_mut().all(|item| can_widen(item, from, to))
        }
        _ => false,
    }
}

impl<'a> Checker<'a, '_> {
    /// Gives one type to the rows of a literal such as `[[0, 0], [1.5, 2]]`, if they can have one.
    pub(super) fn widen_rows(&mut self, rows: &mut [Typed]) {
        let ty = rows.iter().try_fold(Type::Never, |ty, row| widest(&ty, &row.ty));
        let Some(ty @ Type::Array(_)) = ty else { return };
        if rows.iter_mut().all(|row| can_widen(&mut row.node, &row.ty, &ty)) {
            for row in rows.iter_mut().filter(|row| !fits(&row.ty, &ty)) {
                self.widen(&mut row.node, &row.ty, &ty);
                row.ty = ty.clone();
            }
        }
    }

    fn widen(&mut self, node: &mut Node, from: &Type, to: &Type) {
        if fits(from, to) {
            let value = std::mem::replace(node, At(node.span).null());
            *node = self.coerce(Typed::new(value, from.clone()), to);
        } else if let (Type::Array(from), Type::Array(to), Some(items)) =
            (from, to, literal_items(node))
        {
            items.iter_mut().for_each(|item| self.widen(item, from, to));
        }
    }

    /// The arguments of `map`, whose function gives floats if an array of them is wanted.
    pub(super) fn map_arguments(
        &mut self,
        array: &Type,
        args: &'a [Argument<'a>],
        want: Want,
    ) -> Vec<Arg<'a>> {
        match (array, args, want.hint().map(Type::present)) {
            (Type::Array(item), [Argument { label: None, value }], Some(Type::Array(wanted)))
                if *wanted.present() == Type::Float =>
            {
                let shape = Type::Function([(**item).clone()].into(), wanted.clone());
                vec![self.value(value, Want::Like(&shape)).into()]
            }
            _ => Arg::all(args),
        }
    }

    /// The arguments of `fold`. A literal int to start from is a float if the closure needs that.
    pub(super) fn fold_arguments(
        &mut self,
        array: &Type,
        args: &'a [Argument<'a>],
    ) -> Vec<Arg<'a>> {
        let (
            Type::Array(item),
            [Argument { label: None, value: start }, Argument { label: None, value: combine }],
        ) = (array, args)
        else {
            return Arg::all(args);
        };
        let (ExprKind::Literal(Constant::Int(_)), ExprKind::Closure(closure)) =
            (&start.kind, &combine.kind)
        else {
            return Arg::all(args);
        };
        let attempt = |this: &mut Self, ty: Type| {
            let shape = Type::Function([ty.clone(), (**item).clone()].into(), ty.clone().into());
            let start = Typed::new(this.expect(start, &ty), ty);
            vec![start.into(), this.value(combine, Want::Like(&shape)).into()]
        };
        if closure.returns.is_some()
            || closure.params.first().is_some_and(|so_far| so_far.ty.is_some())
        {
            return Arg::all(args);
        }
        let before = (self.problems.error_count(), self.floats_for_ints);
        let as_ints = attempt(self, Type::Int);
        let errors = self.problems.error_count() - before.0;
        if self.retries == MAX_RETRIES || errors == 0 || errors != self.floats_for_ints - before.1 {
            return as_ints;
        }
        self.problems.withdraw_since(before.0);
        self.floats_for_ints = before.1;
        self.retries += 1;
        let as_floats = attempt(self, Type::Float);
        self.retries -= 1;
        as_floats
    }
}
