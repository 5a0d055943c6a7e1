//! Gathers a decoder's samples into a mono or stereo sound, compressing a long one as they come.

use super::downsample::Downsampler;
use super::loops::{self, LoopPoints};
use crate::Sound;
use crate::error::{Result, ensure, error};
use crate::import::{Job, MAX_FILE};
use crate::sound::Compressor;

/// A sound that lasts longer is compressed.
const LONG_SECONDS: u64 = 10;
/// Over an hour at 48 kHz, and within [`MAX_FILE`] once compressed.
const MAX_COMPRESSED_FRAMES: u64 = 200_000_000;
/// Compressed at a higher rate, a minute would take over 3 MiB.
const MAX_COMPRESSED_RATE: u32 = 56_000;

/// What the left and the right take of each speaker in a WAV channel mask, in 256ths.
const SPEAKERS: [[i32; 2]; 11] = {
    let (left, right, centre, bass) = ([181, 0], [0, 181], [181, 181], [0, 0]);
    [[256, 0], [0, 256], centre, bass, left, right, left, right, centre, left, right]
};

pub(super) struct Recording<'a> {
    pub job: &'a Job<'a>,
    /// As the file gives them.
    pub loop_points: Option<LoopPoints>,
    /// Frames after this many are dropped.
    pub last_frame: u64,
    may_compress: bool,
    rate: u32,
    weights: Vec<[i32; 2]>,
    frames: u64,
    plain: Vec<i16>,
    compressing: Option<(Downsampler, Compressor)>,
}

impl<'a> Recording<'a> {
    pub fn new(job: &'a Job, may_compress: bool) -> Self {
        let (loop_points, rate, weights, frames, plain, compressing) = Default::default();
        let last_frame = u64::MAX;
        Self {
            job,
            loop_points,
            last_frame,
            may_compress,
            rate,
            weights,
            frames,
            plain,
            compressing,
        }
    }

    /// Says what the frames to come are like, and tells whether any earlier ones were the same.
    /// `mask` names the speakers as WAV files do; 0 means the usual ones.
    pub fn set_format(&mut self, rate: u32, channels: usize, mask: u32) -> Result<bool> {
        Sound::check_rate(rate)?;
        ensure!(channels > 0, "it has no channels");
        if self.frames > 0 {
            return Ok((rate, channels) == (self.rate, self.weights.len()));
        }
        let usual = match channels {
            4 => 0x33,
            5 => 0x37,
            _ => u32::MAX,
        };
        let mask = if mask == 0 { usual } else { mask };
        let named = (0..).zip(SPEAKERS).filter(|(bit, _)| mask >> bit & 1 == 1).map(|(_, it)| it);
        self.weights = named.chain(std::iter::repeat([128, 128])).take(channels).collect();
        self.rate = rate;
        Ok(true)
    }

    pub fn frames(&self) -> u64 {
        self.frames
    }

    pub fn seconds(&self) -> f64 {
        self.frames as f64 / f64::from(self.rate.max(1))
    }

    /// Warns that the rest is missing, or fails if that is all of it.
    pub fn cut_off(&self) -> Result<()> {
        ensure!(self.frames > 0, "it is cut off");
        self.job.warn(error!(
            "it is cut off or damaged; the {:.2} s that are there are kept",
            self.seconds()
        ));
        Ok(())
    }

    fn channels(&self) -> u8 {
        self.weights.len().min(2) as u8
    }

    fn is_long(&self) -> bool {
        self.frames > LONG_SECONDS * u64::from(self.rate)
    }

    /// Adds whole frames, channels interleaved.
    pub fn extend(&mut self, samples: &[i16]) -> Result<()> {
        let room = usize::try_from(self.last_frame.saturating_sub(self.frames));
        let frames = samples.chunks_exact(self.weights.len()).take(room.unwrap_or(usize::MAX));
        self.frames += frames.len() as u64;
        match self.weights.len() {
            channels @ ..=2 => self.plain.extend(&samples[..frames.len() * channels]),
            _ => self.plain.extend(frames.flat_map(|frame| fold(frame, &self.weights))),
        }
        if !self.job.settings.compress.unwrap_or(self.may_compress && self.is_long()) {
            let (small, most) = (self.plain.len() * 2 <= MAX_FILE, MAX_FILE >> 20);
            ensure!(small, "as 16-bit samples it passes the limit of {most} MiB");
            return Ok(());
        }
        let most = MAX_COMPRESSED_FRAMES;
        ensure!(self.frames <= most, "it passes the limit of {most} samples in a channel");
        let (factor, channels) = (self.rate.div_ceil(MAX_COMPRESSED_RATE), self.channels());
        let (downsampler, compressor) = self
            .compressing
            .get_or_insert_with(|| (Downsampler::new(factor, channels), Compressor::new(channels)));
        compressor.extend(&downsampler.convert(std::mem::take(&mut self.plain)));
        Ok(())
    }

    pub fn finish(self) -> Result<Sound> {
        let (job, channels) = (self.job, self.channels());
        if self.is_long() && !self.may_compress && job.settings.compress.is_none() {
            let mebibytes = (self.plain.len() * 2) as f64 / f64::from(1 << 20);
            job.warn_of_revision(error!("it is not compressed, and takes {mebibytes:.1} MiB"));
        }
        let points = loops::choose(job, self.loop_points, self.rate, self.frames)?;
        let (sound, factor) = match self.compressing {
            None => (Sound::new(self.rate, channels, self.plain)?, 1),
            Some((downsampler, mut compressor)) => {
                let factor = downsampler.factor;
                compressor.extend(&downsampler.finish());
                (compressor.finish((self.rate + factor / 2) / factor)?, factor)
            }
        };
        match points {
            Some(points) => sound.with_loop(points.start / factor..points.end.div_ceil(factor)),
            None => Ok(sound),
        }
    }
}

fn fold(frame: &[i16], weights: &[[i32; 2]]) -> [i16; 2] {
    [0, 1].map(|side| {
        let parts = frame.iter().zip(weights);
        let sum: i64 = parts.map(|(&it, weight)| i64::from(it) * i64::from(weight[side])).sum();
        (sum >> 8).clamp(i16::MIN.into(), i16::MAX.into()) as i16
    })
}
