//! Finding the replays and the test blocks to run, and dividing them among machines.

use super::blocks;
use crate::project::walk::{self, SOURCE};
use brasa_machine::Error;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::str::FromStr;

pub(crate) struct Case {
    /// The replay, or the source file that has the test block.
    pub file: PathBuf,
    /// The nearest folder above it that has a manifest; for a test block, else its file.
    pub cartridge: Option<PathBuf>,
    pub kind: Kind,
}

pub(crate) enum Kind {
    Replay,
    /// A test block's position in its game, and its title.
    Block(usize, String),
    /// The test blocks of a game that does not build, with its errors.
    Unbuilt(String),
}

impl Case {
    pub fn name(&self) -> String {
        match &self.kind {
            Kind::Block(_, title) => format!("{} \"{title}\"", self.file.display()),
            _ => self.file.display().to_string(),
        }
    }
}

/// The test blocks and then the replays at or under `root`. Finding none is an error.
pub(crate) fn find(root: &Path) -> Result<Vec<Case>, Error> {
    let (mut sources, replays) = match (root.is_file(), walk::has_extension(root, SOURCE)) {
        (true, true) => (vec![root.to_owned()], Vec::new()),
        (true, false) => (Vec::new(), vec![root.to_owned()]),
        (false, _) => (walk::files_under(root, SOURCE)?, walk::files_under(root, "replay")?),
    };
    sources.retain(|source| walk::has_tests(source));
    let replay = |file: PathBuf| Case {
        cartridge: holder(&file),
        file: shortened(&file),
        kind: Kind::Replay,
    };
    let cases: Vec<_> =
        test_blocks(&sources).into_iter().chain(replays.into_iter().map(replay)).collect();
    if cases.is_empty() {
        let reason = "found no .replay file and no `test` block; record one with `brasa run CART --record FILE`";
        return Err(Error::invalid(root.display(), reason));
    }
    Ok(cases)
}

fn test_blocks(sources: &[PathBuf]) -> Vec<Case> {
    let games: BTreeSet<_> =
        sources.iter().map(|source| holder(source).unwrap_or(shortened(source))).collect();
    let wanted: BTreeSet<_> =
        sources.iter().filter_map(|source| source.canonicalize().ok()).collect();
    let mut cases = Vec::new();
    for game in games {
        let case =
            |file: &Path, kind| Case { file: shortened(file), cartridge: Some(game.clone()), kind };
        let folder = if game.is_dir() { &game } else { brasa_desktop::files::folder_of(&game) };
        let tests = blocks::list(&game).unwrap_or_else(|error| {
            cases.push(case(&game, Kind::Unbuilt(error.to_string())));
            Vec::new()
        });
        for (number, test) in tests {
            // What a lone file imports is a game of its own here.
            let file = folder.join(&test.file);
            let is_own = game.is_dir() || file.file_name() == game.file_name();
            if is_own && file.canonicalize().is_ok_and(|file| wanted.contains(&file)) {
                cases.push(case(&file, Kind::Block(number, test.title)));
            }
        }
    }
    cases
}

fn shortened(path: &Path) -> PathBuf {
    path.strip_prefix(".")
        .ok()
        .filter(|rest| !rest.as_os_str().is_empty())
        .unwrap_or(path)
        .to_owned()
}

fn holder(file: &Path) -> Option<PathBuf> {
    let holder = walk::holder(file)?;
    let here = std::env::current_dir().and_then(std::fs::canonicalize).unwrap_or_default();
    Some(match holder.strip_prefix(here) {
        Ok(shorter) if shorter.as_os_str().is_empty() => ".".into(),
        Ok(shorter) => shorter.to_owned(),
        Err(_) => holder,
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
