//! The conversation with the client, before a game is launched and after.

use super::Incoming;
use super::breakpoints::Breakpoints;
use super::launch::Game;
use super::run::Run;
use super::screen::Screens;
use super::session::{Session, State};
use super::wire::{Client, Reply, Request};
use brasa_compiler::debugger::Statement;
use brasa_machine::Error;
use crossbeam_channel::Receiver;
use serde::Deserialize;
use serde_json::json;
use std::time::Duration;

/// How soon a stopped game notices that its window has been closed.
const WINDOW_POLL: Duration = Duration::from_millis(100);

/// What lasts from the first request to the last.
pub(super) struct Adapter {
    pub client: Client,
    pub breakpoints: Breakpoints,
    pub is_configured: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Greeting {
    lines_start_at1: Option<bool>,
    columns_start_at1: Option<bool>,
    path_format: Option<String>,
}

pub(super) fn run(requests: &Receiver<Incoming>, screens: Screens) -> Result<(), Error> {
    let mut adapter = Adapter {
        client: Client::new(),
        breakpoints: Breakpoints::default(),
        is_configured: false,
    };
    for incoming in requests {
        let request = match incoming {
            Incoming::Request(request) => request,
            Incoming::Closed(outcome) => return outcome,
        };
        let reply = match &*request.command {
            "launch" => match adapter.launch(&request, requests, &screens) {
                Ok(outcome) => return outcome,
                Err(reason) => Err(reason),
            },
            _ => adapter.answer(&request),
        };
        let is_greeted = reply.is_ok() && request.command == "initialize";
        adapter.client.respond(&request, reply);
        match &*request.command {
            "initialize" if is_greeted => adapter.client.event("initialized", json!({})),
            "terminate" => adapter.client.event("terminated", json!({})),
            "disconnect" => break,
            _ => {}
        }
    }
    Ok(())
}

impl Adapter {
    /// Answers what needs no game.
    pub fn answer(&mut self, request: &Request) -> Reply {
        match &*request.command {
            "initialize" => return self.greet(request.arguments()?),
            "setBreakpoints" => {
                let count = self.breakpoints.set(request.arguments()?);
                return Ok(json!({ "breakpoints": self.breakpoints.pending(count) }));
            }
            "threads" => return Ok(json!({ "threads": [] })),
            "configurationDone" => self.is_configured = true,
            "setExceptionBreakpoints" | "terminate" | "disconnect" => {}
            other => return Err(format!("`{other}` is not supported, or not at this point")),
        }
        Ok(json!({}))
    }

    fn greet(&mut self, greeting: Greeting) -> Reply {
        if greeting.path_format.is_some_and(|format| format != "path") {
            return Err("only the path format `path` is supported".into());
        }
        self.client.first_line = greeting.lines_start_at1.unwrap_or(true).into();
        self.client.first_column = greeting.columns_start_at1.unwrap_or(true).into();
        Ok(json!({
            "supportsConfigurationDoneRequest": true,
            "supportsConditionalBreakpoints": true,
            "supportsDelayedStackTraceLoading": true,
            "supportsEvaluateForHovers": true,
            "supportsExceptionInfoRequest": true,
            "supportsStepBack": true,
            "supportsTerminateRequest": true,
        }))
    }

    /// Gives the outcome of the whole session, or why the game could not be started.
    fn launch(
        &mut self,
        request: &Request,
        requests: &Receiver<Incoming>,
        screens: &Screens,
    ) -> Result<Result<(), Error>, String> {
        let arguments = request.arguments()?;
        let mut refuse = |error: Error| {
            self.client.output("stderr", &error.to_string());
            error.to_string()
        };
        let game = Game::build(arguments).map_err(&mut refuse)?;
        let statements = Statement::all(game.debug());
        let run = Run::new(&game, &statements).map_err(refuse)?;
        let screen =
            (!game.arguments.headless).then(|| screens.open(game.cartridge.title())).transpose()?;
        self.client.respond(request, Ok(json!({})));
        Ok(converse(Session::new(self, &game, &statements, run, screen), requests))
    }
}

/// Takes requests between ticks.
fn converse(mut session: Session, requests: &Receiver<Incoming>) -> Result<(), Error> {
    loop {
        session.watch_window();
        let incoming = match session.state {
            State::Running(_) => requests.try_recv().ok(),
            _ => requests.recv_timeout(WINDOW_POLL).ok(),
        };
        match incoming {
            Some(Incoming::Closed(outcome)) => return outcome,
            Some(Incoming::Request(request)) => {
                session.handle(&request);
                if request.command == "disconnect" {
                    return Ok(());
                }
            }
            None => session.run_tick(),
        }
    }
}
