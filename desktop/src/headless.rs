//! Runs with no player: at full speed, on the input of a replay or on none.

use std::ops::ControlFlow;
use std::path::Path;

use brasa_hostcalls::FrameInput;
use brasa_machine::replay::Replay;
use brasa_machine::{Cartridge, Config, Error, History, Machine, Outcome};
use brasa_player::Card;
use brasa_vm::Revision;

use crate::disk::Disk;
use crate::interrupt::Interrupt;
use crate::options::{RunOptions, read_replay};
use crate::outputs::Outputs;
use crate::terminal::{self, settle};

/// The input of a run, and when that run stops.
pub struct Script {
    replay: Option<Replay>,
    ticks: Option<u64>,
    interrupt: Interrupt,
}

impl Script {
    pub fn open(input: Option<&Path>, ticks: Option<u64>) -> Result<Self, Error> {
        let replay = input.map(read_replay).transpose()?;
        replay.iter().filter_map(Replay::cut_notice).for_each(terminal::notice);
        Ok(Self { replay, ticks, interrupt: Interrupt::default() })
    }

    pub fn config(&self) -> Config {
        self.replay.as_ref().map(Replay::config).cloned().unwrap_or_default()
    }

    pub fn revision(&self) -> Option<Revision> {
        self.replay.as_ref()?.revision()
    }

    /// Has `step` run each tick, until the run is over or `step` fails.
    pub fn play(
        &self,
        machine: &mut Machine,
        mut step: impl FnMut(&mut Machine, FrameInput) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let none = History::default();
        let history = self.replay.as_ref().map_or(&none, Replay::history);
        let is_open_ended = self.ticks.is_some() || self.replay.is_none();
        let end = if is_open_ended { u64::MAX } else { history.frames() };
        let stop = history.play(machine, end, |machine, input| {
            if self.interrupt.has_come() || self.ticks.is_some_and(|all| machine.ticks() >= all) {
                return ControlFlow::Break(Ok(()));
            }
            step(machine, input)
                .map_or_else(|why| ControlFlow::Break(Err(why)), ControlFlow::Continue)
        });
        stop.unwrap_or(Ok(()))
    }
}

/// [`play`], completing its files if a signal comes, and then dying of that signal.
pub fn run(
    cartridge: &Cartridge,
    mut script: Script,
    options: &RunOptions,
) -> Result<Outcome, Error> {
    script.interrupt = Interrupt::catch();
    let outcome = play(cartridge, &script, options);
    script.interrupt.deliver();
    outcome
}

/// Plays `script` once, and writes the files that `options` ask for.
pub fn play(
    cartridge: &Cartridge,
    script: &Script,
    options: &RunOptions,
) -> Result<Outcome, Error> {
    let mut config = options.overrides.apply(script.config());
    let mut card = open_card(cartridge, script, options)?;
    if let Some(card) = &card {
        config.card = card.newest().clone();
    }
    let mut machine = Machine::new(cartridge, config)?;
    let mut outputs = Outputs::start(&options.outputs, &machine)?;
    let listening = outputs.listens();
    let played = script.play(&mut machine, |machine, input| {
        let tick = if listening { machine.tick(input) } else { machine.tick_silently(input) };
        if let Some(card) = &mut card {
            if tick.card_committed {
                card.commit(&card.newest().clone(), machine.card());
            }
            card.take_failure().into_iter().for_each(terminal::notice);
        }
        outputs.observe(machine, &tick)?;
        terminal::write_log(&tick.log)
    });
    let played = played.or_else(|error| if error.is_closed_pipe() { Ok(()) } else { Err(error) });
    let ending = tell_ending(&machine);
    // One failure must not keep the other files from being completed.
    let written = outputs.finish(&mut machine, None);
    let saved = card.map_or(Ok(()), Card::finish);
    // A file that failed while playing fails again on finishing, and is told of once.
    let steps = [played.and(written), saved].map(|step| settle(step.map(|()| Outcome::Fine)));
    Ok(steps.into_iter().fold(ending, Outcome::max))
}

/// The card on disk, which a headless run uses only when told where it is.
fn open_card(
    cartridge: &Cartridge,
    script: &Script,
    options: &RunOptions,
) -> Result<Option<Card>, Error> {
    let Some(folder) = &options.save_dir else { return Ok(None) };
    if script.replay.as_ref().is_some_and(Replay::has_own_card) {
        terminal::notice("the replay brings its own memory card, so --save-dir is left untouched");
        return Ok(None);
    }
    let (card, notice) = Card::load(Disk::open(Some(folder))?, cartridge.save_id());
    notice.into_iter().for_each(terminal::notice);
    Ok(Some(card))
}

/// Tells of a trap or a panic, and gives the outcome that the program's end calls for.
pub fn tell_ending(machine: &Machine) -> Outcome {
    let Some(ending) = machine.ending() else { return Outcome::Fine };
    if let Some(fault) = machine.cartridge().fault(ending, machine.frame()) {
        terminal::say(format_args!("error: {fault}"));
    }
    ending.into()
}
