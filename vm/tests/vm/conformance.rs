//! Runs tests/conformance, but for `library/`, which needs the console's syscalls.

use crate::expected::{self, comments};
use crate::harness::{self, Drive, assemble, load};
use brasa_vm::Opcode;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const MAX_FRAMES: u64 = 200;

pub fn programs() -> Vec<(PathBuf, String)> {
    let list = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/conformance");
    let paths: BTreeSet<_> = list(&root)
        .filter(|group| !group.ends_with("library"))
        .flat_map(|group| list(&group))
        .collect();
    assert!(paths.len() > 100);
    paths.into_iter().map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn check(text: &str, drive: Drive) -> Result<(), String> {
    let program = match (load(&assemble(text)), comments(text, "refused: ").next()) {
        (Err(error), Some(wanted)) if error.to_string().contains(wanted) => return Ok(()),
        (Err(error), _) => return Err(format!("refused: {error}")),
        (Ok(_), Some(_)) => return Err("was not refused".into()),
        (Ok(program), None) => program,
    };
    let outcome = harness::run(&program, expected::limits(text), MAX_FRAMES, drive);
    expected::compare(text, &outcome.log, &outcome.stop)
}

fn check_all(drive: Drive) {
    let failures: Vec<_> = programs()
        .iter()
        .filter_map(|(path, text)| {
            Some(format!("{}: {}", path.display(), check(text, drive).err()?))
        })
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn in_whole_slices() {
    check_all(Drive::PLAIN);
}

#[test]
fn in_the_stepper_alone() {
    check_all(Drive { observed: true, ..Drive::PLAIN });
}

#[test]
fn with_a_collection_at_every_frame() {
    check_all(Drive { collect_every_frame: true, ..Drive::PLAIN });
}

#[test]
fn in_very_small_slices() {
    for slice in [1, 7, 600] {
        check_all(Drive { slice, ..Drive::PLAIN });
    }
}

#[test]
fn through_snapshots() {
    check_all(Drive { slice: 100_000, migrate: true, ..Drive::PLAIN });
}

#[test]
fn every_instruction_is_in_a_program_that_runs() {
    let programs = programs();
    let running = programs.iter().filter(|(_, text)| !text.contains("; refused"));
    let used: BTreeSet<_> = running
        .flat_map(|(_, text)| text.lines().filter_map(|line| line.split_whitespace().next()))
        .collect();
    let unused: Vec<_> =
        Opcode::ALL.iter().filter(|opcode| !used.contains(opcode.name())).collect();
    assert_eq!(unused, [&Opcode::Syscall], "only the loader writes SYSCALL");
}
