//! Playing a replay against a build, and finding the first frame that differs.

use super::Replay;
use super::backlog::{Backlog, Share};
use super::checks::{Channel, Cursor};
use super::played::{Frame, Played};
use super::verdict::{Difference, Verdict, VerdictKind};
use crate::bitmap::Bitmap;
use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::machine::Machine;
use crate::wording;
use std::ops::ControlFlow;
use std::path::Path;

/// What a replay is checked with, beside its own checks.
pub struct Comparison<'a> {
    /// An older build, played alongside for the expected picture. If the replay has no checks,
    /// all of that build's output is expected.
    pub against: Option<&'a Cartridge>,
    /// Reads the file that a `png` line names.
    pub read_png: &'a dyn Fn(&Path) -> Result<Bitmap, Error>,
    /// Is handed each frame's log.
    pub show_log: &'a dyn Fn(&[String]),
    /// Lets other threads rasterise the pictures.
    pub share: Option<&'a Share<'a>>,
}

/// Plays `replay` on `cartridge`, as far as the first frame that differs.
pub fn verify(
    cartridge: &Cartridge,
    replay: &Replay,
    comparison: &Comparison,
) -> Result<Verdict, Error> {
    let start = |cartridge| Machine::new(cartridge, replay.config().clone());
    let (mut machine, mut older) = (start(cartridge)?, comparison.against.map(start).transpose()?);
    let mut judge = Judge::new(cartridge, replay, comparison);
    // Without the ops guard, a frame beyond the first difference might never end.
    let mut backlog = Backlog::new(comparison.share.filter(|_| replay.config().guards.ops != 0));
    let found = replay.history.play(&mut machine, replay.frames(), |machine, input| {
        backlog.push(Frame::play(replay, machine, older.as_mut(), input));
        let found = judge.first_difference(std::iter::from_fn(|| backlog.pop_due()));
        found.map_or(ControlFlow::Continue(()), ControlFlow::Break)
    });
    let mut verdict = match found.or_else(|| judge.first_difference(backlog.finish())) {
        None => Verdict::of(replay, &machine, VerdictKind::Same(judge.compared)),
        Some(found) => found?,
    };
    verdict.notices.splice(0..0, judge.notices(cartridge));
    Ok(verdict)
}

/// Compares frames, in order, with what is expected of them.
struct Judge<'a> {
    replay: &'a Replay,
    comparison: &'a Comparison<'a>,
    cursors: [Cursor<'a>; 3],
    /// How many frames have been compared on each channel.
    compared: [u64; 3],
    /// Set when just one side of the comparison is a release build.
    ignores_log: bool,
    log_differed: bool,
    /// The first frame whose lag is not as expected.
    lag_differed: Option<u64>,
}

impl<'a> Judge<'a> {
    fn new(cartridge: &Cartridge, replay: &'a Replay, comparison: &'a Comparison) -> Self {
        let expected_release = match comparison.against {
            Some(older) if !replay.has_spans() => older.image().release,
            _ => replay.header.release,
        };
        Self {
            replay,
            comparison,
            cursors: replay.spans.each_ref().map(|spans| Cursor::new(spans)),
            compared: [0; 3],
            ignores_log: expected_release != cartridge.image().release,
            log_differed: false,
            lag_differed: None,
        }
    }

    fn first_difference(
        &mut self,
        mut frames: impl Iterator<Item = Frame>,
    ) -> Option<Result<Verdict, Error>> {
        frames.find_map(|frame| {
            let difference = self.difference(&frame).transpose()?;
            Some(difference.map(|difference| Verdict {
                frames: frame.number + 1,
                notices: Vec::from_iter(self.replay.cut_notice()),
                kind: VerdictKind::Differs(difference),
            }))
        })
    }

    fn difference(&mut self, frame: &Frame) -> Result<Option<Difference>, Error> {
        let (number, new, mut checked) = (frame.number, &frame.new, frame.checked);
        (self.comparison.show_log)(&new.tick.log);
        if !new.tick.frame_ended {
            return Ok(None);
        }
        if frame.expected_lag.is_some_and(|lag| lag != new.lag) {
            self.lag_differed.get_or_insert(number);
        }
        let (mut differing, mut expected) = (self.differing_channels(frame), None);
        for path in self.replay.pngs_at(number) {
            let wanted = Some((self.comparison.read_png)(&path)?);
            checked[Channel::Picture as usize] = true;
            if wanted != bitmap(new) {
                differing.push((format!("picture (against {})", path.display()), number));
                expected = wanted;
            }
        }
        self.compared.iter_mut().zip(checked).for_each(|(count, yes)| *count += u64::from(yes));
        if self.log_differed {
            self.compared[Channel::Log as usize] = 0;
        }
        Ok(summary(number, &differing).map(|summary| Difference {
            summary,
            actual: bitmap(new),
            expected: expected.or_else(|| bitmap(frame.old.as_ref()?)),
        }))
    }

    /// The name of each channel that differs, and the earliest frame that can be at fault.
    fn differing_channels(&mut self, frame: &Frame) -> Vec<(String, u64)> {
        let mut differing = Vec::new();
        for (channel, cursor) in Channel::ALL.into_iter().zip(&mut self.cursors) {
            let hash = || frame.new.hash(channel);
            let from = match frame.old.as_ref().filter(|_| frame.expects_old) {
                Some(old) => (old.hash(channel) != hash()).then_some(frame.number),
                None => cursor.check(frame.number, hash),
            };
            match from {
                Some(_) if channel == Channel::Log && self.ignores_log => self.log_differed = true,
                _ => differing.extend(from.map(|from| (channel.name().to_owned(), from))),
            }
        }
        differing
    }

    fn notices(&self, cartridge: &Cartridge) -> Vec<String> {
        let (header, ours) = (&self.replay.header, cartridge.revision().number());
        let other_build = header.cartridge.filter(|&hash| hash != cartridge.hash());
        let other_revision = header.revision.filter(|&revision| revision != u64::from(ours));
        let notices = [
            other_build.map(|_| "the replay was recorded on another build of the cartridge".into()),
            other_revision.map(|revision| {
                format!("the replay is from machine revision {revision}, and this is {ours}")
            }),
            self.lag_differed
                .map(|frame| format!("this build lags differently, first in frame {frame}")),
            self.log_differed.then(|| "logs are not compared, as a release build has none".into()),
        ];
        notices.into_iter().flatten().collect()
    }
}

fn bitmap(played: &Played) -> Option<Bitmap> {
    Some(Bitmap::from(&played.drawing.as_ref()?.picture()))
}

/// What differs in `frame`, in words, if anything does.
fn summary(frame: u64, differing: &[(String, u64)]) -> Option<String> {
    let from = differing.iter().map(|(_, from)| *from).min()?;
    let names: Vec<&str> = differing.iter().map(|(name, _)| name.as_str()).collect();
    let names = wording::listed(&names);
    Some(if from == frame {
        format!("frame {frame} differs: {names}")
    } else {
        format!("a frame from {from} to {frame} differs: {names}")
    })
}
