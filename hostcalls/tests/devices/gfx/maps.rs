//! Drawing, reading and changing maps.

use super::png;
use crate::rig::Rig;
use brasa_assets::{Bank, ImportOptions, import};
use serde_json::json;
use std::path::Path;

const TILESETS: &str = r#"
    <tileset firstgid="1" tilewidth="2" tileheight="2"><image source="sheet.png"/>
        <tile id="1" class="wall"><properties><property name="hits" type="int" value="3"/></properties></tile>
        <tile id="2"><animation><frame tileid="2" duration="50"/><frame tileid="1" duration="50"/></animation></tile>
    </tileset>
    <tileset firstgid="4" tilewidth="3" tileheight="3"><tileoffset x="1" y="0"/>
        <tile id="0"><image source="sheet.png" /></tile>
    </tileset>"#;

/// A map of 2×2 cells of 2×2 pixels.
pub fn map(attributes: &str, layers: &str) -> Bank {
    let text = format!(
        "<map width='2' height='2' tilewidth='2' tileheight='2' {attributes}>{TILESETS}{layers}</map>"
    );
    let read = |path: &Path| {
        Ok(if path.ends_with("a.tmx") { text.clone().into() } else { png("rg##yy b.##yy") })
    };
    import(Path::new("a.tmx"), &ImportOptions::default(), &read).unwrap()
}

pub fn layer(attributes: &str, cells: [u32; 4]) -> String {
    let cells = cells.map(|cell| cell.to_string()).join(",");
    format!("<layer width='2' height='2' {attributes}><data encoding='csv'>{cells}</data></layer>")
}

fn rig(layers: &str) -> Rig {
    Rig::with_assets(vec![(map("", layers), true)])
}

#[test]
fn all_eight_flips() {
    rig(&layer("", [1, 0x8000_0001, 0x4000_0001, 0xc000_0001]))
        .draw("map [0]")
        .shows("rggr b..b b..b rggr");
    let diagonal = [0x2000_0001, 0xa000_0001, 0x6000_0001, 0xe000_0001];
    rig(&layer("", diagonal)).draw("map [0]").shows("rbbr g..g g..g rbbr");
}

#[test]
fn a_large_tile_shows_from_a_cell_off_the_screen_and_overlaps_in_render_order() {
    rig(&layer("", [4, 0, 0, 0])).draw("map [0, -4, 0]").shows("#yy. #yy.");
    let cells = layer("", [4, 3, 0, 0]);
    rig(&cells).draw("map [0]").shows(".ryy#yy");
    Rig::with_assets(vec![(map("renderorder='left-down'", &cells), true)])
        .draw("map [0]")
        .shows(".rg##yy");
}

#[test]
fn a_hidden_group_is_drawn_only_by_name() {
    let mut rig = rig(&format!(
        "<group name='secret' visible='0' offsetx='1'>{}</group>{}",
        layer("", [2, 0, 0, 0]),
        layer("", [0, 0, 1, 0])
    ));
    rig.draw("map [0]").shows("... ... rg.");
    rig.draw(r#"map [0, 0, 0, "secret"]"#).shows(".## .## ...");
    assert!(rig.trap("gfx.map", json!([0, 0, 0, "secert"])).contains("its layers are \"secret\""));
}

#[test]
fn tint_and_opacity_of_a_layer() {
    rig(&layer("tintcolor='#00ff00'", [2, 0, 0, 0])).draw("map [0]").shows("gg.");
    assert_eq!(
        rig(&layer("opacity='0.25'", [2, 0, 0, 0])).draw("map [0]").look().pixels()[0],
        8 << 11 | 16 << 5 | 8
    );
}

#[test]
fn parallax_is_measured_from_the_middle_of_the_screen() {
    let map = map("parallaxoriginx='160'", &layer("parallaxx='0.5'", [0, 2, 0, 0]));
    let mut rig = Rig::with_assets(vec![(map, true)]);
    rig.draw("map [0]").shows("..##.");
    rig.draw("camera [2]; map [0]").shows(".##..");
    rig.draw("map [0, 0, 0, null, true, false]").shows("##...");
}

#[test]
fn an_image_layer_repeats_however_far_away_the_camera_is() {
    let mut rig = rig("<imagelayer repeatx='1'><image source='sheet.png'/></imagelayer>");
    rig.draw("camera [-600000000001]; map [0]").shows("yrg##yyr yb.##yyb ........");
}

#[test]
fn tiles_animate_by_the_frame_number() {
    use brasa_vm::Opcode::*;
    let mut rig = rig(&layer("", [3, 0, 0, 0]));
    let draw = [
        (PushI32, 0),
        (PushI32, 0),
        (PushI32, 0),
        (PushNull, 0),
        (PushBool, 1),
        (PushBool, 1),
        (Hostcall, 0),
    ];
    rig.load(&["gfx.map"], &[&[&draw[..], &[(Yield, 0), (FrameSync, 0), (Jmp, 0)]].concat()]);
    for expected in "y y y # # # y".split(' ') {
        rig.run().shows(expected);
    }
}

#[test]
fn objects_are_drawn_and_read() {
    let mut rig = rig("<objectgroup name='things' offsetx='1'>
        <object id='7' gid='1' x='0' y='2' width='4' height='2'/>
        <object id='8' name='way' class='path' x='5' y='6'><polyline points='0,0 1,2'/>
            <properties><property name='fast' type='bool' value='true'/></properties></object></objectgroup>");
    rig.draw("map [0]").shows(".rrgg .bb..");
    rig.draw("map [0, 0, 0, null, false]").shows(".....");
    assert_eq!(rig.call("gfx.map_objects", json!([0, "things"])).as_array().unwrap().len(), 2);
    assert_eq!(
        rig.call("gfx.map_objects", json!([0, null, "path"])),
        json!([[8, "way", "path", "things", "polyline", 6, 6, 0, 0, 0, true, 0, false, false, [6, 6, 7, 8], "", {"fast": true}]])
    );
}

#[test]
fn cells_are_read_changed_and_reset() {
    let layers = layer("name='a'", [1, 0, 0, 2]) + &layer("name='b'", [0; 4]);
    Rig::with_assets(vec![(map("backgroundcolor='#0000ff'", &layers), true)]).expect(
        r#"gfx.map_get [0, 1, 1] -> 2
           gfx.map_get [0, 2, 0] -> 0
           gfx.map_at [0, 3.9, 2] -> 2
           gfx.map_at [0, -0.5, 0] -> 0
           gfx.map_set [0, 1, 1, 3, "b", true] -> []
           gfx.map_get [0, 1, 1, "b"] -> 3
           gfx.map_flips [0, 1, 1, "b"] -> [true, false, false]
           gfx.map_get [0, 1, 1] -> 2
           gfx.map_reset [0] -> []
           gfx.map_get [0, 1, 1, "b"] -> 0
           gfx.map_set [0, 2, 0, 1] -> BAD_ARGUMENT
           gfx.map_set [0, 0, 0, 5] -> BAD_ARGUMENT
           gfx.map_size [0] -> [2, 2]
           gfx.map_start [0] -> [0, 0]
           gfx.map_cell_size [0] -> [2, 2]
           gfx.map_background [0] -> 255
           gfx.map_layers [0] -> ["a", "b"]
           gfx.map_properties [0, "a"] -> {}
           gfx.map_tile_count [0] -> 4
           gfx.map_tile_class [0, 2] -> "wall"
           gfx.map_tile_properties [0, 2] -> {"hits": 3}"#,
    );
}

#[test]
fn a_picture_shows_the_cells_as_they_were_when_its_frame_ended() {
    let mut rig = rig(&layer("", [1, 0, 0, 0]));
    rig.draw("map [0]; map_set [0, 0, 0, 2]").pass(1);
    rig.draw("map_set [0, 0, 0, 0]").shows("##");
}

#[test]
fn a_map_loaded_again_is_fresh_but_only_after_the_frame_is_drawn() {
    let mut rig = rig(&layer("", [1, 0, 0, 0]));
    let handle = rig.call("asset.load", json!([0, 0]))[1].clone();
    rig.pass(10);
    rig.draw(&format!("map_set [0, 0, 0, 2]; map [0]; asset.commit [{handle}]")).shows("##");
    rig.draw("map [0]").shows("rg");
}
