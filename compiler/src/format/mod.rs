//! The formatter.
//!
//! It changes only spaces, line breaks, and the commas and semicolons that line breaks make needless.
//! Where a list or a block is broken over lines is mostly the author's choice, so it works on the
//! tokens and comments as they stand, with what the parser has noted of their roles:
//!
//! 1. `pieces` lists them, and finds their brackets.
//! 2. `breaks` makes each bracket all on one line or properly opened, and `wrapping` breaks the
//!    lines that are too long. The two take turns until nothing changes.
//! 3. `print` indents and spaces the lines.

mod breaks;
mod pieces;
mod print;
mod wrapping;

use crate::diagnostics::{Diagnostics, Problems};
use crate::source::Source;
use crate::syntax::{self, TokenKind};
use pieces::Document;

/// The text of a source file in the one style. A file that does not parse gives its errors.
///
/// The result builds to the same bytes, and formats to itself. Its lines end with `\n`.
pub fn format(name: &str, text: &str) -> Result<String, Diagnostics> {
    let source =
        |text| Source::new(name, text).map_err(|e| Diagnostics::whole(format!("{name}: {e}")));
    let original = source(text)?;
    let work = || {
        let mut document = read(&original)?;
        let before = document.meaning();
        document.regularise();
        while document.wrap() {
            document.regularise();
        }
        let formatted = document.print();
        // A line break can change what a program means, so none is taken on trust.
        match Source::new(name, &formatted)
            .is_ok_and(|again| read(&again).is_ok_and(|it| it.meaning() == before))
        {
            true => Ok(formatted),
            false => Err(Diagnostics::whole(format!(
                "{name} cannot be formatted without changing its meaning"
            ))),
        }
    };
    crate::on_large_stack(work).map_err(Diagnostics::whole)?
}

fn read(source: &Source) -> Result<Document<'_>, Diagnostics> {
    let mut problems = Problems::default();
    let tokens = syntax::lex(&source.text, 0, &mut problems);
    let roles = syntax::parse_roles(source, &tokens, &mut problems);
    problems.check(std::slice::from_ref(source))?;
    Ok(Document::new(&source.text, &tokens, &roles))
}

impl<'s> Document<'s> {
    /// All that must stay as it is: the tokens and comments, and which of them begin something.
    fn meaning(&self) -> Vec<(&'s str, bool)> {
        let kept = self
            .pieces
            .iter()
            .filter(|piece| !piece.is(TokenKind::Comma) && !piece.is(TokenKind::Semicolon));
        kept.map(|piece| (piece.text, piece.starts_element)).collect()
    }
}
