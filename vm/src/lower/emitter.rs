//! Writes ops and their exits, and keeps track of the operands that are still deferred.

use super::{Deferred, Entry, Exit, Jump, Lowered, Op, Place};
use crate::profile::Probes;
use crate::program::Code;
use crate::value::Value;
use std::collections::BTreeMap;

/// Bounds each exit's size, and so keeps lowering linear.
const MAX_DEFERRED: usize = 6;

pub(super) struct Emitter<'a> {
    pub code: &'a Code,
    pub probes: &'a Probes,
    /// The instruction being lowered, and the slots in use before it.
    pub position: usize,
    pub top: u32,
    /// The instructions before it that have not been counted.
    pub uncounted: u32,
    deferred: Vec<Deferred>,
    literals: BTreeMap<(u8, u64), u32>,
    out: Lowered,
}

impl<'a> Emitter<'a> {
    pub fn new(code: &'a Code, probes: &'a Probes) -> Self {
        let out =
            Lowered { entries: vec![Entry::NONE; code.instructions.len()], ..Lowered::default() };
        Self {
            code,
            probes,
            position: 0,
            top: 0,
            uncounted: 0,
            deferred: Vec::new(),
            literals: BTreeMap::new(),
            out,
        }
    }

    pub fn finish(mut self) -> Lowered {
        for jump in self.out.ops.iter_mut().filter_map(Op::jump_mut) {
            jump.count -= self.out.entries[jump.target as usize].uncounted as i32;
        }
        self.out
    }

    pub fn emit(&mut self, op: Op) {
        let start = self.out.deferred.len() as u32;
        self.out.deferred.extend(&self.deferred);
        self.out.exits.push(Exit {
            position: self.position as u32,
            top: self.top,
            uncounted: self.uncounted,
            deferred: start..self.out.deferred.len() as u32,
        });
        self.out.ops.push(op);
    }

    /// Makes this instruction an entry, unless an operand is deferred.
    pub fn offer_entry(&mut self) {
        if self.deferred.is_empty() {
            let entry = Entry { op: self.out.ops.len() as u32, uncounted: self.uncounted };
            self.out.entries[self.position] = entry;
        }
    }

    /// How many of a syscall's arguments, which must be of these `kinds`, are left to check when it
    /// runs. Most of a long list are defaults, which the last op has just copied.
    pub fn unknown_arguments(&mut self, kinds: &[u16]) -> u16 {
        let is_target = self.code.sites[self.position].is_some_and(|site| site.is_target);
        let literals = match self.out.ops.last().zip(self.out.exits.last()) {
            Some((&Op::Literals { first, length, .. }, exit))
                if !is_target && (exit.position + length) as usize == self.position =>
            {
                // A forged snapshot could have anything in their slots.
                self.out.entries[self.position] = Entry::NONE;
                &self.out.literals[first as usize - self.code.globals..][..length as usize]
            }
            _ => &[],
        };
        let pairs = literals.iter().rev().zip(kinds.iter().rev());
        (kinds.len() - pairs.take_while(|&(&value, &kinds)| value.is_one_of(kinds)).count()) as u16
    }

    /// A jump made by the instruction `ahead` of the current one.
    pub fn jump(&self, ahead: usize) -> Jump {
        let target = self.code.instructions[self.position + ahead].index() as u32;
        Jump { target, count: (self.uncounted as usize + ahead + 1) as i32 }
    }

    pub fn literal(&mut self, value: Value) -> Place {
        let Self { literals, out, code, .. } = self;
        Place::Static(*literals.entry((value.kind as u8, value.bits)).or_insert_with(|| {
            out.literals.push(value);
            (code.globals + out.literals.len() - 1) as u32
        }))
    }

    /// Places literals next to each other, and gives the first one's static.
    pub fn literal_run(&mut self, values: &[Value]) -> u32 {
        let first = self.code.globals + self.out.literals.len();
        self.out.literals.extend(values);
        first as u32
    }

    /// Where the operand that belongs in `slot` is.
    pub fn place(&self, slot: u32) -> Place {
        let deferred = self.deferred.iter().find(|deferred| deferred.slot == slot);
        deferred.map_or(Place::Slot(slot), |deferred| deferred.from)
    }

    /// The operand that belongs in `slot`, if it is a literal.
    pub fn known(&self, slot: u32) -> Option<Value> {
        let Place::Static(index) = self.place(slot) else { return None };
        Some(self.out.literals[(index as usize).checked_sub(self.code.globals)?])
    }

    /// Whether the operand that belongs in `slot` is a literal number.
    pub fn is_number(&self, slot: u32) -> bool {
        self.known(slot).is_some_and(|value| value.number().is_some())
    }

    /// As [`Self::place`], but a small int literal is held in the op itself.
    pub fn right_hand(&self, slot: u32) -> Place {
        let small = self.known(slot).and_then(|value| i32::try_from(value.as_int()?).ok());
        small.map_or(self.place(slot), Place::Int)
    }

    /// Makes sure that one more operand can be deferred. It may move others to their slots.
    pub fn make_room(&mut self) {
        if self.deferred.len() == MAX_DEFERRED {
            self.flush_below(self.top);
        }
    }

    /// Puts `from` in the top slot, `slot`, without an op.
    pub fn defer(&mut self, slot: u32, from: Place) {
        self.consume(slot);
        self.deferred.push(Deferred { slot, from, position: self.position as u32 });
    }

    /// Forgets the operands from `slot` up, which an op has used.
    pub fn consume(&mut self, slot: u32) {
        self.deferred.retain(|deferred| deferred.slot < slot);
    }

    /// Moves the chosen operands to their slots.
    pub fn flush(&mut self, chosen: impl Fn(&Deferred) -> bool) {
        while let Some(index) = self.deferred.iter().position(&chosen) {
            let Deferred { slot, from, .. } = self.deferred[index];
            self.emit(Op::Move { to: Place::Slot(slot), from });
            self.deferred.remove(index);
        }
    }

    pub fn flush_below(&mut self, slot: u32) {
        self.flush(|deferred| deferred.slot < slot);
    }

    /// Flushes those below `slot` that a store could change, and every field, as in
    /// [`Self::flush_fields`].
    pub fn flush_for_store(&mut self, to: Place, slot: u32) {
        self.flush(|it| {
            it.slot < slot && (it.from == to || matches!(it.from, Place::Field { .. }))
        });
    }

    /// Reads every deferred field now. A failed read goes back to its `GET_FIELD`, so this must
    /// come before any op that cannot run twice.
    pub fn flush_fields(&mut self) {
        self.flush(|deferred| matches!(deferred.from, Place::Field { .. }));
    }

    /// A field of the record that belongs in `slot`, if that can be a place.
    pub fn field(&mut self, slot: u32, field: usize) -> Option<Place> {
        let near = |place| matches!(place, Place::Slot(slot) if slot < Place::FIELD_SLOTS);
        self.flush(|deferred| deferred.slot == slot && !near(deferred.from));
        match self.place(slot) {
            place @ Place::Slot(slot) if near(place) => {
                Some(Place::Field { slot: slot as u16, field: field as u16 })
            }
            _ => None,
        }
    }
}
