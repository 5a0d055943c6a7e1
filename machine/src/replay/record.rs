//! Writing a replay as the play goes on, or afterwards from its history.

use super::checks::{Channel, SPAN_FRAMES, Span};
use super::header::{BuildLines, RunLines};
use super::input::write_input;
use crate::cartridge::Cartridge;
use crate::config::Config;
use crate::digest;
use crate::error::Error;
use crate::history::History;
use crate::machine::{Machine, Tick};
use brasa_hostcalls::FrameInput;
use std::fmt::Write as _;

/// Turns ticks into `lag` lines and checks.
#[derive(Default)]
pub(super) struct CheckWriter {
    channels: Vec<(Channel, Vec<u64>)>,
    last_frame: u64,
    /// The sound, log and lag so far of the frame under way.
    sound: u64,
    log: u64,
    lag: u32,
    stated_lag: u32,
}

impl CheckWriter {
    pub fn new(channels: impl IntoIterator<Item = Channel>) -> Self {
        let channels = channels.into_iter().map(|channel| (channel, Vec::new())).collect();
        Self { channels, ..Self::default() }
    }

    pub fn write(&mut self, text: &mut String, machine: &mut Machine, tick: &Tick) {
        self.sound = digest::sound(self.sound, machine.sound());
        self.log = digest::log(self.log, &tick.log);
        if !tick.frame_ended {
            self.lag = self.lag.saturating_add(1);
            return;
        }
        if self.lag != self.stated_lag && !self.channels.is_empty() {
            let _ = writeln!(text, "{} lag {}", tick.frame, self.lag);
        }
        for (channel, hashes) in &mut self.channels {
            hashes.push(match channel {
                Channel::Picture => machine.picture().digest(),
                Channel::Sound => self.sound,
                Channel::Log => self.log,
            });
        }
        (self.last_frame, self.stated_lag) = (tick.frame, self.lag);
        (self.sound, self.log, self.lag) = (0, 0, 0);
        if (tick.frame + 1).is_multiple_of(SPAN_FRAMES as u64) {
            self.flush(text);
        }
    }

    /// Writes the checks of the frames that have none yet.
    pub fn flush(&mut self, text: &mut String) {
        for (channel, hashes) in self.channels.iter_mut().filter(|(_, hashes)| !hashes.is_empty()) {
            let _ = writeln!(text, "{}", Span::new(*channel, self.last_frame, hashes));
            hashes.clear();
        }
    }
}

/// A recording in the making.
pub struct Transcript {
    /// The lines so far. Whoever puts them in a file as they come takes them from here.
    pub text: String,
    checks: CheckWriter,
    stated_input: FrameInput,
    frames: u64,
}

impl Transcript {
    /// Starts the recording of a machine that has not ticked yet.
    pub fn new(machine: &Machine) -> Self {
        Self {
            text: format!("{}{}", RunLines(machine.config()), BuildLines(machine.cartridge())),
            checks: CheckWriter::new(Channel::ALL),
            stated_input: FrameInput::default(),
            frames: 0,
        }
    }

    /// Notes the tick that [`Machine::tick`] has just given.
    pub fn record(&mut self, machine: &mut Machine, tick: &Tick) {
        let frames = tick.frames_played();
        if frames > self.frames {
            if !tick.frame_ended {
                // The frame that trapped has no checks, and those of earlier frames go first.
                self.checks.flush(&mut self.text);
            }
            write_input(&mut self.text, tick.frame, &self.stated_input, &tick.frame_input);
            (self.stated_input, self.frames) = (tick.frame_input.held(), frames);
        }
        self.checks.write(&mut self.text, machine, tick);
    }

    pub fn end(&mut self) {
        self.checks.flush(&mut self.text);
        let _ = writeln!(self.text, "{} end", self.frames);
    }
}

/// `history` as a recording. It is all played again for the checks.
pub fn recording(
    cartridge: &Cartridge,
    config: &Config,
    history: &History,
) -> Result<String, Error> {
    let mut machine = Machine::new(cartridge, config.clone())?;
    let mut transcript = Transcript::new(&machine);
    history.play_all(&mut machine, history.frames(), |machine, input| {
        let tick = machine.tick(input);
        transcript.record(machine, &tick);
    });
    transcript.end();
    Ok(transcript.text)
}

/// `history` as a replay with no checks.
pub fn input_only(config: &Config, history: &History) -> String {
    let mut text = RunLines(config).to_string();
    let mut before = &FrameInput::default();
    for (frame, input) in history.changes().take_while(|(frame, _)| *frame < history.frames()) {
        write_input(&mut text, frame, before, input);
        before = input;
    }
    let _ = writeln!(text, "{} end", history.frames());
    text
}
