//! MOD, XM and S3M music, played through once at build time.

use std::collections::BTreeMap;

use xmrs::prelude::Module;
use xmrsplayer::prelude::XmrsPlayer;

use super::Recording;
use super::loops::LoopPoints;
use crate::error::{Result, ensure, error};
use crate::import::format::Format;

const RATE: u32 = 48_000;
const MAX_MINUTES: u32 = 30;
const FRAMES_AT_ONCE: usize = 4096;

pub(super) fn render(recording: &mut Recording, format: Format, bytes: &[u8]) -> Result<()> {
    let module = match format {
        Format::Xm => Module::load_xm(bytes),
        Format::S3m => Module::load_s3m(bytes),
        _ => Module::load_mod(bytes),
    };
    let module = module.map_err(|cause| error!("it is not whole tracker music ({cause})"))?;
    let mut player = XmrsPlayer::new(&module, RATE, 0);
    let too_long = || error!("it plays for longer than the limit of {MAX_MINUTES} minutes");
    if player.duration_seconds() > f64::from(MAX_MINUTES * 60) {
        return Err(too_long());
    }
    // It is stopped as it begins its second time through, which shows the row that it loops to.
    player.set_max_loop_count(2);
    recording.set_format(RATE, 2, 0)?;
    let (mut row_starts, mut row) = (BTreeMap::new(), usize::MAX);
    let mut samples = Vec::new();
    for frame in 0.. {
        let Some((left, right)) = player.sample(true) else { break };
        if player.get_loop_count() > 0 {
            let start = row_starts.get(&player.timeline_index());
            recording.loop_points = start.map(|&start| LoopPoints { start, end: None });
            break;
        } else if frame > u64::from(MAX_MINUTES * 60 * RATE) {
            return Err(too_long());
        }
        if player.timeline_index() != row {
            row = player.timeline_index();
            row_starts.entry(row).or_insert(frame);
        }
        samples.extend([left, right]);
        if samples.len() == FRAMES_AT_ONCE * 2 {
            recording.extend(&std::mem::take(&mut samples))?;
        }
    }
    recording.extend(&samples)?;
    ensure!(recording.frames() > 0, "it has no rows to play");
    Ok(())
}
