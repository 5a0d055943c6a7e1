//! A run that can be stopped anywhere and gone back into.
//!
//! Going back restores an earlier snapshot and plays the same input again, which gives the same run.

use super::launch::Game;
use crate::error::Error;
use crate::history::History;
use crate::machine::{Ending, Machine, Snapshot};
use brasa_compiler::debugger::Statement;
use brasa_hostcalls::Input;
use brasa_vm::Inspector;

const TICKS_BETWEEN_CHECKPOINTS: u64 = 30;
const MAX_CHECKPOINTS: usize = 32;
/// Checkpoints are thinned out further when their heaps add up to more than this.
const MAX_CHECKPOINT_BYTES: u64 = 256 << 20;

/// Which of the places before one instruction a moment is at, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Spot {
    /// At no instruction: before the first tick, or between two.
    Between,
    /// At the start of the statement with this index.
    Statement(usize),
    /// In the middle of a statement.
    Instruction,
    /// The instruction has trapped.
    Trapped,
}

/// A point in the run. Later ones are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moment {
    pub instructions: u64,
    pub spot: Spot,
}

const START: Moment = Moment { instructions: 0, spot: Spot::Between };

/// Is shown each moment that the program passes, and says whether to stop there.
pub(super) type Watch<'w> = dyn FnMut(&Inspector, Moment) -> bool + 'w;

struct Checkpoint {
    snapshot: Snapshot,
    ticks: u64,
    instructions: u64,
    heap_bytes: u64,
    logged: usize,
}

pub(super) struct Timeline<'g> {
    pub machine: Machine,
    pub now: Moment,
    /// Whether a watch is also shown the middles of statements, which is much slower.
    pub watches_instructions: bool,
    statements: &'g [Statement<'g>],
    /// For each pc, one more than the index of the first statement there; else 0.
    statement_at: Vec<u32>,
    history: History,
    /// The input of this many frames is settled.
    settled_frames: u64,
    checkpoints: Vec<Checkpoint>,
    /// How many lines the program has logged by now, and the most that it ever had.
    logged: usize,
    most_logged: usize,
    /// Lines that have been logged for the first time.
    pub fresh_log: Vec<String>,
}

impl<'g> Timeline<'g> {
    pub fn new(game: &Game, statements: &'g [Statement<'g>]) -> Result<Self, Error> {
        let mut statement_at = vec![0; game.cartridge.image().code.len() + 1];
        for (index, statement) in statements.iter().enumerate().rev() {
            statement_at[statement.pc() as usize] = index as u32 + 1;
        }
        let history =
            game.replay.as_ref().map(|replay| replay.history().clone()).unwrap_or_default();
        let mut timeline = Self {
            machine: Machine::new(&game.cartridge, game.config())?,
            now: START,
            watches_instructions: false,
            statements,
            statement_at,
            settled_frames: history.frames(),
            history,
            checkpoints: Vec::new(),
            logged: 0,
            most_logged: 0,
            fresh_log: Vec::new(),
        };
        timeline.add_checkpoint();
        Ok(timeline)
    }

    /// Runs to the end of the tick, unless `watch` stops it first: then it gives true.
    /// `live` is asked for the input of a frame that has never been played.
    pub fn advance(&mut self, live: impl FnOnce() -> Input, watch: Option<&mut Watch>) -> bool {
        if self.machine.frame() >= self.settled_frames {
            self.history.hold(self.machine.frame(), live());
            self.settled_frames = self.machine.frame() + 1;
        }
        let stopped = self.play(watch);
        let is_due =
            |last: &Checkpoint| self.machine.ticks() >= last.ticks + TICKS_BETWEEN_CHECKPOINTS;
        if !stopped
            && self.machine.ending().is_none()
            && self.checkpoints.last().is_some_and(is_due)
        {
            self.add_checkpoint();
        }
        stopped
    }

    fn play(&mut self, watch: Option<&mut Watch>) -> bool {
        let input = self.history.input_at(self.machine.frame());
        let Self { machine, now, statements, statement_at, watches_instructions, .. } = self;
        let tick = match watch {
            None => Some(machine.tick(input)),
            Some(watch) => machine.tick_observed(input, &mut |view| {
                let pc = view.pc();
                let first = (statement_at[pc as usize] as usize).checked_sub(1);
                if first.is_none() && !*watches_instructions {
                    return false;
                }
                let instructions = view.stats().instructions;
                let later = first.unwrap_or(statements.len())..statements.len();
                let here = later.take_while(|&index| statements[index].pc() == pc);
                let spots =
                    here.map(Spot::Statement).chain(first.is_none().then_some(Spot::Instruction));
                // The machine asks about an instruction again after a stop or a lag tick.
                spots.map(|spot| Moment { instructions, spot }).any(|moment| {
                    let is_new = moment > *now;
                    *now = moment.max(*now);
                    is_new && watch(view, moment)
                })
            }),
        };
        let stopped = tick.is_none();
        if !stopped {
            let spot = if let Some(Ending::Trap(_)) = self.machine.ending() {
                Spot::Trapped
            } else {
                Spot::Between
            };
            self.now =
                self.now.max(Moment { instructions: self.machine.vm().stats().instructions, spot });
        }
        let lines = tick.map_or_else(|| self.machine.take_log(), |tick| tick.log);
        let repeated = self.most_logged - self.logged;
        self.logged += lines.len();
        self.most_logged = self.most_logged.max(self.logged);
        self.fresh_log.extend(lines.into_iter().skip(repeated));
        stopped
    }

    /// Keeps the first checkpoint, many recent ones, and ever fewer in between.
    fn add_checkpoint(&mut self) {
        let (stats, ticks) = (self.machine.vm().stats(), self.machine.ticks());
        let (snapshot, logged) = (self.machine.snapshot(), self.logged);
        let all = &mut self.checkpoints;
        all.push(Checkpoint {
            snapshot,
            ticks,
            instructions: stats.instructions,
            heap_bytes: stats.heap_bytes,
            logged,
        });
        while all.len() > MAX_CHECKPOINTS
            || all.iter().map(|kept| kept.heap_bytes).sum::<u64>() > MAX_CHECKPOINT_BYTES
        {
            let gap_for_age = |&index: &usize| {
                ((all[index + 1].ticks - all[index - 1].ticks) << 16) / (ticks - all[index].ticks)
            };
            let Some(least_missed) = (1..all.len() - 1).min_by_key(gap_for_age) else { break };
            all.remove(least_missed);
        }
    }

    fn restore(&mut self, index: usize) -> Result<(), Error> {
        let checkpoint = &self.checkpoints[index];
        self.machine.restore(&checkpoint.snapshot)?;
        self.now = Moment { instructions: checkpoint.instructions, spot: Spot::Between };
        self.logged = checkpoint.logged;
        Ok(())
    }

    /// Plays frames that have been played before, until `watch` stops it or `ticks` have passed.
    fn replay(&mut self, ticks: u64, watch: &mut Watch) {
        while self.machine.ticks() < ticks
            && self.machine.ending().is_none()
            && !self.play(Some(watch))
        {}
    }

    /// Goes back to the latest earlier statement that is `wanted`, and says whether there is one.
    /// If not, it goes to the first statement of all.
    pub fn rewind(
        &mut self,
        wanted: &mut dyn FnMut(&Inspector, usize) -> bool,
    ) -> Result<bool, Error> {
        self.watches_instructions = false;
        let (origin, mut end) = (self.now, self.machine.ticks() + 1);
        for index in (0..self.checkpoints.partition_point(|kept| kept.ticks < end)).rev() {
            self.restore(index)?;
            let mut latest = None;
            self.replay(end, &mut |view, moment| {
                if moment < origin
                    && matches!(moment.spot, Spot::Statement(statement) if wanted(view, statement))
                {
                    latest = Some(moment);
                }
                moment >= origin
            });
            if let Some(found) = latest {
                self.restore(index)?;
                self.replay(end, &mut |_, moment| moment >= found);
                return Ok(true);
            }
            end = self.checkpoints[index].ticks;
        }
        self.restore(0)?;
        if origin > START {
            self.replay(1, &mut |_, moment| matches!(moment.spot, Spot::Statement(_)));
        }
        Ok(false)
    }
}
