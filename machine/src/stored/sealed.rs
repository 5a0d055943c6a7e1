//! Binary files: a magic, a version and a checksum in front of bincode. Only this module knows bincode.

use serde::Serialize;
use serde::de::DeserializeOwned;
use xxhash_rust::xxh3::xxh3_64;

/// The most that decoding may read or allocate.
pub const SIZE_LIMIT: usize = 1 << 30;

const HEADER_BYTES: usize = 20;

/// A kind of binary file.
pub(crate) struct Format {
    pub name: &'static str,
    pub magic: &'static [u8; 8],
    /// The newest version, which is the one written.
    pub version: u32,
}

/// Why a binary file does not open.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("it is not a Brasa {0}")]
    Foreign(&'static str),
    #[error("it was written by a later version of Brasa (format {0})")]
    Newer(u32),
    #[error("it is damaged ({0})")]
    Damaged(String),
}

fn damaged(how: &str) -> Refusal {
    Refusal::Damaged(how.to_owned())
}

/// What follows a good header. Its version says which type to decode it as.
pub(crate) struct Contents<'a> {
    pub version: u32,
    payload: &'a [u8],
}

impl Contents<'_> {
    pub fn decode<T: DeserializeOwned>(&self) -> Result<T, Refusal> {
        let config = bincode::config::standard().with_limit::<SIZE_LIMIT>();
        match bincode::serde::decode_from_slice(self.payload, config) {
            Ok((value, used)) if used == self.payload.len() => Ok(value),
            _ => Err(damaged("its contents make no sense")),
        }
    }
}

impl Format {
    pub fn seal(&self, value: &impl Serialize) -> Vec<u8> {
        let mut file = [self.magic.as_slice(), &self.version.to_le_bytes(), &[0; 8]].concat();
        bincode::serde::encode_into_std_write(value, &mut file, bincode::config::standard())
            .expect("stored types have known lengths, and memory takes every write");
        let (header, payload) = file.split_at_mut(HEADER_BYTES);
        header[HEADER_BYTES - 8..]
            .copy_from_slice(&self.checksum(self.version, payload).to_le_bytes());
        file
    }

    /// Checks the header, and gives the contents.
    pub fn unseal<'a>(&self, bytes: &'a [u8]) -> Result<Contents<'a>, Refusal> {
        let cut = || damaged(if bytes.is_empty() { "empty" } else { "cut off" });
        let (magic, rest) = bytes.split_first_chunk::<8>().ok_or_else(cut)?;
        if magic != self.magic {
            return Err(Refusal::Foreign(self.name));
        }
        let (version, rest) = rest.split_first_chunk().ok_or_else(cut)?;
        let (checksum, payload) = rest.split_first_chunk().ok_or_else(cut)?;
        let version = u32::from_le_bytes(*version);
        if u64::from_le_bytes(*checksum) != self.checksum(version, payload) {
            return Err(damaged("wrong checksum"));
        }
        if version > self.version {
            return Err(Refusal::Newer(version));
        }
        Ok(Contents { version, payload })
    }

    /// `bytes` without any zeros after a whole `T`. A `T` may itself end in zeros, so it is decoded
    /// to find its length.
    pub fn without_padding<T: DeserializeOwned>(bytes: &[u8]) -> &[u8] {
        let contents = bytes.get(HEADER_BYTES..).unwrap_or_default();
        let config = bincode::config::standard().with_limit::<SIZE_LIMIT>();
        match bincode::serde::decode_from_slice::<T, _>(contents, config) {
            Ok((_, used)) if contents[used..].iter().fold(0, |bits, byte| bits | byte) == 0 => {
                &bytes[..HEADER_BYTES + used]
            }
            _ => bytes,
        }
    }

    /// It covers the version, so that damage there is not taken for a later format.
    fn checksum(&self, version: u32, payload: &[u8]) -> u64 {
        xxh3_64(payload) ^ u64::from(version)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FORMAT: Format = Format { name: "sample", magic: b"BRASATST", version: 1 };

    fn open<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Refusal> {
        FORMAT.unseal(bytes)?.decode()
    }

    #[test]
    fn every_cut_and_every_flipped_bit_is_noticed() {
        let bytes = FORMAT.seal(&"some text");
        assert_eq!(open::<String>(&bytes).unwrap(), "some text");
        for at in 0..bytes.len() {
            assert!(matches!(open::<String>(&bytes[..at]), Err(Refusal::Damaged(_))));
            for bit in 0..8 {
                let mut flipped = bytes.clone();
                flipped[at] ^= 1 << bit;
                let refusal = open::<String>(&flipped).unwrap_err();
                assert!(!matches!(refusal, Refusal::Newer(_)), "byte {at}");
            }
        }
    }

    #[test]
    fn a_later_format_is_told_from_damage() {
        let bytes = Format { version: 2, ..FORMAT }.seal(&1u8);
        assert_eq!(open::<u8>(&bytes), Err(Refusal::Newer(2)));
    }

    #[test]
    fn a_forged_length_is_refused_before_it_is_allocated() {
        let bytes = FORMAT.seal(&(u64::MAX / 2));
        assert!(matches!(open::<String>(&bytes), Err(Refusal::Damaged(_))));
    }
}
