//! The desktop app: a window with a library and menus, over a machine on a thread of its own.
//!
//! `platform` turns the system's events into `event::Event`s for `app`, which draws with `ui` and
//! steers `engine`. Only `platform` knows a window system.

mod app;
mod emblem;
mod engine;
mod event;
mod input;
mod install;
mod monitor;
mod paths;
mod platform;
mod settings;
mod shelf;
mod sound;
#[cfg(test)]
mod testing;
mod ui;

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;

use crossbeam_channel::Receiver;
pub(crate) use install::{install, uninstall};
pub(crate) use monitor::{Monitor, MonitorWindow, monitor};

use self::app::{App, Purpose};
use self::engine::{Engine, Report, Source};
use self::event::{Event, Mailbox};
use crate::cli::{Interrupt, Launch, RunOptions, Status};
use crate::error::Error;
use crate::export;
use crate::store::Store;

/// The name by which a freedesktop system knows the program, its window and its icon.
#[cfg(all(unix, not(target_os = "macos")))]
const APP_ID: &str = "brasa";
/// The kinds of file that can be played.
const EXTENSIONS: [&str; 3] = ["pbx", "brasa", "pasm"];

/// Opens the window, and returns when it has been closed and everything is saved.
pub(crate) fn run(Launch { cartridge, options }: Launch) -> Result<Status, Error> {
    let purpose = match cartridge {
        None => Purpose::Library,
        Some(path) if export::is_this_program(&path) => Purpose::Exported(Source::Path(path)),
        Some(path) if options.watch => Purpose::Watch(Source::Path(path)),
        Some(path) => Purpose::Play(Source::Path(path)),
    };
    let interrupt = Arc::new(Interrupt::catch());
    let (app, inbox, engine) = start(purpose, options, interrupt.clone())?;
    let shown = platform::run(app, inbox);
    let status = engine.join().unwrap_or(Status::Panic);
    interrupt.deliver();
    shown.map(|()| status)
}

/// An app, its events, and the thread of its engine, which ends when the app is dropped.
fn start(
    purpose: Purpose,
    options: RunOptions,
    interrupt: Arc<Interrupt>,
) -> Result<(App, Receiver<Event>, JoinHandle<Status>), Error> {
    let store = Store::open(options.save_dir.as_deref())?;
    let (mailbox, inbox) = Mailbox::new();
    let (remote, port) = engine::link(mailbox.clone());
    let engine = Engine::new(port, store.clone(), captures_folder(&store, &options), options);
    let last_word = LastWord(mailbox.clone());
    let thread = spawn_builder(move || {
        let _last_word = last_word;
        engine.run(&interrupt)
    });
    Ok((App::new(purpose, &store, remote, mailbox), inbox, thread))
}

/// Starts a thread with stack enough to compile a cartridge.
fn spawn_builder<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
    let builder = std::thread::Builder::new().stack_size(crate::BUILD_STACK_BYTES);
    builder.spawn(work).expect("the system can start a thread")
}

/// Closes the window when the engine's thread ends, even by a panic.
struct LastWord(Mailbox);

impl Drop for LastWord {
    fn drop(&mut self) {
        self.0.send(Event::Engine(Report::Finished));
    }
}

/// Where screenshots, GIFs and replays go: among the player's pictures, where they will be found.
fn captures_folder(store: &Store, options: &RunOptions) -> PathBuf {
    let folders = directories::UserDirs::new().filter(|_| options.save_dir.is_none());
    let pictures = folders.and_then(|folders| Some(folders.picture_dir()?.join("Brasa")));
    pictures.unwrap_or_else(|| store.data_dir().join("captures"))
}
