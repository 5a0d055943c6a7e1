//! Patterns, against the type of the value that they are tried on.

use super::arguments::Site;
use super::*;
use crate::diagnostics::counted;
use crate::syntax::ast::{Name, PatternKind as Written};
use crate::typed::{Pattern, PatternKind};
use crate::types::Bound;
use brasa_vm::Opcode;

impl<'a> Checker<'a, '_> {
    /// With `unwraps`, a variable matches all but `none`.
    pub(super) fn pattern(
        &mut self,
        pattern: &'a ast::Pattern<'a>,
        ty: &Type,
        unwraps: bool,
    ) -> Pattern {
        let (span, variable) = (pattern.span, self.pattern_variable(pattern, ty));
        let kind = match (&pattern.kind, ty) {
            (Written::Anything, _) => PatternKind::Anything,
            (Written::Either(choices), _) => self.either(choices, ty, span),
            (Written::Literal(Constant::Null), Type::Optional(_)) => {
                PatternKind::Equal(Constant::Null)
            }
            (_, Type::Optional(inner)) if unwraps || variable.is_none() => {
                PatternKind::Present(self.pattern(pattern, inner, false).into())
            }
            _ if let Some(name) = variable => match self.define(name, ty.clone()) {
                variable if unwraps && *ty == Type::Json => PatternKind::JsonVariable(variable),
                variable => PatternKind::Variable(variable),
            },
            (Written::Tuple(parts), _) => self.tuple_pattern(parts, ty, span),
            (Written::Named(path, values), _)
                if let Some(variant) = self.named_variant(path, ty) =>
            {
                self.note(
                    &path[path.len() - 1],
                    Symbol::Named(Target::Variant(variant.0, variant.1)),
                );
                self.variant_pattern(variant, values.as_deref(), ty, span)
            }
            (Written::Range { start, end, inclusive }, _) => {
                let limits = [
                    (start, Opcode::Gte),
                    (end, if *inclusive { Opcode::Lte } else { Opcode::Lt }),
                ];
                if !self.types().satisfies(ty, Bound::Ordered) {
                    self.error(
                        span,
                        format!("{} has no order, so it has no ranges", self.describe(ty)),
                    );
                    return Pattern { kind: PatternKind::Range(Vec::new()), ty: ty.clone(), span };
                }
                let limit = |(limit, opcode): (&'a Option<Box<_>>, _)| {
                    Some((opcode, self.pattern_constant(limit.as_ref()?, ty)))
                };
                PatternKind::Range(limits.into_iter().filter_map(limit).collect())
            }
            _ => PatternKind::Equal(self.pattern_constant(pattern, ty)),
        };
        Pattern { kind, ty: ty.clone(), span }
    }

    fn pattern_variable(&self, pattern: &'a ast::Pattern<'a>, ty: &Type) -> Option<&'a Name<'a>> {
        let path = match &pattern.kind {
            Written::Variable(name) => return Some(name),
            Written::Named(path, None) => path,
            _ => return None,
        };
        let is_variable = path.len() == 1
            && !path[0].text.starts_with(char::is_uppercase)
            && self.names.path_target(path) != Target::Unknown;
        (is_variable && self.named_variant(path, ty.present()).is_none()).then(|| &path[0])
    }

    /// A bare name is first looked for among the variants of the subject's type.
    fn named_variant(&self, path: &[Name], ty: &Type) -> Option<(usize, usize)> {
        let bare = match (path, ty) {
            ([name], Type::Enum(index, _)) => {
                self.names.members[&Target::Enum(*index)].get(name.text).copied()
            }
            _ => None,
        };
        [bare, Some(self.names.path_target(path))].into_iter().find_map(|target| match target? {
            Target::Variant(index, position) => Some((index, position)),
            _ => None,
        })
    }

    fn either(&mut self, choices: &'a [ast::Pattern<'a>], ty: &Type, span: Span) -> PatternKind {
        let choices: Vec<_> =
            choices.iter().map(|choice| self.pattern(choice, ty, false)).collect();
        if choices.iter().any(Pattern::binds) {
            let problem = Problem::new(span, "patterns joined by `|` cannot name values");
            self.refuse(problem.help("write `_`, or an arm for each"));
        }
        PatternKind::Either(choices)
    }

    fn tuple_pattern(
        &mut self,
        parts: &'a [ast::Pattern<'a>],
        ty: &Type,
        span: Span,
    ) -> PatternKind {
        let is_alike = matches!(ty, Type::Tuple(types) if types.len() == parts.len());
        if !is_alike && !ty.is_moot() {
            self.error(
                span,
                format!(
                    "this pattern is for a tuple of {}, not {}",
                    parts.len(),
                    self.describe(ty)
                ),
            );
        }
        PatternKind::Tuple(self.parts(parts, if is_alike { ty.values() } else { &[] }))
    }

    fn parts(&mut self, patterns: &'a [ast::Pattern<'a>], types: &[Type]) -> Vec<Pattern> {
        let types = types.iter().chain(std::iter::repeat(&Type::Error));
        patterns.iter().zip(types).map(|(pattern, ty)| self.pattern(pattern, ty, false)).collect()
    }

    fn variant_pattern(
        &mut self,
        (index, position): (usize, usize),
        values: Option<&'a [ast::Pattern<'a>]>,
        ty: &Type,
        span: Span,
    ) -> PatternKind {
        let variant = self.types().enums[index].variants[position].clone();
        let is_alike = ty.has_shape_of(&variant.result);
        if !is_alike && !ty.is_moot() {
            let help =
                matches!(ty, Type::Interface(..)).then_some("get at the enum first, with `as`");
            self.refuse(Problem::new(span, self.mismatch(&variant.result, ty)).maybe_help(help));
        }
        if let Some(values) = values.filter(|values| values.len() != variant.params.len()) {
            let carried = counted(variant.params.len(), "value");
            self.error(span, format!("`{}` carries {carried}, not {}", variant.name, values.len()));
        }
        let types = if is_alike { self.types().variant_values(ty, position) } else { Vec::new() };
        PatternKind::Variant(position, self.parts(values.unwrap_or_default(), &types))
    }

    fn pattern_constant(&mut self, pattern: &'a ast::Pattern<'a>, ty: &Type) -> Constant {
        let span = pattern.span;
        let value = match &pattern.kind {
            Written::Literal(constant) => Expr::constant(constant.clone(), span),
            Written::Named(path, values) => match self.names.target(&path[path.len() - 1]) {
                Some(Target::Unknown) => Expr::invalid(span),
                Some(target) if values.is_none() => self.named(target, Site::at(span)),
                _ if ty.is_moot() => Expr::invalid(span),
                _ => self.refuse(self.no_variant(path[path.len() - 1], ty)),
            },
            _ => Expr::invalid(span),
        };
        if value.ty == Type::Error {
            return Constant::Null;
        }
        let value = if self.constant(&value).is_some() { self.coerce(value, ty) } else { value };
        // An int is no constant of a type parameter, but the machine compares it with any number.
        let value = if matches!(ty, Type::Generic(_)) { value.unconverted() } else { &value };
        self.constant(value).unwrap_or_else(|| {
            if value.ty != Type::Error {
                let help = matches!(ty, Type::Interface(..))
                    .then_some("test for a type with `if let bat = actor as Bat`");
                self.refuse(
                    Problem::new(
                        span,
                        "a pattern needs a constant number, string, bool or variant",
                    )
                    .maybe_help(help),
                );
            }
            Constant::Null
        })
    }

    fn no_variant(&self, name: Name, ty: &Type) -> Problem {
        let problem = Problem::new(
            name.span,
            format!("{} has no variant `{}`", self.describe(ty), name.text),
        );
        match name.text {
            "Some" | "None" => {
                problem.help("match an optional with `none`, and with a name for its value")
            }
            _ if matches!(ty, Type::Interface(..)) => {
                problem.help("test for a type with `if let bat = actor as Bat`")
            }
            text => problem
                .suggest(text, self.types().variants(ty).iter().map(|variant| &*variant.name)),
        }
    }
}
