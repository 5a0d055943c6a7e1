//! Where a front end keeps what the player has stored: files on a desktop, a database in a browser.

use brasa_machine::Error;

/// Something stored. `game` is a cartridge's save id.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Settings,
    Card {
        game: String,
    },
    /// Slots count from 1.
    State {
        game: String,
        slot: usize,
    },
    /// A build of the game that one of its save states needs.
    Cartridge {
        game: String,
        hash: u64,
    },
}

pub trait Storage: Send + Sync {
    /// An item's bytes, or none if it was never written.
    fn read(&self, item: &Item) -> Result<Option<Vec<u8>>, Error>;

    /// Replaces an item, so that it holds the old bytes or the new whatever happens.
    fn write(&self, item: &Item, bytes: &[u8]) -> Result<(), Error>;

    /// As [`Self::write`], but never waits. A failure comes from [`Self::take_failure`].
    fn write_soon(&self, item: &Item, bytes: Vec<u8>);

    /// Why writing in the background has begun to fail, once for each spell of failures.
    fn take_failure(&self) -> Option<Error>;

    /// Waits for what is being written in the background. An error means that it is not stored.
    fn flush(&self) -> Result<(), Error>;

    fn remove(&self, item: &Item);

    /// Moves a damaged item where nothing will replace it, and says where that is.
    fn set_aside(&self, item: &Item) -> Result<String, Error>;

    /// What messages call an item.
    fn name(&self, item: &Item) -> String;
}
