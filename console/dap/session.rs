//! A launched game: running it, stopping it, and telling the client.

use super::adapter::Adapter;
use super::breakpoints::Hit;
use super::inspection::{Handles, Inspection, thread_id};
use super::launch::Game;
use super::run::{Moment, Run, Spot};
use super::screen::Screen;
use super::stepping::{Step, Stride};
use super::wire::{Reply, Request};
use brasa_compiler::debugger::Statement;
use brasa_machine::Ending;
use brasa_machine::Outcome;
use brasa_vm::Inspector;
use serde_json::{Value, json};

/// What a running game stops for, beside breakpoints and traps.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    Nothing,
    /// The next statement of any coroutine, giving this reason.
    Statement(&'static str),
    Step(Step),
}

#[derive(Clone, Copy)]
pub(super) enum State {
    Configuring,
    Running(Goal),
    Stopped,
    Over,
}

/// What a request sets off once it has been answered.
enum Action {
    Run(Goal),
    /// One step back, or with none to the latest breakpoint.
    Rewind(Option<Step>),
    Terminate,
}

const PAUSE: &str = "pause";

pub(super) struct Session<'g> {
    adapter: &'g mut Adapter,
    game: &'g Game,
    statements: &'g [Statement<'g>],
    run: Run<'g>,
    screen: Option<Screen>,
    handles: Handles,
    pub state: State,
}

impl<'g> Session<'g> {
    pub fn new(
        adapter: &'g mut Adapter,
        game: &'g Game,
        statements: &'g [Statement<'g>],
        run: Run<'g>,
        screen: Option<Screen>,
    ) -> Self {
        let Adapter { client, breakpoints, .. } = adapter;
        for breakpoint in breakpoints.place(usize::MAX, game, statements, client) {
            client.event("breakpoint", json!({ "reason": "changed", "breakpoint": breakpoint }));
        }
        if let Some(notice) = game.replay.as_ref().and_then(|replay| replay.cut_notice()) {
            client.output("console", &notice);
        }
        let mut session = Self {
            adapter,
            game,
            statements,
            run,
            screen,
            handles: Handles::default(),
            state: State::Configuring,
        };
        session.start_if_ready();
        session
    }

    fn start_if_ready(&mut self) {
        if matches!(self.state, State::Configuring) && self.adapter.is_configured {
            let stops = self.game.arguments.stop_on_entry && !self.game.arguments.no_debug;
            self.state =
                State::Running(if stops { Goal::Statement("entry") } else { Goal::Nothing });
        }
    }

    fn inspection(&mut self) -> Inspection<'_> {
        let Self { game, statements, run, adapter, handles, .. } = self;
        Inspection { game, statements, run, client: &adapter.client, handles }
    }

    pub fn handle(&mut self, request: &Request) {
        let (reply, action) = match self.action(request) {
            Ok(None) => (self.answer(request), None),
            Ok(action) if request.command == "continue" => {
                (Ok(json!({ "allThreadsContinued": true })), action)
            }
            Ok(action) => (Ok(json!({})), action),
            Err(reason) => (Err(reason), None),
        };
        self.adapter.client.respond(request, reply);
        match action {
            Some(Action::Run(goal)) => self.resume(goal),
            Some(Action::Rewind(step)) => self.rewind(step),
            Some(Action::Terminate) => self.finish(Outcome::Fine),
            None => self.start_if_ready(),
        }
    }

    fn action(&mut self, request: &Request) -> Result<Option<Action>, String> {
        let state = self.state;
        let mut step = |stride| self.inspection().step(request, stride);
        Ok(Some(match (&*request.command, state) {
            ("terminate", _) => Action::Terminate,
            ("pause", State::Running(_)) => Action::Run(Goal::Statement(PAUSE)),
            ("continue", State::Stopped | State::Running(_)) => Action::Run(Goal::Nothing),
            ("next", State::Stopped) => Action::Run(Goal::Step(step(Stride::Over)?)),
            ("stepIn", State::Stopped) => Action::Run(Goal::Step(step(Stride::In)?)),
            ("stepOut", State::Stopped) => Action::Run(Goal::Step(step(Stride::Out)?)),
            ("stepBack", State::Stopped) => Action::Rewind(Some(step(Stride::Over)?)),
            ("reverseContinue", State::Stopped) => Action::Rewind(None),
            _ => return Ok(None),
        }))
    }

    fn answer(&mut self, request: &Request) -> Reply {
        match (&*request.command, self.state) {
            ("setBreakpoints", _) => {
                let Adapter { client, breakpoints, .. } = self.adapter;
                let count = breakpoints.set(request.arguments()?);
                Ok(
                    json!({ "breakpoints": breakpoints.place(count, self.game, self.statements, client) }),
                )
            }
            ("threads", _) => self.inspection().threads(),
            ("pause", State::Stopped) => Ok(json!({})),
            ("stackTrace", State::Stopped) => self.inspection().stack_trace(request),
            ("scopes", State::Stopped) => self.inspection().scopes(request),
            ("variables", _) => self.inspection().variables(request),
            ("evaluate", _) => self.inspection().evaluate(request),
            ("exceptionInfo", State::Stopped)
                if let Some(Ending::Trap(trap)) = self.run.timeline.machine.ending() =>
            {
                Ok(json!({
                    "exceptionId": trap.name(), "description": trap.message, "breakMode": "unhandled",
                    "details": { "message": trap.message, "stackTrace": self.game.cartridge.explain(trap) },
                }))
            }
            _ => self.adapter.answer(request),
        }
    }

    fn resume(&mut self, goal: Goal) {
        if let Some(ending) = self.run.timeline.machine.ending() {
            return self.finish(ending.into());
        }
        self.state = State::Running(goal);
        self.screen
            .iter_mut()
            .for_each(|screen| screen.set_stopped(false, &mut self.run.timeline.machine));
    }

    /// If the game is running, runs it to the end of a tick or to a stop.
    pub fn run_tick(&mut self) {
        let State::Running(mut goal) = self.state else { return };
        let Self { adapter, game, statements, run, screen, handles, .. } = self;
        let replay_end =
            game.replay.as_ref().filter(|_| screen.is_none()).map(|replay| replay.frames());
        if replay_end.is_some_and(|end| run.timeline.machine.frame() >= end) {
            return self.finish(Outcome::Fine);
        }
        handles.expire();
        let has_breakpoints = adapter.breakpoints.any_is_placed() && !game.arguments.no_debug;
        let is_watched = has_breakpoints || !matches!(goal, Goal::Nothing);
        run.tracker.watches_instructions = matches!(goal, Goal::Step(_));
        let mut hit = None;
        let mut watch = |view: &Inspector, Moment { spot, .. }| {
            if let (Spot::Statement(index), true) = (spot, has_breakpoints) {
                hit = adapter.breakpoints.hit(index, &statements[index], game, view);
            }
            let arrived = match &mut goal {
                Goal::Nothing => false,
                Goal::Statement(_) => matches!(spot, Spot::Statement(_)),
                Goal::Step(step) => step.ends_at(view, spot, game.debug(), statements),
            };
            arrived || hit.is_some()
        };
        let live = || screen.as_ref().map(Screen::input).unwrap_or_default();
        let stopped = run.advance(live, if is_watched { Some(&mut watch) } else { None });
        run.tracker.fresh_log.drain(..).for_each(|line| adapter.client.output("stdout", &line));
        match (hit, goal) {
            _ if !stopped => self.end_tick(goal),
            (None, Goal::Statement(reason)) | (_, Goal::Statement(reason @ "entry")) => {
                self.stop(json!({ "reason": reason }))
            }
            (Some(hit), _) => self.stop_at(hit),
            (None, _) => self.stop(json!({ "reason": "step" })),
        }
    }

    fn end_tick(&mut self, goal: Goal) {
        let machine = &mut self.run.timeline.machine;
        self.screen.iter_mut().for_each(|screen| screen.present(machine));
        if let Some(fault) =
            machine.ending().and_then(|ending| self.game.cartridge.fault(ending, machine.frame()))
        {
            self.adapter.client.output("stderr", &fault);
        }
        let has_ended =
            |task| machine.vm().inspect().coroutines().all(|coroutine| coroutine.id != task);
        match (machine.ending(), goal) {
            (Some(Ending::Trap(trap)), _) if !self.game.arguments.no_debug => {
                let text = format!("{}: {}", trap.name(), trap.message);
                self.stop(json!({ "reason": "exception", "description": "Paused on a trap", "text": text }));
            }
            (Some(ending), _) => {
                let status = ending.into();
                self.finish(status);
            }
            // Every coroutine is asleep, and may be for long.
            (None, Goal::Statement(PAUSE)) => self.stop(json!({ "reason": PAUSE })),
            (None, Goal::Step(step)) if has_ended(step.task) => {
                self.state = State::Running(Goal::Statement("step"))
            }
            (None, _) => self.state = State::Running(goal),
        }
    }

    fn rewind(&mut self, step: Option<Step>) {
        let Self { adapter, game, statements, run, .. } = self;
        let hit = |view: &Inspector, index: usize| {
            adapter.breakpoints.hit(index, &statements[index], game, view)
        };
        let found = run.rewind(&mut |view, index| match step {
            Some(step) => step.could_follow(view, &statements[index]),
            None => hit(view, index).is_some(),
        });
        let landing = match (run.tracker.now.spot, step) {
            (Spot::Statement(index), None) => hit(&run.timeline.machine.vm().inspect(), index),
            _ => None,
        };
        match (found, landing) {
            (Ok(true), Some(hit)) => self.stop_at(hit),
            (Ok(found), _) => self.stop(json!({ "reason": if found { "step" } else { "entry" } })),
            (Err(error), _) => {
                self.adapter.client.output("stderr", &error.to_string());
                self.finish(Outcome::Panic);
            }
        }
    }

    fn stop_at(&mut self, hit: Hit) {
        hit.complaint.iter().for_each(|complaint| self.adapter.client.output("stderr", complaint));
        self.stop(json!({ "reason": "breakpoint", "hitBreakpointIds": [hit.id] }));
    }

    fn stop(&mut self, mut event: Value) {
        self.state = State::Stopped;
        self.handles.expire();
        self.screen
            .iter_mut()
            .for_each(|screen| screen.set_stopped(true, &mut self.run.timeline.machine));
        event["threadId"] = thread_id(self.run.timeline.machine.vm().inspect().task_id()).into();
        event["allThreadsStopped"] = true.into();
        self.adapter.client.event("stopped", event);
    }

    pub fn watch_window(&mut self) {
        match self.screen.as_ref().and_then(Screen::ending) {
            Some(Ok(())) => self.finish(Outcome::Fine),
            Some(Err(error)) => {
                self.adapter
                    .client
                    .output("stderr", &format!("{error}\n`\"headless\": true` needs no window."));
                self.finish(Outcome::BadFile);
            }
            None => {}
        }
    }

    fn finish(&mut self, status: Outcome) {
        self.screen = None;
        if !matches!(std::mem::replace(&mut self.state, State::Over), State::Over) {
            self.adapter.client.event("exited", json!({ "exitCode": status.exit_code() }));
            self.adapter.client.event("terminated", json!({}));
        }
    }
}
