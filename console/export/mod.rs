//! `brasa export`: a game and a player in one file.

mod page;
mod players;
pub(crate) mod program;

use brasa_desktop::{appended, files};
use brasa_machine::{Cartridge, Error};
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// Where an exported game is to be played.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Target {
    Web,
    Windows,
    Linux,
}

struct Facts {
    /// What the command line and scripts/players call it.
    name: &'static str,
    /// The endings that its files may have, the usual one first.
    extensions: &'static [&'static str],
    /// The name of its player's file, and the bytes that this begins with.
    player: &'static str,
    magic: &'static [u8],
}

impl Target {
    pub const ALL: [Self; 3] = [Self::Web, Self::Windows, Self::Linux];

    fn facts(self) -> Facts {
        let facts = |name, extensions, player, magic| Facts { name, extensions, player, magic };
        match self {
            Self::Web => facts("web", &["html", "htm"], "web.wasm", b"\0asm"),
            Self::Windows => facts("windows", &["exe"], "windows.exe", b"MZ"),
            Self::Linux => facts("linux-x86_64", &[], "linux-x86_64", b"\x7fELF"),
        }
    }

    /// This computer's own, if its player is at hand. That has no compiler and no studio in it.
    fn at_hand() -> Option<Self> {
        let own = match (std::env::consts::OS, std::env::consts::ARCH) {
            ("linux", "x86_64") => Self::Linux,
            ("windows", "x86_64") => Self::Windows,
            _ => return None,
        };
        players::read(own).is_ok().then_some(own)
    }

    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// `path`, with the ending that the target needs unless it has one that will do.
    pub fn completed(self, path: PathBuf) -> PathBuf {
        let extensions = self.facts().extensions;
        let is_right = is_zip(&path) || extensions.iter().any(|it| has_extension(&path, it));
        let is_device = path.exists() && !path.is_file() && !path.is_dir();
        match extensions.first() {
            Some(usual) if !is_right && !is_device => path.with_added_extension(usual),
            _ => path,
        }
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(extension))
}

fn is_zip(path: &Path) -> bool {
    has_extension(path, "zip")
}

/// Writes `cartridge` for `target`, or else for this computer, and gives the file's size.
pub(crate) fn write(
    cartridge: &Cartridge,
    target: Option<Target>,
    output: &Path,
) -> Result<usize, Error> {
    let mut bytes = match target {
        None => {
            let own = Target::at_hand().map(players::read);
            let program =
                own.unwrap_or_else(|| program::without_console(&appended::this_program()?))?;
            appended::append(&program, cartridge.bytes())
        }
        Some(Target::Web) => page::page(cartridge, &players::read(Target::Web)?).into_bytes(),
        Some(target) => appended::append(&players::read(target)?, cartridge.bytes()),
    };
    let packed = target.filter(|_| is_zip(output));
    if let Some(target) = packed {
        // itch.io looks for this name.
        let name = if target == Target::Web {
            "index".into()
        } else {
            brasa_machine::wording::slug(cartridge.title())
        };
        let zipped =
            zip(&target.completed(name.into()).to_string_lossy(), &bytes, target == Target::Linux);
        bytes = zipped.map_err(|error| Error::write(output, error.into()))?;
    }
    files::write_atomically(output, &bytes)?;
    if packed.is_none() && target != Some(Target::Web) {
        program::make_executable(output).map_err(|error| Error::write(output, error))?;
    }
    Ok(bytes.len())
}

fn zip(name: &str, file: &[u8], is_executable: bool) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mode = if is_executable { 0o755 } else { 0o644 };
    archive.start_file(name, SimpleFileOptions::default().unix_permissions(mode))?;
    archive.write_all(file)?;
    Ok(archive.finish()?.into_inner())
}
