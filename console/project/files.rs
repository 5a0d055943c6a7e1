//! Where a build's files come from, and a record of which it read.

use brasa_assets::{Folder, Stream};
use brasa_desktop::files::read_limited;
use brasa_machine::{Error, cause};
use brasa_vm::Image;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;
use std::{fs, io};

pub(crate) const SOURCE_LIMIT: usize = 8 << 20;

/// Files inside the program, by their names with `/` between the parts.
pub(crate) type EmbeddedFiles = &'static [(&'static str, &'static [u8])];

/// The files of one cartridge's source, by relative name.
pub(super) enum Files<'a> {
    Disk {
        folder: &'a Path,
        files_read: &'a FilesRead,
    },
    Embedded(EmbeddedFiles),
    /// As the studio has them, saved or not.
    #[cfg_attr(not(feature = "studio"), allow(dead_code))]
    Edited(&'a (dyn Folder + Sync)),
}

impl Files<'_> {
    /// What messages call a file.
    pub fn path(&self, name: &Path) -> PathBuf {
        match self {
            Self::Disk { folder, .. } if *folder != Path::new(".") => folder.join(name),
            _ => name.to_owned(),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        match self {
            Self::Disk { files_read, .. } => files_read.note(&self.path(name.as_ref())),
            Self::Embedded(files) => files.iter().any(|(known, _)| *known == name),
            Self::Edited(folder) => folder.read(name.as_ref()).is_ok(),
        }
    }

    pub fn read(&self, name: &Path, limit: usize) -> io::Result<Vec<u8>> {
        match self {
            Self::Disk { files_read, .. } => {
                let path = self.path(name);
                files_read.note(&path);
                read_limited(&path, limit)
            }
            Self::Embedded(files) => {
                let found = files.iter().find(|(known, _)| Path::new(known) == name);
                found.map(|(_, bytes)| bytes.to_vec()).ok_or(io::ErrorKind::NotFound.into())
            }
            Self::Edited(folder) => folder.read(name),
        }
    }

    /// A source file or a manifest.
    pub fn text(&self, name: &Path) -> Result<String, Error> {
        let path = self.path(name);
        let bytes = self.read(name, SOURCE_LIMIT).map_err(|error| Error::read(&path, error))?;
        brasa_assets::decode_text(&bytes)
            .map_err(|problem| Error::invalid(problem.place(&path), problem))
    }
}

impl Folder for Files<'_> {
    fn read(&self, name: &Path) -> io::Result<Vec<u8>> {
        self.read(name, Image::MAX_FILE_SIZE).map_err(without_number)
    }

    fn open(&self, name: &Path) -> io::Result<Box<dyn Stream>> {
        let path = self.path(name);
        match self {
            // A pipe or a device cannot seek.
            Self::Disk { files_read, .. } if path.is_file() => {
                files_read.note(&path);
                Ok(Box::new(fs::File::open(path).map_err(without_number)?))
            }
            _ => Ok(Box::new(io::Cursor::new(Folder::read(self, name)?))),
        }
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        match self {
            Self::Disk { .. } => {
                let entries = fs::read_dir(Path::new(".").join(self.path(folder)));
                let entries = entries.into_iter().flatten().flatten();
                entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
            }
            Self::Embedded(files) => {
                let inside =
                    files.iter().filter_map(|it| Path::new(it.0).strip_prefix(folder).ok());
                inside.filter_map(|name| Some(name.iter().next()?.to_str()?.to_owned())).collect()
            }
            Self::Edited(edited) => edited.list(folder),
        }
    }
}

fn without_number(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), cause(&error))
}

/// How a file looked from outside; `None` if it was not there.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH), metadata.len()))
}

/// The files that a build read or looked for, as they were just before.
#[derive(Default)]
pub(crate) struct FilesRead(Mutex<Vec<(PathBuf, Stamp)>>);

impl FilesRead {
    /// Adds a file, and says whether it exists.
    pub fn note(&self, path: &Path) -> bool {
        let stamp = stamp(path);
        self.lock().push((path.to_owned(), stamp));
        stamp.is_some()
    }

    /// Whether `path` is one of the files, by whatever name.
    pub fn includes(&self, path: &Path) -> bool {
        let Ok(real) = path.canonicalize() else { return false };
        self.lock().iter().any(|(noted, _)| noted.canonicalize().is_ok_and(|it| it == real))
    }

    /// Whether any of the files has changed since it was noted or last asked about.
    pub fn refresh(&self) -> bool {
        let mut changed = false;
        for (path, seen) in self.lock().iter_mut() {
            let now = stamp(path);
            changed |= std::mem::replace(seen, now) != now;
        }
        changed
    }

    fn lock(&self) -> MutexGuard<'_, Vec<(PathBuf, Stamp)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
