//! The commands that play a game to find something out: `replay`, `test` and `monkey`.

use super::args::{MonkeyArgs, ReplayArgs, TestArgs};
use super::{FINE, Status};
use crate::project::{self, BuildOptions};
use crate::{monkey, replays, suite};
use brasa_desktop::terminal::{self, say};
use brasa_desktop::{files, read_replay_text};
use brasa_machine::replay::{self, Replay};
use brasa_machine::wording::count;
use brasa_machine::{Error, Outcome};
use std::path::Path;

pub(super) fn replay(args: &ReplayArgs) -> Result<Status, Error> {
    let text = read_replay_text(&args.replay)?;
    let options = BuildOptions::for_replay(replay::revision_named_in(&text));
    let open = |path: &Path| project::build(path, options).map(|build| build.cartridge);
    let cartridge = open(&args.cart.path)?;
    let verdict = if args.update {
        replays::update(&cartridge, &args.replay, &text)?
    } else {
        let older = args.against.as_deref().map(open).transpose()?;
        let replay = Replay::parse(&args.replay, &text)?;
        replays::with_rasterisers(|rasterisers| {
            replays::verify(&cartridge, &replay, older.as_ref(), &terminal::print_log, rasterisers)
        })?
    };
    verdict.notices.iter().for_each(terminal::notice);
    let message = replays::report(&verdict, &cartridge, &args.replay);
    say(format_args!("{}: {message}", args.replay.display()));
    Ok(Status::Done(verdict.outcome()))
}

pub(super) fn test(args: &TestArgs) -> Result<Status, Error> {
    let mut cases = suite::find(&args.dir)?;
    if let Some(shard) = args.shard {
        cases = shard.select(cases);
    }
    let results = suite::run(&cases, args.update);
    if let Some(path) = &args.junit {
        files::write_atomically(path, suite::junit(&results).as_bytes())?;
    }
    let failed = results.iter().filter(|result| result.outcome != Outcome::Fine).count();
    // A reader that has gone away must not turn a failure into a pass.
    terminal::print_log(&[format!("{} passed, {failed} failed", results.len() - failed)]);
    Ok(Status::Done(results.iter().map(|result| result.outcome).max().unwrap_or_default()))
}

pub(super) fn monkey(args: &MonkeyArgs) -> Result<Status, Error> {
    let cartridge = project::open(&args.cart.path)?;
    let Some(mut finding) = monkey::hunt(&cartridge, args.seed, args.ticks)? else {
        say(format_args!("no trap in {} with seed {}", count(args.ticks, "tick"), args.seed));
        return Ok(FINE);
    };
    let size = |finding: &monkey::Finding| {
        format!("{} and {}", count(finding.frames, "frame"), count(finding.presses(), "press"))
    };
    say(format_args!("found a fault after {}; shrinking it", size(&finding)));
    monkey::shrink(&cartridge, &mut finding)?;
    let fault = cartridge.fault(&finding.ending, finding.frames - 1).unwrap_or_default();
    say(format_args!("error: {fault}"));
    let output =
        args.output.clone().unwrap_or_else(|| format!("monkey-{}.replay", args.seed).into());
    let text = replay::input_only(&finding.config, &finding.history());
    files::write_atomically(&output, text.as_bytes())?;
    say(format_args!("wrote {}, which reproduces it in {}", output.display(), size(&finding)));
    Ok(Status::Done((&finding.ending).into()))
}
