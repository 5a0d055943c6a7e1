//! The sound bank: 16-bit samples at the rate they were recorded at, plain or compressed.

pub(crate) mod codec;

use std::ops::Range;
use std::sync::OnceLock;

use crate::error::{Result, ensure};
use crate::shared::SharedBytes;
use codec::{BLOCK_BYTES, BLOCK_FRAMES, Block, Encoder};

/// A mono or stereo recording.
#[derive(Debug, Clone)]
pub struct Sound {
    rate: u32,
    channels: u8,
    frames: usize,
    /// Those of a compressed sound are decoded only if they are all asked for.
    samples: OnceLock<Vec<i16>>,
    /// A block for each channel in turn.
    blocks: Option<SharedBytes>,
    loop_points: Option<Range<u32>>,
}

/// Reads one channel of a [`Sound`] at any place, decoding no more of it than is read.
#[derive(Debug)]
pub struct Channel<'a> {
    sound: &'a Sound,
    channel: usize,
    /// The even and the odd block that were last decoded, after their numbers.
    decoded: [(usize, Block); 2],
}

impl Sound {
    /// The highest sample rate that a sound may have.
    pub const MAX_RATE: u32 = 768_000;

    /// Takes samples with left and right alternating if there are two channels.
    pub fn new(rate: u32, channels: u8, samples: Vec<i16>) -> Result<Self> {
        Self::check_format(rate, channels)?;
        ensure!(samples.len().is_multiple_of(channels.into()), "the last sample has no partner");
        let frames = samples.len() / usize::from(channels);
        Ok(Self {
            rate,
            channels,
            frames,
            samples: samples.into(),
            blocks: None,
            loop_points: None,
        })
    }

    pub(crate) fn from_blocks(
        rate: u32,
        channels: u8,
        frames: u32,
        blocks: SharedBytes,
    ) -> Result<Self> {
        Self::check_format(rate, channels)?;
        let needed = u64::from(frames).div_ceil(BLOCK_FRAMES as u64) * u64::from(channels);
        ensure!(
            blocks.len() as u64 == needed * BLOCK_BYTES as u64,
            "its blocks do not fit its length"
        );
        let (frames, samples) = (frames as usize, OnceLock::new());
        Ok(Self { rate, channels, frames, samples, blocks: Some(blocks), loop_points: None })
    }

    /// The same sound in 3.6 bits a sample, which loses a little of it.
    pub fn compressed(&self) -> Result<Self> {
        let mut compressor = Compressor::new(self.channels);
        compressor.extend(self.samples());
        let sound = compressor.finish(self.rate)?;
        Ok(Self { loop_points: self.loop_points.clone(), ..sound })
    }

    /// Makes a looping sound go back to frame `frames.start` whenever it reaches `frames.end`.
    pub fn with_loop(mut self, frames: Range<u32>) -> Result<Self> {
        let inside = !frames.is_empty() && frames.end as usize <= self.frames;
        ensure!(inside, "a loop over frames {frames:?} does not fit a sound of {}", self.frames);
        self.loop_points = Some(frames);
        Ok(self)
    }

    fn check_format(rate: u32, channels: u8) -> Result<()> {
        Self::check_rate(rate)?;
        ensure!(matches!(channels, 1 | 2), "a sound has 1 or 2 channels, not {channels}");
        Ok(())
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

    /// The samples, channels interleaved. This decodes and keeps the whole of a compressed sound,
    /// which [`Self::channel`] does not.
    pub fn samples(&self) -> &[i16] {
        self.samples.get_or_init(|| {
            let count = usize::from(self.channels);
            let mut channels = [self.channel(0), self.channel(1)];
            (0..self.frames * count).map(|at| channels[at % count].sample(at / count)).collect()
        })
    }

    /// A reader of the left (0) or the right (1) channel. Those of a mono sound are the same.
    pub fn channel(&self, channel: usize) -> Channel<'_> {
        let channel = channel.min(usize::from(self.channels) - 1);
        Channel { sound: self, channel, decoded: [(usize::MAX, [0; BLOCK_FRAMES]); 2] }
    }

    /// How many samples each channel has. It can be 0.
    pub fn frames(&self) -> usize {
        self.frames
    }

    /// Whether it is kept compressed.
    pub fn is_compressed(&self) -> bool {
        self.blocks.is_some()
    }

    pub(crate) fn blocks(&self) -> Option<&[u8]> {
        self.blocks.as_deref()
    }

    /// The frames that repeat when it loops, if they are not all of it.
    pub fn loop_points(&self) -> Option<Range<u32>> {
        self.loop_points.clone()
    }
}

impl PartialEq for Sound {
    fn eq(&self, other: &Self) -> bool {
        let facts = |it: &Self| (it.rate, it.channels, it.frames, it.loop_points());
        facts(self) == facts(other)
            && self.blocks() == other.blocks()
            && (self.is_compressed() || self.samples() == other.samples())
    }
}

impl Eq for Sound {}

impl Channel<'_> {
    /// The sample of a frame; 0 beyond the end.
    #[inline]
    pub fn sample(&mut self, frame: usize) -> i16 {
        let channels = usize::from(self.sound.channels);
        if frame >= self.sound.frames {
            return 0;
        }
        let Some(blocks) = &self.sound.blocks else {
            return self.sound.samples()[frame * channels + self.channel];
        };
        let wanted = frame / BLOCK_FRAMES;
        let (number, block) = &mut self.decoded[wanted % 2];
        if *number != wanted {
            codec::decode(&blocks.as_chunks().0[wanted * channels + self.channel], block);
            *number = wanted;
        }
        block[frame % BLOCK_FRAMES]
    }
}

/// Compresses a sound as its samples come, so that they are never all in memory.
pub(crate) struct Compressor {
    encoders: Vec<Encoder>,
    /// The samples of the block being filled, interleaved.
    waiting: Vec<i16>,
    frames: u32,
    blocks: Vec<u8>,
}

impl Compressor {
    pub fn new(channels: u8) -> Self {
        let encoders = (0..channels).map(|_| Encoder::new()).collect();
        Self { encoders, waiting: Vec::new(), frames: 0, blocks: Vec::new() }
    }

    /// Adds whole frames, channels interleaved.
    pub fn extend(&mut self, mut samples: &[i16]) {
        let full = BLOCK_FRAMES * self.encoders.len();
        self.frames = self.frames.saturating_add((samples.len() / self.encoders.len()) as u32);
        while let Some(part) = samples.split_off(..full - self.waiting.len()) {
            self.waiting.extend(part);
            self.encode_block();
        }
        self.waiting.extend(samples);
    }

    fn encode_block(&mut self) {
        let channels = self.encoders.len();
        for (channel, encoder) in self.encoders.iter_mut().enumerate() {
            // The last block is filled with its last sample: a drop to 0 would coarsen its slice.
            let last = self.waiting.len() / channels - 1;
            let block =
                std::array::from_fn(|frame| self.waiting[frame.min(last) * channels + channel]);
            encoder.encode(&block, &mut self.blocks);
        }
        self.waiting.clear();
    }

    pub fn finish(mut self, rate: u32) -> Result<Sound> {
        if !self.waiting.is_empty() {
            self.encode_block();
        }
        self.blocks.shrink_to_fit();
        Sound::from_blocks(rate, self.encoders.len() as u8, self.frames, self.blocks.into())
    }
}
