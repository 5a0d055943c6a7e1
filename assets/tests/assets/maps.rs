//! Tiled import.

use crate::images::plain_png;
use crate::{assert_refused, import_files};
use brasa_assets::map::{Cell, Content, Grid, Map, Object};
use brasa_assets::{Bank, Region};

pub const SHEET: &str = r#"<tileset firstgid="1" tilewidth="8" tileheight="8">
    <image source="../art/sheet.png"/></tileset>"#;

pub fn tmx(attributes: &str, body: &str) -> String {
    format!(r#"<map width="2" height="2" tilewidth="8" tileheight="8" {attributes}>{body}</map>"#)
}

pub fn layer(data: &str) -> String {
    format!(r#"{SHEET}<layer name="ground" width="2" height="2">{data}</layer>"#)
}

fn map_with(text: &str, others: &[(&str, &str)]) -> Map {
    let sheet = plain_png(21, 21);
    let mut files = vec![("maps/a.tmx", text.as_bytes()), ("art/sheet.png", &sheet)];
    files.extend(others.iter().map(|(name, text)| (*name, text.as_bytes())));
    match import_files(&files) {
        Ok(Bank::Map(map)) => (*map).clone(),
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn assert_map_refused(text: &str, cause: &str) {
    assert_refused(
        &[("maps/a.tmx", text.as_bytes()), ("art/sheet.png", &plain_png(21, 21))],
        cause,
    );
}

/// A map with something of every kind in it.
pub fn varied_map() -> Map {
    let tileset = r#"<tileset tilewidth="8" tileheight="8" margin="1" spacing="2">
        <image source="sheet.png" trans="ff00ff"/>
        <tile id="1" type="door"><properties>
            <property name="locked" type="bool" value="true"/><property name="key" value="red"/>
        </properties><animation><frame tileid="0" duration="50"/></animation></tile></tileset>"#;
    let template = r#"<template><tileset firstgid="1" source="../art/set.tsx"/>
        <object name="gate" gid="2" width="8" height="16"/></template>"#;
    let body = r##"<tileset firstgid="11" source="..\art\set.tsx"/>
        <group name="far" offsetx="3" parallaxx="0.5" opacity="0.5" tintcolor="#ff8000">
            <imagelayer name="sky" tintcolor="000000" offsetx="4" parallaxx="0.5" repeatx="1">
                <image source="../art/sheet.png"/></imagelayer>
        </group>
        <layer width="2" height="2"><data encoding="csv">11,0,0,14</data></layer>
        <objectgroup>
            <object id="1" template="gate.tx" x="5" y="40"><properties>
                <property name="key" value="blue"/>
                <property name="glow" type="color" value="#80102030"/>
                <property name="loot" type="list"><item type="float" value="1.5"/></property>
                <property name="note">two
lines</property></properties></object>
            <object id="2" class="path" x="1" y="2"><polyline points="0,0 4.5,-1"/></object>
        </objectgroup>"##;
    map_with(&tmx("", body), &[("art/set.tsx", tileset), ("maps/gate.tx", template)])
}

#[test]
fn every_encoding_gives_the_same_cells() {
    let packed = [
        ("", "AQAAAAAAAAACAACABAAAAA=="),
        ("zlib", "eJxjZIAAJgaGBhYgDQACwACI"),
        ("gzip", "H4sIAAAAAAACA2NkgAAmBoYGFiANAHz6cj4QAAAA"),
        ("zstd", "KLUv/SAQgQAAAQAAAAAAAAACAACABAAAAA=="),
    ];
    let packed = packed.map(|(compression, text)| {
        format!("<data encoding='base64' compression='{compression}'>\n {text}\n</data>")
    });
    let plain = [
        "<data encoding='csv'>\n1,0,\n2147483650,4\n</data>",
        "<data><tile gid='1'/><tile/><tile gid='2147483650'/><tile gid='4'/></data>",
    ];
    let cells = [Cell(1), Cell(0), Cell::new(2, [true, false, false]), Cell(4)];
    for data in packed.iter().map(String::as_str).chain(plain) {
        let map = map_with(&tmx("", &layer(data)), &[]);
        assert_eq!(map.layers[0].content, Content::Tiles(cells.into()), "{data}");
    }
}

#[test]
fn an_infinite_map_covers_its_chunks() {
    let chunks = r#"<data encoding="csv"><chunk x="-2" y="-1" width="2" height="1">1,2</chunk>
        <chunk x="0" y="0" width="1" height="1">3</chunk></data>"#;
    let map = map_with(&tmx("infinite='1'", &layer(chunks)), &[]);
    assert_eq!(map.grid, Grid { left: -2, top: -1, columns: 3, rows: 2 });
    assert_eq!(map.layers[0].content, Content::Tiles([1, 2, 0, 0, 0, 3].map(Cell).into()));
}

#[test]
fn an_outside_tileset_has_margins_spacing_and_a_transparent_colour() {
    let map = varied_map();
    let tile = map.tile(14).unwrap();
    assert_eq!(tile.region, Region { x: 11, y: 11, width: 8, height: 8 });
    assert_eq!(map.images[tile.image as usize].pixel(11, 11), None);
    assert_eq!(map.tile(12).unwrap().animation, [(11, 50)]);
}

#[test]
fn layers_inherit_from_their_groups() {
    let map = varied_map();
    let sky = &map.layers[1];
    assert_eq!(map.with_members(0), 0..2);
    assert_eq!((sky.offset, sky.parallax), ([7.0, 0.0], [0.25, 1.0]));
    assert_eq!((sky.opacity, sky.tint), (128, 0xff8000));
    assert_eq!(sky.content, Content::Image { image: 1, repeat: [true, false] });
}

#[test]
fn objects_inherit_from_templates_and_tiles_and_are_ordered_top_down() {
    let map = varied_map();
    let Content::Objects(objects) = &map.layers[3].content else { panic!() };
    let [path, gate]: &[Object; 2] = objects[..].try_into().unwrap();
    assert_eq!((&*path.class, &*path.shape, path.points[1]), ("path", "polyline", [4.5, -1.0]));
    assert_eq!((&*gate.name, &*gate.class, gate.cell), ("gate", "door", Cell(12)));
    assert_eq!((gate.position, gate.size), ([5.0, 24.0], [8.0, 16.0]));
    assert_eq!(
        gate.properties,
        r#"{"locked":true,"key":"blue","glow":1056816,"loot":[1.5],"note":"two\nlines"}"#
    );
}

#[test]
fn other_orientations_are_refused_by_name() {
    for name in ["isometric", "staggered", "hexagonal", "oblique"] {
        assert_map_refused(&tmx(&format!("orientation='{name}'"), ""), name);
    }
}

#[test]
fn faults_name_their_layer_or_file() {
    let cells = |text| tmx("", &layer(&format!("<data encoding='csv'>{text}</data>")));
    assert_map_refused(&cells("1,2,3"), "layer \"ground\": line 2: there are 3 cells where 4");
    assert_map_refused(&cells("1,2,3,x"), "\"x\" is not a tile number");
    assert_map_refused(&tmx("", &SHEET.replace("sheet", "gone")), "gone.png: cannot read it");
    assert_map_refused(&tmx("", "<tileset firstgid='1' source='b.tsx'/>"), "b.tsx: cannot read it");
    assert_map_refused(&tmx("", "<group>"), "not valid XML");
    assert_map_refused(&tmx("", "<group offsetx='NaN'/>"), "NaN is beyond the limit");
}

#[test]
fn names_and_properties_have_limits() {
    let named = |length| tmx("", &format!("<group name='{}'/>", "n".repeat(length)));
    assert_eq!(map_with(&named(255), &[]).layers[0].name.len(), 255);
    assert_map_refused(&named(256), "over 255 bytes");
    let long =
        format!("<properties><property name='a' value='{}'/></properties>", "v".repeat(256 << 10));
    assert_map_refused(&tmx("", &long), "properties are over 256 KiB");
}

#[test]
fn limits_are_refused_before_the_work_is_done() {
    let nested = |depth| tmx("", &("<group name='/>'>".repeat(depth) + &"</group>".repeat(depth)));
    assert_eq!(map_with(&nested(255), &[]).layers.len(), 255);
    assert_map_refused(&nested(100_000), "limit of 256");
    assert_map_refused(&tmx("", "").replace("\"2\"", "\"100000\""), "100000×100000 cells pass");
    assert_map_refused(&tmx("", &SHEET.replace("\"1\"", "\"999999999\"")), "tile numbers pass");
}
