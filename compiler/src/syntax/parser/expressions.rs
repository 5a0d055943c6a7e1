//! Operators, calls and the other parts of an expression.

use super::{Kind, Parsed, Parser};
use crate::diagnostics::Problem;
use crate::syntax::ast::*;
use brasa_vm::Opcode;

/// The precedence of `==`, `<` and their kin.
const COMPARISON: u8 = 3;

/// An infix operator and how tightly it binds.
fn infix(kind: Kind) -> Option<(BinaryOp, u8)> {
    use BinaryOp::*;
    Some(match kind {
        Kind::Or => (Or, 1),
        Kind::And => (And, 2),
        Kind::Equal => (Equality(Opcode::Eq), COMPARISON),
        Kind::NotEqual => (Equality(Opcode::Neq), COMPARISON),
        Kind::Less => (Order(Opcode::Lt), COMPARISON),
        Kind::LessEqual => (Order(Opcode::Lte), COMPARISON),
        Kind::Greater => (Order(Opcode::Gt), COMPARISON),
        Kind::GreaterEqual => (Order(Opcode::Gte), COMPARISON),
        Kind::Coalesce => (Coalesce, 4),
        Kind::Pipe => (Bitwise(Opcode::BitOr), 5),
        Kind::Caret => (Bitwise(Opcode::BitXor), 6),
        Kind::Ampersand => (Bitwise(Opcode::BitAnd), 7),
        Kind::ShiftLeft => (Bitwise(Opcode::Shl), 8),
        Kind::ShiftRight => (Bitwise(Opcode::Shr), 8),
        Kind::Plus => (Arithmetic(Opcode::Add), 9),
        Kind::Minus => (Arithmetic(Opcode::Sub), 9),
        Kind::Star => (Arithmetic(Opcode::Mul), 10),
        Kind::Slash => (Arithmetic(Opcode::Div), 10),
        Kind::Percent => (Arithmetic(Opcode::Mod), 10),
        _ => return None,
    })
}

impl<'s> Parser<'s, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr<'s>> {
        self.nested(Self::range)
    }

    fn range(&mut self) -> Parsed<Expr<'s>> {
        let at_dots = |parser: &Self| matches!(parser.peek(), Kind::Range | Kind::RangeInclusive);
        let first = self.token().span;
        let start = if at_dots(self) {
            None
        } else {
            let operand = self.binary(0)?;
            if !at_dots(self) || self.at_line_break() {
                return Ok(operand);
            }
            Some(operand.into())
        };
        let inclusive = self.advance().kind == Kind::RangeInclusive;
        let open = matches!(self.peek(), Kind::CloseBracket | Kind::OpenBrace) && !inclusive;
        let end = if open { None } else { Some(self.binary(0)?.into()) };
        Ok(self.node(first, ExprKind::Range(Range { start, end, inclusive })))
    }

    /// Operands joined by operators that bind more tightly than `weaker`.
    fn binary(&mut self, weaker: u8) -> Parsed<Expr<'s>> {
        let (mut left, mut last) = (self.unary()?, 0);
        while let Some((op, precedence)) = infix(self.peek()).filter(|&(_, p)| p > weaker) {
            // A line that starts with a minus is a new statement; no other operator can begin one.
            if self.at_line_break() && self.peek() == Kind::Minus {
                break;
            }
            let operator = self.advance().span;
            if precedence == COMPARISON && last == COMPARISON {
                let problem = Problem::new(operator, "comparisons cannot be chained");
                return Err(problem.help("write `a < b && b < c`").into());
            }
            let right = match op {
                BinaryOp::Coalesce => self.nested(|parser| parser.binary(precedence - 1))?,
                _ => self.chain(|parser| parser.binary(precedence))?,
            };
            self.link()?;
            left = self.node(left.span, ExprKind::Binary(op, left.into(), right.into()));
            last = precedence;
        }
        Ok(left)
    }

    pub(super) fn unary(&mut self) -> Parsed<Expr<'s>> {
        let start = self.token().span;
        let op = match self.peek() {
            Kind::Minus if self.ahead(1).kind == Kind::Int => return self.postfix(),
            Kind::Minus => UnaryOp::Negate,
            Kind::Bang => UnaryOp::Not,
            Kind::Tilde => UnaryOp::Complement,
            _ => return self.postfix(),
        };
        self.advance();
        let operand = self.nested(Self::unary)?.into();
        Ok(self.node(start, ExprKind::Unary(op, operand)))
    }

    fn postfix(&mut self) -> Parsed<Expr<'s>> {
        let mut expr = self.primary()?;
        loop {
            let (start, kind) = (expr.span, self.peek());
            let kind = match kind {
                Kind::Dot | Kind::QuestionDot => {
                    self.advance();
                    let (name, optional) = (self.member_name()?, kind == Kind::QuestionDot);
                    ExprKind::Member { object: expr.into(), name, optional }
                }
                _ if self.at_line_break() => return Ok(expr),
                _ if self.eat(Kind::OpenParen) => ExprKind::Call(expr.into(), self.arguments()?),
                _ if self.eat(Kind::Bang) => ExprKind::Unwrap(expr.into()),
                _ if self.eat(Kind::OpenBracket) => {
                    let index = self.bracketed(Self::expression)?;
                    self.expect(Kind::CloseBracket)?;
                    ExprKind::Index(expr.into(), index.into())
                }
                Kind::OpenBrace
                    if self.opens_fields()
                        && let Some(path) = expr.as_path() =>
                {
                    self.advance();
                    ExprKind::Struct(path, self.list(Kind::CloseBrace, Self::field_value)?)
                }
                _ => return Ok(expr),
            };
            self.link()?;
            expr = self.node(start, kind);
        }
    }

    /// Whether the next `{` begins a struct's fields rather than the body of an `if` or a loop.
    fn opens_fields(&self) -> bool {
        let is_label = matches!(self.ahead(3).kind, Kind::For | Kind::While | Kind::Loop);
        !self.context.before_body
            || self.is_word(1) && self.ahead(2).kind == Kind::Colon && !is_label
    }

    /// What follows the `(` of a call.
    pub(super) fn arguments(&mut self) -> Parsed<Vec<Argument<'s>>> {
        self.list(Kind::CloseParen, |parser| {
            let is_labelled = parser.is_word(0) && parser.ahead(1).kind == Kind::Colon;
            if is_labelled {
                parser.field_value()
            } else {
                Ok(Argument { label: None, value: parser.expression()? })
            }
        })
    }

    /// `name: value`, or `name` alone for `name: name`.
    fn field_value(&mut self) -> Parsed<Argument<'s>> {
        let label = self.member_name()?;
        if self.peek() == Kind::Assign {
            return Err(self.expected("`:`").into());
        }
        let value = match self.eat(Kind::Colon) {
            true => self.expression()?,
            false => Expr {
                kind: ExprKind::Name(self.mention(label.text, label.span)),
                span: label.span,
            },
        };
        Ok(Argument { label: Some(label), value })
    }

    fn primary(&mut self) -> Parsed<Expr<'s>> {
        use Kind::*;
        let start = self.token().span;
        let kind = match self.peek() {
            Name => ExprKind::Name(self.name()?),
            StringStart => self.string()?,
            If => return self.conditional(),
            Match => return self.matching(),
            For | While | Loop => return self.looping(Option::None),
            OpenBrace if !self.context.before_body => return self.block(),
            keyword @ (Break | Continue | Return | Raise | Yield | Sleep | Spawn | Emit | Try) => {
                self.advance();
                self.command(keyword)?
            }
            _ if self.eat(OpenParen) => self.parenthesised()?,
            _ if self.eat(OpenBracket) => self.bracketed(Self::collection)?,
            _ if self.eat(Fn) => {
                let name = self.mention("", start);
                ExprKind::Closure(self.function(name)?.into())
            }
            Let if self.context.before_body => self.nested(Self::test)?,
            Pipe | Or => {
                return Err(self
                    .expected("a value")
                    .help("a closure looks like `fn(x) { x * 2 }`")
                    .into());
            }
            Plus if self.text(self.previous()) == "+" => {
                return Err(self.expected("a value").help("count up with `+= 1`").into());
            }
            _ => ExprKind::Literal(self.literal("a value")?),
        };
        Ok(self.node(start, kind))
    }

    fn test(&mut self) -> Parsed<ExprKind<'s>> {
        self.advance();
        let pattern = self.pattern()?.into();
        self.expect(Kind::Assign)?;
        Ok(ExprKind::Test(pattern, self.binary(COMPARISON)?.into()))
    }

    fn parenthesised(&mut self) -> Parsed<ExprKind<'s>> {
        if self.peek() == Kind::CloseParen {
            return Err(self.expected("a value").into());
        }
        let mut all = self.list(Kind::CloseParen, Self::expression)?;
        Ok(if all.len() == 1 { all.remove(0).kind } else { ExprKind::Several(all) })
    }

    /// What follows the `[` of an array or a map.
    fn collection(&mut self) -> Parsed<ExprKind<'s>> {
        if self.eat(Kind::CloseBracket) {
            return Ok(ExprKind::Array(Vec::new()));
        }
        if self.eat(Kind::Colon) {
            return self.expect(Kind::CloseBracket).map(|()| ExprKind::Map(Vec::new()));
        }
        let first = self.expression()?;
        if self.eat(Kind::Semicolon) {
            let count = self.expression()?.into();
            return self.expect(Kind::CloseBracket).map(|()| ExprKind::Repeat(first.into(), count));
        }
        let mut first = Some(first);
        let mut next = |parser: &mut Self| first.take().map_or_else(|| parser.expression(), Ok);
        if self.peek() != Kind::Colon {
            return self.elements(next).map(ExprKind::Array);
        }
        let entries = self.elements(|parser| {
            let key = next(parser)?;
            parser.expect(Kind::Colon)?;
            Ok((key, parser.expression()?))
        });
        entries.map(ExprKind::Map)
    }

    /// One or more elements, up to a `]`.
    fn elements<T>(&mut self, mut element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut all = vec![element(self)?];
        if !self.eat(Kind::Comma) && self.peek() != Kind::CloseBracket {
            return Err(self.unclosed(Kind::CloseBracket).into());
        }
        all.extend(self.list(Kind::CloseBracket, element)?);
        Ok(all)
    }
}
