//! Loading assets into slots.

use crate::rig::{Rig, sound, variant};
use brasa_assets::Bank;
use serde_json::json;

/// Three texts, of which only the first is preloaded, and a sound of 600,000 bytes.
fn rig() -> Rig {
    let text = |text: &str, preload| (Bank::Data(text.into()), preload);
    let long = (sound(48_000, 1, vec![1000; 300_000]), false);
    Rig::with_assets(vec![text(r#"{"hp": 3}"#, true), text("one", false), text("two", false), long])
}

fn load(rig: &mut Rig, asset: i64, slot: i64) {
    let handle = rig.call("asset.load", json!([asset, slot]))[1].clone();
    while rig.call("asset.commit", json!([handle])) == variant("AssetStatus.NotReady") {
        rig.pass(1);
    }
    rig.pass(1);
}

#[test]
fn a_load_takes_frames_by_its_size_and_applies_when_the_frame_ends() {
    let mut rig = rig();
    rig.expect("asset.load [3, 0] -> [0, 1]\n asset.progress [1] -> 0.0");
    for _ in 0..3 {
        rig.expect(
            "asset.status [1] -> LoadState.Loading\n asset.commit [1] -> AssetStatus.NotReady",
        );
        rig.pass(1);
    }
    rig.expect(
        "asset.status [1] -> LoadState.Ready
        asset.progress [1] -> 1.0
        asset.commit [1] -> AssetStatus.Ok
        asset.status [1] -> LoadState.Committed
        asset.loaded [3] -> false
        audio.play [3] -> BAD_ARGUMENT",
    );
    rig.pass(1);
    rig.expect("asset.loaded [3] -> true\n audio.play [3] -> 1");
}

#[test]
fn each_failure_has_its_status() {
    let mut rig = rig();
    rig.expect("asset.load [1, 15] -> [0, 1]");
    for (asset, slot, status) in [
        (4, 0, "UnknownAsset"),
        (-1, 0, "UnknownAsset"),
        (1, 16, "BadSlot"),
        (1, -1, "BadSlot"),
        (2, 15, "SlotBusy"),
    ] {
        let expected = json!([variant(&format!("AssetStatus.{status}")), 0]);
        assert_eq!(rig.call("asset.load", json!([asset, slot])), expected);
    }
    rig.expect(
        "asset.commit [7] -> AssetStatus.UnknownHandle
        asset.cancel [1] -> AssetStatus.Ok
        asset.status [1] -> LoadState.Cancelled
        asset.cancel [1] -> AssetStatus.Finished
        asset.commit [1] -> AssetStatus.Finished
        asset.load [2, 15] -> [0, 2]
        asset.status [1] -> LoadState.Unknown",
    );
}

#[test]
fn a_commit_unloads_only_what_was_in_that_slot_of_that_kind() {
    let mut rig = rig();
    load(&mut rig, 1, 0);
    load(&mut rig, 3, 0);
    rig.expect(r#"asset.text [1] -> "one""#);
    load(&mut rig, 2, 0);
    rig.expect("asset.loaded [2] -> true\n asset.loaded [3] -> true\n asset.loaded [0] -> true");
    assert!(rig.trap("asset.text", json!([1])).contains("asset `a1` is not loaded"));
}

#[test]
fn data_is_read_by_id_and_found_by_name() {
    rig().expect(
        r#"asset.json [0] -> {"hp": 3}
        asset.find ["a2"] -> 2
        asset.find ["a9"] -> null
        asset.name [3] -> "a3"
        asset.text [3] -> BAD_ARGUMENT"#,
    );
}

#[test]
fn a_load_in_flight_survives_a_snapshot_but_not_another_cartridge() {
    let (mut first, mut second) = (rig(), rig());
    first.call("asset.load", json!([3, 2]));
    first.pass(2);
    second.devices.restore(&first.devices.snapshot()).unwrap();
    second.expect("asset.status [1] -> LoadState.Loading");
    second.pass(1);
    second.expect("asset.status [1] -> LoadState.Ready");
    assert!(Rig::new().devices.restore(&first.devices.snapshot()).is_err());
}
