//! Replay files: a run's input as text, with checks on its output.

mod backlog;
mod checks;
mod header;
mod input;
mod line;
mod parse;
mod played;
mod record;
mod update;
mod verdict;
mod verify;
mod words;

pub use backlog::Share;
pub use record::{Transcript, input_only, recording};
pub use update::{Updated, revision_named_in, update};
pub use verdict::{Difference, Verdict, VerdictKind};
pub use verify::{Comparison, verify};

use crate::config::Config;
use crate::error::Error;
use crate::history::History;
use checks::{Channel, Span};
use header::Header;
use std::path::{Path, PathBuf};

/// A replay, read whole.
#[derive(Debug)]
pub struct Replay {
    /// What messages call it. Its PNGs are named from here.
    path: PathBuf,
    header: Header,
    history: History,
    cut_off: bool,
    /// Each channel's checks, in frame order.
    spans: [Vec<Span>; 3],
    /// From each of these frames on, a frame lagged by this many ticks.
    lag: Vec<(u64, u32)>,
    /// Frames and the pictures that they must show, in frame order.
    pngs: Vec<(u64, PathBuf)>,
}

impl Replay {
    /// The largest replay file.
    pub const MAX_BYTES: usize = 256 << 20;

    /// Reads the `text` of the file at `path`.
    pub fn parse(path: &Path, text: &str) -> Result<Self, Error> {
        parse::parse(path, text)
    }

    /// The machine revision that it names, if this Brasa has it.
    pub fn revision(&self) -> Option<brasa_vm::Revision> {
        self.header.revision.and_then(brasa_vm::Revision::new)
    }

    /// The seed, memory card and limits that it was played with.
    pub fn config(&self) -> &Config {
        &self.header.config
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn frames(&self) -> u64 {
        self.history.frames()
    }

    /// Whether it lacks its `end` line.
    pub fn is_cut_off(&self) -> bool {
        self.cut_off
    }

    /// What to tell whoever plays it, if it is cut off.
    pub fn cut_notice(&self) -> Option<String> {
        self.cut_off.then(|| {
            let frames = crate::wording::count(self.frames(), "frame");
            let path = self.path.display();
            format!(
                "{path} has no `end` line, so it was cut off; playing the {frames} before the cut"
            )
        })
    }

    /// Whether it says what was on the memory card, as a recording does and a typed script need not.
    pub fn has_own_card(&self) -> bool {
        self.header.cartridge.is_some() || !self.config().card.is_empty()
    }

    /// Whether it has hashes of any output. Only then does it say how its frames lagged.
    fn has_spans(&self) -> bool {
        self.spans.iter().any(|spans| !spans.is_empty())
    }

    /// Whether it has a hash of this output of `frame`.
    fn checks(&self, channel: Channel, frame: u64) -> bool {
        let spans = &self.spans[channel as usize];
        spans
            .get(spans.partition_point(|span| span.last < frame))
            .is_some_and(|span| span.first <= frame)
    }

    fn lag_at(&self, frame: u64) -> u32 {
        let known = self.lag.partition_point(|(from, _)| *from <= frame);
        self.lag[..known].last().map_or(0, |(_, ticks)| *ticks)
    }

    fn pngs_at(&self, frame: u64) -> impl Iterator<Item = PathBuf> {
        let from = self.pngs.partition_point(|(at, _)| *at < frame);
        let here = self.pngs[from..].iter().take_while(move |(at, _)| *at == frame);
        here.map(|(_, name)| self.path.with_file_name(name))
    }
}

/// The text of the replay file at `path`, which may be cut off in the middle of a character.
pub fn decode(path: &Path, bytes: &[u8]) -> Result<String, Error> {
    brasa_assets::decode_text(bytes).or_else(|problem| {
        let before_the_cut = problem.text_before_cut().map(str::to_owned);
        before_the_cut.ok_or_else(|| Error::invalid(path.display(), problem))
    })
}
