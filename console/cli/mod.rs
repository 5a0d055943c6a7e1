//! The command line: reads the arguments, runs one command and gives the exit status.

mod args;
mod build;
mod caps;
mod fmt;
mod info;
mod new;
mod outputs;
mod profile;
mod run;
mod testing;

pub(crate) use fmt::{formatted, with_line_ends_of};

use crate::project::{self, bundled};
use args::{Cli, Command};
use brasa_desktop::{RunOptions, appended, terminal};
use brasa_machine::{Error, Outcome, wording};
use clap::{CommandFactory, Parser};
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

const NO_WINDOW: &str = "this build of Brasa has no window; use `brasa run CART --headless`";

/// How a command ended, if not with an error.
#[derive(Clone, Copy)]
enum Status {
    Done(Outcome),
    WrongUsage,
}

const FINE: Status = Status::Done(Outcome::Fine);

/// Runs the `brasa` program with this process's arguments.
pub fn main() -> ExitCode {
    ExitCode::from(match std::panic::catch_unwind(parse_and_execute) {
        Ok(Ok(Status::Done(outcome))) => outcome.exit_code(),
        Ok(Ok(Status::WrongUsage)) => 2,
        Ok(Err(error)) => terminal::settle(Err(error)).exit_code(),
        Err(_) => Outcome::Panic.exit_code(),
    })
}

fn parse_and_execute() -> Result<Status, Error> {
    let arguments = arguments();
    match arguments.get(1).map(Path::new).and_then(mistyped_command) {
        Some(message) => Ok(wrong_usage(&message)),
        None => execute(Cli::parse_from(arguments)),
    }
}

/// The command line. A copy of this program with a game in it behaves as `brasa run` on itself.
fn arguments() -> Vec<OsString> {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    if let Some(game) = appended::this_program().ok().filter(|program| appended::is_in(program)) {
        let after_name = arguments.len().min(1);
        arguments.splice(after_name..after_name, ["run".into(), game.into()]);
    }
    arguments
}

fn execute(cli: Cli) -> Result<Status, Error> {
    let Some(command) = cli.command else {
        return desktop::play(cli.cart, RunOptions::default());
    };
    if let Some(refusal) = outputs::refuse_own_files(&command) {
        return Ok(refusal);
    }
    match command {
        Command::Run { cart, flags } => match flags.conflict() {
            Some(conflict) => Ok(wrong_usage(conflict)),
            None if flags.headless => run::headless(&cart.path, &flags.options()).map(Status::Done),
            None => desktop::play(Some(cart.path), flags.options()),
        },
        Command::Replay(args) if args.window => {
            let options = RunOptions { input: Some(args.replay), ..RunOptions::default() };
            desktop::play(Some(args.cart.path), options)
        }
        Command::Replay(args) => testing::replay(&args),
        Command::Test(args) => testing::test(&args),
        Command::Monkey(args) => testing::monkey(&args),
        Command::Profile(args) => profile::profile(&args),
        Command::Dap => crate::dap::serve().map(|()| FINE),
        Command::Lsp { .. } => crate::lsp::serve().map(Status::Done),
        Command::Fmt(args) => fmt::format(&args),
        Command::New { dir, template } => new::create(&dir, &template),
        #[cfg(feature = "studio")]
        Command::Studio { dir } => crate::studio::open(dir).map(|()| FINE),
        #[cfg(not(feature = "studio"))]
        Command::Studio { .. } => Ok(wrong_usage("this build of Brasa has no studio")),
        Command::Build(args) => build::build(&args),
        Command::Export(args) if cfg!(feature = "desktop") || args.target.is_some() => {
            build::export(args)
        }
        Command::Check { cart, host, deny_warnings } => {
            build::check(&cart.path, host.as_deref(), deny_warnings)
        }
        Command::Export(_) => Ok(wrong_usage(NO_WINDOW)),
        Command::Install => desktop::install(),
        Command::Uninstall => desktop::uninstall(),
        Command::Info(cart) => print(&info::describe(&project::open(&cart.path)?)),
        Command::Disasm(cart) => {
            let cartridge = project::open(&cart.path)?;
            print(&brasa_compiler::disassemble_for(cartridge.image(), cartridge.revision()))
        }
        Command::Caps => print(&caps::offered()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "brasa", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}

fn print(text: &str) -> Result<Status, Error> {
    terminal::print(text).map(|()| FINE)
}

fn wrong_usage(message: &str) -> Status {
    terminal::say(format_args!("error: {message}"));
    Status::WrongUsage
}

/// A bare word that is no file and no game was meant as a command, and should not open a window.
fn mistyped_command(cart: &Path) -> Option<String> {
    let word = cart.to_str().filter(|word| word.chars().all(char::is_alphanumeric))?;
    let grammar = Cli::command();
    let mut known: Vec<&str> = grammar.get_subcommands().map(clap::Command::get_name).collect();
    known.push("help");
    known.extend(bundled::names());
    let unknown = !cart.exists() && !known.contains(&word);
    unknown.then(|| wording::unknown("command or game", word, &known))
}

/// The commands that need the window.
#[cfg(feature = "desktop")]
mod desktop {
    use super::{Error, FINE, RunOptions, Status};
    use crate::{install, project::Projects};
    use std::{path::PathBuf, sync::Arc};

    pub(super) fn play(cartridge: Option<PathBuf>, options: RunOptions) -> Result<Status, Error> {
        brasa_desktop::window::run(Arc::new(Projects), cartridge, options).map(Status::Done)
    }

    pub(super) fn install() -> Result<Status, Error> {
        install::install().map(|()| FINE)
    }

    pub(super) fn uninstall() -> Result<Status, Error> {
        install::uninstall().map(|()| FINE)
    }
}

/// Stands in for them in a build without it.
#[cfg(not(feature = "desktop"))]
mod desktop {
    use super::{Error, RunOptions, Status, wrong_usage};

    pub(super) use self::{missing as install, missing as uninstall};

    pub(super) fn play(_: Option<std::path::PathBuf>, _: RunOptions) -> Result<Status, Error> {
        missing()
    }

    pub(super) fn missing() -> Result<Status, Error> {
        Ok(wrong_usage(super::NO_WINDOW))
    }
}
