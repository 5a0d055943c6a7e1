//! A game's save states. Each keeps the build that it was saved in, so that it outlives an update.

use brasa_machine::stored::Refusal;
use brasa_machine::{Cartridge, Error, SaveState, Timeline};

use crate::storage::{Item, Storage};

/// Save states for each game.
pub const SLOTS: usize = 6;

/// The stored states of one game. Slots count from 0 here.
pub struct Slots<'a> {
    storage: &'a dyn Storage,
    /// The build of the game that the player has now.
    current: &'a Cartridge,
}

impl<'a> Slots<'a> {
    pub fn of(current: &'a Cartridge, storage: &'a dyn Storage) -> Self {
        Self { storage, current }
    }

    /// The state in `slot`. One that is damaged is set aside, and the error says so.
    pub fn read(&self, slot: usize) -> Result<Option<SaveState>, Error> {
        let item = self.state(slot);
        let Some(bytes) = self.storage.read(&item)? else { return Ok(None) };
        SaveState::from_bytes(&bytes).map(Some).map_err(|refusal| {
            let damaged = !matches!(refusal, Refusal::Newer(_));
            let reason = match damaged.then(|| self.storage.set_aside(&item)) {
                Some(Ok(aside)) => format!("{refusal}. It was set aside as {aside}"),
                _ => refusal.to_string(),
            };
            Error::invalid(format_args!("save state {}", self.storage.name(&item)), reason)
        })
    }

    /// The build that `state` was saved in, unless that is gone.
    pub fn build_of(&self, state: &SaveState) -> Option<Cartridge> {
        let hash = state.cartridge_hash();
        if hash == self.current.hash() {
            return Some(self.current.clone());
        }
        let bytes = self.storage.read(&self.build(hash)).ok()??;
        Cartridge::from_bytes(self.current.name(), bytes).ok().filter(|kept| kept.hash() == hash)
    }

    /// Stores `build` for the states that need it, unless it is there already.
    pub fn keep_build(&self, build: &Cartridge) -> Result<(), Error> {
        let item = self.build(build.hash());
        match self.storage.read(&item) {
            Ok(Some(kept)) if kept == build.bytes() => Ok(()),
            _ => self.storage.write(&item, build.bytes()),
        }
    }

    /// Puts the present moment of `timeline` in `slot`.
    pub fn write(&self, slot: usize, timeline: &mut Timeline) -> Result<(), Error> {
        let replaced = self.hash_in(slot);
        // The build goes first, so that no state is ever without its own.
        self.keep_build(timeline.machine.cartridge())?;
        self.storage.write(&self.state(slot), &SaveState::capture(timeline).into_bytes())?;
        // A slot that cannot be read might need any build.
        let does_without = |hash| move |slot| self.hash_in(slot).is_ok_and(|its| its != Some(hash));
        if let Ok(Some(hash)) = replaced
            && (0..SLOTS).all(does_without(hash))
        {
            self.storage.remove(&self.build(hash));
        }
        Ok(())
    }

    fn hash_in(&self, slot: usize) -> Result<Option<u64>, ()> {
        let bytes = self.storage.read(&self.state(slot)).map_err(drop)?;
        let state = bytes.map(|bytes| SaveState::from_bytes(&bytes)).transpose().map_err(drop)?;
        Ok(state.map(|state| state.cartridge_hash()))
    }

    fn state(&self, slot: usize) -> Item {
        Item::State { game: self.current.save_id().to_owned(), slot: slot + 1 }
    }

    fn build(&self, hash: u64) -> Item {
        Item::Cartridge { game: self.current.save_id().to_owned(), hash }
    }
}
