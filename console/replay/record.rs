//! Writing a replay as the play goes on, or afterwards from its history.

use super::checks::{Channel, SPAN_FRAMES, Span};
use super::header::{BuildLines, RunLines};
use super::line::write_input;
use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::history::History;
use crate::machine::{Config, Machine, Tick};
use crate::{digest, store};
use brasa_hostcalls::Input;
use std::fmt::Write as _;
use std::fs::File;
use std::io::Write as _;
use std::path::{Path, PathBuf};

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

/// The text of a recording that is not yet in its file.
struct Transcript {
    text: String,
    checks: CheckWriter,
    stated_input: Input,
    frames: u64,
}

impl Transcript {
    fn new(machine: &Machine) -> Self {
        Self {
            text: format!("{}{}", RunLines(machine.config()), BuildLines(machine.cartridge())),
            checks: CheckWriter::new(Channel::ALL),
            stated_input: Input::default(),
            frames: 0,
        }
    }

    fn record(&mut self, machine: &mut Machine, tick: &Tick) {
        let frames = tick.frames_played();
        if frames > self.frames {
            if !tick.frame_ended {
                // The frame that trapped has no checks, and those of earlier frames go first.
                self.checks.flush(&mut self.text);
            }
            write_input(&mut self.text, tick.frame, self.stated_input, tick.input);
            (self.stated_input, self.frames) = (tick.input, frames);
        }
        self.checks.write(&mut self.text, machine, tick);
    }

    fn end(&mut self) {
        self.checks.flush(&mut self.text);
        let _ = writeln!(self.text, "{} end", self.frames);
    }
}

/// Records to a file as the play goes on, so that a crash leaves a replay that is only cut off.
pub(crate) struct Recorder {
    path: PathBuf,
    file: File,
    transcript: Transcript,
}

impl Recorder {
    /// Starts the recording of a machine that has not ticked yet.
    pub fn create(path: &Path, machine: &Machine) -> Result<Self, Error> {
        let (file, transcript) = (store::create(path)?, Transcript::new(machine));
        let mut recorder = Self { path: path.to_owned(), file, transcript };
        recorder.flush()?;
        Ok(recorder)
    }

    /// Notes the tick that [`Machine::tick`] has just given.
    pub fn record(&mut self, machine: &mut Machine, tick: &Tick) -> Result<(), Error> {
        self.transcript.record(machine, tick);
        self.flush()
    }

    pub fn finish(mut self) -> Result<(), Error> {
        self.transcript.end();
        self.flush()
    }

    fn flush(&mut self) -> Result<(), Error> {
        let written = self.file.write_all(self.transcript.text.as_bytes());
        self.transcript.text.clear();
        written.map_err(|error| Error::write(&self.path, error))
    }
}

/// Writes `history` as a recording, playing it all again for the checks.
pub(crate) fn save(
    path: &Path,
    cartridge: &Cartridge,
    config: &Config,
    history: &History,
) -> Result<(), Error> {
    let mut machine = Machine::new(cartridge, config.clone())?;
    let mut transcript = Transcript::new(&machine);
    while machine.frame() < history.frames() && machine.ending().is_none() {
        let tick = machine.tick(history.input_at(machine.frame()));
        transcript.record(&mut machine, &tick);
    }
    transcript.end();
    store::write_atomically(path, transcript.text.as_bytes())
}

/// Writes `history` as a replay with no checks.
pub(crate) fn save_input(path: &Path, config: &Config, history: &History) -> Result<(), Error> {
    let mut text = RunLines(config).to_string();
    let mut before = Input::default();
    for (frame, input) in history.changes().take_while(|(frame, _)| *frame < history.frames()) {
        write_input(&mut text, frame, before, input);
        before = input;
    }
    let _ = writeln!(text, "{} end", history.frames());
    store::write_atomically(path, text.as_bytes())
}
