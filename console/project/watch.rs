//! Rebuilding a cartridge whenever one of its files is saved.
//!
//! It looks at the size and time of the files that the last build read. Unlike the system's
//! change events, that works the same for editors that save by renaming, for symbolic links and
//! for network folders, and a file that the game does not use never sets it off.

use super::{AssetCache, BuildOptions, FilesRead};
use brasa_desktop::Builds;
use brasa_machine::{Cartridge, Error};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(60);

type Build = Result<Cartridge, Error>;

/// Reports the first build, and each that differs from the one before. Dropping it ends its thread.
pub(crate) struct Watcher {
    builds: Receiver<Build>,
    _alive: Sender<()>,
}

impl Watcher {
    /// Builds the cartridge, and watches for changes from then on.
    pub fn start(cartridge: &Path, options: BuildOptions) -> Result<Self, Error> {
        let mut subject = Subject {
            path: cartridge.to_owned(),
            options,
            files_read: FilesRead::default(),
            assets: AssetCache::default(),
            last: None,
        };
        let (report, builds) = crossbeam_channel::bounded(1);
        subject.rebuild(&report);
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
    assets: AssetCache,
    /// The last build's hash, or its error.
    last: Option<Result<u64, String>>,
}

impl Subject {
    fn watch(&mut self, report: &Sender<Build>, dropped: &Receiver<()>) {
        let mut unbuilt = false;
        while dropped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if self.files_read.refresh() {
                // The file may be half written: wait until a look finds nothing new.
                unbuilt = true;
            } else if std::mem::take(&mut unbuilt) {
                self.rebuild(report);
            }
        }
    }

    /// Builds, and reports the result unless it is the same as the last.
    fn rebuild(&mut self, report: &Sender<Build>) {
        self.files_read = FilesRead::default();
        let build = super::build_cached(&self.path, self.options, &self.files_read, &self.assets)
            .and_then(|build| build.cartridge.load(&[]).map(|_| build));
        let outcome = build.as_ref().map(|build| build.cartridge.hash()).map_err(Error::to_string);
        if self.last.replace(outcome) != self.last {
            // It fails only once the watcher has been dropped, which ends the thread too.
            let _ = report.send(build.map(super::Build::warn));
        }
    }
}
