//! The value of an expression that can be known at build time, as a `const` or a pattern needs.

use super::*;
use crate::fold;
use crate::syntax::ast::Body;

impl Program {
    pub fn constant(&self, names: &Names, expr: &Expr) -> Option<Constant> {
        let value = |inner: &Expr| self.constant(names, inner);
        match &expr.kind {
            Kind::Constant(constant) => Some(constant.clone()),
            Kind::Global(index) => self.globals[*index].constant.clone(),
            Kind::Convert(inner) | Kind::Cast(inner) => {
                self.converted(value(inner)?, expr, &inner.ty)
            }
            Kind::Unary(op, operand) => fold::apply(op.opcode(), &[&value(operand)?]),
            Kind::Binary(op, left, right) => match (op, value(left)?) {
                (BinaryOp::And, decided @ Constant::Bool(false))
                | (BinaryOp::Or, decided @ Constant::Bool(true)) => Some(decided),
                (BinaryOp::And | BinaryOp::Or, _) => value(right),
                (BinaryOp::Arithmetic(_), left @ Constant::Str(_)) => {
                    joined([Some(left), value(right)])
                }
                (_, left) => fold::apply(op.opcode()?, &[&left, &value(right)?]),
            },
            Kind::Text(pieces) => joined(pieces.iter().map(|(piece, format)| {
                let is_as_held = format.is_none() && !matches!(piece.ty.present(), Type::Enum(..));
                value(piece).filter(|_| is_as_held)
            })),
            Kind::If(it) => {
                let [then, otherwise] = [Some(&it.then), it.otherwise.as_ref()]
                    .map(|branch| self.branch_constant(names, branch?));
                let (then, otherwise) = then.zip(otherwise)?;
                Some(if value(&it.condition)? == Constant::Bool(true) { then } else { otherwise })
            }
            Kind::Call(Call { callee: Callee::Variant(position), .. }) => {
                self.types.is_plain_enum(&expr.ty).then_some(Constant::Int(*position as i64))
            }
            Kind::Call(Call { callee: Callee::Function(id), args, .. }) => {
                let Body::Instruction(opcode) = names.functions[*id].syntax.tree.body else {
                    return None;
                };
                let mut args: Vec<_> =
                    args.iter().map(|(at, arg)| Some((at, value(arg)?))).collect::<Option<_>>()?;
                args.sort_by_key(|(position, _)| **position);
                fold::apply(opcode, &args.iter().map(|(_, arg)| arg).collect::<Vec<_>>())
            }
            _ => None,
        }
    }

    /// As [`Self::constant`], looking into a block of one statement.
    fn branch_constant(&self, names: &Names, branch: &Expr) -> Option<Constant> {
        match &branch.kind {
            Kind::Block(statements) if let [(only, _)] = &statements[..] => {
                self.branch_constant(names, only)
            }
            Kind::Convert(inner) => {
                self.converted(self.branch_constant(names, inner)?, branch, &inner.ty)
            }
            _ => self.constant(names, branch),
        }
    }

    fn converted(&self, value: Constant, conversion: &Expr, from: &Type) -> Option<Constant> {
        let is_cast = matches!(conversion.kind, Kind::Cast(_));
        match (from.present(), conversion.ty.present()) {
            (Type::None, _) => Some(value),
            (Type::Int, Type::Float) => fold::apply(Opcode::ToFloat, &[&value]),
            (Type::Float, Type::Int) => fold::apply(Opcode::ToInt, &[&value]),
            (Type::Enum(..), Type::Int) => Some(value),
            (Type::Int | Type::Float | Type::Bool | Type::Str, Type::Json) if !is_cast => {
                Some(value)
            }
            (from, to) => (from == to).then_some(value),
        }
    }
}

fn joined(pieces: impl IntoIterator<Item = Option<Constant>>) -> Option<Constant> {
    let texts = pieces.into_iter().map(|piece| fold::text(&piece?));
    texts.collect::<Option<String>>().map(Constant::Str)
}
