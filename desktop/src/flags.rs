//! The flags of `brasa run`, which an exported game takes too. Nothing else here knows clap.

use crate::options::{OutputPaths, RunOptions};
use brasa_hostcalls::CAPABILITIES;
use brasa_machine::Overrides;
use clap::builder::PossibleValuesParser;
use clap::{Args, ValueHint};
use std::path::PathBuf;

#[derive(Args, Clone)]
pub struct RunFlags {
    /// Run at full speed with no window or sound
    #[arg(long)]
    pub headless: bool,
    /// Stop after this many ticks, at 60 a second
    #[arg(long, value_name = "N")]
    pub ticks: Option<u64>,
    /// Take the input, seed and memory card from a replay
    #[arg(long, value_name = "REPLAY")]
    pub input: Option<PathBuf>,
    /// Seed the game's random numbers
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Keep saved data in this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub save_dir: Option<PathBuf>,
    /// Rebuild when a file is saved, and play the input so far again
    #[arg(long)]
    pub watch: bool,
    /// With --watch, start each new build from the beginning instead
    #[arg(long, requires = "watch")]
    pub restart: bool,

    /// Record a replay
    #[arg(long, value_name = "REPLAY", help_heading = "Output")]
    pub record: Option<PathBuf>,
    /// Write the last picture
    #[arg(long, value_name = "PNG", help_heading = "Output")]
    pub screenshot: Option<PathBuf>,
    /// Write the sound
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub wav: Option<PathBuf>,
    /// Write the pictures as an animation
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub gif: Option<PathBuf>,
    /// Write how the run ended, its counts and digests of its output
    #[arg(long, value_name = "JSON", help_heading = "Output")]
    pub report: Option<PathBuf>,

    /// Withhold a capability; may be repeated
    #[arg(long, value_name = "CAP", help_heading = "Limits", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(CAPABILITIES))]
    pub deny: Vec<String>,
    /// Instructions in a frame; 0 is no limit [default: 240000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_ops: Option<u64>,
    /// Bytes of heap, or with K, M or G; 0 is no limit [default: 64M]
    #[arg(long, value_name = "BYTES", help_heading = "Limits", value_parser = bytes)]
    pub max_heap: Option<u64>,
    /// Emits of an event from its own handlers; 0 is no limit [default: 256]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_emits: Option<u64>,
}

impl RunFlags {
    /// What is wrong with these flags together, if anything.
    pub fn conflict(&self) -> Option<&'static str> {
        ((self.max_ops, self.max_heap) == (Some(0), Some(0)))
            .then_some("the console is a strict host: --max-ops and --max-heap cannot both be 0")
    }

    pub fn options(&self) -> RunOptions {
        let Self { ticks, input, seed, save_dir, watch, restart, deny, .. } = self.clone();
        let Self { record, screenshot, wav, gif, report, max_ops, max_heap, max_emits, .. } =
            self.clone();
        let overrides = Overrides { seed, denied: deny, max_ops, max_heap, max_emits };
        let outputs = OutputPaths { record, screenshot, wav, gif, report };
        RunOptions { ticks, input, overrides, save_dir, watch, restart, outputs }
    }
}

fn bytes(text: &str) -> Result<u64, String> {
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scale: Option<u64> = match unit.to_ascii_lowercase().as_str() {
        "" => Some(1),
        "k" | "kib" => Some(1 << 10),
        "m" | "mib" => Some(1 << 20),
        "g" | "gib" => Some(1 << 30),
        _ => None,
    };
    let size = scale.zip(digits.parse().ok()).and_then(|(scale, count)| scale.checked_mul(count));
    size.ok_or_else(|| "expected a number of bytes, such as 65536, 64K or 8M".to_owned())
}
