//! Desugars any expression, and itself deals with variables and operators.

use super::text::concat;
use super::*;
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::typed::Kind as Written;
use crate::types::{Bound, OUTCOME_FIELDS};

impl Desugarer<'_, '_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Node {
        let at = At(expr.at);
        self.instances.expressions += usize::from(!self.frame.bindings.is_empty());
        match &expr.kind {
            Written::Invalid(_) => {
                self.refuse(Problem::new(expr.span, "the type of this cannot be told"))
            }
            Written::NotOffered(message) => self.refuse(Problem::new(expr.span, message)),
            Written::Abandoned(operands) => at.sequence(self.exprs(operands)),
            Written::Constant(constant) => at.constant(constant.clone()),
            Written::Local(variable) => at.locals(self.variables[*variable].clone()),
            Written::Global(index) => match &self.typed.globals[*index].constant {
                Some(constant) => at.constant(constant.clone()),
                None => at.globals(self.global(*index)),
            },
            Written::Implied => {
                self.frame.implied.last().expect("it is inside what implies it").clone()
            }
            Written::Narrowed(optional) => {
                let boxed = self.expr(optional);
                self.unboxed(boxed, &self.ty(&expr.ty))
            }
            Written::Unwrap(optional) => {
                let boxed = at.op(Opcode::Unwrap, [self.expr(optional)]);
                self.unboxed(boxed, &self.ty(&expr.ty))
            }
            Written::Convert(inner) => self.converted(inner, &self.ty(&expr.ty), at),
            Written::Cast(inner) => self.cast(inner, &expr.ty, at),
            Written::Downcast(inner) => self.downcast(inner, &self.ty(expr.ty.present()), at),
            Written::Discard(inner) => at.discard(self.expr(inner)),
            Written::Field(object, position) => {
                let width = self.width(&self.ty(&expr.ty));
                self.field(object, *position, 0..width, at)
            }
            Written::OutcomeValue(outcome) => self.outcome_value(outcome, &expr.ty, at),
            Written::Chain(object, rest) => {
                let (optional, present) = (self.expr(object), self.ty(object.ty.present()));
                self.map_optional(optional, &present, &self.ty(&rest.ty), |this, value| {
                    this.implying(value, rest)
                })
            }
            Written::Index(object, key) => {
                let boxed = self.boxed_element(object, key, at);
                self.unboxed(boxed, &self.ty(&expr.ty))
            }
            Written::Slice(object, range) => self.slice(object, range, at),
            Written::Call(call) => self.call(call, &self.ty(&expr.ty), at),
            Written::Print(values) => self.print(values, at),
            Written::Text(pieces) => self.interpolation(pieces, at),
            Written::Unary(op, operand) => self.unary(*op, operand, at),
            Written::Binary(op, left, right) => self.binary(*op, left, right, at),
            Written::Coalesce(value, present, fallback) => {
                self.coalesce(value, present, fallback, at)
            }
            Written::Array(items) => {
                let items = items.iter().map(|item| self.stored(item)).collect();
                self.new_array(items, at)
            }
            Written::Repeat(item, count) => self.repeated(item, count, at),
            Written::Numbers(counting) => self.numbers(counting),
            Written::Map(entries) => self.map(entries, &self.ty(&expr.ty), at),
            Written::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.typed(part)).collect();
                at.slots(self.line_up(parts))
            }
            Written::Closure(function) => self.closure(function, None, at),
            Written::LocalFunction(variable, function) => {
                let variable = self.declare(*variable).start;
                at.bind(variable, self.closure(function, Some(variable), at))
            }
            Written::Block(statements) => self.block(statements, at),
            Written::If(conditional) => self.conditional(conditional, at),
            Written::Test(pattern, value) => self.test(pattern, value, at),
            Written::Match(subject, arms) => self.matching(subject, arms, at),
            Written::Loop(looping) => self.looping(looping, at),
            Written::Break(label) => at.node(Kind::Break(*label)),
            Written::Continue(label) => at.node(Kind::Continue(*label)),
            Written::Return(value) => at.node(Kind::Return(self.expr(value).into())),
            Written::Raise(message, code) => self.raise(message, code.as_deref(), at),
            Written::Suspend(frames) => {
                at.node(Kind::Suspend(frames.as_ref().map(|it| self.expr(it).into())))
            }
            Written::Spawn(call) => self.spawn(call),
            Written::Try(body) => self.attempt(body, &self.ty(&expr.ty), at),
            Written::Let(variables, value) => {
                let value = self.expr(value).into();
                at.node(Kind::Bind(
                    variables.iter().flat_map(|&it| self.declare(it)).collect(),
                    value,
                ))
            }
            Written::Unpack(pattern, value, otherwise) => {
                self.unpack(pattern, value, otherwise.as_deref(), at)
            }
            Written::Assign(targets, value) => self.assignment(targets, value, at),
            Written::Update(target, value) => self.update(target, value, at),
        }
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<Node> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    pub(super) fn typed(&mut self, expr: &Expr) -> slots::Typed {
        (self.expr(expr), self.ty(&expr.ty))
    }

    /// An expression in one slot.
    pub(super) fn stored(&mut self, expr: &Expr) -> Node {
        let (node, ty) = self.typed(expr);
        self.boxed(node, &ty)
    }

    pub(super) fn implying(&mut self, implied: Node, expr: &Expr) -> Node {
        self.frame.implied.push(implied);
        let node = self.expr(expr);
        self.frame.implied.pop();
        node
    }

    /// The slots of a global.
    pub(super) fn global(&mut self, index: usize) -> Range<usize> {
        if self.globals[index].is_none() {
            let (first, ty) = (self.global_slots.len(), self.typed.globals[index].ty.as_ref());
            let end = first + ty.map_or(0, |ty| self.width(ty));
            self.global_slots.resize(end, index);
            self.globals[index] = Some(first..end);
        }
        self.globals[index].clone().unwrap_or_default()
    }

    fn unary(&mut self, op: UnaryOp, operand: &Expr, at: At) -> Node {
        let (node, ty) = self.typed(operand);
        match op {
            UnaryOp::Not => at.not(node),
            UnaryOp::Negate if !ty.is_number() => {
                self.operator_method("neg", "-", vec![(node, ty)], at)
            }
            _ => at.op(op.opcode(), [node]),
        }
    }

    fn binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr, at: At) -> Node {
        let [(a, first), (b, second)] = [self.typed(left), self.typed(right)];
        // Of two operands that have one type, the first may be a bare `[]` or `none`.
        let ty = if first.is_known() { first } else { second };
        let sign = || crate::syntax::sign_between(self.sources, left.span, right.span);
        match (op, &ty) {
            (BinaryOp::And | BinaryOp::Or, _) => at.logical(op == BinaryOp::And, a, b),
            (BinaryOp::Equality(opcode), _) if left.ty == Type::None || right.ty == Type::None => {
                at.op(opcode, [a, b])
            }
            (BinaryOp::Equality(opcode), _) => self.equality(opcode, [a, b], &ty, at),
            (BinaryOp::Arithmetic(Opcode::Add), Type::Str) => concat(vec![a, b], at),
            (BinaryOp::Arithmetic(Opcode::Add), Type::Array(item)) => {
                self.library(library::ARRAY, "_concat", &[(**item).clone()], vec![a, b], at)
            }
            (BinaryOp::Order(opcode), _) if self.types.satisfies(&ty, Bound::Ordered) => {
                at.op(opcode, [a, b])
            }
            (BinaryOp::Arithmetic(opcode) | BinaryOp::Bitwise(opcode), _) if ty.is_number() => {
                at.op(opcode, [a, b])
            }
            _ => self.operator_method(
                op.method().unwrap_or_default(),
                sign(),
                vec![(a, ty.clone()), (b, ty)],
                at,
            ),
        }
    }

    /// An operator on what a type parameter has turned out to be: a method from that type to itself.
    fn operator_method(
        &mut self,
        name: &str,
        sign: &str,
        operands: Vec<slots::Typed>,
        at: At,
    ) -> Node {
        let ty = operands[0].1.clone();
        let is_closed = |(id, args): &(usize, Vec<Type>)| {
            let signature = &self.types.functions[*id];
            let mut types =
                signature.params.iter().map(|param| &param.ty).chain([&signature.result]);
            signature.params.len() == operands.len()
                && types.all(|each| each.substitute(args) == ty)
        };
        match self.types.applied_method(&ty, name).filter(is_closed) {
            Some((id, args)) => self.call_function(
                id,
                &args,
                operands.into_iter().map(|(node, _)| node).collect(),
                at,
            ),
            None => self.refuse(Problem::new(
                at.0,
                format!("`{sign}` does not apply to {}", self.types.describe(&ty)),
            )),
        }
    }

    fn coalesce(&mut self, value: &Expr, present: &Expr, fallback: &Expr, at: At) -> Node {
        let (here, ty, mut steps) = (At(value.span), self.ty(value.ty.present()), Vec::new());
        let (test, found) = match &value.kind {
            Written::OutcomeValue(outcome) => {
                let (outcome, whole) = (self.expr(outcome), self.ty(&value.ty));
                let outcome = self.keep(outcome, &mut steps);
                let succeeded = here.not(here.field(outcome.clone(), 0));
                let (found, _) =
                    self.values_in(&outcome, OUTCOME_FIELDS.len(), vec![whole.clone()]).remove(0);
                match self.types.is_value(&whole) {
                    true => (succeeded, found),
                    false => (
                        here.logical(true, succeeded, here.is_present(found.clone())),
                        self.unboxed(found, &ty),
                    ),
                }
            }
            _ => {
                let optional = self.expr(value);
                let kept = self.keep(optional, &mut steps);
                (here.is_present(kept.clone()), self.unboxed(kept, &ty))
            }
        };
        at.after(steps, at.choose(test, self.implying(found, present), self.expr(fallback)))
    }
}
