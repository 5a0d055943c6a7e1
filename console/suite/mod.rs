//! `brasa test`: every replay and test block under a folder, on every core.

mod blocks;
mod find;
mod junit;

pub(crate) use find::{Shard, find};
pub(crate) use junit::junit;

use crate::cores;
use crate::project::{self, AssetCache, MANIFEST};
use crate::replays::{self, Rasterisers};
use brasa_desktop::{read_replay, read_replay_text, terminal};
use brasa_machine::{Cartridge, Error, Outcome, wording};
use find::{Case, Kind};
use indicatif::{ProgressBar, ProgressStyle};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::iter;
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// What came of one case.
pub(crate) struct CaseResult<'a> {
    case: &'a Case,
    pub outcome: Outcome,
    message: String,
    notices: Vec<String>,
    time: Duration,
}

/// What the cases of one game share.
#[derive(Default)]
struct Game {
    /// For its replays. It is built by whichever thread needs it first.
    cartridge: OnceLock<Result<Cartridge, String>>,
    /// For its test blocks, each of which has a build of its own.
    assets: AssetCache,
}

type Games<'a> = BTreeMap<&'a Path, Game>;

/// Checks or updates `cases`, printing each result as it comes. They are given back in order.
///
/// Each core takes one case after another, and then rasterises for those that are still playing.
pub(crate) fn run(cases: &[Case], update: bool) -> Vec<CaseResult<'_>> {
    let folders = cases.iter().filter_map(|case| case.cartridge.as_deref());
    let games: Games = folders.map(|folder| (folder, Game::default())).collect();
    let progress = progress_bar(cases.len());
    let (rasterisers, batches) = replays::queue();
    // Each case has a clone of `rasterisers`, so the queue closes when the last case ends.
    let mut waiting: Vec<_> = cases.iter().enumerate().zip(iter::repeat(rasterisers)).collect();
    waiting.sort_by_cached_key(|((position, case), _)| (urgency(case), Reverse(*position)));
    let (waiting, results) = (Mutex::new(waiting), Mutex::new(Vec::new()));
    let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).pop();
    let work = || {
        for ((position, case), rasterisers) in iter::from_fn(next) {
            progress.set_message(wording::printable(&case.name()));
            let result = run_case(case, &games, update, &rasterisers);
            progress.suspend(|| terminal::print_log(&result.lines()));
            progress.inc(1);
            results.lock().unwrap_or_else(PoisonError::into_inner).push((position, result));
        }
        replays::rasterise(batches.iter().flatten());
    };
    cores::with_helpers(cases.len() + replays::MOST_RASTERISERS, work, work);
    progress.finish_and_clear();
    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_by_key(|(position, _)| *position);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Test blocks go first, as they answer soonest. Then the largest replays, so that no core is left
/// with a long one at the end.
fn urgency(case: &Case) -> u64 {
    match case.kind {
        Kind::Replay => case.file.metadata().map_or(0, |metadata| metadata.len()),
        Kind::Block(..) | Kind::Unbuilt(_) => u64::MAX,
    }
}

/// It draws itself only on a terminal.
fn progress_bar(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {bar:30} {pos}/{len} {elapsed} {wide_msg}");
    let bar = ProgressBar::new(length as u64).with_style(style.expect("the template is valid"));
    bar.enable_steady_tick(Duration::from_millis(150));
    bar
}

fn run_case<'a>(
    case: &'a Case,
    games: &Games,
    update: bool,
    rasterisers: &Rasterisers,
) -> CaseResult<'a> {
    let started = Instant::now();
    let mut notices = Vec::new();
    let judged = match (&case.kind, &case.cartridge) {
        (Kind::Unbuilt(errors), _) => Err(errors.clone()),
        (Kind::Block(number, _), Some(game)) => {
            blocks::run(game, *number, &games[game.as_path()].assets)
                .map_err(|error| error.to_string())
        }
        _ => built(case, games).and_then(|cartridge| {
            judge(cartridge, &case.file, update, &mut notices, rasterisers)
                .map_err(|error| error.to_string())
        }),
    };
    let (outcome, message) = judged.unwrap_or_else(|message| (Outcome::BadFile, message));
    CaseResult { case, outcome, message, notices, time: started.elapsed() }
}

fn built<'a>(case: &Case, games: &'a Games) -> Result<&'a Cartridge, String> {
    let orphan = || format!("no folder that holds it has a {MANIFEST}");
    let folder = case.cartridge.as_deref().ok_or_else(orphan)?;
    let build = || project::open(folder).map_err(|error| error.to_string());
    games[folder].cartridge.get_or_init(build).as_ref().map_err(Clone::clone)
}

fn judge(
    cartridge: &Cartridge,
    path: &Path,
    update: bool,
    notices: &mut Vec<String>,
    rasterisers: &Rasterisers,
) -> Result<(Outcome, String), Error> {
    let verdict = if update {
        replays::update(cartridge, path, &read_replay_text(path)?)?
    } else {
        let replay = read_replay(path)?;
        if replay.is_cut_off() {
            return Ok((Outcome::Failed, "it has no `end` line, so it was cut off".to_owned()));
        }
        replays::verify(cartridge, &replay, None, &|_| {}, rasterisers)?
    };
    notices.clone_from(&verdict.notices);
    Ok((verdict.outcome(), replays::report(&verdict, cartridge, path)))
}

impl CaseResult<'_> {
    fn lines(&self) -> Vec<String> {
        let word = if self.outcome == Outcome::Fine { "ok" } else { "FAILED" };
        let first = format!("{word:<7}{}: {}", self.case.name(), self.message.trim_end());
        let notices = self.notices.iter().map(|notice| format!("\n  notice: {notice}"));
        vec![wording::printable(&notices.fold(first, |text, notice| text + &notice))]
    }
}
