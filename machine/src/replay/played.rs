//! Plays a replay's frames, and keeps of each what its checks will need.

use super::Replay;
use super::checks::Channel;
use crate::digest;
use crate::machine::{Machine, Tick};
use brasa_hostcalls::{Drawing, FrameInput};

/// One frame as a build played it.
pub(super) struct Played {
    pub tick: Tick,
    pub lag: u32,
    sound: u64,
    /// None if nothing of this frame is checked, so that no picture can be wanted.
    pub drawing: Option<Drawing>,
}

/// One frame of the build under test, and of an older one if that is played alongside.
pub(super) struct Frame {
    pub number: u64,
    /// Which channels have their hashes compared.
    pub checked: [bool; 3],
    pub expected_lag: Option<u32>,
    pub new: Played,
    pub old: Option<Played>,
    /// Whether `old`, and not the replay's checks, says what to expect.
    pub expects_old: bool,
}

impl Frame {
    pub fn play(
        replay: &Replay,
        machine: &mut Machine,
        older: Option<&mut Machine>,
        input: FrameInput,
    ) -> Self {
        let (number, expects_old) = (machine.frame(), older.is_some() && !replay.has_spans());
        let checked = Channel::ALL.map(|channel| expects_old || replay.checks(channel, number));
        let is_seen = checked.contains(&true) || replay.pngs_at(number).next().is_some();
        let play = |machine: &mut Machine, lag| {
            let mut sound = 0;
            let mut hear = |samples: &[i16]| sound = digest::sound(sound, samples);
            let is_heard = checked[Channel::Sound as usize];
            let (tick, lag) = machine.play_frame(input.clone(), lag, is_heard.then_some(&mut hear));
            Played { tick, lag, sound, drawing: is_seen.then(|| machine.devices.drawing()) }
        };
        let recorded_lag = replay.has_spans().then(|| replay.lag_at(number));
        let old = older.map(|older| play(older, recorded_lag));
        let expected_lag = recorded_lag.or(old.as_ref().map(|old| old.lag));
        Self { number, checked, expected_lag, new: play(machine, expected_lag), old, expects_old }
    }

    /// The drawings whose digests will be compared.
    pub fn drawings(&self) -> impl DoubleEndedIterator<Item = &Drawing> {
        let is_checked = self.checked[Channel::Picture as usize] && self.new.tick.frame_ended;
        let old = self.old.iter().filter(|_| self.expects_old);
        old.chain([&self.new]).filter(move |_| is_checked).flat_map(|played| &played.drawing)
    }

    /// About how much memory it keeps alive.
    pub fn bytes(&self) -> u64 {
        let bytes = |played: &Played| {
            let log = played.tick.log.iter().map(|line| size_of::<String>() + line.len());
            log.sum::<usize>() as u64 + played.drawing.as_ref().map_or(0, Drawing::bytes)
        };
        self.old.iter().chain([&self.new]).map(bytes).sum()
    }
}

impl Played {
    pub fn hash(&self, channel: Channel) -> u64 {
        match channel {
            Channel::Picture => self.drawing.as_ref().expect("a checked frame has one").digest(),
            Channel::Sound => self.sound,
            Channel::Log => digest::log(0, &self.tick.log),
        }
    }
}
