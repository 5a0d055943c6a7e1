//! The protocol's messages and their framing.

use super::Incoming;
use brasa_machine::Error;
use crossbeam_channel::Sender;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::io::{BufRead, Read, Write};

const MAX_HEADER_LINE: u64 = 1024;
const MAX_MESSAGE: u64 = 16 << 20;

/// The body of a response, or why the request failed.
pub(super) type Reply = Result<Value, String>;

#[derive(Deserialize)]
pub(super) struct Request {
    seq: i64,
    pub command: String,
    #[serde(default)]
    arguments: Value,
}

impl Request {
    pub fn arguments<T: DeserializeOwned>(&self) -> Result<T, String> {
        let given = if self.arguments.is_null() { &json!({}) } else { &self.arguments };
        T::deserialize(given)
            .map_err(|error| format!("the arguments of `{}` are wrong: {error}", self.command))
    }
}

fn garbled(reason: impl std::fmt::Display) -> Error {
    Error::invalid("standard input is not the Debug Adapter Protocol", reason)
}

/// Passes requests on until the input ends.
pub(super) fn listen(mut input: impl BufRead, adapter: &Sender<Incoming>) {
    let mut pass_on = || {
        while let Some(message) = read(&mut input)? {
            if message["type"] == "request" {
                _ = adapter
                    .send(Incoming::Request(Request::deserialize(&message).map_err(garbled)?));
            }
        }
        Ok(())
    };
    _ = adapter.send(Incoming::Closed(pass_on()));
}

fn read(input: &mut impl BufRead) -> Result<Option<Value>, Error> {
    let mut length: Option<u64> = None;
    loop {
        let mut line = String::new();
        if input.take(MAX_HEADER_LINE).read_line(&mut line).map_err(garbled)? == 0 {
            return Ok(None);
        }
        match (line.split_once(':'), length) {
            (Some((name, value)), _) if name.eq_ignore_ascii_case("Content-Length") => {
                let given = value.trim().parse().ok().filter(|&length| length <= MAX_MESSAGE);
                length =
                    Some(given.ok_or_else(|| {
                        garbled("a message's length is not a number up to 16 MiB")
                    })?);
            }
            (Some((name, _)), _) if !name.contains('{') => {}
            (None, Some(length)) if line.trim().is_empty() => {
                return serde_json::from_reader(input.take(length)).map(Some).map_err(garbled);
            }
            (None, None) if line.trim().is_empty() => {}
            _ => return Err(garbled("a message must begin with a Content-Length header")),
        }
    }
}

/// The other end of standard output.
pub(super) struct Client {
    sent: i64,
    /// The numbers that the client gives the first line and the first column.
    pub first_line: u32,
    pub first_column: u32,
}

impl Client {
    pub fn new() -> Self {
        Self { sent: 0, first_line: 1, first_column: 1 }
    }

    /// A line and a column that count from 1, as the client counts them.
    pub fn position(&self, line: u32, column: u32) -> (u32, u32) {
        (line - 1 + self.first_line, column - 1 + self.first_column)
    }

    /// A client that cannot be written to has gone, and the end of its input will say so.
    fn send(&mut self, mut message: Value) {
        self.sent += 1;
        message["seq"] = self.sent.into();
        let text = message.to_string();
        let mut output = std::io::stdout().lock();
        _ = write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())
            .and_then(|()| output.flush());
    }

    pub fn respond(&mut self, request: &Request, reply: Reply) {
        let mut response = json!({
            "type": "response", "request_seq": request.seq, "command": request.command, "success": reply.is_ok(),
        });
        match reply {
            Ok(body) => response["body"] = body,
            Err(message) => {
                // A client reads braces in `format` as names of variables.
                let show = request.command == "launch";
                let error = json!({ "id": 1, "format": "{_text}", "variables": { "_text": message }, "showUser": show });
                response["body"] = json!({ "error": error });
                response["message"] = message.into();
            }
        }
        self.send(response);
    }

    pub fn event(&mut self, event: &str, body: Value) {
        self.send(json!({ "type": "event", "event": event, "body": body }));
    }

    pub fn output(&mut self, category: &str, line: &str) {
        self.event("output", json!({ "category": category, "output": format!("{line}\n") }));
    }
}
