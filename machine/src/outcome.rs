//! How a run or a check went, for whoever must sum it up.

use crate::machine::Ending;

/// Of several, the greatest is the one to tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    #[default]
    Fine,
    /// A trap, or a replay that differs.
    Failed,
    /// A file that cannot be read, compiled, loaded, verified or written.
    BadFile,
    /// A fault in the console itself.
    Panic,
}

impl Outcome {
    /// The exit status of a process that had this outcome.
    pub fn exit_code(self) -> u8 {
        [0, 1, 3, 70][self as usize]
    }
}

impl From<&Ending> for Outcome {
    fn from(ending: &Ending) -> Self {
        match ending {
            Ending::Halted | Ending::Ended => Self::Fine,
            Ending::Trap(_) => Self::Failed,
            Ending::Panic(_) => Self::Panic,
        }
    }
}
