//! Runs the small programs under `cases/`.
//!
//! `=== name` begins a program, and `== file.brasa` a further file of it. A line `---` opens
//! `fn init() {`, which the end of the file closes. Comments say what is expected:
//!
//! - `//> text`: the next line of the log. Several may share a comment: `//> 1 //> 2`.
//! - `//! text`: an error on this line whose message contains the text; `//? text`: its help.
//! - `//warn text`: a warning on this line. A program that has one must list them all.
//! - `//trap NAME text`: the program ends with this trap on this line.
//! - `//stack a < b`: the functions of that trap's backtrace.
//! - `//release` and `//capabilities a b`: how to build.

use crate::support::{MAIN, build_files, run};
use brasa_compiler::{Compiled, assemble, disassemble};
use std::path::Path;

const MAX_FRAMES: usize = 200;

struct Case {
    files: Vec<(String, String)>,
}

impl Case {
    fn new(text: &str) -> Self {
        let file = |(index, part): (usize, &str)| {
            let (name, body) =
                if index == 0 { (MAIN, part) } else { part.split_once('\n').unwrap() };
            let text = match format!("\n{body}").split_once("\n---\n") {
                Some((items, init)) => {
                    format!("{items}\nfn init() {{\n{init}\n}}")[1..].to_string()
                }
                None => body.into(),
            };
            (name.to_string(), text)
        };
        Self { files: text.split("\n== ").enumerate().map(file).collect() }
    }

    /// Each comment of one kind: its `file:line`, and what it says.
    fn notes(&self, mark: &str) -> Vec<(String, &str)> {
        let mut notes = Vec::new();
        for (name, text) in &self.files {
            for (index, line) in text.lines().enumerate() {
                let said =
                    line.split("//").skip(1).filter_map(|comment| comment.strip_prefix(mark));
                let unpadded = said.map(|text| text.strip_prefix(' ').unwrap_or(text).trim_end());
                notes.extend(unpadded.map(|text| (format!("{name}:{}", index + 1), text)));
            }
        }
        notes
    }

    fn check(&self) -> Result<(), String> {
        let files: Vec<_> = self.files.iter().map(|(name, text)| (&**name, &**text)).collect();
        let built = build_files(&files, |options| {
            options.release = !self.notes("release").is_empty();
            options.assets = vec![("hero".into(), 0), ("level".into(), 7)];
            let listed = self.notes("capabilities").pop();
            options.capabilities =
                listed.map(|(_, names)| names.split_whitespace().map(Into::into).collect());
        });
        match built {
            Ok(compiled) if self.notes("!").is_empty() => self.check_run(&compiled),
            Ok(_) => Err("it compiles".into()),
            Err(errors) => self.check_printed(&errors, "error", "!"),
        }
    }

    /// Compares the errors or the warnings with the comments that have some mark.
    fn check_printed(&self, printed: &str, level: &str, mark: &str) -> Result<(), String> {
        let errors: Vec<_> = printed.split("\n\n").filter(|part| part.starts_with(level)).collect();
        let found = |(place, text): &(String, &str), prefix: &str| {
            let mut here = errors.iter().filter(|error| error.contains(&format!("--> {place}:")));
            here.any(|error| {
                error.lines().any(|line| line.trim().starts_with(prefix) && line.contains(text))
            })
        };
        let as_expected = errors.len() == self.notes(mark).len()
            && self.notes(mark).iter().all(|note| found(note, level))
            && self.notes("?").iter().all(|note| found(note, "= help"));
        if as_expected { Ok(()) } else { Err(printed.into()) }
    }

    fn check_run(&self, compiled: &Compiled) -> Result<(), String> {
        if !self.notes("warn").is_empty() {
            self.check_printed(&compiled.warnings.to_string(), "warning", "warn")?;
        }
        let listing = disassemble(&compiled.image);
        let again =
            assemble("listing.pasm", &listing, &Default::default()).map_err(|e| e.to_string())?;
        same("the reassembled image", &again.image, &compiled.image)?;
        let run = run(&compiled.image, MAX_FRAMES);
        let places = run.trap.iter().flat_map(|trap| &trap.backtrace);
        let frames: Vec<_> = places.flat_map(|place| compiled.debug.frames_at(place.pc)).collect();
        match (&run.trap, self.notes("trap").first()) {
            (None, None) => {}
            (Some(trap), Some((place, text)))
                if format!("{} {}", trap.name(), trap.message).starts_with(text) =>
            {
                same(
                    "the trap's place",
                    &format!("{}:{}", frames[0].location.file, frames[0].location.line),
                    place,
                )?;
            }
            (trap, _) => return Err(format!("the trap is {trap:?}, after {:?}", run.log)),
        }
        if let Some((_, expected)) = self.notes("stack").first() {
            let names: Vec<_> = frames.iter().map(|frame| frame.function).collect();
            same("the backtrace", &&*names.join(" < "), expected)?;
        }
        let expected: Vec<_> =
            self.notes(">").into_iter().map(|(_, line)| line.to_string()).collect();
        same("the log", &run.log, &expected)
    }
}

fn same<T: PartialEq + std::fmt::Debug>(what: &str, found: &T, expected: &T) -> Result<(), String> {
    if found == expected { Ok(()) } else { Err(format!("{what} is\n{found:?}, not\n{expected:?}")) }
}

/// Checks one program against its comments.
pub fn check(program: &str) -> Result<(), String> {
    Case::new(program).check()
}

/// The name and text of every program.
pub fn all() -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/language/cases");
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let mut programs = Vec::new();
    for path in paths {
        let text = format!("\n{}", std::fs::read_to_string(&path).unwrap());
        for program in text.split("\n=== ").skip(1) {
            let (name, body) = program.split_once('\n').unwrap();
            programs
                .push((format!("{}: {name}", path.file_stem().unwrap().display()), body.into()));
        }
    }
    programs
}

/// The main file of a program, as it is compiled.
pub fn main_file(program: &str) -> String {
    Case::new(program).files.remove(0).1
}

#[test]
fn every_program_does_what_its_comments_say() {
    let programs = all();
    let failure = |(name, text): &(String, String)| {
        assert!(
            ["//>", "//!", "//trap", "//warn"].iter().any(|mark| text.contains(mark)),
            "{name} expects nothing"
        );
        let outcome = std::panic::catch_unwind(|| check(text));
        outcome.unwrap_or(Err("it panics".into())).err().map(|why| format!("=== {name}\n{why}"))
    };
    let failures: Vec<_> = programs.iter().filter_map(failure).collect();
    assert!(!programs.is_empty());
    assert!(
        failures.is_empty(),
        "{}\n{} of {} failed",
        failures.join("\n"),
        failures.len(),
        programs.len()
    );
}

#[test]
fn a_wrong_expectation_fails() {
    let wrong = [
        "---\nprint(1) //> 2",
        "---\nprint(1)",
        "---\nprint(1) //> 1 //! unknown",
        "---\nprint(x)\n//! unknown name",
        "---\nprint(1 / 0) //trap OOB",
        "---\nprint(1 / 0)\n//trap DIV_ZERO",
    ];
    for program in wrong {
        assert!(check(program).is_err(), "{program}");
    }
}
