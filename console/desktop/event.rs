//! Everything that can happen to the app, in its own terms, and how other threads tell it.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crossbeam_channel::{Receiver, Sender};

use super::engine::Report;
use super::input::{Control, PadEvent};
use super::shelf::Entry;

const CAPACITY: usize = 256;

/// Something that happened.
pub enum Event {
    /// A key went down. `label` is the character that the player's layout prints on it.
    KeyDown {
        key: Control,
        label: Option<char>,
    },
    KeyUp(Control),
    /// From the numbered device.
    Pad(usize, PadEvent),
    /// In the window's pixels.
    PointerAt(i32, i32),
    Click(bool),
    /// Notches of the wheel; positive is up.
    Wheel(f32),
    Focus(bool),
    /// The window was minimised or covered, or is back.
    Hidden(bool),
    Resized(u32, u32),
    /// A file is being dragged over the window, or no longer is.
    Dragging(bool),
    /// A file was dropped on the window.
    Dropped(PathBuf),
    /// The system's dialog was closed, with the file chosen.
    Chosen(Option<PathBuf>),
    /// The system has no dialog to offer.
    NoDialog,
    Shelved(Entry),
    Engine(Report),
    /// Good news for the player.
    Notice(String),
    /// Bad news that does not stop play.
    Warning(String),
}

type Waker = Box<dyn Fn() + Send + Sync>;

/// The way to the app from other threads.
#[derive(Clone)]
pub struct Mailbox {
    sender: Sender<Event>,
    waker: Arc<OnceLock<Waker>>,
}

impl Mailbox {
    /// A mailbox, and where its events arrive.
    pub fn new() -> (Self, Receiver<Event>) {
        let (sender, receiver) = crossbeam_channel::bounded(CAPACITY);
        (Self { sender, waker: Arc::default() }, receiver)
    }

    /// Sets how the app's thread is woken, once it has an event loop to sleep in.
    pub fn wake_with(&self, waker: impl Fn() + Send + Sync + 'static) {
        self.waker.get_or_init(|| Box::new(waker));
    }

    /// Makes the app look for events and pictures.
    pub fn wake(&self) {
        self.waker.get().inspect(|wake| wake());
    }

    /// Sends an event, unless the app has gone.
    pub fn send(&self, event: Event) {
        if self.sender.send(event).is_ok() {
            self.wake();
        }
    }

    /// Sends a [`Event::Notice`].
    pub fn tell(&self, text: impl Display) {
        self.send(Event::Notice(text.to_string()));
    }

    /// Sends a [`Event::Warning`], and writes it to the terminal, which outlasts the window.
    pub fn warn(&self, text: impl Display) {
        crate::terminal::notice(&text);
        self.send(Event::Warning(text.to_string()));
    }
}
