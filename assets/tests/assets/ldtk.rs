//! LDtk import.

use crate::{Outcome, assert_fails, attempt, sketch, sketched_png};
use brasa_assets::map::{Content, Map};
use serde_json::{Value, json};

pub const TILES: &str = "rrgb/rrbg";

fn layer(name: &str, kind: &str, size: u32, rest: Value) -> Value {
    let mut layer = json!({"__identifier": name, "__type": kind, "__gridSize": size,
        "__cWid": 4 / size, "__cHei": 2 / size, "layerDefUid": 1});
    layer.as_object_mut().unwrap().extend(rest.as_object().unwrap().clone());
    layer
}

fn level() -> Value {
    let field =
        |name, kind, value: Value| json!({"__identifier": name, "__type": kind, "__value": value});
    let door = json!({"__identifier": "Door", "iid": "d", "defUid": 5, "px": [4, 2], "__pivot": [1, 1],
        "width": 4, "height": 2, "__tile": {"tilesetUid": 7, "x": 2, "y": 0, "w": 2, "h": 2}});
    let key = json!({"__identifier": "Key", "iid": "k", "px": [1, 1], "width": 1, "height": 1, "fieldInstances": [
        field("opens", "Array<EntityRef>", json!([{"entityIid": "d"}])),
        field("glow", "Color", json!("#0000FF")), field("weight", "Float", json!(2))]});
    let tiles = json!([{"px": [0, 0], "src": [0, 0]}, {"px": [0, 0], "src": [2, 0], "f": 1},
        {"px": [3, 1], "src": [0, 0], "a": 0.5}]);
    json!({"identifier": "Cave", "pxWid": 4, "pxHei": 2, "__bgColor": "#102030", "layerInstances": [
        layer("Things", "Entities", 2, json!({"entityInstances": [door, key]})),
        layer("Walls", "IntGrid", 2, json!({"intGridCsv": [2, 0], "__tilesetDefUid": 7, "autoLayerTiles": tiles})),
        layer("Fine", "IntGrid", 1, json!({"intGridCsv": [0, 0, 0, 0, 0, 0, 0, 1]}))]})
}

pub fn project() -> Value {
    let values = json!([{"value": 1, "color": "#00FF00"}, {"value": 2, "identifier": "rock", "color": "#000000"}]);
    let tileset = json!({"uid": 7, "relPath": "t.png", "pxWid": 4, "pxHei": 2, "tileGridSize": 2,
        "enumTags": [{"enumValueId": "Lava", "tileIds": [0]}]});
    json!({"defaultGridSize": 2, "levels": [level(), {"identifier": "Far", "externalRelPath": "far.ldtkl"}],
        "defs": {"layers": [{"uid": 1, "intGridValues": values}], "tilesets": [tileset],
            "entities": [{"uid": 5, "tileRenderMode": "Repeat"}]}})
}

fn import(name: Option<&str>) -> Result<Outcome, String> {
    let [project, far] = [project(), level()].map(|json| json.to_string().into_bytes());
    let files = [("a.ldtk", &project[..]), ("t.png", &sketched_png(TILES)), ("far.ldtkl", &far)];
    attempt(&files, |it| it.level = name.map(String::from))
}

fn numbers(map: &Map, layer: usize) -> Vec<u32> {
    let Content::Tiles(cells) = &map.layers[layer].content else { panic!() };
    cells.iter().map(|cell| cell.tile()).collect()
}

fn picture(map: &Map, number: u32) -> String {
    let tile = map.tile(number).unwrap();
    sketch(&map.images[tile.image as usize], tile.region)
}

#[test]
fn a_level_is_chosen_by_name_wherever_it_is_kept() {
    let cave = import(Some("Cave")).unwrap().quietly();
    assert!(cave.bank == import(Some("Far")).unwrap().bank);
    assert!(cave.bank == import(None).unwrap().warns("choose with `level` from Cave, Far").bank);
    assert_eq!((cave.map().background, cave.map().cell_size), (Some(0x102030), [2, 2]));
    assert_fails(import(Some("cave")), "it has no level \"cave\"; its levels are Cave, Far");
}

#[test]
fn an_int_grid_gives_its_values_as_tile_numbers_on_its_own_grid() {
    let outcome = import(Some("Cave")).unwrap();
    let map = outcome.map();
    let names: Vec<_> = map.layers.iter().map(|layer| layer.name.as_str()).collect();
    assert_eq!(names, ["Fine", "Fine", "Fine 2", "Walls", "Walls", "Walls 2", "Walls 3", "Things"]);
    assert_eq!((numbers(map, 4), map.layers[4].visible), (vec![2, 0], false));
    assert_eq!(
        (&*map.tile(2).unwrap().class, &*map.layers[3].properties),
        ("rock", r#"{"rock":2}"#)
    );
    assert_eq!(
        (map.cell_size_of(&map.layers[1]), map.grid_of(&map.layers[1]).columns),
        ([1, 1], 4)
    );
    assert_eq!((numbers(map, 1)[7], picture(map, numbers(map, 2)[7])), (1, "g".into()));
}

#[test]
fn tiles_can_be_piled_moved_and_faded() {
    let outcome = import(Some("Cave")).unwrap();
    let (map, lower) = (outcome.map(), numbers(outcome.map(), 5));
    assert_eq!(
        (picture(map, lower[0]), &*map.tile(lower[0]).unwrap().class),
        ("rr/rr".into(), "Lava")
    );
    let Content::Tiles(upper) = &map.layers[6].content else { panic!() };
    assert_eq!(
        (picture(map, upper[0].tile()), upper[0].flips()),
        ("gb/bg".into(), [true, false, false])
    );
    let moved = map.tile(lower[1]).unwrap();
    assert_eq!((moved.offset, map.images[moved.image as usize].mask()), ([1, 1], &[128; 4][..]));
}

#[test]
fn entities_are_objects_with_their_fields() {
    let outcome = import(Some("Cave")).unwrap();
    let Content::Objects(objects) = &outcome.map().layers[7].content else { panic!() };
    let [door, key] = &objects[..] else { panic!() };
    assert_eq!(
        (door.id, &*door.class, door.position, door.size),
        (1, "Door", [0.0; 2], [4.0, 2.0])
    );
    assert_eq!(picture(outcome.map(), door.cell.tile()), "gbgb/bgbg");
    assert_eq!(key.properties, r#"{"opens":[1],"glow":255,"weight":2.0,"iid":"k"}"#);
}
