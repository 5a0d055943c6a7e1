//! The system's Open dialog, through rfd.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::desktop::event::{Event, Mailbox};

/// Where there is no dialog, rfd answers as if it had been cancelled, but sooner than anyone could.
const FASTEST_CANCEL: Duration = Duration::from_millis(700);

/// Asks for a cartridge on a thread, so that the window goes on.
pub fn choose(folder: PathBuf, mailbox: Mailbox) {
    std::thread::spawn(move || {
        let asked = Instant::now();
        let chosen = rfd::FileDialog::new()
            .set_title("Open a cartridge")
            .set_directory(folder)
            .add_filter("Cartridges", &crate::desktop::EXTENSIONS)
            .add_filter("All files", &["*"])
            .pick_file();
        let never_showed = chosen.is_none() && asked.elapsed() < FASTEST_CANCEL;
        mailbox.send(if never_showed { Event::NoDialog } else { Event::Chosen(chosen) });
    });
}
