//! A libretro state: a header, a snapshot file, and zeros up to the fixed size.
//!
//! | offset | size | field, little-endian |
//! |---|---|---|
//! | 0 | 8 | `BRASARET` |
//! | 8 | 8 | the snapshot's length |
//! | 16 | 6 | the mouse's x, y and unread notches |
//! | 22 | 10 | zero |

use crate::input::Mouse;
use brasa_machine::Snapshot;

const MAGIC: &[u8; 8] = b"BRASARET";
const HEADER_BYTES: usize = 32;

/// The header for a snapshot file.
pub fn header(file: &[u8], Mouse { place: [x, y], wheel }: Mouse) -> Vec<u8> {
    let mut header = [*MAGIC, (file.len() as u64).to_le_bytes()].concat();
    header.extend([x, y, wheel].map(i16::to_le_bytes).as_flattened());
    header.resize(HEADER_BYTES, 0);
    header
}

/// Reads a state, which may be a stranger's. The machine checks the snapshot's contents.
pub fn decode(state: &[u8]) -> Result<(Snapshot, Mouse), String> {
    let parts = state.split_first_chunk::<HEADER_BYTES>().filter(|_| state.starts_with(MAGIC));
    let (header, rest) = parts.ok_or("it is not a state of Brasa's")?;
    let length = u64::from_le_bytes(std::array::from_fn(|index| header[8 + index]));
    let file = usize::try_from(length).ok().and_then(|length| rest.get(..length));
    let snapshot = Snapshot::from_bytes(file.ok_or("it is cut off")?);
    let [x, y, wheel] = [16, 18, 20].map(|at| i16::from_le_bytes([header[at], header[at + 1]]));
    Ok((snapshot.map_err(|error| error.to_string())?, Mouse { place: [x, y], wheel }))
}
