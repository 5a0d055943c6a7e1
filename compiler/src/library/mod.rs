//! The part of the library that is written in the language itself and compiled into programs.
//!
//! Its files may do three things that no other may: define a function as one instruction or as an
//! [`Intrinsic`], declare several forms of one function, and use each other's names that start
//! with `_`. A file adds to the host's module of the same name.

use crate::diagnostics::Problem;
use crate::source::{Source, Span};
use crate::types::Type;

pub(crate) const ARRAY: &str = "array";
pub(crate) const MAP: &str = "map";
/// Stands in for [`MAP`] where the keys are [encoded](crate::types::KeyKind::Encoded).
pub(crate) const KEYED: &str = "keyed";
pub(crate) const RANGE: &str = "range";
/// What it declares needs no module's name.
pub(crate) const PRELUDE: &str = "prelude";
/// The modules that a program cannot name.
pub(crate) const HIDDEN: [&str; 5] = [ARRAY, MAP, KEYED, RANGE, PRELUDE];

/// The modules whose generic functions only move their items about, never looking inside one. One
/// copy of such a function serves for all the types that take a single slot.
pub(crate) const SHARED: [&str; 4] = [ARRAY, MAP, "math", "random"];

/// The functions that give a result and change something too, so that it may well go unused.
pub(crate) const CHANGING: [&str; 11] = [
    "after",
    "choice",
    "every",
    "get_or_insert",
    "insert",
    "pop",
    "pop_back",
    "pop_front",
    "remove",
    "remove_item",
    "swap_remove",
];

const FILES: [(&str, &str); 13] = [
    (ARRAY, concat!(include_str!("array.brasa"), include_str!("sort.brasa"))),
    (MAP, include_str!("map.brasa")),
    (KEYED, include_str!("keyed.brasa")),
    (RANGE, include_str!("range.brasa")),
    (PRELUDE, concat!(include_str!("vec2.brasa"), include_str!("collections.brasa"))),
    ("json", include_str!("json.brasa")),
    ("math", include_str!("math.brasa")),
    ("mem", include_str!("mem.brasa")),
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

/// The module whose functions are the methods of a built-in type.
pub(crate) fn module_of(ty: &Type) -> Option<&'static str> {
    match ty {
        Type::Array(_) => Some(ARRAY),
        Type::Map(..) => Some(MAP),
        Type::Str => Some("str"),
        Type::Json => Some("json"),
        Type::Task => Some("task"),
        _ => None,
    }
}

pub(crate) fn not_offered(path: &str, span: Span) -> Problem {
    Problem::new(span, format!("this needs `{path}`, which the host does not offer"))
}

/// A function whose code depends on its first type argument, `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intrinsic {
    /// `name` is `_name`, or `_deep_name` with an `==` for a `T` that is compared by its contents.
    Search,
    /// The machine's `EQ`, slot by slot.
    Identical,
    /// The index of the first identical item, or -1.
    Find,
    /// The items as texts, joined.
    Join,
    SortByKey,
    /// What a map is really given for an encoded key.
    EncodeKey,
    /// The argument, under another type.
    Reinterpret,
    /// Whether `T` is a string, optional or not.
    IsText,
    /// A `T` from JSON.
    Decode,
}

impl Intrinsic {
    pub fn from_name(name: &str) -> Option<Self> {
        Some(match name {
            "search" => Self::Search,
            "identical" => Self::Identical,
            "find" => Self::Find,
            "join" => Self::Join,
            "sort_by_key" => Self::SortByKey,
            "encode_key" => Self::EncodeKey,
            "reinterpret" => Self::Reinterpret,
            "is_text" => Self::IsText,
            "decode" => Self::Decode,
            _ => return None,
        })
    }
}
