//! What an image leaves out: how its code and values relate to the source.

pub mod debugger;
mod evaluate;
mod text;
mod values;

use crate::ir::{Global, Place, Program};
use crate::source::{Source, Span};
use crate::types::{Type, Types};
use std::fmt;

/// A place in a source file. It prints as `file:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceLocation<'a> {
    /// The file's name, as it was given to the compiler.
    pub file: &'a str,
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
}

impl fmt::Display for SourceLocation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// One call in progress, as the source has it.
#[derive(Clone, Copy, Debug)]
pub struct SourceFrame<'a> {
    /// The function's name.
    pub function: &'a str,
    /// How far it has come.
    pub location: SourceLocation<'a>,
    scope: u32,
    pc: u32,
    span: Span,
}

/// The origin of the instructions from `pc` up to the next mark.
#[derive(Clone, Copy, Debug)]
struct Mark {
    pc: u32,
    scope: u32,
    span: Span,
}

/// One copy of a function's code: the function itself, or a call of it that was inlined.
#[derive(Clone, Debug)]
struct Scope {
    name: String,
    /// For an inlined call, the scope and place of the call.
    caller: Option<(u32, Span)>,
    variables: Vec<Variable>,
}

/// A local variable, and the instructions during which it is in scope.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: String,
    pub ty: Type,
    pub place: Place,
    pub pcs: std::ops::Range<u32>,
    pub captured: bool,
    /// Sorts variables as they were declared.
    pub order: usize,
}

/// Relates an image to the source that it was built from.
#[derive(Clone, Debug)]
pub struct DebugInfo {
    pub(crate) sources: Vec<Source>,
    /// The outermost scope of each function of the image.
    functions: Vec<u32>,
    scopes: Vec<Scope>,
    marks: Vec<Mark>,
    statements: Vec<Mark>,
    pub(crate) types: Types,
    /// The type that each tag of an interface stands for.
    tagged: Vec<Type>,
    globals: Vec<Global>,
    /// Assembly has slots in place of variables.
    pub(crate) is_assembly: bool,
}

impl DebugInfo {
    /// The name of one of the image's functions.
    pub fn function_name(&self, function: u32) -> Option<&str> {
        let name = &self.scopes[*self.functions.get(function as usize)? as usize].name;
        Some(if name.is_empty() { "<closure>" } else { name })
    }

    /// The calls that the instruction at `pc` is part of, innermost first.
    ///
    /// There are several where calls were inlined, and none in the compiler's own code, so a
    /// backtrace is `trap.backtrace.iter().flat_map(|place| debug.frames_at(place.pc))`.
    pub fn frames_at(&self, pc: u32) -> Vec<SourceFrame<'_>> {
        self.frames_from(self.mark_at(pc), pc)
    }

    /// The functions of [`Self::frames_at`], which are much quicker to find. Internal to Brasa.
    #[doc(hidden)]
    pub fn functions_at(&self, pc: u32) -> impl Iterator<Item = &str> {
        let calls = self.calls_from(self.mark_at(pc));
        let calls = calls.filter(|&(_, span)| self.own_source(span).is_some());
        calls.map(|(scope, _)| &*self.scopes[scope as usize].name).filter(|name| !name.is_empty())
    }

    fn frames_from(&self, mark: Option<Mark>, pc: u32) -> Vec<SourceFrame<'_>> {
        let frame = |(scope, span): (u32, Span)| {
            let function = &*self.scopes[scope as usize].name;
            let location = self.locate(span).filter(|_| !function.is_empty())?;
            Some(SourceFrame { function, location, scope, pc, span })
        };
        self.calls_from(mark).filter_map(frame).collect()
    }

    fn mark_at(&self, pc: u32) -> Option<Mark> {
        self.marks[..self.marks.partition_point(|mark| mark.pc <= pc)].last().copied()
    }

    fn calls_from(&self, mark: Option<Mark>) -> impl Iterator<Item = (u32, Span)> {
        let innermost = mark.map(|mark| (mark.scope, mark.span));
        std::iter::successors(innermost, |&(scope, _)| self.scopes[scope as usize].caller)
    }

    fn own_source(&self, span: Span) -> Option<&Source> {
        self.sources.get(span.file as usize).filter(|source| !source.is_library)
    }

    fn locate(&self, span: Span) -> Option<SourceLocation<'_>> {
        let source = self.own_source(span)?;
        let (line, column) = (source.line(span.start), source.column(span.start));
        Some(SourceLocation { file: &source.name, line, column })
    }

    pub(crate) fn new(sources: Vec<Source>, types: Types, program: &Program) -> Self {
        let (globals, tagged) = (program.globals.clone(), program.tagged.clone());
        let (functions, scopes, marks, statements) = Default::default();
        Self {
            sources,
            functions,
            scopes,
            marks,
            statements,
            types,
            tagged,
            globals,
            is_assembly: false,
        }
    }

    /// Whether a place is in one of the program's own files.
    pub(crate) fn is_own(&self, span: Span) -> bool {
        self.own_source(span).is_some()
    }

    fn begin_scope(&mut self, name: &str, caller: Option<(u32, Span)>) -> u32 {
        self.scopes.push(Scope { name: name.into(), caller, variables: Vec::new() });
        self.scopes.len() as u32 - 1
    }

    /// Opens the scope of the image's next function.
    pub(crate) fn begin_function(&mut self, name: &str) -> u32 {
        self.functions.push(self.scopes.len() as u32);
        self.begin_scope(name, None)
    }

    pub(crate) fn begin_inlined(&mut self, name: &str, caller: u32, call: Span) -> u32 {
        self.begin_scope(name, Some((caller, call)))
    }

    /// The scope around an inlined call.
    pub(crate) fn caller_of(&self, scope: u32) -> u32 {
        self.scopes[scope as usize].caller.map_or(scope, |(caller, _)| caller)
    }

    pub(crate) fn add_variable(&mut self, scope: u32, variable: Variable) {
        self.scopes[scope as usize].variables.push(variable);
    }

    pub(crate) fn mark(&mut self, pc: u32, scope: u32, span: Span) {
        if self.marks.last().is_none_or(|last| (last.scope, last.span) != (scope, span)) {
            self.marks.push(Mark { pc, scope, span });
        }
    }

    pub(crate) fn mark_statement(&mut self, pc: u32, scope: u32, span: Span) {
        let Some(source) = self.own_source(span) else { return };
        let same_line = |other: Span| {
            other.file == span.file && source.line(other.start) == source.line(span.start)
        };
        if !self
            .statements
            .last()
            .is_some_and(|last| (last.pc, last.scope) == (pc, scope) && same_line(last.span))
        {
            self.statements.push(Mark { pc, scope, span });
        }
    }

    /// Takes back a statement that turned out to need no code.
    pub(crate) fn unmark_statement(&mut self, pc: u32, span: Span) {
        self.statements.pop_if(|last| (last.pc, last.span) == (pc, span));
    }
}
