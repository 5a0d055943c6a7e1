//! Errors in a program's source, and how they are shown.

use crate::source::{Source, Span};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
pub(crate) use brasa_vm::spelling::nearest as closest;
use std::fmt;

/// Later errors are mostly consequences of the first ones.
const MAX_SHOWN: usize = 50;
/// Lines longer than this were made by a program; quoting them helps nobody.
const MAX_QUOTED_LINE: usize = 2000;

/// One error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

impl Problem {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: None }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Offers the candidate that `name` is most likely a misspelling of.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match closest(name, candidates) {
            Some(candidate) => self.help(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }

    fn render(&self, sources: &[Source]) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(&self.message));
        if let Some(source) = sources.get(self.span.file as usize) {
            group = self.quote(source, group);
        }
        let help = self.help.as_deref().map(without_controls);
        group = group.elements(help.map(|help| Level::HELP.message(help)));
        Renderer::plain().render(&[group])
    }

    fn quote<'a>(&self, source: &'a Source, group: Group<'a>) -> Group<'a> {
        let (line, start) = (source.line(self.span.start), source.line_start(self.span.start));
        let text = source.text[start..].split('\n').next().unwrap_or_default();
        let name = without_controls(&source.name);
        if text.len() > MAX_QUOTED_LINE {
            let column = source.column(self.span.start) as usize;
            return group.element(Origin::path(name).line(line as usize).char_column(column));
        }
        let range = self.span.range();
        let underlined = range.start - start..(range.end - start).min(text.len());
        let snippet = Snippet::source(text).line_start(line as usize).path(name);
        group.element(snippet.annotation(AnnotationKind::Primary.span(underlined)))
    }
}

fn without_controls(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// The errors found so far.
#[derive(Debug, Default)]
pub(crate) struct Problems {
    found: Vec<Problem>,
}

impl Problems {
    pub fn report(&mut self, problem: Problem) {
        self.found.push(problem);
    }

    /// Reports an error that is costly to word, unless too many have been found to show it.
    pub fn report_with(&mut self, problem: impl FnOnce() -> Problem) {
        if self.found.len() <= MAX_SHOWN {
            self.report(problem());
        }
    }

    /// Takes back the errors after the first `count`, if there are some and all pass a test.
    pub fn withdraw_since(&mut self, count: usize, test: impl Fn(&Problem) -> bool) -> bool {
        // Beyond the limit, errors that would not pass may have gone unrecorded.
        let is_complete = (count + 1..=MAX_SHOWN).contains(&self.found.len());
        let withdraws = is_complete && self.found[count..].iter().all(test);
        if withdraws {
            self.found.truncate(count);
        }
        withdraws
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn count(&self) -> usize {
        self.found.len()
    }

    pub fn first(&self) -> Option<&Problem> {
        self.found.first()
    }

    /// Fails if anything has been reported.
    pub fn check(&mut self, sources: &[Source]) -> Result<(), Diagnostics> {
        if self.is_empty() {
            return Ok(());
        }
        self.found.sort_by_key(|problem| (problem.span.file, problem.span.start));
        self.found.dedup();
        let shown = self.found.iter().take(MAX_SHOWN);
        let errors = shown.map(|problem| problem.render(sources)).collect();
        Err(Diagnostics { errors, cut_short: self.found.len() > MAX_SHOWN })
    }
}

/// Why a program was refused. It prints each error with its place and its line underlined.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostics {
    errors: Vec<String>,
    cut_short: bool,
}

impl Diagnostics {
    /// An error that has no place in a file.
    pub(crate) fn whole(message: String) -> Self {
        Self { errors: vec![Problem::new(Span::NOWHERE, message).render(&[])], cut_short: false }
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.errors.join("\n\n"))?;
        match self.errors.len() {
            count if self.cut_short => write!(f, "\n\nstopped after {count} errors"),
            1 => Ok(()),
            count => write!(f, "\n\n{count} errors"),
        }
    }
}

impl std::error::Error for Diagnostics {}

/// `1 value`, `2 values`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
