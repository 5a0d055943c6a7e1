//! What a language server asks about a program. It is no part of the stable interface.
//!
//! Nothing is kept between questions: the front end is quick enough to run for each, and works on
//! any text.

mod calls;
mod completion;
mod describe;
mod highlight;
mod outline;
mod repair;
mod symbols;

pub use calls::CallHelp;
pub use completion::Completion;
pub use describe::{Description, SymbolKind};
pub use highlight::{Highlight, highlights};
pub use outline::{Colour, OutlineEntry};
pub use symbols::Definition;

use crate::diagnostics::{Diagnostics, Excerpt, Problems};
use crate::files::Files;
use crate::resolve::Names;
use crate::source::{Source, Span};
use crate::syntax::ast::Item;
use crate::typed::Program;
use crate::{Options, check, desugar, lint, resolve, syntax};

/// A place in a file, as an editor counts it: from 0, and in UTF-16 units.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub file: &'a str,
    pub line: u32,
    pub column: u32,
}

/// A program, given as to [`crate::compile`].
pub struct Workspace<'a> {
    pub main: &'a str,
    pub read: &'a dyn Fn(&str) -> Result<String, String>,
    pub options: &'a Options<'a>,
}

impl Workspace<'_> {
    /// The errors, or if there is none the warnings.
    pub fn diagnostics(&self) -> Diagnostics {
        // A file need not start anything to be worth editing, so it is built as for some test.
        let options = Options { test: Some(usize::MAX), ..self.options.clone() };
        let found = self.analyse(None, |it, problems| {
            let sources = &it.files.sources;
            problems.check(sources)?;
            lint::lint(it.program, it.names, it.items, sources, options.interface, problems);
            desugar::desugar(it.program, it.names, sources, &options, problems);
            problems.check(sources).map(|()| problems.warnings(sources))
        });
        found.flatten().unwrap_or_else(|errors| errors)
    }

    /// Checks the program, perhaps with other text for one file, and asks something of the result.
    fn analyse<T: Send>(
        &self,
        replaced: Option<(&str, &str)>,
        ask: impl FnOnce(&Analysis, &mut Problems) -> T + Send,
    ) -> Result<T, Diagnostics> {
        let (options, mut problems) = (self.options, Problems::default());
        let mut read = |name: &str| match replaced {
            Some((file, text)) if file == name => Ok(text.into()),
            _ => (self.read)(name),
        };
        let files = &Files::load(self.main, &options.further_files, &mut read, &mut problems)?;
        let work = || {
            let (items, parsed) = syntax::parse_files(&files.sources, &files.tokens, &mut problems);
            let names = &resolve::resolve(files, &items, parsed, options, &mut problems);
            let program = &check::check(names, &files.sources, options.interface, &mut problems);
            ask(&Analysis { files, items: &items, names, program, options }, &mut problems)
        };
        crate::on_large_stack(work).map_err(Diagnostics::whole)
    }

    /// Asks about a place, given as an empty span.
    fn at<T: Send>(
        &self,
        cursor: Cursor,
        ask: impl FnOnce(&Analysis, Span) -> Option<T> + Send,
    ) -> Option<T> {
        self.in_file(cursor.file, |it, file| {
            let offset = it.files.sources[file as usize].offset(cursor.line, cursor.column);
            ask(it, Span::new(file, offset, offset))
        })?
    }

    fn in_file<T: Send>(
        &self,
        name: &str,
        ask: impl FnOnce(&Analysis, u32) -> T + Send,
    ) -> Option<T> {
        self.analyse(None, |it, _| Some(ask(it, it.file(name)?))).ok()?
    }
}

/// A checked program, with or without errors.
struct Analysis<'a> {
    files: &'a Files,
    items: &'a [Vec<Item<'a>>],
    names: &'a Names<'a>,
    program: &'a Program,
    options: &'a Options<'a>,
}

impl<'a> Analysis<'a> {
    fn file(&self, name: &str) -> Option<u32> {
        let found = self.files.sources.iter().position(|it| it.name == name && !it.is_library);
        found.map(|file| file as u32)
    }

    fn source(&self, span: Span) -> &'a Source {
        &self.files.sources[span.file as usize]
    }

    fn text(&self, span: Span) -> &'a str {
        &self.source(span).text[span.range()]
    }

    /// Nothing for a place in the library.
    fn excerpt(&self, span: Span) -> Option<Excerpt> {
        Excerpt::new(&self.files.sources, span)
    }
}
