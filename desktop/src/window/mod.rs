//! The player in a window, with its machine on a thread of its own.
//!
//! `shell` turns winit's events into the app's and shows what it draws; `host` gives the engine
//! its games and files. The rest are thin adapters to sound, gamepads and dialogs.

mod captures;
mod dialog;
mod frame;
mod gamepads;
mod host;
mod library;
mod monitor;
mod pane;
mod present;
mod shell;
mod sound;
mod speaker;
mod system;
mod translate;

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Instant;

use brasa_machine::{Error, Outcome};
use brasa_player::engine::{self, Port, Remote, Report, Source};
use brasa_player::library::Library;
use brasa_player::{App, Engine, Event, Mailbox, Purpose, Time};
use crossbeam_channel::{Receiver, RecvTimeoutError};
pub use dialog::FASTEST_CANCEL;
pub use frame::{branded, no_window};
pub use monitor::{Monitor, MonitorWindow, monitor};
pub use pane::Pane;

use self::host::DesktopHost;
use self::library::DiskLibrary;
use self::sound::{Feed, Tap};
use crate::{Disk, Games, Interrupt, RunOptions, appended, terminal};

/// The name by which a freedesktop system knows the program, its window and its icon.
pub const APP_ID: &str = "brasa";
/// The kinds of file that can be played.
const EXTENSIONS: [&str; 3] = ["pbx", "brasa", "pasm"];

/// Opens the window on `cartridge`, or else on the library. Returns when it has been closed and
/// everything is saved.
pub fn run(
    games: Arc<dyn Games>,
    cartridge: Option<PathBuf>,
    options: RunOptions,
) -> Result<Outcome, Error> {
    let is_exported = cartridge.is_some() && cartridge == appended::this_program().ok();
    let purpose = match cartridge.map(Source::Path) {
        None => Purpose::Library,
        Some(source) if is_exported => Purpose::Exported(source),
        Some(source) if options.watch => Purpose::Watch(source),
        Some(source) => Purpose::Play(source),
    };
    let (interrupt, disk) =
        (Arc::new(Interrupt::catch()), Disk::open(options.save_dir.as_deref())?);
    let (ends, port) = Ends::new();
    let mailbox = ends.mailbox.clone();
    let library = (!is_exported).then(|| {
        Box::new(DiskLibrary::new(games.clone(), &disk, mailbox.clone())) as Box<dyn Library>
    });
    let host = DesktopHost::new(games, options, &disk, mailbox.clone());
    let (engine, signals) = (Engine::new(host, port, disk.clone()), interrupt.clone());
    let mut thread = Some(spawn_builder(move || {
        let _close = CloseOnDrop(mailbox);
        serve(engine, &signals)
    }));
    let mut outcome = Outcome::Fine;
    let shown = ends.show(purpose, disk, library, &mut || {
        if let Some(thread) = thread.take() {
            outcome = thread.join().unwrap_or(Outcome::Panic);
        }
    });
    interrupt.deliver();
    shown.map(|()| outcome)
}

/// The window's ends of what joins it to an engine.
struct Ends {
    remote: Remote,
    mailbox: Mailbox,
    inbox: Receiver<Event>,
    sound: Tap,
}

impl Ends {
    fn new() -> (Self, Port) {
        let (mailbox, inbox) = Mailbox::new(|text| terminal::notice(text));
        let mut feed = Feed::default();
        let sound = feed.tap();
        let (remote, port) = engine::link(mailbox.clone(), Box::new(move |it| feed.play(it)));
        (Self { remote, mailbox, inbox, sound }, port)
    }

    /// Runs the window. `wait_for_engine` is called once the engine has been told to stop.
    fn show(
        self,
        purpose: Purpose,
        disk: Arc<Disk>,
        library: Option<Box<dyn Library>>,
        wait_for_engine: &mut dyn FnMut(),
    ) -> Result<(), Error> {
        let app = App::new(purpose, disk, library, self.remote, self.mailbox);
        let shown = shell::run(app, self.inbox, self.sound, wait_for_engine);
        wait_for_engine();
        shown
    }
}

/// Works until the app is dropped or `interrupt` comes, and says how the last game went.
fn serve(mut engine: Engine<DesktopHost>, interrupt: &Interrupt) -> Outcome {
    let mut due = now();
    while !interrupt.has_come() {
        match engine.commands().recv_deadline(instant(due)) {
            Ok(command) => {
                engine.obey(command);
                due = now();
            }
            // Only once every command is obeyed, as one frame may take seconds.
            Err(RecvTimeoutError::Timeout) => {
                engine.work(now());
                due = engine.next_work(now());
            }
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    let outcome = engine.finish();
    engine.host.finish_captures();
    outcome
}

static ORIGIN: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);

fn now() -> Time {
    ORIGIN.elapsed()
}

fn instant(time: Time) -> Instant {
    *ORIGIN + time
}

/// Starts a thread with stack enough to build a cartridge.
fn spawn_builder<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
    let builder = std::thread::Builder::new().stack_size(crate::BUILD_STACK_BYTES);
    builder.spawn(work).expect("the system can start a thread")
}

/// Closes the window when the engine's thread ends, even by a panic.
struct CloseOnDrop(Mailbox);

impl Drop for CloseOnDrop {
    fn drop(&mut self) {
        self.0.send(Event::Engine(Report::Finished));
    }
}
