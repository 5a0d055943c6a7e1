use std::path::Path;

use base64::Engine;
use brasa_assets::map::Content;
use brasa_assets::{Bank, ImportOptions};
use brasa_studio::document::easel::Easel;
use brasa_studio::document::grid::{Area, Grid};
use brasa_studio::document::map::{Map, Property};
use brasa_studio::document::picture::Picture;
use proptest::prelude::*;

/// Everything but the cells, which go at `@`.
const STRANGE: &str = "<?xml version='1.0'?>\r\n<!-- before -->\r
<map width = '2' height=\"2\" tilewidth=\"8\" tileheight=\"8\" xmlns:my=\"urn:my\" my:own='&lt;1&#x3e;' nextobjectid=\"3\" >\r
\t<editorsettings><export target=\"a b.json\"/></editorsettings>\r
\t<tileset firstgid=\"1\" tilewidth=\"8\" tileheight=\"8\"><image source=\"t.png\"/><wangsets/></tileset>\r
\t<group name=\"g\"><!-- inside --><?tool keep?>\r
\t\t<layer name=\"l\" width=\"2\" height=\"2\" locked=\"1\">@</layer>\r
\t</group>\r
\t<objectgroup name=\"o\">\r
\t\t<object id=\"2\" class=\"door\" x=\"1.50\" y=\"2\"><properties>\r
\t\t\t<property name=\"words\"><![CDATA[a\r\n<b>]]></property>\r
\t\t</properties><polygon points=\"0,0 1,1 0,1\"/></object>\r
\t</objectgroup>\r
</map >\r\n<!-- after -->";

fn data(encoding: usize) -> String {
    let bytes = Vec::from_iter([1_u32, 0, 2, 0x8000_0001].into_iter().flat_map(u32::to_le_bytes));
    let packed = |compression: &str, mut reader: Box<dyn std::io::Read + '_>| {
        let mut packed = Vec::new();
        reader.read_to_end(&mut packed).unwrap();
        let text = base64::engine::general_purpose::STANDARD.encode(packed);
        format!(
            "<data encoding=\"base64\" compression=\"{compression}\">\r\n   {text}\r\n  </data>"
        )
    };
    match encoding {
        0 => "<data encoding=\"csv\">1, 0,2,2147483649</data>".into(),
        1 => "<data><tile gid=\"1\"/><tile/><tile gid=\"2\"/><tile gid=\"2147483649\"/></data>"
            .into(),
        2 => packed("", Box::new(&bytes[..])),
        3 => {
            packed("zlib", Box::new(flate2::read::ZlibEncoder::new(&bytes[..], Default::default())))
        }
        4 => packed("gzip", Box::new(flate2::read::GzEncoder::new(&bytes[..], Default::default()))),
        _ => packed(
            "zstd",
            Box::new(std::io::Cursor::new(ruzstd::encoding::compress_to_vec(
                &bytes[..],
                ruzstd::encoding::CompressionLevel::Fastest,
            ))),
        ),
    }
}

fn strange(encoding: usize) -> Map {
    Map::read(STRANGE.replace('@', &data(encoding)).as_bytes()).unwrap()
}

fn text(map: &Map) -> String {
    String::from_utf8(map.to_bytes()).unwrap()
}

fn imported(map: &Map) -> std::sync::Arc<brasa_assets::Map> {
    let tiles = Picture::of(Grid::filled([32, 8], u32::MAX)).to_bytes();
    let read = |name: &Path| Ok(if name == "t.png" { tiles.clone() } else { map.to_bytes() });
    match brasa_assets::import("m.tmx".as_ref(), &ImportOptions::default(), &read).unwrap() {
        Bank::Map(map) => map,
        _ => unreachable!(),
    }
}

fn cells(map: &brasa_assets::Map, layer: usize) -> Vec<u32> {
    let Content::Tiles(cells) = &map.layers[layer].content else { panic!("{layer} has no tiles") };
    cells.iter().map(|cell| cell.0).collect()
}

fn objects(map: &brasa_assets::Map) -> Vec<&brasa_assets::map::Object> {
    map.layers
        .iter()
        .flat_map(|it| if let Content::Objects(all) = &it.content { &all[..] } else { &[] })
        .collect()
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn painting_changes_only_the_cells_and_keeps_their_encoding(encoding in 0..6_usize, strokes in prop::collection::vec((crate::stroke(), 1..5_u32), 0..5)) {
        let (mut map, mut easel) = (strange(encoding), Easel::default());
        prop_assert_eq!(text(&map), STRANGE.replace('@', &data(encoding)));
        let layer = map.layers()[1].clone();
        for (stroke, tile) in strokes {
            stroke.apply(&mut easel, map.cells_mut(&layer).unwrap(), tile, &crate::PLAIN);
        }
        let (before, after) = STRANGE.split_once('@').unwrap();
        let start = format!("{before}{}>", data(encoding).split_once('>').unwrap().0);
        let end = format!("</data>{after}");
        prop_assert!(text(&map).starts_with(&start) && text(&map).ends_with(&end));
        prop_assert_eq!(cells(&imported(&map), 1), Vec::from_iter(map.cells(&layer).unwrap().values()));
    }

    #[test]
    fn any_words_stay_words(words in "[a<>&\"' \n\té😀\\]]{1,12}") {
        let mut map = strange(0);
        map.add_layer(&words, false);
        let id = map.add_object(&map.layers()[3], &words, [4.0, 5.0], [0.0; 2]).unwrap();
        let object = map.object(id).unwrap();
        map.add_property(&object, "key");
        let (path, property) = map.properties(&object).remove(0);
        map.set_property(&path, &Property { value: words.clone(), ..property });
        let (scene, again) = (imported(&map), Map::read(&map.to_bytes()).unwrap());
        let new = objects(&scene)[1];
        prop_assert_eq!((&scene.layers[3].name, &new.class, new.id, &*new.shape), (&words, &words, 3, "point"));
        prop_assert_eq!(&again.properties(&again.object(3).unwrap())[0].1.value, &words);
    }

    #[test]
    fn a_damaged_map_is_refused_or_written_as_it_is(encoding in 0..6_usize, place: prop::sample::Index, length in 0..9_usize, new in "[<>/\"'=&a1 ]{0,2}") {
        let mut source = STRANGE.replace('@', &data(encoding));
        let place = place.index(source.len());
        source.replace_range(place..source.len().min(place + length), &new);
        if let Ok(map) = Map::read(source.as_bytes()) {
            prop_assert_eq!(text(&map), source);
        }
    }
}

#[test]
fn moving_an_object_changes_one_number() {
    let mut map = strange(0);
    map.move_object(&map.object(2).unwrap(), [0.0, 6.0]);
    assert_eq!(text(&map), text(&strange(0)).replace("y=\"2\"", "y=\"8\""));
    assert_eq!(map.properties(&map.object(2).unwrap())[0].1.value, "a\n<b>");
}

#[test]
fn resizing_keeps_objects_with_their_cells() {
    let mut map = strange(3);
    map.resize(Area { corner: [-1, 1], size: [3, 2] });
    let scene = imported(&map);
    assert_eq!(cells(&scene, 1), [0, 2, 0x8000_0001, 0, 0, 0]);
    assert_eq!(objects(&scene)[0].position, [9.5, -6.0]);
}

#[test]
fn layers_are_added_moved_and_removed() {
    let names =
        |map: &Map| Vec::from_iter(imported(map).layers.iter().map(|it| it.name.clone())).join(" ");
    let mut map = strange(0);
    map.add_layer("new", true);
    let moved = map.shift_layer(&map.layers()[3], false).unwrap();
    assert_eq!((names(&map), cells(&imported(&map), 2)), ("g l new o".into(), vec![0; 4]));
    assert_eq!(map.shift_layer(&map.layers()[1], true), None);
    map.remove(&moved);
    assert_eq!(names(&map), "g l o");
}

#[test]
fn what_could_not_be_written_faithfully_is_refused_with_the_reason() {
    let reason = |old, new| {
        Map::read(STRANGE.replace('@', &data(0)).replace(old, new).as_bytes()).err().unwrap()
    };
    assert!(reason("<map ", "<map infinite='1' ").contains("infinite"));
    assert!(reason("<map ", "<map orientation='isometric' ").contains("isometric"));
    assert!(reason("0,2", "0,<!-- here -->2").contains("comment"));
    assert!(reason("0,2,", "").contains("2 cells where 4 belong"));
    assert!(reason("<wangsets/>", &"<a>".repeat(100_000)).contains("nesting"));
}

#[test]
fn a_sheet_that_grows_gives_its_map_more_tiles_and_each_cell_shows_what_it_did() {
    let source = |[columns, count, width, height, second, id]: [u32; 6], cells: &str| {
        format!(
            "<map width='4' height='1' tilewidth='8' tileheight='8'>\
            <tileset firstgid='1' tilewidth='8' tileheight='8' tilecount=\"{count}\" columns=\"{columns}\">\
            <image source='t.png' width=\"{width}\" height=\"{height}\"/>\
            <tile id=\"{id}\"><animation><frame tileid=\"{id}\"/></animation></tile></tileset>\
            <tileset firstgid=\"{second}\" source='other.tsx'/>\
            <layer><data encoding='csv'>\n{cells}\n</data></layer>\
            <objectgroup><object gid=\"{second}\"/></objectgroup></map>"
        )
    };
    let mut map = Map::read(source([2, 4, 16, 16, 5, 2], "0,2,2147483651,6").as_bytes()).unwrap();
    let place = map.sheets()[0].0;
    assert!(!map.refit_tileset(place, [16, 20]) && !map.refit_tileset(place, [32, 8]));
    assert!(map.refit_tileset(place, [24, 24]));
    assert_eq!(text(&map), source([3, 9, 24, 24, 10, 3], "0,2,2147483652,11"));
}
