//! Rebuilding a cartridge whenever one of its files is saved.
//!
//! It looks at the size and time of the files that the last build read. Unlike the system's
//! change events, that works the same for editors that save by renaming, for symbolic links and
//! for network folders, and a file that the game does not use never sets it off.

use super::{BuildOptions, FilesRead};
use brasa_desktop::Builds;
use brasa_machine::{Cartridge, Error};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(60);

type Build = Result<Cartridge, Error>;

/// Reports each build that differs from the one before. Dropping it ends its thread.
pub(crate) struct Watcher {
    builds: Receiver<Build>,
    _alive: Sender<()>,
}

impl Watcher {
    /// Watches for changes from now on. Start it before opening the cartridge, to miss none.
    pub fn start(cartridge: &Path, options: BuildOptions) -> Result<Self, Error> {
        let mut subject = Subject {
            path: cartridge.to_owned(),
            options,
            files_read: FilesRead::default(),
            last: Ok(0),
        };
        subject.rebuild();
        let (report, builds) = crossbeam_channel::bounded(1);
        let (alive, dropped) = crossbeam_channel::bounded(0);
        thread::Builder::new()
            .stack_size(brasa_desktop::BUILD_STACK_BYTES)
            .spawn(move || subject.watch(&report, &dropped))
            .map_err(|error| Error::read(cartridge, error))?;
        Ok(Self { builds, _alive: alive })
    }

    /// Waits for a new build, or for the reason that there is none.
    pub fn wait(&self) -> Option<Build> {
        self.builds.recv().ok()
    }
}

impl Builds for Watcher {
    fn poll(&self) -> Option<Build> {
        self.builds.try_iter().last()
    }
}

struct Subject {
    path: PathBuf,
    options: BuildOptions,
    files_read: FilesRead,
    /// The last build's hash, or its error.
    last: Result<u64, String>,
}

impl Subject {
    fn watch(&mut self, report: &Sender<Build>, dropped: &Receiver<()>) {
        let mut unbuilt = false;
        while dropped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if self.files_read.refresh() {
                // The file may be half written: wait until a look finds nothing new.
                unbuilt = true;
            } else if std::mem::take(&mut unbuilt)
                && let Some(build) = self.rebuild()
                && report.send(build.map(super::Build::warn)).is_err()
            {
                return;
            }
        }
    }

    /// Builds, and gives the result unless it is the same as the last.
    fn rebuild(&mut self) -> Option<Result<super::Build, Error>> {
        self.files_read = FilesRead::default();
        let build = super::build_noting(&self.path, self.options, &self.files_read)
            .and_then(|build| build.cartridge.load(&[]).map(|_| build));
        let outcome = build.as_ref().map(|build| build.cartridge.hash()).map_err(Error::to_string);
        (std::mem::replace(&mut self.last, outcome) != self.last).then_some(build)
    }
}
