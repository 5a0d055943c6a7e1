//! A game's stored memory card, which can be ahead of a game that was rewound.

use std::io::ErrorKind;
use std::sync::Arc;

use brasa_hostcalls::MemoryCard;
use brasa_machine::Error;
use brasa_machine::stored::{self, Refusal};

use crate::storage::{Item, Storage};

/// A game's saves.
pub struct Card {
    storage: Arc<dyn Storage>,
    item: Item,
    newest: MemoryCard,
    /// The stored card cannot be read and may be a good one, so nothing may replace it.
    is_protected: bool,
    has_lost_a_commit: bool,
    is_loss_told: bool,
}

impl Card {
    /// Reads the card of `game`. If it cannot be used the game starts fresh, and this says why.
    pub fn load(storage: Arc<dyn Storage>, game: &str) -> (Self, Option<String>) {
        let item = Item::Card { game: game.to_owned() };
        let (newest, notice, is_protected) = match read(&*storage, &item) {
            Ok(card) => (card, None, false),
            Err(Unusable::SetAside(notice)) => (MemoryCard::default(), Some(notice), false),
            Err(Unusable::LeftInPlace(error)) => {
                let notice =
                    format!("{error}. It is left as it is, and this game will not be saved");
                (MemoryCard::default(), Some(notice), true)
            }
        };
        let card = Self {
            storage,
            item,
            newest,
            is_protected,
            has_lost_a_commit: false,
            is_loss_told: false,
        };
        (card, notice)
    }

    /// What a game that starts now finds.
    pub fn newest(&self) -> &MemoryCard {
        &self.newest
    }

    /// Saves the slots that a commit changed, without waiting. In the others the game may hold
    /// what it had before a rewind, and the storage something newer.
    pub fn commit(&mut self, before: &MemoryCard, after: &MemoryCard) {
        for slot in (0..MemoryCard::SLOTS).filter(|&slot| before.slot(slot) != after.slot(slot)) {
            self.newest.set_slot(slot, after.slot(slot)).expect("it was on a card already");
        }
        if self.is_protected {
            self.has_lost_a_commit = true;
        } else {
            self.storage.write_soon(&self.item, stored::seal_card(&self.newest));
        }
    }

    /// Why saving has begun to fail, once for each spell of failures.
    pub fn take_failure(&mut self) -> Option<Error> {
        let is_news = self.has_lost_a_commit && !std::mem::replace(&mut self.is_loss_told, true);
        is_news.then(|| self.protection()).or_else(|| self.storage.take_failure()).map(not_saved)
    }

    /// Waits for the storage. An error means that the last commit is not in it.
    pub fn finish(self) -> Result<(), Error> {
        let stored =
            if self.has_lost_a_commit { Err(self.protection()) } else { self.storage.flush() };
        stored.map_err(not_saved)
    }

    fn protection(&self) -> Error {
        Error::invalid(
            self.storage.name(&self.item),
            "a card that cannot be read is never replaced",
        )
    }
}

fn not_saved(error: Error) -> Error {
    Error::invalid("the game was not saved", error)
}

enum Unusable {
    SetAside(String),
    LeftInPlace(Error),
}

fn read(storage: &dyn Storage, item: &Item) -> Result<MemoryCard, Unusable> {
    let opened = match storage.read(item) {
        Ok(None) => return Ok(MemoryCard::default()),
        Ok(Some(bytes)) => stored::open_card(&bytes),
        Err(Error::Read { source, .. }) if source.kind() == ErrorKind::FileTooLarge => {
            Err(Refusal::Foreign("memory card"))
        }
        Err(error) => return Err(Unusable::LeftInPlace(error)),
    };
    opened.map_err(|refusal| {
        let refused = Error::invalid(format_args!("memory card {}", storage.name(item)), &refusal);
        match (!matches!(refusal, Refusal::Newer(_))).then(|| storage.set_aside(item)) {
            Some(Ok(aside)) => Unusable::SetAside(format!(
                "{refused}. It was set aside as {aside}, and the game starts fresh"
            )),
            _ => Unusable::LeftInPlace(refused),
        }
    })
}
