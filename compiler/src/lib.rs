//! The Brasa language's compiler, with the assembler and the disassembler.
//!
//! A program passes through `files` (reading and lexing), `syntax` (parsing), `resolve` (names),
//! `check` (types, giving the trees of `ir`) and `codegen`.

mod assembly;
mod builder;
mod check;
mod codegen;
mod debug;
mod diagnostics;
mod escape;
mod files;
mod fold;
mod ir;
mod library;
mod pasted;
mod resolve;
mod source;
mod syntax;
mod types;

pub use assembly::{assemble, disassemble, disassemble_for};
#[doc(hidden)]
pub use debug::debugger;
pub use debug::{DebugInfo, SourceFrame, SourceLocation};
pub use diagnostics::{Diagnostic, Diagnostics, Excerpt, Fix, Position, Severity};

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
    /// Whether to drop logging.
    pub release: bool,
}

impl<'a> Options<'a> {
    /// A development build with no assets, which gets the capabilities that it uses.
    pub fn new(interface: &'a Interface) -> Self {
        Self { interface, assets: Vec::new(), capabilities: None, release: false }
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
    let files = Files::load(main, read, &mut problems)?;
    // After a stray character or an open string, the parser would only add confusion.
    problems.check(&files.sources)?;
    on_large_stack(|| translate(files, options)).map_err(Diagnostics::whole)?
}

fn translate(files: Files, options: &Options) -> Result<Compiled, Diagnostics> {
    let (mut problems, mut mentions) = (Problems::default(), 0);
    let parse = |(source, tokens)| syntax::parse_file(source, tokens, &mut mentions, &mut problems);
    let items: Vec<_> = files.sources.iter().zip(&files.tokens).map(parse).collect();
    problems.check(&files.sources)?;
    let names = resolve::resolve(&files, &items, mentions as usize, options, &mut problems);
    let program = check::check(&names, &files.sources, options, &mut problems);
    problems.check(&files.sources)?;
    let compiled = codegen::generate(&program, files.sources, options, &mut problems);
    problems.check(&compiled.debug.sources)?;
    Ok(Compiled { warnings: problems.warnings(&compiled.debug.sources), ..compiled })
}

/// Runs recursive work so that it does not matter how much stack the caller has.
fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| format!("cannot start the compiler: {error}"))?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
