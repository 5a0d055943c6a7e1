//! Loop points, from the file or from the manifest.

use std::ops::Range;

use crate::error::{Result, ensure, error};
use crate::import::Job;

/// In frames. With no end, the loop goes to the end of the sound.
#[derive(Clone, Copy, Default)]
pub(super) struct LoopPoints {
    pub start: u64,
    pub end: Option<u64>,
}

/// Reads the comments that RPG Maker and other engines use, in frames or as `minutes:seconds`.
pub(super) fn from_comments(
    job: &Job,
    comments: &[(String, String)],
    rate: u32,
) -> Option<LoopPoints> {
    let frames = |wanted: &str| {
        let is_wanted = |key: &str| key.replace(['_', '-', ' '], "").eq_ignore_ascii_case(wanted);
        let (key, value) = comments.iter().find(|(key, _)| is_wanted(key))?;
        let frames = value.trim().parse().ok().or_else(|| {
            let add = |seconds: f64, part: &str| Some(seconds * 60.0 + part.parse::<f64>().ok()?);
            let seconds = value.trim().split(':').try_fold(0.0, add).filter(|&it| it >= 0.0)?;
            Some(libm::round(seconds * f64::from(rate)) as u64)
        });
        if frames.is_none() {
            job.warn(error!("its {key} is {value:?}, which is not a number of samples"));
        }
        frames
    };
    let (start, length, end) = (frames("LOOPSTART"), frames("LOOPLENGTH"), frames("LOOPEND"));
    let first = start.unwrap_or(0);
    let end =
        length.filter(|&it| it > 0).map(|it| first.saturating_add(it)).or(end.filter(|&it| it > 0));
    start.or(end).map(|_| LoopPoints { start: first, end })
}

/// The frames that repeat, if they are not the whole sound. The manifest overrides the file.
pub(super) fn choose(
    job: &Job,
    own: Option<LoopPoints>,
    rate: u32,
    frames: u64,
) -> Result<Option<Range<u32>>> {
    let own = own.unwrap_or_default();
    let given =
        |key, value: Option<f64>| value.map(|it| frame_at(job, key, it, rate, frames)).transpose();
    let (start, end) =
        (given("loop_start", job.settings.loop_start)?, given("loop_end", job.settings.loop_end)?);
    let by_manifest = start.or(end).is_some();
    let (start, end) =
        (start.unwrap_or(own.start), end.or(own.end).map_or(frames, |it| it.min(frames)));
    if (start, end) == (0, frames) {
        return Ok(None);
    }
    let [from, to] = [start, end].map(|frame| frame as f64 / f64::from(rate));
    if start >= end {
        ensure!(
            !by_manifest,
            "its loop starts at {from:.3} s, which is not before its end at {to:.3} s"
        );
        job.warn(error!("its loop points lie outside it, so the whole of it loops"));
        return Ok(None);
    }
    if !job.settings.rules.loop_points {
        job.warn_of_revision(error!("its loop from {from:.3} s to {to:.3} s is ignored"));
        return Ok(None);
    }
    Ok(Some(start as u32..end as u32))
}

fn frame_at(job: &Job, key: &str, value: f64, rate: u32, frames: u64) -> Result<u64> {
    let (rate, length) = (f64::from(rate), frames as f64 / f64::from(rate));
    // A length that was rounded to the millisecond still counts as the end.
    if (0.0..=length + 0.001).contains(&value) {
        return Ok(frames.min(libm::round(value * rate) as u64));
    }
    let counts_samples =
        value == libm::trunc(value) && (rate / 100.0..=frames as f64).contains(&value);
    ensure!(counts_samples, "`{key}` is {value} s, and the sound lasts {length:.3} s");
    let seconds = value / rate;
    job.warn(error!("`{key}` is in seconds; {value} is taken as samples, which is {seconds} s"));
    Ok(value as u64)
}
