//! The front end's save RAM. It holds the desktop's card file, and then zeros.

use brasa_hostcalls::MemoryCard;
use brasa_machine::stored::{self, Refusal};

/// A full card, with room for its header and each slot's length.
const BYTES: usize = MemoryCard::SLOTS * MemoryCard::SLOT_BYTES + 1024;

/// The front end keeps a pointer to the bytes, and reads or fills them between calls.
#[derive(Default)]
pub struct SaveRam(Vec<u8>);

impl SaveRam {
    pub fn blank() -> Self {
        Self(vec![0; BYTES])
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn as_mut_ptr(&mut self) -> *mut u8 {
        self.0.as_mut_ptr()
    }

    pub fn card(&self) -> Result<MemoryCard, Refusal> {
        // Some front ends fill unused save RAM with 0xff, as flash memory is.
        let is_blank = matches!(self.0.first(), None | Some(0 | 0xff))
            && self.0.get(1..).is_none_or(|rest| self.0.starts_with(rest));
        if is_blank { Ok(MemoryCard::default()) } else { stored::open_card(&self.0) }
    }

    /// Stores the slots that differ between two cards. In the others the game may hold what it had
    /// in an old state, and the save RAM something newer. Bytes that are no card are left alone.
    pub fn store_changes(
        &mut self,
        before: &MemoryCard,
        after: &MemoryCard,
    ) -> Result<(), Refusal> {
        // A forged state can give a card to a game that has no save RAM.
        if before == after || self.0.is_empty() {
            return Ok(());
        }
        let mut card = self.card()?;
        for slot in (0..MemoryCard::SLOTS).filter(|&slot| before.slot(slot) != after.slot(slot)) {
            card.set_slot(slot, after.slot(slot)).expect("it was on a card already");
        }
        let file = stored::seal_card(&card);
        let (start, padding) = self.0.split_at_mut(file.len());
        start.copy_from_slice(&file);
        padding.fill(0);
        Ok(())
    }
}
