//! Standard output and standard error. A closed stream is never a panic.

use brasa_machine::wording::printable;
use brasa_machine::{Error, Outcome};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

/// Writes a line to standard error.
pub fn say(text: impl Display) {
    // With standard error gone there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{}", printable(&text.to_string()));
}

/// Tells of something that does not change the exit status.
pub fn notice(text: impl Display) {
    say(format_args!("notice: {text}"));
}

/// Tells of an error. The compiler's messages carry their own heading.
pub fn complain(error: &Error) {
    match error {
        Error::Compile(messages) => say(messages.trim_end()),
        // Editors find an error by this second line, which the compiler's messages have too.
        Error::Invalid { subject, .. } if is_place(subject) => {
            say(format_args!("error: {error}\n --> {subject}"));
        }
        _ => say(format_args!("error: {error}")),
    }
}

/// Whether `subject` is `file:line:column`.
fn is_place(subject: &str) -> bool {
    let parts: Vec<&str> = subject.rsplitn(3, ':').collect();
    parts.len() == 3 && parts[..2].iter().all(|number| number.parse::<u32>().is_ok())
}

/// Writes `text` to standard output: as it is for a file or pipe, made safe for a terminal.
pub fn print(text: &str) -> Result<(), Error> {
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
pub fn write_log(lines: &[String]) -> Result<(), Error> {
    if lines.is_empty() { Ok(()) } else { print(&(lines.join("\n") + "\n")) }
}

/// Writes a cartridge's log if anything is listening.
pub fn print_log(lines: &[String]) {
    let _ = write_log(lines);
}

/// The outcome of some work, once any error has been told.
pub fn settle(result: Result<Outcome, Error>) -> Outcome {
    match result {
        Ok(outcome) => outcome,
        // Whoever was reading, such as `head`, has all that they wanted.
        Err(error) if error.is_closed_pipe() => Outcome::Fine,
        Err(error) => {
            complain(&error);
            Outcome::BadFile
        }
    }
}
