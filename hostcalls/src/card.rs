//! The memory card as a value: what a cartridge has saved, apart from any disk.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

type Slots = BTreeMap<u8, Arc<[u8]>>;

/// A cartridge's saved data. It is cheap to clone, and deserialising checks its limits.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Slots", into = "Slots")]
pub struct MemoryCard {
    /// No slot in here is empty, so equal cards compare equal.
    slots: Slots,
}

/// Data that does not fit on a memory card.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CardError {
    /// The slot's number is too high.
    #[error("a memory card has no slot {0}: they go from 0 to {last}", last = MemoryCard::SLOTS - 1)]
    NoSuchSlot(usize),
    /// The data has this many bytes, which is too many.
    #[error("{0} bytes do not fit in a memory card slot, which holds {max}", max = MemoryCard::SLOT_BYTES)]
    TooLarge(usize),
}

impl MemoryCard {
    /// How many slots a card has.
    pub const SLOTS: usize = 32;
    /// The most that one slot holds.
    pub const SLOT_BYTES: usize = 32 * 1024;

    /// Whether nothing is saved.
    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    /// A slot's bytes: none if it is empty or does not exist.
    pub fn slot(&self, index: usize) -> &[u8] {
        u8::try_from(index).ok().and_then(|index| self.slots.get(&index)).map_or(&[], |bytes| bytes)
    }

    /// Replaces a slot's bytes.
    pub fn set_slot(&mut self, index: usize, bytes: &[u8]) -> Result<(), CardError> {
        if index >= Self::SLOTS {
            return Err(CardError::NoSuchSlot(index));
        }
        match bytes.len() {
            0 => self.slots.remove(&(index as u8)),
            1..=Self::SLOT_BYTES => self.slots.insert(index as u8, bytes.into()),
            length => return Err(CardError::TooLarge(length)),
        };
        Ok(())
    }

    /// The number and bytes of each slot that is not empty, in order.
    pub fn slots(&self) -> impl Iterator<Item = (usize, &[u8])> {
        self.slots.iter().map(|(&index, bytes)| (index.into(), &**bytes))
    }
}

#[doc(hidden)]
impl TryFrom<Slots> for MemoryCard {
    type Error = CardError;

    fn try_from(slots: Slots) -> Result<Self, CardError> {
        let mut card = Self::default();
        slots.iter().try_for_each(|(&index, bytes)| card.set_slot(index.into(), bytes))?;
        Ok(card)
    }
}

#[doc(hidden)]
impl From<MemoryCard> for Slots {
    fn from(card: MemoryCard) -> Self {
        card.slots
    }
}
