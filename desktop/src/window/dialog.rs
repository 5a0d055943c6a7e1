//! The system's Open dialog, through rfd.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use brasa_player::{Event, Mailbox};
use winit::window::Window;

/// Where there is no dialog, rfd answers as if it had been cancelled, but sooner than anyone could.
pub const FASTEST_CANCEL: Duration = Duration::from_millis(700);

/// Asks for a cartridge, over `window`. It does so on a thread, so that the window goes on.
pub fn choose(folder: PathBuf, window: &Window, mailbox: Mailbox) {
    let dialog = rfd::FileDialog::new()
        .set_title("Open a cartridge")
        .set_parent(window)
        .set_directory(folder)
        .add_filter("Cartridges", &super::EXTENSIONS)
        .add_filter("All files", &["*"]);
    std::thread::spawn(move || {
        let asked = Instant::now();
        let chosen = dialog.pick_file();
        let never_showed = chosen.is_none() && asked.elapsed() < FASTEST_CANCEL;
        mailbox.send(if never_showed { Event::NoDialog } else { Event::Chosen(chosen) });
    });
}
