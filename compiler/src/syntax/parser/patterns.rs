//! The patterns of `match`, `let` and `for`.

use super::{Kind, Parsed, Parser};
use crate::diagnostics::Problem;
use crate::syntax::ast::{ExprKind, Pattern, PatternKind};

impl<'s> Parser<'s, '_> {
    pub(super) fn pattern(&mut self) -> Parsed<Pattern<'s>> {
        let first = self.nested(Self::range_pattern)?;
        if self.peek() != Kind::Pipe {
            return Ok(first);
        }
        let (start, mut choices) = (first.span, vec![first]);
        while self.eat(Kind::Pipe) {
            choices.push(self.nested(Self::range_pattern)?);
        }
        Ok(Pattern { kind: PatternKind::Either(choices), span: self.since(start) })
    }

    /// A name, or a tuple of them: what `for` declares.
    pub(super) fn names_pattern(&mut self) -> Parsed<Pattern<'s>> {
        let start = self.token().span;
        let kind = match self.eat(Kind::OpenParen) {
            true => self.nested(|parser| parser.tuple_pattern(Self::names_pattern))?,
            false => PatternKind::Variable(self.name()?),
        };
        Ok(Pattern { kind, span: self.since(start) })
    }

    /// What follows a `(`.
    fn tuple_pattern(
        &mut self,
        element: fn(&mut Self) -> Parsed<Pattern<'s>>,
    ) -> Parsed<PatternKind<'s>> {
        if self.peek() == Kind::CloseParen {
            return Err(self.expected("a pattern"));
        }
        let mut all = self.list(Kind::CloseParen, element)?;
        Ok(if all.len() == 1 { all.remove(0).kind } else { PatternKind::Tuple(all) })
    }

    fn range_pattern(&mut self) -> Parsed<Pattern<'s>> {
        let at_dots = |parser: &Self| matches!(parser.peek(), Kind::Range | Kind::RangeInclusive);
        let first = self.token().span;
        let start = match (!at_dots(self)).then(|| self.simple_pattern()).transpose()? {
            Some(alone) if !at_dots(self) => return Ok(alone),
            start => start.map(Box::new),
        };
        let inclusive = self.advance().kind == Kind::RangeInclusive;
        let has_end = matches!(
            self.peek(),
            Kind::Name | Kind::Minus | Kind::Int | Kind::Float | Kind::StringStart
        );
        let end = (has_end || inclusive || start.is_none()).then(|| self.simple_pattern());
        let kind = PatternKind::Range { start, end: end.transpose()?.map(Box::new), inclusive };
        Ok(Pattern { kind, span: self.since(first) })
    }

    fn simple_pattern(&mut self) -> Parsed<Pattern<'s>> {
        let start = self.token().span;
        let kind = match self.peek() {
            Kind::Name if self.text(start) == "_" => {
                self.advance();
                PatternKind::Anything
            }
            Kind::Name => {
                let path = self.path()?;
                let values =
                    self.eat(Kind::OpenParen).then(|| self.list(Kind::CloseParen, Self::pattern));
                PatternKind::Named(path, values.transpose()?)
            }
            _ if self.eat(Kind::OpenParen) => self.tuple_pattern(Self::pattern)?,
            Kind::StringStart => match self.string()? {
                ExprKind::Literal(text) => PatternKind::Literal(text),
                _ => {
                    return Err(Problem::new(self.since(start), "a pattern cannot interpolate"));
                }
            },
            Kind::Else => {
                return Err(self.expected("a pattern").help("`_` matches the rest"));
            }
            _ => PatternKind::Literal(self.literal("a pattern")?),
        };
        Ok(Pattern { kind, span: self.since(start) })
    }
}
