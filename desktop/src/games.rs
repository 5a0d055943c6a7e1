//! Where the games to play come from.

use std::path::Path;

use brasa_machine::{Cartridge, Error};
use brasa_player::engine::Source;
use brasa_vm::Revision;

/// The stack of a thread that builds a game: as much as a main thread usually has.
pub const BUILD_STACK_BYTES: usize = 8 << 20;

/// Opens cartridges. `revision` is that of the replay about to be played, if it names one.
pub trait Games: Send + Sync {
    /// Opens a game to play it, and tells of anything doubtful in its source.
    fn open(&self, source: &Source, revision: Option<Revision>) -> Result<Cartridge, Error>;

    /// Opens a game only to show it in the library.
    fn open_quietly(&self, source: &Source) -> Result<Cartridge, Error> {
        self.open(source, None)
    }

    /// Starts watching a game's source, if there is any.
    fn watch(&self, _: &Path, _: Option<Revision>) -> Result<Option<Box<dyn Builds>>, Error> {
        Ok(None)
    }

    /// Whether this program has the command `studio`.
    fn has_studio(&self) -> bool {
        false
    }

    /// The names of the games inside the program.
    fn bundled(&self) -> Vec<&'static str> {
        Vec::new()
    }
}

/// The builds of a game that is being watched.
pub trait Builds: Send {
    /// A build, or the reason that there is none: at first, and then whenever a file has been saved.
    fn poll(&self) -> Option<Result<Cartridge, Error>>;
}
