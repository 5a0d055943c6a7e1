//! What can go wrong with a file: the errors behind exit status 3.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

/// A file that cannot be read, compiled, loaded or written. It prints as a whole message.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system would not give a file's contents.
    #[error("cannot read {}: {}", path.display(), cause(source))]
    Read {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        source: io::Error,
    },
    /// The system would not store a file.
    #[error("cannot write {}: {}", path.display(), cause(source))]
    Write {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        source: io::Error,
    },
    /// The compiler's or the assembler's messages, with their source lines.
    #[error("{0}")]
    Compile(String),
    /// Something was read and is not what it should be.
    #[error("{subject}: {reason}")]
    Invalid {
        /// The file, with a line if there is one.
        subject: String,
        /// What is wrong with it.
        reason: String,
    },
}

#[doc(hidden)]
impl Error {
    pub fn read(path: &Path, source: io::Error) -> Self {
        Self::Read { path: path.to_owned(), source }
    }

    pub fn write(path: &Path, source: io::Error) -> Self {
        Self::Write { path: path.to_owned(), source }
    }

    pub fn invalid(subject: impl Display, reason: impl Display) -> Self {
        Self::Invalid { subject: subject.to_string(), reason: reason.to_string() }
    }

    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Write { source, .. } if source.kind() == io::ErrorKind::BrokenPipe)
    }

    /// Whether the file is simply not there.
    pub fn is_not_found(&self) -> bool {
        use io::ErrorKind::{NotADirectory, NotFound};
        matches!(self, Self::Read { source, .. } if matches!(source.kind(), NotFound | NotADirectory))
    }
}

/// The system's reason without its error number, which means nothing to a player.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error ").next().unwrap_or_default().to_owned()
}
