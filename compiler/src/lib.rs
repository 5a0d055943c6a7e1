//! The Brasa language's compiler, with its formatter, the assembler and the disassembler.
//!
//! A program passes through `files` (reading and lexing), `syntax` (parsing), `resolve` (names) and
//! `check`, which gives the trees of `typed` however faulty the source is. If it has no errors it
//! goes on through `lint` (warnings), `desugar`, which gives the trees of `ir`, and `codegen`.

mod assembly;
mod builder;
mod check;
mod codegen;
mod debug;
mod desugar;
mod diagnostics;
#[doc(hidden)]
pub mod editor;
mod escape;
mod files;
mod fold;
mod format;
mod ir;
mod library;
mod lint;
mod pasted;
mod resolve;
mod source;
mod syntax;
mod typed;
mod types;

pub use assembly::{assemble, disassemble, disassemble_for};
#[doc(hidden)]
pub use debug::debugger;
pub use debug::{DebugInfo, SourceFrame, SourceLocation};
pub use diagnostics::{Diagnostic, Diagnostics, Excerpt, Fix, Position, Severity};
pub use format::format;

use brasa_vm::{Image, Interface, Revision};
use diagnostics::Problems;
use files::Files;

/// Enough for the tallest syntax tree that the parser allows. Only the part in use costs memory.
const STACK_BYTES: usize = 256 << 20;

/// What a program is compiled for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options<'a> {
    /// The host's functions and types.
    pub interface: &'a Interface,
    /// The name and id of each asset, for `assets.NAME`.
    pub assets: Vec<(String, u32)>,
    /// The capabilities that the manifest lists. With `None` the program gets those that it uses.
    pub capabilities: Option<Vec<String>>,
    /// The machine revision that it will run under.
    pub revision: Revision,
    /// Whether to drop logging.
    pub release: bool,
    /// Builds one of [`Compiled::tests`], by its position, to run in place of `init` and `frame`.
    /// The program halts when that test ends.
    pub test: Option<usize>,
    /// Files that are part of the program even if nothing imports them, such as those of tests.
    pub further_files: Vec<String>,
}

impl<'a> Options<'a> {
    /// A development build with no assets, which gets the capabilities that it uses.
    pub fn new(interface: &'a Interface) -> Self {
        Self {
            interface,
            assets: Vec::new(),
            capabilities: None,
            revision: Revision::FIRST,
            release: false,
            test: None,
            further_files: Vec::new(),
        }
    }
}

/// A built program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The image. Of its manifest only the capabilities are filled in, and it has no assets.
    pub image: Image,
    /// How the image relates to the source.
    pub debug: DebugInfo,
    /// The machine revision that assembly names with `.machine`.
    pub revision: Option<Revision>,
    /// What is probably a mistake in the source, though it builds.
    pub warnings: Diagnostics,
    /// The source's `test` blocks, which are left out of the image unless [`Options::test`] asks.
    pub tests: Vec<Test>,
}

/// A `test "…" { … }` block.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Test {
    /// What stands between the quotes.
    pub title: String,
    /// The file's name, as it was given to the compiler.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
}

/// Compiles the file called `main` and those that it imports.
///
/// `read` gives the text of a file, or the reason why it cannot. It is asked for `main`, and for
/// names in or below the same folder, with `/` between folders.
pub fn compile(
    main: &str,
    read: &mut dyn FnMut(&str) -> Result<String, String>,
    options: &Options,
) -> Result<Compiled, Diagnostics> {
    let mut problems = Problems::default();
    let files = Files::load(main, &options.further_files, read, &mut problems)?;
    on_large_stack(|| translate(&files, options, problems)).map_err(Diagnostics::whole)?
}

fn translate(
    files: &Files,
    options: &Options,
    mut problems: Problems,
) -> Result<Compiled, Diagnostics> {
    let sources = &files.sources;
    let (items, parsed) = syntax::parse_files(sources, &files.tokens, &mut problems);
    let names = resolve::resolve(files, &items, parsed, options, &mut problems);
    let typed = check::check(&names, sources, options.interface, &mut problems);
    problems.check(sources)?;
    lint::lint(&typed, &names, &items, sources, options.interface, &mut problems);
    let program = desugar::desugar(&typed, &names, sources, options, &mut problems);
    problems.check(sources)?;
    let debug = DebugInfo::new(sources.clone(), typed.types, &program);
    let compiled = codegen::generate(&program, debug, options, &mut problems);
    problems.check(sources)?;
    let test = |(id, title): (usize, &str)| {
        let span = names.functions[id].syntax.tree.name.span;
        let source = &sources[span.file as usize];
        Test { title: title.into(), file: source.name.clone(), line: source.line(span.start) }
    };
    Ok(Compiled {
        warnings: problems.warnings(sources),
        tests: names.tests().map(test).collect(),
        ..compiled
    })
}

/// Whether a file's text has a `test` block, whatever errors it has.
pub fn has_tests(text: &str) -> bool {
    let tokens = syntax::lex(text, 0, &mut Problems::default()).list;
    tokens.windows(2).any(|pair| {
        &text[pair[0].span.range()] == "test"
            && pair[1].kind == syntax::TokenKind::StringStart
            && pair[0].kind == syntax::TokenKind::Name
            && !pair[1].starts_line
    })
}

/// Runs recursive work so that it does not matter how much stack the caller has.
fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| format!("cannot start the compiler: {error}"))?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
