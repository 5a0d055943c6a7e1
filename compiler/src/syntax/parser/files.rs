//! Whole files, and what must be known of all of them before any is parsed.

use super::{Item, Kind, Parser, Problem, Problems, Roles, Source, Token, Tokens};
use std::collections::HashSet;

/// What the files of one program have in common while they are parsed.
#[derive(Default)]
pub(crate) struct Shared<'s> {
    /// How many names have been mentioned.
    pub mentions: u32,
    /// The names in whatever had to be skipped. It may have declared any of them.
    pub unparsed: HashSet<&'s str>,
    pub(super) generic_names: HashSet<&'s str>,
    pub(super) roles: Option<Roles>,
}

impl<'s> Shared<'s> {
    /// Notes what a file declares with type parameters, which decides how `a<b, c>(d)` is read.
    pub(super) fn survey(&mut self, source: &'s Source, tokens: &Tokens) {
        let text = |token: &Token| &source.text[token.span.range()];
        let mut in_heading = false;
        for pair in tokens.list.windows(2) {
            match pair[0].kind {
                Kind::Fn | Kind::Struct | Kind::Enum => in_heading = true,
                Kind::Name if pair[1].kind == Kind::Name => {
                    in_heading = ["type", "interface"].contains(&text(&pair[0]))
                }
                Kind::Name if in_heading && pair[1].kind == Kind::Less => {
                    self.generic_names.insert(text(&pair[0]));
                }
                Kind::OpenParen | Kind::OpenBrace | Kind::Assign => in_heading = false,
                _ => {}
            }
        }
    }
}

/// Parses the files of a program. What is faulty is reported, and left out or marked as invalid.
pub(crate) fn parse_files<'s>(
    sources: &'s [Source],
    tokens: &'s [Tokens],
    problems: &mut Problems,
) -> (Vec<Vec<Item<'s>>>, Shared<'s>) {
    let (mut shared, files) = (Shared::default(), || sources.iter().zip(tokens));
    files()
        .filter(|(source, _)| !source.is_library)
        .for_each(|(source, tokens)| shared.survey(source, tokens));
    (
        files().map(|(source, tokens)| parse_file(source, tokens, &mut shared, problems)).collect(),
        shared,
    )
}

pub(super) fn parse_file<'s>(
    source: &'s Source,
    tokens: &'s Tokens,
    shared: &mut Shared<'s>,
    problems: &mut Problems,
) -> Vec<Item<'s>> {
    let mut parser = Parser::new(source, tokens, shared, problems);
    let mut items = parser.lines(Parser::item, |_, _| None);
    while parser.peek() != Kind::End {
        let stray = parser.advance().span;
        parser.report(Problem::new(stray, "this `}` closes nothing"));
        items.extend(parser.lines(Parser::item, |_, _| None));
    }
    items
}
