//! The games in the library: the bundled ones and those played lately, with their covers.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use brasa_hostcalls::Input;
use serde::{Deserialize, Serialize};

use super::engine::Source;
use super::event::{Event, Mailbox};
use super::ui::Canvas;
use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::machine::{Config, Machine};
use crate::media::Bitmap;
use crate::{bundled, store};

const MOST_RECENT: usize = 12;
/// A game without a cover is pictured after this many ticks, when most have faded in.
const COVER_TICKS: u32 = 60;

/// One game.
pub struct Entry {
    pub source: Source,
    pub title: String,
    /// None until it has been made, and for a cartridge that does not load.
    pub cover: Option<Canvas>,
}

/// A path in the list of recent games: readable, unless it is not Unicode.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Listed {
    Text(String),
    Raw(OsString),
}

/// The list of recent games.
pub struct Recent(PathBuf);

impl Recent {
    /// The list kept in `folder`.
    pub fn at(folder: &Path) -> Self {
        Self(folder.join("recent.json"))
    }

    /// Latest first. A damaged list is only a convenience lost, and reads as empty.
    fn paths(&self) -> Vec<PathBuf> {
        let text = store::read_text(&self.0).unwrap_or_default();
        let listed: Vec<Listed> = serde_json::from_str(&text).unwrap_or_default();
        let path = |listed| match listed {
            Listed::Text(text) => PathBuf::from(text),
            Listed::Raw(raw) => PathBuf::from(raw),
        };
        listed.into_iter().take(MOST_RECENT).map(path).collect()
    }

    /// Puts `played` first.
    pub fn add(&self, played: &Path) -> Result<(), Error> {
        let played = std::path::absolute(played).map_err(|error| Error::read(played, error))?;
        let mut paths = self.paths();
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
        store::write_atomically(
            &self.0,
            &json.map_err(|error| Error::write(&self.0, error.into()))?,
        )
    }

    /// Where the latest game is, as a place to look for more.
    pub fn folder(&self) -> Option<PathBuf> {
        self.paths()
            .iter()
            .filter_map(|path| path.parent())
            .find(|path| path.is_dir())
            .map(Into::into)
    }
}

/// The library's games, as they were `before` or else under provisional titles. A thread then sends
/// each again, with its title and cover as they are now.
pub fn stock(recent: &Recent, mailbox: &Mailbox, mut before: Vec<Entry>) -> Vec<Entry> {
    let played = recent.paths().into_iter().filter(|path| path.exists()).map(Source::Path);
    let sources: Vec<_> = played.chain(bundled::names().into_iter().map(Source::Bundled)).collect();
    let entry = |source: &Source| match before.iter().position(|old| old.source == *source) {
        Some(index) => before.swap_remove(index),
        None => provisional(source),
    };
    let entries = sources.iter().map(entry).collect();
    let mailbox = mailbox.clone();
    super::spawn_builder(move || {
        for source in sources {
            if let Ok(cartridge) = source.open() {
                let (title, cover) = (cartridge.title().to_owned(), cover(&cartridge));
                mailbox.send(Event::Shelved(Entry { source, title, cover }));
            }
        }
    });
    entries
}

fn provisional(source: &Source) -> Entry {
    let title = match source {
        Source::Bundled(name) => (*name).to_owned(),
        Source::Path(path) => path.file_stem().unwrap_or_default().display().to_string(),
    };
    Entry { source: source.clone(), title, cover: None }
}

fn cover(cartridge: &Cartridge) -> Option<Canvas> {
    let bitmap = cartridge.cover().or_else(|| {
        let mut machine = Machine::new(cartridge, Config::default()).ok()?;
        (0..COVER_TICKS).for_each(|_| drop(machine.tick_silently(Input::default())));
        Some(Bitmap::from(machine.picture()))
    })?;
    Some(Canvas::of_bitmap(&bitmap))
}
