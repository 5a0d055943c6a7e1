//! The game's stored items. They are all read before the start, and the page writes each change.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use brasa_machine::Error;
use brasa_player::storage::{Item, Storage};

use crate::protocol::{Key, Reply, reply, reply_with};

#[derive(Default)]
pub struct PageStorage(Mutex<BTreeMap<Key, Vec<u8>>>);

/// Players' browsers hold items under these keys, so they never change.
fn key(item: &Item) -> Key {
    match item {
        Item::Settings => (String::new(), "settings.toml".into()),
        Item::Card { game } => (game.clone(), "card".into()),
        Item::State { game, slot } => (game.clone(), format!("{slot}.state")),
        Item::Cartridge { game, hash } => (game.clone(), format!("{hash:016x}.pbx")),
    }
}

impl PageStorage {
    pub fn preload(&self, key: Key, bytes: Vec<u8>) {
        self.items().insert(key, bytes);
    }

    fn put(&self, key: Key, bytes: Vec<u8>) {
        reply_with(Reply::Store { key: key.clone() }, bytes.clone());
        self.items().insert(key, bytes);
    }

    fn items(&self) -> MutexGuard<'_, BTreeMap<Key, Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Nothing fails here. If the browser refuses a write, the page itself tells the player.
impl Storage for PageStorage {
    fn read(&self, item: &Item) -> Result<Option<Vec<u8>>, Error> {
        Ok(self.items().get(&key(item)).cloned())
    }

    fn write(&self, item: &Item, bytes: &[u8]) -> Result<(), Error> {
        self.put(key(item), bytes.to_vec());
        Ok(())
    }

    fn write_soon(&self, item: &Item, bytes: Vec<u8>) {
        self.put(key(item), bytes);
    }

    fn take_failure(&self) -> Option<Error> {
        None
    }

    fn flush(&self) -> Result<(), Error> {
        Ok(())
    }

    fn remove(&self, item: &Item) {
        self.items().remove(&key(item));
        reply(Reply::Remove { key: key(item) });
    }

    fn set_aside(&self, item: &Item) -> Result<String, Error> {
        let ((game, name), bytes) = (key(item), self.read(item)?.unwrap_or_default());
        let mut keys = (1..).map(|number| (game.clone(), format!("{name}.damaged-{number}")));
        let aside = keys.find(|key| !self.items().contains_key(key)).unwrap_or_default();
        self.put(aside.clone(), bytes);
        self.remove(item);
        Ok(aside.1)
    }

    fn name(&self, item: &Item) -> String {
        format!("`{}` in this browser", key(item).1)
    }
}
