//! Snapshots are a file format. `everything.snapshots` was written by release 0.1.0, and is never
//! made again.

use crate::harness::{Log, assemble, load, start, trap_name};
use brasa_vm::{Guards, Snapshot, Stop, Vm};

const RELEASED: &[u8] = include_bytes!("everything.snapshots");

fn everything() -> Vm<Log> {
    start(&load(&assemble(include_str!("everything.pasm"))).unwrap(), Guards::default())
}

/// Runs to the end in the smallest slices. Gives the log, and a snapshot after each slice.
fn finish(vm: &mut Vm<Log>) -> (Log, Vec<Snapshot>) {
    let (mut log, mut snapshots) = (Log::new(), Vec::new());
    loop {
        let stop = vm.run(&mut log, 1);
        snapshots.push(vm.snapshot());
        if !matches!(stop, Stop::FrameSync | Stop::BudgetExhausted) {
            assert_eq!(trap_name(&stop), "EXPLICIT");
            return (log, snapshots);
        }
    }
}

#[test]
fn snapshots_are_written_as_the_release_wrote_them() {
    let (_, snapshots) = finish(&mut everything());
    let bytes = bincode::serde::encode_to_vec(snapshots, bincode::config::standard()).unwrap();
    assert!(bytes == RELEASED);
}

#[test]
fn released_snapshots_go_on_to_the_same_end() {
    let (released, _): (Vec<Snapshot>, _) =
        bincode::serde::decode_from_slice(RELEASED, bincode::config::standard()).unwrap();
    let (whole_log, snapshots) = finish(&mut everything());
    let last_line = r#"{"key":null,"7":[true,null,"é12"]}[13,"division by zero"]true"#;
    assert_eq!(whole_log.last().unwrap().1, last_line);
    assert_eq!(released.len(), snapshots.len());
    for snapshot in &released {
        let mut vm = everything();
        vm.restore(snapshot).unwrap();
        let (log, rest) = finish(&mut vm);
        assert!(whole_log.ends_with(&log));
        assert_eq!(rest.last(), released.last());
    }
}
