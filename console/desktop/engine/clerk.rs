//! Writes screenshots, GIFs and replays on a thread of its own, so that play goes on meanwhile.

use std::path::{Path, PathBuf};
use std::thread::JoinHandle;

use crossbeam_channel::Sender;

use super::keyframes::Keyframe;
use super::link::{Keepsake, Report};
use super::timeline::Timeline;
use crate::cartridge::Cartridge;
use crate::desktop::event::{Event, Mailbox};
use crate::desktop::paths;
use crate::error::Error;
use crate::history::History;
use crate::machine::{Config, Machine, TICKS_PER_SECOND};
use crate::media::{Bitmap, GifWriter};
use crate::{replay, terminal};

const GIF_TICKS: u64 = 10 * TICKS_PER_SECOND as u64;

type Job = Box<dyn FnOnce() + Send>;

/// The writing thread.
pub struct Clerk {
    jobs: Sender<Job>,
    thread: JoinHandle<()>,
    folder: PathBuf,
    mailbox: Mailbox,
}

/// All that is needed to play a game again.
struct Play {
    cartridge: Cartridge,
    config: Config,
    history: History,
}

impl Clerk {
    /// A clerk who files everything in `folder`.
    pub fn new(folder: PathBuf, mailbox: Mailbox) -> Self {
        let (jobs, queue) = crossbeam_channel::bounded::<Job>(8);
        let thread = std::thread::spawn(move || queue.into_iter().for_each(|job| job()));
        Self { jobs, thread, folder, mailbox }
    }

    /// Saves `keepsake` of the present moment, and tells the player where.
    pub fn keep(&self, keepsake: Keepsake, timeline: &mut Timeline) {
        let play = Play::of(timeline);
        let name = paths::slug(play.cartridge.title());
        let saved = |path: PathBuf| Event::Notice(format!("Saved {}", paths::shown(&path)));
        match keepsake {
            Keepsake::Screenshot => {
                let bitmap = Bitmap::from(timeline.on_show().1);
                self.file(name, "png", move |path| bitmap.write_png(path), saved);
            }
            Keepsake::Gif => {
                let end = timeline.machine.ticks();
                let start = timeline.keyframe_by(end.saturating_sub(GIF_TICKS)).clone();
                self.file(name, "gif", move |path| play.write_gif(path, &start, end), saved);
            }
            Keepsake::Replay => self.file(name, "replay", move |path| play.write(path), saved),
        }
    }

    /// Saves the replay that leads to the machine's trap.
    pub fn keep_trap(&self, timeline: &Timeline) {
        let play = Play::of(timeline);
        let name = paths::slug(play.cartridge.title()) + "-trap";
        let saved = |path: PathBuf| {
            terminal::notice(format_args!("{} reproduces this", path.display()));
            Event::Engine(Report::TrapSaved(path))
        };
        self.file(name, "replay", move |path| play.write(path), saved);
    }

    /// Waits until everything is written.
    pub fn finish(self) {
        drop(self.jobs);
        // A panic there has printed its own message.
        let _ = self.thread.join();
    }

    fn file(
        &self,
        name: String,
        extension: &'static str,
        write: impl FnOnce(&Path) -> Result<(), Error> + Send + 'static,
        saved: fn(PathBuf) -> Event,
    ) {
        let (folder, mailbox) = (self.folder.clone(), self.mailbox.clone());
        let job = move || {
            let path = paths::unused(&folder, &name, extension);
            match write(&path) {
                Ok(()) => mailbox.send(saved(path)),
                Err(error) => mailbox.warn(error),
            }
        };
        if self.jobs.try_send(Box::new(job)).is_err() {
            self.mailbox.warn("Not saved: earlier captures are still being written");
        }
    }
}

impl Play {
    fn of(timeline: &Timeline) -> Self {
        let machine = &timeline.machine;
        let (cartridge, config) = (machine.cartridge().clone(), machine.config().clone());
        Self { cartridge, config, history: timeline.history() }
    }

    fn write(&self, path: &Path) -> Result<(), Error> {
        replay::save(path, &self.cartridge, &self.config, &self.history)
    }

    /// Plays the ticks before `end` again, which spares keeping six hundred pictures.
    fn write_gif(self, path: &Path, start: &Keyframe, end: u64) -> Result<(), Error> {
        let mut machine = Machine::new(&self.cartridge, self.config)?;
        start.restore(&mut machine)?;
        let mut gif = GifWriter::create(path)?;
        for tick in start.ticks..end {
            machine.tick_silently(self.history.input_at(machine.frame()));
            if end - tick <= GIF_TICKS {
                gif.push(machine.picture())?;
            }
        }
        gif.finish()
    }
}
