//! Prefix and infix operators.

use super::arguments::{Arg, Site};
use super::*;
use crate::syntax::ast::{BinaryOp, ExprKind, Name, UnaryOp};
use crate::types::Bound;
use brasa_vm::Opcode;

fn binary(op: BinaryOp, left: Expr, right: Expr, ty: Type, span: Span) -> Expr {
    Expr::new(Kind::Binary(op, left.into(), right.into()), ty, span)
}

impl<'a> Checker<'a, '_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &'a ast::Expr<'a>, span: Span) -> Expr {
        let (operand, ty) = match op {
            UnaryOp::Not => (self.expect(operand, &Type::Bool), Type::Bool),
            UnaryOp::Complement => (self.expect(operand, &Type::Int), Type::Int),
            UnaryOp::Negate => {
                let value = self.value(operand, Want::Value);
                match value.ty.clone() {
                    _ if let Some(name) = self.operator_method(&value.ty, Some("neg"), span) => {
                        return self.call_method(value, &name, Vec::new(), Site::at(span));
                    }
                    ty if ty.is_moot() => return value,
                    ty @ (Type::Int | Type::Float | Type::Generic(_)) => (value, ty),
                    ty => {
                        let problem =
                            Problem::new(span, format!("{} cannot be negated", self.describe(&ty)));
                        let help = matches!(ty, Type::Struct(..))
                            .then_some("give it a method called `neg`");
                        return self.refuse_around(problem.maybe_help(help), [value]);
                    }
                }
            }
        };
        Expr::new(Kind::Unary(op, operand.into()), ty, span)
    }

    /// The name of the method that stands for an operator, if a declared type has it.
    fn operator_method(
        &self,
        ty: &Type,
        method: Option<&'static str>,
        span: Span,
    ) -> Option<Name<'static>> {
        self.types().method(ty, method?).and(Some(Name { text: method?, span, id: 0 }))
    }

    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        left: &'a ast::Expr<'a>,
        right: &'a ast::Expr<'a>,
        want: Want,
        span: Span,
    ) -> Expr {
        match op {
            BinaryOp::And | BinaryOp::Or => {
                self.logical(op, left, right, span, |this, side| this.expect(side, &Type::Bool))
            }
            BinaryOp::Coalesce => self.coalesce(left, right, want, span),
            _ => {
                let left = self.value(left, Want::Value);
                self.operate(op, left, right, span)
            }
        }
    }

    /// `&&` or `||`. The right side knows how the left has turned out.
    pub(super) fn logical(
        &mut self,
        op: BinaryOp,
        left: &'a ast::Expr<'a>,
        right: &'a ast::Expr<'a>,
        span: Span,
        check: fn(&mut Self, &'a ast::Expr<'a>) -> Expr,
    ) -> Expr {
        let left = check(self, left);
        let right = self.perhaps(right.span, |this| {
            this.assume(&left, op == BinaryOp::And);
            check(this, right)
        });
        binary(op, left, right, Type::Bool, span)
    }

    /// Applies an operator that evaluates both its operands.
    pub(super) fn operate(
        &mut self,
        op: BinaryOp,
        left: Expr,
        right: &'a ast::Expr<'a>,
        span: Span,
    ) -> Expr {
        if let Some(name) = self.operator_method(&left.ty, op.method(), span) {
            return self.call_method(left, &name, vec![Arg::Operand(right)], Site::at(span));
        }
        let is_shaped = left.ty.present().parts().next().is_some()
            && !matches!(left.ty.present(), Type::Function(..));
        let right = self.value(right, if is_shaped { Want::Like(&left.ty) } else { Want::Value });
        if left.ty.is_moot() || right.ty.is_moot() {
            return moot([left, right], span);
        }
        if let BinaryOp::Equality(_) = op {
            return self.equality(op, left, right, span);
        }
        let numbers = (left.ty.is_number() && right.ty.is_number()).then_some(Type::Float);
        let ty = match (op, self.types().common(&left.ty, &right.ty).or(numbers)) {
            (BinaryOp::Bitwise(_), Some(Type::Int)) => Type::Int,
            (BinaryOp::Bitwise(_), _) => return self.bad_operands(left, right, span),
            // Whether what a type parameter stands for has the operator is seen when that is known.
            (_, Some(ty @ (Type::Int | Type::Float | Type::Generic(_)))) => ty,
            (BinaryOp::Arithmetic(Opcode::Add), Some(ty @ (Type::Str | Type::Array(_)))) => ty,
            (BinaryOp::Order(_), Some(ty)) if self.types().satisfies(&ty, Bound::Ordered) => ty,
            _ => return self.bad_operands(left, right, span),
        };
        let (left, right) = (self.coerce(left, &ty), self.coerce(right, &ty));
        binary(op, left, right, if let BinaryOp::Order(_) = op { Type::Bool } else { ty }, span)
    }

    fn equality(&mut self, op: BinaryOp, left: Expr, right: Expr, span: Span) -> Expr {
        if left.ty == Type::None || right.ty == Type::None {
            let (left, right) = (left.unnarrowed(), right.unnarrowed());
            let can_be_none = |ty: &Type| matches!(ty, Type::Optional(_) | Type::Json | Type::None);
            self.expect_narrowing();
            return match can_be_none(&left.ty) && can_be_none(&right.ty) {
                true => binary(op, left, right, Type::Bool, span),
                false => self.bad_operands(left, right, span),
            };
        }
        let comparable = |ty: &Type| !matches!(ty.present(), Type::Function(..));
        let Some(ty) = self.types().common(&left.ty, &right.ty).filter(comparable) else {
            return self.bad_operands(left, right, span);
        };
        binary(op, self.coerce(left, &ty), self.coerce(right, &ty), Type::Bool, span)
    }

    fn coalesce(
        &mut self,
        left: &'a ast::Expr<'a>,
        right: &'a ast::Expr<'a>,
        want: Want,
        span: Span,
    ) -> Expr {
        let mut value = self.value(left, Want::Value).unnarrowed();
        let may_fail =
            matches!((&value.kind, &left.kind), (Kind::OutcomeValue(_), ExprKind::Member { .. }));
        if !may_fail && !matches!(value.ty, Type::Optional(_) | Type::Json) && !value.ty.is_moot() {
            let message = format!("this is {}, which is never `none`", self.describe(&value.ty));
            let help = matches!(left.kind, ExprKind::Index(..))
                .then_some("`get(i)` gives `none` outside an array");
            value = self.refuse_around(Problem::new(left.span, message).maybe_help(help), [value]);
        }
        let hint = want.hint().unwrap_or(value.ty.present());
        let fallback = self.perhaps(right.span, |this| this.value(right, Want::like(hint)));
        if !value.ty.is_known() {
            let known = if fallback.ty.is_moot() { hint } else { &fallback.ty }.clone().optional();
            self.settle(&mut value, &known);
        }
        if fallback.ty == Type::Never {
            self.assume_present(&value, left.span);
        }
        let present = Expr::new(Kind::Implied, value.ty.present().clone(), left.span);
        let (both, ty) =
            self.unify(vec![present, fallback], want.hint().map_or(Want::Value, Want::Like));
        let Ok([present, fallback]) = <[Expr; 2]>::try_from(both) else {
            unreachable!("two were given")
        };
        Expr::new(Kind::Coalesce(value.into(), present.into(), fallback.into()), ty, span)
    }
}
