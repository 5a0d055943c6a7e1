//! Asks the compiler about source, with the queries that the language server uses.

use brasa_compiler::editor::{CallHelp, Completion, Cursor, Definition, Description, Workspace};
use brasa_compiler::{Diagnostic, Options};

use crate::document::extension;
use crate::document::typing::line_start;
use crate::project::{Project, Sources};

const MAIN: &str = "main.brasa";

/// A game's source at one moment.
pub struct Program {
    sources: Sources,
    assets: Vec<String>,
    capabilities: Vec<String>,
    /// The file being edited, which nothing need import yet.
    file: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Question {
    /// What could be typed, and what the call there takes.
    Typing,
    Meaning,
    Definition,
}

pub enum Answer {
    Typing(Vec<Completion>, Option<CallHelp>),
    Meaning(Option<Description>),
    Definition(Option<Definition>),
}

impl Program {
    pub fn of(project: &Project, file: Option<&str>) -> Self {
        Self {
            sources: project.sources(),
            assets: project.assets().iter().map(|asset| asset.name.clone()).collect(),
            capabilities: project.manifest().capabilities(),
            file: file.filter(|name| extension(name) == "brasa").map(String::from),
        }
    }

    fn ask<T>(&self, ask: impl FnOnce(&Workspace) -> T) -> T {
        let host = brasa_hostcalls::host();
        let mut options = Options::new(host.interface());
        options.assets = self.assets.iter().cloned().zip(0..).collect();
        options.capabilities = Some(self.capabilities.clone());
        options.further_files = self.file.iter().cloned().collect();
        ask(&Workspace { main: MAIN, read: &|name| self.sources.text(name), options: &options })
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let all = self.ask(|it| it.diagnostics());
        // One with no place is about a main file that is not there, as in a game in assembly.
        all.iter().filter(|it| it.place.is_some()).cloned().collect()
    }

    /// Answers about the byte at `offset` of the file being edited.
    pub fn answer(&self, question: Question, offset: usize) -> Option<Answer> {
        let file = self.file.as_deref()?;
        let text = self.sources.text(file).ok()?;
        let before = text.get(..offset)?;
        let line = before.matches('\n').count() as u32;
        let column = before[line_start(before, offset)..].encode_utf16().count() as u32;
        let cursor = Cursor { file, line, column };
        Some(self.ask(|it| match question {
            Question::Typing => Answer::Typing(it.completions(cursor), it.call_help(cursor)),
            Question::Meaning => Answer::Meaning(it.hover(cursor).map(|(_, meaning)| meaning)),
            Question::Definition => Answer::Definition(it.definition(cursor)),
        }))
    }
}
