//! WAV files, including the irregular ones that recorders and pipes write.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use symphonia::core::io::ReadOnlySource;
use symphonia::default::formats::{MpaReader, WavReader};

use super::loops::LoopPoints;
use super::{Recording, packets, quantize, unreadable};
use crate::error::{Result, ensure, error};
use crate::import::Stream;
use crate::import::bytes::little_endian;

const INTEGER: u32 = 1;
const MICROSOFT_ADPCM: u32 = 2;
const FLOAT: u32 = 3;
const A_LAW: u32 = 6;
const MU_LAW: u32 = 7;
const IMA_ADPCM: u32 = 0x11;
const MP3: u32 = 0x55;
const EXTENSIBLE: u32 = 0xfffe;
/// A writer that cannot seek leaves a length at least this large in place of the true one.
const UNKNOWN_LENGTH: u64 = 0x7fff_0000;
/// No more of a format or sampler chunk is read.
const MAX_CHUNK: u64 = 4096;
const BYTES_AT_ONCE: usize = 1 << 16;

/// The chunks that matter. The samples stay in the file, which can be large.
#[derive(Default)]
struct Chunks {
    big_endian: bool,
    format: Option<Vec<u8>>,
    sampler: Vec<u8>,
    /// The samples' offset and length.
    data: Option<(u64, u64)>,
    cut_off: bool,
}

pub(super) fn decode(recording: &mut Recording, mut file: Box<dyn Stream>) -> Result<()> {
    let chunks = Chunks::read(&mut file).map_err(unreadable)?;
    let lacks = |name| error!("it is cut off or damaged: it has no {name} chunk");
    let format = chunks.format.as_deref().ok_or_else(|| lacks("fmt"))?;
    ensure!(format.len() >= 14, "it is damaged: its format chunk is too short");
    let field = |at, size| chunks.number(format, at, size);
    let extensible = field(0, 2) == EXTENSIBLE;
    let (encoding, mask) = if extensible { (field(24, 2), field(20, 4)) } else { (field(0, 2), 0) };
    let (channels, frame_size, bits) = (field(2, 2) as usize, field(12, 2) as usize, field(14, 2));
    recording.set_format(field(4, 4), channels, mask)?;
    let (start, length) = chunks.data.ok_or_else(|| lacks("data"))?;
    file.seek(SeekFrom::Start(start)).map_err(unreadable)?;
    let data = file.take(length);

    match encoding {
        INTEGER | FLOAT | A_LAW | MU_LAW => {
            // Some writers leave the size of a frame 0.
            let size = if frame_size < channels {
                bits.div_ceil(8) as usize
            } else {
                frame_size / channels
            };
            let sample = converter(encoding, size, bits == 24 && !extensible)?;
            read_samples(recording, data, [size, channels], chunks.big_endian, sample)?;
        }
        MICROSOFT_ADPCM | IMA_ADPCM => {
            let header = Cursor::new(plain_header(format, length as u32));
            packets::decode::<WavReader>(recording, ReadOnlySource::new(header.chain(data)))?;
        }
        MP3 => {
            _ = packets::decode::<MpaReader>(recording, ReadOnlySource::new(data))
                .map_err(|_| error!("its MP3 encoding is damaged or not supported"))?
        }
        _ => return Err(error!("its encoding ({encoding:#x}) is not supported; save it as PCM")),
    }
    recording.loop_points = chunks.loop_points(recording);
    if chunks.cut_off { recording.cut_off() } else { Ok(()) }
}

/// From a sample's little-endian bytes to 16 bits.
fn converter(encoding: u32, size: usize, has_24_bits: bool) -> Result<fn(&[u8]) -> i16> {
    Ok(match (encoding, size) {
        (INTEGER, 1) => |it| (i16::from(it[0]) - 128) << 8,
        // ALSA's recorder keeps 24 bits in the low end of four bytes.
        (INTEGER, 4) if has_24_bits => |it| i16::from_le_bytes([it[1], it[2]]),
        (INTEGER, 2..=8) => |it| little_endian(&it[it.len() - 2..]) as i16,
        (FLOAT, 4) => |it| quantize(f32::from_bits(little_endian(it)).into()),
        (FLOAT, 8) => |it| quantize(it.try_into().map_or(0.0, f64::from_le_bytes)),
        (A_LAW, 1) => |it| a_law(it[0]),
        (MU_LAW, 1) => |it| mu_law(it[0]),
        _ => return Err(error!("it has samples of {size} bytes")),
    })
}

fn read_samples(
    recording: &mut Recording,
    mut data: impl Read,
    [size, channels]: [usize; 2],
    big_endian: bool,
    sample: fn(&[u8]) -> i16,
) -> Result<()> {
    let at_once = BYTES_AT_ONCE.next_multiple_of(size * channels);
    loop {
        let mut bytes = super::rest_of(data.by_ref().take(at_once as u64))?;
        if big_endian {
            bytes.chunks_exact_mut(size).for_each(<[u8]>::reverse);
        }
        recording.extend(&bytes.chunks_exact(size).map(sample).collect::<Vec<_>>())?;
        if bytes.len() < at_once {
            return Ok(());
        }
    }
}

/// The start of a regular file with this format, for a decoder that accepts no other.
fn plain_header(format: &[u8], data_length: u32) -> Vec<u8> {
    let format = &format[..format.len() & !1];
    let length = format.len() as u32;
    let [whole, length, data] =
        [20 + length + data_length, length, data_length].map(u32::to_le_bytes);
    [b"RIFF", &whole[..], b"WAVEfmt ", &length, format, b"data", &data].concat()
}

impl Chunks {
    fn read(file: &mut Box<dyn Stream>) -> io::Result<Self> {
        let start = file.stream_position()?;
        let end = file.seek(SeekFrom::End(0))?;
        let mut read = |at: u64, length: u64| {
            let mut bytes = Vec::new();
            file.seek(SeekFrom::Start(at))?;
            file.take(length.min(MAX_CHUNK)).read_to_end(&mut bytes).map(|_| bytes)
        };
        let header = read(start, 12)?;
        let mut chunks = Self { big_endian: header.starts_with(b"RIFX"), ..Self::default() };
        let unfinished = start + u64::from(chunks.number(&header, 4, 4)) + 8 < end;
        let mut at = start + 12;
        // A file of nothing but empty chunks would otherwise take minutes.
        for _ in 0..1 << 16 {
            let header = read(at, 8)?;
            let Some(left) = end.checked_sub(at + 8) else { break };
            let mut length = u64::from(chunks.number(&header, 4, 4));
            match header.get(..4) {
                Some(b"fmt ") if chunks.format.is_none() => {
                    chunks.format = Some(read(at + 8, length)?)
                }
                Some(b"smpl") => chunks.sampler = read(at + 8, length)?,
                Some(b"data") if chunks.data.is_none() => {
                    // Some writers leave 0, and then the file's own length is not filled in either.
                    if length >= UNKNOWN_LENGTH || (length == 0 && unfinished) {
                        length = left;
                    }
                    (chunks.data, chunks.cut_off) =
                        (Some((at + 8, length.min(left))), length > left);
                }
                _ => {}
            }
            at += 8 + length;
            // A chunk of odd length is followed by a byte of padding, which some writers forget.
            if length % 2 == 1
                && !matches!(&read(at, 4)?[..], b"fmt " | b"data" | b"smpl" | b"LIST")
            {
                at += 1;
            }
        }
        Ok(chunks)
    }

    /// A field of a chunk; 0 beyond its end.
    fn number(&self, chunk: &[u8], at: usize, size: usize) -> u32 {
        let number = chunk.get(at..at + size).map_or(0, little_endian);
        if self.big_endian { number.swap_bytes() >> (32 - 8 * size) } else { number }
    }

    fn loop_points(&self, recording: &Recording) -> Option<LoopPoints> {
        let [count, kind, first, last] =
            [28, 40, 44, 48].map(|at| self.number(&self.sampler, at, 4));
        if count == 0 || last == 0 {
            return None;
        }
        if count > 1 || kind != 0 {
            recording.job.warn(error!("only its first loop is kept, and that plays forwards"));
        }
        Some(LoopPoints { start: first.into(), end: Some(u64::from(last) + 1) })
    }
}

fn a_law(code: u8) -> i16 {
    let code = i16::from(code ^ 0x55);
    let (exponent, step) = (code >> 4 & 7, (code & 15) * 16 + 8);
    let size = if exponent == 0 { step } else { (step + 256) << (exponent - 1) };
    if code >= 128 { size } else { -size }
}

fn mu_law(code: u8) -> i16 {
    let code = i16::from(!code);
    let size = (((code & 15) * 8 + 132) << (code >> 4 & 7)) - 132;
    if code >= 128 { -size } else { size }
}
