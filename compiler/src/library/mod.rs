//! The part of the library that is written in the language itself and compiled into programs.
//!
//! Its files may do three things that no other may: declare type parameters, define a function as
//! one instruction, and use each other's names that start with `_`. A file adds to the host's
//! module of the same name. `array` and `map` hold the methods of those types and cannot be named.

use crate::source::Source;

pub(crate) const ARRAY: &str = "array";
pub(crate) const MAP: &str = "map";

const FILES: [(&str, &str); 8] = [
    (ARRAY, concat!(include_str!("array.brasa"), include_str!("sort.brasa"))),
    (MAP, include_str!("map.brasa")),
    ("math", include_str!("math.brasa")),
    ("random", include_str!("random.brasa")),
    ("runtime", include_str!("runtime.brasa")),
    ("str", include_str!("str.brasa")),
    ("task", include_str!("task.brasa")),
    ("timer", include_str!("timer.brasa")),
];

/// The library's files, each named as its module.
pub(crate) fn sources() -> impl Iterator<Item = Source> {
    FILES.into_iter().map(|(name, text)| {
        let mut source = Source::new(name, text).expect("library files are small");
        source.is_library = true;
        source
    })
}
