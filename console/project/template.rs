//! Starting a game: from one of templates/, or as a copy of a bundled game.

use super::files::EmbeddedFiles;
use super::{MANIFEST, bundled};
use crate::replays;
use brasa_desktop::files::write_atomically;
use brasa_machine::{Error, wording};
use std::path::Path;

static FILES: &[(&str, EmbeddedFiles)] = include!(concat!(env!("OUT_DIR"), "/templates.rs"));

/// What `brasa new` makes unless it is told otherwise. It comes with a replay.
pub(crate) const USUAL: &str = "coins";
const ABOUT: [(&str, &str); 4] = [
    ("adventure", "Walk about a map, with sprites, a sound and a tune."),
    ("platformer", "Run and jump, with sprites, a map, sounds and a tune."),
    (USUAL, "The tutorial's game: one file of code, and no art."),
    ("blank", "One line of text on the screen."),
];
const REPLAY: &str = "tests/first-coin.replay";
const REPLAY_TEXT: &str = include_str!("../../templates/common/first-coin.txt");
/// Where this program was built from, or empty if that has no public address.
pub(crate) const GIT_URL: &str = env!("BRASA_GIT_URL");

/// The name of each, and a line about it.
pub(crate) fn all() -> Vec<(&'static str, &'static str)> {
    let copies =
        bundled::names().into_iter().map(|name| (name, "A copy of this game, to take apart."));
    ABOUT.into_iter().chain(copies).collect()
}

pub(crate) fn files(template: &str) -> Result<EmbeddedFiles, Error> {
    let own = FILES.iter().find(|(name, _)| *name == template).map(|(_, files)| *files);
    own.or_else(|| bundled::files(template)).ok_or_else(|| {
        let names = Vec::from_iter(all().into_iter().map(|(name, _)| name));
        Error::invalid("--template", wording::unknown("template", template, &names))
    })
}

/// Writes a game into `folder`, which may exist as long as no file would be replaced.
pub(crate) fn create(folder: &Path, title: &str, template: &str) -> Result<(), Error> {
    let own = files(template)?.iter().map(|&(name, bytes)| match name {
        MANIFEST => (name, named(&String::from_utf8_lossy(bytes), title).into_bytes()),
        _ => (name, bytes.to_vec()),
    });
    let workflow = workflow();
    let common = [
        (".github/workflows/test.yml", &*workflow),
        (".vscode/launch.json", include_str!("../../templates/common/launch.json")),
        (".gitignore", include_str!("../../templates/common/gitignore.txt")),
    ];
    let replay = (template == USUAL).then_some((REPLAY, REPLAY_TEXT));
    let files = Vec::from_iter(
        own.chain(common.into_iter().chain(replay).map(|(name, text)| (name, text.into()))),
    );
    let mut paths = files.iter().map(|(name, _)| folder.join(name));
    if let Some(taken) = paths.find(|path| path.symlink_metadata().is_ok()) {
        return Err(Error::invalid(taken.display(), "it exists already, so nothing was written"));
    }
    files.iter().try_for_each(|(name, bytes)| write_atomically(&folder.join(name), bytes))?;
    if replay.is_some() {
        replays::update(&super::open(folder)?, &folder.join(REPLAY), REPLAY_TEXT)?;
    }
    Ok(())
}

/// A manifest with `title`, and an id made from it.
fn named(manifest: &str, title: &str) -> String {
    let words = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let id = format!("org.example.{}", Vec::from_iter(words).join("-").to_lowercase());
    let mut unwritten = vec![("id", &*id), ("title", title)];
    let line = |line: &str| match unwritten
        .iter()
        .position(|(key, _)| line.starts_with(&format!("{key} = ")))
    {
        Some(place) => {
            let (key, value) = unwritten.remove(place);
            format!("{key} = {}\n", toml::Value::from(value))
        }
        None => line.into(),
    };
    manifest.split_inclusive('\n').map(line).collect()
}

/// Pinned to this very build, so that a later Brasa cannot fail a push.
fn workflow() -> String {
    let commit = Some(env!("BRASA_COMMIT")).filter(|commit| !commit.is_empty());
    include_str!("../../templates/common/workflow.yml")
        .replace("@URL@", GIT_URL)
        .replace("@REVISION@", commit.unwrap_or(concat!("v", env!("CARGO_PKG_VERSION"))))
        .replace("@RUST@", env!("CARGO_PKG_RUST_VERSION"))
}
