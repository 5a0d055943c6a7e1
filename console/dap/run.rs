//! A run that can be stopped at any instruction and gone back into, over the machine's timeline.

use super::launch::Game;
use brasa_compiler::debugger::Statement;
use brasa_hostcalls::FrameInput;
use brasa_machine::{Ending, Error, Keyframe, KeyframeLimits, Machine, Timeline};
use brasa_vm::Inspector;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// Stepping back must be quick even with a large heap, so keyframes are close and few.
const KEYFRAMES: KeyframeLimits =
    KeyframeLimits { bytes: 256 << 20, count: 32, bytes_per_tick: 1 << 20 };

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

pub(super) struct Run<'g> {
    pub timeline: Timeline,
    pub tracker: Tracker<'g>,
    /// The input of this many frames is settled.
    settled_frames: u64,
}

/// Follows where the machine is, and what it has logged.
pub(super) struct Tracker<'g> {
    pub now: Moment,
    /// Whether a watch is also shown the middles of statements, which is much slower.
    pub watches_instructions: bool,
    statements: &'g [Statement<'g>],
    /// For each pc, one more than the index of the first statement there; else 0.
    statement_at: Vec<u32>,
    /// How many lines the program has logged by now, and the most that it ever had.
    logged: usize,
    most_logged: usize,
    /// How many it had logged by the end of each tick that added to them.
    logged_by_tick: BTreeMap<u64, usize>,
    /// Lines that have been logged for the first time.
    pub fresh_log: Vec<String>,
}

impl<'g> Run<'g> {
    pub fn new(game: &Game, statements: &'g [Statement<'g>]) -> Result<Self, Error> {
        let mut statement_at = vec![0; game.cartridge.image().code.len() + 1];
        for (index, statement) in statements.iter().enumerate().rev() {
            statement_at[statement.pc() as usize] = index as u32 + 1;
        }
        let tracker = Tracker {
            now: START,
            watches_instructions: false,
            statements,
            statement_at,
            logged: 0,
            most_logged: 0,
            logged_by_tick: BTreeMap::new(),
            fresh_log: Vec::new(),
        };
        let mut timeline = Timeline::with_limits(&game.cartridge, game.config(), KEYFRAMES)?;
        if let Some(replay) = &game.replay {
            timeline.history = replay.history().clone();
        }
        Ok(Self { settled_frames: timeline.history.frames(), timeline, tracker })
    }

    /// Runs to the end of the tick, unless `watch` stops it first: then it gives true.
    /// `live` is asked for the input of a frame that has never been played.
    pub fn advance(
        &mut self,
        live: impl FnOnce() -> FrameInput,
        watch: Option<&mut Watch>,
    ) -> bool {
        let Timeline { machine, history, .. } = &mut self.timeline;
        let frame = machine.frame();
        if frame >= self.settled_frames {
            history.hold(frame, live());
            self.settled_frames = frame + 1;
        }
        let stopped = self.tracker.play(machine, history.input_at(frame), watch);
        if !stopped {
            self.timeline.offer_keyframe();
        }
        stopped
    }

    /// Plays again from `start`, until `watch` stops it or `ticks` have passed.
    fn replay(&mut self, start: &Keyframe, ticks: u64, watch: &mut Watch) -> Result<(), Error> {
        let Timeline { machine, history, .. } = &mut self.timeline;
        start.restore(machine)?;
        self.tracker.jump_to(machine);
        history.play(machine, u64::MAX, |machine, input| {
            let is_over =
                machine.ticks() >= ticks || self.tracker.play(machine, input, Some(watch));
            if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        Ok(())
    }

    /// Goes back to the latest earlier statement that is `wanted`, and says whether there is one.
    /// If not, it goes to the first statement of all.
    pub fn rewind(
        &mut self,
        wanted: &mut dyn FnMut(&Inspector, usize) -> bool,
    ) -> Result<bool, Error> {
        self.tracker.watches_instructions = false;
        let (origin, mut end) = (self.tracker.now, self.timeline.machine.ticks() + 1);
        loop {
            let start = self.timeline.keyframe_where(|keyframe| keyframe.ticks < end);
            let mut latest = None;
            self.replay(&start, end, &mut |view, moment| {
                if moment < origin
                    && matches!(moment.spot, Spot::Statement(statement) if wanted(view, statement))
                {
                    latest = Some(moment);
                }
                moment >= origin
            })?;
            if let Some(found) = latest {
                return self.replay(&start, end, &mut |_, moment| moment >= found).map(|()| true);
            }
            if start.ticks == 0 {
                let mut is_statement =
                    |_: &Inspector, it: Moment| matches!(it.spot, Spot::Statement(_));
                return self
                    .replay(&start, u64::from(origin > START), &mut is_statement)
                    .map(|()| false);
            }
            end = start.ticks;
        }
    }
}

impl Tracker<'_> {
    /// Follows a machine that has been put back to the end of a tick.
    fn jump_to(&mut self, machine: &Machine) {
        self.now = Moment { instructions: machine.vm().stats().instructions, spot: Spot::Between };
        let earlier = self.logged_by_tick.range(..=machine.ticks()).next_back();
        self.logged = earlier.map_or(0, |(_, logged)| *logged);
    }

    /// Runs to the end of the tick, unless `watch` stops it first: then it gives true.
    fn play(
        &mut self,
        machine: &mut Machine,
        input: FrameInput,
        watch: Option<&mut Watch>,
    ) -> bool {
        let tick = match watch {
            None => Some(machine.tick(input)),
            Some(watch) => machine.tick_observed(input, &mut |view| self.pass(view, watch)),
        };
        let stopped = tick.is_none();
        if !stopped {
            let is_trapped = matches!(machine.ending(), Some(Ending::Trap(_)));
            let spot = if is_trapped { Spot::Trapped } else { Spot::Between };
            self.now =
                self.now.max(Moment { instructions: machine.vm().stats().instructions, spot });
        }
        let lines = tick.map_or_else(|| machine.take_log(), |tick| tick.log);
        let repeated = self.most_logged - self.logged;
        self.logged += lines.len();
        if self.logged > self.most_logged {
            self.most_logged = self.logged;
            self.logged_by_tick.insert(machine.ticks() + u64::from(stopped), self.logged);
        }
        self.fresh_log.extend(lines.into_iter().skip(repeated));
        stopped
    }

    /// Shows `watch` each new moment before an instruction, and says whether it stops there.
    fn pass(&mut self, view: &Inspector, watch: &mut Watch) -> bool {
        let (pc, statements) = (view.pc(), self.statements);
        let first = (self.statement_at[pc as usize] as usize).checked_sub(1);
        if first.is_none() && !self.watches_instructions {
            return false;
        }
        let instructions = view.stats().instructions;
        let later = first.unwrap_or(statements.len())..statements.len();
        let here = later.take_while(|&index| statements[index].pc() == pc);
        let spots = here.map(Spot::Statement).chain(first.is_none().then_some(Spot::Instruction));
        // The machine asks about an instruction again after a stop or a lag tick.
        spots.map(|spot| Moment { instructions, spot }).any(|moment| {
            let is_new = moment > self.now;
            self.now = moment.max(self.now);
            is_new && watch(view, moment)
        })
    }
}
