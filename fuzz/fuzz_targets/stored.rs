//! Any bytes are refused or read as each file that a player keeps.
#![no_main]

use brasa_machine::replay::Replay;
use brasa_machine::{SaveState, Snapshot, stored};
use brasa_player::input::Layout;
use xxhash_rust::xxh3::xxh3_64;

/// The file with its checksum mended, since a fuzzer would never get past that.
fn resealed(file: &[u8]) -> Option<Vec<u8>> {
    let (header, contents) = file.split_first_chunk::<20>()?;
    let version = u32::from_le_bytes(*header[8..].first_chunk()?);
    let checksum = xxh3_64(contents) ^ u64::from(version);
    Some([&header[..12], &checksum.to_le_bytes(), contents].concat())
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Some(file) = resealed(file) {
        _ = SaveState::from_bytes(&file);
        _ = Snapshot::from_bytes(&file).map(|snapshot| snapshot.to_bytes());
        if let Ok(card) = stored::open_card(&file) {
            assert_eq!(stored::open_card(&stored::seal_card(&card)), Ok(card));
        }
    }
    if let Ok(text) = str::from_utf8(file) {
        _ = Replay::parse("fuzz.replay".as_ref(), text).map_err(|error| error.to_string());
        if let Some(layout) = Layout::parse(text) {
            assert_eq!(Layout::parse(&layout.to_string()), Some(layout));
        }
    }
});
