//! The error that every bank, decoder and importer reports.

/// Why some bytes are not a usable asset.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct AssetError(pub(crate) String);

pub(crate) type Result<T> = std::result::Result<T, AssetError>;

impl AssetError {
    /// Puts `place` before the cause.
    pub(crate) fn within(self, place: impl std::fmt::Display) -> Self {
        Self(format!("{place}: {}", self.0))
    }
}

macro_rules! error {
    ($($message:tt)*) => { $crate::AssetError(format!($($message)*)) };
}

macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        if !$condition {
            return Err($crate::error::error!($($message)*));
        }
    };
}

pub(crate) use {ensure, error};
