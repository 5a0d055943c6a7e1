//! What the formatter needs to know of tokens that it cannot tell from their neighbours.

use super::files::parse_file;
use super::{Parser, Shared};
use crate::diagnostics::Problems;
use crate::source::Source;
use crate::syntax::Tokens;
use crate::syntax::ast::{Argument, Expr, ExprKind};
use std::collections::{HashMap, HashSet};

/// Tokens by the byte at which they start.
#[derive(Default)]
pub(crate) struct Roles {
    /// The first of each declaration, statement, arm and element of a list.
    pub starts: HashSet<u32>,
    /// The `{` of each block, and of each `match`.
    pub blocks: HashSet<u32>,
    pub arms: HashSet<u32>,
    /// Each `<` and `>` around type parameters or arguments.
    pub angles: HashSet<u32>,
    /// The start and end of each condition that a failed `assert` quotes.
    pub quoted: HashMap<u32, u32>,
}

/// Parses one file, apart from any program.
pub(crate) fn parse_roles(source: &Source, tokens: &Tokens, problems: &mut Problems) -> Roles {
    let mut shared = Shared { roles: Some(Roles::default()), ..Shared::default() };
    shared.survey(source, tokens);
    parse_file(source, tokens, &mut shared, problems);
    shared.roles.unwrap_or_default()
}

impl Parser<'_, '_> {
    /// Notes the role of the next token.
    pub(super) fn note(&mut self, role: fn(&mut Roles) -> &mut HashSet<u32>) {
        let start = self.token().span.start;
        if let Some(roles) = &mut self.shared.roles {
            role(roles).insert(start);
        }
    }

    pub(super) fn note_call(&mut self, callee: &Expr, args: &[Argument]) {
        if let (Some(roles), ExprKind::Name(name), [only]) =
            (&mut self.shared.roles, &callee.kind, args)
            && name.text == "assert"
        {
            roles.quoted.insert(only.value.span.start, only.value.span.end);
        }
    }
}
