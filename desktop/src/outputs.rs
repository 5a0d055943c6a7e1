//! The files that `brasa run` can write about a run, fed a tick at a time.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use brasa_machine::replay::{self, Transcript};
use brasa_machine::{Bitmap, Ending, Error, GifEncoder, History, Machine, Tick, digest};
use serde_json::json;

use crate::files;
use crate::options::OutputPaths;
use crate::wav::WavWriter;

pub struct Outputs {
    screenshot: Option<PathBuf>,
    wav: Option<WavWriter>,
    gif: Option<(PathBuf, GifEncoder<BufWriter<File>>)>,
    record: Option<PathBuf>,
    /// Present as long as the play has been one unbroken run.
    recorder: Option<Recorder>,
    report: Option<Report>,
}

impl Outputs {
    /// Opens the files that `options` ask for. `machine` has not ticked yet.
    pub fn start(options: &OutputPaths, machine: &Machine) -> Result<Self, Error> {
        let recorder = options.record.as_deref().map(|path| Recorder::create(path, machine));
        Ok(Self {
            screenshot: options.screenshot.clone(),
            wav: options.wav.as_deref().map(WavWriter::create).transpose()?,
            gif: options.gif.as_deref().map(start_gif).transpose()?,
            record: options.record.clone(),
            recorder: recorder.transpose()?,
            report: options.report.clone().map(|path| Report { path, ..Report::default() }),
        })
    }

    /// Whether any file needs the samples, so that ticks cannot be silent ones.
    pub fn listens(&self) -> bool {
        self.wav.is_some() || self.recorder.is_some() || self.report.is_some()
    }

    /// Takes in the tick that [`Machine::tick`] has just given.
    pub fn observe(&mut self, machine: &mut Machine, tick: &Tick) -> Result<(), Error> {
        if let Some(report) = &mut self.report {
            report.observe(machine, tick);
        }
        if let Some(recorder) = &mut self.recorder {
            recorder.record(machine, tick)?;
        }
        if let Some(wav) = &mut self.wav {
            wav.push(machine.sound())?;
        }
        let Some((path, gif)) = &mut self.gif else { return Ok(()) };
        gif.push(machine.picture()).map_err(|error| Error::write(path, error))
    }

    /// Says that the machine has jumped in time. The recording is then made at the finish.
    #[cfg(feature = "window")]
    pub fn break_timeline(&mut self) {
        self.recorder = None;
    }

    /// Completes every file that it can, and gives the first failure. `history` is needed after
    /// `break_timeline`.
    pub fn finish(self, machine: &mut Machine, history: Option<&History>) -> Result<(), Error> {
        let recording = match (self.recorder, self.record.zip(history)) {
            (Some(recorder), _) => Some(recorder.finish()),
            (None, afresh) => afresh.map(|(path, history)| {
                let text = replay::recording(machine.cartridge(), machine.config(), history)?;
                files::write_atomically(&path, text.as_bytes())
            }),
        };
        let results = [
            recording,
            self.wav.map(WavWriter::finish),
            self.gif
                .map(|(path, gif)| gif.finish().map(drop).map_err(|why| Error::write(&path, why))),
            self.screenshot.map(|path| {
                files::write_atomically(&path, &Bitmap::from(machine.picture()).to_png())
            }),
            self.report.map(|report| report.write(machine)),
        ];
        results.into_iter().flatten().collect()
    }
}

fn start_gif(path: &Path) -> Result<(PathBuf, GifEncoder<BufWriter<File>>), Error> {
    let encoder = GifEncoder::new(BufWriter::new(files::create(path)?));
    Ok((path.to_owned(), encoder.map_err(|error| Error::write(path, error))?))
}

/// Records to a file as the play goes on, so that a crash leaves a replay that is only cut off.
struct Recorder {
    path: PathBuf,
    file: File,
    transcript: Transcript,
}

impl Recorder {
    fn create(path: &Path, machine: &Machine) -> Result<Self, Error> {
        let (file, transcript) = (files::create(path)?, Transcript::new(machine));
        let mut recorder = Self { path: path.to_owned(), file, transcript };
        recorder.flush()?;
        Ok(recorder)
    }

    fn record(&mut self, machine: &mut Machine, tick: &Tick) -> Result<(), Error> {
        self.transcript.record(machine, tick);
        self.flush()
    }

    fn finish(mut self) -> Result<(), Error> {
        self.transcript.end();
        self.flush()
    }

    fn flush(&mut self) -> Result<(), Error> {
        let written = self.file.write_all(self.transcript.text.as_bytes());
        self.transcript.text.clear();
        written.map_err(|error| Error::write(&self.path, error))
    }
}

#[derive(Default)]
struct Report {
    path: PathBuf,
    video: u64,
    audio: u64,
    log: u64,
    lag_ticks: u64,
}

impl Report {
    fn observe(&mut self, machine: &mut Machine, tick: &Tick) {
        self.video = digest::chain(self.video, machine.picture().digest());
        self.audio = digest::sound(self.audio, machine.sound());
        self.log = digest::log(self.log, &tick.log);
        self.lag_ticks += u64::from(!tick.frame_ended && tick.ending.is_none());
    }

    fn write(&self, machine: &Machine) -> Result<(), Error> {
        let hex = |digest: u64| format!("{digest:016x}");
        let stats = machine.vm().stats();
        let mut report = json!({
            "ending": match machine.ending() {
                None => "ticks",
                Some(Ending::Halted) => "halted",
                Some(Ending::Ended) => "ended",
                Some(Ending::Trap(_)) => "trap",
                Some(_) => "panic",
            },
            "ticks": machine.ticks(),
            "frames": machine.frame(),
            "lag_ticks": self.lag_ticks,
            "instructions": stats.instructions,
            "cycles": stats.cycles,
            "collections": stats.collections,
            "heap_bytes": stats.heap_bytes,
            "coroutines": stats.coroutines,
            "video": hex(self.video),
            "audio": hex(self.audio),
            "log": hex(self.log),
            "seed": machine.config().seed,
            "cartridge": hex(machine.cartridge().hash()),
            "machine": machine.cartridge().revision().number(),
        });
        if let Some(Ending::Trap(trap)) = machine.ending() {
            report["trap"] = json!({
                "code": trap.code,
                "name": trap.name(),
                "opcode": trap.opcode,
                "pc": trap.pc,
                "message": trap.message,
                "backtrace": machine.cartridge().backtrace(trap),
            });
        }
        files::write_atomically(&self.path, format!("{report:#}\n").as_bytes())
    }
}
