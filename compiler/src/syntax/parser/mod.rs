//! Tokens to a syntax tree, by recursive descent.

mod expressions;
mod files;
mod habits;
mod items;
mod literals;
mod patterns;
mod recovery;
mod roles;
mod statements;
mod types;
mod variables;

pub(crate) use files::{Shared, parse_files};
pub(crate) use roles::{Roles, parse_roles};

use super::ast::{Expr, ExprKind, Item, Name, Path};
use super::lexer::Tokens;
use super::token::{Kind, Token};
use crate::diagnostics::{Problem, Problems};
use crate::source::{Source, Span};

/// How deep brackets, blocks and prefix operators may nest.
const MAX_NESTING: usize = 256;
/// How tall a chain of operators, calls or `else if`s may make the tree. Later stages recurse.
pub(crate) const MAX_HEIGHT: usize = 4096;

type Parsed<T> = Result<T, Problem>;

/// Parses text that is one expression.
pub(crate) fn parse_expression<'s>(source: &'s Source, tokens: &'s Tokens) -> Parsed<Expr<'s>> {
    let (mut shared, mut problems) = Default::default();
    let mut parser = Parser::new(source, tokens, &mut shared, &mut problems);
    let expression = parser.expression()?;
    parser.expect(Kind::End)?;
    Ok(expression)
}

/// What the surroundings make of the tokens that come next.
#[derive(Clone, Copy, Default)]
struct Context {
    /// Inside round or square brackets, where a line break ends nothing.
    bracketed: bool,
    /// After `if`, `for` and their kin, where `{` opens the body.
    before_body: bool,
    /// In a match arm, where a comma may begin the next arm.
    in_arm: bool,
}

struct Parser<'s, 'p> {
    source: &'s Source,
    tokens: &'s Tokens,
    position: usize,
    /// What is left of the token at `position`, once a `>` has been taken from its front.
    split: Option<Token>,
    shared: &'p mut Shared<'s>,
    problems: &'p mut Problems,
    context: Context,
    nesting: usize,
    /// An upper bound on the height of the tallest chain that has just been parsed.
    height: usize,
    /// Whether the file opens more braces than it closes.
    lacks_brace: bool,
    /// Set once further errors in the file would only be consequences of one that was reported.
    is_quiet: bool,
}

impl<'s, 'p> Parser<'s, 'p> {
    fn new(
        source: &'s Source,
        tokens: &'s Tokens,
        shared: &'p mut Shared<'s>,
        problems: &'p mut Problems,
    ) -> Self {
        let count = |kind| tokens.list.iter().filter(|token| token.kind == kind).count();
        Self {
            source,
            tokens,
            position: 0,
            split: None,
            shared,
            problems,
            context: Context::default(),
            nesting: 0,
            height: 0,
            lacks_brace: count(Kind::OpenBrace) > count(Kind::CloseBrace),
            is_quiet: count(Kind::Invalid) > 0,
        }
    }

    fn report(&mut self, problem: Problem) {
        if !self.is_quiet {
            self.problems.report(problem);
        }
    }

    fn ahead(&self, distance: usize) -> Token {
        self.tokens.list[(self.position + distance).min(self.tokens.list.len() - 1)]
    }

    fn token(&self) -> Token {
        self.split.unwrap_or_else(|| self.ahead(0))
    }

    fn peek(&self) -> Kind {
        self.token().kind
    }

    fn text(&self, span: Span) -> &'s str {
        &self.source.text[span.range()]
    }

    fn advance(&mut self) -> Token {
        let token = self.token();
        self.split = None;
        self.position += usize::from(token.kind != Kind::End);
        token
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        if found {
            self.advance();
        }
        found
    }

    /// Takes a word that is a keyword only before a token of one kind.
    fn eat_word_before(&mut self, word: &str, next: Kind) -> bool {
        self.ahead(1).kind == next && self.text(self.token().span) == word && self.eat(Kind::Name)
    }

    /// Whether a line break that ends a statement lies before the next token.
    fn at_line_break(&self) -> bool {
        self.token().starts_line && !self.context.bracketed
    }

    fn previous(&self) -> Span {
        match self.split {
            Some(rest) => Span { start: rest.span.start - 1, end: rest.span.start, ..rest.span },
            None => self.tokens.list[self.position.saturating_sub(1)].span,
        }
    }

    fn since(&self, start: Span) -> Span {
        start.to(self.previous())
    }

    fn node(&self, start: Span, kind: ExprKind<'s>) -> Expr<'s> {
        Expr { kind, span: self.since(start) }
    }

    fn expected(&self, wanted: &str) -> Problem {
        let token = self.token();
        let found = match token.kind {
            Kind::Name | Kind::Int | Kind::Float => format!("`{}`", self.text(token.span)),
            other => other.description().into(),
        };
        let problem = Problem::new(token.span, format!("expected {wanted}, found {found}"));
        problem.maybe_help(self.habit_help())
    }

    fn expect(&mut self, kind: Kind) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(kind.description())) }
    }

    /// A new mention of a name.
    fn mention(&mut self, text: &'s str, span: Span) -> Name<'s> {
        self.shared.mentions += 1;
        Name { text, span, id: self.shared.mentions - 1 }
    }

    fn name(&mut self) -> Parsed<Name<'s>> {
        if self.peek().is_keyword() {
            return Err(self
                .expected("a name")
                .help(self.habit_help().unwrap_or("that word is reserved")));
        }
        self.member_name()
    }

    /// A name where even a keyword is one: after a dot, or before a colon.
    fn member_name(&mut self) -> Parsed<Name<'s>> {
        if !self.is_word(0) {
            return Err(self.expected("a name"));
        }
        let span = self.advance().span;
        Ok(self.mention(self.text(span), span))
    }

    fn is_word(&self, distance: usize) -> bool {
        self.ahead(distance).kind.is_word()
    }

    fn path(&mut self) -> Parsed<Path<'s>> {
        let mut path = vec![self.name()?];
        while self.eat(Kind::Dot) {
            path.push(self.member_name()?);
        }
        Ok(path)
    }

    fn within<T>(
        &mut self,
        context: Context,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.context, context);
        let result = parse(self);
        self.context = outer;
        result
    }

    fn bracketed<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.within(Context { bracketed: true, ..Context::default() }, parse)
    }

    /// Parses something that can contain itself.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting > MAX_NESTING {
            return Err(self.give_up(format!("this is nested more than {MAX_NESTING} deep")));
        }
        self.nesting += 1;
        let result = self.chain(parse);
        self.nesting -= 1;
        result
    }

    /// Parses something whose links are counted by [`Self::link`].
    fn chain<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::take(&mut self.height);
        let result = parse(self);
        self.height = self.height.max(outer);
        result
    }

    fn link(&mut self) -> Parsed<()> {
        self.height += 1;
        if self.height > MAX_HEIGHT {
            let message = format!("this is too long: a chain has at most {MAX_HEIGHT} operations");
            return Err(self.give_up(message));
        }
        Ok(())
    }

    fn give_up(&mut self, message: String) -> Problem {
        let problem =
            Problem::new(self.token().span, message).help("split it up with `let` or `fn`");
        self.report(problem.clone());
        self.position = self.tokens.list.len() - 1;
        self.is_quiet = true;
        problem
    }

    /// Elements up to `close`, with commas between them. Between braces a line break will do.
    fn list<T>(
        &mut self,
        close: Kind,
        mut element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let context = Context { bracketed: close != Kind::CloseBrace, ..Context::default() };
        self.within(context, |parser| {
            let mut elements = Vec::new();
            while !parser.eat(close) {
                parser.note(|roles| &mut roles.starts);
                elements.push(element(parser)?);
                let separated = parser.eat(Kind::Comma)
                    || close == Kind::CloseBrace
                        && (parser.eat(Kind::Semicolon) || parser.at_line_break());
                if !separated && parser.peek() != close {
                    return Err(parser.unclosed(close));
                }
            }
            Ok(elements)
        })
    }

    fn unclosed(&self, close: Kind) -> Problem {
        let mut problem = self.expected(&format!("`,` or {}", close.description()));
        if self.token().starts_line {
            problem.span = Span { start: self.previous().end, ..self.previous() };
        }
        problem
    }

    fn after_brace(&self) -> bool {
        self.text(self.previous()) == "}"
    }

    fn end_of_line(&mut self) -> Parsed<()> {
        let ends = matches!(self.peek(), Kind::Semicolon | Kind::CloseBrace);
        if ends || self.token().starts_line || self.after_brace() {
            return Ok(());
        }
        Err(self.expected("the end of the line or `;`"))
    }
}
