//! The lexer's part for strings, with their escapes and interpolations.

use super::lexer::{Lexer, RAW_QUOTES};
use super::token::Kind;
use crate::diagnostics::Problem;
use crate::escape::unescape;
use crate::source::Span;

impl Lexer<'_> {
    /// Reads the open string up to its end or its next interpolation.
    pub(super) fn string_text(&mut self) {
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

    pub(super) fn abandon_strings(&mut self) {
        if let Some(outermost) = self.strings.first() {
            let help = match self.text[outermost.quote.range().end..self.at].contains(['”', '“'])
            {
                true => "a curly quote does not end a string: write a plain `\"`",
                false => "end it with `\"` on this line; a plain brace in a string is `\\{`",
            };
            self.problems
                .report(Problem::new(outermost.quote, "this string is not closed").help(help));
            self.push(Kind::Invalid, 0);
        }
        self.strings.clear();
    }

    pub(super) fn raw_string(&mut self) {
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
