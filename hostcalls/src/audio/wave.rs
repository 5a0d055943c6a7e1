//! Oscillators and sample playback. Each is a function of its position alone, which is what lets
//! the mixer skip ahead without computing any sound.

use super::BLOCK;
use super::note::FRACTION_BITS;
use crate::library::scramble;
use crate::table::host_enum;
use brasa_assets::Sound;

/// An oscillator's height. A narrow pulse has no offset, and so reaches nearly twice this.
pub(super) const PEAK: i32 = 1 << 14;
/// Noise takes 16 new values in each cycle.
const NOISE_SHIFT: u32 = FRACTION_BITS - 4;

pub(super) type Block = [i32; BLOCK];

host_enum! {
    pub(super) enum Wave { Pulse, Triangle, Saw, Noise, Sine, }
}

#[inline]
fn phase(position: u64) -> u32 {
    (position << (32 - FRACTION_BITS)) as u32
}

#[inline]
fn triangle(phase: u32) -> i32 {
    let from_top = (phase.wrapping_sub(1 << 30) as i32) >> 16;
    PEAK - from_top.abs()
}

/// An odd polynomial of the triangle, within 0.02% of a true sine.
#[inline]
pub(super) fn sine(phase: u32) -> i32 {
    let x = triangle(phase);
    let square = (x * x) >> 14;
    (x * (25_728 - ((square * (10_519 - ((square * 1175) >> 14))) >> 14))) >> 14
}

/// The drop is rounded over the two samples next to it, or high notes would alias harshly.
#[inline]
fn saw(phase: u32, step: u32) -> i32 {
    let ramp = (phase >> 17) as i32 - PEAK;
    let rounding = |distance: u32| {
        let nearness = (u64::from(step - distance) * PEAK as u64 / u64::from(step)) as i32;
        nearness * nearness / PEAK
    };
    if phase < step {
        ramp + rounding(phase)
    } else if !phase < step {
        ramp - rounding(!phase)
    } else {
        ramp
    }
}

#[inline]
fn noise(index: u64) -> i32 {
    (scramble(index) as i64 >> 49) as i32
}

#[inline]
fn fill(out: &mut Block, mut position: u64, step: u32, height: impl Fn(u64) -> i32) {
    for sample in out {
        *sample = height(position);
        position = position.wrapping_add(step.into());
    }
}

pub(super) fn oscillate(out: &mut Block, wave: Wave, duty: u8, position: u64, step: u32) {
    let (width, edge) = (u32::from(duty) << 24, phase(step.into()));
    match wave {
        Wave::Pulse => fill(out, position, step, |at| {
            saw(phase(at).wrapping_sub(width), edge) - saw(phase(at), edge)
        }),
        Wave::Triangle => fill(out, position, step, |at| triangle(phase(at))),
        Wave::Saw => fill(out, position, step, |at| saw(phase(at) ^ 1 << 31, edge)),
        Wave::Noise => fill(out, position, step, |at| noise(at >> NOISE_SHIFT)),
        Wave::Sine => fill(out, position, step, |at| sine(phase(at))),
    }
}

pub(super) fn hiss(out: &mut Block, position: u64, step: u32) {
    fill(out, position, step, |at| (noise((at >> NOISE_SHIFT) + 1) - noise(at >> NOISE_SHIFT)) / 2);
}

/// One channel of a sound, interpolated. Past its end it holds the last value, for the voice to
/// fade out, unless it loops.
pub(super) fn resample(
    out: &mut Block,
    sound: &Sound,
    channel: usize,
    looped: bool,
    position: u64,
    step: u32,
) {
    let (samples, channels) = (sound.samples(), usize::from(sound.channels()));
    let frames = sound.frames() as u64;
    if frames == 0 {
        return out.fill(0);
    }
    let value = |frame: u64| {
        let frame = match frame {
            _ if frame < frames => frame,
            _ if looped => frame % frames,
            _ => frames - 1,
        };
        i32::from(samples[frame as usize * channels + channel])
    };
    fill(out, position, step, |at| {
        let (frame, between) = (at >> FRACTION_BITS, (phase(at) >> 17) as i32);
        value(frame) + (((value(frame + 1) - value(frame)) * between) >> 15)
    });
}
