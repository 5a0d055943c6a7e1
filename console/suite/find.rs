//! Finding the replays to run, and dividing them among machines.

use crate::project::MANIFEST;
use brasa_machine::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// Folders of other tools' output, which can be huge and can hold copies.
const SKIPPED: [&str; 2] = ["target", "node_modules"];

/// A replay, and the nearest folder above it that has a manifest.
pub(crate) struct Case {
    pub replay: PathBuf,
    pub cartridge: Option<PathBuf>,
}

/// The replays at or under `root`, in the order of their paths. Finding none is an error.
pub(crate) fn find(root: &Path) -> Result<Vec<Case>, Error> {
    let mut replays = Vec::new();
    if root.is_file() {
        replays.push(root.to_owned());
    } else {
        walk(root, &mut replays)?;
    }
    if replays.is_empty() {
        let reason = "found no .replay file; record one with `brasa run CART --record FILE`";
        return Err(Error::invalid(root.display(), reason));
    }
    replays.sort();
    let case = |replay: PathBuf| {
        let replay = replay.strip_prefix(".").map_or(replay.clone(), Path::to_owned);
        Case { cartridge: holder(&replay), replay }
    };
    Ok(replays.into_iter().map(case).collect())
}

fn walk(folder: &Path, replays: &mut Vec<PathBuf>) -> Result<(), Error> {
    let unreadable = |error| Error::read(folder, error);
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let (path, name) = (entry.path(), entry.file_name());
        if name.as_encoded_bytes().starts_with(b".") {
            continue;
        }
        // A link to a folder is not a folder here, so loops are never followed.
        if entry.file_type().map_err(unreadable)?.is_dir() {
            if !SKIPPED.iter().any(|&skipped| name == skipped) || path.join(MANIFEST).exists() {
                walk(&path, replays)?;
            }
        } else if path.extension().is_some_and(|kind| kind.eq_ignore_ascii_case("replay")) {
            replays.push(path);
        }
    }
    Ok(())
}

fn holder(replay: &Path) -> Option<PathBuf> {
    let folder = brasa_desktop::files::folder_of(replay).canonicalize().ok()?;
    let holder = folder.ancestors().find(|folder| folder.join(MANIFEST).is_file())?;
    let here = std::env::current_dir().and_then(fs::canonicalize).unwrap_or_default();
    Some(match holder.strip_prefix(here) {
        Ok(shorter) if shorter.as_os_str().is_empty() => ".".into(),
        Ok(shorter) => shorter.to_owned(),
        Err(_) => holder.to_owned(),
    })
}

/// One of several equal parts of a suite.
#[derive(Clone, Copy)]
pub(crate) struct Shard {
    number: usize,
    of: usize,
}

impl Shard {
    /// Deals the cases out in turn, so that each game's replays are spread over the parts.
    pub fn select(self, cases: Vec<Case>) -> Vec<Case> {
        cases.into_iter().skip(self.number - 1).step_by(self.of).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        match parts {
            Some((number, of)) if (1..=of).contains(&number) => Ok(Self { number, of }),
            _ => Err("expected I/N with I from 1 to N, such as 2/4"),
        }
    }
}
