//! `brasa test`: every replay and test block under a folder, on every core.

mod blocks;
mod find;
mod junit;

pub(crate) use find::{Shard, find};
pub(crate) use junit::junit;

use crate::project::{self, MANIFEST};
use crate::replays;
use brasa_desktop::{read_replay, read_replay_text, terminal};
use brasa_machine::{Cartridge, Error, Outcome, wording};
use find::{Case, Kind};
use indicatif::{ProgressBar, ProgressStyle};
use std::collections::BTreeMap;
use std::num::NonZero;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// What came of one case.
pub(crate) struct CaseResult<'a> {
    case: &'a Case,
    pub outcome: Outcome,
    message: String,
    notices: Vec<String>,
    time: Duration,
}

/// Each cartridge folder, built once by whichever thread needs it first.
type Builds<'a> = BTreeMap<&'a Path, OnceLock<Result<Cartridge, String>>>;

/// Checks or updates `cases`, printing each result as it comes. They are given back in order.
pub(crate) fn run(cases: &[Case], update: bool) -> Vec<CaseResult<'_>> {
    let folders = cases.iter().filter_map(|case| case.cartridge.as_deref());
    let builds: Builds = folders.map(|folder| (folder, OnceLock::new())).collect();
    let progress = progress_bar(cases.len());
    let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let work = || {
        loop {
            let position = next.fetch_add(1, Ordering::Relaxed);
            let Some(case) = cases.get(position) else { break };
            progress.set_message(wording::printable(&case.name()));
            let result = run_case(case, &builds, update);
            progress.suspend(|| terminal::print_log(&result.lines()));
            progress.inc(1);
            results.lock().unwrap_or_else(PoisonError::into_inner).push((position, result));
        }
    };
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    thread::scope(|scope| {
        for _ in 1..cores.min(cases.len()) {
            // If the system has no thread to spare, the others do its share.
            let _ = thread::Builder::new()
                .stack_size(brasa_desktop::BUILD_STACK_BYTES)
                .spawn_scoped(scope, work);
        }
        work();
    });
    progress.finish_and_clear();
    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_by_key(|(position, _)| *position);
    results.into_iter().map(|(_, result)| result).collect()
}

/// It draws itself only on a terminal.
fn progress_bar(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {bar:30} {pos}/{len} {elapsed} {wide_msg}");
    let bar = ProgressBar::new(length as u64).with_style(style.expect("the template is valid"));
    bar.enable_steady_tick(Duration::from_millis(150));
    bar
}

fn run_case<'a>(case: &'a Case, builds: &Builds, update: bool) -> CaseResult<'a> {
    let started = Instant::now();
    let mut notices = Vec::new();
    let judged = match (&case.kind, &case.cartridge) {
        (Kind::Unbuilt(errors), _) => Err(errors.clone()),
        (Kind::Block(number, _), Some(game)) => {
            blocks::run(game, *number).map_err(|error| error.to_string())
        }
        _ => built(case, builds).and_then(|cartridge| {
            judge(cartridge, &case.file, update, &mut notices).map_err(|error| error.to_string())
        }),
    };
    let (outcome, message) = judged.unwrap_or_else(|message| (Outcome::BadFile, message));
    CaseResult { case, outcome, message, notices, time: started.elapsed() }
}

fn built<'a>(case: &Case, builds: &'a Builds) -> Result<&'a Cartridge, String> {
    let orphan = || format!("no folder that holds it has a {MANIFEST}");
    let folder = case.cartridge.as_deref().ok_or_else(orphan)?;
    let build = || project::open(folder).map_err(|error| error.to_string());
    builds[folder].get_or_init(build).as_ref().map_err(Clone::clone)
}

fn judge(
    cartridge: &Cartridge,
    path: &Path,
    update: bool,
    notices: &mut Vec<String>,
) -> Result<(Outcome, String), Error> {
    let verdict = if update {
        replays::update(cartridge, path, &read_replay_text(path)?)?
    } else {
        let replay = read_replay(path)?;
        if replay.is_cut_off() {
            return Ok((Outcome::Failed, "it has no `end` line, so it was cut off".to_owned()));
        }
        replays::verify(cartridge, &replay, None, &|_| {})?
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
