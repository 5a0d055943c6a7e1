//! The call that a cursor is in, and which of its parameters is being given.

use super::{Analysis, Cursor, Workspace};
use crate::source::Span;
use crate::syntax::TokenKind;
use crate::typed::{CallNote, Symbol};
use crate::types::Type;

pub struct CallHelp {
    /// What is called, as in `gfx.rect`.
    pub name: String,
    pub params: Vec<String>,
    /// With its arrow, if there is one.
    pub result: String,
    /// Which of the parameters is being given.
    pub active: usize,
    pub comment: String,
}

impl Workspace<'_> {
    pub fn call_help(&self, cursor: Cursor) -> Option<CallHelp> {
        let ask = |it: &Analysis, here| it.call_help(here);
        self.at_made_up_name(cursor, ask).or_else(|| self.at(cursor, ask))
    }
}

/// The call or the literal that a place is directly inside of.
pub(super) struct Arguments<'a> {
    pub note: &'a CallNote,
    /// The label of each argument up to the present one, if it has one.
    pub labels: Vec<Option<&'a str>>,
}

impl<'a> Analysis<'a> {
    pub(super) fn arguments(&self, here: Span) -> Option<Arguments<'a>> {
        use TokenKind::*;
        let (before, mut depth, mut starts) = (self.tokens_before(here), 0_usize, Vec::new());
        let open = (0..before.len()).rev().find(|&at| {
            match before[at].kind {
                CloseParen | CloseBracket | CloseBrace => depth += 1,
                OpenParen | OpenBracket | OpenBrace if depth == 0 => return true,
                OpenParen | OpenBracket | OpenBrace => depth -= 1,
                Comma if depth == 0 => starts.push(at + 1),
                _ if depth == 0
                    && before[at].starts_line
                    && at > 0
                    && !matches!(before[at - 1].kind, Comma | OpenParen | OpenBrace) =>
                {
                    starts.push(at)
                }
                _ => {}
            }
            false
        })?;
        let (bracket, callee) = (before[open], before.get(open.checked_sub(1)?)?.span);
        let notes = self
            .program
            .notes
            .calls
            .iter()
            .filter(|it| it.span.file == here.file && it.span.start <= callee.start);
        let fits = |it: &&CallNote| match bracket.kind {
            OpenBrace => it.is_literal && it.span.end == callee.end,
            kind => kind == OpenParen && !it.is_literal && it.span.end > bracket.span.start,
        };
        let label = |at: usize| {
            before.get(at + 1).filter(|it| it.kind == Colon).map(|_| self.text(before[at].span))
        };
        let labels = [open + 1].into_iter().chain(starts.into_iter().rev()).map(label).collect();
        Some(Arguments {
            note: notes
                .filter(fits)
                .max_by_key(|it| it.span.start)
                .filter(|_| before[open - 1].kind != Fn)?,
            labels,
        })
    }

    pub(super) fn active_parameter(&self, note: &CallNote, labels: &[Option<&str>]) -> usize {
        let params = &note.signature.params;
        match labels.last() {
            Some(Some(label)) => {
                params.iter().position(|it| it.name == *label).unwrap_or(params.len())
            }
            _ if note.is_literal || labels.iter().any(Option::is_some) => params.len(),
            _ => note.receivers + labels.len() - 1,
        }
    }

    fn call_help(&self, here: Span) -> Option<CallHelp> {
        let (types, Arguments { note, labels }) = (&self.program.types, self.arguments(here)?);
        let signature = &note.signature;
        let result = Some(&signature.result).filter(|it| **it != Type::Void && !note.is_literal);
        Some(CallHelp {
            name: signature.name.clone(),
            params: signature
                .params
                .iter()
                .skip(note.receivers)
                .map(|param| types.parameter(param))
                .collect(),
            result: result.map(|it| format!(" -> {}", types.name(it))).unwrap_or_default(),
            active: self.active_parameter(note, &labels).saturating_sub(note.receivers),
            comment: note
                .callee
                .map(|it| self.describe(Symbol::Named(it), "").comment)
                .unwrap_or_default(),
        })
    }
}
