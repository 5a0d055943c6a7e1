//! How a program ended, and how a run or a check went.

use brasa_vm::TrapInfo;
use serde::{Deserialize, Serialize};

/// How a program came to its end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Ending {
    /// It ran `HALT` or called `sys.exit`.
    Halted,
    /// Its last coroutine returned.
    Ended,
    /// It trapped, and nothing caught the trap.
    Trap(Box<TrapInfo>),
    /// The console is at fault.
    Panic(String),
}

/// How a run or a check went. Of several, the greatest is the one to tell.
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
