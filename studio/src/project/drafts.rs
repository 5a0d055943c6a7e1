//! Copies of unsaved documents, kept outside the game's folder so that they outlive a kill.
//!
//! A draft's file has a line with the hash of the file that was being edited, a line with that
//! file's name, and then what saving would write.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use brasa_desktop::files::{file_name_for, write_atomically};
use brasa_machine::Error;
use xxhash_rust::xxh3::xxh3_64;

use super::sources::Sources;
use crate::document::Version;

const EXTENSION: &str = "draft";

/// Work that a studio left unsaved.
pub struct Left {
    pub name: String,
    pub bytes: Vec<u8>,
    base: String,
}

impl Left {
    /// Whether it was made from `file`.
    pub fn is_based_on(&self, file: &[u8]) -> bool {
        self.base == hash(file)
    }
}

/// One game's drafts. Only one studio at a time can have them.
pub struct Drafts {
    folder: PathBuf,
    /// The start of each file that has been written, and its version. None for one that was found.
    kept: BTreeMap<String, Option<(String, Arc<Version>)>>,
    _lock: File,
}

fn hash(bytes: &[u8]) -> String {
    format!("{:016x}", xxh3_64(bytes))
}

impl Drafts {
    /// Those of the game at the full path `game`, in the studio's own folder `home`.
    pub fn open(home: &Path, game: &Path) -> Result<(Self, Vec<Left>), Error> {
        let name = file_name_for(&game.file_name().unwrap_or_default().to_string_lossy());
        let folder = home.join(format!("{name:.40}-{}", hash(game.as_os_str().as_encoded_bytes())));
        let lock = brasa_desktop::files::create(&folder.join("lock"))?;
        // Where files cannot be locked at all, that is no reason not to work.
        if matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(Error::invalid(game.display(), "it is open in another studio"));
        }
        let paths = fs::read_dir(&folder).into_iter().flatten().flatten().map(|it| it.path());
        let drafts = paths.filter(|path| path.extension().is_some_and(|it| it == EXTENSION));
        let left = Vec::from_iter(drafts.filter_map(|path| read(&fs::read(path).ok()?)));
        let kept = left.iter().map(|it| (it.name.clone(), None)).collect();
        Ok((Self { folder, kept, _lock: lock }, left))
    }

    /// Makes the drafts on the disk those of `sources`.
    pub fn keep(&mut self, sources: &Sources) -> Result<(), Error> {
        let path = |name: &str| self.folder.join(hash(name.as_bytes())).with_extension(EXTENSION);
        self.kept.retain(|name, _| {
            sources.drafts.contains_key(name) || fs::remove_file(path(name)).is_err()
        });
        for (name, draft) in &sources.drafts {
            let base = draft.base.as_ref().map(|base| hash(base.bytes())).unwrap_or_default();
            let start = format!("{base}\n{name}\n");
            let is_same =
                |(old, it): &(String, _)| *old == start && Arc::ptr_eq(it, &draft.version);
            if !self.kept.get(name).and_then(Option::as_ref).is_some_and(is_same) {
                write_atomically(&path(name), &[start.as_bytes(), draft.version.bytes()].concat())?;
                self.kept.insert(name.clone(), Some((start, draft.version.clone())));
            }
        }
        Ok(())
    }
}

fn read(file: &[u8]) -> Option<Left> {
    let mut parts = file.splitn(3, |&byte| byte == b'\n');
    let mut line = || String::from_utf8(parts.next()?.to_vec()).ok();
    let (base, name) = (line()?, line()?);
    Some(Left { name, base, bytes: parts.next()?.to_vec() })
}
