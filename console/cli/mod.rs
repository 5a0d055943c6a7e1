//! The command line: reads the arguments, runs one command and gives the exit status.

mod args;
mod build;
mod caps;
mod headless;
mod info;
mod interrupt;
mod new;
mod options;
mod outputs;
mod testing;

pub(crate) use interrupt::Interrupt;
pub(crate) use options::{Launch, RunOptions};

use crate::cartridge::Cartridge;
#[cfg(feature = "desktop")]
use crate::desktop;
use crate::error::Error;
use crate::machine::Ending;
use crate::{bundled, export, terminal, wording};
use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use std::path::Path;
use std::process::ExitCode;

const NO_WINDOW: &str = "this build of Brasa has no window; use `brasa run CART --headless`";

/// The program's exit status. Of several, the greatest is the one to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Fine = 0,
    /// A trap, or a replay that differs.
    Failed = 1,
    Usage = 2,
    /// A file that cannot be read, compiled, loaded, verified or written.
    BadFile = 3,
    /// A fault in the console itself.
    Panic = 70,
}

impl From<&Ending> for Status {
    fn from(ending: &Ending) -> Self {
        match ending {
            Ending::Halted | Ending::Ended => Self::Fine,
            Ending::Trap(_) => Self::Failed,
            Ending::Panic(_) => Self::Panic,
        }
    }
}

/// Runs the `brasa` program with this process's arguments.
pub fn main() -> ExitCode {
    let status = std::panic::catch_unwind(|| settle(parse_and_execute()));
    ExitCode::from(status.unwrap_or(Status::Panic) as u8)
}

/// A command's status, once any error has been told.
fn settle(result: Result<Status, Error>) -> Status {
    match result {
        Ok(status) => status,
        // Whoever was reading, such as `head`, has all that they wanted.
        Err(error) if error.is_closed_pipe() => Status::Fine,
        Err(error) => {
            terminal::complain(&error);
            Status::BadFile
        }
    }
}

fn parse_and_execute() -> Result<Status, Error> {
    let arguments = Vec::from_iter(export::arguments());
    match arguments.get(1).map(Path::new).and_then(mistyped_command) {
        Some(message) => Ok(wrong_usage(&message)),
        None => execute(Cli::parse_from(arguments)),
    }
}

fn execute(cli: Cli) -> Result<Status, Error> {
    let Some(command) = cli.command else {
        return desktop::run(Launch { cartridge: cli.cart, options: RunOptions::default() });
    };
    if let Some(refusal) = outputs::refuse_own_files(&command) {
        return Ok(refusal);
    }
    match command {
        Command::Run { options, .. }
            if (options.max_ops, options.max_heap) == (Some(0), Some(0)) =>
        {
            Ok(wrong_usage(
                "the console is a strict host: --max-ops and --max-heap cannot both be 0",
            ))
        }
        Command::Run { cart, options } if options.headless => headless::run(&cart.path, &options),
        Command::Run { cart, options } => {
            desktop::run(Launch { cartridge: Some(cart.path), options: *options })
        }
        Command::Replay(args) if args.window => {
            let options = RunOptions { input: Some(args.replay), ..RunOptions::default() };
            desktop::run(Launch { cartridge: Some(args.cart.path), options })
        }
        Command::Replay(args) => testing::replay(&args),
        Command::Test(args) => testing::test(&args),
        Command::Monkey(args) => testing::monkey(&args),
        Command::Profile(args) => testing::profile(&args),
        Command::Dap => crate::dap::serve(),
        Command::New { dir } => new::create(&dir),
        Command::Build(args) => build::build(&args),
        Command::Check { cart, host } => build::check(&cart.path, host.as_deref()),
        Command::Export(args) if cfg!(feature = "desktop") => build::export(args),
        Command::Export(_) => Ok(wrong_usage(NO_WINDOW)),
        Command::Install => desktop::install(),
        Command::Uninstall => desktop::uninstall(),
        Command::Info(cart) => print(&info::describe(&Cartridge::open(&cart.path)?)),
        Command::Disasm(cart) => {
            print(&brasa_compiler::disassemble(Cartridge::open(&cart.path)?.image()))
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
    terminal::print(text).map(|()| Status::Fine)
}

fn wrong_usage(message: &str) -> Status {
    terminal::say(format_args!("error: {message}"));
    Status::Usage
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

/// Stands in for the desktop app in a build without it.
#[cfg(not(feature = "desktop"))]
mod desktop {
    use super::{Error, Launch, Status, wrong_usage};

    pub(super) use self::{missing as install, missing as uninstall};

    pub(super) fn run(_: Launch) -> Result<Status, Error> {
        missing()
    }

    pub(super) fn missing() -> Result<Status, Error> {
        Ok(wrong_usage(super::NO_WINDOW))
    }
}
