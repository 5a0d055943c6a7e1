//! The memory card.

use crate::rig::{Rig, table};
use brasa_hostcalls::{Devices, MemoryCard, Rules, advice};
use brasa_vm::{Revision, Value};
use proptest::prelude::*;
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

fn newest(card: MemoryCard) -> Rig {
    Rig::over(Devices::for_revision(Revision::NEWEST, table(Vec::new()), 0, card))
}

/// Saves a value in slot 0, and gives the text of what `reader` makes of it.
fn read_back(rig: &mut Rig, value: Value, reader: &str, more: &[Value]) -> String {
    rig.raw("mem.save", &[0.into(), value]).unwrap();
    let read = rig.raw(reader, &[&[0.into()], more].concat()).unwrap()[0];
    rig.vm.heap_mut().exact_text(read).unwrap()
}

#[test]
fn every_float_is_read_back() {
    let floats = [f64::INFINITY, f64::NEG_INFINITY, f64::NAN, -0.0, f64::MAX, 5e-324];
    for (mut rig, float) in
        floats.iter().flat_map(|&it| [(Rig::new(), it), (newest(MemoryCard::default()), it)])
    {
        let read = read_back(&mut rig, float.into(), "mem.read_float", &[7.0.into()]);
        assert_eq!(read, float.to_string());
    }
    Rig::new().expect("mem.save [0, \"Infinity\"] -> []\n mem.read_float [0, 7.0] -> 7.0");
}

#[test]
fn floats_that_json_lacks_are_kept_from_revision_2() {
    let kept = r#"[inf,null,"null \"inf\\",-inf,NaN,1.5]"#;
    let lost = r#"[null,null,"null \"inf\\",null,null,1.5]"#;
    for (mut rig, expected) in [(newest(MemoryCard::default()), kept), (Rig::new(), lost)] {
        let decoy = rig.vm.heap_mut().new_str(r#"null "inf\"#).unwrap();
        let [up, down, nan, plain] =
            [f64::INFINITY, f64::NEG_INFINITY, f64::NAN, 1.5].map(Value::from);
        let array =
            rig.vm.heap_mut().new_array(&[up, Value::NULL, decoy, down, nan, plain]).unwrap();
        assert_eq!(read_back(&mut rig, array, "mem.read_json", &[]), expected);
        let text = rig.raw("json.stringify", &[array]).unwrap()[0];
        assert_eq!(rig.vm.heap().str(text), Ok(lost));
        rig.expect(r#"json.parse ["[inf]"] -> BAD_ARGUMENT"#);
    }
}

#[test]
fn an_array_that_holds_itself_says_so() {
    let mut rig = newest(MemoryCard::default());
    let array = rig.vm.heap_mut().new_array(&[]).unwrap();
    rig.vm.heap_mut().array_push(array, array).unwrap();
    assert!(
        rig.raw("mem.save", &[0.into(), array]).unwrap_err().message.contains("contains itself")
    );
}

/// A floor of 80 by 50, with no pattern in it.
fn dungeon_floor() -> serde_json::Value {
    let noise = |cell: u64| xxhash_rust::xxh3::xxh3_64(&cell.to_le_bytes());
    let tile = |cell| ["Wall", "Floor", "Door", "Water"][noise(cell) as usize % 4];
    let seen = |cell| noise(cell) >> 8 & 1 == 0;
    json!({"tiles": Vec::from_iter((0..4000).map(tile)), "seen": Vec::from_iter((0..4000).map(seen))})
}

#[test]
fn a_large_save_is_packed_to_fit() {
    let (mut rig, floor) = (newest(MemoryCard::default()), dungeon_floor());
    rig.call("mem.save", json!([0, floor]));
    // Games can see these bytes, so a new version of the packer must not change them.
    let stored = rig.devices.card().slot(0);
    assert_eq!(
        (stored.len(), xxhash_rust::xxh3::xxh3_64(stored)),
        (3916, 10_391_369_558_279_447_711)
    );

    let mut next_run = newest(rig.devices.card().clone());
    assert_eq!(next_run.call("mem.read_json", json!([0])), floor);
    let bytes = next_run.call("mem.read_bytes", json!([0]));
    next_run.call("mem.write_bytes", json!([1, bytes]));
    assert_eq!(next_run.call("mem.read", json!([1])), floor.to_string());
}

#[test]
fn a_save_that_cannot_be_packed_to_fit_says_so_and_loses_nothing() {
    let mut rig = newest(MemoryCard::default());
    rig.call("mem.save", json!([0, "x".repeat(32_768)]));
    let noise =
        (0..5000u64).map(|at| format!("{:016x}", xxhash_rust::xxh3::xxh3_64(&at.to_le_bytes())));
    let trap = rig.trap("mem.save", json!([0, noise.collect::<String>()]));
    assert!(trap.starts_with("LIMIT: a save of 80000 bytes packs to 4"), "{trap}");
    let trap = rig.trap("mem.save", json!([0, "x".repeat((1 << 20) + 1)]));
    assert!(trap.starts_with("LIMIT: a save of 1048577 bytes is over the limit"), "{trap}");
    assert_eq!(rig.devices.card().slot(0), "x".repeat(32_768).as_bytes());
}

#[test]
fn revision_1_is_told_how_to_fit_a_large_save() {
    let trap = Rig::new().attempt("mem.save", json!([0, dungeon_floor()])).unwrap_err();
    assert!(advice(&trap, Rules::of(Revision::FIRST)).unwrap().contains("machine = 2"));
    assert_eq!(advice(&trap, Rules::of(Revision::NEWEST)), None);
}

#[test]
fn a_packed_slot_unpacks_no_further_than_the_limit() {
    let bomb = miniz_oxide::deflate::compress_to_vec(&vec![b'x'; (1 << 20) + 1], 1);
    let (mut card, slot) = (MemoryCard::default(), [b"\xffBRZ", &bomb[..]].concat());
    card.set_slot(0, &slot).unwrap();
    assert_eq!(newest(card).call("mem.read", json!([0])), *String::from_utf8_lossy(&slot));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn a_save_of_plain_json_reads_as_json(texts in prop::collection::vec(prop::option::of(r#"(inf|null|NaN|["\\é-])*"#), 0..6)) {
        let mut rig = newest(MemoryCard::default());
        rig.call("mem.save", json!([0, texts]));
        prop_assert_eq!(rig.call("mem.read_json", json!([0])), json!(texts));
    }
}
