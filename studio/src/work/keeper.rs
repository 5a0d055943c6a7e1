//! Keeps drafts of unsaved work, and watches the game's folder.

use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use brasa_machine::Error;
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use super::Wake;
use crate::project::{Drafts, Listing, Sources};

/// The most work that a kill can lose, and the longest that a change elsewhere goes unseen.
const INTERVAL: Duration = Duration::from_millis(250);

/// Dropping it waits until the last sources that it was given are kept.
pub struct Keeper {
    sources: Option<Sender<Sources>>,
    /// A folder that has changed, or why drafts cannot be kept.
    pub news: Receiver<Result<Listing, Error>>,
    thread: Option<JoinHandle<()>>,
}

impl Keeper {
    pub fn start(mut drafts: Drafts, mut sources: Sources, wake: Wake) -> Self {
        let (sender, given) = crossbeam_channel::unbounded();
        let (tell, news) = crossbeam_channel::unbounded();
        let report = move |news| {
            let _ = tell.send(news);
            wake();
        };
        let thread = super::spawn(move || {
            let (mut listing, mut was_failing, mut is_open) = (Listing::new(), false, true);
            while is_open {
                let due = Instant::now() + INTERVAL;
                is_open = loop {
                    match given.recv_deadline(due) {
                        Ok(newer) => sources = newer,
                        Err(error) => break error == RecvTimeoutError::Timeout,
                    }
                };
                let kept = drafts.keep(&sources);
                if let (false, Err(error)) =
                    (std::mem::replace(&mut was_failing, kept.is_err()), kept)
                {
                    report(Err(error));
                }
                let now = sources.listing();
                if now != listing {
                    listing = now.clone();
                    report(Ok(now));
                }
            }
        });
        Self { sources: Some(sender), news, thread: Some(thread) }
    }

    pub fn keep(&self, sources: Sources) {
        let _ = self.sources.as_ref().map(|sender| sender.send(sources));
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        self.sources = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
