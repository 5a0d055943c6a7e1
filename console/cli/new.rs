//! `brasa new`.

use super::{FINE, Status};
use crate::project::template::{self, GIT_URL};
use brasa_desktop::terminal;
use brasa_machine::Error;
use std::path::Path;

pub(super) fn create(folder: &Path, template: &str) -> Result<Status, Error> {
    let whole = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let title = whole.file_name().map_or("game".into(), |name| name.to_string_lossy());
    template::create(folder, &title, template)?;
    terminal::say(format_args!(
        "made a game in {}. In that folder:\n  \
         brasa run . --watch    plays it, and rebuilds it whenever you save\n  \
         brasa test             checks its replays",
        folder.display()
    ));
    if GIT_URL.is_empty() {
        terminal::say(
            "To run those checks on GitHub, give the game's repository a variable BRASA_GIT_URL,\n\
             with the address of Brasa's Git repository.",
        );
    }
    Ok(FINE)
}
