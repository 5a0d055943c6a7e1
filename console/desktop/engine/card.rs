//! The memory card on the disk, which can be ahead of a game that was rewound.

use brasa_hostcalls::MemoryCard;

use crate::desktop::event::Mailbox;
use crate::store::{CardWriter, LoadedCard, Store};

/// A game's saves.
pub struct Card {
    newest: MemoryCard,
    pub writer: CardWriter,
}

impl Card {
    /// Reads the card called `id`, and tells the player if it was damaged.
    pub fn load(store: &Store, id: &str, mailbox: &Mailbox) -> Self {
        let LoadedCard { card, notice, writer } = store.load_card(id);
        notice.inspect(|notice| mailbox.warn(notice));
        Self { newest: card, writer }
    }

    /// What a game that starts now finds.
    pub fn newest(&self) -> &MemoryCard {
        &self.newest
    }

    /// Saves the slots that a commit changed. In the others the game may hold what it had before a
    /// rewind, and the disk something newer.
    pub fn commit(&mut self, before: &MemoryCard, after: &MemoryCard) {
        for slot in (0..MemoryCard::SLOTS).filter(|&slot| before.slot(slot) != after.slot(slot)) {
            self.newest.set_slot(slot, after.slot(slot)).expect("it was on a card already");
        }
        self.writer.save(&self.newest);
    }
}
