//! `brasa lsp`: the Language Server Protocol, on standard input and output.
//!
//! The answers are the compiler's (`brasa_compiler::editor`). This knows the protocol, which files
//! are open, and which game each belongs to.

mod documents;
mod game;
mod problems;
mod protocol;
mod requests;

use brasa_machine::{Error, Outcome};
use crossbeam_channel::RecvTimeoutError;
use documents::Documents;
use game::Games;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use problems::Published;
use serde_json::{Value, json};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

/// How often the files that are not open are looked at for changes.
const POLL: Duration = Duration::from_millis(400);

#[derive(Default)]
struct Server {
    documents: Documents,
    games: Games,
    published: Published,
    is_initialised: bool,
    is_shut_down: bool,
    /// Whether something has changed since the diagnostics were sent.
    is_stale: bool,
}

/// Serves one editor. As the protocol asks, it is a failure to be left without a `shutdown`.
pub(crate) fn serve() -> Result<Outcome, Error> {
    let ((connection, threads), mut server) = (Connection::stdio(), Server::default());
    loop {
        // Diagnostics wait until the editor has nothing more to say, so typing never queues them up.
        let messages = match connection.receiver.recv_timeout(if server.is_stale {
            Duration::ZERO
        } else {
            POLL
        }) {
            Ok(Message::Notification(it)) if it.method == "exit" => break,
            Ok(Message::Notification(it)) => server.notice(&it.method, &it.params),
            Ok(Message::Request(request)) => vec![server.respond(request).into()],
            Ok(Message::Response(_)) => Vec::new(),
            Err(RecvTimeoutError::Timeout) => server.refresh(),
            Err(RecvTimeoutError::Disconnected) => break,
        };
        if messages.into_iter().any(|message| connection.sender.send(message).is_err()) {
            break;
        }
    }
    drop(connection);
    threads.join().map_err(|error| Error::invalid("the editor's connection", error))?;
    Ok(if server.is_shut_down { Outcome::Fine } else { Outcome::Failed })
}

impl Server {
    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let answer = match &*method {
            _ if self.is_shut_down => {
                Err((ErrorCode::InvalidRequest, "the server has been shut down".into()))
            }
            "initialize" => {
                self.is_initialised = true;
                Ok(
                    json!({ "capabilities": capabilities(), "serverInfo": { "name": "brasa", "version": env!("CARGO_PKG_VERSION") } }),
                )
            }
            _ if !self.is_initialised => {
                Err((ErrorCode::ServerNotInitialized, "send `initialize` first".into()))
            }
            "shutdown" => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            _ => catch_unwind(AssertUnwindSafe(|| self.answer(&method, &params))).unwrap_or_else(
                |_| Err((ErrorCode::InternalError, "this is a fault in Brasa".into())),
            ),
        };
        match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    fn notice(&mut self, method: &str, params: &Value) -> Vec<Message> {
        let document = &params["textDocument"];
        match method {
            "textDocument/didOpen" => self.documents.open(document),
            "textDocument/didChange" => self.documents.change(document, &params["contentChanges"]),
            "textDocument/didClose" => self.documents.close(document),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
            _ => return Vec::new(),
        }
        self.is_stale = true;
        Vec::new()
    }

    /// The diagnostics that have changed, if anything has.
    fn refresh(&mut self) -> Vec<Message> {
        if !(std::mem::take(&mut self.is_stale) | self.games.have_changed_on_disk())
            || self.is_shut_down
        {
            return Vec::new();
        }
        let changed = catch_unwind(AssertUnwindSafe(|| self.diagnose())).unwrap_or_default();
        changed
            .into_iter()
            .map(|params| {
                Notification::new("textDocument/publishDiagnostics".into(), params).into()
            })
            .collect()
    }
}

fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": 2, "save": true },
        "completionProvider": { "triggerCharacters": ["."] },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "inlayHintProvider": true,
        "colorProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "documentFormattingProvider": true,
    })
}
