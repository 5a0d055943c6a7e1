//! The `test "…" { … }` blocks of a game's source.

use crate::project::{self, AssetCache, BuildOptions, FilesRead, Testing};
use brasa_compiler::Test;
use brasa_machine::wording::count;
use brasa_machine::{Config, Error, Machine, Outcome, TICKS_PER_SECOND};
use std::path::Path;

/// How much of the game's time a test may take.
const MAX_MINUTES: u64 = 10;
/// How many of the last lines that a failed test logged are shown.
const SHOWN_LINES: usize = 20;

fn options(testing: Testing) -> BuildOptions {
    BuildOptions { testing, ..BuildOptions::default() }
}

/// The tests of a source folder or a lone file, with the numbers that [`run`] knows them by.
pub(super) fn list(game: &Path) -> Result<Vec<(usize, Test)>, Error> {
    Ok(project::build(game, options(Testing::List))?.tests.into_iter().enumerate().collect())
}

/// Runs one test on a fresh machine.
pub(super) fn run(
    game: &Path,
    number: usize,
    assets: &AssetCache,
) -> Result<(Outcome, String), Error> {
    let (options, files_read) = (options(Testing::Run(number)), FilesRead::default());
    let cartridge = project::build_cached(game, options, &files_read, assets)?.cartridge;
    let (mut machine, mut log) = (Machine::new(&cartridge, Config::default())?, Vec::new());
    let (outcome, failure) = loop {
        let tick = machine.tick_silently(brasa_hostcalls::Input::default());
        log.extend(tick.log);
        log.drain(..log.len().saturating_sub(SHOWN_LINES));
        match tick
            .ending
            .map(|ending| (cartridge.fault(&ending, tick.frame), Outcome::from(&ending)))
        {
            Some((None, outcome)) => {
                return Ok((outcome, format!("passed in {}", count(tick.frame + 1, "frame"))));
            }
            Some((Some(fault), outcome)) => break (outcome, fault),
            None if machine.ticks() >= MAX_MINUTES * 60 * u64::from(TICKS_PER_SECOND) => {
                break (
                    Outcome::Failed,
                    format!("it has not ended after {MAX_MINUTES} minutes of the game's time"),
                );
            }
            None => {}
        }
    };
    Ok((
        outcome,
        log.iter()
            .fold(failure.trim_end().to_owned(), |text, line| format!("{text}\n  log: {line}")),
    ))
}
