//! Tests of the VM as a whole, on programs written in assembly.

mod collector;
mod conformance;
mod embedding;
mod expected;
mod file_format;
mod generate;
mod harness;
mod limits;
mod manual;
mod pairs;
mod prices;
mod profile;
mod properties;
mod reference;
mod stored;
