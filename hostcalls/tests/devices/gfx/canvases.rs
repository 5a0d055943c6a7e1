//! Canvases.

use super::{FIRST_CANVAS, fonts, image, maps};
use crate::rig::Rig;
use brasa_assets::ImportOptions;
use brasa_vm::Opcode;
use serde_json::json;

#[test]
fn a_canvas_starts_transparent_and_keeps_its_pixels() {
    let mut rig = Rig::new();
    rig.draw("canvas [3, 2]; target [$0]; pixel [1, 0, 255]; pixel [3, 0]").pass(2);
    rig.draw("clear [65280]; image [$0, 0, 0]; region [$0, 1, 0, 1, 1, 3, 1]").shows("gbgg gggb");
    rig.expect(
        "gfx.image_size [1000000] -> [3, 2]
        gfx.tile_count [1000000] -> 1
        gfx.image_pixel [1000000, 1, 0] -> 255
        gfx.image_pixel [1000000, 0, 1] -> -1
        gfx.image_pixel [1000000, 3, 0] -> -1
        gfx.tile [1000000, 1, 0, 0] -> BAD_ARGUMENT",
    );
}

#[test]
fn every_call_draws_on_an_opaque_canvas_just_as_on_the_screen() {
    let scene = r#"clear [1193046]; image [0, 3, 3, true]; line [0, 9, 300, 170]; text ["Hé", 310, 170, 255, 2, 0, 0, 99];
        map [1, 40, 0]; swap [255, 65535]; tint [255, 0.3]; image [0, 50, 50, false, false, 20, 1];
        blend [1, 0.6]; circle [319, 179, 50, 8421504]; pixels [[1, 99999], 0, 9, 1]; blend [4]; pattern [23130];
        polygon [[0, 0, 200, 20, 30, 190], 16744448]; blend [3]; font [2]; text ["ab", 99, 99, 255, 3, 1, 65280];
        textured_triangle [1, 0, 0, 0, 0, 90, 0, 9, 0, 0, 90, 0, 9, 2]; textured_line [0, 9, 0, 20, 179, 0, 0, 9, 9]"#;
    let rig = || {
        let map = maps::map("", &maps::layer("", [1, 2, 3, 4]));
        Rig::newest([image("rg b.", ImportOptions::default()), map, fonts::font()])
    };
    let on_canvas = rig()
        .draw("canvas [320, 180]; target [$0]")
        .draw(scene)
        .draw("reset; image [$0, 0, 0]")
        .look();
    assert_eq!(on_canvas, rig().draw(scene).look());
}

#[test]
fn the_screen_shows_a_canvas_as_it_was_at_the_call() {
    let paint = |color| format!("target [$0]; clear [{color}]; target");
    let mut rig = Rig::new();
    rig.draw("canvas [1, 1]").draw(&paint(255)).draw("image [$0, 0, 0]; image [$0, 1, 0]");
    rig.draw(&paint(65280)).draw("image [$0, 2, 0]").draw(&paint(0)).draw("free [$0]").shows("bbg");
}

#[test]
fn a_canvas_on_itself_is_read_as_it_was_before() {
    Rig::new()
        .draw("canvas [4, 1]; target [$0]; pixel [0, 0, 255]; pixel [1, 0]; image [$0, 1, 0]")
        .draw("target; image [$0, 0, 0]")
        .shows("bb#.");
}

#[test]
fn a_frame_that_draws_only_on_canvases_keeps_the_picture() {
    let mut rig = Rig::new();
    rig.draw("clear [255]").pass(1);
    rig.draw("canvas [1, 1]; target [$0]; clear; pixel [-5, 0]").shows("b");
}

#[test]
fn erasing_cuts_holes_and_leaves_the_screen_alone() {
    let mut rig = Rig::new();
    rig.draw("canvas [4, 1]; target [$0]; clear [255]; erase; pixel [1, 0]; erase [false]");
    rig.draw("clip [3, 0, 1, 1]; clear [-1]; target; erase; clear [65280]; image [$0, 0, 0]");
    rig.shows("bgbg");
}

#[test]
fn a_canvas_has_its_own_camera_and_clip() {
    let mut rig = Rig::new();
    rig.draw("canvas [400, 1]; camera [-1]; clip [0, 0, 4, 1]; target [$0]; pixel [396, 0]");
    rig.draw(
        "camera [2]; clip [0, 0, 1, 1]; clip; pixel [400, 0, 255]; pixel [401, 0, 255]; target",
    );
    rig.draw("image [$0, -396, 0]").shows(".#.b.");
    rig.draw("target [$0]; pixel [2, 0, 65280]; target; image [$0, 0, 0]").shows(".g.");
}

#[test]
fn the_target_lasts_until_the_coroutine_ends() {
    use Opcode::*;
    let mut rig = Rig::new();
    rig.draw("canvas [1, 1]");
    let first = [(PushI32, FIRST_CANVAS), (Hostcall, 0), (Spawn, 1), (Pop, 0), (Ret, 0)];
    rig.load(&["gfx.target", "gfx.clear"], &[&first, &[(PushI32, 0xff), (Hostcall, 1), (Ret, 0)]]);
    rig.run().shows("b");
}

#[test]
fn a_capture_is_of_the_last_finished_picture_whether_or_not_anyone_looked() {
    let play = |looks: bool| {
        let mut rig = Rig::new();
        rig.draw("canvas [5, 2]; pixel [0, 0, 255]").pass(1);
        for _ in 0..3 {
            _ = looks.then(|| rig.devices.picture());
            rig.draw("pixel [0, 1]; capture [$0]; image [$0, 1, 0]").pass(1);
        }
        rig.shows("...b. ###..");
        (rig.bytes(), rig.vm.stats().cycles)
    };
    assert!(play(false) == play(true));
}

#[test]
fn a_freed_or_made_up_canvas_traps() {
    let mut rig = Rig::newest([image("r", ImportOptions::default())]);
    rig.draw("canvas [1, 1]; canvas [1, 1]; canvas [1, 1]; target [$2]; free [$0]; pixel [0, 0]");
    rig.draw("target [$1]; free [$1]; image [$2, 0, 0]").shows("#");
    assert_eq!(rig.call("gfx.canvas", json!([1, 1])), FIRST_CANVAS + 3);
    for name in ["gfx.target", "gfx.capture", "gfx.free", "gfx.image_size"] {
        assert_eq!(
            rig.trap(name, json!([FIRST_CANVAS])),
            "BAD_ARGUMENT: canvas 1000000 has been freed"
        );
        assert!(rig.trap(name, json!([FIRST_CANVAS + 4])).contains("there is no canvas 1000004"));
    }
    assert!(rig.trap("gfx.target", json!([0])).contains("there is no canvas 0"));
}

#[test]
fn canvases_are_limited_in_size_number_and_memory() {
    let mut rig = Rig::new();
    rig.expect(
        "gfx.canvas [0, 1] -> BAD_ARGUMENT
        gfx.canvas [1, 4097] -> BAD_ARGUMENT
        gfx.canvas [4096, 1024] -> 1000000
        gfx.canvas [1, 1] -> LIMIT",
    );
    // Showing it again counts only once it has changed.
    let change_and_show = "target [$0]; pixel [0, 0]; target; image [$0, 0, 0]; image [$0, 0, 0]";
    rig.draw(change_and_show).draw(change_and_show).draw("target [$0]; pixel [0, 0]; target");
    rig.expect("gfx.image [1000000, 0, 0] -> LIMIT");
    rig.draw("free [$0]");
    (0..256).for_each(|_| _ = rig.draw("canvas [1, 1]"));
    rig.expect("gfx.canvas [1, 1] -> LIMIT");
}

#[test]
fn one_call_on_a_canvas_is_limited_but_a_frame_of_them_is_not() {
    let mut rig = Rig::newest([maps::map("", &maps::layer("", [1; 4]).repeat(8))]);
    rig.draw("canvas [4096, 1024]; target [$0]");
    (0..8).for_each(|_| _ = rig.draw("clear"));
    let vast = json!([0, -1e5, -1e5, 0, 0, 1e5, -1e5, 0, 0, 0, 1e5, 0, 0]);
    assert!(rig.trap("gfx.textured_triangle", vast).ends_with("in one call"));
}

#[test]
fn the_widest_canvas_takes_rows_of_every_kind() {
    let text = format!(r#"text ["{}", -9, -4, 255, 1, 0, 0]"#, "ab".repeat(3000));
    let mut rig = Rig::newest([image("r", ImportOptions::default()), fonts::font()]);
    rig.draw("canvas [4096, 3]; target [$0]; blend [1]; tint [0, 0.1]").draw(&text);
    rig.draw("font [1]")
        .draw(&text)
        .draw("image [0, 0, 0, false, false, 5000]; image [$0, 0, 1, true]");
    rig.draw("reset; target [$0]; textured_line [0, -9, 2, 5000, 2, 0, 0, 1, 1]");
    rig.expect("gfx.image_pixel [1000000, 4095, 2] -> 16711680");
}

#[test]
fn a_snapshot_keeps_its_own_pixels_and_stores_shared_ones_once() {
    let mut rig = Rig::new();
    rig.draw("canvas [320, 180]; target [$0]; clear [255]; target; image [$0, 0, 0]").pass(1);
    rig.draw("image [$0, 0, 0]");
    let (snapshot, state, bytes) = (rig.devices.snapshot(), rig.state(), rig.bytes());
    assert!(bytes.len() < 320 * 180 * 3 + 1000);

    let go_on = |rig: &mut Rig| {
        let before = rig.vm.stats().cycles;
        rig.draw("image [$0, 0, 0]; target [$0]; pixel [0, 0]; target; image [$0, 1, 0]")
            .shows("b#b");
        (rig.bytes(), rig.vm.stats().cycles - before)
    };
    let expected = go_on(&mut rig);
    for snapshot in [snapshot, serde_json::from_value(state).unwrap()] {
        rig.devices.restore(&snapshot).unwrap();
        assert!(rig.bytes() == bytes && go_on(&mut rig) == expected);
    }
}
