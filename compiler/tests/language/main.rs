//! The compiler and the assembler, tested by running what they make on the console's host.

mod programs;
mod support;
