//! Types, type parameters and type arguments.

use super::{Kind, Parsed, Parser, Token};
use crate::source::Span;
use crate::syntax::ast::*;

/// How many tokens a list of type arguments may have inside an expression.
const MAX_LOOK_AHEAD: usize = 200;

impl<'s> Parser<'s, '_> {
    pub(super) fn type_expr(&mut self) -> Parsed<TypeExpr<'s>> {
        let ty = self.plain_type()?;
        if !self.eat(Kind::Question) {
            return Ok(ty);
        }
        Ok(TypeExpr { span: self.since(ty.span), kind: TypeKind::Optional(ty.into()) })
    }

    /// A type without a `?` after it.
    fn plain_type(&mut self) -> Parsed<TypeExpr<'s>> {
        let start = self.token().span;
        let kind = self.nested(Self::type_kind)?;
        Ok(TypeExpr { kind, span: self.since(start) })
    }

    fn type_kind(&mut self) -> Parsed<TypeKind<'s>> {
        if self.eat(Kind::OpenBracket) {
            let first = self.type_expr()?.into();
            let kind = match self.eat(Kind::Colon) {
                true => TypeKind::Map(first, self.type_expr()?.into()),
                false => TypeKind::Array(first),
            };
            if self.peek() == Kind::Semicolon {
                return Err(self.expected("`]`").help("an array's type has no length: `[int]`"));
            }
            return self.expect(Kind::CloseBracket).map(|()| kind);
        }
        if self.eat(Kind::OpenParen) {
            let mut all = self.list(Kind::CloseParen, Self::type_expr)?;
            return Ok(if all.len() == 1 { all.remove(0).kind } else { TypeKind::Tuple(all) });
        }
        if self.eat(Kind::Fn) {
            self.expect(Kind::OpenParen)?;
            let params = self.list(Kind::CloseParen, Self::type_expr)?;
            return Ok(TypeKind::Function(params, self.result()?.map(Box::new)));
        }
        if self.peek() != Kind::Name {
            return Err(self.expected("a type"));
        }
        let (path, args) = (self.path()?, self.angled(Self::type_expr)?);
        if (self.peek(), self.ahead(1).kind) == (Kind::OpenBracket, Kind::CloseBracket)
            && !self.token().starts_line
        {
            return Err(self.expected("the end of the type").help("an array's type is `[int]`"));
        }
        Ok(TypeKind::Named(path, args))
    }

    /// The type after `->`, if there is one.
    pub(super) fn result(&mut self) -> Parsed<Option<TypeExpr<'s>>> {
        self.eat(Kind::Arrow).then(|| self.type_expr()).transpose()
    }

    /// The type after `as`, which a comparison may follow.
    pub(super) fn named_type(&mut self) -> Parsed<TypeExpr<'s>> {
        let (start, path) = (self.token().span, self.path()?);
        let has_args = self.type_arguments_end().is_some();
        let args = if has_args { self.angled(Self::type_expr)? } else { Vec::new() };
        Ok(TypeExpr { kind: TypeKind::Named(path, args), span: self.since(start) })
    }

    /// `<T, U: Actor + Drawn>`, if it comes next.
    pub(super) fn generics(&mut self) -> Parsed<Vec<Generic<'s>>> {
        self.angled(|parser| {
            let (name, mut bounds) = (parser.name()?, Vec::new());
            while parser.eat(if bounds.is_empty() { Kind::Colon } else { Kind::Plus }) {
                bounds.push(parser.plain_type()?);
            }
            Ok(Generic { name, bounds })
        })
    }

    /// One or more elements between `<` and `>`, or none if no `<` comes next.
    pub(super) fn angled<T>(&mut self, element: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        if self.peek() == Kind::Less {
            self.note(|roles| &mut roles.angles);
        }
        while self.eat(if elements.is_empty() { Kind::Less } else { Kind::Comma }) {
            elements.push(element(self)?);
            if self.eat_closing_angle() {
                return Ok(elements);
            }
        }
        if elements.is_empty() { Ok(elements) } else { Err(self.expected("`,` or `>`")) }
    }

    /// Takes a `>`, even from the front of a longer sign such as `>>`.
    fn eat_closing_angle(&mut self) -> bool {
        let Token { kind, span, .. } = self.token();
        if self.text(span).starts_with('>') {
            self.note(|roles| &mut roles.angles);
        }
        let kind = match kind {
            Kind::ShiftRight => Kind::Greater,
            Kind::GreaterEqual => Kind::Assign,
            Kind::ShiftRightAssign => Kind::GreaterEqual,
            _ => return self.eat(Kind::Greater),
        };
        let span = Span { start: span.start + 1, ..span };
        self.split = Some(Token { kind, span, starts_line: false });
        true
    }

    /// Whether the `<` that comes next, after `name`, opens type arguments and is no comparison.
    ///
    /// Comparisons do not chain, so `a < b > (c)` can only be a call. But `f(a < b, c > (d))` is
    /// two comparisons, unless the program declares something generic that is called `a`.
    pub(super) fn opens_type_arguments(&self, name: &str) -> bool {
        // The formatter sees one file only, and takes the lack of a space for a sign.
        let is_attached =
            self.shared.roles.is_some() && self.previous().end == self.token().span.start;
        let is_generic = || is_attached || self.shared.generic_names.contains(name);
        self.type_arguments_end().is_some_and(|has_comma| !has_comma || is_generic())
    }

    /// If the next tokens could be type arguments, whether there are several.
    fn type_arguments_end(&self) -> Option<bool> {
        use Kind::*;
        let (mut open, mut has_comma) = (Vec::new(), false);
        (self.peek() == Less && self.ahead(1).kind != Int).then_some(())?;
        for distance in 0..MAX_LOOK_AHEAD {
            let mut close = |opener| (open.pop() == Some(opener)).then_some(());
            match self.ahead(distance).kind {
                kind @ (Less | OpenParen | OpenBracket) => open.push(kind),
                Greater => close(Less)?,
                ShiftRight => close(Less).and(close(Less))?,
                CloseParen => close(OpenParen)?,
                CloseBracket => close(OpenBracket)?,
                Comma => has_comma |= open.len() == 1,
                Name if self.ahead(distance + 1).kind == Name => return Option::None,
                Name | Dot | Question | Fn | Arrow => {}
                Colon if open.last() == Some(&OpenBracket) => {}
                _ => return Option::None,
            }
            if open.is_empty() {
                let next = self.ahead(distance + 1);
                let is_operand = matches!(next.kind, Name | Int | Float | Minus | StringStart);
                return (!is_operand || next.starts_line).then_some(has_comma);
            }
        }
        Option::None
    }
}
