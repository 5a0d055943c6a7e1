//! Turns a pattern into a condition that also binds its variables.

use super::coverage::{ABSENT, PRESENT, Shape};
use super::operators::logical;
use super::*;
use crate::diagnostics::counted;
use crate::resolve::Target;
use crate::syntax::ast::{Name, Pattern, PatternKind};
use crate::types::Bound;
use brasa_vm::Opcode;

impl<'a> Checker<'a, '_> {
    /// `subject` can be read any number of times. With `unwraps`, a variable matches all but `none`.
    pub(super) fn pattern(
        &mut self,
        pattern: &'a Pattern<'a>,
        subject: &Node,
        ty: &Type,
        unwraps: bool,
    ) -> (Node, Shape) {
        let at = At(pattern.span);
        let variable = self.pattern_variable(pattern, ty);
        match (&pattern.kind, ty) {
            (PatternKind::Anything, _) => (at.bool(true), Shape::Anything),
            (PatternKind::Either(choices), _) => self.either(choices, subject, ty, at),
            (PatternKind::Literal(Constant::Null), Type::Optional(_)) => {
                (at.op(Opcode::Eq, [subject.clone(), at.null()]), Shape::Case(ABSENT, Vec::new()))
            }
            (_, Type::Optional(inner)) if unwraps || variable.is_none() => {
                let (test, shape) = self.pattern(pattern, subject, inner, false);
                (
                    logical(true, at.is_present(subject.clone()), test, at),
                    Shape::Case(PRESENT, vec![shape]),
                )
            }
            _ if let Some(name) = variable => {
                let bind = at.bind(self.define(name, ty.clone()), subject.clone());
                match unwraps && *ty == Type::Json {
                    true => (at.sequence([bind, at.is_present(subject.clone())]), Shape::Some),
                    false => (at.sequence([bind, at.bool(true)]), Shape::Anything),
                }
            }
            (PatternKind::Named(path, values), _)
                if let Some(variant) = self.named_variant(path, ty) =>
            {
                self.variant_pattern(variant, values.as_deref(), subject, ty, at)
            }
            (PatternKind::Range { start, end, inclusive }, _) => {
                let limits = [
                    (start, Opcode::Gte),
                    (end, if *inclusive { Opcode::Lte } else { Opcode::Lt }),
                ];
                (self.range_pattern(limits, subject, ty, at), Shape::Some)
            }
            _ => {
                let value = self.pattern_constant(pattern, ty);
                let shape = match (value.constant(), ty) {
                    (Some(Constant::Bool(value)), Type::Bool) => {
                        Shape::Case((*value).into(), Vec::new())
                    }
                    (Some(Constant::Int(position)), Type::Enum(_)) => {
                        Shape::Case(*position as usize, Vec::new())
                    }
                    _ => Shape::Some,
                };
                (at.op(Opcode::Eq, [subject.clone(), value]), shape)
            }
        }
    }

    pub(super) fn pattern_variable(
        &self,
        pattern: &'a Pattern<'a>,
        ty: &Type,
    ) -> Option<&'a Name<'a>> {
        let PatternKind::Named(path, None) = &pattern.kind else { return None };
        let is_variable = path.len() == 1
            && !path[0].text.starts_with(char::is_uppercase)
            && self.names.path_target(path) != Target::Unknown;
        (is_variable && self.named_variant(path, ty.present()).is_none()).then(|| &path[0])
    }

    /// A bare name is first looked for among the variants of the subject's type.
    fn named_variant(&self, path: &[Name], ty: &Type) -> Option<(usize, usize)> {
        let bare = match (path, ty) {
            ([name], Type::Enum(_)) => {
                self.methods_of(ty).and_then(|members| members.get(name.text)).copied()
            }
            _ => None,
        };
        [bare, Some(self.names.path_target(path))].into_iter().find_map(|target| match target? {
            Target::Variant(index, position) => Some((index, position)),
            _ => None,
        })
    }

    fn either(
        &mut self,
        choices: &'a [Pattern<'a>],
        subject: &Node,
        ty: &Type,
        at: At,
    ) -> (Node, Shape) {
        let (tests, shapes): (Vec<_>, _) =
            choices.iter().map(|choice| self.pattern(choice, subject, ty, false)).unzip();
        if tests.iter().any(|test| test.any(&mut |node| matches!(node.kind, Kind::Bind(..)))) {
            self.refuse(
                Problem::new(at.0, "patterns joined by `|` cannot name values")
                    .help("write `_`, or an arm for each"),
            );
        }
        (at.node(Kind::Or(tests)), Shape::Either(shapes))
    }

    fn variant_pattern(
        &mut self,
        (index, position): (usize, usize),
        values: Option<&'a [Pattern<'a>]>,
        subject: &Node,
        ty: &Type,
        at: At,
    ) -> (Node, Shape) {
        let variant = self.program.types.enums[index].variants[position].clone();
        if *ty != variant.result && !ty.is_moot() {
            self.error(at.0, self.mismatch(&variant.result, ty));
        }
        if let Some(values) = values.filter(|values| values.len() != variant.params.len()) {
            let message = format!(
                "`{}` carries {}, not {}",
                variant.name,
                counted(variant.params.len(), "value"),
                values.len()
            );
            self.error(at.0, message);
        }
        let mut test = self.is_variant(subject.clone(), index, position, at);
        let mut shapes = vec![Shape::Anything; variant.params.len()];
        for (offset, (value, param)) in
            values.into_iter().flatten().zip(&variant.params).enumerate()
        {
            let (inner, shape) =
                self.pattern(value, &at.field(subject.clone(), offset + 1), &param.ty, false);
            test = logical(true, test, inner, at);
            shapes[offset] = shape;
        }
        (test, Shape::Case(position, shapes))
    }

    fn range_pattern(
        &mut self,
        limits: [(&'a Option<Box<Pattern<'a>>>, Opcode); 2],
        subject: &Node,
        ty: &Type,
        at: At,
    ) -> Node {
        if !self.program.types.satisfies(ty, Bound::Ordered) {
            return self
                .error(at.0, format!("{} has no order, so it has no ranges", self.describe(ty)))
                .node;
        }
        let tests = limits.into_iter().filter_map(|(limit, opcode)| {
            Some(at.op(opcode, [subject.clone(), self.pattern_constant(limit.as_ref()?, ty)]))
        });
        at.node(Kind::And(tests.collect()))
    }

    fn pattern_constant(&mut self, pattern: &'a Pattern<'a>, ty: &Type) -> Node {
        let span = pattern.span;
        let value = match &pattern.kind {
            PatternKind::Literal(constant) => Typed::constant(At(span), constant.clone()),
            PatternKind::Named(path, values) => match self.names.target(&path[path.len() - 1]) {
                Some(Target::Unknown) => Typed::error(span),
                Some(target) if values.is_none() => self.named(target, span, Want::Value),
                _ if ty.is_moot() => Typed::error(span),
                _ => {
                    let name = path[path.len() - 1].text;
                    let problem = Problem::new(
                        span,
                        format!("{} has no variant `{name}`", self.describe(ty)),
                    );
                    let problem = match name {
                        "Some" | "None" => problem
                            .help("match an optional with `none`, and with a name for its value"),
                        _ => problem.suggest(
                            name,
                            self.methods_of(ty)
                                .into_iter()
                                .flat_map(|members| members.keys().copied()),
                        ),
                    };
                    self.refuse(problem)
                }
            },
            _ => Typed::error(span),
        };
        if value.node.constant().is_none() {
            return self
                .error(span, "a pattern needs a constant number, string, bool or variant")
                .node;
        }
        self.coerce(value, ty)
    }
}
