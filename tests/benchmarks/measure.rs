//! Timing. The quickest of several runs is kept, since noise only ever adds.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const RUNS: usize = 11;

pub fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/benchmarks").join(name)
}

pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

pub fn command(program: impl AsRef<OsStr>, args: &[&dyn AsRef<OsStr>]) -> Command {
    let mut command = Command::new(program);
    command.args(args);
    command
}

pub fn brasa(args: &[&dyn AsRef<OsStr>]) -> Command {
    command(env!("CARGO_BIN_EXE_brasa"), args)
}

/// Builds a cartridge ahead, so that compiling is not timed.
pub fn build(source: &Path) -> PathBuf {
    let cartridge = scratch("").join(source.file_name().unwrap()).with_extension("pbx");
    output(&mut brasa(&[&"build", &source, &"-o", &cartridge]));
    cartridge
}

pub fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().into()
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

pub fn quickest(runs: usize, mut work: impl FnMut()) -> f64 {
    (0..runs).map(|_| seconds(&mut work)).fold(f64::INFINITY, f64::min)
}

/// Each whole process's seconds. They take turns, and must all print the same.
pub fn race<const N: usize>(mut commands: [Command; N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    let mut answer = None;
    for _ in 0..RUNS {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            let mut printed = String::new();
            *best = best.min(seconds(|| printed = output(command)));
            assert_eq!(answer.get_or_insert(printed.clone()), &printed, "{command:?} disagrees");
        }
    }
    best
}

/// The most memory that the process held, in MiB.
pub fn peak_memory(measured: &Command) -> f64 {
    let report = scratch("memory.txt");
    let mut timed =
        command("/usr/bin/time", &[&"-f", &"%M", &"-o", &report, &measured.get_program()]);
    output(timed.args(measured.get_args()));
    std::fs::read_to_string(report).unwrap().trim().parse::<f64>().unwrap() / 1024.0
}

/// The programs that are written in both Brasa and Lua.
pub fn programs() -> Vec<PathBuf> {
    let files = std::fs::read_dir(source("programs")).unwrap().map(|entry| entry.unwrap().path());
    let mut programs: Vec<_> = files.filter(|path| path.extension().unwrap() == "brasa").collect();
    programs.sort();
    programs
}
