//! Replacing a file so that a crash loses nothing and leaves nothing behind for long.

use super::{folder_of, make_folder_for};
use brasa_machine::Error;
use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

const TEMPORARY_PREFIX: &str = ".brasa-";
const TEMPORARY_SUFFIX: &str = ".tmp";

/// Replaces a file so that, whenever the process dies, it holds the old bytes or the new.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, bytes).map_err(|error| Error::write(path, error))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        // Renaming over a device or a pipe would remove it.
        return fs::write(path, bytes);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    make_folder_for(&target)?;
    let folder = folder_of(&target);
    sweep_once(folder);
    let mut temporary = tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .suffix(TEMPORARY_SUFFIX)
        .make_in(folder, |name| File::create_new(name))?;
    let file = temporary.as_file_mut();
    // The lock ends with the process, which is how a sweep tells a leftover from a save under way.
    let _ = file.lock();
    if let Some(existing) = existing {
        // Some file systems have no permissions to keep.
        let _ = file.set_permissions(existing.permissions());
    }
    file.write_all(bytes)?;
    sync(file)?;
    patiently(|| fs::rename(temporary.path(), &target))?;
    temporary.disable_cleanup(true);
    // The rename has happened; not every platform can sync a folder.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Gets a file's bytes onto its disk, as surely as that disk allows.
fn sync(file: &File) -> io::Result<()> {
    // On macOS the standard library asks for a full sync, which network and FAT volumes refuse.
    #[cfg(unix)]
    return sync_with(|| file.sync_all(), || Ok(rustix::fs::fsync(file)?));
    #[cfg(not(unix))]
    sync_with(|| file.sync_all(), || file.sync_data())
}

/// Only a refusal is passed over. A full disk or a failed write is still an error.
fn sync_with(
    fully: impl FnOnce() -> io::Result<()>,
    plainly: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    let is_refusal = |error: &io::Error| {
        #[cfg(unix)]
        if error.raw_os_error().is_some_and(|code| [libc::ENOTTY, libc::ENOTSUP].contains(&code)) {
            return true;
        }
        matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
    };
    match fully() {
        Err(error) if is_refusal(&error) => {
            plainly().or_else(|error| if is_refusal(&error) { Ok(()) } else { Err(error) })
        }
        outcome => outcome,
    }
}

/// Windows refuses to rename a file while a virus scanner or an indexer has it open.
pub(super) fn patiently(rename: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    const DENIED_OR_IN_USE: [i32; 3] = [5, 32, 33];
    retry(rename, |error| {
        cfg!(windows) && error.raw_os_error().is_some_and(|code| DENIED_OR_IN_USE.contains(&code))
    })
}

/// Tries for about two seconds, for as long as the failure is one that `passes`.
fn retry(
    mut work: impl FnMut() -> io::Result<()>,
    passes: fn(&io::Error) -> bool,
) -> io::Result<()> {
    for pause in (0..11).map(|round| Duration::from_millis(1 << round)) {
        match work() {
            Err(error) if passes(&error) => std::thread::sleep(pause),
            outcome => return outcome,
        }
    }
    work()
}

/// [`sweep`], unless this process has done so already.
pub fn sweep_once(folder: &Path) {
    static SWEPT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    if SWEPT.lock().unwrap_or_else(PoisonError::into_inner).insert(folder.to_owned()) {
        sweep(folder);
    }
}

/// Removes the temporary files that killed processes left in `folder`.
fn sweep(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_temporary = name.starts_with(TEMPORARY_PREFIX) && name.ends_with(TEMPORARY_SUFFIX);
        if is_temporary && is_abandoned(&entry).unwrap_or(false) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn is_abandoned(entry: &fs::DirEntry) -> io::Result<bool> {
    let metadata = entry.metadata()?;
    let age = metadata.modified()?.elapsed().unwrap_or_default();
    Ok(
        match metadata
            .is_file()
            .then(|| File::open(entry.path()))
            .transpose()?
            .map(|it| it.try_lock())
        {
            None | Some(Err(TryLockError::WouldBlock)) => false,
            // An empty one may be about to be locked.
            Some(Ok(())) => metadata.len() > 0 || age > Duration::from_secs(5),
            // The file system has no locks.
            Some(Err(_)) => age > Duration::from_secs(600),
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_temporary_files_that_nobody_is_writing_are_swept() {
        let folder = tempfile::tempdir().unwrap();
        let names = [".brasa-killed.tmp", ".brasa-busy.tmp", ".brasa-just-made.tmp", "old.card"];
        let paths = names.map(|name| folder.path().join(name));
        for (path, text) in paths.iter().zip(["half", "half", "", "card"]) {
            fs::write(path, text).unwrap();
        }
        let busy = File::open(&paths[1]).unwrap();
        busy.lock().unwrap();
        sweep(folder.path());
        assert_eq!(paths.map(|path| path.exists()), [false, true, true, true]);
    }

    #[test]
    fn a_volume_that_refuses_to_sync_can_be_written_and_a_full_one_cannot() {
        use io::ErrorKind::{StorageFull, Unsupported};
        let fails = |kind: io::ErrorKind| move || Err(kind.into());
        assert!(sync_with(fails(Unsupported), || Ok(())).is_ok());
        assert!(sync_with(fails(Unsupported), fails(Unsupported)).is_ok());
        assert!(sync_with(fails(Unsupported), fails(StorageFull)).is_err());
        assert!(sync_with(fails(StorageFull), || Ok(())).is_err());
    }

    #[test]
    fn a_file_that_is_held_for_a_moment_is_tried_again() {
        let mut tries = 0;
        let mut held_thrice = || {
            tries += 1;
            if tries > 3 { Ok(()) } else { Err(io::ErrorKind::ResourceBusy.into()) }
        };
        assert!(retry(&mut held_thrice, |_| false).is_err());
        assert!(retry(&mut held_thrice, |_| true).is_ok());
        assert_eq!(tries, 4);
    }
}
