//! `brasa run --headless`.

use super::interrupt::Interrupt;
use super::{RunOptions, Status, settle};
use crate::capture::Capture;
use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::machine::{Config, Machine};
use crate::replay::Replay;
use crate::store::{CardWriter, LoadedCard, Store};
use crate::terminal;
use crate::watch::Watcher;
use brasa_hostcalls::Input;
use std::path::Path;

pub(super) fn run(path: &Path, options: &RunOptions) -> Result<Status, Error> {
    let mut script = Script::open(options.input.as_deref(), options.ticks)?;
    if !options.watch {
        let cartridge = Cartridge::open(path)?;
        script.interrupt = Interrupt::catch();
        let status = play(&cartridge, &script, options);
        script.interrupt.deliver();
        return status;
    }
    let watcher = Watcher::start(path)?;
    let mut status = Status::Fine;
    let rebuilds = std::iter::from_fn(|| watcher.wait());
    for build in std::iter::once(Cartridge::open(path)).chain(rebuilds) {
        status = settle(build.and_then(|cartridge| play(&cartridge, &script, options)));
        terminal::say(format_args!("watching {} for changes", path.display()));
    }
    Ok(status)
}

/// The input of a run with no player, and when that run stops.
pub(super) struct Script {
    replay: Option<Replay>,
    ticks: Option<u64>,
    interrupt: Interrupt,
}

impl Script {
    pub fn open(input: Option<&Path>, ticks: Option<u64>) -> Result<Self, Error> {
        let replay = input.map(Replay::open).transpose()?;
        replay.iter().filter_map(Replay::cut_notice).for_each(terminal::notice);
        Ok(Self { replay, ticks, interrupt: Interrupt::default() })
    }

    pub fn config(&self) -> Config {
        self.replay.as_ref().map(Replay::config).cloned().unwrap_or_default()
    }

    /// The input of `machine`'s next tick, unless the run is over.
    pub fn next_input(&self, machine: &Machine) -> Option<Input> {
        let goes_on = match (self.ticks, &self.replay) {
            (Some(ticks), _) => machine.ticks() < ticks,
            (None, Some(replay)) => machine.frame() < replay.frames(),
            (None, None) => true,
        };
        let held = |replay: &Replay| replay.history().input_at(machine.frame());
        let input = || self.replay.as_ref().map(held).unwrap_or_default();
        (goes_on && machine.ending().is_none() && !self.interrupt.has_come()).then(input)
    }
}

fn play(cartridge: &Cartridge, script: &Script, options: &RunOptions) -> Result<Status, Error> {
    let mut config = options.configure(script.config());
    let saves = open_card(cartridge, script, options)?.map(|loaded| {
        loaded.notice.iter().for_each(terminal::notice);
        config.card = loaded.card;
        loaded.writer
    });
    let mut machine = Machine::new(cartridge, config)?;
    let mut capture = Capture::start(options, &machine)?;
    let played = tick_to_the_end(&mut machine, script, &mut capture, saves.as_ref());
    let ending = tell_ending(&machine);
    // One failure must not keep the other files from being completed.
    let captured = capture.finish(&mut machine, None);
    let saved = saves.map_or(Ok(()), CardWriter::finish);
    // A file that failed while playing fails again on finishing, and is told of once.
    let steps = [played.and(captured), saved];
    Ok(steps.into_iter().map(|step| settle(step.map(|()| Status::Fine))).fold(ending, Status::max))
}

/// The card on disk, which a headless run uses only when told where it is.
fn open_card(
    cartridge: &Cartridge,
    script: &Script,
    options: &RunOptions,
) -> Result<Option<LoadedCard>, Error> {
    let Some(folder) = &options.save_dir else { return Ok(None) };
    if script.replay.as_ref().is_some_and(Replay::has_own_card) {
        terminal::notice("the replay brings its own memory card, so --save-dir is left untouched");
        return Ok(None);
    }
    Ok(Some(Store::open(Some(folder))?.load_card(cartridge.save_id())))
}

fn tick_to_the_end(
    machine: &mut Machine,
    script: &Script,
    capture: &mut Capture,
    saves: Option<&CardWriter>,
) -> Result<(), Error> {
    let listening = capture.listens();
    while let Some(input) = script.next_input(machine) {
        let tick = if listening { machine.tick(input) } else { machine.tick_silently(input) };
        if let Some(saves) = saves {
            if tick.card_committed {
                saves.save(machine.card());
            }
            saves.failure().into_iter().for_each(terminal::notice);
        }
        capture.observe(machine, &tick)?;
        match terminal::write_log(&tick.log) {
            Err(error) if error.is_closed_pipe() => break,
            written => written?,
        }
    }
    Ok(())
}

/// Tells of a trap or a panic, and gives the status that the program's end calls for.
pub(super) fn tell_ending(machine: &Machine) -> Status {
    let Some(ending) = machine.ending() else { return Status::Fine };
    if let Some(fault) = machine.cartridge().fault(ending, machine.frame()) {
        terminal::say(format_args!("error: {fault}"));
    }
    ending.into()
}
