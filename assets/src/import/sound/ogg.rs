//! Ogg files, which can hold cover art beside the sound, and one recording after another.

use std::io::Cursor;

use symphonia::core::checksum::Crc32;
use symphonia::core::io::Monitor;
use symphonia::default::formats::OggReader;

use super::{Recording, packets};
use crate::error::{Result, ensure, error};
use crate::import::bytes::{Bytes, little_endian};

const MARK: &[u8] = b"OggS";
const HEADER_BYTES: usize = 27;
/// Finding the next page after a bad one can mean testing every byte on the way.
const MAX_BAD_PAGES: usize = 1024;

struct Page<'a> {
    bytes: &'a [u8],
    body: &'a [u8],
    serial: u32,
    begins: bool,
    ends: bool,
    /// The frames of the stream up to here.
    position: u64,
}

/// The pages of one recording, without those of any other stream.
struct Track {
    serial: u32,
    bytes: Vec<u8>,
    /// Known from its last page.
    frames: Option<u64>,
}

pub(super) fn decode(recording: &mut Recording, file: Vec<u8>) -> Result<()> {
    let (tracks, bad_pages) = tracks(recording, &file)?;
    drop(file);
    let whole = tracks.iter().all(|track| track.frames.is_some());
    for track in tracks {
        // The decoder leaves the padding on a sound that fits in one page.
        recording.last_frame = recording.frames().saturating_add(track.frames.unwrap_or(u64::MAX));
        match packets::decode::<OggReader>(recording, Cursor::new(track.bytes)) {
            Err(_) if track.frames.is_none() => break,
            outcome => _ = outcome?,
        }
    }
    if bad_pages > 0 {
        ensure!(recording.frames() > 0, "it is damaged");
        recording.job.warn(error!("it is damaged, and {bad_pages} of its pages are left out"));
    } else if !whole {
        recording.cut_off()?;
    }
    Ok(())
}

/// The recordings in the order that they play, and how many pages have a wrong checksum.
fn tracks(recording: &Recording, mut file: &[u8]) -> Result<(Vec<Track>, usize)> {
    let (mut tracks, mut bad_pages, mut opus) = (Vec::<Track>::new(), 0, false);
    // Streams that begin together play together; of those, only the first sound is kept.
    let mut has_sound = false;
    while let Some(start) = file.windows(MARK.len()).position(|it| it == MARK)
        && let Ok(page) = Page::read(&file[start..])
    {
        if !page.is_intact() {
            bad_pages += 1;
            ensure!(bad_pages <= MAX_BAD_PAGES, "it is damaged");
            // The decoder skips it too, and times what follows differently if it is not there.
            if let Some(track) = tracks.last_mut().filter(|track| track.serial == page.serial) {
                track.bytes.extend(page.bytes);
            }
            file = &file[start + 1..];
            continue;
        }
        file = &file[start + page.bytes.len()..];
        opus |= page.begins && page.body.starts_with(b"OpusHead");
        let is_sound = [&b"\x01vorbis"[..], b"\x7fFLAC"].iter().any(|it| page.body.starts_with(it));
        if page.begins && is_sound && has_sound {
            recording.job.warn(error!("it has several tracks, and only the first is kept"));
        } else if page.begins && is_sound {
            tracks.push(Track { serial: page.serial, bytes: Vec::new(), frames: None });
        }
        has_sound = page.begins && (has_sound || is_sound);
        if let Some(track) = tracks.last_mut().filter(|track| track.serial == page.serial) {
            track.bytes.extend(page.bytes);
            track.frames = page.ends.then_some(page.position);
        }
    }
    if tracks.is_empty() {
        ensure!(!opus, "it is Ogg Opus; save it as Ogg Vorbis, FLAC or WAV");
        return Err(error!("it is cut off or damaged, or holds no Vorbis or FLAC"));
    }
    Ok((tracks, bad_pages))
}

impl<'a> Page<'a> {
    fn read(file: &'a [u8]) -> Result<Self> {
        let mut rest = Bytes(file);
        let (flags, position) = (rest.skip(5)?.u8()?, u64::from_le_bytes(rest.array()?));
        let (serial, count) = (rest.u32()?, usize::from(rest.skip(8)?.u8()?));
        let length = rest.take(count)?.iter().map(|&size| usize::from(size)).sum();
        let (body, bytes) = (rest.take(length)?, &file[..HEADER_BYTES + count + length]);
        Ok(Self { bytes, body, serial, begins: flags & 2 != 0, ends: flags & 4 != 0, position })
    }

    fn is_intact(&self) -> bool {
        let mut checksum = Crc32::new(0);
        for part in [&self.bytes[..22], &[0; 4], &self.bytes[26..]] {
            checksum.process_buf_bytes(part);
        }
        checksum.crc() == little_endian(&self.bytes[22..26])
    }
}
