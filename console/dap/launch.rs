//! Builds the game that is to be debugged.

use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::machine::Config;
use crate::replay::Replay;
use brasa_compiler::DebugInfo;
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Arguments {
    program: PathBuf,
    replay: Option<PathBuf>,
    seed: Option<u64>,
    /// What relative paths start from.
    #[serde(default)]
    cwd: PathBuf,
    #[serde(default)]
    pub headless: bool,
    #[serde(default)]
    pub stop_on_entry: bool,
    #[serde(default)]
    pub no_debug: bool,
}

/// A game built from source, and how it is to be run.
pub(super) struct Game {
    pub cartridge: Cartridge,
    pub replay: Option<Replay>,
    pub arguments: Arguments,
}

impl Game {
    pub fn build(arguments: Arguments) -> Result<Self, Error> {
        let path = arguments.cwd.join(&arguments.program);
        let cartridge = Cartridge::open(cartridge_of(&path))?;
        if cartridge.debug().is_none() || cartridge.source_folder().is_none() {
            return Err(Error::invalid(
                path.display(),
                "it holds no source; debug the game's folder or source file",
            ));
        }
        let replay =
            arguments.replay.as_ref().map(|replay| Replay::open(&arguments.cwd.join(replay)));
        Ok(Self { cartridge, replay: replay.transpose()?, arguments })
    }

    pub fn config(&self) -> Config {
        let mut config = self.replay.as_ref().map(Replay::config).cloned().unwrap_or_default();
        config.seed = self.arguments.seed.unwrap_or(config.seed);
        config
    }

    pub fn debug(&self) -> &DebugInfo {
        self.cartridge.debug().expect("a game without it is refused")
    }

    /// Where a file that the compiler read is.
    pub fn path_of(&self, file: &str) -> PathBuf {
        let path = self.cartridge.source_folder().unwrap_or(Path::new("")).join(file);
        std::path::absolute(&path).unwrap_or(path)
    }

    /// A file as the protocol describes it.
    pub fn source(&self, file: &str) -> Value {
        json!({ "name": file.rsplit('/').next(), "path": self.path_of(file).to_string_lossy() })
    }
}

/// An editor offers the open file, and a main file needs the manifest beside it.
fn cartridge_of(path: &Path) -> &Path {
    let is_main = path.is_file() && path.file_stem() == Some("main".as_ref());
    match path.parent().filter(|folder| is_main && folder.join("cart.toml").is_file()) {
        Some(folder) if folder.as_os_str().is_empty() => Path::new("."),
        folder => folder.unwrap_or(path),
    }
}
