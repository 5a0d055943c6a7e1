//! Turns a pattern into a condition that also binds its variables.

use super::*;
use crate::typed::{Arm, Pattern, PatternKind};

impl Desugarer<'_, '_> {
    /// A read of each slot of what patterns are tried on.
    fn subject(&mut self, value: &Expr, steps: &mut Vec<Node>) -> Vec<Node> {
        let (node, ty) = self.typed(value);
        let width = self.width(&ty);
        self.keep_slots(node, width, steps)
    }

    pub(super) fn test(&mut self, pattern: &Pattern, value: &Expr, at: At) -> Node {
        let mut steps = Vec::new();
        let subject = self.subject(value, &mut steps);
        steps.push(self.pattern(pattern, &subject));
        at.sequence(steps)
    }

    pub(super) fn matching(&mut self, subject: &Expr, arms: &[Arm], at: At) -> Node {
        let mut steps = Vec::new();
        let subject = self.subject(subject, &mut steps);
        let case = |arm: &Arm| {
            let test = self.pattern(&arm.pattern, &subject);
            (
                arm.guard.iter().fold(test, |test, guard| at.logical(true, test, self.expr(guard))),
                self.expr(&arm.body),
            )
        };
        at.after(
            steps,
            at.node(Kind::Cases(
                arms.iter().map(case).collect(),
                at.effect(Opcode::Trap, []).into(),
            )),
        )
    }

    pub(super) fn unpack(
        &mut self,
        pattern: &Pattern,
        value: &Expr,
        otherwise: Option<&Expr>,
        at: At,
    ) -> Node {
        if pattern.matches_all() {
            let value = self.expr(value);
            return at.node(Kind::Bind(self.pattern_slots(pattern), value.into()));
        }
        let test = self.test(pattern, value, at);
        let otherwise = otherwise.map_or(at.effect(Opcode::Trap, []), |block| self.expr(block));
        at.node(Kind::Guard(test.into(), otherwise.into()))
    }

    /// A variable for each slot that a pattern of nothing but names is tried on.
    pub(super) fn pattern_slots(&mut self, pattern: &Pattern) -> Vec<VarId> {
        match &pattern.kind {
            PatternKind::Variable(variable) => self.declare(*variable).collect(),
            PatternKind::Tuple(parts) => {
                parts.iter().flat_map(|part| self.pattern_slots(part)).collect()
            }
            _ => (0..self.width(&self.ty(&pattern.ty))).map(|_| self.temporary()).collect(),
        }
    }

    fn pattern(&mut self, pattern: &Pattern, subject: &[Node]) -> Node {
        let at = At(pattern.span);
        let whole = || at.slots(subject.to_vec());
        match &pattern.kind {
            PatternKind::Anything => at.bool(true),
            PatternKind::Variable(variable) => at.sequence([
                at.node(Kind::Bind(self.declare(*variable).collect(), whole().into())),
                at.bool(true),
            ]),
            PatternKind::JsonVariable(variable) => at.sequence([
                at.bind(self.declare(*variable).start, whole()),
                at.is_present(whole()),
            ]),
            PatternKind::Present(inner) => {
                let ty = self.ty(&inner.ty);
                let slots = match self.types.is_value(&ty) {
                    true => (0..self.width(&ty)).map(|slot| at.field(whole(), slot)).collect(),
                    false => subject.to_vec(),
                };
                at.logical(true, at.is_present(whole()), self.pattern(inner, &slots))
            }
            PatternKind::Equal(constant) => {
                at.op(Opcode::Eq, [whole(), at.constant(constant.clone())])
            }
            PatternKind::Range(limits) => {
                let within = |(opcode, limit): &(Opcode, Constant)| {
                    at.op(*opcode, [whole(), at.constant(limit.clone())])
                };
                at.node(Kind::And(limits.iter().map(within).collect()))
            }
            PatternKind::Variant(position, values) => {
                let width: usize = values.iter().map(|value| self.width(&self.ty(&value.ty))).sum();
                let slots: Vec<_> = (1..=width).map(|slot| at.field(whole(), slot)).collect();
                self.parts(self.is_variant(whole(), &pattern.ty, *position, at), values, &slots, at)
            }
            PatternKind::Tuple(parts) => self.parts(at.bool(true), parts, subject, at),
            PatternKind::Either(choices) => {
                at.node(Kind::Or(choices.iter().map(|it| self.pattern(it, subject)).collect()))
            }
        }
    }

    fn parts(&mut self, first: Node, parts: &[Pattern], mut slots: &[Node], at: At) -> Node {
        parts.iter().fold(first, |test, part| {
            let own = slots.split_off(..self.width(&self.ty(&part.ty))).unwrap_or_default();
            at.logical(true, test, self.pattern(part, own))
        })
    }

    pub(super) fn is_variant(&self, value: Node, ty: &Type, position: usize, at: At) -> Node {
        let tag = if self.types.is_plain_enum(ty) { value } else { at.field(value, 0) };
        at.op(Opcode::Eq, [tag, at.int(position as i64)])
    }

    /// One branch for each variant of an enum, made from its name and values.
    pub(super) fn by_variant(
        &mut self,
        subject: &Node,
        ty: &Type,
        mut branch: impl FnMut(&mut Self, &str, Vec<slots::Typed>) -> Node,
    ) -> Node {
        let (at, variants) = (At(subject.span), self.types.variants(ty));
        let case = |(position, variant): (usize, &Arc<crate::types::Signature>)| {
            let values = self.values_in(subject, 1, self.types.variant_values(ty, position));
            (
                self.is_variant(subject.clone(), ty, position, at),
                branch(self, &variant.name, values),
            )
        };
        at.node(Kind::Cases(
            variants.iter().enumerate().map(case).collect(),
            subject.clone().into(),
        ))
    }
}
