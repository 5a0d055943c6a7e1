//! Calls. Small functions, and the library's functions with their closures, are written out in place.

use super::*;
use crate::ir::Inlined;

/// The most nodes that a function may have, with those that it calls, and still be written out.
const MAX_INLINED: usize = 64;

impl<'a> Generator<'a> {
    pub(super) fn call(&mut self, id: FnId, args: &'a [Node], usage: Use, span: Span) {
        if args.iter().any(|arg| self.inline_closure(arg).is_some()) {
            return self.inline_with_loops(id, args, usage, span);
        }
        if !self.in_entry() && is_inlined(self.program, id) {
            return self.inline(id, args, usage, span);
        }
        self.values(args);
        let index = self.index_of(id);
        self.with_operand(
            Opcode::Call,
            index,
            slot_count(args),
            self.program.function(id).returns,
            span,
        );
        self.deliver(usage, span);
    }

    pub(super) fn call_closure(
        &mut self,
        closure: &'a Node,
        args: &'a [Node],
        results: usize,
        usage: Use,
        span: Span,
    ) {
        if let Some(id) = self.inline_closure(closure) {
            return self.inline_with_loops(id, args, usage, span);
        }
        let height = self.height();
        self.values(args);
        self.value(closure);
        let instruction = Instruction {
            opcode: Opcode::CallClosure,
            a: slot_count(args) as i64,
            b: results as u16,
        };
        self.emit(instruction, height + results, span);
        self.deliver(usage, span);
    }

    pub(super) fn call_host(&mut self, index: usize, args: &'a [Node], span: Span) {
        let host = &self.options.interface.functions[index];
        self.values(args);
        self.capabilities.extend(host.capability.as_deref());
        let import = self.builder.import(host.import());
        self.with_operand(Opcode::Hostcall, import, args.len(), host.returns.len(), span);
    }

    fn inline_closure(&self, node: &Node) -> Option<FnId> {
        match node.kind {
            Kind::InlineClosure(id) => Some(id),
            Kind::Local(variable) if let Place::Inline(id) = self.places[variable] => Some(id),
            _ => None,
        }
    }

    /// The entry function lasts as long as the program, and so would whatever its slots held.
    pub(super) fn in_entry(&self) -> bool {
        self.builder.image.functions.is_empty()
    }

    /// A `return` from inside a loop must find the stack as the call left it.
    fn inline_with_loops(&mut self, id: FnId, args: &'a [Node], usage: Use, span: Span) {
        if self.height() == 0 || !returns_early(&self.program.function(id).body) {
            return self.inline(id, args, usage, span);
        }
        self.on_empty_stack(span, |this| this.inline(id, args, Use::Stack, span));
        self.deliver(usage, span);
    }

    fn inline(&mut self, id: FnId, args: &'a [Node], usage: Use, span: Span) {
        let function = self.program.function(id);
        self.scoped(|this| {
            let assigns = |arg: &Node| {
                arg.any(&mut |node| {
                    matches!(
                        node.kind,
                        Kind::SetLocal(..) | Kind::SetLocals(..) | Kind::InlineClosure(_)
                    )
                }) || this.inline_closure(arg).is_some()
            };
            let slots_stay = !args.iter().any(assigns);
            let mut places = Vec::new();
            for arg in args {
                match &arg.kind {
                    Kind::Spread(width, inner) => places.extend(this.spread(*width, inner)),
                    _ => places.push(this.argument(arg, function.params[places.len()], slots_stay)),
                }
            }
            let caller = this.frame.scope;
            this.frame.scope = this.debug.begin_inlined(&function.name, caller, span);
            this.scoped(|this| {
                for variable in this.captures.of[id].clone() {
                    this.set_place(variable, this.places[variable].clone(), true);
                }
                function
                    .params
                    .iter()
                    .zip(places)
                    .for_each(|(&param, place)| this.set_place(param, place, false));
                this.inline_body(&function.body, usage);
            });
            this.frame.scope = caller;
        });
    }

    /// Puts the values that an argument leaves in new slots.
    fn spread(&mut self, width: usize, arg: &'a Node) -> Vec<Place> {
        let slots: Vec<_> = (0..width).map(|_| self.new_slot()).collect();
        self.scoped(|this| this.value(arg));
        slots.iter().rev().for_each(|&slot| self.store(slot, arg.span));
        slots.into_iter().map(Place::Slot).collect()
    }

    /// One result of a formula. Its parameters get places only for a debugger to show them.
    pub(super) fn formula(&mut self, inlined: &'a Inlined, usage: Use, span: Span) {
        let (caller, name) = (self.frame.scope, &self.program.function(inlined.function).name);
        self.frame.scope = self.debug.begin_inlined(name, caller, span);
        self.scoped(|this| {
            for (param, arg) in &inlined.shown {
                let place = match arg.as_ref().map(|arg| &arg.kind) {
                    Some(Kind::Constant(constant)) => Place::Constant(constant.clone()),
                    Some(Kind::Local(variable)) => this.places[*variable].clone(),
                    Some(Kind::Op { instruction, .. }) => Place::Global(instruction.a as usize),
                    _ => Place::Absent,
                };
                this.set_place(*param, place, false);
            }
            this.node(&inlined.body, usage);
        });
        self.frame.scope = caller;
    }

    pub(super) fn outside(&mut self, arg: &'a Node) {
        let inner = self.frame.scope;
        self.frame.scope = self.debug.caller_of(inner);
        self.value(arg);
        self.frame.scope = inner;
    }

    /// Where a parameter lives. If neither it nor its argument can change, that is the same place.
    fn argument(&mut self, arg: &'a Node, param: VarId, slots_stay: bool) -> Place {
        let is_fixed = |variable: VarId| !self.program.variables[variable].reassigned;
        match &arg.kind {
            _ if let Some(id) = self.inline_closure(arg) => return Place::Inline(id),
            _ if !is_fixed(param) => {}
            Kind::Constant(constant) => return Place::Constant(constant.clone()),
            Kind::Local(variable) => match &self.places[*variable] {
                place @ (Place::Constant(_) | Place::Fields(_)) => return place.clone(),
                place @ Place::Slot(_) if slots_stay || is_fixed(*variable) => {
                    return place.clone();
                }
                _ => {}
            },
            _ => {}
        }
        if let Some(fields) = self.evaluate_as_fields(param, arg) {
            return fields;
        }
        let slot = self.new_slot();
        self.evaluate_into(slot, arg, arg.span);
        Place::Slot(slot)
    }

    fn inline_body(&mut self, body: &'a Node, usage: Use) {
        if !returns_early(body) {
            return self.node(body, usage);
        }
        let exit = self.exit();
        let outer = self.frame.inline_return.replace((exit, usage));
        self.node(body, usage);
        self.frame.inline_return = outer;
        self.place_label(exit.label);
    }
}

/// Whether calls of a function are written out in place, outside the entry function.
pub(super) fn is_inlined(program: &Program, id: FnId) -> bool {
    fits_inline(program, id, &mut { MAX_INLINED })
}

/// Recursion uses up the budget, so it is never written out.
fn fits_inline(program: &Program, id: FnId, budget: &mut usize) -> bool {
    !program.function(id).body.any(&mut |node| {
        let cost = usize::from(!matches!(
            node.kind,
            Kind::Scope(_)
                | Kind::Statement(_)
                | Kind::Sequence(_)
                | Kind::Slots(_)
                | Kind::Spread(..)
                | Kind::Inlined(_)
                | Kind::Outside(_)
        ));
        *budget = budget.saturating_sub(cost);
        match node.kind {
            _ if *budget == 0 => true,
            Kind::Call(callee, _) => !fits_inline(program, callee, budget),
            Kind::Loop(_)
            | Kind::Try { .. }
            | Kind::Suspend(_)
            | Kind::Closure(_)
            | Kind::InlineClosure(_) => true,
            _ => false,
        }
    })
}

pub(super) fn returns_early(body: &Node) -> bool {
    body.any(&mut |node| matches!(node.kind, Kind::Return(_)))
}
