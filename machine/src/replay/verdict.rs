//! What came of playing a replay, and the words for it.

use super::Replay;
use super::checks::Channel;
use crate::bitmap::Bitmap;
use crate::cartridge::Cartridge;
use crate::ending::{Ending, Outcome};
use crate::machine::Machine;
use crate::wording::{count, grouped, listed};

/// What came of a replay.
pub struct Verdict {
    /// How many frames were complete when it stopped.
    pub frames: u64,
    pub notices: Vec<String>,
    pub kind: VerdictKind,
}

pub enum VerdictKind {
    /// Every check held. This many frames had one on their picture, their sound and their log.
    Same([u64; 3]),
    /// The checks on these kinds of output were written afresh.
    Accepted(Vec<&'static str>),
    Differs(Difference),
    /// The program trapped, or the VM failed.
    Stopped(Ending),
}

pub struct Difference {
    pub summary: String,
    pub actual: Option<Bitmap>,
    pub expected: Option<Bitmap>,
}

impl Verdict {
    /// The verdict when no frame has differed: `kind`, unless the program stopped too soon.
    pub(super) fn of(replay: &Replay, machine: &Machine, mut kind: VerdictKind) -> Self {
        let (frames, mut notices) = (machine.frame(), Vec::from_iter(replay.cut_notice()));
        if let Some(ending @ (Ending::Trap(_) | Ending::Panic(_))) = machine.ending() {
            kind = VerdictKind::Stopped(ending.clone());
        } else if frames < replay.frames() {
            let spans = replay.spans.iter().filter_map(|spans| Some(spans.last()?.last));
            let last_check = spans.chain(replay.pngs.last().map(|(frame, _)| *frame)).max();
            let ended = format!("the program ended in frame {}", frames - 1);
            if last_check >= Some(frames) {
                let summary = format!("frame {frames} differs: it is checked, and {ended}");
                kind = VerdictKind::Differs(Difference { summary, actual: None, expected: None });
            } else {
                notices.push(format!("{ended}, before the replay did"));
            }
        }
        Self { frames, notices, kind }
    }

    pub fn outcome(&self) -> Outcome {
        match &self.kind {
            VerdictKind::Same(_) | VerdictKind::Accepted(_) => Outcome::Fine,
            VerdictKind::Differs(_) => Outcome::Failed,
            VerdictKind::Stopped(ending) => ending.into(),
        }
    }

    /// The verdict in words, which never claim more than was compared.
    pub fn summary(&self, cartridge: &Cartridge) -> String {
        let frames = count(self.frames, "frame");
        match &self.kind {
            VerdictKind::Same([0, 0, 0]) => {
                format!("no trap in {frames}; it has no checks, which --update adds")
            }
            VerdictKind::Same(compared) if *compared == [self.frames; 3] => {
                format!("no difference in {frames}")
            }
            VerdictKind::Same([picture, sound, 0]) if [*picture, *sound] == [self.frames; 2] => {
                format!("no difference in {frames}, leaving out the log")
            }
            VerdictKind::Same(compared) => {
                format!("no trap in {frames}, and its checks hold: {}", self.coverage(*compared))
            }
            VerdictKind::Accepted(channels) if channels.len() == Channel::ALL.len() => {
                format!("accepted the output of {frames}")
            }
            VerdictKind::Accepted(channels) => {
                format!("accepted the {} of {frames}", listed(channels))
            }
            VerdictKind::Differs(difference) => difference.summary.clone(),
            VerdictKind::Stopped(ending) => {
                cartridge.fault(ending, self.frames).unwrap_or_default()
            }
        }
    }

    /// Such as "the picture of only 1, no sound and every log".
    fn coverage(&self, compared: [u64; 3]) -> String {
        let parts = Channel::ALL.map(|channel| match compared[channel as usize] {
            0 => format!("no {}", channel.name()),
            all if all == self.frames => format!("every {}", channel.name()),
            some => format!("the {} of only {}", channel.name(), grouped(some)),
        });
        listed(&parts.each_ref().map(String::as_str))
    }
}
