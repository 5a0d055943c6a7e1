//! Prefix and infix operators.

use super::conversion::{UNWRAP_HELP, common};
use super::text::concat;
use super::*;
use crate::library;
use crate::syntax::ast::{BinaryOp, ExprKind, UnaryOp};
use crate::types::{Bound, OUTCOME_FIELDS};
use brasa_vm::Opcode;

/// `left && right` or `left || right`, kept flat however long the chain is.
pub(super) fn logical(is_and: bool, left: Node, right: Node, at: At) -> Node {
    let mut all = match left.kind {
        Kind::Constant(Constant::Bool(value)) => return if value == is_and { right } else { left },
        Kind::And(all) if is_and => all,
        Kind::Or(all) if !is_and => all,
        _ => vec![left],
    };
    all.push(right);
    at.node(if is_and { Kind::And(all) } else { Kind::Or(all) })
}

impl<'a> Checker<'a, '_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &'a Expr<'a>, at: At) -> Typed {
        match op {
            UnaryOp::Not => Typed::new(at.not(self.expect(operand, &Type::Bool)), Type::Bool),
            UnaryOp::Complement => {
                Typed::new(at.op(Opcode::BitNot, [self.expect(operand, &Type::Int)]), Type::Int)
            }
            UnaryOp::Negate => {
                let value = self.value(operand, Want::Value);
                if !value.ty.is_number() && !value.ty.is_moot() {
                    return self
                        .error(at.0, format!("{} cannot be negated", self.describe(&value.ty)));
                }
                Typed::new(at.op(Opcode::Neg, [value.node]), value.ty)
            }
        }
    }

    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        left: &'a Expr<'a>,
        right: &'a Expr<'a>,
        want: Want,
        at: At,
    ) -> Typed {
        match op {
            BinaryOp::And | BinaryOp::Or => {
                let (left, right) =
                    (self.expect(left, &Type::Bool), self.expect(right, &Type::Bool));
                Typed::new(logical(op == BinaryOp::And, left, right, at), Type::Bool)
            }
            BinaryOp::Coalesce => self.coalesce(left, right, want, at),
            _ => {
                let left = self.value(left, Want::Value);
                self.operate(op, left, right, at)
            }
        }
    }

    /// Applies an operator that evaluates both its operands.
    pub(super) fn operate(
        &mut self,
        op: BinaryOp,
        left: Typed,
        right: &'a Expr<'a>,
        at: At,
    ) -> Typed {
        let is_array = matches!(left.ty.present(), Type::Array(_) | Type::Map(..));
        let right = self.value(right, if is_array { Want::Like(&left.ty) } else { Want::Value });
        match (op, &left.ty, &right.ty) {
            (_, Type::Error, _) | (_, _, Type::Error) => Typed::error(at.0),
            (_, Type::Never, _) | (_, _, Type::Never) => {
                Typed::new(at.sequence([left.node, right.node]), Type::Never)
            }
            (BinaryOp::Equality(opcode), ..) => self.equality(opcode, left, right, at),
            (BinaryOp::Bitwise(opcode), Type::Int, Type::Int) => {
                Typed::new(at.op(opcode, [left.node, right.node]), Type::Int)
            }
            (BinaryOp::Arithmetic(Opcode::Add), Type::Str, Type::Str) => {
                Typed::new(concat(vec![left.node, right.node], at), Type::Str)
            }
            (BinaryOp::Arithmetic(Opcode::Add), Type::Array(_), Type::Array(_)) => {
                self.builtin_call(library::ARRAY, "_concat", vec![left, right], at.0)
            }
            (BinaryOp::Arithmetic(opcode), a, b)
                if let Some(ty) = common(a, b).filter(Type::is_number) =>
            {
                Typed::new(at.op(opcode, [self.coerce(left, &ty), self.coerce(right, &ty)]), ty)
            }
            (BinaryOp::Order(opcode), a, b)
                if let Some(ty) =
                    common(a, b).filter(|ty| self.program.types.satisfies(ty, Bound::Ordered)) =>
            {
                Typed::new(
                    at.op(opcode, [self.coerce(left, &ty), self.coerce(right, &ty)]),
                    Type::Bool,
                )
            }
            _ => self.bad_operands(&left, &right, at),
        }
    }

    pub(super) fn bad_operands(&mut self, left: &Typed, right: &Typed, at: At) -> Typed {
        let between = self.source_text(Span {
            start: left.span.end,
            end: right.span.start.max(left.span.end),
            ..left.span
        });
        let sign = between.split_whitespace().next().unwrap_or_default();
        let (a, b) = (self.describe(&left.ty), self.describe(&right.ty));
        let problem = Problem::new(at.0, format!("`{sign}` does not apply to {a} and {b}"));
        let help = match (&left.ty, &right.ty) {
            (Type::None, _) | (_, Type::None) => Some("only a type that ends in `?` can be `none`"),
            (Type::Optional(_), _) | (_, Type::Optional(_)) => Some(UNWRAP_HELP),
            (Type::Json, _) | (_, Type::Json) => {
                Some("read a JSON value with `as_int()`, `as_float()` or `as_str()`")
            }
            (Type::Str, _) | (_, Type::Str) if sign.starts_with('+') => {
                Some("write values inside the string: \"score {score}\"")
            }
            (Type::Bool, Type::Bool) => Some("bools are combined with `&&`, `||` and `!=`"),
            (Type::Function(..), _) => {
                Some("functions cannot be compared; keep an enum beside them")
            }
            _ if sign == "^" => Some("`^` is exclusive or; powers are `math.pow`"),
            _ => None,
        };
        self.refuse(problem.maybe_help(help))
    }

    fn coalesce(&mut self, left: &'a Expr<'a>, right: &'a Expr<'a>, want: Want, at: At) -> Typed {
        let mut steps = Vec::new();
        let (test, present) = self.when_present(left, &mut steps);
        let hint = present.ty.clone();
        let fallback = self.value(right, Want::like(want.hint().unwrap_or(&hint)));
        let (nodes, ty) =
            self.unify(vec![present, fallback], want.hint().map_or(Want::Value, Want::Like));
        match <[Node; 2]>::try_from(nodes) {
            Ok([present, fallback]) => {
                Typed::new(at.choose(test, present, fallback), ty).after(steps)
            }
            Err(_) => Typed::error(at.0),
        }
    }

    /// For the left side of `??`: whether it has a value, and that value.
    fn when_present(&mut self, left: &'a Expr<'a>, steps: &mut Vec<Node>) -> (Node, Typed) {
        let at = At(left.span);
        let value = match &left.kind {
            ExprKind::Member { object, name, optional: false }
                if self.names.target_of(left).is_none() =>
            {
                let object = self.value(object, Want::Value);
                if let (Type::Outcome(inner), "value") = (&object.ty, name.text)
                    && let [inner] = inner.values()
                {
                    let outcome = self.keep(object.node, steps);
                    let value = at.field(outcome.clone(), OUTCOME_FIELDS.len());
                    let test = logical(
                        true,
                        at.not(at.field(outcome, 0)),
                        at.is_present(value.clone()),
                        at,
                    );
                    return (test, Typed::new(value, inner.present().clone()));
                }
                self.field(object, name)
            }
            _ => self.expr(left, Want::Value),
        };
        let value = self.single(Typed { span: left.span, ..value });
        if !matches!(value.ty, Type::Optional(_) | Type::Json) && !value.ty.is_moot() {
            let problem = Problem::new(
                at.0,
                format!("this is {}, which is never `none`", self.describe(&value.ty)),
            );
            let help = matches!(left.kind, ExprKind::Index(..))
                .then_some("`get(i)` gives `none` outside an array");
            return (at.bool(true), self.refuse(problem.maybe_help(help)));
        }
        let kept = self.keep(value.node, steps);
        (
            at.is_present(kept.clone()),
            Typed { node: kept, ty: value.ty.present().clone(), span: at.0 },
        )
    }
}
