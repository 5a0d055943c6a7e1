//! Where a step ends.

use super::run::Spot;
use brasa_compiler::DebugInfo;
use brasa_compiler::debugger::{Statement, depth_at, is_own_code};
use brasa_vm::Inspector;

/// Calls in progress: the machine's, and then those inlined in the innermost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Depth(pub usize, pub usize);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stride {
    In,
    Over,
    Out,
}

/// A step of one coroutine. The others run meanwhile, as they always do.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub task: u64,
    pub stride: Stride,
    pub from: Depth,
    /// Whether the program has a caller to come back to; `frame` has none.
    pub has_caller: bool,
}

impl Step {
    pub fn ends_at(
        &mut self,
        view: &Inspector,
        spot: Spot,
        debug: &DebugInfo,
        statements: &[Statement],
    ) -> bool {
        if view.task_id() != self.task || view.depth() > self.from.0 && self.stride != Stride::In {
            return false;
        }
        let (inlined, begins_line) = match spot {
            Spot::Statement(index) => (statements[index].depth(), statements[index].begins_line),
            _ => (depth_at(debug, view.pc()), false),
        };
        let depth = Depth(view.depth(), inlined);
        if depth < self.from && !self.has_caller {
            self.stride = Stride::In;
        }
        let is_back = depth < self.from
            && self.has_caller
            && (spot != Spot::Instruction || is_own_code(debug, view.pc()));
        is_back
            || begins_line
                && (self.stride == Stride::In || self.stride == Stride::Over && depth <= self.from)
    }

    /// Whether a step back could end at a statement. It is the reverse of a step over, and from a
    /// coroutine's first line it goes to where that was spawned.
    pub fn could_follow(&self, view: &Inspector, statement: &Statement) -> bool {
        let is_own =
            view.task_id() == self.task && Depth(view.depth(), statement.depth()) <= self.from;
        statement.begins_line && (is_own || view.tasks_spawned() <= self.task)
    }
}
