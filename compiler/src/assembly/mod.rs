//! The `.pasm` text form of an image, in both directions.

mod assembler;
mod disassembler;
mod words;

pub use assembler::assemble;
pub use disassembler::{disassemble, disassemble_for};
