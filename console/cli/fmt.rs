//! `brasa fmt`.

use super::args::FmtArgs;
use super::{FINE, Status, print};
use crate::project::{SOURCE_LIMIT, walk};
use brasa_desktop::{files, terminal};
use brasa_machine::{Error, Outcome};
use std::io::Read;
use std::path::{Path, PathBuf};

const STANDARD_INPUT: &str = "-";

/// A file's text, however it is encoded, and that text in the one style. Both end their lines with `\n`.
pub(crate) fn formatted(name: &str, bytes: &[u8]) -> Result<[String; 2], Error> {
    let text = brasa_assets::decode_text(bytes).map_err(|problem| Error::invalid(name, problem))?;
    let formatted =
        brasa_compiler::format(name, &text).map_err(|errors| Error::Compile(errors.to_string()))?;
    Ok([text, formatted])
}

/// If a file's lines ended as on Windows, they still do.
pub(crate) fn with_line_ends_of(original: &[u8], text: String) -> String {
    let mut ends = original.iter().filter(|byte| b"\r\n".contains(byte));
    if ends.next() == Some(&b'\r') && ends.next() == Some(&b'\n') {
        text.replace('\n', "\r\n")
    } else {
        text
    }
}

/// Goes on after a file that has an error, and ends with the worst outcome.
pub(super) fn format(args: &FmtArgs) -> Result<Status, Error> {
    if args.stdin || args.paths == [Path::new(STANDARD_INPUT)] {
        return standard_input(args.check);
    }
    let mut worst = Outcome::Fine;
    for path in &args.paths {
        for file in sources(path).unwrap_or_else(|error| {
            worst = terminal::settle(Err(error));
            Vec::new()
        }) {
            worst = worst.max(terminal::settle(format_file(&file, args.check)));
        }
    }
    Ok(Status::Done(worst))
}

fn sources(path: &Path) -> Result<Vec<PathBuf>, Error> {
    match path.is_dir() {
        true => walk::files_under(path, walk::SOURCE),
        false if walk::has_extension(path, walk::SOURCE) || !path.exists() => Ok(vec![path.into()]),
        false => Err(Error::invalid(path.display(), "only .brasa files are formatted")),
    }
}

fn format_file(path: &Path, only_check: bool) -> Result<Outcome, Error> {
    let (shown, bytes) =
        (path.strip_prefix(".").unwrap_or(path).display(), files::read(path, SOURCE_LIMIT)?);
    let [text, formatted] = formatted(&shown.to_string(), &bytes)?;
    if formatted == text {
        return Ok(Outcome::Fine);
    }
    if only_check {
        terminal::say(format_args!("{shown}: would be formatted"));
        return Ok(Outcome::Failed);
    }
    files::write_atomically(path, with_line_ends_of(&bytes, formatted).as_bytes())?;
    terminal::say(format_args!("formatted {shown}"));
    Ok(Outcome::Fine)
}

fn standard_input(only_check: bool) -> Result<Status, Error> {
    const NAME: &str = "standard input";
    let mut bytes = Vec::new();
    let limited = std::io::stdin().take(SOURCE_LIMIT as u64 + 1).read_to_end(&mut bytes);
    limited.map_err(|error| Error::read(Path::new(NAME), error))?;
    match formatted(NAME, &bytes)? {
        [_, formatted] if !only_check => print(&with_line_ends_of(&bytes, formatted)),
        [text, formatted] if formatted == text => Ok(FINE),
        _ => Ok(Status::Done(Outcome::Failed)),
    }
}
