//! Goes on after an error, at the next statement or declaration, so that the rest is still checked.

use super::{Kind, Parsed, Parser};
use crate::syntax::ast::{Expr, ExprKind, Param};

impl<'s> Parser<'s, '_> {
    /// Statements or items up to a `}` or the end of the file. `stand_in` may replace a faulty one,
    /// given the position of its first token.
    pub(super) fn lines<T>(
        &mut self,
        line: fn(&mut Self) -> Parsed<T>,
        stand_in: fn(&mut Self, usize) -> Option<T>,
    ) -> Vec<T> {
        let mut parsed = Vec::new();
        loop {
            while self.eat(Kind::Semicolon) {}
            let is_left_open = self.nesting > 0 && self.at_unclosed_block_end();
            if matches!(self.peek(), Kind::CloseBrace | Kind::End) || is_left_open {
                return parsed;
            }
            let start = self.position;
            self.note(|roles| &mut roles.starts);
            match self.chain(line).and_then(|value| self.end_of_line().map(|()| value)) {
                Ok(value) => parsed.push(value),
                Err(problem) => {
                    self.report(problem);
                    self.skip_statement(start);
                    parsed.extend(stand_in(self, start));
                }
            }
        }
    }

    /// In a file that lacks a `}`, a declaration at the left margin is taken to follow it.
    fn at_unclosed_block_end(&self) -> bool {
        let token = self.token();
        self.lacks_brace
            && matches!(token.kind, Kind::Fn | Kind::Struct | Kind::Enum | Kind::Import)
            && self.source.text[..token.span.range().start].ends_with('\n')
    }

    /// An invalid statement, which still declares its variable if it began as a `let` or `var`.
    pub(super) fn invalid_statement(&mut self, start: usize) -> Option<Expr<'s>> {
        let (end, first) = (self.position, self.tokens.list[start].span);
        let invalid = self.node(first, ExprKind::Invalid);
        self.position = start;
        let declared = self.binding().zip(self.name().ok());
        self.position = end;
        let Some((binding, name)) = declared else { return Some(invalid) };
        let variables = vec![Param { name, ty: None, default: None }];
        Some(self.node(first, ExprKind::Let(binding, variables, invalid.into())))
    }

    /// Goes past the faulty statement that began at token `start`.
    fn skip_statement(&mut self, start: usize) {
        use Kind::*;
        let failed_at = std::mem::replace(&mut self.position, start).max(start + 1);
        let (mut braces, mut brackets) = (0_usize, 0_usize);
        self.split = Option::None;
        loop {
            let token = self.token();
            let begins =
                matches!(token.kind, Let | Var | Const | For | While | Return | Struct | Enum)
                    || token.kind == Fn && self.ahead(1).kind == Name;
            let is_next = token.starts_line && (brackets == 0 || begins) && token.kind != Else;
            match token.kind {
                End => return,
                CloseBrace if braces == 0 => return,
                _ if is_next && braces == 0 && self.position >= failed_at => return,
                _ if self.position > start && self.at_unclosed_block_end() => return,
                OpenBrace => braces += 1,
                CloseBrace => braces -= 1,
                OpenParen | OpenBracket => brackets += 1,
                CloseParen | CloseBracket => brackets = brackets.saturating_sub(1),
                Name => _ = self.shared.unparsed.insert(self.text(token.span)),
                _ => {}
            }
            self.advance();
        }
    }
}
