//! The games that a front end with files offers: bundled, played lately, or found by browsing.

use std::path::{Path, PathBuf};

use brasa_hostcalls::Input;
use brasa_machine::{Bitmap, Cartridge, Config, Error, Machine};

use crate::canvas::Canvas;
use crate::messages::Source;

/// A game without a cover is pictured after this many ticks, when most have faded in.
const COVER_TICKS: u32 = 60;

/// What the library and its file browser need of the system.
pub trait Library {
    /// The games to show. Each is then sent as an [`Event::Listed`](crate::Event::Listed), with
    /// its title and cover.
    fn games(&self) -> Vec<Source>;

    /// Puts a game first among those played lately.
    fn note_played(&self, path: &Path) -> Result<(), Error>;

    /// Where to start looking for more games.
    fn games_folder(&self) -> PathBuf;

    /// What is in a folder, and the ways up from it. The text says why it could not be read.
    fn browse(&self, folder: &Path) -> (Vec<Found>, Option<String>);

    /// Whether there is a studio to make games in.
    fn has_studio(&self) -> bool {
        false
    }

    /// Opens the studio on a game, or on the page that starts one.
    fn open_studio(&self, _game: Option<&Source>) -> Result<(), Error> {
        Ok(())
    }

    /// `path` as the player would write it.
    fn shown(&self, path: &Path) -> String;
}

/// A row of the file browser.
pub struct Found {
    pub kind: FoundKind,
    pub name: String,
    pub path: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum FoundKind {
    Parent,
    Cartridge,
    Folder,
}

/// One game.
pub struct Entry {
    pub source: Source,
    pub title: String,
    /// None until it has been made, and for a cartridge that does not load.
    pub cover: Option<Canvas>,
}

impl Entry {
    /// The entry of a game that has been opened. It may be played for a second, for its cover.
    pub fn of(source: Source, cartridge: &Cartridge) -> Self {
        let bitmap = cartridge.cover().or_else(|| {
            let mut machine = Machine::new(cartridge, Config::default()).ok()?;
            (0..COVER_TICKS).for_each(|_| drop(machine.tick_silently(Input::default())));
            Some(Bitmap::from(machine.picture()))
        });
        let cover = bitmap.as_ref().map(Canvas::of_bitmap);
        Self { source, title: cartridge.title().to_owned(), cover }
    }

    /// The entry of a game that has not been opened yet.
    pub(crate) fn provisional(source: Source) -> Self {
        let title = match &source {
            Source::Bundled(name) => (*name).to_owned(),
            Source::Path(path) => path.file_stem().unwrap_or_default().display().to_string(),
        };
        Self { source, title, cover: None }
    }
}
