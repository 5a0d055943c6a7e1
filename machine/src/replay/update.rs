//! `--update`: new checks for a replay, around the lines and comments that its author wrote.

use super::Replay;
use super::checks::Channel;
use super::header::{BUILD_KEYS, BuildLines};
use super::line::names_a_png;
use super::parse::{parse, whole_lines};
use super::record::CheckWriter;
use super::verdict::{Verdict, VerdictKind};
use super::words::Words;
use crate::bitmap::Bitmap;
use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::machine::Machine;
use brasa_vm::Revision;
use std::fmt::Write;
use std::path::{Path, PathBuf};

/// A replay's new text, and what each of its PNGs now shows.
pub struct Updated {
    pub text: String,
    pub pictures: Vec<(PathBuf, Bitmap)>,
}

/// Accepts what `cartridge` does with the replay `text`, from the file at `path`. A run that traps
/// is never accepted, and gives nothing to write.
pub fn update(
    cartridge: &Cartridge,
    path: &Path,
    text: &str,
) -> Result<(Verdict, Option<Updated>), Error> {
    // The old checks are not read, so damaged ones can be replaced.
    let authored: String = whole_lines(text)
        .flat_map(|line| [if is_generated(line) { "#" } else { line }, "\n"])
        .collect();
    let (replay, channels) = (parse(path, &authored)?, checked_channels(text));
    let mut machine = Machine::new(cartridge, replay.config().clone())?;
    let mut writer = CheckWriter::new(channels.clone());
    let (mut checks, mut pictures) = (String::new(), Vec::new());
    replay.history.play_all(&mut machine, replay.frames(), |machine, input| {
        let tick = machine.tick(input);
        writer.write(&mut checks, machine, &tick);
        for png in replay.pngs_at(tick.frame).filter(|_| tick.frame_ended) {
            pictures.push((png, Bitmap::from(machine.picture())));
        }
    });
    writer.flush(&mut checks);
    let accepted = VerdictKind::Accepted(channels.into_iter().map(Channel::name).collect());
    let verdict = Verdict::of(&replay, &machine, accepted);
    let updated = matches!(verdict.kind, VerdictKind::Accepted(_)).then(|| {
        let text = merge(text, &BuildLines(cartridge).to_string(), &checks, &replay);
        Updated { text, pictures }
    });
    Ok((verdict, updated))
}

/// The revision on the `machine` line of `text`, even if other lines are damaged.
pub fn revision_named_in(text: &str) -> Option<Revision> {
    let line = whole_lines(text).find(|line| is_kind(line, "machine"))?;
    Revision::new(Words::of(line).nth(1)?.parse().ok()?)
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

/// A channel whose lines the author has deleted stays unchecked. A file with none gets them all.
fn checked_channels(text: &str) -> Vec<Channel> {
    let checked = |channel: &Channel| whole_lines(text).any(|line| is_kind(line, channel.name()));
    let channels: Vec<_> = Channel::ALL.into_iter().filter(checked).collect();
    if channels.is_empty() { Channel::ALL.to_vec() } else { channels }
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
