//! The requests that look at the game: threads, stacks, variables and expressions.

use super::launch::Game;
use super::run::{Run, Spot};
use super::stepping::{Depth, Step, Stride};
use super::wire::{Client, Reply, Request};
use brasa_compiler::SourceFrame;
use brasa_compiler::debugger::{Datum, Probe, Statement, depth_at, utf16_column};
use brasa_vm::{CoroutineView, Inspector, Value as Slot};
use serde::Deserialize;
use serde_json::{Value, json};

/// The most variables in a reply to a client that does not ask for them in pages.
const MAX_UNPAGED: usize = 10_000;

pub(super) fn thread_id(task: u64) -> u64 {
    task + 1
}

/// The arguments of all these requests.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
struct Arguments {
    thread_id: u64,
    frame_id: Option<usize>,
    variables_reference: usize,
    #[serde(alias = "startFrame")]
    start: usize,
    #[serde(alias = "levels")]
    count: usize,
    filter: Option<String>,
    expression: String,
}

impl Arguments {
    fn limit(&self) -> usize {
        if self.count == 0 { MAX_UNPAGED } else { self.count }
    }
}

#[derive(Clone)]
enum Handle {
    /// A thread, and a position in its stack.
    Frame(u64, usize),
    Scope(Vec<(String, Datum)>),
    Value(Datum),
}

/// What the numbers given to the client stand for. A number is never used again.
#[derive(Default)]
pub(super) struct Handles {
    expired: usize,
    live: Vec<Handle>,
}

impl Handles {
    pub fn expire(&mut self) {
        self.expired += self.live.drain(..).count();
    }

    fn add(&mut self, handle: Handle) -> usize {
        self.live.push(handle);
        self.expired + self.live.len()
    }

    fn get(&self, number: usize) -> Result<Handle, String> {
        let found = number.checked_sub(self.expired + 1).and_then(|index| self.live.get(index));
        found.cloned().ok_or(format!("{number} refers to nothing at this stop"))
    }
}

type Call<'a> = (SourceFrame<'a>, &'a [Slot]);

pub(super) struct Inspection<'a> {
    pub game: &'a Game,
    pub statements: &'a [Statement<'a>],
    pub run: &'a Run<'a>,
    pub client: &'a Client,
    pub handles: &'a mut Handles,
}

impl<'a> Inspection<'a> {
    fn view(&self) -> Inspector<'a> {
        self.run.timeline.machine.vm().inspect()
    }

    fn probe(&self) -> Probe<'a> {
        Probe::new(self.game.debug(), self.view())
    }

    fn coroutine(&self, thread: u64) -> Result<CoroutineView<'a>, String> {
        self.view()
            .coroutines()
            .find(|one| thread_id(one.id) == thread)
            .ok_or(format!("there is no thread {thread}"))
    }

    /// The statement that a coroutine is about to begin, or else the instruction that it is at.
    fn position(&self, coroutine: &CoroutineView) -> Result<Statement<'a>, u32> {
        let place = coroutine.frames.first().map(|frame| frame.location).unwrap_or_default();
        let has_begun =
            place.pc > self.game.cartridge.image().functions[place.function as usize].offset;
        let is_running =
            coroutine.id == self.view().task_id() && !self.run.timeline.machine.between_frames();
        match self.run.tracker.now.spot {
            Spot::Statement(index) if is_running => Ok(self.statements[index]),
            // One that waits has just passed its `yield` or `sleep`, which is the place to show.
            _ => Err(place.pc - u32::from(has_begun && !is_running)),
        }
    }

    /// A coroutine's calls as its source has them, innermost first.
    fn calls(&self, coroutine: &CoroutineView<'a>) -> Vec<Call<'a>> {
        let debug = self.game.debug();
        let innermost = self
            .position(coroutine)
            .map_or_else(|pc| debug.frames_at(pc), |statement| statement.frames());
        let callers =
            coroutine.frames.iter().skip(1).map(|frame| debug.frames_at(frame.location.pc));
        let with_slots = [innermost].into_iter().chain(callers).zip(&coroutine.frames);
        with_slots
            .flat_map(|(calls, frame)| calls.into_iter().map(|call| (call, frame.slots)))
            .collect()
    }

    /// A step that starts where the request's thread is.
    pub fn step(&self, request: &Request, stride: Stride) -> Result<Step, String> {
        let coroutine = self.coroutine(request.arguments::<Arguments>()?.thread_id)?;
        let inlined = self
            .position(&coroutine)
            .map_or_else(|pc| depth_at(self.game.debug(), pc), |statement| statement.depth());
        let calls = self.calls(&coroutine).len();
        let from = if calls == 0 {
            Depth(usize::MAX, 0)
        } else {
            Depth(coroutine.frames.len() - 1, inlined)
        };
        Ok(Step { task: coroutine.id, stride, from, has_caller: calls > 1 })
    }

    pub fn threads(&self) -> Reply {
        let mut coroutines: Vec<_> = self.view().coroutines().collect();
        coroutines.sort_by_key(|coroutine| coroutine.id);
        let thread = |coroutine: &CoroutineView<'a>| {
            let name = match (coroutine.id, self.calls(coroutine).last()) {
                (0, _) => "main".into(),
                (id, outermost) => {
                    format!("{} #{id}", outermost.map_or("task", |(call, _)| call.function))
                }
            };
            json!({ "id": thread_id(coroutine.id), "name": name })
        };
        Ok(json!({ "threads": coroutines.iter().map(thread).collect::<Vec<_>>() }))
    }

    pub fn stack_trace(&mut self, request: &Request) -> Reply {
        let arguments: Arguments = request.arguments()?;
        let calls = self.calls(&self.coroutine(arguments.thread_id)?);
        // Even a coroutine that is in none of the program's functions has a frame, for the globals.
        let total = calls.len().max(1);
        let frame = |index: usize| {
            let id = self.handles.add(Handle::Frame(arguments.thread_id, index));
            let Some((call @ SourceFrame { function, location, .. }, _)) = calls.get(index) else {
                return json!({ "id": id, "name": "(waiting)", "line": 0, "column": 0 });
            };
            let (line, column) =
                self.client.position(location.line, utf16_column(self.game.debug(), call));
            json!({
                "id": id, "name": function, "source": self.game.source(location.file),
                "line": line, "column": column,
            })
        };
        let frames: Vec<_> = (arguments.start..total).take(arguments.limit()).map(frame).collect();
        Ok(json!({ "stackFrames": frames, "totalFrames": total }))
    }

    fn call(&self, frame_id: Option<usize>) -> Result<Option<Call<'a>>, String> {
        match frame_id.map(|id| self.handles.get(id)).transpose()? {
            Some(Handle::Frame(thread, index)) => {
                Ok(self.calls(&self.coroutine(thread)?).get(index).copied())
            }
            Some(_) => Err("that is not a stack frame".into()),
            None => Ok(None),
        }
    }

    pub fn scopes(&mut self, request: &Request) -> Reply {
        let (probe, call) = (self.probe(), self.call(request.arguments::<Arguments>()?.frame_id)?);
        let (locals, captures) = call
            .map(|(frame, slots)| (probe.locals(&frame, slots), probe.captures(&frame, slots)))
            .unwrap_or_default();
        let captures = Some(("Captures", captures)).filter(|(_, captures)| !captures.is_empty());
        let scope = |(name, variables): (&str, Vec<_>)| {
            let mut scope =
                json!({ "name": name, "expensive": false, "namedVariables": variables.len() });
            scope["variablesReference"] = self.handles.add(Handle::Scope(variables)).into();
            if name == "Locals" {
                scope["presentationHint"] = "locals".into();
            }
            scope
        };
        let scopes =
            [("Locals", locals)].into_iter().chain(captures).chain([("Globals", probe.globals())]);
        Ok(json!({ "scopes": scopes.map(scope).collect::<Vec<_>>() }))
    }

    pub fn variables(&mut self, request: &Request) -> Reply {
        let (arguments, probe) = (request.arguments::<Arguments>()?, self.probe());
        let (is_indexed, parts): (_, Vec<_>) =
            match self.handles.get(arguments.variables_reference)? {
                Handle::Scope(all) => {
                    (false, all.into_iter().skip(arguments.start).take(arguments.limit()).collect())
                }
                Handle::Value(value) => (
                    value.is_collection(),
                    probe.parts(&value, arguments.start).take(arguments.limit()).collect(),
                ),
                Handle::Frame(..) => return Err("that is a stack frame".into()),
            };
        let is_wanted = arguments.filter.is_none_or(|filter| (filter == "indexed") == is_indexed);
        let variable = |(name, value): (String, Datum)| {
            let mut variable = self.describe(value, "value");
            variable["name"] = name.into();
            variable
        };
        Ok(
            json!({ "variables": parts.into_iter().filter(|_| is_wanted).map(variable).collect::<Vec<_>>() }),
        )
    }

    pub fn evaluate(&mut self, request: &Request) -> Reply {
        let arguments: Arguments = request.arguments()?;
        let call = self.call(arguments.frame_id)?;
        let value = self
            .probe()
            .evaluate(&arguments.expression, call.as_ref().map(|(frame, slots)| (frame, *slots)))?;
        Ok(self.describe(value, "result"))
    }

    /// A value, with its text under the key that the request's reply has for it.
    fn describe(&mut self, value: Datum, key: &str) -> Value {
        let (probe, parts) = (self.probe(), self.probe().part_count(&value));
        let mut described = json!({ key: probe.text(&value), "type": probe.type_name(&value), "variablesReference": 0 });
        if parts > 0 {
            described[if value.is_collection() { "indexedVariables" } else { "namedVariables" }] =
                parts.into();
            described["variablesReference"] = self.handles.add(Handle::Value(value)).into();
        }
        described
    }
}
