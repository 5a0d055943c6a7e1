//! Characters that web pages and word processors put in place of plain ones.

use crate::diagnostics::Problem;
use crate::source::Span;

/// Whether a character takes no room: a zero-width space or joiner, a soft hyphen, a direction mark.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Whether a character may stand between two words. No-break and other wide spaces can.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

/// The error for a character at `span` that only looks like a plain one, or like nothing.
pub(crate) fn look_alike(c: char, span: Span) -> Option<Problem> {
    let (name, plain) = match c {
        '“' | '”' | '„' | '‟' | '″' | '«' | '»' | '‘' | '’' | '‚' => {
            ("a curly quote", "\"")
        }
        '−' => ("a minus sign", "-"),
        '‐'..='―' => ("a dash", "-"),
        '×' => ("a multiplication sign", "*"),
        '…' => ("an ellipsis", ".."),
        '→' => ("an arrow", "->"),
        '⇒' => ("an arrow", "=>"),
        '≠' => ("a sign of mathematics", "!="),
        '≤' => ("a sign of mathematics", "<="),
        '≥' => ("a sign of mathematics", ">="),
        _ if is_invisible(c) => ("an invisible character", ""),
        _ => return None,
    };
    let code = format!("U+{:04X}", u32::from(c));
    let problem = match plain {
        "" => Problem::new(span, format!("there is {name} here ({code})")).help("delete it"),
        _ => Problem::new(span, format!("`{c}` is {name} ({code}), not a plain `{plain}`"))
            .help(format!("write `{plain}`; text pasted from a web page often has these")),
    };
    Some(problem.fix(span, plain))
}
