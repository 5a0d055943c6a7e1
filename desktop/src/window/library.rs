//! The library's games on this computer: those played lately, the bundled ones, and any folder's.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use brasa_machine::Error;
use brasa_player::engine::Source;
use brasa_player::library::{Entry, Found, FoundKind, Library};
use brasa_player::{Event, Mailbox};
use serde::{Deserialize, Serialize};

use super::EXTENSIONS;
use crate::{Disk, Games, files};

const MOST_RECENT: usize = 12;

/// A path in the list of recent games: readable, unless it is not Unicode.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Listed {
    Text(String),
    Raw(OsString),
}

pub struct DiskLibrary {
    games: Arc<dyn Games>,
    /// The list of recent games.
    list: PathBuf,
    mailbox: Mailbox,
}

impl DiskLibrary {
    pub fn new(games: Arc<dyn Games>, disk: &Disk, mailbox: Mailbox) -> Self {
        Self { games, list: disk.data_dir().join("recent.json"), mailbox }
    }

    /// Latest first. A damaged list is only a convenience lost, and reads as empty.
    fn recent(&self) -> Vec<PathBuf> {
        let text = files::read_text(&self.list).unwrap_or_default();
        let listed: Vec<Listed> = serde_json::from_str(&text).unwrap_or_default();
        let path = |listed| match listed {
            Listed::Text(text) => PathBuf::from(text),
            Listed::Raw(raw) => PathBuf::from(raw),
        };
        listed.into_iter().take(MOST_RECENT).map(path).collect()
    }
}

/// Whether a file is part of a game's source, and no cartridge.
fn is_source(file: &Path) -> bool {
    file.extension().is_some_and(|it| it != "pbx") && file.with_file_name("cart.toml").is_file()
}

impl Library for DiskLibrary {
    fn games(&self) -> Vec<Source> {
        let played = self.recent().into_iter().filter(|path| path.exists()).map(Source::Path);
        let bundled = self.games.bundled().into_iter().map(Source::Bundled);
        let sources: Vec<_> = played.chain(bundled).collect();
        let (games, mailbox, to_open) = (self.games.clone(), self.mailbox.clone(), sources.clone());
        super::spawn_builder(move || {
            for source in to_open {
                if let Ok(cartridge) = games.open_quietly(&source) {
                    mailbox.send(Event::Listed(Entry::of(source, &cartridge)));
                }
            }
        });
        sources
    }

    fn has_studio(&self) -> bool {
        self.games.has_studio()
    }

    /// It is a process of its own, so that neither window takes the other with it.
    fn open_studio(&self, game: Option<&Source>) -> Result<(), Error> {
        let game = match game {
            Some(Source::Path(path)) if !path.is_dir() && !is_source(path) => {
                return Err(Error::invalid(
                    "Not opened",
                    "only a game's folder, with its cart.toml, can be edited",
                ));
            }
            Some(Source::Path(path)) => Some(path.as_path()),
            Some(Source::Bundled(name)) => Some(Path::new(name)),
            None => None,
        };
        let program = crate::appended::this_program()?;
        let started = Command::new(&program).args(["studio", "--"]).args(game).spawn();
        let (mut studio, mailbox) =
            (started.map_err(|error| Error::read(&program, error))?, self.mailbox.clone());
        std::thread::spawn(move || {
            if studio.wait().is_ok_and(|status| status.code().is_some_and(|code| code != 0)) {
                mailbox.warn("The studio could not open that. Is it open in another?");
            }
        });
        Ok(())
    }

    fn note_played(&self, played: &Path) -> Result<(), Error> {
        let played = std::path::absolute(played).map_err(|error| Error::read(played, error))?;
        let mut paths = self.recent();
        if paths.first() == Some(&played) || !played.exists() {
            return Ok(());
        }
        paths.retain(|path| *path != played);
        paths.insert(0, played);
        let list = |path: PathBuf| {
            path.into_os_string().into_string().map_or_else(Listed::Raw, Listed::Text)
        };
        let listed: Vec<_> = paths.into_iter().take(MOST_RECENT).map(list).collect();
        let json = serde_json::to_vec_pretty(&listed);
        let json = json.map_err(|error| Error::write(&self.list, error.into()))?;
        files::write_atomically(&self.list, &json)
    }

    fn games_folder(&self) -> PathBuf {
        let recent = self.recent();
        let latest = recent.iter().filter_map(|path| path.parent()).find(|path| path.is_dir());
        let anywhere = || std::env::current_dir().ok().or_else(home);
        latest.map(Into::into).or_else(anywhere).unwrap_or_else(|| "/".into())
    }

    fn browse(&self, folder: &Path) -> (Vec<Found>, Option<String>) {
        let mut rows = ways_up(folder);
        let listed = folder.read_dir().map(|entries| {
            rows.extend(entries.flatten().filter_map(|entry| found(entry.path())));
        });
        (rows, listed.err().map(|error| format!("This folder cannot be read: {error}")))
    }

    fn shown(&self, path: &Path) -> String {
        shown(path)
    }
}

fn found(path: PathBuf) -> Option<Found> {
    let name = path.file_name()?.display().to_string();
    let is_playable =
        |extension| EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension));
    let kind = match path.is_dir() {
        _ if name.starts_with('.') => return None,
        true if path.join("cart.toml").is_file() => FoundKind::Cartridge,
        true => FoundKind::Folder,
        false => is_playable(path.extension()?.to_str()?).then_some(FoundKind::Cartridge)?,
    };
    Some(Found { kind, name, path })
}

/// The folder above, or from the top of a Windows drive, the other drives.
fn ways_up(folder: &Path) -> Vec<Found> {
    let up = |name: String, path: PathBuf| Found { kind: FoundKind::Parent, name, path };
    match folder.parent() {
        Some(parent) => vec![up("Up one folder".to_owned(), parent.to_owned())],
        None if cfg!(windows) => ('A'..='Z')
            .map(|letter| up(format!("Drive {letter}"), format!("{letter}:\\").into()))
            .filter(|drive| drive.path != folder && drive.path.exists())
            .collect(),
        None => Vec::new(),
    }
}

fn home() -> Option<PathBuf> {
    directories::UserDirs::new().map(|folders| folders.home_dir().to_owned())
}

/// `path` for the screen, with `~` for the home folder where that is the custom.
pub fn shown(path: &Path) -> String {
    static HOME: std::sync::LazyLock<Option<PathBuf>> = std::sync::LazyLock::new(home);
    match HOME.as_ref().filter(|_| cfg!(unix)).and_then(|home| path.strip_prefix(home).ok()) {
        Some(rest) => Path::new("~").join(rest).display().to_string(),
        None => path.display().to_string(),
    }
}
