//! Checks and updates replays that are files, and puts the pictures of a difference beside them.

use brasa_desktop::files;
use brasa_machine::replay::{self, Comparison, Replay, Verdict, VerdictKind};
use brasa_machine::{Bitmap, Cartridge, Error};
use std::path::Path;

const PNG_LIMIT: usize = 16 << 20;
const ACTUAL_PICTURE: &str = "actual.png";
const COMPARISON: &str = "diff.png";

fn read_png(path: &Path) -> Result<Bitmap, Error> {
    Bitmap::from_screenshot(&files::read(path, PNG_LIMIT)?)
        .map_err(|problem| Error::invalid(path.display(), problem))
}

/// Plays `replay` on `cartridge`, and on `against` alongside if there is such an older build.
pub(crate) fn verify(
    cartridge: &Cartridge,
    replay: &Replay,
    against: Option<&Cartridge>,
    show_log: &dyn Fn(&[String]),
) -> Result<Verdict, Error> {
    replay::verify(cartridge, replay, &Comparison { against, read_png: &read_png, show_log })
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
