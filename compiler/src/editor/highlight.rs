//! What colour each word of a file has.

use crate::diagnostics::Problems;
use crate::syntax::{Token, TokenKind as Kind, lex};
use std::ops::Range;

/// Names that are keywords when they begin a declaration.
const DECLARING: [&str; 7] = ["event", "export", "interface", "on", "test", "type", "value"];
const PLAIN_TYPES: [&str; 6] = ["bool", "float", "int", "json", "str", "task"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Comment,
    Keyword,
    /// A number, `true`, `false`, `none`, or a name in capitals.
    Constant,
    String,
    Type,
    Function,
    Name,
    Sign,
}

/// The bytes of each word, sign and comment of any text, in order.
pub fn highlights(text: &str) -> Vec<(Range<usize>, Highlight)> {
    let tokens = lex(text, 0, &mut Problems::default());
    let words = tokens.list.windows(2).map(|it| (it[0].span.range(), of(text, it[0], it[1])));
    let comments = tokens.comments.iter().map(|span| (span.range(), Highlight::Comment));
    let mut all: Vec<_> = words.chain(comments).filter(|(range, _)| !range.is_empty()).collect();
    all.sort_by_key(|(range, _)| range.start);
    all
}

fn of(text: &str, token: Token, next: Token) -> Highlight {
    let word = &text[token.span.range()];
    let declares = token.starts_line
        && DECLARING.contains(&word)
        && (next.kind.is_word() || next.kind == Kind::StringStart);
    match token.kind {
        Kind::Int | Kind::Float | Kind::True | Kind::False | Kind::None => Highlight::Constant,
        Kind::StringStart | Kind::StringEnd | Kind::Text | Kind::Format => Highlight::String,
        Kind::Name if declares || word == "self" => Highlight::Keyword,
        Kind::Name if word.len() > 1 && !word.contains(char::is_lowercase) => Highlight::Constant,
        Kind::Name if word.starts_with(char::is_uppercase) => Highlight::Type,
        Kind::Name if next.kind == Kind::OpenParen => Highlight::Function,
        Kind::Name if PLAIN_TYPES.contains(&word) => Highlight::Type,
        Kind::Name => Highlight::Name,
        kind if kind.is_word() => Highlight::Keyword,
        _ => Highlight::Sign,
    }
}
