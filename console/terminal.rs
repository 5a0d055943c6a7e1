//! Standard output and standard error. A closed stream is never a panic.

use crate::error::Error;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

/// Writes a line to standard error.
pub(crate) fn say(text: impl Display) {
    // With standard error gone there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{}", printable(&text.to_string()));
}

/// Tells of something that does not change the exit status.
pub(crate) fn notice(text: impl Display) {
    say(format_args!("notice: {text}"));
}

/// Tells of an error. The compiler's messages carry their own heading.
pub(crate) fn complain(error: &Error) {
    match error {
        Error::Compile(messages) => say(messages.trim_end()),
        _ => say(format_args!("error: {error}")),
    }
}

/// Writes `text` to standard output: as it is for a file or pipe, made safe for a terminal.
pub(crate) fn print(text: &str) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    let written = if stdout.is_terminal() {
        stdout.write_all(printable(text).as_bytes())
    } else {
        stdout.write_all(text.as_bytes())
    };
    let flushed = written.and_then(|()| stdout.flush());
    flushed.map_err(|error| Error::write(Path::new("standard output"), error))
}

/// Writes a cartridge's log to standard output.
pub(crate) fn write_log(lines: &[String]) -> Result<(), Error> {
    if lines.is_empty() { Ok(()) } else { print(&(lines.join("\n") + "\n")) }
}

/// Writes a cartridge's log if anything is listening.
pub(crate) fn print_log(lines: &[String]) {
    let _ = write_log(lines);
}

/// `text` with control characters spelt out, so that it cannot drive a terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() && !matches!(character, '\n' | '\t') {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}
