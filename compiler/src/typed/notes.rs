//! What the checker finds out on its way that only an editor needs.

use crate::resolve::Target;
use crate::source::Span;
use crate::types::{Signature, Type};
use std::sync::Arc;

/// Anything that a name can mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    Named(Target),
    /// A struct, and a position among its fields.
    Field(usize, usize),
}

#[derive(Default)]
pub(crate) struct Notes {
    /// The names whose meaning depends on a type: fields, methods, labels and bare variants.
    pub mentions: Vec<(Span, Symbol)>,
    /// Each name after a dot that the type before it does not have.
    pub missing_members: Vec<(Span, Type)>,
    pub calls: Vec<CallNote>,
}

/// A call or a struct's literal, whether or not its arguments fit.
pub(crate) struct CallNote {
    /// From the callee's name to the closing bracket; of a literal, the name only.
    pub span: Span,
    pub callee: Option<Target>,
    pub signature: Arc<Signature>,
    /// How many arguments stand before the dot: one or none.
    pub receivers: usize,
    pub is_literal: bool,
}
