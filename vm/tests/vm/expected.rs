//! Each program in tests/conformance says in its comments what must come of it:
//!
//! - `; out FRAME: TEXT`, for each line that it logs;
//! - `; trap: NAME at OPCODE`, `; halts` or `; refused: TEXT`, unless it simply ends;
//! - `; limits: OPS HEAP EMITS`, to run under guards.

use brasa_vm::{Guards, Opcode, Stop};

pub fn comments<'a>(text: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    text.lines().filter_map(move |line| line.strip_prefix("; ")?.strip_prefix(key))
}

fn expected_log(text: &str) -> Vec<(u64, String)> {
    let line = |line: &str| {
        let (frame, text) = line.split_once(':').unwrap();
        (frame.parse().unwrap(), text.trim_start().to_string())
    };
    comments(text, "out ").map(line).collect()
}

pub fn limits(text: &str) -> Guards {
    let numbers = comments(text, "limits: ").flat_map(str::split_whitespace);
    match numbers.map(|number| number.parse().unwrap()).collect::<Vec<_>>()[..] {
        [ops, heap, emits] => Guards { ops, heap, emits },
        _ => Guards::default(),
    }
}

/// Fails with what did come of the program, unless that is what it expects.
pub fn compare(text: &str, log: &[(u64, String)], stop: &Stop) -> Result<(), String> {
    let ending = match stop {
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
    if ending.as_deref() == wanted && log == expected_log(text) {
        Ok(())
    } else {
        Err(format!("{ending:?} after {log:?}"))
    }
}
