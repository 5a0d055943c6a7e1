//! A program against every public Rust item of the first release. The test is that it compiles.

#![allow(dead_code, unreachable_patterns, clippy::all)]

mod assets;
mod brasa;
mod compiler;
mod hostcalls;
mod vm;
