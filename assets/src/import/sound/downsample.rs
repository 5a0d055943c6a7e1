//! Keeps one frame in every few, after filtering out what the lower rate cannot hold.

use std::f64::consts::PI;

/// How many frames of the lower rate the filter reaches to each side.
const REACH: usize = 16;
/// The part of the lower rate's range that is kept.
const CUTOFF: f64 = 0.88;
const ONE: f64 = (1 << 24) as f64;

pub(super) struct Downsampler {
    pub factor: u32,
    channels: usize,
    /// A sinc under a Hann window.
    taps: Vec<i64>,
    /// The samples that the next frame's taps start at, interleaved.
    waiting: Vec<i16>,
}

impl Downsampler {
    pub fn new(factor: u32, channels: u8) -> Self {
        let (reach, channels) = (REACH * factor as usize, usize::from(channels));
        let height = |tap: usize| {
            let distance = tap as f64 - reach as f64;
            let angle = PI * CUTOFF * distance / f64::from(factor);
            let sinc = if tap == reach { 1.0 } else { libm::sin(angle) / angle };
            sinc * (1.0 + libm::cos(PI * distance / reach as f64))
        };
        let sum: f64 = (0..=2 * reach).map(height).sum();
        let taps = (0..=2 * reach).map(|tap| libm::round(height(tap) / sum * ONE) as i64).collect();
        Self { factor, channels, taps, waiting: vec![0; reach * channels] }
    }

    pub fn convert(&mut self, samples: Vec<i16>) -> Vec<i16> {
        if self.factor == 1 {
            return samples;
        }
        self.waiting.extend(samples);
        let (mut out, channels) = (Vec::new(), self.channels);
        let stride = self.factor as usize * channels;
        for window in self.waiting.windows(self.taps.len() * channels).step_by(stride) {
            out.extend((0..channels).map(|channel| {
                let pairs = window[channel..].iter().step_by(channels).zip(&self.taps);
                let sum: i64 = pairs.map(|(&sample, tap)| i64::from(sample) * tap).sum();
                super::quantize(sum as f64 / ONE / 32768.0)
            }));
        }
        self.waiting.drain(..out.len() / channels * stride);
        out
    }

    /// The frames whose taps reach past the end.
    pub fn finish(mut self) -> Vec<i16> {
        let silence = if self.factor == 1 { 0 } else { self.taps.len() / 2 * self.channels };
        self.convert(vec![0; silence])
    }
}
