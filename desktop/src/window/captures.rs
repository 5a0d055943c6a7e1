//! Writes screenshots, GIFs and replays on a thread of its own, so that play goes on meanwhile.

use std::path::{Path, PathBuf};
use std::thread::JoinHandle;

use brasa_player::engine::{Capture, CaptureKind, Report};
use brasa_player::{Event, Mailbox};
use crossbeam_channel::Sender;

use super::library::shown;
use crate::{files, terminal};

pub struct CaptureWriter {
    jobs: Sender<Capture>,
    thread: JoinHandle<()>,
    mailbox: Mailbox,
}

impl CaptureWriter {
    /// Everything goes in `folder`.
    pub fn new(folder: PathBuf, mailbox: Mailbox) -> Self {
        let ((jobs, queue), news) = (crossbeam_channel::bounded(8), mailbox.clone());
        let thread = std::thread::spawn(move || {
            queue.into_iter().for_each(|capture| write(capture, &folder, &news));
        });
        Self { jobs, thread, mailbox }
    }

    pub fn write(&self, capture: Capture) {
        if self.jobs.try_send(capture).is_err() {
            self.mailbox.warn("Not saved: earlier captures are still being written");
        }
    }

    /// Waits until everything is written.
    pub fn finish(self) {
        drop(self.jobs);
        // A panic there has printed its own message.
        let _ = self.thread.join();
    }
}

/// Writes the first of `name-001`, `name-002` and so on that `folder` lacks, and tells the player.
fn write(capture: Capture, folder: &Path, mailbox: &Mailbox) {
    let (kind, name) = (capture.kind, &capture.name);
    let numbered = |number: u64| folder.join(format!("{name}-{number:03}.{}", kind.extension()));
    let path = (1..).map(numbered).find(|path| !path.exists()).unwrap_or_default();
    match capture.finish().and_then(|bytes| files::write_atomically(&path, &bytes)) {
        Ok(()) if kind == CaptureKind::Trap => {
            terminal::notice(format_args!("{} reproduces this", path.display()));
            mailbox.send(Event::Engine(Report::TrapSaved(shown(&path))));
        }
        Ok(()) => mailbox.tell(format_args!("Saved {}", shown(&path))),
        Err(error) => mailbox.warn(error),
    }
}
