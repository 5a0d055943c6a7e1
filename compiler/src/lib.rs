//! The Brasa language's compiler, with the assembler and the disassembler.

mod assembly;
mod builder;
mod debug;
mod diagnostics;
mod escape;
mod source;

pub use assembly::{assemble, disassemble};
pub use debug::{DebugInfo, SourceFrame, SourceLocation};
pub use diagnostics::Diagnostics;

use brasa_vm::Image;

/// A built program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The image. Of its manifest only the capabilities are filled in, and it has no assets.
    pub image: Image,
    /// How the image relates to the source.
    pub debug: DebugInfo,
}
