//! Playing a replay against a build, and finding the first frame that differs.

use super::Replay;
use super::checks::{Channel, Cursor};
use super::verdict::{Difference, Verdict, VerdictKind};
use crate::bitmap::Bitmap;
use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::machine::{Machine, Tick};
use crate::{digest, wording};
use brasa_hostcalls::FrameInput;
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
}

/// Plays `replay` on `cartridge`, as far as the first frame that differs.
pub fn verify(
    cartridge: &Cartridge,
    replay: &Replay,
    comparison: &Comparison,
) -> Result<Verdict, Error> {
    let mut machine = Machine::new(cartridge, replay.config().clone())?;
    let mut run = Run::new(cartridge, replay, comparison)?;
    let found = replay.history.play(&mut machine, replay.frames(), |machine, input| {
        run.frame(machine, input).transpose().map_or(ControlFlow::Continue(()), ControlFlow::Break)
    });
    let mut verdict = match found.transpose()? {
        None => Verdict::of(replay, &machine, VerdictKind::Same(run.compared)),
        Some(difference) => Verdict {
            frames: machine.frame(),
            notices: Vec::from_iter(replay.cut_notice()),
            kind: VerdictKind::Differs(difference),
        },
    };
    verdict.notices.splice(0..0, run.notices(cartridge));
    Ok(verdict)
}

/// One frame as a build played it.
struct Played {
    tick: Tick,
    lag: u32,
    sound: u64,
}

impl Played {
    fn next(machine: &mut Machine, input: FrameInput, lag: Option<u32>, is_heard: bool) -> Self {
        let mut sound = 0;
        let mut hear = |samples: &[i16]| sound = digest::sound(sound, samples);
        let (tick, lag) = machine.play_frame(input, lag, is_heard.then_some(&mut hear));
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
    comparison: &'a Comparison<'a>,
    older: Option<Machine>,
    cursors: [Cursor<'a>; 3],
    /// How many frames have been compared on each channel.
    compared: [u64; 3],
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
        comparison: &'a Comparison,
    ) -> Result<Self, Error> {
        let start = |older| Machine::new(older, replay.config().clone());
        let expected_release = match comparison.against {
            Some(older) if !replay.has_spans() => older.image().release,
            _ => replay.header.release,
        };
        Ok(Self {
            replay,
            comparison,
            older: comparison.against.map(start).transpose()?,
            cursors: replay.spans.each_ref().map(|spans| Cursor::new(spans)),
            compared: [0; 3],
            ignores_log: expected_release != cartridge.image().release,
            log_differed: false,
            lag_differed: None,
        })
    }

    /// Whether the older build, and not the replay's checks, says what to expect.
    fn expects_older(&self) -> bool {
        self.older.is_some() && !self.replay.has_spans()
    }

    fn is_checked(&self, channel: Channel, frame: u64) -> bool {
        self.expects_older() || self.cursors[channel as usize].covers(frame)
    }

    fn frame(
        &mut self,
        machine: &mut Machine,
        input: FrameInput,
    ) -> Result<Option<Difference>, Error> {
        let (replay, frame) = (self.replay, machine.frame());
        let recorded_lag = replay.has_spans().then(|| replay.lag_at(frame));
        let mut checked = Channel::ALL.map(|channel| self.is_checked(channel, frame));
        let is_heard = checked[Channel::Sound as usize];
        let play_older = |older| Played::next(older, input.clone(), recorded_lag, is_heard);
        let old = self.older.as_mut().map(play_older);
        let expected_lag = recorded_lag.or(old.as_ref().map(|old| old.lag));
        let new = Played::next(machine, input, expected_lag, is_heard);
        (self.comparison.show_log)(&new.tick.log);
        if !new.tick.frame_ended {
            return Ok(None);
        }
        if expected_lag.is_some_and(|lag| lag != new.lag) {
            self.lag_differed.get_or_insert(frame);
        }
        let mut differing = self.differing_channels(machine, &new, old.as_ref());
        let mut expected = None;
        for path in replay.pngs_at(frame) {
            let wanted = (self.comparison.read_png)(&path)?;
            checked[Channel::Picture as usize] = true;
            if wanted != Bitmap::from(machine.picture()) {
                differing.push((format!("picture (against {})", path.display()), frame));
                expected = Some(wanted);
            }
        }
        self.compared.iter_mut().zip(checked).for_each(|(count, yes)| *count += u64::from(yes));
        if self.log_differed {
            self.compared[Channel::Log as usize] = 0;
        }
        Ok(self.difference(machine, frame, &differing, expected))
    }

    /// The name of each channel that differs, and the earliest frame that can be at fault.
    fn differing_channels(
        &mut self,
        machine: &mut Machine,
        new: &Played,
        old: Option<&Played>,
    ) -> Vec<(String, u64)> {
        let (frame, expects_older) = (new.tick.frame, self.expects_older());
        let mut differing = Vec::new();
        for (channel, cursor) in Channel::ALL.into_iter().zip(&mut self.cursors) {
            let mut hash = || new.hash(channel, machine);
            let from = match old.zip(self.older.as_mut()).filter(|_| expects_older) {
                Some((old, older)) => (old.hash(channel, older) != hash()).then_some(frame),
                None => cursor.check(frame, hash),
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
        machine: &mut Machine,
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
            actual: Some(machine.picture().into()),
            expected: expected.or_else(|| Some(self.older.as_mut()?.picture().into())),
        })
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
