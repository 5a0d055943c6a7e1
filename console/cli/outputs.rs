//! Keeps a command from writing over the files that its game is built from.

use super::args::Command;
use super::{RunOptions, Status, wrong_usage};
use crate::cartridge::{Cartridge, Trail};
use std::path::Path;

/// Refuses a command that plays a game and names one of its files as an output.
pub(super) fn refuse_own_files(command: &Command) -> Option<Status> {
    let (cart, outputs) = match command {
        Command::Run { cart, options } => {
            let RunOptions { record, screenshot, wav, gif, report, .. } = &**options;
            (cart, vec![record, screenshot, wav, gif, report])
        }
        Command::Monkey(args) => (&args.cart, vec![&args.output]),
        Command::Profile(args) => (&args.cart, vec![&args.svg]),
        _ => return None,
    };
    let existing: Vec<_> = outputs.into_iter().flatten().filter(|path| path.is_file()).collect();
    let trail = Trail::default();
    if !existing.is_empty() {
        // If it fails, the command itself will say why.
        _ = Cartridge::open_with(&cart.path, false, &trail);
    }
    existing.into_iter().find_map(|output| refuse_if_read(&trail, output))
}

pub(super) fn refuse_if_read(trail: &Trail, output: &Path) -> Option<Status> {
    let message =
        || format!("{} is one of the game's own files; write to another", output.display());
    trail.includes(output).then(|| wrong_usage(&message()))
}
