//! What the console's debugger needs beyond backtraces. It is no part of the stable interface.

use super::{DebugInfo, Mark, SourceFrame};
use std::collections::HashMap;

pub use super::values::{Datum, Probe};

/// The start of one copy of a statement. Several may start at the same instruction.
#[derive(Clone, Copy)]
pub struct Statement<'a> {
    debug: &'a DebugInfo,
    mark: Mark,
    /// Whether it is not just a later part of the line of the statement before it.
    pub begins_line: bool,
}

impl<'a> Statement<'a> {
    /// Every statement, in the order of their pcs.
    pub fn all(debug: &'a DebugInfo) -> Vec<Self> {
        let mut latest_lines = HashMap::new();
        let statement = |&mark: &Mark| {
            let statement = Self { debug, mark, begins_line: true };
            let begins_line =
                latest_lines.insert(mark.scope, statement.line()) != Some(statement.line());
            Self { begins_line, ..statement }
        };
        debug.statements.iter().map(statement).collect()
    }

    pub fn pc(&self) -> u32 {
        self.mark.pc
    }

    pub fn file(&self) -> &'a str {
        &self.debug.sources[self.mark.span.file as usize].name
    }

    pub fn line(&self) -> u32 {
        self.debug.sources[self.mark.span.file as usize].line(self.mark.span.start)
    }

    pub fn column(&self) -> u32 {
        self.debug.sources[self.mark.span.file as usize].column(self.mark.span.start)
    }

    /// The column in UTF-16 units, from 1.
    pub fn utf16_column(&self) -> u32 {
        self.debug.sources[self.mark.span.file as usize].utf16_column(self.mark.span.start)
    }

    /// How many inlined calls it is inside.
    pub fn depth(&self) -> usize {
        self.debug.calls_from(Some(self.mark)).count() - 1
    }

    /// As [`DebugInfo::frames_at`], before any call that the statement makes has begun.
    pub fn frames(&self) -> Vec<SourceFrame<'a>> {
        self.debug.frames_from(Some(self.mark), self.mark.pc)
    }
}

/// A frame's column in UTF-16 units, from 1.
pub fn utf16_column(debug: &DebugInfo, frame: &SourceFrame) -> u32 {
    debug.sources[frame.span.file as usize].utf16_column(frame.span.start)
}

/// How many inlined calls the instruction at `pc` is inside.
pub fn depth_at(debug: &DebugInfo, pc: u32) -> usize {
    debug.calls_from(debug.mark_at(pc)).count().saturating_sub(1)
}

/// Whether the instruction at `pc` comes straight from the program's own source.
pub fn is_own_code(debug: &DebugInfo, pc: u32) -> bool {
    debug.mark_at(pc).is_some_and(|mark| {
        debug.is_own(mark.span) && !debug.scopes[mark.scope as usize].name.is_empty()
    })
}
