//! Gives variables their places, and reads and writes them there.

use super::*;
use crate::debug::Variable;

/// A variable in scope.
pub(super) struct Binding {
    variable: VarId,
    /// Its place in an outer copy of the same inlined function.
    outer: Place,
    since: u32,
    captured: bool,
}

impl<'a> Generator<'a> {
    /// Frees the slots and the variables that `inside` takes.
    pub(super) fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let (slots, bindings) = (self.frame.slots, self.frame.bindings.len());
        inside(self);
        self.frame.slots = slots;
        // All are noted before any is put back, as a value needs the places of all its slots.
        for binding in self.frame.bindings[bindings..].iter().rev() {
            let declared = &self.program.variables[binding.variable];
            if !["", "_"].contains(&&*declared.name) {
                let place = match self.debug.types.is_value(&declared.ty) {
                    true => Place::Parts(self.places[declared.siblings.clone()].to_vec()),
                    false => self.places[binding.variable].clone(),
                };
                let (name, ty, pcs) =
                    (declared.name.clone(), declared.ty.clone(), binding.since..self.builder.pc());
                let (captured, order) = (binding.captured, binding.variable);
                self.debug.add_variable(
                    self.frame.scope,
                    Variable { name, ty, place, pcs, captured, order },
                );
            }
        }
        for Binding { variable, outer, .. } in self.frame.bindings.drain(bindings..).rev() {
            self.places[variable] = outer;
        }
    }

    pub(super) fn new_slot(&mut self) -> usize {
        self.frame.slots += 1;
        self.frame.most_slots = self.frame.most_slots.max(self.frame.slots);
        self.frame.slots - 1
    }

    pub(super) fn set_place(&mut self, variable: VarId, place: Place, captured: bool) {
        let outer = std::mem::replace(&mut self.places[variable], place);
        self.frame.bindings.push(Binding { variable, outer, since: self.builder.pc(), captured });
    }

    pub(super) fn store(&mut self, slot: usize, span: Span) {
        self.with_operand(Opcode::SetLocal, slot, 1, 0, span);
    }

    pub(super) fn evaluate_into(&mut self, slot: usize, value: &'a Node, span: Span) {
        self.scoped(|this| this.node(value, this.consumer(Opcode::SetLocal, slot, span)));
    }

    pub(super) fn evaluate_each_into(&mut self, first: usize, values: &'a [Node], span: Span) {
        self.scoped(|this| {
            for (slot, value) in (first..).zip(values) {
                this.node(value, this.consumer(Opcode::SetLocal, slot, span));
            }
        });
    }

    /// Declares a variable whose value is in a slot already.
    pub(super) fn bind_slot(&mut self, variable: VarId, slot: usize, span: Span) {
        if !self.captures.shared.contains(&variable) {
            return self.set_place(variable, Place::Slot(slot), false);
        }
        self.read(&Place::Slot(slot), span);
        self.bind_top(variable, slot, span);
    }

    /// Declares a variable whose value is on top of the stack.
    pub(super) fn bind_top(&mut self, variable: VarId, slot: usize, span: Span) {
        let mut place = Place::Slot(slot);
        if self.captures.shared.contains(&variable) {
            self.with_operand(Opcode::NewRecord, 1, 1, 1, span);
            place = Place::Cell(place.into());
        }
        self.store(slot, span);
        self.set_place(variable, place, false);
    }

    pub(super) fn bind(&mut self, variables: &[VarId], value: &'a Node, span: Span) {
        if let &[only] = variables
            && let Some(fields) = self.evaluate_as_fields(only, value)
        {
            return self.set_place(only, fields, false);
        }
        let first = self.frame.slots;
        variables.iter().for_each(|_| _ = self.new_slot());
        let parts = match &value.kind {
            Kind::Slots(parts) if are_single(parts) => parts,
            _ => std::slice::from_ref(value),
        };
        if parts.len() == variables.len()
            && !variables.iter().any(|it| self.captures.shared.contains(it))
        {
            self.evaluate_each_into(first, parts, span);
            return (first..).zip(variables).for_each(|(slot, &it)| self.bind_slot(it, slot, span));
        }
        self.scoped(|this| this.value(value));
        for (offset, &variable) in variables.iter().enumerate().rev() {
            self.bind_top(variable, first + offset, span);
        }
    }

    pub(super) fn bind_captures(&mut self, closure: FnId) {
        for (index, variable) in self.captures.of[closure].clone().into_iter().enumerate() {
            let (place, is_shared) =
                (Place::Capture(index), self.captures.shared.contains(&variable));
            self.set_place(
                variable,
                if is_shared { Place::Cell(place.into()) } else { place },
                true,
            );
        }
        if let Some(itself) = self.program.function(closure).itself {
            self.set_place(itself, Place::Slot(0), true);
        }
    }

    pub(super) fn read(&mut self, place: &Place, span: Span) {
        match place {
            Place::Constant(constant) => self.constant(constant, span),
            Place::Global(slot) => self.with_operand(Opcode::GetGlobal, *slot, 0, 1, span),
            Place::Slot(slot) => self.with_operand(Opcode::GetLocal, *slot, 0, 1, span),
            Place::Capture(index) => self.with_operand(Opcode::GetCapture, *index, 0, 1, span),
            Place::Cell(cell) => {
                self.read(cell, span);
                self.plain(Opcode::GetField, 1, 1, span);
            }
            // Code that is never reached declares nothing, and writes nothing either.
            Place::Absent if self.frame.height.is_none() => {}
            Place::Parts(_) | Place::Fields(_) | Place::Absent => {
                unreachable!("a variable in scope has one place")
            }
            Place::Inline(_) => {
                unreachable!("the library only calls such a closure or passes it on")
            }
        }
    }

    pub(super) fn assign(&mut self, variable: VarId, value: &'a Node, span: Span) {
        match self.places[variable].clone() {
            Place::Slot(slot) => self.evaluate_into(slot, value, span),
            Place::Cell(cell) => {
                self.read(&cell, span);
                self.value(value);
                self.plain(Opcode::SetField, 2, 0, span);
            }
            _ => unreachable!("a variable that is assigned has a slot or a cell"),
        }
    }

    pub(super) fn assign_all(&mut self, variables: &[VarId], value: &'a Node, span: Span) {
        self.scoped(|this| this.value(value));
        for &variable in variables.iter().rev() {
            match self.places[variable].clone() {
                Place::Slot(slot) => self.store(slot, span),
                Place::Cell(cell) => {
                    self.read(&cell, span);
                    self.plain(Opcode::Swap, 2, 2, span);
                    self.plain(Opcode::SetField, 2, 0, span);
                }
                _ => unreachable!("a variable that is assigned has a slot or a cell"),
            }
        }
    }

    pub(super) fn closure(&mut self, id: FnId, span: Span) {
        let (height, captured) = (self.height(), self.captures.of[id].clone());
        for &variable in &captured {
            match self.places[variable].clone() {
                Place::Cell(cell) => self.read(&cell, span),
                place => self.read(&place, span),
            }
        }
        let (a, b) = (self.index_of(id) as i64, captured.len() as u16);
        self.emit(Instruction { opcode: Opcode::MakeClosure, a, b }, height + 1, span);
    }
}
