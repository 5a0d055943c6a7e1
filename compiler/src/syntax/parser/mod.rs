//! Tokens to a syntax tree, by recursive descent. After an error it goes on at the next statement.

mod expressions;
mod items;
mod literals;
mod patterns;
mod statements;

use super::ast::{Expr, ExprKind, Item, Name, Path};
use super::lexer::Tokens;
use super::token::{Kind, Token};
use crate::diagnostics::{Problem, Problems};
use crate::source::{Source, Span};

/// How deep brackets, blocks and prefix operators may nest.
const MAX_NESTING: usize = 256;
/// How tall a chain of operators, calls or `else if`s may make the tree. Later stages recurse.
pub(crate) const MAX_HEIGHT: usize = 4096;

type Parsed<T> = Result<T, Box<Problem>>;

/// Parses a file, numbering its names from `next_name` on.
pub(crate) fn parse_file<'s>(
    source: &'s Source,
    tokens: &'s Tokens,
    next_name: &mut u32,
    problems: &mut Problems,
) -> Vec<Item<'s>> {
    let mut parser = Parser::new(source, tokens, next_name, problems);
    let mut items = parser.lines(Parser::item);
    while parser.peek() != Kind::End {
        let stray = parser.advance().span;
        parser.problems.report(Problem::new(stray, "this `}` closes nothing"));
        items.extend(parser.lines(Parser::item));
    }
    items
}

/// Parses text that is one expression.
pub(crate) fn parse_expression<'s>(source: &'s Source, tokens: &'s Tokens) -> Parsed<Expr<'s>> {
    let (mut next_name, mut problems) = Default::default();
    let mut parser = Parser::new(source, tokens, &mut next_name, &mut problems);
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
    next_name: &'p mut u32,
    problems: &'p mut Problems,
    context: Context,
    nesting: usize,
    /// An upper bound on the height of the tallest chain that has just been parsed.
    height: usize,
    /// Set by an error after which nothing more in the file is worth reporting.
    gave_up: bool,
}

impl<'s, 'p> Parser<'s, 'p> {
    fn new(
        source: &'s Source,
        tokens: &'s Tokens,
        next_name: &'p mut u32,
        problems: &'p mut Problems,
    ) -> Self {
        let (position, context, nesting, height, gave_up) = Default::default();
        Self { source, tokens, position, next_name, problems, context, nesting, height, gave_up }
    }

    fn ahead(&self, distance: usize) -> Token {
        self.tokens.list[(self.position + distance).min(self.tokens.list.len() - 1)]
    }

    fn token(&self) -> Token {
        self.ahead(0)
    }

    fn peek(&self) -> Kind {
        self.token().kind
    }

    fn text(&self, span: Span) -> &'s str {
        &self.source.text[span.range()]
    }

    fn advance(&mut self) -> Token {
        let token = self.token();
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

    /// Takes a word that is a keyword only where a name follows it.
    fn eat_word(&mut self, word: &str) -> bool {
        let follows = matches!(self.ahead(1).kind, Kind::Name | Kind::Fn);
        follows && self.text(self.token().span) == word && self.eat(Kind::Name)
    }

    /// Whether a line break that ends a statement lies before the next token.
    fn at_line_break(&self) -> bool {
        self.token().starts_line && !self.context.bracketed
    }

    fn previous(&self) -> Span {
        self.tokens.list[self.position.saturating_sub(1)].span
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
        problem.maybe_help(self.spelling_help())
    }

    /// Help for a spelling from another language that is wrong wherever it stands.
    fn spelling_help(&self) -> Option<&'static str> {
        let spans = [self.previous(), self.token().span, self.ahead(1).span];
        Some(match spans.map(|span| self.text(span)) {
            [_, "as", _] => "convert with `int(x)`, `float(x)` or `str(x)`",
            [_, ":", ":"] | [":", ":", _] => "names are joined by a dot: `Mode.Title`",
            [_, ".", next] if next.starts_with(char::is_uppercase) => {
                "write the enum's name too: `Mode.Title`"
            }
            ["..", "<", _] => "`0..3` already leaves out its end",
            ["*", "*", _] => "a power is `math.pow(x, y)`",
            [_, "..", "\""] | ["\"", "..", _] => "to join strings, write `+`",
            _ => return None,
        })
    }

    /// Whether `switch` comes shortly before the next token, on its line.
    fn follows_switch(&self) -> bool {
        const REACH: usize = 16;
        let mut before = self.tokens.list[..=self.position].windows(2).rev().take(REACH);
        let found = before.find(|pair| pair[1].starts_line || self.text(pair[0].span) == "switch");
        found.is_some_and(|pair| !pair[1].starts_line)
    }

    fn expect(&mut self, kind: Kind) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(kind.description()).into()) }
    }

    /// A new mention of a name.
    fn mention(&mut self, text: &'s str, span: Span) -> Name<'s> {
        *self.next_name += 1;
        Name { text, span, id: *self.next_name - 1 }
    }

    fn name(&mut self) -> Parsed<Name<'s>> {
        if self.peek().is_keyword() {
            return Err(self.expected("a name").help("that word is reserved").into());
        }
        self.member_name()
    }

    /// A name where even a keyword is one: after a dot, or before a colon.
    fn member_name(&mut self) -> Parsed<Name<'s>> {
        if !self.is_word(0) {
            return Err(self.expected("a name").into());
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

    fn give_up(&mut self, message: String) -> Box<Problem> {
        let problem =
            Problem::new(self.token().span, message).help("split it up with `let` or `fn`");
        self.problems.report(problem.clone());
        self.position = self.tokens.list.len() - 1;
        self.gave_up = true;
        problem.into()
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
                elements.push(element(parser)?);
                let separated = parser.eat(Kind::Comma)
                    || close == Kind::CloseBrace
                        && (parser.eat(Kind::Semicolon) || parser.at_line_break());
                if !separated && parser.peek() != close {
                    return Err(parser.unclosed(close).into());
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

    /// Statements or items up to a `}` or the end of the file.
    fn lines<T>(&mut self, line: fn(&mut Self) -> Parsed<T>) -> Vec<T> {
        let mut parsed = Vec::new();
        loop {
            while self.eat(Kind::Semicolon) {}
            if matches!(self.peek(), Kind::CloseBrace | Kind::End) {
                return parsed;
            }
            let start = self.position;
            match self.chain(line).and_then(|value| self.end_of_line().map(|()| value)) {
                Ok(value) => parsed.push(value),
                Err(_) if self.gave_up => return parsed,
                Err(problem) => {
                    self.problems.report_with(|| *problem);
                    self.skip_statement(start);
                }
            }
        }
    }

    fn after_brace(&self) -> bool {
        self.text(self.previous()) == "}"
    }

    fn end_of_line(&mut self) -> Parsed<()> {
        let ends = matches!(self.peek(), Kind::Semicolon | Kind::CloseBrace);
        if ends || self.token().starts_line || self.after_brace() {
            return Ok(());
        }
        Err(self.with_habit_help(self.expected("the end of the line or `;`")).into())
    }

    /// Adds help if the next token looks like a habit from another language.
    fn with_habit_help(&self, problem: Problem) -> Problem {
        match (self.text(self.previous()), self.text(self.token().span)) {
            (_, "and") => problem.help("write `&&`"),
            (_, "or") => problem.help("write `||`"),
            ("not", _) => problem.help("write `!`"),
            (_, "~") => problem.help("\"not equal\" is `!=`"),
            (_, "impl") => problem.help("each method is declared by itself: `fn P.f(self) { … }`"),
            _ if self.follows_switch() => problem.help("write `match x { 1 => …, _ => … }`"),
            (_, "?") => problem.help("choose a value with `if condition { a } else { b }`"),
            ("local", _) | ("mut", _) => {
                problem.help("a variable that changes is declared with `var`")
            }
            (_, "function" | "func" | "def") | ("function" | "func" | "def", _) => {
                problem.help("functions are declared with `fn`")
            }
            ("elif" | "elseif", _) => problem.help("write `else if`"),
            (_, "=") => problem.help("to compare, write `==`"),
            _ => problem,
        }
    }

    /// Goes past the faulty statement that began at token `start`.
    fn skip_statement(&mut self, start: usize) {
        use Kind::*;
        let failed_at = std::mem::replace(&mut self.position, start).max(start + 1);
        let (mut braces, mut brackets) = (0_usize, 0_usize);
        loop {
            let token = self.token();
            let begins =
                matches!(token.kind, Let | Var | Const | For | While | Return | Struct | Enum);
            let is_next = token.starts_line && (brackets == 0 || begins) && token.kind != Else;
            match token.kind {
                End => return,
                CloseBrace if braces == 0 => return,
                _ if is_next && braces == 0 && self.position >= failed_at => return,
                OpenBrace => braces += 1,
                CloseBrace => braces -= 1,
                OpenParen | OpenBracket => brackets += 1,
                CloseParen | CloseBracket => brackets = brackets.saturating_sub(1),
                _ => {}
            }
            self.advance();
        }
    }
}
