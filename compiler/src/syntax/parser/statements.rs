//! Statements, and the expressions that are built of blocks.

use super::{Context, Kind, Parsed, Parser};
use crate::diagnostics::Problem;
use crate::syntax::ast::*;
use brasa_vm::Opcode;

fn compound_operator(kind: Kind) -> Option<BinaryOp> {
    use BinaryOp::{Arithmetic, Bitwise};
    Some(match kind {
        Kind::PlusAssign => Arithmetic(Opcode::Add),
        Kind::MinusAssign => Arithmetic(Opcode::Sub),
        Kind::StarAssign => Arithmetic(Opcode::Mul),
        Kind::SlashAssign => Arithmetic(Opcode::Div),
        Kind::PercentAssign => Arithmetic(Opcode::Mod),
        Kind::AmpersandAssign => Bitwise(Opcode::BitAnd),
        Kind::PipeAssign => Bitwise(Opcode::BitOr),
        Kind::CaretAssign => Bitwise(Opcode::BitXor),
        Kind::ShiftLeftAssign => Bitwise(Opcode::Shl),
        Kind::ShiftRightAssign => Bitwise(Opcode::Shr),
        _ => return None,
    })
}

impl<'s> Parser<'s, '_> {
    pub(super) fn block(&mut self) -> Parsed<Expr<'s>> {
        let start = self.token().span;
        self.note(|roles| &mut roles.blocks);
        if !self.eat(Kind::OpenBrace) {
            let problem = self.expected("`{`");
            return Err(match self.peek() {
                Kind::Assign if !self.follows_word("fn") => {
                    problem.help("to compare, write `==`").fix(start, "==")
                }
                Kind::Colon if self.habit_help().is_none() => {
                    problem.help("a body goes between `{` and `}`")
                }
                _ => problem,
            });
        }
        let lines = |parser: &mut Self| Ok(parser.lines(Self::statement, Self::invalid_statement));
        let mut statements = self.within(Context::default(), |parser| parser.nested(lines))?;
        if !self.eat(Kind::CloseBrace) {
            self.report(Problem::new(start, "this `{` is never closed"));
            self.is_quiet = true;
            statements.push(self.node(self.previous(), ExprKind::Invalid));
        }
        Ok(self.node(start, ExprKind::Block(statements)))
    }

    fn statement(&mut self) -> Parsed<Expr<'s>> {
        use Kind::*;
        let start = self.token().span;
        if let Some(binding) = self.binding() {
            return self.declaration(binding).map(|kind| self.node(start, kind));
        }
        match (self.peek(), self.ahead(1).kind, self.ahead(2).kind) {
            (Fn, Name, _) => {
                self.advance();
                let name = self.name()?;
                let function = self.function(name)?;
                Ok(self.node(start, ExprKind::LocalFunction(function.into())))
            }
            (Name, Colon, For | While | Loop) => {
                let label = self.name()?;
                self.advance();
                self.looping(Some(label))
            }
            (For | While | Loop, ..) => self.looping(Option::None),
            (If, ..) => self.conditional(),
            (Match, ..) => self.matching(),
            (OpenBrace, ..) => self.block(),
            (Struct | Enum | Import, ..) => {
                Err(self.expected("a statement").help("declare this outside the function"))
            }
            _ => self.assignment(),
        }
    }

    fn assignment(&mut self) -> Parsed<Expr<'s>> {
        let start = self.token().span;
        let left = self.values()?;
        let op = compound_operator(self.peek());
        if op.is_none() && self.peek() != Kind::Assign {
            return Ok(left);
        }
        self.advance();
        let targets = match left.kind {
            ExprKind::Tuple(targets) => targets,
            _ => vec![left],
        };
        let value = self.values()?.into();
        Ok(self.node(start, ExprKind::Assign { targets, op, value }))
    }

    /// One expression, or several with commas between them.
    pub(super) fn values(&mut self) -> Parsed<Expr<'s>> {
        let first = self.expression()?;
        if !self.eat_continuing_comma() {
            return Ok(first);
        }
        let (start, mut all) = (first.span, vec![first, self.expression()?]);
        while self.eat_continuing_comma() {
            all.push(self.expression()?);
        }
        Ok(self.node(start, ExprKind::Tuple(all)))
    }

    /// Takes a comma, unless it belongs to the surrounding brackets or begins the next arm.
    fn eat_continuing_comma(&mut self) -> bool {
        let Context { bracketed, in_arm, .. } = self.context;
        self.peek() == Kind::Comma
            && !bracketed
            && !(in_arm && self.arm_follows())
            && self.eat(Kind::Comma)
    }

    fn arm_follows(&self) -> bool {
        use Kind::*;
        if self.ahead(1).starts_line || self.ahead(1).kind == CloseBrace {
            return true;
        }
        let mut depth = 0_usize;
        for token in &self.tokens.list[self.position + 1..] {
            match token.kind {
                OpenParen | OpenBracket | OpenBrace => depth += 1,
                CloseParen | CloseBracket | CloseBrace if depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                kind if token.starts_line || matches!(kind, Comma | CloseBrace) => break,
                FatArrow => return true,
                _ => {}
            }
        }
        false
    }

    /// The expression between `if`, `while`, `in` or `match` and the `{` after it.
    fn head(&mut self) -> Parsed<Expr<'s>> {
        self.within(Context { bracketed: true, before_body: true, in_arm: false }, Self::expression)
    }

    pub(super) fn conditional(&mut self) -> Parsed<Expr<'s>> {
        let (mut branches, mut otherwise) = (Vec::new(), None);
        loop {
            branches.push((self.advance().span, self.head()?, self.block()?));
            self.link()?;
            if !(self.at_else() && self.eat(Kind::Else)) {
                break;
            }
            if self.peek() != Kind::If {
                otherwise = Some(self.block()?);
                break;
            }
        }
        let chain = branches.into_iter().rev().fold(otherwise, |rest, (start, condition, then)| {
            let (condition, then) = (condition.into(), then.into());
            Some(self.node(start, ExprKind::If { condition, then, otherwise: rest.map(Box::new) }))
        });
        Ok(chain.expect("there is a first branch"))
    }

    pub(super) fn matching(&mut self) -> Parsed<Expr<'s>> {
        let start = self.advance().span;
        let subject = self.head()?.into();
        self.note(|roles| &mut roles.arms);
        self.expect(Kind::OpenBrace)?;
        let mut arms = Vec::new();
        while !self.eat(Kind::CloseBrace) {
            arms.push(self.within(Context { in_arm: true, ..Context::default() }, Self::arm)?);
            if !self.eat(Kind::Comma) {
                self.end_of_line()?;
                self.eat(Kind::Semicolon);
            }
        }
        Ok(self.node(start, ExprKind::Match(subject, arms)))
    }

    fn arm(&mut self) -> Parsed<Arm<'s>> {
        self.note(|roles| &mut roles.starts);
        let pattern = self.pattern()?;
        let guard = self.eat(Kind::If).then(|| self.expression()).transpose()?;
        self.expect(Kind::FatArrow)?;
        if self.peek() == Kind::OpenBrace {
            return Ok(Arm { pattern, guard, body: self.block()? });
        }
        let statement = self.nested(Self::statement)?;
        Ok(Arm {
            pattern,
            guard,
            body: self.node(statement.span, ExprKind::Block(vec![statement])),
        })
    }

    pub(super) fn looping(&mut self, label: Option<Name<'s>>) -> Parsed<Expr<'s>> {
        let keyword = self.advance();
        let head = match keyword.kind {
            Kind::While => LoopHead::While(self.head()?),
            Kind::For => {
                let mut last = self.names_pattern()?;
                let mut first = None;
                if self.eat(Kind::Comma) {
                    first = Some(std::mem::replace(&mut last, self.names_pattern()?));
                }
                if !self.eat(Kind::In) {
                    return Err(self.expected("`in`"));
                }
                LoopHead::For { first, last, subject: self.head()? }
            }
            _ => LoopHead::Forever,
        };
        let body = self.block()?;
        Ok(self.node(keyword.span, ExprKind::Loop(Loop { label, head, body }.into())))
    }

    /// What follows one of the keywords that leave, wait or start something.
    pub(super) fn command(&mut self, keyword: Kind) -> Parsed<ExprKind<'s>> {
        Ok(match keyword {
            Kind::Break => ExprKind::Break(self.has_operand().then(|| self.name()).transpose()?),
            Kind::Continue => {
                ExprKind::Continue(self.has_operand().then(|| self.name()).transpose()?)
            }
            Kind::Return => ExprKind::Return(
                self.has_operand().then(|| self.values()).transpose()?.map(Box::new),
            ),
            Kind::Raise => {
                let message = self.expression()?.into();
                let code = self.eat_continuing_comma().then(|| self.expression()).transpose()?;
                ExprKind::Raise { message, code: code.map(Box::new) }
            }
            Kind::Sleep => ExprKind::Sleep(self.expression()?.into()),
            Kind::Emit => {
                let event = self.path()?;
                let has_arguments = !self.at_line_break() && self.eat(Kind::OpenParen);
                ExprKind::Emit(event, if has_arguments { self.arguments()? } else { Vec::new() })
            }
            Kind::Spawn if self.peek() == Kind::OpenBrace => {
                let name = self.mention("", self.previous());
                let body = Body::Block(self.block()?);
                let nothing = TypeExpr { kind: TypeKind::Tuple(Vec::new()), span: name.span };
                let function = Function::new(name, Vec::new(), Some(nothing), body);
                ExprKind::Spawn(self.node(name.span, ExprKind::Closure(function.into())).into())
            }
            Kind::Spawn => ExprKind::Spawn(self.nested(Self::unary)?.into()),
            Kind::Try => ExprKind::Try(self.expression()?.into()),
            _ => ExprKind::Yield,
        })
    }

    fn has_operand(&self) -> bool {
        use Kind::*;
        let closes = matches!(
            self.peek(),
            Semicolon | Comma | CloseBrace | CloseParen | CloseBracket | HoleEnd
        );
        !closes && !self.token().starts_line
    }
}
