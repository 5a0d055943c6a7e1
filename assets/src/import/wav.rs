//! WAV files of separate samples, including the irregular ones that recorders and pipes write.

use super::sound::{Recording, quantize};
use crate::Sound;
use crate::error::{Result, ensure, error};

const INTEGER: u32 = 1;
const FLOAT: u32 = 3;
const A_LAW: u32 = 6;
const MU_LAW: u32 = 7;
const EXTENSIBLE: u32 = 0xfffe;
/// A writer that cannot seek leaves a length at least this large in place of the true one.
const UNKNOWN_LENGTH: usize = 0x7fff_0000;

/// Gives `None` for an encoding in blocks, such as ADPCM.
pub(super) fn decode(bytes: &[u8]) -> Result<Option<Sound>> {
    ensure!(!bytes.starts_with(b"RIFX"), "it is a big-endian WAV file; save it as an ordinary one");
    let format = chunk(bytes, "fmt ")?;
    ensure!(format.len() >= 16, "the WAV file is damaged: its format chunk is too short");
    let field = |at: usize, size: usize| format.get(at..at + size).map_or(0, little_endian);
    let extensible = field(0, 2) == EXTENSIBLE;
    let (encoding, mask) = if extensible { (field(24, 2), field(20, 4)) } else { (field(0, 2), 0) };
    let (channels, frame_size, bits) = (field(2, 2) as usize, field(12, 2) as usize, field(14, 2));
    let mut recording = Recording::new(field(4, 4), channels, mask)?;
    let data = chunk(bytes, "data")?;

    let size = frame_size / channels;
    let sample: fn(&[u8]) -> i16 = match (encoding, size) {
        (INTEGER, 1) => |it| (i16::from(it[0]) - 128) << 8,
        // ALSA's recorder keeps 24 bits in the low end of four bytes.
        (INTEGER, 4) if bits == 24 && !extensible => |it| i16::from_le_bytes([it[1], it[2]]),
        (INTEGER, 2..=8) => |it| little_endian(&it[it.len() - 2..]) as i16,
        (FLOAT, 4) => |it| quantize(f32::from_bits(little_endian(it)).into()),
        (FLOAT, 8) => |it| quantize(it.try_into().map_or(0.0, f64::from_le_bytes)),
        (A_LAW, 1) => |it| a_law(it[0]),
        (MU_LAW, 1) => |it| mu_law(it[0]),
        (INTEGER | FLOAT, _) => return Err(error!("the WAV file has samples of {size} bytes")),
        _ => return Ok(None),
    };
    let whole_frames = &data[..data.len() - data.len() % (size * channels)];
    recording.extend(whole_frames.chunks_exact(size).map(sample))?;
    recording.finish().map(Some)
}

fn chunk<'a>(file: &'a [u8], name: &str) -> Result<&'a [u8]> {
    let mut rest = &file[12..];
    while let Some((header, body)) = rest.split_at_checked(8) {
        let length = little_endian(&header[4..]) as usize;
        if header.starts_with(name.as_bytes()) {
            // Some writers leave 0 instead, and then the file's own length is not filled in either.
            let unfinished = length == 0 && little_endian(&file[4..8]) as usize + 8 < file.len();
            if length >= UNKNOWN_LENGTH || unfinished {
                return Ok(body);
            }
            return body.get(..length).ok_or_else(|| error!("the WAV file is cut off"));
        }
        rest = body.get(length.saturating_add(length % 2)..).unwrap_or_default();
    }
    Err(error!("the WAV file is cut off or damaged: it has no {} chunk", name.trim()))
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

fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u32::from(byte))
}
