//! Keeps a command from writing over the files that its game is built from.

use super::args::Command;
use super::{Status, wrong_usage};
use crate::project::{self, BuildOptions, FilesRead};
use std::path::Path;

/// Refuses a command that plays a game and names one of its files as an output.
pub(super) fn refuse_own_files(command: &Command) -> Option<Status> {
    let (cart, outputs) = match command {
        Command::Run { cart, flags } => (cart, flags.options().outputs.iter().cloned().collect()),
        Command::Monkey(args) => (&args.cart, Vec::from_iter(args.output.clone())),
        Command::Profile(args) => (&args.cart, Vec::from_iter(args.svg.clone())),
        _ => return None,
    };
    let existing: Vec<_> = outputs.iter().filter(|path| path.is_file()).collect();
    let files_read = FilesRead::default();
    if !existing.is_empty() {
        // If it fails, the command itself will say why.
        _ = project::build_noting(&cart.path, BuildOptions::default(), &files_read);
    }
    existing.into_iter().find_map(|output| refuse_if_read(&files_read, output))
}

pub(super) fn refuse_if_read(files_read: &FilesRead, output: &Path) -> Option<Status> {
    let message =
        || format!("{} is one of the game's own files; write to another", output.display());
    files_read.includes(output).then(|| wrong_usage(&message()))
}
