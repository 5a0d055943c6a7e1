//! Text to tokens. It never recurses, not even for strings inside interpolations.

use super::token::{Kind, Token};
use crate::diagnostics::{Problem, Problems};
use crate::escape::unescape;
use crate::pasted::{is_invisible, is_space, look_alike};
use crate::source::Span;
use std::collections::HashMap;

const RAW_QUOTES: &str = "\"\"\"";
const LONGEST_SIGN: usize = 3;

/// The tokens of one file. The last is always `End`.
#[derive(Default)]
pub(crate) struct Tokens {
    pub list: Vec<Token>,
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
struct OpenString {
    quote: Span,
    /// Brackets open in the present interpolation.
    brackets: usize,
    /// How many `{{` await their `}}`.
    doubled: usize,
}

struct Lexer<'a> {
    text: &'a str,
    file: u32,
    at: usize,
    starts_line: bool,
    tokens: Tokens,
    strings: Vec<OpenString>,
    problems: &'a mut Problems,
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self, length: usize) -> Span {
        Span::new(self.file, self.at, self.at + length)
    }

    fn push(&mut self, kind: Kind, length: usize) {
        let starts_line = std::mem::take(&mut self.starts_line);
        self.tokens.list.push(Token { kind, span: self.span(length), starts_line });
        self.at += length;
    }

    fn push_text(&mut self, text: String, length: usize) {
        self.tokens.texts.insert(self.tokens.list.len(), text);
        self.push(Kind::Text, length);
    }

    /// Reports the next `length` bytes and goes past them.
    fn refuse(&mut self, length: usize, message: &str) {
        let span = self.span(length);
        self.problems.report_with(|| Problem::new(span, message));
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
                    self.at += self.length_while(0, |c| c != '\n')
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
        self.at += length;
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
        if let Some(problem) = look_alike(first, self.span(first.len_utf8())) {
            self.problems.report(problem);
            self.at += line;
            return self.strings.clear();
        }
        match first {
            '#' => self.refuse(line, "unexpected `#`; comments start with `//`, colours with `0x`"),
            '\'' => self.refuse(line, "strings are written in plain double quotes"),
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
        if rest[1..].starts_with(['x', 'X', 'b', 'o']) {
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

    /// Reads the open string up to its end or its next interpolation.
    fn string_text(&mut self) {
        let (rest, mut length, mut text) = (self.rest(), 0, String::new());
        let ending = loop {
            let (Some(string), ahead) = (self.strings.last_mut(), &rest[length..]) else { return };
            let (meant, used) = match ahead.chars().next() {
                None | Some('\n') => break None,
                Some('"') => break Some(Kind::StringEnd),
                Some('{') if ahead.starts_with("{{") => {
                    string.doubled += 1;
                    ('{', 2)
                }
                Some('}') if ahead.starts_with("}}") && string.doubled > 0 => {
                    string.doubled -= 1;
                    ('}', 2)
                }
                Some('{') if !opens_json_object(ahead) => break Some(Kind::HoleStart),
                Some('\\') => self.escape(self.at + length),
                Some(other) => (other, other.len_utf8()),
            };
            text.push(meant);
            length += used;
        };
        self.push_text(text, length);
        let Some(kind) = ending else { return self.abandon_strings() };
        self.push(kind, 1);
        if kind == Kind::StringEnd {
            self.strings.pop();
        }
    }

    fn escape(&mut self, backslash: usize) -> (char, usize) {
        let (meant, length) = unescape(&self.text[backslash + 1..]).unwrap_or_else(|message| {
            let span = Span::new(self.file, backslash, backslash + 1);
            self.problems.report_with(|| Problem::new(span, message));
            ('\\', 0)
        });
        (meant, length + 1)
    }

    fn abandon_strings(&mut self) {
        if let Some(outermost) = self.strings.first() {
            let help = match self.text[outermost.quote.range().end..self.at].contains(['”', '“'])
            {
                true => "a curly quote does not end a string: write a plain `\"`",
                false => "end it with `\"` on this line; a plain brace in a string is `\\{`",
            };
            self.problems
                .report(Problem::new(outermost.quote, "this string is not closed").help(help));
        }
        self.strings.clear();
    }

    fn raw_string(&mut self) {
        let inside = &self.rest()[RAW_QUOTES.len()..];
        let Some(length) = inside.find(RAW_QUOTES) else {
            return self.refuse(self.rest().len(), "this string is not closed");
        };
        let length =
            length + inside[length..].bytes().take_while(|&b| b == b'"').count() - RAW_QUOTES.len();
        self.push(Kind::StringStart, RAW_QUOTES.len());
        self.push_text(unindent(&inside[..length]), length);
        self.push(Kind::StringEnd, RAW_QUOTES.len());
    }
}

/// `{}` and `{\"` begin no expression, so JSON in a string needs no escaped braces.
fn opens_json_object(text: &str) -> bool {
    let inside = text[1..].trim_start_matches(' ');
    inside.starts_with('}') || inside.starts_with("\\\"")
}

/// Drops the blank first and last lines of a raw string, and the indentation that its lines share.
fn unindent(text: &str) -> String {
    let Some(("", body)) = text.trim_start_matches([' ', '\t']).split_once('\n') else {
        return text.into();
    };
    let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let is_blank = |line: &str| indentation(line) == line.len();
    let mut lines: Vec<_> = body.split('\n').collect();
    lines.pop_if(|line| is_blank(line));
    let shared = lines.iter().filter(|line| !is_blank(line)).map(|line| indentation(line)).min();
    let stripped = lines.iter().map(|line| line.get(shared.unwrap_or(0)..).unwrap_or_default());
    stripped.collect::<Vec<_>>().join("\n")
}
