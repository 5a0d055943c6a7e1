//! The files that `brasa run` can write about a run, fed a tick at a time.

use crate::cli::RunOptions;
use crate::error::Error;
use crate::history::History;
use crate::machine::{Ending, Machine, REVISION, Tick};
use crate::media::{Bitmap, GifWriter, WavWriter};
use crate::replay::{self, Recorder};
use crate::{digest, store};
use serde_json::json;
use std::path::PathBuf;

pub(crate) struct Capture {
    screenshot: Option<PathBuf>,
    wav: Option<WavWriter>,
    gif: Option<GifWriter>,
    record: Option<PathBuf>,
    /// Present as long as the play has been one unbroken run.
    recorder: Option<Recorder>,
    report: Option<Report>,
}

impl Capture {
    /// Opens the files that `options` ask for. `machine` has not ticked yet.
    pub fn start(options: &RunOptions, machine: &Machine) -> Result<Self, Error> {
        let recorder = options.record.as_deref().map(|path| Recorder::create(path, machine));
        Ok(Self {
            screenshot: options.screenshot.clone(),
            wav: options.wav.as_deref().map(WavWriter::create).transpose()?,
            gif: options.gif.as_deref().map(GifWriter::create).transpose()?,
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
        self.gif.as_mut().map_or(Ok(()), |gif| gif.push(machine.picture()))
    }

    /// Says that the machine has jumped in time. The recording is then made at the finish.
    pub fn break_timeline(&mut self) {
        self.recorder = None;
    }

    /// Completes every file that it can, and gives the first failure. `history` is needed after
    /// [`break_timeline`](Self::break_timeline).
    pub fn finish(self, machine: &mut Machine, history: Option<&History>) -> Result<(), Error> {
        let recording = match (self.recorder, self.record.zip(history)) {
            (Some(recorder), _) => Some(recorder.finish()),
            (None, afresh) => afresh.map(|(path, history)| {
                replay::save(&path, machine.cartridge(), machine.config(), history)
            }),
        };
        let results = [
            recording,
            self.wav.map(WavWriter::finish),
            self.gif.map(GifWriter::finish),
            self.screenshot.map(|path| Bitmap::from(machine.picture()).write_png(&path)),
            self.report.map(|report| report.write(machine)),
        ];
        results.into_iter().flatten().collect()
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
                Some(Ending::Panic(_)) => "panic",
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
            "machine": REVISION,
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
        store::write_atomically(&self.path, format!("{report:#}\n").as_bytes())
    }
}
