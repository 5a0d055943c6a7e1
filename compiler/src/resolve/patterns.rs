//! The names in patterns: constants, variants and new variables.

use super::*;
use crate::diagnostics::Problem;
use crate::syntax::ast::{Pattern, PatternKind};

fn is_small_name(path: &[Name]) -> bool {
    matches!(path, [name] if !name.text.starts_with(char::is_uppercase))
}

impl<'a> Resolver<'a, '_> {
    /// The pattern after a `let`.
    pub(super) fn let_pattern(&mut self, pattern: &'a Pattern<'a>, origin: Origin) {
        match &pattern.kind {
            // Nobody takes `if let name = …` for a comparison, so it may hide a constant.
            PatternKind::Named(path, None) if is_small_name(path) => {
                self.declare_local(&path[0], origin)
            }
            _ => self.patterns([pattern], origin),
        }
    }

    /// Resolves patterns that stand together, and declares their variables.
    pub(super) fn patterns(
        &mut self,
        patterns: impl IntoIterator<Item = &'a Pattern<'a>>,
        origin: Origin,
    ) {
        let mut bound = Vec::new();
        patterns.into_iter().for_each(|pattern| self.pattern(pattern, &mut bound));
        self.distinct(bound.iter().copied());
        bound.into_iter().for_each(|name| self.declare_local(name, origin));
    }

    /// A name that a pattern binds. A constant's name would look like a comparison and be none.
    fn pattern_name(&mut self, name: &'a Name<'a>, bound: &mut Vec<&'a Name<'a>>) {
        let origin = match self.find(name.text) {
            Some(Target::Global(index)) => {
                Origin::Declared(self.names.globals[index].syntax.binding)
            }
            Some(Target::Local(variable)) => self.names.variables[variable].origin,
            _ => Origin::Pattern,
        };
        if origin != Origin::Declared(ast::Binding::Const) {
            return bound.push(name);
        }
        let text = name.text;
        let message = format!("`{text}` is a constant, but in a pattern it would match anything");
        let help = format!("to compare, name the constant in capitals or write `x if x == {text}`");
        self.problems.report(Problem::new(name.span, message).help(help));
        self.record(name, Target::Unknown);
    }

    /// A bare name may be a variant of the subject's type, which only the checker can tell.
    fn pattern(&mut self, pattern: &'a Pattern<'a>, bound: &mut Vec<&'a Name<'a>>) {
        match &pattern.kind {
            PatternKind::Anything | PatternKind::Literal(_) => {}
            PatternKind::Named(path, values) => {
                match &path[..] {
                    [name] if values.is_none() && is_small_name(path) => {
                        self.pattern_name(name, bound)
                    }
                    [name] => _ = self.find(name.text).map(|target| self.record_use(name, target)),
                    _ => _ = self.value_path(path),
                }
                values.iter().flatten().for_each(|value| self.pattern(value, bound));
            }
            PatternKind::Range { start, end, .. } => {
                for limit in start.iter().chain(end) {
                    match &limit.kind {
                        PatternKind::Named(path, None) => _ = self.value_path(path),
                        PatternKind::Literal(_) => {}
                        _ => self.problems.report(Problem::new(limit.span, "expected a constant")),
                    }
                }
            }
            PatternKind::Variable(name) => bound.push(name),
            PatternKind::Either(all) | PatternKind::Tuple(all) => {
                all.iter().for_each(|part| self.pattern(part, bound))
            }
        }
    }
}
