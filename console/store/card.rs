//! A memory card's file, and the thread that writes it while the game plays on.

use super::files;
use super::sealed::{Format, Refusal};
use crate::error::Error;
use brasa_hostcalls::MemoryCard;
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

const FORMAT: Format = Format { name: "memory card", magic: b"BRASACRD", version: 1 };
const FILE_LIMIT: usize = 8 << 20;
const RETRY_AFTER: Duration = Duration::from_secs(2);

/// What a game starts with, and where its commits go.
pub(crate) struct LoadedCard {
    pub card: MemoryCard,
    /// Why the card is empty although there was a file.
    pub notice: Option<String>,
    pub writer: CardWriter,
}

pub(super) fn load(path: PathBuf) -> LoadedCard {
    let (card, notice, writable) = match read(&path) {
        Ok(card) => (card, None, true),
        Err(Unusable::SetAside(notice)) => (MemoryCard::default(), Some(notice), true),
        Err(Unusable::LeftInPlace(error)) => {
            let notice = format!("{error}. It is left as it is, and this game will not be saved");
            (MemoryCard::default(), Some(notice), false)
        }
    };
    LoadedCard { card, notice, writer: CardWriter::start(path, writable) }
}

enum Unusable {
    SetAside(String),
    /// The file may be a good save, so nothing may replace it.
    LeftInPlace(Error),
}

fn read(path: &Path) -> Result<MemoryCard, Unusable> {
    let opened = match files::read(path, FILE_LIMIT) {
        Ok(bytes) => FORMAT.open(&bytes),
        Err(Error::Read { source, .. }) if source.kind() == ErrorKind::FileTooLarge => {
            Err(Refusal::Foreign(FORMAT.name))
        }
        Err(error) if error.is_not_found() => return Ok(MemoryCard::default()),
        Err(error) => return Err(Unusable::LeftInPlace(error)),
    };
    opened.map_err(|refusal| {
        let refused = Error::invalid(format_args!("memory card {}", path.display()), &refusal);
        if matches!(refusal, Refusal::Newer(_)) {
            return Unusable::LeftInPlace(refused);
        }
        match files::set_aside(path) {
            Ok(aside) => Unusable::SetAside(format!(
                "{refused}. It was set aside as {}, and the game starts fresh",
                aside.display()
            )),
            Err(_) => Unusable::LeftInPlace(refused),
        }
    })
}

/// Writes the newest committed card off the emulation thread. Dropping it flushes.
pub(crate) struct CardWriter {
    shared: Arc<Mutex<Shared>>,
    worker: Option<Worker>,
}

struct Worker {
    wake: Sender<()>,
    thread: JoinHandle<Result<(), Error>>,
}

#[derive(Default)]
struct Shared {
    unwritten: Option<MemoryCard>,
    failure: Option<Error>,
}

fn lock(shared: &Mutex<Shared>) -> MutexGuard<'_, Shared> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl CardWriter {
    fn start(path: PathBuf, writable: bool) -> Self {
        let shared = Arc::new(Mutex::default());
        let (wake, woken) = crossbeam_channel::bounded(1);
        let job = Job { path, writable, shared: Arc::clone(&shared) };
        let thread = thread::spawn(move || job.run(&woken));
        Self { shared, worker: Some(Worker { wake, thread }) }
    }

    /// Queues `card`, in place of any that is still waiting. It never waits for the disk.
    pub fn save(&self, card: &MemoryCard) {
        lock(&self.shared).unwritten = Some(card.clone());
        if let Some(worker) = &self.worker {
            // A full channel means that a wake-up is already on its way.
            let _ = worker.wake.try_send(());
        }
    }

    /// Why saving has begun to fail, once for each spell of failures.
    pub fn failure(&self) -> Option<Error> {
        lock(&self.shared).failure.take()
    }

    /// Waits for the disk. An error means that the last commit is not on it.
    pub fn finish(mut self) -> Result<(), Error> {
        self.flush()
    }

    fn flush(&mut self) -> Result<(), Error> {
        let Some(Worker { wake, thread }) = self.worker.take() else { return Ok(()) };
        drop(wake);
        thread.join().unwrap_or_else(|_| Err(Error::invalid("memory card", "its writer failed")))
    }
}

impl Drop for CardWriter {
    fn drop(&mut self) {
        if let Err(error) = self.flush() {
            crate::terminal::complain(&error);
        }
    }
}

struct Job {
    path: PathBuf,
    writable: bool,
    shared: Arc<Mutex<Shared>>,
}

impl Job {
    fn run(&self, woken: &Receiver<()>) -> Result<(), Error> {
        let mut failing = false;
        // The timeout tries a failed card again, since the player may have made room.
        while woken.recv_timeout(RETRY_AFTER) != Err(RecvTimeoutError::Disconnected) {
            let failure = self.write_unwritten().err();
            let was_failing = std::mem::replace(&mut failing, failure.is_some());
            if failing && !was_failing {
                lock(&self.shared).failure = failure;
            }
        }
        self.write_unwritten()
    }

    fn write_unwritten(&self) -> Result<(), Error> {
        let Some(card) = lock(&self.shared).unwritten.take() else { return Ok(()) };
        let written = if self.writable {
            files::write_atomically(&self.path, &FORMAT.seal(&card))
        } else {
            Err(Error::invalid(self.path.display(), "a card that cannot be read is never replaced"))
        };
        written.map_err(|error| {
            lock(&self.shared).unwritten.get_or_insert(card);
            Error::invalid("the game was not saved", error)
        })
    }
}
