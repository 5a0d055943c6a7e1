//! The error that every bank, decoder and importer reports.

use std::fmt;
use std::path::{Path, PathBuf};

/// Why some bytes are not a usable asset.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct AssetError {
    pub(crate) message: String,
    pub(crate) place: Option<Box<Place>>,
}

/// A place in a text file. It is displayed as `path:line:column`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file, named as the importer read it.
    pub path: PathBuf,
    /// Counted from 1.
    pub line: u32,
    /// Counted in characters, from 1.
    pub column: u32,
}

pub(crate) type Result<T> = std::result::Result<T, AssetError>;

impl AssetError {
    /// Where the fault is, if it is in a text file. That can be a file that the asset names.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_deref()
    }

    /// Puts `context` before the cause.
    pub(crate) fn within(self, context: impl fmt::Display) -> Self {
        Self { message: format!("{context}: {}", self.message), ..self }
    }

    /// Gives the error a place, and puts its line before the cause.
    pub(crate) fn at(self, place: Place) -> Self {
        let line = place.line;
        Self { place: Some(place.into()), ..self }.within(format_args!("line {line}"))
    }
}

impl Place {
    /// The place of the byte at `offset` in `text`.
    pub fn of(path: &Path, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line = before.matches('\n').count() as u32 + 1;
        let column = before.chars().rev().take_while(|&it| it != '\n').count() as u32 + 1;
        Self { path: path.into(), line, column }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}

macro_rules! error {
    ($($message:tt)*) => { $crate::AssetError { message: format!($($message)*), place: None } };
}

macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        if !$condition {
            return Err($crate::error::error!($($message)*));
        }
    };
}

pub(crate) use {ensure, error};
