//! The Brasa language's compiler, with the assembler and disassembler.
