//! Runs tests/conformance, where each program says in its comments what must come of it:
//!
//! - `; out FRAME: TEXT`, for each line that it logs;
//! - `; trap: NAME at OPCODE`, `; halts` or `; refused: TEXT`, unless it simply ends;
//! - `; floors: OPS HEAP EMITS`, to run under guards.

use crate::harness::{self, Drive, Log, assemble, load};
use brasa_vm::{Guards, Opcode, Stop};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const MAX_FRAMES: u64 = 200;

pub fn programs() -> Vec<(PathBuf, String)> {
    let list = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/conformance");
    let paths: BTreeSet<_> = list(&root).flat_map(|group| list(&group)).collect();
    assert!(paths.len() > 100);
    paths.into_iter().map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn comments<'a>(text: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    text.lines().filter_map(move |line| line.strip_prefix("; ")?.strip_prefix(key))
}

fn expected_log(text: &str) -> Log {
    let line = |line: &str| {
        let (frame, text) = line.split_once(':').unwrap();
        (frame.parse().unwrap(), text.trim_start().to_string())
    };
    comments(text, "out ").map(line).collect()
}

fn floors(text: &str) -> Guards {
    let numbers = comments(text, "floors: ").flat_map(str::split_whitespace);
    match numbers.map(|number| number.parse().unwrap()).collect::<Vec<_>>()[..] {
        [ops, heap, emits] => Guards { ops, heap, emits },
        _ => Guards::default(),
    }
}

fn check(text: &str, drive: Drive) -> Result<(), String> {
    let program = match (load(&assemble(text)), comments(text, "refused: ").next()) {
        (Err(error), Some(wanted)) if error.to_string().contains(wanted) => return Ok(()),
        (Err(error), _) => return Err(format!("refused: {error}")),
        (Ok(_), Some(_)) => return Err("was not refused".into()),
        (Ok(program), None) => program,
    };
    let outcome = harness::run(&program, floors(text), MAX_FRAMES, drive);
    let ending = match &outcome.stop {
        Stop::EndOfRom => None,
        Stop::Halted => Some("halts".to_string()),
        Stop::Trap(trap) => Some(format!(
            "trap: {} at {}",
            trap.name(),
            Opcode::from_number(trap.opcode).unwrap().name()
        )),
        other => Some(format!("{other:?}")),
    };
    let wanted = comments(text, "").find(|line| line.starts_with("trap: ") || *line == "halts");
    if ending.as_deref() == wanted && outcome.log == expected_log(text) {
        Ok(())
    } else {
        Err(format!("{ending:?} after {:?}", outcome.log))
    }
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
