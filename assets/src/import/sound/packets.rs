//! The formats that Symphonia decodes: Vorbis, MP3, FLAC and ADPCM.

use std::io::ErrorKind;

use symphonia::core::audio::SampleBuffer;
use symphonia::core::codecs::{CODEC_TYPE_MP3, Decoder};
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatOptions, FormatReader, Packet};
use symphonia::core::io::{MediaSource, MediaSourceStream};

use super::{Recording, loops, quantize};
use crate::AssetError;
use crate::error::{Result, ensure, error};

/// More than an MP3 encoder pads a sound with. What goes on for longer is another file, joined on.
const MAX_PADDING: usize = 4 * 1152;

/// Adds the first track of `source` to the recording. Gives `false` if it is shorter than its
/// header says, and nothing has warned of that.
pub(super) fn decode<R: FormatReader>(
    recording: &mut Recording,
    source: impl MediaSource + 'static,
) -> Result<bool> {
    let source = MediaSourceStream::new(Box::new(source), Default::default());
    let options = FormatOptions { enable_gapless: true, ..Default::default() };
    let mut reader = R::try_new(source, &options).map_err(undecodable)?;
    let track = reader.default_track().ok_or_else(|| error!("it holds no sound"))?.clone();
    let format = &track.codec_params;
    let mut decoder =
        symphonia::default::get_codecs().make(format, &Default::default()).map_err(undecodable)?;
    let (job, start) = (recording.job, recording.frames());
    let (rate, speakers) = (format.sample_rate.unwrap_or(0), format.channels.unwrap_or_default());
    if start == 0
        && let Some(metadata) = reader.metadata().skip_to_latest()
    {
        let comments: Vec<_> =
            metadata.tags().iter().map(|it| (it.key.clone(), it.value.to_string())).collect();
        recording.loop_points = loops::from_comments(job, &comments, rate);
    }
    if !recording.set_format(rate, speakers.count(), speakers.bits())? {
        let seconds = recording.seconds();
        job.warn(error!("its rate or channels change at {seconds:.2} s; the rest is left out"));
        return Ok(true);
    }

    let (is_mp3, channels) = (format.codec == CODEC_TYPE_MP3, speakers.count());
    let (mut damage, mut padding, mut joined) = (None, Vec::new(), false);
    loop {
        let mut packet = match reader.next_packet() {
            Ok(packet) => packet,
            Err(Error::IoError(end)) if end.kind() == ErrorKind::UnexpectedEof => break,
            Err(cause) => {
                damage.get_or_insert((recording.seconds(), undecodable(cause)));
                break;
            }
        };
        let beyond_end = if is_mp3 { std::mem::take(&mut packet.trim_end) as usize } else { 0 };
        match decode_packet(&mut *decoder, &packet, channels) {
            Ok(samples) => {
                let kept = samples.len().saturating_sub(beyond_end.saturating_mul(channels));
                recording.extend(&samples[..kept])?;
                padding.extend(&samples[kept..]);
            }
            Err(cause) => _ = damage.get_or_insert((recording.seconds(), cause)),
        }
        joined |= padding.len() > MAX_PADDING * channels;
        if joined {
            recording.extend(&std::mem::take(&mut padding))?;
        }
    }
    // An MP3 file with no header to count its frames has only an estimate.
    let declared = format.n_frames.filter(|_| !is_mp3 || format.delay.is_some());
    let missing = declared.map_or(0, |it| it.saturating_sub(recording.frames() - start));
    match damage {
        Some((_, cause)) if recording.frames() == 0 => return Err(cause),
        Some((seconds, cause)) => job.warn(error!("a part at {seconds:.2} s is left out: {cause}")),
        None => return Ok(missing == 0),
    }
    Ok(true)
}

fn decode_packet(decoder: &mut dyn Decoder, packet: &Packet, channels: usize) -> Result<Vec<i16>> {
    let decoded = decoder.decode(packet).map_err(undecodable)?;
    ensure!(decoded.spec().channels.count() == channels, "its channels change");
    let mut buffer = SampleBuffer::<f32>::new(decoded.capacity() as u64, *decoded.spec());
    buffer.copy_interleaved_ref(decoded);
    Ok(buffer.samples().iter().map(|&sample| quantize(sample.into())).collect())
}

fn undecodable(cause: Error) -> AssetError {
    match cause {
        Error::Unsupported(what) => {
            error!("its encoding is not supported ({what}); save it as PCM")
        }
        Error::IoError(_) => error!("it is cut off or damaged"),
        _ => error!("it is damaged ({cause})"),
    }
}
