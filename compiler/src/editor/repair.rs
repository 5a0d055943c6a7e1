//! Makes half-typed code parse, with a made-up name where the cursor is.

use crate::diagnostics::Problems;
use crate::resolve::CURSOR;
use crate::source::Source;
use crate::syntax::{self, Token, TokenKind};

/// A file's text, changed only from the start of the word at the cursor.
pub(super) struct Repaired {
    pub text: String,
    pub offset: usize,
}

/// Nothing inside a comment or the text of a string.
pub(super) fn repair(source: &Source, cursor: usize) -> Option<Repaired> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let (before, after) = source.text.split_at(cursor);
    let (before, after) = (before.trim_end_matches(is_word), after.trim_start_matches(is_word));
    let (rest_of_line, later) = after.split_at(after.find('\n').unwrap_or(after.len()));
    let line = format!("{}{CURSOR}{rest_of_line}", &before[source.line_start(cursor as u32)..]);
    let marked = format!("{before}{CURSOR}{after}");
    let tokens = syntax::lex(&marked, 0, &mut Problems::default());
    let position = tokens
        .list
        .iter()
        .position(|token| &marked[token.span.range()] == CURSOR && token.kind == TokenKind::Name)?;
    let (whole, so_far) = (closers(&line), closers(&line[..line.len() - rest_of_line.len()]));
    let code = &rest_of_line[..rest_of_line.find("//").unwrap_or(rest_of_line.len())];
    let endings = [
        rest_of_line.to_owned(),
        format!("{code}{whole}"),
        format!("{code}{whole} {{}}"),
        format!("{code} => {{}}"),
        so_far.clone(),
        format!("{so_far} {{}}"),
        format!("{so_far} = 0"),
    ];
    // Only the declaration that the cursor is in is tried, which is far less to parse.
    let starts_declaration = |token: &&Token| is_declaration(&marked, token);
    let start = tokens.list[..position]
        .iter()
        .rfind(starts_declaration)
        .map_or(0, |token| token.span.range().start);
    let end = tokens.list[position + 1..]
        .iter()
        .find(starts_declaration)
        .map_or(marked.len(), |token| token.span.range().start);
    let own_later = &later[..later.len().saturating_sub(marked.len() - end)];
    let ending = endings
        .iter()
        .find(|ending| is_parsed(&format!("{}{CURSOR}{ending}{own_later}", &before[start..])));
    Some(Repaired {
        text: format!("{before}{CURSOR}{}{later}", ending.unwrap_or(&endings[0])),
        offset: before.len(),
    })
}

/// Whether a token at the left margin is taken to begin a declaration.
fn is_declaration(text: &str, token: &Token) -> bool {
    matches!(token.kind, TokenKind::Fn | TokenKind::Struct | TokenKind::Enum)
        && text[..token.span.range().start].ends_with('\n')
}

fn is_parsed(text: &str) -> bool {
    let Ok(source) = Source::new("", text) else { return false };
    let (sources, mut problems) = ([source], Problems::default());
    let tokens = [syntax::lex(text, 0, &mut problems)];
    !syntax::parse_files(&sources, &tokens, &mut problems).1.unparsed.contains(CURSOR)
}

/// What would close the brackets and the strings that a line leaves open.
fn closers(line: &str) -> String {
    use TokenKind::*;
    let mut open = Vec::new();
    for token in syntax::lex(line, 0, &mut Problems::default()).list {
        match token.kind {
            OpenParen => open.push(')'),
            OpenBracket => open.push(']'),
            OpenBrace | HoleStart => open.push('}'),
            StringStart => open.push('"'),
            CloseParen | CloseBracket | CloseBrace | HoleEnd | StringEnd => _ = open.pop(),
            _ => {}
        }
    }
    open.into_iter().rev().collect()
}
