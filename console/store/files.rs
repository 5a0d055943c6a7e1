//! Reading files within a limit, and writing them so that a crash loses nothing.

use crate::error::Error;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use xxhash_rust::xxh3::xxh3_64;

const TEXT_LIMIT: usize = 8 << 20;
const TEMPORARY_PREFIX: &str = ".brasa-";
const TEMPORARY_SUFFIX: &str = ".tmp";

/// A file's bytes. One over `limit` is refused without being read.
pub(crate) fn read_limited(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let too_large = || {
        let reason = format!("the file is over the limit of {} MiB", limit >> 20);
        io::Error::new(io::ErrorKind::FileTooLarge, reason)
    };
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > limit as u64 {
        return Err(too_large());
    }
    // A pipe or a device has no size to go by.
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
}

/// [`read_limited`], with the path in its error.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Error> {
    read_limited(path, limit).map_err(|error| Error::read(path, error))
}

/// A text file in any of the encodings that editors save.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    brasa_assets::decode_text(&read(path, TEXT_LIMIT)?)
        .map_err(|problem| Error::invalid(path.display(), problem))
}

/// The folder that holds `path`, which is `.` for a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Starts a file that is written bit by bit, making its folder if need be.
pub(crate) fn create(path: &Path) -> Result<File, Error> {
    make_folder_for(path)
        .and_then(|()| File::create(path))
        .map_err(|error| Error::write(path, error))
}

fn make_folder_for(path: &Path) -> io::Result<()> {
    fs::create_dir_all(folder_of(path)).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => io::ErrorKind::NotADirectory.into(),
        _ => error,
    })
}

/// Replaces a file so that, whenever the process dies, it holds the old bytes or the new.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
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
    let mut temporary = tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .suffix(TEMPORARY_SUFFIX)
        .make_in(folder, |name| File::create_new(name))?;
    let file = temporary.as_file_mut();
    if let Some(existing) = existing {
        // Some file systems have no permissions to keep.
        let _ = file.set_permissions(existing.permissions());
    }
    file.write_all(bytes)?;
    file.sync_all()?;
    temporary.persist(&target)?;
    // The rename has happened; not every platform can sync a folder.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Removes the temporary files that killed processes left in `folder`.
pub(super) fn sweep(folder: &Path) {
    // A younger one may belong to a console that is running now.
    const STALE: Duration = Duration::from_secs(600);
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        let temporary = name.starts_with(TEMPORARY_PREFIX) && name.ends_with(TEMPORARY_SUFFIX);
        if temporary && age().is_some_and(|age| age > STALE) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Moves a damaged file to a name that nothing else has, and gives that name.
pub(crate) fn set_aside(path: &Path) -> Result<PathBuf, Error> {
    let named = |suffix: String| {
        let mut name = OsString::from(path);
        name.push(suffix);
        PathBuf::from(name)
    };
    let mut aside = named(".damaged".to_owned());
    for number in 2.. {
        if fs::symlink_metadata(&aside).is_err() {
            break;
        }
        aside = named(format!(".damaged-{number}"));
    }
    fs::rename(path, &aside).map_err(|error| Error::write(&aside, error))?;
    Ok(aside)
}

/// A file name for a cartridge id. It is safe on every platform, and ids that differ get
/// names that differ even where letter case is ignored.
pub(crate) fn file_name_for(id: &str) -> String {
    const LONGEST: usize = 120;
    let mut name = String::new();
    for (index, byte) in id.bytes().enumerate() {
        let plain = match byte {
            b'a'..=b'z' => index > 0 || !is_windows_device(id),
            b'0'..=b'9' | b'_' | b'-' => true,
            b'.' => index > 0 && index + 1 < id.len(),
            _ => false,
        };
        if plain {
            name.push(char::from(byte));
        } else {
            name.push_str(&format!("%{byte:02X}"));
        }
    }
    if name.is_empty() || name.len() > LONGEST {
        name.truncate(LONGEST);
        name.push_str(&format!("~{:016x}", xxh3_64(id.as_bytes())));
    }
    name
}

fn is_windows_device(id: &str) -> bool {
    let stem = id.split('.').next().unwrap_or_default().as_bytes();
    matches!(stem, b"con" | b"prn" | b"aux" | b"nul")
        || matches!(stem.split_last(), Some((b'0'..=b'9', b"com" | b"lpt")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_become_plain_file_names() {
        assert_eq!(file_name_for("com.example.comet-2"), "com.example.comet-2");
        assert_eq!(file_name_for("../a/B"), "%2E.%2Fa%2F%42");
        assert_eq!(file_name_for(".."), "%2E%2E");
        assert_eq!(file_name_for("nul.game"), "%6Eul.game");
        assert_eq!(file_name_for("com1"), "%63om1");
        let long = "é".repeat(500);
        assert!(file_name_for(&long).len() < 200);
        assert_ne!(file_name_for(&long), file_name_for(&(long.clone() + "x")));
    }

    #[test]
    fn setting_aside_never_replaces_an_earlier_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.card");
        let aside = ["first", "second"].map(|text| {
            fs::write(&path, text).unwrap();
            set_aside(&path).unwrap()
        });
        assert_eq!(aside.map(|path| fs::read_to_string(path).unwrap()), ["first", "second"]);
        assert!(!path.exists());
    }

    #[test]
    fn only_stale_temporary_files_are_swept() {
        let folder = tempfile::tempdir().unwrap();
        let files = [(".brasa-old.tmp", 9000), (".brasa-new.tmp", 0), ("old.card", 9000)];
        for (name, age) in files {
            let then = std::time::SystemTime::now() - Duration::from_secs(age);
            File::create(folder.path().join(name)).unwrap().set_modified(then).unwrap();
        }
        sweep(folder.path());
        assert_eq!(files.map(|(name, _)| folder.path().join(name).exists()), [false, true, true]);
    }
}
