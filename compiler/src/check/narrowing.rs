//! Keeps track of the optional variables that cannot be `none` where the checker has come to.

use super::*;
use crate::syntax::ast::{BinaryOp, UnaryOp};
use brasa_vm::Opcode;

/// The part that narrowing has had in the declaration that is being checked.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Mode {
    Off,
    Unused,
    /// Something has been compared with `none`.
    Possible,
    Used,
}

impl Checker<'_, '_> {
    /// Checks a function's body or a global's value, apart from whatever else is being checked.
    ///
    /// Code that is older than narrowing may count on a variable staying optional, as in
    /// `var next = node` … `next = none`. So what fails with narrowing is tried without it.
    pub(super) fn declaration_body<T>(&mut self, check: impl Fn(&mut Self) -> T) -> T {
        let outer = (std::mem::take(&mut self.frame), self.narrowing);
        let before = self.problems.error_count();
        self.narrowing = Mode::Unused;
        let mut checked = check(self);
        if self.narrowing == Mode::Used && self.problems.error_count() > before {
            let with_narrowing = std::mem::take(self.problems);
            (self.frame, self.narrowing) = (Frame::default(), Mode::Off);
            let plain = check(self);
            let passes = std::mem::replace(self.problems, with_narrowing).error_count() == 0;
            self.problems.withdraw_since(before);
            (self.frame, self.narrowing) = (Frame::default(), Mode::Unused);
            // Checking once more puts the variables' types back, with the errors.
            checked = if passes { plain } else { check(self) };
        }
        (self.frame, self.narrowing) = outer;
        checked
    }

    /// Reads a local variable.
    pub(super) fn local(&mut self, variable: VarId, span: Span) -> Expr {
        let ty = self.program.variables[variable].ty.clone();
        if let Some(constant) = self.constants.get(&variable) {
            return Expr::new(Kind::Constant(constant.clone()), ty, span);
        }
        let local = Expr::new(Kind::Local(variable), ty.clone(), span);
        if !matches!(ty, Type::Optional(_)) || !self.frame.narrowed.contains(&variable) {
            return local;
        }
        self.narrowing = Mode::Used;
        local.wrap(Kind::Narrowed, ty.present().clone())
    }

    /// Notes that a condition may say something about a variable.
    pub(super) fn expect_narrowing(&mut self) {
        if self.narrowing == Mode::Unused {
            self.narrowing = Mode::Possible;
        }
    }

    pub(super) fn narrow(&mut self, variable: VarId) {
        let Some(declared) = self.names.variables.get(variable) else { return };
        let is_own = declared.name.span.start >= self.frame.start;
        let is_steady = declared.assignments.is_empty() || is_own && !declared.assigned_by_closure;
        let is_optional = matches!(self.program.variables[variable].ty, Type::Optional(_));
        if self.narrowing != Mode::Off
            && is_steady
            && is_optional
            && !self.frame.narrowed.contains(&variable)
        {
            self.frame.narrowed.push(variable);
        }
    }

    /// Takes in what follows from a condition having turned out one way.
    pub(super) fn assume(&mut self, condition: &Expr, holds: bool) {
        if self.narrowing >= Mode::Possible {
            self.assume_part(condition, holds, condition.at);
        }
    }

    fn assume_part(&mut self, part: &Expr, holds: bool, whole: Span) {
        let is_none = |side: &Expr| matches!(side.kind, Kind::Constant(Constant::Null));
        match &part.kind {
            Kind::Unary(UnaryOp::Not, inner) => self.assume_part(inner, !holds, whole),
            Kind::Binary(op @ (BinaryOp::And | BinaryOp::Or), a, b)
                if holds == (*op == BinaryOp::And) =>
            {
                [a, b].into_iter().for_each(|side| self.assume_part(side, holds, whole))
            }
            Kind::Binary(BinaryOp::Equality(opcode), a, b)
                if holds == (*opcode == Opcode::Neq) && is_none(a) != is_none(b) =>
            {
                self.assume_present(if is_none(a) { b } else { a }, whole)
            }
            Kind::Test(pattern, value)
                if holds && matches!(pattern.kind, typed::PatternKind::Present(_)) =>
            {
                self.assume_present(value, whole)
            }
            _ => {}
        }
    }

    /// Takes in that a value was not `none`, unless `since` may have changed it.
    pub(super) fn assume_present(&mut self, value: &Expr, since: Span) {
        match &value.kind {
            Kind::Local(variable) if !self.is_assigned_in(*variable, since) => {
                self.narrow(*variable)
            }
            Kind::Chain(object, _) => self.assume_present(object, since),
            _ => {}
        }
    }

    fn is_assigned_in(&self, variable: VarId, span: Span) -> bool {
        let places = self.names.variables.get(variable).map_or(&[][..], |it| &it.assignments);
        places.get(places.partition_point(|&at| at < span.start)).is_some_and(|&at| at < span.end)
    }

    /// Forgets what is known of the variables that some code assigns, as it may run at any time.
    pub(super) fn forget_assigned_in(&mut self, span: Span) {
        let mut narrowed = std::mem::take(&mut self.frame.narrowed);
        narrowed.retain(|&variable| !self.is_assigned_in(variable, span));
        self.frame.narrowed = narrowed;
    }

    /// Checks code that may be skipped or cut short, so that nothing is learned from it.
    pub(super) fn perhaps<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.frame.narrowed.clone();
        let checked = check(self);
        self.frame.narrowed = before;
        self.forget_assigned_in(span);
        checked
    }

    /// What a closure that is made here can count on whenever it runs.
    pub(super) fn lasting_narrowings(&self) -> Vec<VarId> {
        let is_fixed = |&variable: &VarId| self.names.variables[variable].assignments.is_empty();
        self.frame.narrowed.iter().copied().filter(is_fixed).collect()
    }
}

/// What is known where several branches meet again.
#[derive(Default)]
pub(super) struct Meeting(Option<Vec<VarId>>);

impl Meeting {
    /// Adds the end of a branch, unless it is of a type that shows that it is never reached.
    pub fn add(&mut self, narrowed: Vec<VarId>, branch: &Type) {
        match &mut self.0 {
            _ if *branch == Type::Never => {}
            Some(known) => known.retain(|variable| narrowed.contains(variable)),
            None => self.0 = Some(narrowed),
        }
    }

    pub fn narrowed(self) -> Vec<VarId> {
        self.0.unwrap_or_default()
    }
}
