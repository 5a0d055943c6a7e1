//! Oscillators and sample playback. Each is a function of its position alone, which is what lets
//! the mixer skip ahead without computing any sound.

use super::BLOCK;
use super::note::FRACTION_BITS;
use crate::library::scramble;
use crate::stored::{stored_as, v2};
use crate::table::host_enum;
use brasa_assets::Sound;
use multiversion::multiversion;
use std::ops::Range;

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

#[inline]
fn ramp(phase: u32) -> i32 {
    (phase >> 17) as i32 - PEAK
}

/// Rounds each drop of a ramp over the two samples next to it, or high notes would alias harshly.
/// `sign` is that with which the ramp went into `out`.
fn round_drops(out: &mut Block, start: u32, step: u32, sign: i32) {
    let rounding = |distance: u32| {
        let nearness = (u64::from(step - distance) * PEAK as u64 / u64::from(step)) as i32;
        sign * (nearness * nearness / PEAK)
    };
    let mut index = 0;
    while step > 0 && index <= BLOCK {
        let phase = start.wrapping_add(step.wrapping_mul(index as u32));
        if phase < step {
            if let Some(after) = out.get_mut(index) {
                *after += rounding(phase);
            }
            if let Some(before) = index.checked_sub(1) {
                out[before] -= rounding(!phase.wrapping_sub(step));
            }
        }
        index += 1 + (!phase / step).min(BLOCK as u32) as usize;
    }
}

#[inline]
fn noise(index: u64) -> i32 {
    (scramble(index) as i64 >> 49) as i32
}

#[inline]
fn fill(out: &mut Block, mut position: u64, step: u32, mut height: impl FnMut(u64) -> i32) {
    for sample in out {
        *sample = height(position);
        position = position.wrapping_add(step.into());
    }
}

/// As [`fill`], in the 32 bits that a repeating wave needs, which vectorise twice as wide.
#[inline(always)]
fn cycle(out: &mut Block, mut phase: u32, step: u32, height: impl Fn(u32) -> i32) {
    for sample in out {
        *sample = height(phase);
        phase = phase.wrapping_add(step);
    }
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn oscillate(out: &mut Block, wave: Wave, duty: u8, position: u64, step: u32) {
    let (start, turn) = (phase(position), phase(step.into()));
    match wave {
        Wave::Pulse => {
            let width = u32::from(duty) << 24;
            cycle(out, start, turn, |phase| ramp(phase.wrapping_sub(width)) - ramp(phase));
            round_drops(out, start.wrapping_sub(width), turn, 1);
            round_drops(out, start, turn, -1);
        }
        Wave::Saw => {
            let from_zero = start ^ 1 << 31;
            cycle(out, from_zero, turn, ramp);
            round_drops(out, from_zero, turn, 1);
        }
        Wave::Triangle => cycle(out, start, turn, triangle),
        Wave::Sine => cycle(out, start, turn, sine),
        Wave::Noise => fill(out, position, step, |at| noise(at >> NOISE_SHIFT)),
    }
}

pub(super) fn hiss(out: &mut Block, position: u64, step: u32) {
    fill(out, position, step, |at| (noise((at >> NOISE_SHIFT) + 1) - noise(at >> NOISE_SHIFT)) / 2);
}

/// The frames that a sound repeats, or if it does not loop, all of them.
#[inline]
pub(super) fn span(sound: &Sound, looped: bool) -> Range<u64> {
    match sound.loop_points().filter(|_| looped) {
        Some(points) => points.start.into()..points.end.into(),
        None => 0..sound.frames() as u64,
    }
}

/// Where a place past the end of a loop comes round to.
#[inline]
pub(super) fn wrapped(place: u64, span: &Range<u64>) -> u64 {
    if place < span.end {
        place
    } else {
        span.start + (place - span.start) % (span.end - span.start)
    }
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
    let span = span(sound, looped);
    if span.is_empty() {
        return out.fill(0);
    }
    // Inside the sound, a frame's number fits a `usize` on any host.
    let inside = |frame: u64| {
        (if looped { wrapped(frame, &span) } else { frame.min(span.end - 1) }) as usize
    };
    if sound.is_compressed() {
        let mut reader = sound.channel(channel);
        interpolate(out, position, step, |frame| reader.sample(inside(frame)));
    } else {
        let (samples, channels) = (sound.samples(), usize::from(sound.channels()));
        interpolate(out, position, step, |frame| samples[inside(frame) * channels + channel]);
    }
}

#[inline]
fn interpolate(out: &mut Block, position: u64, step: u32, mut sample: impl FnMut(u64) -> i16) {
    fill(out, position, step, |at| {
        let (frame, between) = (at >> FRACTION_BITS, (phase(at) >> 17) as i32);
        let (this, next) = (i32::from(sample(frame)), i32::from(sample(frame + 1)));
        this + (((next - this) * between) >> 15)
    });
}

stored_as!(enum Wave = v2::audio::Wave { Pulse, Triangle, Saw, Noise, Sine });
