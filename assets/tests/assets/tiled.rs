//! Tiled's JSON, projects, and maps that have fallen out of step with their files.

use crate::images::plain_png;
use crate::maps::{SHEET, layer, tmx, varied_map};
use crate::{Outcome, assert_fails, attempt, revision_1};
use brasa_assets::map::{Cell, Content, Mode};
use brasa_assets::{Bank, ImportSettings};

/// [`varied_map`] again.
pub const JSON_MAP: &str = r##"{"type": "map", "orientation": "orthogonal", "infinite": false,
    "width": 2, "height": 2, "tilewidth": 8, "tileheight": 8,
    "tilesets": [{"firstgid": 11, "source": "../art/set.tsj"}],
    "layers": [
        {"type": "group", "name": "far", "offsetx": 3, "parallaxx": 0.5, "opacity": 0.5,
            "tintcolor": "#ff8000", "layers": [{"type": "imagelayer", "name": "sky", "offsetx": 4,
                "parallaxx": 0.5, "repeatx": true, "image": "..\/art\/sheet.png"}]},
        {"type": "tilelayer", "width": 2, "height": 2, "data": [11, 0, 0, 14]},
        {"type": "objectgroup", "objects": [
            {"id": 1, "template": "gate.tj", "x": 5, "y": 40, "properties": [
                {"name": "key", "type": "string", "value": "blue"},
                {"name": "glow", "type": "color", "value": "#80102030"},
                {"name": "loot", "type": "list", "value": [{"type": "float", "value": 1.5}]},
                {"name": "note", "value": "two\nlines"}]},
            {"id": 2, "type": "path", "x": 1, "y": 2, "ellipse": false,
                "polyline": [{"x": 0, "y": 0}, {"x": 4.5, "y": -1}]}]}]}"##;

pub const JSON_FILES: [(&str, &str); 2] = [
    (
        "art/set.tsj",
        r##"{"type": "tileset", "tilewidth": 8, "tileheight": 8, "margin": 1, "spacing": 2,
        "image": "sheet.png", "transparentcolor": "#ff00ff", "tiles": [{"id": 1, "type": "door",
            "animation": [{"tileid": 0, "duration": 50}], "properties": [
            {"name": "locked", "type": "bool", "value": true}, {"name": "key", "value": "red"}]}]}"##,
    ),
    (
        "maps/gate.tj",
        r#"{"type": "template", "tileset": {"firstgid": 1, "source": "../art/set.tsj"},
        "object": {"name": "gate", "gid": 2, "width": 8, "height": 16}}"#,
    ),
];

pub const PROJECT: &str = r##"{"propertyTypes": [
    {"name": "Loot", "members": [{"name": "gold", "type": "int", "value": 1},
        {"name": "glow", "type": "color", "value": "#ff0000ff"}]},
    {"name": "Enemy", "members": [{"name": "hp", "type": "int", "value": 3},
        {"name": "speed", "type": "float", "value": 2},
        {"name": "loot", "type": "class", "propertyType": "Loot", "value": {"gold": 5}}]}]}"##;

fn import(
    files: &[(&str, &str)],
    set: impl FnOnce(&mut ImportSettings),
) -> Result<Outcome, String> {
    let sheet = plain_png(21, 21);
    let mut files: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    files.push(("art/sheet.png", &sheet));
    attempt(&files, set)
}

/// The map under revision 2, and under revision 1.
fn both(body: &str, others: &[(&str, &str)]) -> [Outcome; 2] {
    let text = tmx("", body);
    let files = [&[("maps/a.tmx", text.as_str())], others].concat();
    [import(&files, |_| {}).unwrap(), import(&files, revision_1).unwrap()]
}

#[test]
fn json_gives_the_map_that_xml_does() {
    let files = |name| [&[(name, JSON_MAP)], &JSON_FILES[..]].concat();
    assert!(*import(&files("maps/a.tmj"), revision_1).unwrap().quietly().map() == varied_map());
    assert!(*import(&files("maps/a.json"), |_| {}).unwrap().quietly().map() == varied_map());
    let data = import(&files("maps/a.json"), revision_1).unwrap().warns("`machine = 2`");
    assert_eq!(data.bank, Bank::Data(JSON_MAP.into()));
    let bad = JSON_MAP.replace("[11, 0,", "[11, -1,");
    assert_fails(import(&[("a.tmj", &bad)], |_| {}), "line 8: a list of tile numbers belongs here");
}

#[test]
fn json_from_old_versions_and_of_infinite_maps_is_read() {
    let text = r#"{"tilewidth": 8, "tileheight": 8, "infinite": true, "properties": {"wind": 2},
        "propertytypes": {"wind": "float"}, "tilesets": [{"firstgid": 1, "image": "art/sheet.png",
            "tilewidth": 8, "tileheight": 8, "tiles": {"1": {"type": "ice"}},
            "tileproperties": {"1": {"slip": true}}}],
        "layers": [{"type": "tilelayer", "encoding": "base64",
            "chunks": [{"x": -1, "y": 0, "width": 1, "height": 1, "data": "AgAAAA=="}]}]}"#;
    let outcome = import(&[("a.tmj", text)], |_| {}).unwrap().quietly();
    let (map, tile) = (outcome.map(), outcome.map().tile(2).unwrap());
    assert_eq!((map.grid.left, &map.layers[0].content), (-1, &Content::Tiles(vec![Cell(2)])));
    assert_eq!(
        [&map.properties, &tile.class, &tile.properties],
        [r#"{"wind":2.0}"#, "ice", r#"{"slip":true}"#]
    );
}

#[test]
fn class_defaults_come_from_the_project() {
    let body = r#"<objectgroup class="Loot"><object id="1" type="Enemy"><properties>
        <property name="hp" type="int" value="9"/></properties></object></objectgroup>"#;
    let [new, old] = both(body, &[("game.tiled-project", PROJECT)]);
    let properties = |outcome: Outcome| {
        let layer = &outcome.map().layers[0];
        let Content::Objects(objects) = &layer.content else { panic!() };
        [layer.properties.clone(), objects[0].properties.clone()]
    };
    let enemy = r#"{"hp":9,"speed":2.0,"loot":{"gold":5,"glow":255}}"#;
    assert_eq!(properties(new.quietly()), [r#"{"gold":1,"glow":255}"#, enemy]);
    assert_eq!(properties(old.warns("\"Enemy\" in game.tiled-project")), ["{}", r#"{"hp":9}"#]);
    let endless = PROJECT.replace("Type\": \"Loot", "Type\": \"Enemy");
    let files = [("a.tmx", &*tmx("", body)), ("a.tiled-project", &endless)];
    assert_fails(import(&files, |_| {}), "class \"Enemy\" holds itself");
}

#[test]
fn a_stale_tile_number_is_emptied_and_its_cell_named() {
    for outcome in both(&layer("<data encoding='csv'>1,2,9,5</data>"), &[]) {
        let outcome = outcome.warns("tile 9 is in no tileset, so the cell at column 0, row 1");
        assert_eq!(outcome.map().layers[0].content, Content::Tiles([1, 2, 0, 0].map(Cell).into()));
    }
}

#[test]
fn a_sheet_that_was_widened_keeps_its_numbers() {
    let [new, old] = both(&SHEET.replace("<image", "<image width='8'"), &[]);
    let corner = |it: Outcome| it.map().tile(2).map(|tile| [tile.region.x, tile.region.y]);
    assert_eq!(corner(new.warns("saved with 1 columns, and its image now has 2")), Some([0, 8]));
    assert_eq!(corner(old.warns("shows other tiles; `machine = 2`")), Some([8, 0]));
}

#[test]
fn a_group_keeps_its_blend_mode_to_itself() {
    let body = "<group mode='add'><objectgroup/></group><objectgroup mode='overlay'/>";
    let [new, old] = both(body, &[]);
    let modes = |it: Outcome| [1, 2].map(|index| it.map().layers[index].mode);
    assert_eq!(modes(new.warns("\"overlay\" is drawn as normal")), [Mode::Normal; 2]);
    assert_eq!(modes(old.warns("`machine = 2`")), [Mode::Add, Mode::Normal]);
}

#[test]
fn a_missing_tileset_matters_only_if_it_is_used_and_letter_case_is_pointed_out() {
    let map = |cells: &str| {
        let body = layer(&format!("<data encoding='csv'>{cells}</data>"));
        tmx("", &body.replace("sheet.png", "Sheet.PNG").replace("art/", "Art/"))
    };
    let cause = "image Art/Sheet.PNG: cannot read it: the file is named art/sheet.png";
    import(&[("maps/a.tmx", &map("0,0,0,0"))], |_| {}).unwrap().warns(cause);
    assert_fails(import(&[("maps/a.tmx", &map("0,0,1,0"))], |_| {}), cause);
}

#[test]
fn a_fault_after_a_list_of_cells_has_its_true_place() {
    let text = tmx(
        "",
        &(layer("<data>\n<tile/>\n<tile gid=\"1\"/>\n<tile/><tile/></data>")
            + "\n <group offsetx='–1'/>"),
    );
    let sheet = plain_png(8, 8);
    let error = crate::import_files(&[("m/a.tmx", text.as_bytes()), ("art/sheet.png", &sheet)])
        .unwrap_err();
    assert_eq!(error.cause.place().unwrap().to_string(), "m/a.tmx:6:2");
    assert!(error.to_string().contains("`offsetx` has an en dash"), "{error}");
    assert_fails(
        import(&[("a.tmx", &text.replace("'–1'", "“1”"))], |_| {}),
        "line 6: it is not valid XML: it has a curly quote",
    );
}
