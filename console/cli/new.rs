//! `brasa new`.

use super::{FINE, Status};
use crate::project::{self, MANIFEST};
use crate::replays;
use brasa_desktop::files::write_atomically;
use brasa_desktop::terminal;
use brasa_machine::Error;
use brasa_vm::Revision;
use std::path::Path;

const REPLAY: &str = "tests/first-coin.replay";
const REPLAY_TEXT: &str = include_str!("template/replay.txt");
const WORKFLOW: &str = ".github/workflows/test.yml";
/// Where this program was built from, or empty if that has no public address.
const GIT_URL: &str = env!("BRASA_GIT_URL");
const TEMPLATE: [(&str, &str); 4] = [
    ("main.brasa", include_str!("template/main.brasa")),
    (REPLAY, REPLAY_TEXT),
    (".vscode/launch.json", include_str!("template/launch.json")),
    (".gitignore", include_str!("template/gitignore.txt")),
];

/// Writes a game into `folder`, which may exist as long as no file would be replaced.
pub(super) fn create(folder: &Path) -> Result<Status, Error> {
    let (manifest, workflow) = (manifest(folder), workflow());
    let files =
        || [(MANIFEST, manifest.as_str()), (WORKFLOW, &workflow)].into_iter().chain(TEMPLATE);
    let mut paths = files().map(|(name, _)| folder.join(name));
    if let Some(taken) = paths.find(|path| path.symlink_metadata().is_ok()) {
        return Err(Error::invalid(taken.display(), "it exists already, so nothing was written"));
    }
    for (name, text) in files() {
        write_atomically(&folder.join(name), text.as_bytes())?;
    }
    replays::update(&project::open(folder)?, &folder.join(REPLAY), REPLAY_TEXT)?;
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

fn manifest(folder: &Path) -> String {
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let title = folder.file_name().map_or("game".into(), |name| name.to_string_lossy());
    let words: Vec<&str> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let id = format!("org.example.{}", words.join("-").to_lowercase());
    let quoted = |text: &str| toml::Value::from(text).to_string();
    format!(
        include_str!("template/manifest.txt"),
        machine = Revision::NEWEST,
        id = quoted(&id),
        title = quoted(&title)
    )
}

/// Pinned to this very build, so that a later Brasa cannot fail a push.
fn workflow() -> String {
    let commit = Some(env!("BRASA_COMMIT")).filter(|commit| !commit.is_empty());
    include_str!("template/workflow.yml")
        .replace("@URL@", GIT_URL)
        .replace("@REVISION@", commit.unwrap_or(concat!("v", env!("CARGO_PKG_VERSION"))))
        .replace("@RUST@", env!("CARGO_PKG_RUST_VERSION"))
}
