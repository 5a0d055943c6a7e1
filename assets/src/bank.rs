//! The kinds of asset.

use std::fmt;
use std::sync::Arc;

use crate::{Font, Image, Map, Sound};

/// The contents of one asset.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Bank {
    /// A picture or a sheet of tiles.
    Image(Arc<Image>),
    /// A recording.
    Sound(Arc<Sound>),
    /// A tile map with its tilesets.
    Map(Arc<Map>),
    /// Text.
    Data(Arc<str>),
    /// A font at one size.
    Font(Arc<Font>),
}

/// The sort of a [`Bank`]. It is displayed as one lower-case word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// [`Bank::Image`].
    Image,
    /// [`Bank::Sound`].
    Sound,
    /// [`Bank::Map`].
    Map,
    /// [`Bank::Data`].
    Data,
    /// [`Bank::Font`].
    Font,
}

impl Bank {
    /// Which sort of bank this is.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Image(_) => Kind::Image,
            Self::Sound(_) => Kind::Sound,
            Self::Map(_) => Kind::Map,
            Self::Data(_) => Kind::Data,
            Self::Font(_) => Kind::Font,
        }
    }
}

impl Kind {
    /// Every kind, each at the number that the assets section gives it.
    pub const ALL: &[Self] = &[Self::Image, Self::Sound, Self::Map, Self::Data, Self::Font];
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Image => "image",
            Self::Sound => "sound",
            Self::Map => "map",
            Self::Data => "data",
            Self::Font => "font",
        })
    }
}
