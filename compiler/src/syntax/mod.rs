//! From text to a syntax tree.

pub(crate) mod ast;
mod lexer;
mod parser;
mod token;

pub(crate) use lexer::{Tokens, lex};
pub(crate) use parser::{MAX_HEIGHT, parse_expression, parse_file};
pub(crate) use token::Kind as TokenKind;
