//! `brasa profile`.

use super::args::ProfileArgs;
use super::{Status, print};
use crate::profile::{Profile, Progress};
use crate::project::{self, BuildOptions};
use brasa_desktop::headless::tell_ending;
use brasa_desktop::{Interrupt, files, read_replay, terminal};
use brasa_hostcalls::FrameInput;
use brasa_machine::replay::Replay;
use brasa_machine::wording::count;
use brasa_machine::{Error, History, Machine, Outcome};
use std::ops::ControlFlow;

const PROFILED_TICKS: u64 = 600;

pub(super) fn profile(args: &ProfileArgs) -> Result<Status, Error> {
    let replay = args.input.as_deref().map(read_replay).transpose()?;
    let replay = replay.as_ref();
    replay.and_then(Replay::cut_notice).into_iter().for_each(terminal::notice);
    let last = replay.map(Replay::frames).filter(|_| args.ticks.is_none());
    if let Some(frames) = last.filter(|&frames| args.from >= frames.max(1)) {
        let (from, frames) = (args.from, count(frames, "frame"));
        let message =
            format!("--from {from} is past the replay's {frames}; --ticks plays beyond them");
        return Ok(super::wrong_usage(&message));
    }
    let options = BuildOptions::for_replay(replay.and_then(Replay::revision));
    let build = project::build(&args.cart.path, options)?;
    let config = replay.map(Replay::config).cloned().unwrap_or_default();
    let (none, interrupt) = (History::default(), Interrupt::catch());
    let history = replay.map_or(&none, Replay::history);
    let mut run = Run { machine: Machine::new(&build.cartridge, config)?, history, interrupt };

    run.play("seeking", End::Frame(args.from), |machine, input| drop(machine.tick_silently(input)));
    if run.machine.frame() < args.from || run.machine.ending().is_some() {
        let outcome = tell_ending(&run.machine).max(Outcome::Failed);
        let (played, from) = (count(run.machine.frame(), "frame"), args.from);
        terminal::say(format_args!(
            "error: nothing to profile from frame {from}: it stopped after {played}"
        ));
        run.interrupt.deliver();
        return Ok(Status::Done(outcome));
    }

    let mut profile = Profile::start(&mut run.machine, build.debug.as_deref(), args.time_all)?;
    let last_tick = run.machine.ticks().saturating_add(args.ticks.unwrap_or(PROFILED_TICKS));
    let end = last.map_or(End::Tick(last_tick), End::Frame);
    run.play("profiling", end, |machine, input| profile.tick(machine, input));
    profile.finish();
    if run.interrupt.has_come() {
        terminal::notice(format_args!("interrupted in frame {}", run.machine.frame()));
    }
    if let Some(path) = &args.svg {
        files::write_atomically(path, profile.flame_graph().as_bytes())?;
    }
    print(&profile.tables())?;
    let outcome = tell_ending(&run.machine);
    run.interrupt.deliver();
    Ok(Status::Done(outcome))
}

/// Where a stage of the run ends.
enum End {
    Frame(u64),
    Tick(u64),
}

struct Run<'a> {
    machine: Machine,
    history: &'a History,
    interrupt: Interrupt,
}

impl Run<'_> {
    /// Has `step` run each tick, until `end`, the end of the program or a signal.
    fn play(
        &mut self,
        doing: &'static str,
        end: End,
        mut step: impl FnMut(&mut Machine, FrameInput),
    ) {
        let (position, end): (fn(&Machine) -> u64, _) = match end {
            End::Frame(frame) => (Machine::frame, frame),
            End::Tick(tick) => (Machine::ticks, tick),
        };
        let mut progress = Progress::new(doing, position(&self.machine), end);
        self.history.play(&mut self.machine, u64::MAX, |machine, input| {
            if position(machine) >= end || self.interrupt.has_come() {
                return ControlFlow::Break(());
            }
            step(machine, input);
            progress.reach(position(machine), machine.frame());
            ControlFlow::Continue(())
        });
    }
}
