//! Finds, reads and tokenises a program's files by following its imports.

use crate::diagnostics::{Diagnostics, Problems};
use crate::library;
use crate::source::{Source, Span};
use crate::syntax::{TokenKind, Tokens, lex};
use std::collections::HashMap;

/// Reads a file by its name.
pub(crate) type Reader<'a> = dyn FnMut(&str) -> Result<String, String> + 'a;

/// Ends a search that links between folders would keep going for ever.
const MAX_FOLDER_DEPTH: usize = 16;

/// The main file first, then those that it imports, then the library's.
#[derive(Default)]
pub(crate) struct Files {
    pub sources: Vec<Source>,
    pub tokens: Vec<Tokens>,
    /// The program's own files, each after those that it imports.
    pub order: Vec<usize>,
    /// The file that each import means, or why there is none, by the place of its first name.
    imports: HashMap<(u32, u32), Result<usize, String>>,
    by_name: HashMap<String, usize>,
}

impl Files {
    pub fn load(
        main: &str,
        further: &[String],
        read: &mut Reader,
        problems: &mut Problems,
    ) -> Result<Self, Diagnostics> {
        let mut files = Self::default();
        for name in [main].into_iter().chain(further.iter().map(String::as_str)) {
            let known = files.sources.len();
            if files.open(name, read, problems).map_err(Diagnostics::whole)? == known {
                files.follow_imports(known, read, problems);
            }
        }
        library::sources().for_each(|source| _ = files.add(source, problems));
        Ok(files)
    }

    fn follow_imports(&mut self, first: usize, read: &mut Reader, problems: &mut Problems) {
        let mut unfinished = vec![(first, self.imports_of(first).into_iter())];
        while let Some((file, imports)) = unfinished.last_mut() {
            let Some((span, name)) = imports.next() else {
                self.order.push(*file);
                unfinished.pop();
                continue;
            };
            let known = self.sources.len();
            let beside = format!("{}{name}", folder_of(&self.sources[*file].name));
            let from_main = format!("{}{name}", folder_of(&self.sources[0].name));
            let found =
                self.open(&beside, read, problems).or_else(|reason| match beside == from_main {
                    true => Err(reason),
                    false => self.open(&from_main, read, problems).map_err(|_| reason),
                });
            if found == Ok(known) {
                unfinished.push((known, self.imports_of(known).into_iter()));
            }
            self.imports.insert((span.file, span.start), found);
        }
    }

    pub fn imported(&self, first_name: Span) -> &Result<usize, String> {
        &self.imports[&(first_name.file, first_name.start)]
    }

    fn open(
        &mut self,
        name: &str,
        read: &mut Reader,
        problems: &mut Problems,
    ) -> Result<usize, String> {
        if let Some(&file) = self.by_name.get(name) {
            return Ok(file);
        }
        if !self.sources.is_empty()
            && name.matches('/').count()
                > MAX_FOLDER_DEPTH + self.sources[0].name.matches('/').count()
        {
            return Err(format!("{name} is more than {MAX_FOLDER_DEPTH} folders deep"));
        }
        let text = read(name).map_err(|reason| match reason.contains(name) {
            true => reason,
            false => format!("cannot read {name}: {reason}"),
        })?;
        let source = Source::new(name, &text).map_err(|reason| format!("{name}: {reason}"))?;
        self.by_name.insert(name.into(), self.sources.len());
        Ok(self.add(source, problems))
    }

    fn add(&mut self, source: Source, problems: &mut Problems) -> usize {
        self.tokens.push(lex(&source.text, self.sources.len() as u32, problems));
        self.sources.push(source);
        self.sources.len() - 1
    }

    /// The file names that a file imports. Tokens are enough to tell, so parsing can wait.
    fn imports_of(&self, file: usize) -> Vec<(Span, String)> {
        let (tokens, text) = (&self.tokens[file].list, &self.sources[file].text);
        let is_import = |&at: &usize| {
            tokens[at - 1].kind == TokenKind::Import && tokens[at].kind == TokenKind::Name
        };
        let file_name = |at: usize| {
            let dotted =
                tokens[at + 1..].chunks_exact(2).take_while(|pair| pair[0].kind == TokenKind::Dot);
            let parts = [tokens[at]].into_iter().chain(dotted.map(|pair| pair[1]));
            let words =
                parts.filter(|part| part.kind.is_word()).map(|part| &text[part.span.range()]);
            (tokens[at].span, words.collect::<Vec<_>>().join("/") + ".brasa")
        };
        (1..tokens.len()).filter(is_import).map(file_name).collect()
    }
}

/// A name up to and including its last slash.
fn folder_of(name: &str) -> &str {
    &name[..name.rfind('/').map_or(0, |slash| slash + 1)]
}
