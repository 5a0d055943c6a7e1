//! Recordings: folding any channels into two, and the compressed formats.

use std::io::{Cursor, ErrorKind};

use symphonia::core::audio::SampleBuffer;
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatOptions, FormatReader};
use symphonia::core::io::MediaSourceStream;
use symphonia::default::formats::{OggReader, WavReader};

use super::{MAX_FILE, wav, wrong_format};
use crate::error::{Result, ensure, error};
use crate::{AssetError, Sound};

/// What the left and the right take of each speaker in a WAV channel mask, in 256ths.
const SPEAKERS: [[i32; 2]; 11] = {
    let (left, right, centre, bass) = ([181, 0], [0, 181], [181, 181], [0, 0]);
    [[256, 0], [0, 256], centre, bass, left, right, left, right, centre, left, right]
};

/// Gathers frames of any number of channels into a mono or stereo sound.
pub(super) struct Recording {
    rate: u32,
    weights: Vec<[i32; 2]>,
    samples: Vec<i16>,
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<Sound> {
    if bytes.starts_with(b"OggS") {
        let opus = bytes.get(28..36) == Some(b"OpusHead");
        ensure!(!opus, "it is Ogg Opus; save it as Ogg Vorbis or WAV");
        let frames = ogg_length(&bytes).ok_or_else(|| error!("the Ogg file is cut off"))?;
        let mut recording = decompress::<OggReader>(bytes)?;
        // The decoder leaves the padding on a sound that fits in one page.
        recording.samples.truncate(frames.saturating_mul(recording.weights.len().min(2)));
        return recording.finish();
    }
    if bytes.get(8..12) != Some(b"WAVE") {
        return Err(wrong_format(&bytes, "a WAV or Ogg Vorbis sound"));
    }
    match wav::decode(&bytes)? {
        Some(sound) => Ok(sound),
        None => decompress::<WavReader>(bytes)?.finish(),
    }
}

/// The length in frames, if the pages run whole up to one that ends its stream.
fn ogg_length(mut bytes: &[u8]) -> Option<usize> {
    let mut length = None;
    while let Some((header, rest)) = bytes.split_first_chunk::<27>()
        && header.starts_with(b"OggS")
    {
        let count = usize::from(header[26]);
        let body: usize = rest.iter().take(count).map(|&size| usize::from(size)).sum();
        let position = u64::from_le_bytes(*header[6..].first_chunk()?);
        length = (header[5] & 4 != 0).then(|| usize::try_from(position).unwrap_or(usize::MAX));
        bytes = rest.get(count + body..)?;
    }
    length
}

fn decompress<R: FormatReader>(bytes: Vec<u8>) -> Result<Recording> {
    // The decoders assert on some damaged headers.
    std::panic::catch_unwind(|| decode_packets::<R>(bytes))
        .unwrap_or_else(|_| Err(error!("the sound is damaged")))
}

fn decode_packets<R: FormatReader>(bytes: Vec<u8>) -> Result<Recording> {
    let source = MediaSourceStream::new(Box::new(Cursor::new(bytes)), Default::default());
    let options = FormatOptions { enable_gapless: true, ..Default::default() };
    let mut reader = R::try_new(source, &options).map_err(undecodable)?;
    let track = reader.default_track().ok_or_else(|| error!("it holds no sound"))?.clone();
    let format = &track.codec_params;
    let mut decoder =
        symphonia::default::get_codecs().make(format, &Default::default()).map_err(undecodable)?;
    let speakers = format.channels.unwrap_or_default();
    let mut recording =
        Recording::new(format.sample_rate.unwrap_or(0), speakers.count(), speakers.bits())?;
    loop {
        let packet = match reader.next_packet() {
            Ok(packet) if packet.track_id() == track.id => packet,
            Ok(_) => continue,
            Err(Error::IoError(end)) if end.kind() == ErrorKind::UnexpectedEof => break,
            Err(cause) => return Err(undecodable(cause)),
        };
        let decoded = decoder.decode(&packet).map_err(undecodable)?;
        let mut buffer = SampleBuffer::<f32>::new(decoded.capacity() as u64, *decoded.spec());
        buffer.copy_interleaved_ref(decoded);
        recording.extend(buffer.samples().iter().map(|&sample| quantize(sample.into())))?;
    }
    Ok(recording)
}

fn undecodable(cause: Error) -> AssetError {
    match cause {
        Error::Unsupported(what) => {
            error!("its encoding is not supported ({what}); save it as PCM")
        }
        Error::ResetRequired => error!("it is several recordings joined; save it as one"),
        _ => error!("the sound is damaged: {cause}"),
    }
}

/// A sample from -1 to 1 in 16 bits. Louder ones are clipped.
pub(super) fn quantize(sample: f64) -> i16 {
    libm::round(sample * 32768.0) as i16
}

impl Recording {
    /// `mask` names the speakers as WAV files do; 0 means the usual ones.
    pub fn new(rate: u32, channels: usize, mask: u32) -> Result<Self> {
        Sound::check_rate(rate)?;
        ensure!(channels > 0, "the sound has no channels");
        let usual = match channels {
            4 => 0x33,
            5 => 0x37,
            _ => u32::MAX,
        };
        let mask = if mask == 0 { usual } else { mask };
        let named = (0..).zip(SPEAKERS).filter(|(bit, _)| mask >> bit & 1 == 1).map(|(_, it)| it);
        let weights = named.chain(std::iter::repeat([128, 128])).take(channels).collect();
        Ok(Self { rate, weights, samples: Vec::new() })
    }

    /// Adds whole frames, channels interleaved.
    pub fn extend(&mut self, samples: impl ExactSizeIterator<Item = i16>) -> Result<()> {
        let channels = self.weights.len();
        let total = self.samples.len() + samples.len() / channels * channels.min(2);
        let most = MAX_FILE >> 20;
        ensure!(total * 2 <= MAX_FILE, "as 16-bit samples it passes the limit of {most} MiB");
        if channels <= 2 {
            self.samples.extend(samples);
            return Ok(());
        }
        for frame in samples.collect::<Vec<_>>().chunks_exact(channels) {
            self.samples.extend([0, 1].map(|side| {
                let parts = frame.iter().zip(&self.weights);
                let sum: i64 =
                    parts.map(|(&it, weight)| i64::from(it) * i64::from(weight[side])).sum();
                (sum >> 8).clamp(i16::MIN.into(), i16::MAX.into()) as i16
            }));
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Sound> {
        Sound::new(self.rate, self.weights.len().min(2) as u8, self.samples)
    }
}
