//! `--update`: new checks for a replay, around the lines and comments that its author wrote.

use super::checks::Channel;
use super::header::{BUILD_KEYS, BuildLines};
use super::line::{Words, names_a_png};
use super::parse::{parse, whole_lines};
use super::record::CheckWriter;
use super::verdict::{Outcome, Verdict};
use super::{Replay, read_text};
use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::machine::Machine;
use crate::media::Bitmap;
use crate::store;
use std::fmt::Write;
use std::path::Path;

/// Accepts what `cartridge` does with the replay at `path`. A trap is never accepted.
pub(crate) fn update(cartridge: &Cartridge, path: &Path) -> Result<Verdict, Error> {
    let text = read_text(path)?;
    let channels = checked_channels(&text);
    // The old checks are not read, so damaged ones can be replaced.
    let authored: String = whole_lines(&text)
        .flat_map(|line| [if is_generated(line) { "#" } else { line }, "\n"])
        .collect();
    let replay = parse(path, &authored)?;
    let channels = match channels.as_slice() {
        [] if replay.pngs.is_empty() => Channel::ALL.to_vec(),
        _ => channels,
    };
    let mut verdict = Verdict::of(&replay);
    let mut machine = Machine::new(cartridge, replay.config().clone())?;
    let (mut writer, mut checks, mut pictures) =
        (CheckWriter::new(channels), String::new(), vec![]);
    while machine.frame() < replay.frames() && machine.ending().is_none() {
        let tick = machine.tick(replay.history.input_at(machine.frame()));
        writer.write(&mut checks, &mut machine, &tick);
        for png in replay.pngs_at(tick.frame).filter(|_| tick.frame_ended) {
            pictures.push((png, Bitmap::from(machine.picture())));
        }
    }
    writer.flush(&mut checks);
    verdict.conclude(&replay, &machine);
    if matches!(verdict.outcome, Outcome::Same) {
        pictures.iter().try_for_each(|(png, picture)| accept_picture(png, picture))?;
        let merged = merge(&text, &BuildLines(cartridge).to_string(), &checks, &replay);
        if merged != text {
            store::write_atomically(path, merged.as_bytes())?;
        }
        verdict.outcome = Outcome::Updated;
    }
    Ok(verdict)
}

/// Leaves a file alone if it already shows the picture, however it was compressed.
fn accept_picture(path: &Path, picture: &Bitmap) -> Result<(), Error> {
    match super::verify::read_png(path) {
        Ok(old) if old == *picture => Ok(()),
        _ => picture.write_png(path),
    }
}

fn frame_of(line: &str) -> Option<u64> {
    Words::of(line).next()?.parse().ok()
}

/// The word that says what a line is: the one after its frame, if it has one.
fn is_kind(line: &str, kind: &str) -> bool {
    let word = Words::of(line).nth(usize::from(frame_of(line).is_some()));
    word.is_some_and(|word| word.eq_ignore_ascii_case(kind))
}

fn is_generated(line: &str) -> bool {
    let mut kinds = BUILD_KEYS.into_iter().chain(Channel::ALL.map(Channel::name)).chain(["lag"]);
    kinds.any(|kind| is_kind(line, kind)) && !names_a_png(line)
}

/// A channel whose lines the author has deleted stays unchecked.
fn checked_channels(text: &str) -> Vec<Channel> {
    let checked = |channel: &Channel| whole_lines(text).any(|line| is_kind(line, channel.name()));
    Channel::ALL.into_iter().filter(checked).collect()
}

/// The authored lines of `text`, with `build` after its settings and `checks` in frame order.
fn merge(text: &str, build: &str, checks: &str, replay: &Replay) -> String {
    let mut merged = String::new();
    let mut build = Some(build);
    let mut checks = checks.lines().peekable();
    // A comment stays with the line below it.
    let mut comments = String::new();
    let end = replay.cut_off.then(|| format!("{} end", replay.frames()));
    for line in whole_lines(text).filter(|line| !is_generated(line)).chain(end.as_deref()) {
        if let Some(frame) = frame_of(line) {
            merged.extend(build.take());
            while let Some(check) = checks.next_if(|check| frame_of(check) < Some(frame)) {
                let _ = writeln!(merged, "{check}");
            }
        }
        let _ = writeln!(comments, "{line}");
        if Words::of(line).next().is_some() {
            merged.push_str(&std::mem::take(&mut comments));
        }
    }
    merged + &comments
}
