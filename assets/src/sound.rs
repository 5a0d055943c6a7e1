//! The sound bank: 16-bit samples at the rate they were recorded at.

use crate::error::{Result, ensure};

/// A mono or stereo recording.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sound {
    rate: u32,
    channels: u8,
    samples: Vec<i16>,
}

impl Sound {
    /// The highest sample rate that a sound may have.
    pub const MAX_RATE: u32 = 768_000;

    /// Takes samples with left and right alternating if there are two channels.
    pub fn new(rate: u32, channels: u8, samples: Vec<i16>) -> Result<Self> {
        Self::check_rate(rate)?;
        ensure!(matches!(channels, 1 | 2), "a sound has 1 or 2 channels, not {channels}");
        ensure!(samples.len().is_multiple_of(channels.into()), "the last sample has no partner");
        Ok(Self { rate, channels, samples })
    }

    pub(crate) fn check_rate(rate: u32) -> Result<()> {
        let most = Self::MAX_RATE;
        ensure!((1..=most).contains(&rate), "the sample rate is {rate} Hz, outside 1 to {most}");
        Ok(())
    }

    /// Frames a second.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// 1 or 2.
    pub fn channels(&self) -> u8 {
        self.channels
    }

    /// The samples, channels interleaved.
    pub fn samples(&self) -> &[i16] {
        &self.samples
    }

    /// How many samples each channel has. It can be 0.
    pub fn frames(&self) -> usize {
        self.samples.len() / usize::from(self.channels)
    }
}
