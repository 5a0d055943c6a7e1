//! The player's data as files, and the thread that writes them while the game plays on.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use brasa_machine::{Error, stored};
use brasa_player::storage::{Item, Storage};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use crate::files;

const RETRY_AFTER: Duration = Duration::from_secs(2);
/// The most that settings or a memory card can take.
const SMALL_FILE_LIMIT: usize = 8 << 20;

/// The folders of memory cards, save states and settings. They are made when first written to.
pub struct Disk {
    data: PathBuf,
    config: PathBuf,
    queue: Arc<Queue>,
    wake: Sender<()>,
}

#[derive(Default)]
struct Queue {
    unwritten: Mutex<BTreeMap<PathBuf, Vec<u8>>>,
    failure: Mutex<Option<Error>>,
    /// Held while writing, so that newer bytes are never overtaken by older ones.
    writing: Mutex<()>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Disk {
    /// Keeps everything under `save_dir`, or else in the platform's usual folders.
    pub fn open(save_dir: Option<&Path>) -> Result<Arc<Self>, Error> {
        let usual = || {
            let folders = directories::ProjectDirs::from("", "", "brasa")?;
            Some((folders.data_dir().to_owned(), folders.config_dir().to_owned()))
        };
        let chosen = save_dir.map(|folder| (folder.to_owned(), folder.to_owned()));
        let (data, config) = chosen.or_else(usual).ok_or_else(|| {
            Error::invalid("saved data", "this user has no home folder; choose one with --save-dir")
        })?;
        let (queue, (wake, woken)) = (Arc::<Queue>::default(), crossbeam_channel::bounded(1));
        let background = queue.clone();
        std::thread::spawn(move || background.serve(&woken));
        Ok(Arc::new(Self { data, config, queue, wake }))
    }

    pub fn data_dir(&self) -> &Path {
        &self.data
    }

    fn path(&self, item: &Item) -> PathBuf {
        let states = |game| self.data.join("states").join(files::file_name_for(game));
        match item {
            Item::Settings => self.config.join("settings.toml"),
            Item::Card { game } => {
                self.data.join("cards").join(files::file_name_for(game) + ".card")
            }
            Item::State { game, slot } => states(game).join(format!("{slot}.state")),
            Item::Cartridge { game, hash } => states(game).join(format!("{hash:016x}.pbx")),
        }
    }
}

impl Storage for Disk {
    fn read(&self, item: &Item) -> Result<Option<Vec<u8>>, Error> {
        let is_small = matches!(item, Item::Settings | Item::Card { .. });
        let path = self.path(item);
        files::sweep_once(files::folder_of(&path));
        if let Some(newest) = lock(&self.queue.unwritten).get(&path) {
            return Ok(Some(newest.clone()));
        }
        match files::read(&path, if is_small { SMALL_FILE_LIMIT } else { stored::SIZE_LIMIT }) {
            Err(error) if error.is_not_found() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    fn write(&self, item: &Item, bytes: &[u8]) -> Result<(), Error> {
        files::write_atomically(&self.path(item), bytes)
    }

    fn write_soon(&self, item: &Item, bytes: Vec<u8>) {
        lock(&self.queue.unwritten).insert(self.path(item), bytes);
        // A full channel means that a wake-up is already on its way.
        let _ = self.wake.try_send(());
    }

    fn take_failure(&self) -> Option<Error> {
        lock(&self.queue.failure).take()
    }

    fn flush(&self) -> Result<(), Error> {
        self.queue.write_all()
    }

    fn remove(&self, item: &Item) {
        // What cannot be removed only takes up room.
        let _ = std::fs::remove_file(self.path(item));
    }

    fn set_aside(&self, item: &Item) -> Result<String, Error> {
        files::set_aside(&self.path(item)).map(|aside| aside.display().to_string())
    }

    fn name(&self, item: &Item) -> String {
        self.path(item).display().to_string()
    }
}

impl Drop for Disk {
    /// Leaves the thread nothing to try again, or the process could end in the middle of its write.
    fn drop(&mut self) {
        // Whoever needs to hear of a failure calls `flush` first.
        let _ = self.queue.write_all();
        let _writing = lock(&self.queue.writing);
        lock(&self.queue.unwritten).clear();
    }
}

impl Queue {
    fn serve(&self, woken: &Receiver<()>) {
        let mut failing = false;
        // The timeout tries a failed file again, since the player may have made room.
        while woken.recv_timeout(RETRY_AFTER) != Err(RecvTimeoutError::Disconnected) {
            let failure = self.write_all().err();
            let was_failing = std::mem::replace(&mut failing, failure.is_some());
            if failing && !was_failing {
                *lock(&self.failure) = failure;
            }
        }
    }

    /// Writes all that it can, and gives the first failure.
    fn write_all(&self) -> Result<(), Error> {
        let _writing = lock(&self.writing);
        let batch = lock(&self.unwritten).clone();
        let write = |(path, bytes): (PathBuf, Vec<u8>)| {
            files::write_atomically(&path, &bytes)?;
            lock(&self.unwritten).retain(|other, newest| *other != path || *newest != bytes);
            Ok(())
        };
        batch.into_iter().map(write).fold(Ok(()), Result::and)
    }
}
