//! What the app asks of the engine, and what it is told.

use std::path::PathBuf;

use brasa_hostcalls::Rumble;
use brasa_machine::{Bitmap, Ending};

/// Where a cartridge comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Bundled(&'static str),
    Path(PathBuf),
}

/// A file made from the play so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaptureKind {
    Screenshot,
    Gif,
    Replay,
    /// The replay that leads to a trap.
    Trap,
}

impl CaptureKind {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Screenshot => "png",
            Self::Gif => "gif",
            Self::Replay | Self::Trap => "replay",
        }
    }
}

/// What the window asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Open(Source),
    Close,
    Restart,
    Step,
    /// Goes back a little, which undoes an ending.
    StepBack,
    ListStates,
    SaveState(usize),
    LoadState(usize),
    Capture(CaptureKind),
    /// Only wakes the engine, to look at the controls.
    Look,
}

/// How far the machine has come in playing the past again, in frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub done: u64,
    pub total: u64,
}

/// What the window is told.
pub enum Report {
    /// A game has begun, or begun again.
    Started {
        title: String,
        source: Source,
    },
    /// The same game goes on from another moment or on another build.
    Resumed,
    /// The past is being played again, and that is taking a while; none once it is over. The last
    /// picture stays on show meanwhile.
    CatchingUp(Option<Progress>),
    Refused {
        reason: String,
        source: Source,
    },
    /// Why the source being watched does not build; none once it does, or is no longer watched.
    BuildError(Option<String>),
    /// `details` explains a trap or a panic.
    Ended {
        ending: Ending,
        details: String,
    },
    /// The replay that reproduces the last trap is ready, and this says where.
    TrapSaved(String),
    Rumble(Rumble),
    /// The input of `--input` has run out.
    ReplayOver,
    States(Vec<Option<StateSummary>>),
    /// The debugger has stopped the game, or let it go on.
    Stopped(bool),
    /// There is nothing more to show: close the window.
    Finished,
}

/// A save state, as its menu shows it.
pub struct StateSummary {
    pub thumbnail: Bitmap,
    pub frame: u64,
    /// Whether this very build of the game saved it.
    pub is_current: bool,
}
