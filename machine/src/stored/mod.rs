//! The binary formats that players keep: memory cards, snapshots and save states.
//!
//! Each format's types are in a module of its version, apart from the types that run, so that a
//! change to those cannot change a file. A released module is never edited. To change a format,
//! add a module, convert the last one into it with `From`, and add its arm to the readers here.

mod live;
mod sealed;
pub(crate) mod v1;
pub(crate) mod v2;

pub use sealed::{Refusal, SIZE_LIMIT};

use brasa_hostcalls::MemoryCard;
use sealed::Format;

const CARD: Format = Format { name: "memory card", magic: b"BRASACRD", version: 1 };
pub(crate) const SNAPSHOT: Format = Format { name: "snapshot", magic: b"BRASASNP", version: 2 };
pub(crate) const SAVE_STATE: Format = Format { name: "save state", magic: b"BRASASTA", version: 2 };

/// A memory card's file.
pub fn seal_card(card: &MemoryCard) -> Vec<u8> {
    CARD.seal(card)
}

/// Reads [`seal_card`], also with the zeros that follow it in RetroArch's save file.
pub fn open_card(bytes: &[u8]) -> Result<MemoryCard, Refusal> {
    CARD.unseal(Format::without_padding::<MemoryCard>(bytes))?.decode()
}

pub(crate) fn open_snapshot(bytes: &[u8]) -> Result<v2::Snapshot, Refusal> {
    let contents = SNAPSHOT.unseal(bytes)?;
    match contents.version {
        ..=1 => contents.decode::<v1::Snapshot>().map(Into::into),
        _ => contents.decode(),
    }
}

pub(crate) fn open_save_state(bytes: &[u8]) -> Result<v2::SaveState, Refusal> {
    let contents = SAVE_STATE.unseal(bytes)?;
    match contents.version {
        ..=1 => contents.decode::<v1::SaveState>().map(Into::into),
        _ => contents.decode(),
    }
}
