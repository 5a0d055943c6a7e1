//! Making a finding small: fewer presses, fewer frames, and the same fault.

use super::Finding;
use super::press::{self, Press};
use brasa_machine::Cartridge;
use brasa_machine::Error;
use brasa_machine::{Ending, Machine, Snapshot};
use std::ops::Range;

/// The work allowed, in cycles. A count rather than a time keeps the result the same everywhere.
const BUDGET: u64 = 12_000_000_000;
/// What a tick costs beyond its program's cycles.
const TICK_COST: u64 = 400;

/// Shrinks `finding` until no step helps or the budget is spent.
pub(crate) fn shrink(cartridge: &Cartridge, finding: &mut Finding) -> Result<(), Error> {
    let machine = Machine::new(cartridge, finding.config.clone())?;
    let mut shrinker = Shrinker { start: machine.snapshot(), machine, finding, budget: BUDGET };
    loop {
        let before = (shrinker.finding.frames, shrinker.finding.presses.clone());
        shrinker.drop_controls();
        shrinker.in_chunks(|finding| finding.presses(), without_presses);
        shrinker.close_gaps();
        shrinker.in_chunks(|finding| finding.frames - 1, without_frames);
        shrinker.shorten_presses();
        shrinker.simplify_presses();
        if (shrinker.finding.frames, &shrinker.finding.presses) == (before.0, &before.1) {
            return Ok(());
        }
    }
}

/// Presses, and how many frames to try them for.
type Candidate = (Vec<Press>, u64);

struct Shrinker<'a> {
    machine: Machine,
    start: Snapshot,
    finding: &'a mut Finding,
    budget: u64,
}

impl Shrinker<'_> {
    /// Makes `candidate` the finding if it has the same fault.
    fn attempt(&mut self, (mut presses, frames): Candidate) -> bool {
        if self.budget == 0 || self.machine.restore(&self.start).is_err() {
            return false;
        }
        let (machine, history) = (&mut self.machine, press::history(&presses, frames));
        history.play_all(machine, frames, |machine, input| {
            let tick = machine.tick_silently(input);
            self.budget = self.budget.saturating_sub(tick.cycles + TICK_COST);
        });
        let Some(ending) = machine.ending().filter(|&now| same_fault(now, &self.finding.ending))
        else {
            return false;
        };
        let frames = machine.frame() + 1;
        presses.retain(|press| press.frames.start < frames);
        (self.finding.ending, self.finding.frames) = (ending.clone(), frames);
        self.finding.presses = presses;
        true
    }

    /// Tries doing without each control altogether, which clears most of the noise in a few runs.
    fn drop_controls(&mut self) {
        let mut kinds: Vec<_> =
            self.finding.presses.iter().map(|press| press.control.kind()).collect();
        kinds.sort_unstable();
        kinds.dedup();
        for kind in kinds {
            let mut presses = self.finding.presses.clone();
            presses.retain(|press| press.control.kind() != kind);
            self.attempt((presses, self.finding.frames));
        }
    }

    /// Tries taking out each half of something, then each quarter, and so on down to single items.
    fn in_chunks(
        &mut self,
        size: fn(&Finding) -> u64,
        without: fn(&Finding, Range<u64>) -> Candidate,
    ) {
        let mut chunk = size(self.finding).next_power_of_two();
        while chunk > 0 {
            let mut from = 0;
            while from < size(self.finding) && self.budget > 0 {
                let to = size(self.finding).min(from + chunk);
                if !self.attempt(without(self.finding, from..to)) {
                    from = to;
                }
            }
            chunk /= 2;
        }
    }

    /// Tries giving every stretch in which nothing changes a single frame.
    fn close_gaps(&mut self) {
        let Finding { presses, frames, .. } = &*self.finding;
        let edges = presses.iter().flat_map(|press| [press.frames.start, press.frames.end]);
        let mut edges: Vec<u64> = edges.chain([0]).collect();
        edges.sort_unstable();
        edges.dedup();
        let rank = |frame: u64| edges.partition_point(|&edge| edge < frame) as u64;
        self.attempt((retimed(presses, rank), *frames));
    }

    /// Tries a stick along one axis, a single notch of the wheel, and a plain letter.
    fn simplify_presses(&mut self) {
        let mut index = 0;
        while let Some(press) = self.finding.presses.get(index).filter(|_| self.budget > 0) {
            press.control.simpler().into_iter().any(|control| {
                let mut presses = self.finding.presses.clone();
                presses[index].control = control;
                self.attempt((presses, self.finding.frames))
            });
            index += 1;
        }
    }

    fn shorten_presses(&mut self) {
        let mut index = 0;
        while let Some(press) = self.finding.presses.get(index).filter(|_| self.budget > 0) {
            let Range { start, end } = press.frames;
            if end.min(self.finding.frames) > start + 1 {
                let mut presses = self.finding.presses.clone();
                presses[index].frames.end = start + 1;
                self.attempt((presses, self.finding.frames));
            }
            index += 1;
        }
    }
}

fn without_presses(finding: &Finding, dropped: Range<u64>) -> Candidate {
    let mut presses = finding.presses.clone();
    presses.drain(dropped.start as usize..dropped.end as usize);
    (presses, finding.frames)
}

fn without_frames(finding: &Finding, cut: Range<u64>) -> Candidate {
    let moved = |frame: u64| frame - (frame.clamp(cut.start, cut.end) - cut.start);
    (retimed(&finding.presses, moved), moved(finding.frames))
}

/// `presses` with their frames moved, less those that have none left.
fn retimed(presses: &[Press], moved: impl Fn(u64) -> u64) -> Vec<Press> {
    let retime = |Press { control, frames }: &Press| Press {
        control: *control,
        frames: moved(frames.start)..moved(frames.end),
    };
    presses.iter().map(retime).filter(|press| !press.frames.is_empty()).collect()
}

/// The same trap at the same instruction. A budget runs out wherever the loop happens to be.
fn same_fault(a: &Ending, b: &Ending) -> bool {
    match (a, b) {
        (Ending::Trap(a), Ending::Trap(b)) => {
            let anywhere = a.code == brasa_vm::TrapCode::OpcodeBudget.number();
            a.code == b.code && (anywhere || a.pc == b.pc)
        }
        _ => matches!((a, b), (Ending::Panic(_), Ending::Panic(_))),
    }
}
