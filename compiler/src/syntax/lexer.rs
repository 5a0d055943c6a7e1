//! Text to tokens. It never recurses, not even for strings inside interpolations.

use super::token::{Kind, Token};
use crate::diagnostics::{Problem, Problems};
use crate::pasted::{is_invisible, is_space, look_alike};
use crate::source::Span;
use std::collections::HashMap;

pub(super) const RAW_QUOTES: &str = "\"\"\"";
const LONGEST_SIGN: usize = 3;

/// The tokens of one file. The last is always `End`.
#[derive(Default)]
pub(crate) struct Tokens {
    pub list: Vec<Token>,
    pub comments: Vec<Span>,
    /// What each `Text` token says, by its position.
    texts: HashMap<usize, String>,
}

impl Tokens {
    pub fn text(&self, position: usize) -> &str {
        &self.texts[&position]
    }
}

pub(crate) fn lex(text: &str, file: u32, problems: &mut Problems) -> Tokens {
    let (tokens, strings) = Default::default();
    let mut lexer = Lexer { text, file, at: 0, starts_line: true, tokens, strings, problems };
    while lexer.skip_space() {
        lexer.token();
    }
    lexer.abandon_strings();
    // An error about the end of the file is best shown after the last thing in it.
    lexer.at = lexer.tokens.list.last().map_or(0, |token| token.span.end as usize);
    lexer.starts_line = true;
    lexer.push(Kind::End, 0);
    lexer.tokens
}

/// A string whose closing quote has not been reached.
pub(super) struct OpenString {
    pub quote: Span,
    /// Brackets open in the present interpolation.
    brackets: usize,
    /// How many `{{` await their `}}`.
    pub doubled: usize,
}

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub file: u32,
    pub at: usize,
    starts_line: bool,
    tokens: Tokens,
    pub strings: Vec<OpenString>,
    pub problems: &'a mut Problems,
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Lexer<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self, length: usize) -> Span {
        Span::new(self.file, self.at, self.at + length)
    }

    pub fn push(&mut self, kind: Kind, length: usize) {
        let starts_line = std::mem::take(&mut self.starts_line);
        self.tokens.list.push(Token { kind, span: self.span(length), starts_line });
        self.at += length;
    }

    pub fn push_text(&mut self, text: String, length: usize) {
        self.tokens.texts.insert(self.tokens.list.len(), text);
        self.push(Kind::Text, length);
    }

    /// Reports the next `length` bytes and goes past them.
    pub fn refuse(&mut self, length: usize, message: &str) {
        let span = self.span(length);
        self.problems.report_with(|| Problem::new(span, message));
        self.push(Kind::Invalid, length);
    }

    fn comment(&mut self, length: usize) {
        self.tokens.comments.push(self.span(length));
        self.at += length;
    }

    fn length_while(&self, skip: usize, wanted: impl Fn(char) -> bool) -> usize {
        let rest = &self.rest()[skip..];
        skip + rest.find(|c| !wanted(c)).unwrap_or(rest.len())
    }

    /// Goes to the next token, and says whether there is one.
    fn skip_space(&mut self) -> bool {
        while let Some(next) = self.rest().chars().next() {
            match next {
                '\n' => {
                    self.abandon_strings();
                    self.starts_line = true;
                    self.at += 1;
                }
                '/' if self.rest().starts_with("//") => {
                    self.comment(self.length_while(0, |c| c != '\n'))
                }
                '/' if self.rest().starts_with("/*") => self.block_comment(),
                hidden if is_invisible(hidden) && self.is_inside_word() => return true,
                space if is_space(space) => self.at += space.len_utf8(),
                _ => return true,
            }
        }
        false
    }

    /// Whether the invisible characters that come next cut a word or a number in two.
    fn is_inside_word(&self) -> bool {
        self.text[..self.at].ends_with(is_name_part)
            && self.rest().trim_start_matches(is_invisible).starts_with(is_name_part)
    }

    fn block_comment(&mut self) {
        let (rest, mut length, mut depth) = (self.rest().as_bytes(), 2, 1);
        while depth > 0 {
            match rest[length..] {
                [b'/', b'*', ..] => (depth, length) = (depth + 1, length + 2),
                [b'*', b'/', ..] => (depth, length) = (depth - 1, length + 2),
                [_, ..] => length += 1,
                [] => return self.refuse(length, "this comment is not closed"),
            }
        }
        self.starts_line |= rest[..length].contains(&b'\n');
        self.comment(length);
    }

    fn token(&mut self) {
        let rest = self.rest();
        let in_hole = self.strings.last().is_some_and(|string| string.brackets == 0);
        match rest.chars().next().unwrap_or_default() {
            '0'..='9' => self.number(),
            '"' if rest.starts_with(RAW_QUOTES) => self.raw_string(),
            '"' => {
                self.strings.push(OpenString { quote: self.span(1), brackets: 0, doubled: 0 });
                self.push(Kind::StringStart, 1);
                self.string_text();
            }
            ':' if in_hole => {
                self.push(Kind::Format, self.length_while(0, |c| !"}\"\n".contains(c)))
            }
            '}' if in_hole => {
                self.push(Kind::HoleEnd, 1);
                self.string_text();
            }
            '-' if self.at_dashed_comment() => {
                let line = self.length_while(0, |c| c != '\n');
                self.refuse(line, "unexpected `--`; comments start with `//`")
            }
            first if is_name_part(first) => {
                let length = self.length_while(0, is_name_part);
                self.push(Kind::keyword(&rest[..length]).unwrap_or(Kind::Name), length);
            }
            other => self.sign(other),
        }
    }

    /// Whether `--` starts a line or stands apart, as a double minus never does.
    fn at_dashed_comment(&self) -> bool {
        let Some(after) = self.rest().strip_prefix("--") else { return false };
        self.starts_line || self.text[..self.at].ends_with([' ', '\t']) && after.starts_with(' ')
    }

    fn sign(&mut self, first: char) {
        let rest = self.rest();
        let sign_of = |length| Some((Kind::sign(rest.get(..length)?)?, length));
        let Some((kind, length)) = (1..=LONGEST_SIGN).rev().find_map(sign_of) else {
            return self.stray(first);
        };
        if let Some(string) = self.strings.last_mut() {
            match first {
                '(' | '[' | '{' => string.brackets += 1,
                ')' | ']' | '}' => string.brackets = string.brackets.saturating_sub(1),
                _ => {}
            }
        }
        self.push(kind, length);
    }

    fn stray(&mut self, first: char) {
        let line = self.length_while(0, |c| c != '\n');
        // What was meant as a string is one error, and so is a colour.
        let through = |closers: &[char]| {
            let inside =
                self.length_while(first.len_utf8(), |c| c != '\n' && !closers.contains(&c));
            self.rest()[inside..line].chars().next().map_or(line, |last| inside + last.len_utf8())
        };
        if let Some(problem) = look_alike(first, self.span(first.len_utf8())) {
            let is_quote = "“„‘«".contains(first);
            let length = if is_quote {
                through(&['”', '“', '’', '»', '"'])
            } else {
                first.len_utf8()
            };
            self.problems.report(problem);
            return self.push(Kind::Invalid, length);
        }
        match first {
            '#' => {
                let word = self.length_while(1, is_name_part);
                let help = "comments start with `//`, colours with `0x`, and a length is `len()`";
                self.refuse(if word > 1 { word } else { line }, &format!("unexpected `#`; {help}"))
            }
            '\'' | '`' => {
                self.refuse(through(&[first]), "strings are written in plain double quotes")
            }
            '\\' if !self.strings.is_empty() => {
                self.strings.clear();
                self.refuse(line, "quotes inside `{ }` need no backslash; a plain brace is `\\{`");
            }
            _ => self.refuse(first.len_utf8(), &format!("unexpected character {first:?}")),
        }
    }

    fn number(&mut self) {
        let rest = self.rest();
        let continues = |at: usize, signs: &[char]| {
            rest[at..]
                .strip_prefix(signs)
                .is_some_and(|s| s.starts_with(|c: char| c.is_ascii_digit()))
        };
        let mut length = self.length_while(0, is_name_part);
        // After a dot it is a tuple's position, as in `pair.0.1`.
        let is_position = self.tokens.list.last().is_some_and(|last| last.kind == Kind::Dot);
        if is_position || rest[1..].starts_with(['x', 'X', 'b', 'o']) {
            return self.push(Kind::Int, length);
        }
        if continues(length, &['.']) {
            length = self.length_while(length + 1, is_name_part);
        }
        if rest[..length].ends_with(['e', 'E']) && continues(length, &['+', '-']) {
            length = self.length_while(length + 1, is_name_part);
        }
        let is_float = rest[..length].contains(['.', 'e', 'E']);
        self.push(if is_float { Kind::Float } else { Kind::Int }, length);
    }
}
