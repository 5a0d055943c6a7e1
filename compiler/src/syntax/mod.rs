//! From text to a syntax tree.

pub(crate) mod ast;
mod lexer;
mod operators;
mod parser;
mod strings;
mod token;
mod walk;

pub(crate) use lexer::{Tokens, lex};
pub(crate) use parser::{MAX_HEIGHT, Roles, Shared, parse_expression, parse_files, parse_roles};
pub(crate) use token::{Kind as TokenKind, Token};

use crate::source::{Source, Span};

/// The operator between two operands, as it is written.
pub(crate) fn sign_between(sources: &[Source], left: Span, right: Span) -> &str {
    let between = left.range().end..right.range().start.max(left.range().end);
    sources[left.file as usize].text[between].split_whitespace().next().unwrap_or_default()
}
