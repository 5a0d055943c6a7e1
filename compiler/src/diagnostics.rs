//! Errors and warnings about a program's source: as data, and as they are printed.

use crate::source::{Source, Span};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use brasa_vm::spelling::nearest;
use std::fmt;
use std::ops::Range;

/// Later errors are mostly consequences of the first ones.
const MAX_SHOWN: usize = 50;
/// Lines longer than this were made by a program; quoting them helps nobody.
const MAX_QUOTED_LINE: usize = 2000;

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program is refused.
    Error,
    /// The program is built, but probably does not do what its author meant.
    Warning,
}

/// A place between two characters of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
    /// The column in UTF-16 units, from 1, as editors count.
    pub utf16_column: u32,
}

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The file's name, as it was given to the compiler.
    pub file: String,
    /// From the first character up to the one after the last.
    pub range: Range<Position>,
}

impl Excerpt {
    /// Nothing for a place that is not in one of the program's own files.
    pub(crate) fn new(sources: &[Source], span: Span) -> Option<Self> {
        let source = sources.get(span.file as usize).filter(|source| !source.is_library)?;
        let position = |offset| Position {
            line: source.line(offset),
            column: source.column(offset),
            utf16_column: source.utf16_column(offset),
        };
        Some(Self { file: source.name.clone(), range: position(span.start)..position(span.end) })
    }
}

/// An edit that is likely to put a diagnostic right.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What to replace. It is empty for an insertion.
    pub place: Excerpt,
    /// What to write there.
    pub replacement: String,
}

/// One error or warning. It prints with its line underlined.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// Where, unless it is about the program as a whole.
    pub place: Option<Excerpt>,
    /// Another place that has to do with it, and how.
    pub related: Option<(Excerpt, String)>,
    /// Advice, in words.
    pub help: Option<String>,
    /// The advice as an edit, where there is an obvious one.
    pub fix: Option<Fix>,
    /// The advice as a line for `cart.toml`, in place of the one with the same key.
    pub manifest_line: Option<String>,
    printed: String,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.printed)
    }
}

/// Why a program was refused, or the warnings about one that was not. It prints them all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    cut_short: bool,
}

impl Diagnostics {
    /// An error that has no place in a file.
    pub(crate) fn whole(message: String) -> Self {
        Self { list: vec![Problem::new(Span::NOWHERE, message).locate(&[])], cut_short: false }
    }

    /// Each one, in the order of the files and their lines.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Diagnostic> {
        self.list.iter()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let printed: Vec<_> = self.list.iter().map(|each| &*each.printed).collect();
        f.write_str(&printed.join("\n\n"))?;
        let is_error = self.list.iter().any(|each| each.severity == Severity::Error);
        let noun = if is_error { "errors" } else { "warnings" };
        match self.list.len() {
            count if self.cut_short => write!(f, "\n\nstopped after {count} {noun}"),
            0 | 1 => Ok(()),
            count => write!(f, "\n\n{count} {noun}"),
        }
    }
}

impl std::error::Error for Diagnostics {}

/// A [`Diagnostic`] while the compiler is at work, with spans for places.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub span: Span,
    pub message: String,
    severity: Severity,
    advice: Box<Advice>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Advice {
    help: Option<String>,
    related: Option<(Span, String)>,
    fix: Option<(Span, String)>,
    manifest_line: Option<String>,
}

impl Problem {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), severity: Severity::Error, advice: Box::default() }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::new(span, message) }
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.advice.help = Some(help.into());
        self
    }

    pub fn maybe_help(self, help: Option<impl Into<String>>) -> Self {
        help.into_iter().fold(self, Self::help)
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.advice.related = Some((span, label.into()));
        self
    }

    pub fn fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.advice.fix = Some((span, replacement.into()));
        self
    }

    pub fn manifest_line(mut self, line: String) -> Self {
        self.advice.help = Some(format!("in cart.toml, write: {line}"));
        self.advice.manifest_line = Some(line);
        self
    }

    /// Offers other text for the problem's own span.
    pub fn instead(self, meant: &str) -> Self {
        let span = self.span;
        self.help(format!("did you mean `{meant}`?")).fix(span, meant)
    }

    /// Offers the candidate that `name`, at the problem's span, is most likely a misspelling of.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let (candidates, is_capital): (Vec<_>, _) =
            (candidates.into_iter().collect(), |it: &str| it.starts_with(char::is_uppercase));
        // `bta` is more likely a variable `bat` than a type `Bat`.
        let alike = candidates.iter().copied().filter(|it| is_capital(it) == is_capital(name));
        let is_same = |it: &&str| *it != name && it.eq_ignore_ascii_case(name);
        let found =
            candidates.iter().copied().filter(is_same).min().or_else(|| nearest(name, alike));
        found.or_else(|| nearest(name, candidates)).into_iter().fold(self, Self::instead)
    }

    fn locate(&self, sources: &[Source]) -> Diagnostic {
        let excerpt = |span| Excerpt::new(sources, span);
        let Advice { help, related, fix, manifest_line } = (*self.advice).clone();
        Diagnostic {
            severity: self.severity,
            message: self.message.clone(),
            place: excerpt(self.span),
            related: related.and_then(|(span, label)| Some((excerpt(span)?, label))),
            help,
            fix: fix
                .and_then(|(span, replacement)| Some(Fix { place: excerpt(span)?, replacement })),
            manifest_line,
            printed: self.print(sources),
        }
    }

    fn print(&self, sources: &[Source]) -> String {
        let level = if self.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message));
        group = quote(group, sources, self.span, None);
        if let Some((span, label)) = &self.advice.related {
            group = quote(group, sources, *span, Some(label));
        }
        let help = self.advice.help.as_deref().map(without_controls);
        group = group.elements(help.map(|help| Level::HELP.message(help)));
        Renderer::plain().render(&[group])
    }
}

/// Adds the line on which a span starts. Only a related place has a label.
fn quote<'a>(
    group: Group<'a>,
    sources: &'a [Source],
    span: Span,
    label: Option<&'a str>,
) -> Group<'a> {
    let Some(source) = sources.get(span.file as usize) else { return group };
    let (line, start) = (source.line(span.start), source.line_start(span.start));
    let text = source.text[start..].split('\n').next().unwrap_or_default();
    let name = without_controls(&source.name);
    if text.len() > MAX_QUOTED_LINE {
        let column = source.column(span.start) as usize;
        return group.element(Origin::path(name).line(line as usize).char_column(column));
    }
    let underlined = span.range().start - start..(span.range().end - start).min(text.len());
    let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
    let snippet = Snippet::source(text).line_start(line as usize).path(name);
    group.element(snippet.annotation(kind.span(underlined).label(label)))
}

fn without_controls(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// What has been found so far.
#[derive(Debug, Default)]
pub(crate) struct Problems {
    errors: Vec<Problem>,
    warnings: Vec<Problem>,
    /// How many errors there have been, with those that came too late to be kept.
    count: usize,
}

impl Problems {
    pub fn report(&mut self, problem: Problem) {
        match problem.severity {
            Severity::Warning => self.warnings.push(problem),
            Severity::Error => self.report_with(|| problem),
        }
    }

    /// Reports an error that is costly to word, unless too many have been found to show it.
    pub fn report_with(&mut self, error: impl FnOnce() -> Problem) {
        self.count += 1;
        if self.errors.len() <= MAX_SHOWN {
            self.errors.push(error());
        }
    }

    pub fn append(&mut self, other: Self) {
        other.errors.into_iter().chain(other.warnings).for_each(|problem| self.report(problem));
    }

    /// Takes back the errors after the first `count`.
    pub fn withdraw_since(&mut self, count: usize) {
        self.errors.truncate(count);
        self.count = count;
    }

    pub fn error_count(&self) -> usize {
        self.count
    }

    pub fn first_error(&self) -> Option<&Problem> {
        self.errors.first()
    }

    /// Fails if there has been an error.
    pub fn check(&mut self, sources: &[Source]) -> Result<(), Diagnostics> {
        if self.count == 0 { Ok(()) } else { Err(located(&mut self.errors, sources)) }
    }

    pub fn warnings(&mut self, sources: &[Source]) -> Diagnostics {
        located(&mut self.warnings, sources)
    }
}

fn located(problems: &mut Vec<Problem>, sources: &[Source]) -> Diagnostics {
    problems.sort_by_key(|problem| (problem.span.file, problem.span.start));
    problems.dedup();
    let list = problems.iter().take(MAX_SHOWN).map(|problem| problem.locate(sources)).collect();
    Diagnostics { list, cut_short: problems.len() > MAX_SHOWN }
}

/// `1 value`, `2 values`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
