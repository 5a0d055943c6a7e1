//! Checks and updates replays that are files, and puts the pictures of a difference beside them.

use crate::cores;
use brasa_desktop::files;
use brasa_hostcalls::Drawing;
use brasa_machine::replay::{self, Comparison, Replay, Verdict, VerdictKind};
use brasa_machine::{Bitmap, Cartridge, Error};
use crossbeam_channel::{Receiver, Sender};
use std::path::Path;

const PNG_LIMIT: usize = 16 << 20;
const ACTUAL_PICTURE: &str = "actual.png";
const COMPARISON: &str = "diff.png";

fn read_png(path: &Path) -> Result<Bitmap, Error> {
    Bitmap::from_screenshot(&files::read(path, PNG_LIMIT)?)
        .map_err(|problem| Error::invalid(path.display(), problem))
}

/// How many threads can usefully rasterise for one that plays.
pub(crate) const MOST_RASTERISERS: usize = 3;

/// The way to threads that [`rasterise`]. They end once every clone has been dropped.
pub(crate) type Rasterisers = Sender<Vec<Drawing>>;

/// It is short, so that the thread that plays takes its share of the pictures when it is full.
pub(crate) fn queue() -> (Rasterisers, Receiver<Vec<Drawing>>) {
    crossbeam_channel::bounded(2)
}

pub(crate) fn rasterise(drawings: impl IntoIterator<Item = Drawing>) {
    drawings.into_iter().for_each(|drawing| _ = drawing.digest());
}

/// Runs `work`, with the other cores as its rasterisers.
pub(crate) fn with_rasterisers<T>(work: impl FnOnce(&Rasterisers) -> T) -> T {
    let (rasterisers, batches) = queue();
    let helper = || rasterise(batches.iter().flatten());
    cores::with_helpers(MOST_RASTERISERS, helper, move || work(&rasterisers))
}

/// Plays `replay` on `cartridge`, and on `against` alongside if there is such an older build.
pub(crate) fn verify(
    cartridge: &Cartridge,
    replay: &Replay,
    against: Option<&Cartridge>,
    show_log: &dyn Fn(&[String]),
    rasterisers: &Rasterisers,
) -> Result<Verdict, Error> {
    let share = |batch| {
        if let Err(refused) = rasterisers.try_send(batch) {
            rasterise(refused.into_inner());
        }
    };
    let comparison = Comparison { against, read_png: &read_png, show_log, share: Some(&share) };
    replay::verify(cartridge, replay, &comparison)
}

/// Accepts what `cartridge` does with the replay `text`, read from `path`. Files that are right stay untouched.
pub(crate) fn update(cartridge: &Cartridge, path: &Path, text: &str) -> Result<Verdict, Error> {
    let (verdict, updated) = replay::update(cartridge, path, text)?;
    let Some(updated) = updated else { return Ok(verdict) };
    for (png, picture) in &updated.pictures {
        if !read_png(png).is_ok_and(|old| old == *picture) {
            files::write_atomically(png, &picture.to_png())?;
        }
    }
    if updated.text != text {
        files::write_atomically(path, updated.text.as_bytes())?;
    }
    Ok(verdict)
}

/// The words for `verdict`. The pictures of a difference are written beside `replay`.
pub(crate) fn report(verdict: &Verdict, cartridge: &Cartridge, replay: &Path) -> String {
    // Those of an earlier failure would mislead.
    for ending in [ACTUAL_PICTURE, COMPARISON] {
        _ = std::fs::remove_file(replay.with_extension(ending));
    }
    let mut lines = vec![verdict.summary(cartridge)];
    let mut write = |bitmap: &Bitmap, ending, what| {
        let path = replay.with_extension(ending);
        lines.push(match files::write_atomically(&path, &bitmap.to_png()) {
            Ok(()) => format!("  {what}: {}", path.display()),
            Err(error) => format!("  {error}"),
        });
    };
    if let VerdictKind::Differs(difference) = &verdict.kind
        && let Some(actual) = &difference.actual
    {
        write(actual, ACTUAL_PICTURE, "its picture");
        if let Some(expected) = &difference.expected {
            let comparison = Bitmap::comparison(expected, actual);
            write(&comparison, COMPARISON, "expected, actual and difference");
        }
    }
    lines.join("\n")
}
