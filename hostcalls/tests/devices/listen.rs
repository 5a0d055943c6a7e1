//! Measures sound.

use crate::rig::Rig;
use std::f64::consts::TAU;
use std::ops::Range;

pub const RATE: f64 = 48_000.0;

/// One channel.
#[derive(Debug, PartialEq)]
pub struct Signal(pub Vec<i16>);

impl Rig {
    /// The left channel of the frames that follow.
    pub fn listen(&mut self, seconds: f64) -> Signal {
        Signal::of(&self.pass((seconds * 60.0).round() as usize), 0)
    }
}

impl Signal {
    pub fn of(samples: &[[i16; 2]], side: usize) -> Self {
        Self(samples.iter().map(|pair| pair[side]).collect())
    }

    pub fn during(&self, seconds: Range<f64>) -> Self {
        Self(self.0[(seconds.start * RATE) as usize..(seconds.end * RATE) as usize].to_vec())
    }

    pub fn peak(&self) -> i32 {
        self.0.iter().map(|&sample| i32::from(sample).abs()).max().unwrap_or(0)
    }

    /// The largest jump between neighbours, counting from the silence before.
    pub fn steepest(&self) -> i32 {
        let before = [0].iter().chain(&self.0);
        before.zip(&self.0).map(|(&a, &b)| (i32::from(a) - i32::from(b)).abs()).max().unwrap_or(0)
    }

    /// From the times at which it rises through zero.
    pub fn hertz(&self) -> f64 {
        let rising = self.0.windows(2).zip(0..).filter(|(pair, _)| pair[0] < 0 && pair[1] >= 0);
        let exact = |(pair, at): (&[i16], i32)| {
            f64::from(at) + f64::from(pair[0]) / (f64::from(pair[0]) - f64::from(pair[1]))
        };
        let times: Vec<f64> = rising.map(exact).collect();
        RATE * (times.len() - 1) as f64 / (times[times.len() - 1] - times[0])
    }

    /// The amplitude of one frequency.
    pub fn strength(&self, hertz: f64) -> f64 {
        let (mut real, mut imaginary, length) = (0.0, 0.0, self.0.len() as f64);
        for (at, &sample) in self.0.iter().enumerate() {
            let windowed = f64::from(sample) * (1.0 - (TAU * at as f64 / length).cos());
            let (sin, cos) = (TAU * hertz * at as f64 / RATE).sin_cos();
            (real, imaginary) = (real + windowed * cos, imaginary + windowed * sin);
        }
        2.0 * real.hypot(imaginary) / length
    }

    /// When it sounds, in seconds. Five milliseconds of silence part two stretches.
    pub fn stretches(&self) -> Vec<Range<f64>> {
        let mut stretches: Vec<Range<f64>> = Vec::new();
        for (at, _) in self.0.iter().enumerate().filter(|&(_, &sample)| sample != 0) {
            let time = at as f64 / RATE;
            match stretches.last_mut() {
                Some(last) if time - last.end < 0.005 => last.end = time,
                _ => stretches.push(time..time),
            }
        }
        stretches
    }

    /// The pitch of each stretch, as a MIDI note.
    pub fn notes(&self) -> Vec<i32> {
        let note = |time| (69.0 + 12.0 * (self.during(time).hertz() / 440.0).log2()).round() as i32;
        self.stretches().into_iter().map(note).collect()
    }
}

#[track_caller]
pub fn assert_near(actual: impl Into<f64>, expected: f64, tolerance: f64) {
    let actual = actual.into();
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}
