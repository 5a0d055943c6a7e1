//! `brasa build`, `export` and `check`.

use super::args::{BuildArgs, ExportArgs};
use super::{Status, caps, outputs, wrong_usage};
use crate::cartridge::{Cartridge, Trail};
use crate::error::Error;
use crate::{export, store, terminal, wording};
use brasa_vm::Program;
use std::path::{Path, PathBuf};

/// Writes a cartridge in some form, and gives the file's size.
type Writer = fn(&Cartridge, &Path) -> Result<usize, Error>;

pub(super) fn build(args: &BuildArgs) -> Result<Status, Error> {
    produce(args, |cartridge, output| {
        store::write_atomically(output, cartridge.bytes()).map(|()| cartridge.bytes().len())
    })
}

pub(super) fn export(ExportArgs { cart, output, release }: ExportArgs) -> Result<Status, Error> {
    produce(&BuildArgs { cart, output: Some(output), release, no_verify: false }, export::write)
}

fn produce(args: &BuildArgs, write: Writer) -> Result<Status, Error> {
    let trail = Trail::default();
    let cartridge = Cartridge::open_with(&args.cart.path, args.release, &trail)?;
    if args.release && !cartridge.image().release {
        return Ok(wrong_usage("--release needs the game's source, and this is already built"));
    }
    if !args.no_verify {
        cartridge.load(&[])?;
    }
    let output = args.output.clone().unwrap_or_else(|| default_output(&args.cart.path));
    if let Some(refusal) = outputs::refuse_if_read(&trail, &output) {
        return Ok(refusal);
    }
    let size = wording::count(write(&cartridge, &output)? as u64, "byte");
    terminal::say(format_args!("wrote {} ({size})", output.display()));
    Ok(Status::Fine)
}

fn default_output(source: &Path) -> PathBuf {
    let source = source.canonicalize().unwrap_or_else(|_| source.to_owned());
    let name = if source.is_dir() { source.file_name() } else { source.file_stem() };
    let mut name = name.unwrap_or("game".as_ref()).to_owned();
    name.push(".pbx");
    name.into()
}

pub(super) fn check(path: &Path, host: Option<&Path>) -> Result<Status, Error> {
    let cartridge = Cartridge::open(path)?;
    match host.map(caps::read).transpose()? {
        Some(other) => Program::load(cartridge.image(), &other.interface, &other.withheld)
            .map_err(|error| cartridge.refusal(&error))?,
        None => cartridge.load(&[])?,
    };
    terminal::say(format_args!("{}: ok", cartridge.name()));
    Ok(Status::Fine)
}
