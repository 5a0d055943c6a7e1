//! One import in progress: the files that it can read, and the warnings that it gathers.

use std::cell::RefCell;
use std::path::{Component, Path, PathBuf};
use std::{fmt, io};

use super::{ImportSettings, MAX_FILE};
use crate::error::{Result, ensure, error};
use crate::{AssetError, Place, decode_text};

/// A damaged file could give a warning for each of its parts.
const MAX_WARNINGS: usize = 32;

/// Where an asset's file, and any that it names, come from.
pub trait Folder {
    /// The bytes of a file.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The names in a folder, where `""` is this one. They show a Tiled project, and a file whose
    /// name differs only in letter case.
    fn list(&self, _folder: &Path) -> Vec<String> {
        Vec::new()
    }
}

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
        ensure!(bytes.len() <= MAX_FILE, "the file passes the limit of {} MiB", MAX_FILE >> 20);
        Ok(bytes)
    }

    pub fn text(&self, path: &Path) -> Result<String> {
        decode_text(&self.bytes(path)?).map_err(|cause| {
            let place = Place::of(path, cause.valid_text(), usize::MAX);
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
