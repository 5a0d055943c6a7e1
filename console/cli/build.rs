//! `brasa build`, `export` and `check`.

use super::args::{BuildArgs, ExportArgs};
use super::{FINE, Status, caps, outputs, wrong_usage};
use crate::export;
use crate::project::{self, BuildOptions, FilesRead};
use brasa_desktop::{files, terminal};
use brasa_machine::{Cartridge, Error, wording};
use std::path::{Path, PathBuf};

pub(super) fn build(args: &BuildArgs) -> Result<Status, Error> {
    produce(args, |cartridge, output| {
        files::write_atomically(output, cartridge.bytes()).map(|()| cartridge.bytes().len())
    })
}

pub(super) fn export(
    ExportArgs { cart, target, output, release }: ExportArgs,
) -> Result<Status, Error> {
    let output = Some(target.map_or(output.clone(), |target| target.completed(output)));
    produce(&BuildArgs { cart, output, release, no_verify: false }, |cartridge, output| {
        export::write(cartridge, target, output)
    })
}

/// Builds the game, and has `write` put it in a file and give that file's size.
fn produce(
    args: &BuildArgs,
    write: impl FnOnce(&Cartridge, &Path) -> Result<usize, Error>,
) -> Result<Status, Error> {
    let files_read = FilesRead::default();
    let options = BuildOptions { release: args.release, ..BuildOptions::default() };
    let cartridge = project::build_noting(&args.cart.path, options, &files_read)?.warn();
    if args.release && !cartridge.image().release {
        return Ok(wrong_usage("--release needs the game's source, and this is already built"));
    }
    if !args.no_verify {
        cartridge.load(&[])?;
    }
    let output = args.output.clone().unwrap_or_else(|| default_output(&args.cart.path));
    if let Some(refusal) = outputs::refuse_if_read(&files_read, &output) {
        return Ok(refusal);
    }
    let size = wording::count(write(&cartridge, &output)? as u64, "byte");
    terminal::say(format_args!("wrote {} ({size})", output.display()));
    Ok(FINE)
}

fn default_output(source: &Path) -> PathBuf {
    let source = source.canonicalize().unwrap_or_else(|_| source.to_owned());
    let name = if source.is_dir() { source.file_name() } else { source.file_stem() };
    let mut name = name.unwrap_or("game".as_ref()).to_owned();
    name.push(".pbx");
    name.into()
}

pub(super) fn check(
    path: &Path,
    host: Option<&Path>,
    deny_warnings: bool,
) -> Result<Status, Error> {
    let build = project::build(path, BuildOptions::default())?;
    let is_denied = deny_warnings && !build.warnings.is_empty();
    let cartridge = build.warn();
    match host {
        Some(host) => caps::check_against(&cartridge, host)?,
        None => drop(cartridge.load(&[])?),
    }
    cartridge.assets().check().map_err(|error| Error::invalid(cartridge.name(), error))?;
    if is_denied {
        return Err(Error::invalid(
            cartridge.name(),
            "it has warnings, and --deny-warnings allows none",
        ));
    }
    terminal::say(format_args!("{}: ok", cartridge.name()));
    Ok(FINE)
}
