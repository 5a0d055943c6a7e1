//! Sounds and music of every format.

mod downsample;
mod loops;
mod ogg;
mod packets;
mod recording;
mod tracker;
mod wav;

use std::io::{self, Read, Seek, SeekFrom};

use symphonia::core::formats::FormatReader;
use symphonia::core::io::ReadOnlySource;
use symphonia::default::formats::{FlacReader, MpaReader};

use super::bytes::little_endian;
use super::format::{Format, HEAD};
use super::{Job, Stream};
use crate::error::{Result, error};
use crate::{AssetError, Sound};
use recording::Recording;

/// The extension matters only if the first bytes show no format.
pub(super) fn import(job: &Job, extension: &str) -> Result<Sound> {
    let mut file = job.open(job.path)?;
    let format = skip_tags(&mut file).map_err(unreadable)?;
    let format = match (format, extension) {
        // An MP3 file can start with anything, and a MOD file starts with its title.
        (Format::Unknown, "mp3") => Format::Mp3,
        (Format::Mp3 | Format::Bmp, "mod") => Format::Unknown,
        _ => format,
    };
    // Revision 1 has always stored these two plain.
    let rules = job.settings.rules;
    let may_compress = rules.compressed_sounds || !matches!(format, Format::Wav | Format::Ogg);
    let mut recording = Recording::new(job, may_compress);
    match format {
        Format::Wav => format.decode(|| wav::decode(&mut recording, file)),
        Format::Ogg => format.decode(|| ogg::decode(&mut recording, rest_of(file)?)),
        Format::Mp3 => format.decode(|| decode_tagged::<MpaReader>(&mut recording, file)),
        Format::Flac => format.decode(|| decode_tagged::<FlacReader>(&mut recording, file)),
        _ if matches!(
            (format, extension),
            (Format::Xm | Format::S3m, _) | (Format::Unknown, "mod")
        ) =>
        {
            format.decode(|| tracker::render(&mut recording, format, &rest_of(file)?))
        }
        _ => Err(format.instead_of("a WAV, Ogg, MP3, FLAC, MOD, XM or S3M sound")),
    }?;
    recording.finish()
}

fn decode_tagged<R: FormatReader>(
    recording: &mut Recording,
    mut file: Box<dyn Stream>,
) -> Result<()> {
    let length = length_before_tags(&mut file).map_err(unreadable)?;
    match packets::decode::<R>(recording, ReadOnlySource::new(file.take(length)))? {
        true => Ok(()),
        false => recording.cut_off(),
    }
}

/// How much is left to read before the ID3 and APE tags that taggers put at the end of a file.
fn length_before_tags(file: &mut Box<dyn Stream>) -> io::Result<u64> {
    let start = file.stream_position()?;
    let mut end = file.seek(SeekFrom::End(0))?;
    let mut footer = |end: u64, size: u64| {
        let mut bytes = [0; 32];
        if let Some(at) = end.checked_sub(size) {
            file.seek(SeekFrom::Start(at)).and_then(|_| file.read_exact(&mut bytes))?;
        }
        io::Result::Ok(bytes)
    };
    if footer(end, 128)?.starts_with(b"TAG") {
        end -= 128;
    }
    let ape = footer(end, 32)?;
    if ape.starts_with(b"APETAGEX") {
        let header = if ape[23] & 0x80 != 0 { 32 } else { 0 };
        end = end.saturating_sub(u64::from(little_endian(&ape[12..16])) + header);
    }
    file.seek(SeekFrom::Start(start))?;
    Ok(end.saturating_sub(start))
}

/// Moves past the ID3 tags that taggers put before any format, and tells what follows them.
fn skip_tags(file: &mut Box<dyn Stream>) -> io::Result<Format> {
    let mut start = 0;
    loop {
        let mut head = Vec::new();
        file.seek(SeekFrom::Start(start))?;
        file.take(HEAD as u64).read_to_end(&mut head)?;
        let [b'I', b'D', b'3', 2..=4, _, flags, a, b, c, d, ..] = *head else {
            file.seek(SeekFrom::Start(start))?;
            let format = Format::of(&head);
            let unclear = start > 0 && (head.is_empty() || format == Format::Unknown);
            return Ok(if unclear { Format::Mp3 } else { format });
        };
        let size = [a, b, c, d].iter().fold(0, |size, &byte| size << 7 | u64::from(byte & 0x7f));
        let has_footer = flags & 0x10 != 0;
        start += size + if has_footer { 20 } else { 10 };
    }
}

fn rest_of(mut file: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

fn unreadable(cause: io::Error) -> AssetError {
    error!("cannot read it: {cause}")
}

/// A sample from -1 to 1 in 16 bits. Louder ones are clipped.
fn quantize(sample: f64) -> i16 {
    libm::round(sample * 32768.0) as i16
}
