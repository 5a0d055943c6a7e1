//! Operators, calls and the other parts of an expression.

use super::{Kind, Parsed, Parser, Token};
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
        let (mut left, mut last) = (self.cast()?, 0);
        while let Some((op, precedence)) = infix(self.peek()).filter(|&(_, p)| p > weaker) {
            // A line that starts with a minus is a new statement; no other operator can begin one.
            if self.at_line_break() && self.peek() == Kind::Minus {
                break;
            }
            let operator = self.advance().span;
            if precedence == COMPARISON && last == COMPARISON {
                let problem = Problem::new(operator, "comparisons cannot be chained");
                return Err(problem.help("write `a < b && b < c`"));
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

    fn cast(&mut self) -> Parsed<Expr<'s>> {
        let mut expr = self.unary()?;
        while !self.at_line_break() && self.eat_word_before("as", Kind::Name) {
            let ty = self.named_type()?;
            self.link()?;
            expr = self.node(expr.span, ExprKind::As(expr.into(), ty.into()));
        }
        Ok(expr)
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
                    let name = match self.token() {
                        Token { kind: Kind::Int, span, .. } if self.eat(Kind::Int) => {
                            self.mention(self.text(span), span)
                        }
                        _ => self.member_name()?,
                    };
                    ExprKind::Member { object: expr.into(), name, optional: kind != Kind::Dot }
                }
                _ if self.at_line_break() => return Ok(expr),
                _ if self.eat(Kind::OpenParen) => {
                    let args = self.arguments()?;
                    self.note_call(&expr, &args);
                    ExprKind::Call(expr.into(), args)
                }
                _ if self.eat(Kind::Bang) => ExprKind::Unwrap(expr.into()),
                _ if self.eat(Kind::OpenBracket) => {
                    ExprKind::Index(expr.into(), self.bracketed(Self::index)?.into())
                }
                Kind::Less
                    if let ExprKind::Name(name) | ExprKind::Member { name, .. } = &expr.kind
                        && self.opens_type_arguments(name.text) =>
                {
                    ExprKind::Instance(expr.into(), self.angled(Self::type_expr)?)
                }
                Kind::OpenBrace if self.opens_fields(&expr) => self.struct_literal(expr)?,
                _ => return Ok(expr),
            };
            self.link()?;
            expr = self.node(start, kind);
        }
    }

    /// What follows the `[` of an index. That of a grid has two parts.
    fn index(&mut self) -> Parsed<Expr<'s>> {
        self.note(|roles| &mut roles.starts);
        let mut all = self.elements(Self::expression)?;
        let span = all[0].span.to(all[all.len() - 1].span);
        Ok(if all.len() == 1 { all.remove(0) } else { Expr { kind: ExprKind::Tuple(all), span } })
    }

    /// Whether the next `{` begins a struct's fields rather than the body of an `if` or a loop.
    fn opens_fields(&self, before: &Expr) -> bool {
        if let ExprKind::Instance(name, _) = &before.kind {
            return name.as_path().is_some();
        }
        let is_label = matches!(self.ahead(3).kind, Kind::For | Kind::While | Kind::Loop);
        let has_field = self.is_word(1) && self.ahead(2).kind == Kind::Colon && !is_label;
        (!self.context.before_body
            || has_field
            || self.ahead(1).kind == Kind::Range
                && self.is_word(2)
                && self.ahead(3).kind == Kind::CloseBrace)
            && before.as_path().is_some()
    }

    fn struct_literal(&mut self, name: Expr<'s>) -> Parsed<ExprKind<'s>> {
        let (path, args) = match name.kind {
            ExprKind::Instance(name, args) => (name.as_path(), args),
            _ => (name.as_path(), Vec::new()),
        };
        let kind = TypeKind::Named(path.expect("`opens_fields` has looked"), args);
        let mut base = None;
        self.advance();
        let fields = self.list(Kind::CloseBrace, |parser| {
            if base.is_some() {
                return Err(parser.expected("`}`").help("`..other` comes after all the fields"));
            }
            if !parser.eat(Kind::Range) {
                return parser.field_value().map(Some);
            }
            base = Some(parser.expression()?.into());
            Ok(None)
        })?;
        let fields = fields.into_iter().flatten().collect();
        Ok(ExprKind::Struct { ty: TypeExpr { kind, span: name.span }.into(), fields, base })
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
            return Err(self.expected("`:`").fix(self.token().span, ":"));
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
            return Err(self.expected("a value"));
        }
        let mut all = self.list(Kind::CloseParen, Self::expression)?;
        Ok(if all.len() == 1 { all.remove(0).kind } else { ExprKind::Tuple(all) })
    }

    /// What follows the `[` of an array or a map.
    fn collection(&mut self) -> Parsed<ExprKind<'s>> {
        if self.eat(Kind::CloseBracket) {
            return Ok(ExprKind::Array(Vec::new()));
        }
        if self.eat(Kind::Colon) {
            return self.expect(Kind::CloseBracket).map(|()| ExprKind::Map(Vec::new()));
        }
        let start = self.token().span.start;
        let first = self.expression()?;
        if self.eat(Kind::Semicolon) {
            let count = self.expression()?.into();
            return self.expect(Kind::CloseBracket).map(|()| ExprKind::Repeat(first.into(), count));
        }
        self.shared.roles.iter_mut().for_each(|roles| _ = roles.starts.insert(start));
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
            return Err(self.unclosed(Kind::CloseBracket));
        }
        all.extend(self.list(Kind::CloseBracket, element)?);
        Ok(all)
    }
}
