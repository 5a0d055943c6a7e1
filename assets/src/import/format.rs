//! Telling what a file holds from its first bytes, since its extension can be wrong.

use crate::AssetError;
use crate::error::{Result, error};

/// How many bytes are enough to tell.
pub(super) const HEAD: usize = 1084;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Png,
    Gif,
    Bmp,
    Jpeg,
    Aseprite,
    Wav,
    Ogg,
    Mp3,
    Flac,
    Xm,
    S3m,
    /// One that has no importer, by its name.
    Other(&'static str),
    Unknown,
}

impl Format {
    pub fn of(bytes: &[u8]) -> Self {
        let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|it| it.starts_with(mark));
        match bytes {
            [] => Self::Other("empty"),
            [0xff, 0xd8, 0xff, ..] => Self::Jpeg,
            [0xff, 0xe2..=0xfb, ..] => Self::Mp3,
            _ if has(0, b"\x89PNG") => Self::Png,
            _ if has(0, b"GIF8") => Self::Gif,
            _ if has(4, b"\xe0\xa5") => Self::Aseprite,
            _ if has(8, b"WAVE") => Self::Wav,
            _ if has(0, b"OggS") => Self::Ogg,
            _ if has(0, b"fLaC") => Self::Flac,
            _ if has(0, b"Extended Module: ") => Self::Xm,
            _ if has(44, b"SCRM") => Self::S3m,
            _ if has(0, b"ID3") => Self::Mp3,
            _ if has(0, b"BM") => Self::Bmp,
            _ if has(8, b"WEBP") => Self::Other("a WebP image"),
            _ if has(0, b"8BPS") => Self::Other("a Photoshop image"),
            _ if has(8, b"AIF") => Self::Other("AIFF sound"),
            _ if has(4, b"ftyp") => Self::Other("an MP4 or AVIF file"),
            _ if has(0, b"MThd") => Self::Other("MIDI music"),
            _ if has(0, b"IMPM") => Self::Other("Impulse Tracker music"),
            _ if has(0, b"wOF") => Self::Other("a web font"),
            _ if has(0, b"version https://git-lfs") => Self::Other("a Git LFS pointer"),
            _ => Self::Unknown,
        }
    }

    /// What a file of this format is, as it reads after "it is".
    fn name(self) -> Option<&'static str> {
        Some(match self {
            Self::Png => "a PNG image",
            Self::Gif => "a GIF image",
            Self::Bmp => "a BMP image",
            Self::Jpeg => "a JPEG image",
            Self::Aseprite => "an Aseprite image",
            Self::Wav => "WAV sound",
            Self::Ogg => "Ogg sound",
            Self::Mp3 => "MP3 sound",
            Self::Flac => "FLAC sound",
            Self::Xm => "XM music",
            Self::S3m => "S3M music",
            Self::Other(name) => name,
            Self::Unknown => return None,
        })
    }

    /// The error for a file of this format where `expected` belongs.
    pub fn instead_of(self, expected: &str) -> AssetError {
        match self.name() {
            Some(found) => error!("it is {found}, not {expected}"),
            None => error!("it is not {expected}"),
        }
    }

    /// Runs this format's decoder, and names the format in its error.
    pub fn decode<T>(self, decoder: impl FnOnce() -> Result<T>) -> Result<T> {
        without_panic(decoder).map_err(|cause| match self.name() {
            Some(name) => cause.within(format_args!("it is {name} that cannot be imported")),
            None => cause,
        })
    }
}

/// Other crates' decoders assert on some damaged files.
pub(super) fn without_panic<T>(decoder: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(decoder))
        .unwrap_or_else(|_| Err(error!("it is damaged in a way that stopped the decoder")))
}
