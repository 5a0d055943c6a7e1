//! Layers, lasting and passing settings, costs, limits and snapshots.

use super::{fonts, image, maps};
use crate::rig::Rig;
use brasa_assets::ImportOptions;
use brasa_hostcalls::Picture;
use brasa_vm::{Opcode, Value};
use serde_json::{Value as Json, json};

/// One frame has been drawn and not looked at; the next is half made.
fn busy_rig() -> Rig {
    let map = maps::map("", &maps::layer("", [1, 2, 3, 4]));
    let mut rig = Rig::newest([image("rg b.", ImportOptions::default()), map, fonts::font()]);
    let scene = r#"swap [255, 0]; tint [255, 0.5]; image [0, 9, 0, true]; pixels [[1, 99], 0, 9, 1, true];
        circle [20, 9, 4]; rect_outline [1, 20, 9, 9]; text ["é", 30, 0]; map [1, 0, 0, ""];
        pixel [40, 0]; pixel [41, 0];
        target [$0]; pixel [0, 0]; target; image [$0, 5, 5]; polygon [[0, 0, 9, 0, 0, 9]];
        textured_line [$0, 0, 0, 9, 3, 0, 0, 4, 4]; font [2]; text ["a", 9, 9];
        textured_triangle [1, 0, 0, 0, 0, 9, 0, 9, 0, 0, 9, 0, 9, 2]"#;
    rig.draw("canvas [2, 1]");
    rig.draw("fade [0.25]; map_set [1, 0, 0, 2]").draw(scene).pass(1);
    rig.draw("map_reset [1]; layer [2]; camera [-3, -3]; clip [0, 0, 99, 99]")
        .draw(scene)
        .draw("target [$0]");
    rig
}

fn rest_of_the_play(rig: &mut Rig) -> [Picture; 2] {
    [rig.devices.picture().clone(), rig.draw("pixel [1, 0]; target; image [$0, 50, 50]").look()]
}

/// The JSON pointer of every number in `value`.
fn numbers(value: &Json, path: &str) -> Vec<String> {
    match value {
        Json::Number(_) => vec![path.into()],
        Json::Array(items) => {
            (0..).zip(items).flat_map(|(at, it)| numbers(it, &format!("{path}/{at}"))).collect()
        }
        Json::Object(members) => {
            members.iter().flat_map(|(key, it)| numbers(it, &format!("{path}/{key}"))).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn layers_come_before_call_order_and_have_their_own_cameras() {
    let mut rig = Rig::new();
    rig.draw("layer [1]; camera [10]; rect [11, 0, 2, 1, 255]; layer; rect [0, 0, 2, 1]")
        .shows("#bb.");
    rig.draw("pixel [0, 0]; layer [1]; pixel [13, 0]; camera; pixel [1, 0]").shows("##.#");
}

#[test]
fn a_frame_starts_black_unless_nothing_is_drawn() {
    let mut rig = Rig::new();
    rig.draw("clear [255]").pass(3);
    rig.draw("camera [5]; fade [1, 65280]").shows("b");
    rig.draw("fade; pixel [-9, 0]").shows(".");
}

#[test]
fn the_fade_lasts_and_can_spare_the_upper_layers() {
    let mut rig = Rig::new();
    rig.draw("fade [1, 255, 6]").pass(1);
    rig.draw("layer [6]; pixel [0, 0]; layer [7]; pixel [1, 0]").shows("b#b");
}

#[test]
fn one_coroutines_settings_do_not_reach_the_next() {
    use Opcode::*;
    let mut rig = Rig::new();
    let clip = [(PushI32, 1), (PushI32, 0), (PushI32, 1), (PushI32, 1), (Hostcall, 0)];
    let first =
        [&clip[..], &[(PushI32, 1), (Hostcall, 1), (PushI32, 0xff), (Hostcall, 2)]].concat();
    let first = [&first[..], &[(Spawn, 1), (Pop, 0), (Ret, 0)]].concat();
    rig.load(
        &["gfx.clip", "gfx.layer", "gfx.clear"],
        &[&first, &[(PushI32, 0xff00), (Hostcall, 2), (Ret, 0)]],
    );
    rig.run().shows("gbg");
    Rig::new().draw("clip [1]; blend [2]; reset; pixel [0, 0]").shows("#");
}

#[test]
fn a_call_costs_by_the_area_that_it_covers_on_the_screen() {
    let mut rig = Rig::new();
    let mut cost = |call: &str| {
        let before = rig.vm.stats().cycles;
        rig.draw(call).vm.stats().cycles - before
    };
    let unseen = cost("rect [-50, 0, 10, 10]");
    assert_eq!(cost("rect [-50, 0, 66, 16]") - unseen, 16 * 16 / 8);
    assert_eq!(cost("rect [-1e18, -1e18, 3e18, 3e18]") - unseen, 320 * 180 / 8);
}

#[test]
fn each_limit_traps_without_effect_and_starts_again_with_the_frame() {
    let mut rig = Rig::new();
    let text = rig.vm.heap_mut().new_str(&"x".repeat(1 << 16)).unwrap();
    let text = [text, 0.into(), 170.into(), 1.into(), 1.into(), 0.into(), Value::NULL, Value::NULL];
    rig.vm.heap_mut().pin(text[0]).unwrap();
    for (name, args, allowed, cause) in [
        ("gfx.clear", &[1.into()][..], 512, "512 screens"),
        ("gfx.text", &text, 64, "4 MiB"),
        ("gfx.pixel", &[(-1).into(); 3], 1 << 18, "262,144"),
    ] {
        (0..allowed).for_each(|_| _ = rig.raw(name, args).unwrap());
        let before = rig.state();
        let trap = rig.raw(name, args).unwrap_err();
        assert!(trap.name() == "LIMIT" && trap.message.contains(cause), "{}", trap.message);
        assert!(rig.state() == before);
        rig.pass(1);
    }
}

#[test]
fn a_snapshot_holds_the_last_picture_and_the_frame_in_progress() {
    let (mut original, mut other) = (busy_rig(), busy_rig());
    other.draw("clear; map_set [1, 1, 1, 0]; camera [7, 7]; fade [1]").look();
    other.devices.restore(&serde_json::from_value(original.state()).unwrap()).unwrap();
    assert_eq!(rest_of_the_play(&mut other), rest_of_the_play(&mut original));
}

#[test]
fn a_snapshot_with_any_number_changed_is_refused_or_can_be_drawn() {
    let mut rig = busy_rig();
    let (state, mut refused) = (rig.state(), 0);
    for path in numbers(&state["gfx"], "/gfx") {
        for number in [0, 3, 255, 65_535, i32::MIN.into(), 1 << 60, i64::MAX, i64::MIN] {
            let mut damaged = state.clone();
            *damaged.pointer_mut(&path).unwrap() = json!(number);
            let Ok(snapshot) = serde_json::from_value(damaged) else { continue };
            match rig.devices.restore(&snapshot) {
                Ok(()) => {
                    rig.devices.picture();
                    _ = rig.attempt("gfx.text", json!(["a", 0, 0]));
                    rig.look();
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 100, "only {refused} were refused");
}
