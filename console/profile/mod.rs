//! `brasa profile`: every cycle of a run, charged to the calls that were in progress.
//!
//! Nothing is sampled. Cycles are part of the machine, so a profile is the same on any computer.

mod flame;
mod tables;
mod tree;

use brasa_hostcalls::FrameInput;
use brasa_machine::Cartridge;
use brasa_machine::Machine;
use brasa_vm::{Inspector, Location};
use std::cmp::Reverse;
use tree::{Label, NodeId, ROOT, Tree};

const WORST_FRAMES: usize = 5;

pub(crate) struct Profile {
    cartridge: Cartridge,
    tree: Tree,
    /// The source functions that each instruction is in, outermost first, once looked up.
    scopes: Vec<Option<Vec<Label>>>,
    /// The node of each caller of the running function.
    callers: Vec<NodeId>,
    /// The last instruction seen, which is charged when the next one shows what it cost.
    previous: Option<Step>,
    charged: u64,
    frame: FrameCost,
    frames: u64,
    lag_ticks: u64,
    worst: Vec<FrameCost>,
}

#[derive(Clone, Copy)]
struct Step {
    task: u64,
    depth: usize,
    node: NodeId,
}

#[derive(Default)]
struct FrameCost {
    frame: u64,
    cycles: u64,
    ticks: u64,
    /// What it spent most on.
    heaviest: Option<(Label, u64)>,
}

impl Profile {
    pub fn new(cartridge: &Cartridge) -> Self {
        Self {
            cartridge: cartridge.clone(),
            tree: Tree::new(),
            scopes: vec![None; cartridge.image().code.len()],
            callers: Vec::new(),
            previous: None,
            charged: 0,
            frame: FrameCost::default(),
            frames: 0,
            lag_ticks: 0,
            worst: Vec::new(),
        }
    }

    /// Runs one tick of `machine` under observation.
    pub fn tick(&mut self, machine: &mut Machine, input: FrameInput) {
        let mut observe = |view: &Inspector| {
            self.observe(view);
            false
        };
        let Some(tick) = machine.tick_observed(input, &mut observe) else { return };
        self.charge_up_to(machine.vm().stats().cycles);
        self.frame.frame = tick.frame;
        self.frame.cycles += tick.cycles;
        self.frame.ticks += 1;
        if tick.frame_ended {
            self.finish();
        }
    }

    /// Closes the account of the frame under way, if there is one.
    pub fn finish(&mut self) {
        let frame = std::mem::take(&mut self.frame);
        if frame.ticks > 0 {
            self.frames += 1;
            self.lag_ticks += frame.ticks - 1;
            self.worst.push(FrameCost { heaviest: self.tree.take_heaviest(), ..frame });
            self.worst.sort_by_key(|frame| Reverse(frame.cycles));
            self.worst.truncate(WORST_FRAMES);
        }
    }

    fn charge_up_to(&mut self, cycles: u64) {
        if let Some(step) = self.previous {
            self.tree.charge(step.node, cycles - std::mem::replace(&mut self.charged, cycles));
        }
    }

    fn observe(&mut self, view: &Inspector) {
        self.charge_up_to(view.stats().cycles);
        let (task, depth) = (view.task_id(), view.depth());
        match self.previous.filter(|previous| previous.task == task) {
            Some(previous) if depth == previous.depth + 1 => self.callers.push(previous.node),
            Some(previous) if depth <= previous.depth => self.callers.truncate(depth),
            _ => {
                self.callers.clear();
                for caller in view.backtrace().into_iter().skip(1).rev() {
                    let node = self.node_at(caller.pc, || caller);
                    self.callers.push(node);
                }
            }
        }
        let mut node = self.node_at(view.pc(), || view.location());
        if let Some(syscall) = view.syscall() {
            node = self.tree.call_host(node, view.instruction().a, || syscall.path());
        }
        self.previous = Some(Step { task, depth, node });
    }

    /// The node of the instruction at `pc`, beneath the present callers.
    fn node_at(&mut self, pc: u32, location: impl FnOnce() -> Location) -> NodeId {
        let (tree, cartridge) = (&mut self.tree, &self.cartridge);
        let caller = self.callers.last().copied().unwrap_or(ROOT);
        let scopes =
            self.scopes[pc as usize].get_or_insert_with(|| match &cartridge.calls_at(pc)[..] {
                [] => vec![tree.function(&cartridge.function_name(location().function))],
                calls => calls.iter().rev().map(|call| tree.function(call.function)).collect(),
            });
        scopes.iter().fold(caller, |parent, &label| tree.child(parent, label))
    }
}
