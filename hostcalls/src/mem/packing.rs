//! Text that is too large for a slot is stored packed: [`MARK`], then the text as raw DEFLATE.

use crate::card::MemoryCard;
use crate::faults::limit;
use brasa_vm::{Call, Fault};
use miniz_oxide::{deflate, inflate};
use std::borrow::Cow;

/// No text starts like this, since 0xff is never in UTF-8.
const MARK: &[u8] = b"\xffBRZ";
const MAX_TEXT_BYTES: usize = 1 << 20;
/// A game can see the packed size, so the level is as fixed as the format.
const LEVEL: u8 = 4;
const PACKING_CYCLES_PER_BYTE: u64 = 16;

/// The bytes to store for a text.
pub(super) fn pack<'a>(call: &mut Call, text: &'a str) -> Result<Cow<'a, [u8]>, Fault> {
    const SLOT_BYTES: usize = MemoryCard::SLOT_BYTES;
    let length = text.len();
    if length <= SLOT_BYTES {
        return Ok(text.as_bytes().into());
    }
    if length > MAX_TEXT_BYTES {
        return Err(limit(format!(
            "a save of {length} bytes is over the limit of {MAX_TEXT_BYTES}: share it among slots"
        )));
    }
    call.charge(PACKING_CYCLES_PER_BYTE * length as u64);
    let packed = [MARK, &deflate::compress_to_vec(text.as_bytes(), LEVEL)].concat();
    if packed.len() > SLOT_BYTES {
        return Err(limit(format!(
            "a save of {length} bytes packs to {}, and a memory card slot holds {SLOT_BYTES}: \
             share it among slots",
            packed.len()
        )));
    }
    Ok(packed.into())
}

/// The text's bytes, if a slot is packed. Otherwise it holds whatever a game wrote there.
pub(super) fn unpack(call: &mut Call, slot: &[u8]) -> Option<Vec<u8>> {
    let unpacked = inflate::decompress_to_vec_with_limit(slot.strip_prefix(MARK)?, MAX_TEXT_BYTES);
    call.charge(unpacked.as_ref().map_or(MAX_TEXT_BYTES, Vec::len) as u64);
    unpacked.ok()
}
