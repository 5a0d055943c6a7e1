//! What came of playing a replay, and how that is told.

use super::Replay;
use crate::cartridge::Cartridge;
use crate::cli::Status;
use crate::machine::{Ending, Machine};
use crate::media::Bitmap;
use crate::wording::count;
use std::path::Path;

const ACTUAL_PICTURE: &str = "actual.png";
const COMPARISON: &str = "diff.png";

/// What came of a replay.
pub(crate) struct Verdict {
    /// How many frames were complete when it stopped.
    pub frames: u64,
    pub notices: Vec<String>,
    pub(super) outcome: Outcome,
}

pub(super) enum Outcome {
    /// Every check held.
    Same,
    /// The program ran to the end, and there was nothing to compare its output with.
    Unchecked,
    /// The checks were written afresh.
    Updated,
    Differs(Difference),
    /// The program trapped, or the VM failed.
    Stopped(Ending),
}

pub(super) struct Difference {
    pub summary: String,
    pub actual: Option<Bitmap>,
    pub expected: Option<Bitmap>,
}

impl Difference {
    /// Writes the pictures beside `replay`, and says what differs and where to look.
    fn report(&self, replay: &Path) -> String {
        let mut lines = vec![self.summary.clone()];
        let mut write = |bitmap: &Bitmap, ending, what| {
            let path = replay.with_extension(ending);
            lines.push(match bitmap.write_png(&path) {
                Ok(()) => format!("  {what}: {}", path.display()),
                Err(error) => format!("  {error}"),
            });
        };
        if let Some(actual) = &self.actual {
            write(actual, ACTUAL_PICTURE, "its picture");
            if let Some(expected) = &self.expected {
                let comparison = Bitmap::comparison(expected, actual);
                write(&comparison, COMPARISON, "expected, actual and difference");
            }
        }
        lines.join("\n")
    }
}

impl Verdict {
    pub(super) fn of(replay: &Replay) -> Self {
        Self { frames: 0, notices: Vec::from_iter(replay.cut_notice()), outcome: Outcome::Same }
    }

    /// The exit status and the words for it. A difference's pictures are written beside `replay`.
    pub fn report(&self, cartridge: &Cartridge, replay: &Path) -> (Status, String) {
        let frames = count(self.frames, "frame");
        // Those of an earlier failure would mislead.
        for ending in [ACTUAL_PICTURE, COMPARISON] {
            _ = std::fs::remove_file(replay.with_extension(ending));
        }
        match &self.outcome {
            Outcome::Same => (Status::Fine, format!("no difference in {frames}")),
            Outcome::Unchecked => (
                Status::Fine,
                format!("no trap in {frames}; it has no checks, which --update adds"),
            ),
            Outcome::Updated => (Status::Fine, format!("accepted the output of {frames}")),
            Outcome::Differs(difference) => (Status::Failed, difference.report(replay)),
            Outcome::Stopped(ending) => {
                (ending.into(), cartridge.fault(ending, self.frames).unwrap_or_default())
            }
        }
    }

    /// Judges how far the program got, when no frame has differed.
    pub(super) fn conclude(&mut self, replay: &Replay, machine: &Machine) {
        self.frames = machine.frame();
        if let Some(ending @ (Ending::Trap(_) | Ending::Panic(_))) = machine.ending() {
            self.outcome = Outcome::Stopped(ending.clone());
        } else if self.frames < replay.frames() {
            let spans = replay.spans.iter().filter_map(|spans| Some(spans.last()?.last));
            let last_check = spans.chain(replay.pngs.last().map(|(frame, _)| *frame)).max();
            let ended = format!("the program ended in frame {}", self.frames - 1);
            if last_check >= Some(self.frames) {
                let summary = format!("frame {} differs: it is checked, and {ended}", self.frames);
                self.outcome =
                    Outcome::Differs(Difference { summary, actual: None, expected: None });
            } else {
                self.notices.push(format!("{ended}, before the replay did"));
            }
        }
    }
}
