//! `=`, `+=` and their kin.

use super::*;
use crate::resolve::Origin;
use crate::syntax::ast::{BinaryOp, Binding};

impl<'a> Checker<'a, '_> {
    pub(super) fn assignment(
        &mut self,
        targets: &'a [ast::Expr<'a>],
        op: Option<BinaryOp>,
        value: &'a ast::Expr<'a>,
        span: Span,
    ) -> Expr {
        let kind = match (targets, op) {
            ([target], None) => {
                let target = self.destination(target).unnarrowed();
                let value = self.expr(value, Want::like(&target.ty));
                self.note_assignment(&target, &value.ty);
                let value = self.assigned(value, &target);
                Kind::Assign(vec![target], value.into())
            }
            ([target], Some(op)) => {
                let target = self.destination(target);
                let old = Expr::new(Kind::Implied, target.ty.clone(), target.span);
                let new = self.operate(op, old, value, span);
                let new = self.assigned(new, &target);
                // The target is written after its new value has been worked out, which may assign it.
                self.forget_assigned_in(value.span);
                Kind::Update(target.into(), new.into())
            }
            (_, None) => {
                self.forget_assigned_in(value.span);
                let targets: Vec<_> =
                    targets.iter().map(|it| self.destination(it).unnarrowed()).collect();
                let wanted = Type::Tuple(targets.iter().map(|target| target.ty.clone()).collect());
                let values = self.values(value, &wanted);
                targets
                    .iter()
                    .zip(values.ty.values())
                    .for_each(|(it, ty)| self.note_assignment(it, ty));
                Kind::Assign(targets, self.coerce(values, &wanted).into())
            }
            (_, Some(_)) => self.error(span, "several things can only be assigned with `=`").kind,
        };
        Expr::new(kind, Type::Void, span)
    }

    fn note_assignment(&mut self, target: &Expr, value: &Type) {
        let Kind::Local(variable) = target.kind else { return };
        self.frame.narrowed.retain(|&known| known != variable);
        if !matches!(value, Type::Optional(_) | Type::None | Type::Json) {
            self.narrow(variable);
        }
    }

    fn assigned(&mut self, value: Expr, target: &Expr) -> Expr {
        let is_variable = matches!(target.kind, Kind::Local(_) | Kind::Global(_));
        let help = (is_variable && (&value.ty, &target.ty) == (&Type::Float, &Type::Int))
            .then_some(
                "convert it with `int(…)`, or start the variable as a float by writing `0.0`",
            );
        self.coerce_or(value, &target.ty, help)
    }

    /// Something to be assigned, with the type that it can be given.
    fn destination(&mut self, written: &'a ast::Expr<'a>) -> Expr {
        let mut target = match self.names.target_of(written) {
            Some(Target::Local(variable)) if self.constants.contains_key(&variable) => Expr::new(
                Kind::Local(variable),
                self.program.variables[variable].ty.clone(),
                written.span,
            ),
            None | Some(Target::Local(_) | Target::Global(_) | Target::Unknown) => {
                self.expr(written, Want::Value)
            }
            Some(_) => return self.error(written.span, "this cannot be assigned"),
        };
        if let Kind::Index(object, _) = &target.kind
            && let Type::Map(_, value) = &object.ty
        {
            target.ty = (**value).clone();
        }
        match self.unchangeable(&target, true) {
            Some(problem) if matches!(target.kind, Kind::Local(_) | Kind::Global(_)) => {
                self.problems.report(problem)
            }
            Some(problem) => return self.refuse_around(problem, [target]),
            None => {}
        }
        target
    }

    /// Why something cannot be changed, as a whole or in a part. To change a part of a value is to
    /// assign the variable that holds it.
    fn unchangeable(&mut self, target: &Expr, is_whole: bool) -> Option<Problem> {
        let origin = match &target.kind {
            _ if target.ty == Type::Error => return None,
            Kind::Local(variable) => {
                self.program.variables[*variable].reassigned = true;
                self.names.variables[*variable].origin
            }
            Kind::Global(index) => Origin::Declared(self.names.globals[*index].syntax.binding),
            Kind::Narrowed(inner) | Kind::Unwrap(inner) => {
                return self.unchangeable(inner, is_whole);
            }
            Kind::Field(object, _) if self.types().is_value(&object.ty) => {
                return self.unchangeable(object, false);
            }
            Kind::Field(object, _) if matches!(object.ty, Type::Struct(..)) => return None,
            Kind::Index(object, _) if object.ty == Type::Str => {
                return Some(Problem::new(
                    target.span,
                    "a string cannot be changed; build a new one",
                ));
            }
            Kind::Index(..) => return None,
            other => {
                let help = match other {
                    Kind::Chain(..) => Some("unwrap it first, with `if let` or `!`"),
                    _ => (!is_whole)
                        .then_some("it is a copy of a value: keep it in a `var`, and change that"),
                };
                return Some(Problem::new(target.span, "this cannot be assigned").maybe_help(help));
            }
        };
        let (what, help) = match origin {
            Origin::Declared(Binding::Var) | Origin::Parameter => return None,
            Origin::Declared(Binding::Let) => ("is declared with `let`", "declare it with `var`"),
            Origin::Declared(Binding::Const) => ("is a constant", "declare it with `var`"),
            Origin::Loop => {
                ("is a loop's variable", "copy it into a `var`, or assign to the array's item")
            }
            Origin::Pattern => ("comes from a pattern", "copy it into a `var`"),
        };
        let outcome =
            if is_whole { "it cannot be assigned" } else { "the value in it cannot be changed" };
        Some(
            Problem::new(
                target.span,
                format!("`{}` {what}, so {outcome}", self.source_text(target.span)),
            )
            .help(help),
        )
    }
}
