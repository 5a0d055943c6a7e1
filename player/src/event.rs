//! Everything that can happen to the app, in its own terms, and how other threads tell it.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crossbeam_channel::{Receiver, Sender};

use super::input::{Control, DeviceEvent};
use super::library::Entry;
use super::messages::Report;

/// The keys that turn a press into a command of the window's.
#[derive(Clone, Copy, Default)]
pub struct Modifiers {
    /// Ctrl, or Command on a Mac.
    pub command: bool,
    /// Not AltGr, which types.
    pub alt: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MouseButton {
    Left,
    Right,
    Middle,
}

/// Something that happened.
pub enum Event {
    /// A key went down. `label` is the character that the player's layout prints on it.
    KeyDown {
        key: Control,
        label: Option<char>,
    },
    KeyUp(Control),
    Modifiers(Modifiers),
    /// What was typed, by the player's layout and input method.
    Text(String),
    /// From the numbered gamepad.
    Pad(usize, DeviceEvent),
    /// A button of the gamepad that is drawn on a touch screen. It is player 1's.
    ScreenButton(Control, bool),
    /// The last click was a finger's.
    Touched,
    /// In the window's pixels.
    PointerAt(i32, i32),
    Click(MouseButton, bool),
    /// Notches of the wheel; positive is up.
    Wheel(f32),
    Focus(bool),
    /// The window was minimised or covered, or is back.
    Hidden(bool),
    Resized(u32, u32),
    /// The system has made the window cover the display, or no longer.
    Fullscreen(bool),
    /// A file is being dragged over the window, or no longer is.
    Dragging(bool),
    /// A file was dropped on the window, or the system asks to open it.
    Dropped(PathBuf),
    /// The system's dialog was closed, with the file chosen.
    Chosen(Option<PathBuf>),
    /// The system has no dialog to offer.
    NoDialog,
    /// A game of the library has been opened for its title and cover.
    Listed(Entry),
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
    log: fn(&str),
}

impl Mailbox {
    /// A mailbox, and where its events arrive. Warnings also go to `log`, which outlasts the window.
    pub fn new(log: fn(&str)) -> (Self, Receiver<Event>) {
        let (sender, receiver) = crossbeam_channel::unbounded();
        (Self { sender, waker: Arc::default(), log }, receiver)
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

    /// Sends a [`Event::Warning`], and logs it.
    pub fn warn(&self, text: impl Display) {
        self.log(&text);
        self.send(Event::Warning(text.to_string()));
    }

    pub fn log(&self, text: impl Display) {
        (self.log)(&text.to_string());
    }
}
