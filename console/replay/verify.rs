//! Playing a replay against a build, and finding the first frame that differs.

use super::Replay;
use super::checks::{Channel, Cursor};
use super::verdict::{Difference, Outcome, Verdict};
use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::machine::{Machine, REVISION, Tick};
use crate::media::Bitmap;
use crate::{digest, store, wording};
use std::path::Path;

const PNG_LIMIT: usize = 16 << 20;

pub(super) fn read_png(path: &Path) -> Result<Bitmap, Error> {
    Bitmap::from_screenshot(&store::read(path, PNG_LIMIT)?)
        .map_err(|problem| Error::invalid(path.display(), problem))
}

/// Plays `replay` on `cartridge`, handing each frame's log to `show_log`.
///
/// `against` is an older build, played alongside for the expected picture. If the replay has no
/// checks, all of that build's output is expected.
pub(crate) fn verify(
    cartridge: &Cartridge,
    replay: &Replay,
    against: Option<&Cartridge>,
    mut show_log: impl FnMut(&[String]),
) -> Result<Verdict, Error> {
    let mut run = Run::new(cartridge, replay, against)?;
    let mut verdict = Verdict::of(replay);
    let mut difference = None;
    let running =
        |machine: &Machine| machine.frame() < replay.frames() && machine.ending().is_none();
    while difference.is_none() && running(&run.machine) {
        difference = run.frame(&mut show_log)?;
    }
    verdict.notices.extend(run.notices());
    match difference {
        Some(difference) => {
            (verdict.frames, verdict.outcome) = (run.machine.frame(), Outcome::Differs(difference));
        }
        None => verdict.conclude(replay, &run.machine),
    }
    let compared = replay.has_spans() || !replay.pngs.is_empty() || against.is_some();
    if !compared && matches!(verdict.outcome, Outcome::Same) {
        verdict.outcome = Outcome::Unchecked;
    }
    Ok(verdict)
}

/// One frame as a build played it.
struct Played {
    tick: Tick,
    lag: u32,
    sound: u64,
}

impl Played {
    fn next(machine: &mut Machine, replay: &Replay, heard_lag: Option<u32>) -> Self {
        let mut sound = 0;
        let input = replay.history.input_at(machine.frame());
        let hear = |samples: &[i16]| sound = digest::sound(sound, samples);
        let (tick, lag) = machine.play_frame(input, heard_lag, hear);
        Self { tick, lag, sound }
    }

    fn hash(&self, channel: Channel, machine: &mut Machine) -> u64 {
        match channel {
            Channel::Picture => machine.picture().digest(),
            Channel::Sound => self.sound,
            Channel::Log => digest::log(0, &self.tick.log),
        }
    }
}

struct Run<'a> {
    replay: &'a Replay,
    machine: Machine,
    older: Option<Machine>,
    cursors: [Cursor<'a>; 3],
    /// Set when just one side of the comparison is a release build.
    ignores_log: bool,
    log_differed: bool,
    /// The first frame whose lag is not as expected.
    lag_differed: Option<u64>,
}

impl<'a> Run<'a> {
    fn new(
        cartridge: &Cartridge,
        replay: &'a Replay,
        against: Option<&Cartridge>,
    ) -> Result<Self, Error> {
        let start = |cartridge| Machine::new(cartridge, replay.config().clone());
        let expected_release = match against {
            Some(older) if !replay.has_spans() => older.image().release,
            _ => replay.header.release,
        };
        Ok(Self {
            replay,
            machine: start(cartridge)?,
            older: against.map(start).transpose()?,
            cursors: replay.spans.each_ref().map(|spans| Cursor::new(spans)),
            ignores_log: expected_release != cartridge.image().release,
            log_differed: false,
            lag_differed: None,
        })
    }

    fn frame(&mut self, show_log: &mut impl FnMut(&[String])) -> Result<Option<Difference>, Error> {
        let (replay, frame) = (self.replay, self.machine.frame());
        let recorded_lag = replay.has_spans().then(|| replay.lag_at(frame));
        let old = self.older.as_mut().map(|older| Played::next(older, replay, recorded_lag));
        let expected_lag = recorded_lag.or(old.as_ref().map(|old| old.lag));
        let new = Played::next(&mut self.machine, replay, expected_lag);
        show_log(&new.tick.log);
        if !new.tick.frame_ended {
            return Ok(None);
        }
        if expected_lag.is_some_and(|lag| lag != new.lag) {
            self.lag_differed.get_or_insert(frame);
        }
        let mut differing = self.differing_channels(&new, old.as_ref());
        let mut expected = None;
        for path in replay.pngs_at(frame) {
            let wanted = read_png(&path)?;
            if wanted != Bitmap::from(self.machine.picture()) {
                differing.push((format!("picture (against {})", path.display()), frame));
                expected = Some(wanted);
            }
        }
        Ok(self.difference(frame, &differing, expected))
    }

    /// The name of each channel that differs, and the earliest frame that can be at fault.
    fn differing_channels(&mut self, new: &Played, old: Option<&Played>) -> Vec<(String, u64)> {
        let frame = new.tick.frame;
        let mut differing = Vec::new();
        for (channel, cursor) in Channel::ALL.into_iter().zip(&mut self.cursors) {
            let mut hash = || new.hash(channel, &mut self.machine);
            let from = match old.zip(self.older.as_mut()) {
                Some((old, older)) if !self.replay.has_spans() => {
                    (old.hash(channel, older) != hash()).then_some(frame)
                }
                _ => cursor.check(frame, hash),
            };
            match from {
                Some(_) if channel == Channel::Log && self.ignores_log => self.log_differed = true,
                _ => differing.extend(from.map(|from| (channel.name().to_owned(), from))),
            }
        }
        differing
    }

    fn difference(
        &mut self,
        frame: u64,
        differing: &[(String, u64)],
        expected: Option<Bitmap>,
    ) -> Option<Difference> {
        let from = differing.iter().map(|(_, from)| *from).min()?;
        let names: Vec<&str> = differing.iter().map(|(name, _)| name.as_str()).collect();
        let names = wording::listed(&names);
        let summary = if from == frame {
            format!("frame {frame} differs: {names}")
        } else {
            format!("a frame from {from} to {frame} differs: {names}")
        };
        Some(Difference {
            summary,
            actual: Some(self.machine.picture().into()),
            expected: expected.or_else(|| Some(self.older.as_mut()?.picture().into())),
        })
    }

    fn notices(&self) -> Vec<String> {
        let header = &self.replay.header;
        let other_build = header.cartridge.filter(|&hash| hash != self.machine.cartridge().hash());
        let other_revision = header.revision.filter(|&revision| revision != u64::from(REVISION));
        let notices = [
            other_build.map(|_| "the replay was recorded on another build of the cartridge".into()),
            other_revision.map(|revision| {
                format!("the replay is from machine revision {revision}, and this is {REVISION}")
            }),
            self.lag_differed
                .map(|frame| format!("this build lags differently, first in frame {frame}")),
            self.log_differed.then(|| "logs are not compared, as a release build has none".into()),
        ];
        notices.into_iter().flatten().collect()
    }
}
