//! The compiler and the assembler, tested by running what they make on the console's host.

mod assembly;
mod builds;
mod debugging;
mod editor;
mod formatting;
mod generator;
mod limits;
mod manual;
mod pasted;
mod programs;
mod soundness;
mod support;
