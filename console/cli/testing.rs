//! The commands that play a game to find something out: `replay`, `test`, `monkey`, `profile`.

use super::args::{MonkeyArgs, ProfileArgs, ReplayArgs, TestArgs};
use super::headless::{Script, tell_ending};
use super::{Status, print};
use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::machine::Machine;
use crate::profile::Profile;
use crate::replay::{self, Replay};
use crate::terminal::{self, say};
use crate::wording::count;
use crate::{monkey, store, suite};

const PROFILED_TICKS: u64 = 600;

pub(super) fn replay(args: &ReplayArgs) -> Result<Status, Error> {
    let cartridge = Cartridge::open(&args.cart.path)?;
    let verdict = if args.update {
        replay::update(&cartridge, &args.replay)?
    } else {
        let older = args.against.as_deref().map(Cartridge::open).transpose()?;
        let replay = Replay::open(&args.replay)?;
        replay::verify(&cartridge, &replay, older.as_ref(), terminal::print_log)?
    };
    verdict.notices.iter().for_each(terminal::notice);
    let (status, message) = verdict.report(&cartridge, &args.replay);
    say(format_args!("{}: {message}", args.replay.display()));
    Ok(status)
}

pub(super) fn test(args: &TestArgs) -> Result<Status, Error> {
    let mut cases = suite::find(&args.dir)?;
    if let Some(shard) = args.shard {
        cases = shard.select(cases);
    }
    let results = suite::run(&cases, args.update);
    if let Some(path) = &args.junit {
        store::write_atomically(path, suite::junit(&results).as_bytes())?;
    }
    let failed = results.iter().filter(|result| result.status != Status::Fine).count();
    // A reader that has gone away must not turn a failure into a pass.
    terminal::print_log(&[format!("{} passed, {failed} failed", results.len() - failed)]);
    Ok(results.iter().map(|result| result.status).max().unwrap_or(Status::Fine))
}

pub(super) fn monkey(args: &MonkeyArgs) -> Result<Status, Error> {
    let cartridge = Cartridge::open(&args.cart.path)?;
    let Some(mut finding) = monkey::hunt(&cartridge, args.seed, args.ticks)? else {
        say(format_args!("no trap in {} with seed {}", count(args.ticks, "tick"), args.seed));
        return Ok(Status::Fine);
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
    replay::save_input(&output, &finding.config, &finding.history())?;
    say(format_args!("wrote {}, which reproduces it in {}", output.display(), size(&finding)));
    Ok(Status::from(&finding.ending))
}

pub(super) fn profile(args: &ProfileArgs) -> Result<Status, Error> {
    let cartridge = Cartridge::open(&args.cart.path)?;
    let ticks = args.ticks.or(args.input.is_none().then_some(PROFILED_TICKS));
    let script = Script::open(args.input.as_deref(), ticks)?;
    let mut machine = Machine::new(&cartridge, script.config())?;
    let mut profile = Profile::new(&cartridge);
    while let Some(input) = script.next_input(&machine) {
        profile.tick(&mut machine, input);
    }
    profile.finish();
    if let Some(path) = &args.svg {
        store::write_atomically(path, profile.flame_graph().as_bytes())?;
    }
    print(&profile.tables())?;
    Ok(tell_ending(&machine))
}
