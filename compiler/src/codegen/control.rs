//! Branches, loops, and the ways out of them.

use super::*;
use crate::ir::Loop;

/// The largest condition that is written twice, before a loop and at its bottom.
const MAX_REPEATED_CONDITION: usize = 32;

fn does_nothing(node: &Node) -> bool {
    matches!(&node.kind, Kind::Sequence(nodes) if nodes.is_empty())
}

impl<'a> Generator<'a> {
    /// `&&`, which one false operand decides, or `||`, which one true operand does.
    pub(super) fn logical(
        &mut self,
        operands: &'a [Node],
        decisive: bool,
        when: bool,
        label: Label,
    ) {
        let Some((last, others)) = operands.split_last() else { return };
        let past = self.label();
        for operand in others {
            self.node(operand, Use::Jump(decisive, if when == decisive { label } else { past }));
        }
        self.node(last, Use::Jump(when, label));
        self.place_label(past);
    }

    /// A condition as a value.
    pub(super) fn truth(&mut self, condition: &'a Node, usage: Use) {
        let (fails, end, span) = (self.label(), self.label(), condition.span);
        self.node(condition, Use::Jump(false, fails));
        self.constant(&Constant::Bool(true), span);
        self.deliver(usage, span);
        self.jump(Opcode::Jmp, end, span);
        self.place_label(fails);
        self.constant(&Constant::Bool(false), span);
        self.deliver(usage, span);
        self.place_label(end);
    }

    pub(super) fn cases(&mut self, cases: &'a [(Node, Node)], otherwise: &'a Node, usage: Use) {
        let end = self.label();
        let ends_empty = matches!(usage, Use::Stack) && does_nothing(otherwise);
        for (index, (condition, then)) in cases.iter().enumerate() {
            let (next, is_last) = (self.label(), index + 1 == cases.len() && ends_empty);
            self.scoped(|this| {
                match this.direct_exit(then) {
                    Some(exit) => return this.node(condition, Use::Jump(true, exit)),
                    None => this.node(condition, Use::Jump(false, next)),
                }
                this.node(then, usage);
                if !is_last {
                    this.jump(Opcode::Jmp, end, then.span);
                }
            });
            self.place_label(next);
        }
        self.scoped(|this| this.node(otherwise, usage));
        self.place_label(end);
    }

    pub(super) fn guard(&mut self, condition: &'a Node, otherwise: &'a Node) {
        let holds = self.label();
        self.node(condition, Use::Jump(true, holds));
        self.scoped(|this| this.value(otherwise));
        self.place_label(holds);
    }

    /// Where a branch goes, if it is one bare jump that needs no stop for a debugger.
    fn direct_exit(&self, branch: &Node) -> Option<Label> {
        let exit = match &branch.kind {
            Kind::Scope(inner) => return self.direct_exit(inner),
            Kind::Statement(inner) if !self.debug.is_own(branch.span) => {
                return self.direct_exit(inner);
            }
            Kind::Break(label) => self.open_loop(*label).end,
            Kind::Continue(label) => self.open_loop(*label).next,
            _ => return None,
        };
        (exit.height == self.height() && exit.tries == self.frame.tries).then_some(exit.label)
    }

    /// The machine waits only on an empty stack, and `try` and loops are simplest there too. So
    /// the operands of any unfinished expression are put away in slots meanwhile.
    pub(super) fn on_empty_stack(&mut self, span: Span, inside: impl FnOnce(&mut Self)) {
        self.scoped(|this| {
            let operands = this.put_away(span);
            inside(this);
            if !operands.is_empty() {
                let results = this.put_away(span);
                operands.chain(results).for_each(|slot| this.read(&Place::Slot(slot), span));
            }
        });
    }

    fn put_away(&mut self, span: Span) -> std::ops::Range<usize> {
        let slots = self.frame.slots..self.frame.slots + self.height();
        slots.clone().for_each(|_| _ = self.new_slot());
        slots.clone().rev().for_each(|slot| self.store(slot, span));
        slots
    }

    pub(super) fn exit(&mut self) -> Exit {
        Exit { label: self.label(), height: self.height(), tries: self.frame.tries }
    }

    pub(super) fn open_loop(&self, label: usize) -> &OpenLoop {
        self.frame
            .loops
            .iter()
            .rfind(|open| open.label == Some(label))
            .expect("the checker found the loop")
    }

    /// A loop is tested at its bottom where it can be, which saves a jump on each turn.
    pub(super) fn looping(&mut self, looping: &'a Loop, span: Span) {
        let Loop { label, condition, body, advance } = looping;
        let (top, next, end) = (self.label(), self.exit(), self.exit());
        let repeats = condition.is_small(MAX_REPEATED_CONDITION, |kind| {
            !matches!(kind, Kind::Bind(..) | Kind::Loop(_))
        });
        if !repeats {
            self.place_label(top);
        }
        self.node(condition, Use::Jump(false, end.label));
        if repeats {
            self.place_label(top);
        }
        self.frame.loops.push(OpenLoop { label: *label, next, end });
        self.scoped(|this| this.value(body));
        self.place_label(next.label);
        self.value(advance);
        self.frame.loops.pop();
        match repeats {
            true => self.node(condition, Use::Jump(true, top)),
            false => self.jump(Opcode::Jmp, top, span),
        }
        self.place_label(end.label);
    }

    /// Closes all but some of the open `try`s.
    fn close_tries(&mut self, kept: usize, span: Span) {
        (kept..self.frame.tries).for_each(|_| self.plain(Opcode::TryEnd, 0, 0, span));
    }

    pub(super) fn leave(&mut self, exit: Exit, span: Span) {
        self.pop_to(exit.height, span);
        self.close_tries(exit.tries, span);
        self.jump(Opcode::Jmp, exit.label, span);
    }

    pub(super) fn returning(&mut self, result: &'a Node, span: Span) {
        let (height, tries, usage) = match self.frame.inline_return {
            Some((exit, usage)) => (exit.height, exit.tries, usage),
            None => (0, 0, self.consumer(Opcode::Ret, 0, span)),
        };
        self.pop_to(height, span);
        if tries == self.frame.tries {
            self.node(result, usage);
        } else {
            self.value(result);
            self.close_tries(tries, span);
            self.deliver(usage, span);
        }
        if let Some((exit, _)) = self.frame.inline_return {
            self.jump(Opcode::Jmp, exit.label, span);
        }
    }

    pub(super) fn suspend(&mut self, frames: Option<&'a Node>, span: Span) {
        match frames {
            Some(frames) => {
                self.value(frames);
                self.plain(Opcode::Sleep, 1, 0, span);
            }
            None => self.plain(Opcode::Yield, 0, 0, span),
        }
        self.plain(Opcode::FrameSync, 0, 0, span);
    }

    pub(super) fn attempt(
        &mut self,
        body: &'a Node,
        fault: &[VarId],
        handler: &'a Node,
        span: Span,
    ) {
        let (caught, end) = (self.label(), self.label());
        self.jump(Opcode::TryBegin, caught, span);
        self.frame.tries += 1;
        self.value(body);
        self.frame.tries -= 1;
        self.plain(Opcode::TryEnd, 0, 0, span);
        self.jump(Opcode::Jmp, end, span);
        self.place_label(caught);
        for &variable in fault.iter().rev() {
            let slot = self.new_slot();
            self.bind_top(variable, slot, span);
        }
        self.value(handler);
        self.place_label(end);
    }
}
