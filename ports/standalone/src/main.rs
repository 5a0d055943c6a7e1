//! Plays the cartridge that `brasa export` has appended to this program.

#![windows_subsystem = "windows"]

use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use brasa_desktop::flags::RunFlags;
use brasa_desktop::headless::{self, Script};
use brasa_desktop::{Games, appended, terminal, window};
use brasa_machine::{Cartridge, Error, Outcome};
use brasa_player::engine::Source;
use brasa_vm::Revision;
use clap::{CommandFactory, Parser};

/// A game made with Brasa
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(flatten)]
    flags: RunFlags,
}

/// The one game that this program has.
struct Appended;

impl Games for Appended {
    fn open(&self, _: &Source, _: Option<Revision>) -> Result<Cartridge, Error> {
        read(&appended::this_program()?)
    }
}

fn read(program: &Path) -> Result<Cartridge, Error> {
    let name = program.display().to_string();
    let none = || Error::invalid(&name, "it has no game in it; `brasa export` puts one there");
    Cartridge::from_bytes(&name, appended::read(program).ok_or_else(none)?)
}

fn play(flags: &RunFlags) -> Result<Outcome, Error> {
    let (program, options) = (appended::this_program()?, flags.options());
    if flags.headless {
        let script = Script::open(options.input.as_deref(), options.ticks)?;
        headless::run(&read(&program)?, script, &options)
    } else {
        window::run(Arc::new(Appended), Some(program), options)
    }
}

fn main() -> ExitCode {
    let Cli { flags } = Cli::parse();
    if let Some(conflict) = flags.conflict() {
        Cli::command().error(clap::error::ErrorKind::ArgumentConflict, conflict).exit();
    }
    let outcome = std::panic::catch_unwind(|| terminal::settle(play(&flags)));
    ExitCode::from(outcome.unwrap_or(Outcome::Panic).exit_code())
}
