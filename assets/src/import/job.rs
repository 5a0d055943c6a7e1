//! One import in progress: the files that it can read, and the warnings that it gathers.

use std::cell::RefCell;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Component, Path, PathBuf};
use std::{fmt, io};

use super::{ImportSettings, MAX_FILE};
use crate::error::{Result, ensure, error};
use crate::text::decode_owned_text;
use crate::{AssetError, Place};

/// A damaged file could give a warning for each of its parts.
pub(super) const MAX_WARNINGS: usize = 32;

/// Where an asset's file, and any that it names, come from.
pub trait Folder {
    /// The bytes of a file.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// A file to be read a part at a time, so that a long recording need not be in memory.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        Ok(Box::new(io::Cursor::new(self.read(path)?)))
    }

    /// The names in a folder, where `""` is this one. They show a Tiled project, and a file whose
    /// name differs only in letter case.
    fn list(&self, _folder: &Path) -> Vec<String> {
        Vec::new()
    }
}

/// An open file, or anything that reads like one.
pub trait Stream: Read + Seek + Send + Sync {}

impl<T: Read + Seek + Send + Sync> Stream for T {}

impl<F: Fn(&Path) -> io::Result<Vec<u8>>> Folder for F {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self(path)
    }
}

/// Something in a file that was passed over or changed. It is displayed as `path: message`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The file that was asked for.
    pub path: PathBuf,
    /// What happened, and what to do about it.
    pub message: String,
    /// Where, if that is in a text file. It can be a file that the asset names.
    pub place: Option<Place>,
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}: {}", self.path.display(), self.message)
    }
}

pub(super) struct Job<'a> {
    pub path: &'a Path,
    pub settings: &'a ImportSettings,
    pub folder: &'a dyn Folder,
    pub warnings: RefCell<Vec<Warning>>,
}

impl Job<'_> {
    pub fn warn(&self, AssetError { message, place }: AssetError) {
        let mut warnings = self.warnings.borrow_mut();
        let (message, place) = match warnings.len() {
            _ if warnings.iter().any(|earlier| earlier.message == message) => return,
            ..MAX_WARNINGS => (message, place.map(|place| *place)),
            MAX_WARNINGS => ("there are more warnings than these".into(), None),
            _ => return,
        };
        warnings.push(Warning { path: self.path.into(), message, place });
    }

    /// Warns of a loss that only machine revision 1 has.
    pub fn warn_of_revision(&self, mut loss: AssetError) {
        loss.message += "; `machine = 2` in cart.toml mends that";
        self.warn(loss);
    }

    /// Puts the name of `file`, which is a `role`, before a fault in it unless it is the asset's.
    pub fn in_file(&self, role: &str, file: &Path, cause: AssetError) -> AssetError {
        match file == self.path {
            true => cause,
            false => cause.within(format_args!("{role} {}", file.display())),
        }
    }

    pub fn bytes(&self, path: &Path) -> Result<Vec<u8>> {
        let bytes = self.folder.read(path).map_err(|cause| self.unreadable(path, cause))?;
        check_size(bytes.len() as u64)?;
        Ok(bytes)
    }

    pub fn open(&self, path: &Path) -> Result<Box<dyn Stream>> {
        let opened = self.folder.open(path).and_then(|mut it| Ok((it.seek(SeekFrom::End(0))?, it)));
        let (size, file) = opened.map_err(|cause| self.unreadable(path, cause))?;
        check_size(size)?;
        Ok(file)
    }

    pub fn text(&self, path: &Path) -> Result<String> {
        self.decode(path, self.bytes(path)?)
    }

    pub fn decode(&self, path: &Path, bytes: Vec<u8>) -> Result<String> {
        decode_owned_text(bytes).map_err(|cause| {
            let place = cause.place(path);
            AssetError { message: cause.to_string(), place: Some(place.into()) }
        })
    }

    fn unreadable(&self, path: &Path, cause: io::Error) -> AssetError {
        match self.true_name(path).filter(|name| name != path) {
            Some(name) => error!(
                "cannot read it: the file is named {}, which differs in letter case",
                name.display()
            ),
            None => error!("cannot read it: {cause}"),
        }
    }

    /// The file that a system which ignores letter case would find at `path`.
    fn true_name(&self, path: &Path) -> Option<PathBuf> {
        let mut found = PathBuf::new();
        for part in path.components() {
            let Component::Normal(part) = part else {
                found.push(part);
                continue;
            };
            let (part, names) = (part.to_str()?, self.folder.list(&found));
            let alike = names.iter().filter(|name| name.to_lowercase() == part.to_lowercase());
            found.push(alike.min_by_key(|&name| (name != part, name))?);
        }
        Some(found)
    }
}

fn check_size(size: u64) -> Result<()> {
    ensure!(size <= MAX_FILE as u64, "the file passes the limit of {} MiB", MAX_FILE >> 20);
    Ok(())
}

/// The file that `from` calls `name`, with `..` resolved so that it needs no real folders.
pub(super) fn beside(from: &Path, name: &str) -> PathBuf {
    let joined = from.parent().unwrap_or(from).join(name.replace('\\', "/"));
    let mut path = PathBuf::new();
    for part in joined.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if path.file_name().is_some() => _ = path.pop(),
            _ => path.push(part),
        }
    }
    path
}
