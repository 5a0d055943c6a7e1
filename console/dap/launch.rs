//! Builds the game that is to be debugged.

use crate::project::{self, BuildOptions};
use brasa_compiler::DebugInfo;
use brasa_desktop::{files, read_replay};
use brasa_machine::replay::Replay;
use brasa_machine::{Cartridge, Config, Error};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Arguments {
    program: PathBuf,
    replay: Option<PathBuf>,
    seed: Option<u64>,
    /// What relative paths start from. VS Code sends none.
    cwd: Option<PathBuf>,
    #[serde(default)]
    pub headless: bool,
    #[serde(default)]
    pub stop_on_entry: bool,
    #[serde(default)]
    pub no_debug: bool,
}

impl Arguments {
    /// A relative replay is looked for in `cwd`, then from the game's folder upwards, as one of
    /// those is the editor's workspace.
    fn replay_path(&self, program: &Path) -> Option<PathBuf> {
        let replay = self.replay.as_ref()?;
        let folder = if program.is_dir() { program } else { files::folder_of(program) };
        let folders =
            self.cwd.as_deref().into_iter().chain(folder.ancestors()).chain([Path::new("")]);
        let paths: Vec<_> = folders.map(|folder| folder.join(replay)).collect();
        paths.iter().find(|path| path.is_file()).or(paths.first()).cloned()
    }
}

/// A game built from source, and how it is to be run.
pub(super) struct Game {
    pub cartridge: Cartridge,
    pub replay: Option<Replay>,
    pub arguments: Arguments,
    debug: Arc<DebugInfo>,
    folder: PathBuf,
}

impl Game {
    pub fn build(arguments: Arguments) -> Result<Self, Error> {
        let path = arguments.cwd.clone().unwrap_or_default().join(&arguments.program);
        let replay = arguments.replay_path(&path).as_deref().map(read_replay).transpose()?;
        let options = BuildOptions::for_replay(replay.as_ref().and_then(Replay::revision));
        let build = project::build(cartridge_of(&path), options)?;
        let Some((debug, folder)) = build.debug.zip(build.folder) else {
            let reason = "it holds no source; debug the game's folder or source file";
            return Err(Error::invalid(path.display(), reason));
        };
        Ok(Self { cartridge: build.cartridge, replay, arguments, debug, folder })
    }

    pub fn config(&self) -> Config {
        let mut config = self.replay.as_ref().map(Replay::config).cloned().unwrap_or_default();
        config.seed = self.arguments.seed.unwrap_or(config.seed);
        config
    }

    pub fn debug(&self) -> &DebugInfo {
        &self.debug
    }

    /// Where a file that the compiler read is.
    pub fn path_of(&self, file: &str) -> PathBuf {
        let path = self.folder.join(file);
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
