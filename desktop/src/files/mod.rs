//! Reading files within a limit, and writing them so that a crash loses nothing.

mod atomic;

pub use atomic::{sweep_once, write_atomically};

use atomic::patiently;
use brasa_machine::Error;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use xxhash_rust::xxh3::xxh3_64;

const TEXT_LIMIT: usize = 8 << 20;

/// A file's bytes. One over `limit` is refused without being read.
pub fn read_limited(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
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
pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Error> {
    read_limited(path, limit).map_err(|error| Error::read(path, error))
}

/// A text file in any of the encodings that editors save.
pub fn read_text(path: &Path) -> Result<String, Error> {
    brasa_assets::decode_text(&read(path, TEXT_LIMIT)?)
        .map_err(|problem| Error::invalid(path.display(), problem))
}

/// The folder that holds `path`, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Starts a file that is written bit by bit, making its folder if need be.
pub fn create(path: &Path) -> Result<File, Error> {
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

/// Moves a damaged file to a name that nothing else has, and gives that name.
pub fn set_aside(path: &Path) -> Result<PathBuf, Error> {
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
    patiently(|| fs::rename(path, &aside)).map_err(|error| Error::write(&aside, error))?;
    Ok(aside)
}

/// A file name for a cartridge id. It is safe on every platform, and ids that differ get
/// names that differ even where letter case is ignored.
pub fn file_name_for(id: &str) -> String {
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
}
