//! Replay files: a run's input as text, with checks on its output.

mod checks;
mod header;
mod line;
mod parse;
mod record;
mod update;
mod verdict;
mod verify;

pub(crate) use record::{Recorder, save, save_input};
pub(crate) use update::update;
pub(crate) use verify::verify;

use crate::error::Error;
use crate::history::History;
use crate::machine::Config;
use crate::store;
use checks::Span;
use header::Header;
use std::path::{Path, PathBuf};

const FILE_LIMIT: usize = 256 << 20;

/// A replay, read whole.
#[derive(Debug)]
pub(crate) struct Replay {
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
    pub fn open(path: &Path) -> Result<Self, Error> {
        parse::parse(path, &read_text(path)?)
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

fn read_text(path: &Path) -> Result<String, Error> {
    let bytes = store::read(path, FILE_LIMIT)?;
    brasa_assets::decode_text(&bytes).or_else(|problem| {
        let before_the_cut = problem.text_before_cut().map(str::to_owned);
        before_the_cut.ok_or_else(|| Error::invalid(path.display(), problem))
    })
}
