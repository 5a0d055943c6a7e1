//! The memory card.

use crate::rig::{Rig, table};
use brasa_hostcalls::{Devices, MemoryCard};
use serde_json::json;

#[test]
fn what_is_saved_is_there_in_the_first_frame_of_the_next_run() {
    let mut rig = Rig::new();
    rig.expect(
        r#"mem.read_int [0, 7] -> 7
        mem.save [0, 1200] -> []
        mem.save [1, "Zoë"] -> []
        mem.save [2, 0.1] -> []
        mem.write [3, {"level": [1, 2]}] -> []
        mem.write_bytes [31, [0, 255]] -> []
        mem.commit [] -> []"#,
    );
    Rig::over(Devices::new(table(Vec::new()), 0, rig.devices.card().clone())).expect(
        r#"mem.read_int [0] -> 1200
        mem.read [1] -> "Zoë"
        mem.read_int [1, -1] -> -1
        mem.read_json [1] -> null
        mem.read_float [2] -> 0.1
        mem.read_json [3] -> {"level": [1, 2]}
        mem.read [4] -> ""
        mem.read_bytes [31] -> [0, 255]
        mem.stat [1] -> [4, true]"#,
    );
}

#[test]
fn only_a_commit_that_changes_something_reaches_the_host() {
    let mut rig = Rig::new();
    rig.expect("mem.write [0, 5] -> []\n mem.read_int [0] -> 5\n mem.stat [0] -> [1, false]");
    assert!(rig.devices.card().is_empty() && !rig.devices.take_committed());
    rig.call("mem.commit", json!([]));
    let snapshot = rig.devices.snapshot();
    assert!(rig.devices.card().slot(0) == b"5" && rig.devices.take_committed());
    rig.expect("mem.save [0, 5] -> []\n mem.clear [0] -> []");
    assert!(!rig.devices.take_committed());
    rig.call("mem.commit", json!([]));
    assert_eq!(rig.devices.card(), &MemoryCard::default());
    rig.devices.restore(&snapshot).unwrap();
    assert!(rig.devices.card().slot(0) == b"5" && !rig.devices.take_committed());
}

#[test]
fn a_refused_write_loses_nothing() {
    let mut rig = Rig::new();
    rig.call("mem.save", json!([0, "x".repeat(32_768)]));
    let trap = rig.trap("mem.save", json!([0, "y".repeat(32_769)]));
    assert_eq!(trap, "LIMIT: 32769 bytes do not fit in a memory card slot, which holds 32768");
    rig.expect(
        "mem.write_bytes [0, [1, 256]] -> BAD_ARGUMENT
        mem.save [32, 1] -> BAD_ARGUMENT
        mem.stat [0] -> [32768, true]",
    );
}

#[test]
fn a_stored_card_is_checked() {
    let card = serde_json::from_value::<MemoryCard>;
    assert_eq!(
        card(json!({"31": [7], "2": []})).unwrap().slots().collect::<Vec<_>>(),
        [(31, &[7][..])]
    );
    assert!(card(json!({"32": [7]})).is_err());
    assert!(card(json!({"0": vec![0; 32_769]})).is_err());
}
