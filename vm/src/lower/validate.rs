//! Checks lowered code against what the fast tier's unchecked accesses rely on.
//!
//! The verifier has proved the same of the PBX code. This is in case lowering itself is wrong: such
//! a bug then refuses a cartridge, where it would otherwise corrupt memory.

use super::{Deferred, Entry, Exit, Lowered, MAX_UNCOUNTED, Op, Place};
use crate::image::Function;
use crate::isa::{Effect, Opcode};
use crate::program::Code;
use std::ops::Range;

type Checked = Result<(), &'static str>;

fn require(holds: bool, problem: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(problem) }
}

pub(super) fn validate(code: &Code, lowered: &Lowered) -> Result<(), String> {
    let first_op = |function: usize| match code.starts.get(function) {
        Some(&start) => lowered.entries[start as usize].op as usize,
        None => lowered.ops.len(),
    };
    for (index, function) in code.functions.iter().enumerate() {
        let (span, ops) = (code.span(index), first_op(index)..first_op(index + 1));
        let checked = Validator { code, lowered, function, span, ops }.check();
        checked.map_err(|problem| format!("in function {index}, {problem}"))?;
    }
    Ok(())
}

/// Checks one function.
struct Validator<'a> {
    code: &'a Code,
    lowered: &'a Lowered,
    function: &'a Function,
    /// Its PBX instructions.
    span: Range<usize>,
    ops: Range<usize>,
}

impl Validator<'_> {
    fn check(&self) -> Checked {
        let Lowered { ops, exits, .. } = self.lowered;
        let (ops, exits) = (ops.get(self.ops.clone()), exits.get(self.ops.clone()));
        let (ops, exits) = ops.zip(exits).ok_or("the ops are missing")?;
        require(ops.last().is_some_and(|last| !last.falls_through()), "the last op runs on")?;
        self.resumes_at(self.span.start)?;
        self.span.clone().try_for_each(|position| self.instruction(position))?;
        self.ops.clone().zip(ops).zip(exits).try_for_each(|((index, op), exit)| {
            self.exit(exit)?;
            self.op(op, exit)?;
            op.jump().map_or(Ok(()), |jump| self.entry(jump.target as usize).map(drop))?;
            match *op {
                Op::Call { next, .. } | Op::CallClosure { next, .. } => {
                    let resumes = self.entry(next as usize)?.op as usize;
                    require(resumes == index + 1, "a call returns to another op")
                }
                _ => Ok(()),
            }
        })
    }

    fn instruction(&self, position: usize) -> Checked {
        let entry = self.lowered.entries[position];
        if entry.exists() {
            require(self.ops.contains(&(entry.op as usize)), "an entry leaves the function")?;
            require(entry.uncounted <= MAX_UNCOUNTED, "an entry has too much uncounted")?;
        }
        // The stepper may make a call that the fast tier returns from.
        match self.code.instructions[position].opcode {
            Opcode::Call | Opcode::CallClosure if self.code.sites[position].is_some() => {
                self.resumes_at(position + 1)
            }
            _ => Ok(()),
        }
    }

    fn entry(&self, position: usize) -> Result<Entry, &'static str> {
        let entry = self.span.contains(&position).then(|| self.lowered.entries[position]);
        entry.filter(|entry| entry.exists()).ok_or("control goes where there is no entry")
    }

    fn resumes_at(&self, position: usize) -> Checked {
        require(self.entry(position)?.uncounted == 0, "a call or return loses its count")
    }

    fn deferred(&self, exit: &Exit) -> &[Deferred] {
        let range = exit.deferred.start as usize..exit.deferred.end as usize;
        self.lowered.deferred.get(range).unwrap_or_default()
    }

    /// The slots in use before a reachable instruction of this function.
    fn top_at(&self, position: u32) -> Option<u32> {
        let position = Some(position as usize).filter(|position| self.span.contains(position))?;
        Some(self.function.variables() as u32 + u32::from(self.code.sites[position]?.height))
    }

    fn exit(&self, exit: &Exit) -> Checked {
        require(self.top_at(exit.position) == Some(exit.top), "an exit has the wrong height")?;
        require(exit.uncounted <= MAX_UNCOUNTED, "an exit has too much uncounted")?;
        self.deferred(exit).iter().try_for_each(|deferred| {
            let restarts = self.top_at(deferred.position) == Some(deferred.slot + 1);
            let is_field = matches!(deferred.from, Place::Field { .. });
            require(deferred.slot < exit.top && (restarts || !is_field), "an exit is wrong")?;
            self.read(deferred.from, exit)
        })
    }

    /// A slot above the top, or one whose operand is deferred, may hold a dead object's handle.
    fn read_slots(&self, first: u32, count: usize, exit: &Exit) -> Checked {
        let slots = first as usize..first as usize + count;
        let mut deferred = self.deferred(exit).iter();
        let stale = deferred.any(|deferred| slots.contains(&(deferred.slot as usize)));
        require(slots.end <= exit.top as usize && !stale, "an op reads a slot that is not in use")
    }

    fn write_slots(&self, first: u32, count: usize) -> Checked {
        let fits = first as usize + count <= self.function.frame_size();
        require(fits, "an op writes outside its frame")
    }

    fn read_statics(&self, first: u32, count: u32) -> Checked {
        let statics = self.code.globals + self.lowered.literals.len();
        require(first as usize + count as usize <= statics, "an op reads no static")
    }

    fn read(&self, place: Place, exit: &Exit) -> Checked {
        match place {
            Place::Slot(slot) => self.read_slots(slot, 1, exit),
            Place::Static(index) => self.read_statics(index, 1),
            Place::Field { slot, .. } => {
                require(u32::from(slot) < Place::FIELD_SLOTS, "a record's slot is too high")?;
                // A record stays in its slot while a field of it is deferred to the same slot.
                let mut deferred = self.deferred(exit).iter();
                if deferred.any(|other| other.slot == u32::from(slot) && other.from == place) {
                    return Ok(());
                }
                self.read_slots(slot.into(), 1, exit)
            }
            Place::Int(_) => Err("an int is not a right-hand operand"),
        }
    }

    fn read_either(&self, place: Place, exit: &Exit) -> Checked {
        require(!matches!(place, Place::Field { .. }), "a field has no handler here")?;
        self.read(place, exit)
    }

    fn read_both(&self, left: Place, right: Place, exit: &Exit) -> Checked {
        self.read(left, exit)?;
        if matches!(right, Place::Int(_)) { Ok(()) } else { self.read(right, exit) }
    }

    fn write(&self, place: Place, exit: &Exit) -> Checked {
        match place {
            Place::Slot(slot) => self.write_slots(slot, 1),
            Place::Static(index) => {
                require((index as usize) < self.code.globals, "an op writes no global")
            }
            _ => self.read(place, exit),
        }
    }

    fn call(&self, base: u32, slots: usize, next: u32, exit: &Exit) -> Checked {
        require(base as usize + slots == exit.top as usize, "a call's frame is misplaced")?;
        require(next == exit.position + 1, "a call returns elsewhere")?;
        self.read_slots(0, base as usize, exit)?;
        self.resumes_at(next as usize)
    }

    fn results(&self, count: u32) -> Checked {
        require(count == self.function.returns.into(), "a return has the wrong size")
    }

    fn op(&self, op: &Op, exit: &Exit) -> Checked {
        let read = |place| self.read(place, exit);
        let result = |to| self.write_slots(to, 1);
        match *op {
            Op::Literals { to, first, length } => {
                self.read_statics(first, length).and(self.write_slots(to, length as usize))
            }
            Op::Move { to, from } => read(from).and(self.write(to, exit)),
            Op::Binary { opcode, to, a, b } => {
                let has_handler = matches!(to, Place::Slot(_)) || super::writes_anywhere(opcode);
                require(has_handler, "an operator cannot write there")?;
                self.read_both(a, b, exit).and(self.write(to, exit))
            }
            Op::Unary { to, a, .. } => read(a).and(result(to)),
            Op::GetIndex { to, array, index, .. } => {
                self.read_both(array, index, exit).and(result(to))
            }
            Op::SetIndex { array, index, value } => read(array).and(read(index)).and(read(value)),
            Op::Capture { to, .. } => read(Place::Slot(0)).and(result(to)),
            Op::Object { opcode, to, args } => {
                let Effect::Fixed(pops @ ..=3, _) = opcode.effect() else {
                    return Err("a heap instruction has too many operands");
                };
                args[..pops.into()].iter().try_for_each(|&arg| self.read_either(arg, exit))?;
                result(to)
            }
            Op::Fetch { to, map, key } => {
                self.read_either(map, exit).and(self.read_either(key, exit)).and(result(to))
            }
            Op::Gather { opcode, to, first, length, immediate } => {
                let exists = (immediate as usize) < self.code.functions.len();
                require(opcode != Opcode::MakeClosure || exists, "a closure has no function")?;
                self.read_slots(first, length as usize, exit).and(result(to))
            }
            Op::TestNull { a, .. } | Op::Test { a, .. } => read(a),
            Op::Branch { a, b, .. } => self.read_both(a, b, exit),
            Op::Repeat { counter, limit, .. } => self.read_both(Place::Slot(counter), limit, exit),
            Op::Call { function, base, has_locals, next, .. } => {
                let callee =
                    self.code.functions.get(function as usize).ok_or("a call has no function")?;
                let fits = super::is_small(callee) && has_locals == (callee.locals > 0);
                require(fits, "a call does not fit its function")?;
                self.call(base, callee.params.into(), next, exit)?;
                self.read_slots(base, callee.params.into(), exit)
            }
            Op::CallClosure { from, args, base, next, .. } => {
                let operands = usize::from(args) + 1;
                self.call(base, operands, next, exit)?;
                let Some(from) = from else { return self.read_slots(base, operands, exit) };
                let from = from.get(..operands).ok_or("a closure has too many arguments")?;
                from.iter().try_for_each(|&slot| {
                    require(u32::from(slot) < Place::FIELD_SLOTS, "an operand's slot is too high")?;
                    read(Place::Slot(slot.into()))
                })
            }
            Op::ReturnOne { value, .. } => self.results(1).and(read(value)).and(result(0)),
            Op::Return { first, length, .. } => {
                self.results(length).and(self.read_slots(first, length as usize, exit))
            }
            Op::Syscall { id, first, unknown, .. } => {
                let syscall = self.code.syscalls.get(id as usize).ok_or("a syscall is missing")?;
                require(usize::from(unknown) <= syscall.arguments.len(), "a syscall is misread")?;
                self.read_slots(first, syscall.arguments.len(), exit)?;
                self.write_slots(first, syscall.results.len())
            }
            Op::Spawn { function, to, first, length } => {
                let params = self.code.functions.get(function as usize).map(|it| it.params.into());
                require(params == Some(length), "a spawn does not fit its function")?;
                self.read_slots(first, length as usize, exit).and(result(to))
            }
            Op::TaskSelf { to } => result(to),
            Op::Swap { first } => self.read_slots(first, 2, exit),
            Op::Cancel { task } => read(Place::Slot(task)),
            Op::TryBegin { position } => require(position == exit.position, "a try is misplaced"),
            Op::Sleep { frames } => read(frames),
            Op::FrameSync { top, next, .. } => {
                require(top == exit.top && next == exit.position + 1, "a safepoint is misplaced")?;
                self.read_slots(0, top as usize, exit)
            }
            Op::Jump(_) | Op::TryEnd | Op::Yield | Op::Count(_) | Op::Probe(_) | Op::Leave => {
                Ok(())
            }
        }
    }
}
