//! A second interpreter, as plain as can be, to hold the real one to. It decodes the file's bytes
//! as it goes, shares no code with the VM but the decoder, and has no heap guard and no cycles.

mod operators;
mod value;

use crate::harness::Log;
use brasa_vm::{Constant, Guards, Image, Instruction, Opcode, TrapCode};
use std::cell::Cell;
use std::collections::VecDeque;
use std::rc::Rc;
use value::{Failure, Value};

#[derive(Debug, PartialEq)]
pub enum Ending {
    StillRunning,
    Ended,
    Halted,
    Trap { code: u32, opcode: u16, pcs: Vec<u32> },
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub log: Log,
    pub ending: Ending,
    pub instructions: u64,
    pub frames: u64,
}

struct Frame {
    function: usize,
    /// The instruction in progress, from the start of the code section.
    pc: usize,
    locals: Vec<Value>,
    stack: Vec<Value>,
    /// Each handler's pc and stack height.
    tries: Vec<(usize, usize)>,
    /// For an event's handler: the event, and which of its handlers this is.
    handling: Option<(usize, usize)>,
}

struct Coroutine {
    done: Rc<Cell<bool>>,
    frames: Vec<Frame>,
    /// Frames to sleep; 0 for a yield.
    request: Option<u64>,
}

/// What the scheduler does after an instruction.
enum Next {
    GoOn,
    Switch,
    EndFrame,
    Halt,
}

struct Machine<'a> {
    image: &'a Image,
    globals: Vec<Value>,
    current: Coroutine,
    waiting: VecDeque<Coroutine>,
    yielded: Vec<Coroutine>,
    asleep: Vec<(u64, Coroutine)>,
    limits: Guards,
    guards: Guards,
    nesting: Vec<u64>,
    ops: u64,
    outcome: Outcome,
}

/// None if the program makes something too large to follow.
pub fn run(image: &Image, limits: Guards, frames: u64) -> Option<Outcome> {
    let mut machine = Machine {
        image,
        globals: vec![Value::Int(0); 4096],
        current: Coroutine { done: Rc::default(), frames: Vec::new(), request: None },
        waiting: VecDeque::new(),
        yielded: Vec::new(),
        asleep: Vec::new(),
        limits,
        guards: limits,
        nesting: vec![0; image.events.len()],
        ops: 0,
        outcome: Outcome {
            log: Log::new(),
            ending: Ending::StillRunning,
            instructions: 0,
            frames: 0,
        },
    };
    machine.spawn(0, Vec::new());
    while machine.outcome.ending == Ending::StillRunning && machine.outcome.frames < frames {
        machine.frame()?;
    }
    Some(machine.outcome)
}

impl Machine<'_> {
    fn frame(&mut self) -> Option<()> {
        self.ops = 0;
        while let Some(coroutine) = self.waiting.pop_front() {
            if coroutine.done.get() {
                continue;
            }
            self.current = coroutine;
            match self.turn()? {
                Next::Halt => return Some(()),
                Next::EndFrame => break,
                Next::GoOn | Next::Switch => {}
            }
        }
        self.outcome.frames += 1;
        self.waiting.extend(self.yielded.drain(..));
        let due = self.asleep.extract_if(.., |(wake, _)| *wake <= self.outcome.frames);
        self.waiting.extend(due.map(|(_, coroutine)| coroutine));
        let mut all = self.waiting.iter().chain(self.asleep.iter().map(|(_, coroutine)| coroutine));
        if all.all(|coroutine| coroutine.done.get()) {
            self.outcome.ending = Ending::Ended;
        }
        Some(())
    }

    fn turn(&mut self) -> Option<Next> {
        let mut check = true;
        loop {
            // The stack as it was, since a trapping instruction commits nothing.
            let (pc, stack) = (self.top().pc, self.top().stack.clone());
            let instruction = Instruction::decode(&self.image.code[pc..]).unwrap();
            let over = self.guards.ops != 0 && self.ops >= self.guards.ops;
            let result = if over && (check || self.is_checkpoint(&instruction)) {
                Err(TrapCode::OpcodeBudget.into())
            } else {
                self.execute(&instruction)
            };
            check = result.is_err();
            match result {
                Ok(next) => {
                    self.ops += 1;
                    self.outcome.instructions += 1;
                    if !matches!(next, Next::GoOn) {
                        return Some(next);
                    }
                }
                Err(Failure::TooLarge) => return None,
                Err(failure) => {
                    self.top().stack = stack;
                    if !self.unwind(failure, instruction.opcode) {
                        return Some(Next::Halt);
                    }
                }
            }
        }
    }

    fn is_checkpoint(&mut self, instruction: &Instruction) -> bool {
        use Opcode::*;
        match instruction.opcode {
            Jmp | JmpIfFalse | JmpIfTrue => self.target(instruction) <= self.top().pc,
            Add | Eq | Neq | Lt | Lte | Gt | Gte => {
                matches!(self.top().stack.last(), Some(Value::Str(_)))
            }
            Ret => self.current.frames.len() > 1,
            Call | CallClosure | Spawn | Emit | Hostcall | TryBegin | Concat | MakeClosure
            | NewRecord | NewArray | ArrayFill | ArrayPush | ArrayInsert | ArrayRemove
            | ArraySlice | ArrayExtend | ArrayFind | ArraySort | ArrayReverse | Copy | NewMap
            | MapGet | MapSet | MapHas | MapRemove | MapKeys | MapValues => true,
            _ => false,
        }
    }

    fn unwind(&mut self, failure: Failure, opcode: Opcode) -> bool {
        let (trap, code) = match failure {
            Failure::Trap(trap) => (trap, trap.number().into()),
            Failure::Raise(code) => (TrapCode::Explicit, code),
            Failure::TooLarge => unreachable!(),
        };
        let frames = &mut self.current.frames;
        let catcher = frames.iter().rposition(|frame| !frame.tries.is_empty());
        let Some(catcher) = catcher.filter(|_| trap != TrapCode::EventStorm) else {
            let opcode = if opcode == Opcode::Hostcall { Opcode::Syscall } else { opcode };
            let pcs = frames.iter().rev().map(|frame| frame.pc as u32).collect();
            self.outcome.ending =
                Ending::Trap { code: trap.number(), opcode: opcode.number(), pcs };
            return false;
        };
        frames.truncate(catcher + 1);
        if trap == TrapCode::OpcodeBudget {
            self.ops = 0;
        }
        let frame = self.top();
        let (handler, height) = frame.tries.pop().unwrap();
        frame.stack.resize(height, Value::Null);
        frame.stack.extend([Value::Int(code), Value::Str("a message".into())]);
        frame.pc = handler;
        true
    }

    fn top(&mut self) -> &mut Frame {
        self.current.frames.last_mut().unwrap()
    }

    fn pop(&mut self) -> Value {
        self.top().stack.pop().unwrap()
    }

    fn take(&mut self, count: impl TryInto<usize>) -> Vec<Value> {
        let stack = &mut self.top().stack;
        stack.split_off(stack.len() - count.try_into().ok().unwrap())
    }

    fn target(&mut self, jump: &Instruction) -> usize {
        self.image.functions[self.top().function].offset as usize + jump.a as usize
    }

    fn new_frame(&self, function: usize, mut locals: Vec<Value>) -> Frame {
        let shape = self.image.functions[function];
        locals.resize(usize::from(shape.params + shape.locals), Value::Null);
        Frame {
            function,
            pc: shape.offset as usize,
            locals,
            stack: Vec::new(),
            tries: Vec::new(),
            handling: None,
        }
    }

    fn spawn(&mut self, function: usize, args: Vec<Value>) -> Value {
        let (done, frames) = (Rc::<Cell<bool>>::default(), vec![self.new_frame(function, args)]);
        self.waiting.push_back(Coroutine { done: done.clone(), frames, request: None });
        Value::Task(done)
    }

    fn call(&mut self, function: usize, args: Vec<Value>) -> Result<Next, Failure> {
        if self.current.frames.len() > 1024 {
            return Err(TrapCode::CallDepth.into());
        }
        let frame = self.new_frame(function, args);
        self.current.frames.push(frame);
        Ok(Next::GoOn)
    }

    fn advance(&mut self) -> Result<Next, Failure> {
        let pc = self.top().pc;
        self.top().pc += Instruction::decode(&self.image.code[pc..]).unwrap().size();
        Ok(Next::GoOn)
    }

    /// Calls an event's handler, or finishes the `EMIT` if there are no more.
    fn handle(&mut self, event: usize, position: usize) -> Result<Next, Failure> {
        let declared = &self.image.events[event];
        let args = self.take(declared.params);
        let Some(&function) = declared.handlers.get(position) else { return self.advance() };
        self.top().stack.extend(args.clone());
        self.call(function as usize, args)?;
        self.top().handling = Some((event, position));
        Ok(Next::GoOn)
    }

    fn emit(&mut self, event: usize) -> Result<Next, Failure> {
        let inside = |frame: &Frame| frame.handling.is_some_and(|(other, _)| other == event);
        let count =
            if self.current.frames.iter().any(inside) { self.nesting[event] + 1 } else { 0 };
        if self.guards.emits != 0 && count > self.guards.emits {
            return Err(TrapCode::EventStorm.into());
        }
        self.handle(event, 0)?;
        self.nesting[event] = count;
        Ok(Next::GoOn)
    }

    fn ret(&mut self) -> Result<Next, Failure> {
        let frame = self.current.frames.pop().unwrap();
        if self.current.frames.is_empty() {
            self.current.done.set(true);
            return Ok(Next::Switch);
        }
        self.top().stack.extend(frame.stack);
        match frame.handling {
            Some((event, position)) => self.handle(event, position + 1),
            None => self.advance(),
        }
    }

    fn frame_sync(&mut self) -> Result<Next, Failure> {
        if self.current.frames.iter().any(|frame| frame.handling.is_some()) {
            return Err(TrapCode::BadSuspend.into());
        }
        self.advance()?;
        let request = self.current.request.take();
        let parked = Coroutine {
            done: self.current.done.clone(),
            frames: self.current.frames.split_off(0),
            request: None,
        };
        match request {
            _ if parked.done.get() => {}
            Some(0) => self.yielded.push(parked),
            Some(frames) => self.asleep.push((self.outcome.frames + frames, parked)),
            None => {
                self.waiting.push_front(parked);
                return Ok(Next::EndFrame);
            }
        }
        Ok(Next::Switch)
    }

    fn hostcall(&mut self, import: usize) -> Result<Next, Failure> {
        match self.image.imports[import].name.as_str() {
            "write" => {
                let text = self.pop().text()?;
                self.outcome.log.push((self.outcome.frames, text));
            }
            "both" => {
                let (b, a) = (self.pop().number()?, self.pop().int()?);
                self.top().stack.extend([Value::Float(b), Value::Int(a)]);
            }
            "exit" => return self.halt(),
            other => panic!("the reference has no {other}"),
        }
        self.advance()
    }

    fn halt(&mut self) -> Result<Next, Failure> {
        self.outcome.ending = Ending::Halted;
        Ok(Next::Halt)
    }

    fn set_guard(&mut self) -> Result<(), Failure> {
        let mut requests = Vec::new();
        for request in self.take(3) {
            requests.push(u64::try_from(request.int()?).map_err(|_| TrapCode::BadArgument)?);
        }
        let guards = [
            (&mut self.guards.ops, self.limits.ops, requests[0]),
            (&mut self.guards.emits, self.limits.emits, requests[2]),
        ];
        for (guard, limit, request) in guards.into_iter().filter(|&(.., request)| request != 0) {
            *guard = if limit == 0 { request } else { request.min(limit) };
        }
        Ok(())
    }

    fn execute(&mut self, instruction: &Instruction) -> Result<Next, Failure> {
        let (opcode, a) = (instruction.opcode, instruction.a as usize);
        match opcode {
            Opcode::Halt => return self.halt(),
            Opcode::Trap => return Err(TrapCode::Explicit.into()),
            Opcode::Raise => match self.take(2)[..] {
                [Value::Int(code), Value::Str(_)] => return Err(Failure::Raise(code)),
                _ => return Err(TrapCode::Type.into()),
            },
            Opcode::Jmp | Opcode::JmpIfTrue | Opcode::JmpIfFalse => {
                if opcode == Opcode::Jmp || self.pop().bool()? == (opcode == Opcode::JmpIfTrue) {
                    self.top().pc = self.target(instruction);
                    return Ok(Next::GoOn);
                }
            }
            Opcode::Call => {
                let args = self.take(self.image.functions[a].params);
                return self.call(a, args);
            }
            Opcode::CallClosure => {
                let mut args = self.take(a + 1);
                args.rotate_right(1);
                let function = args[0].closure()?.0;
                let shape = self.image.functions[function];
                if (usize::from(shape.params), shape.returns) != (args.len(), instruction.b) {
                    return Err(TrapCode::Type.into());
                }
                return self.call(function, args);
            }
            Opcode::Ret => return self.ret(),
            Opcode::Emit => return self.emit(a),
            Opcode::FrameSync => return self.frame_sync(),
            Opcode::Hostcall => return self.hostcall(a),
            Opcode::SetGuard => self.set_guard()?,
            Opcode::Yield => self.current.request = Some(0),
            Opcode::Sleep => self.current.request = Some(self.pop().int()?.max(1) as u64),
            Opcode::TryBegin => {
                let open = (self.target(instruction), self.top().stack.len());
                self.top().tries.push(open);
            }
            Opcode::TryEnd => _ = self.top().tries.pop(),
            Opcode::SetLocal => self.top().locals[a] = self.pop(),
            Opcode::SetGlobal => self.globals[a] = self.pop(),
            _ => {
                let results = self.evaluate(instruction)?;
                self.top().stack.extend(results);
            }
        }
        self.advance()
    }

    fn evaluate(&mut self, instruction: &Instruction) -> Result<Vec<Value>, Failure> {
        let a = instruction.a as usize;
        Ok(vec![match instruction.opcode {
            Opcode::PushConst => match &self.image.constants[a] {
                Constant::Null => Value::Null,
                Constant::Bool(value) => Value::Bool(*value),
                Constant::Int(value) => Value::Int(*value),
                Constant::Float(value) => Value::Float(*value),
                Constant::Str(text) => Value::Str(text.as_str().into()),
            },
            Opcode::GetLocal => self.top().locals[a].clone(),
            Opcode::GetGlobal => self.globals[a].clone(),
            Opcode::GetCapture => {
                self.top().locals[0].closure()?.1.get(a).ok_or(TrapCode::Oob)?.clone()
            }
            Opcode::TaskSelf => Value::Task(self.current.done.clone()),
            Opcode::Spawn => {
                let args = self.take(instruction.b);
                self.spawn(a, args)
            }
            _ => return operators::apply(instruction, &mut self.top().stack),
        }])
    }
}
