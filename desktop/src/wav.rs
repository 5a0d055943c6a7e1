//! The console's sound as a WAV file.

use crate::files;
use brasa_machine::Error;
use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

const SPEC: hound::WavSpec = hound::WavSpec {
    channels: 2,
    sample_rate: brasa_hostcalls::SAMPLE_RATE,
    bits_per_sample: 16,
    sample_format: hound::SampleFormat::Int,
};

/// A WAV file gives its size in 32 bits, header included.
const MOST_SAMPLES: u32 = (u32::MAX - 1024) / 2;

pub struct WavWriter {
    path: PathBuf,
    writer: hound::WavWriter<BufWriter<File>>,
}

impl WavWriter {
    pub fn create(path: &Path) -> Result<Self, Error> {
        let writer = hound::WavWriter::new(BufWriter::new(files::create(path)?), SPEC);
        Ok(Self { path: path.to_owned(), writer: writer.map_err(|error| failed(path, error))? })
    }

    /// Adds interleaved samples.
    pub fn push(&mut self, samples: &[i16]) -> Result<(), Error> {
        let count = samples.len() as u32;
        if self.writer.len() + count > MOST_SAMPLES {
            let reason = "a WAV file holds at most 4 GiB, a little over six hours";
            return Err(Error::write(&self.path, io::Error::other(reason)));
        }
        let mut block = self.writer.get_i16_writer(count);
        samples.iter().for_each(|&sample| block.write_sample(sample));
        block.flush().map_err(|error| failed(&self.path, error))
    }

    pub fn finish(self) -> Result<(), Error> {
        self.writer.finalize().map_err(|error| failed(&self.path, error))
    }
}

fn failed(path: &Path, error: hound::Error) -> Error {
    Error::write(path, io::Error::other(error))
}
