//! What a map says of itself: its size, layers, objects and properties.

use super::map_cells::{LAYER, named_layer, optional_str};
use super::push_pair;
use crate::Rules;
use crate::faults::{bad_argument, numbered};
use crate::gfx::price::{NAME, OBJECT, OTHER_OBJECT, surcharge};
use crate::library::{json_parse, surcharge_json};
use crate::table::{Table, define};
use brasa_assets::map::{Content, Layer, Map, Object, Tile};
use brasa_vm::{Call, Fault, Value};

pub(super) fn register(table: &mut Table) {
    register_sizes(table);
    register_descriptions(table);
    table.declare_struct(
        "MapObject",
        "id: int, name: str, class: str, layer: str, shape: str, x: float, y: float, width: float, \
         height: float, angle: float, visible: bool, tile: int, flip_x: bool, flip_y: bool, \
         points: [float], text: str, properties: json",
        "An object of a map. `x`, `y` is its top left corner before it is turned, for tile objects \
         too. `shape` is rectangle, ellipse, capsule, point, polygon, polyline, text or tile. \
         `points` lists its corners as `[x1, y1, x2, y2, …]`, in the map's pixels.",
    );
    let declaration =
        format!("gfx.map_objects(asset: int, {LAYER}, class: str? = none) -> [MapObject]");
    let doc =
        "A map's objects in drawing order: all, or those of one layer or group, or of one class.";
    fact(table, &declaration, doc, objects);
}

fn fact(
    table: &mut Table,
    declaration: &str,
    doc: &str,
    answer: fn(&Map, &mut Call, Rules) -> Result<Value, Fault>,
) {
    define(table, declaration, 20).doc(doc).handler(move |devices, call| {
        let value = answer(devices.banks.map(call.int(0))?, call, devices.rules)?;
        call.push(value);
        Ok(())
    });
}

fn register_sizes(table: &mut Table) {
    let mut pair = |name: &str, doc: &str, read: fn(&Map) -> [i64; 2]| {
        define(table, &format!("gfx.{name}(asset: int) -> (int, int)"), 10).doc(doc).handler(
            move |devices, call| {
                push_pair(call, read(devices.banks.map(call.int(0))?));
                Ok(())
            },
        );
    };
    pair("map_size", "How many columns and rows a map has.", |map| {
        [map.grid.columns.into(), map.grid.rows.into()]
    });
    pair("map_start", "A map's first column and row, which are 0 unless it is infinite.", |map| {
        [map.grid.left.into(), map.grid.top.into()]
    });
    pair("map_cell_size", "The width and height of a map's cells.", |map| {
        map.cell_size.map(i64::from)
    });
}

fn register_descriptions(table: &mut Table) {
    let doc = "A map's background colour, which `gfx.map` does not draw.";
    fact(table, "gfx.map_background(asset: int) -> int?", doc, |map, _, _| {
        Ok(map.background.map(i64::from).into())
    });
    let doc = "The names of a map's layers and groups, from back to front.";
    fact(table, "gfx.map_layers(asset: int) -> [str]", doc, |map, call, rules| {
        surcharge(call, rules, NAME * (1 + map.layers.len() as u64));
        let names = map.layers.iter().map(|layer| call.heap_mut().new_str(&layer.name));
        let names = names.collect::<Result<Vec<_>, _>>()?;
        call.heap_mut().new_array(&names)
    });
    let doc = "The custom properties of a map, or of one of its layers.";
    fact(
        table,
        &format!("gfx.map_properties(asset: int, {LAYER}) -> json"),
        doc,
        |map, call, rules| {
            let layer = named_layer(map, call, 1)?;
            properties(
                call,
                rules,
                layer.map_or(&map.properties, |layer| &map.layers[layer].properties),
            )
        },
    );
    let doc = "The class that its tileset gives a tile; empty if it has none, and for tile 0.";
    fact(table, "gfx.map_tile_class(asset: int, tile: int) -> str", doc, |map, call, _| {
        let class = tile(map, call)?.map_or("", |tile| &tile.class);
        call.heap_mut().new_str(class)
    });
    let doc = "The custom properties that its tileset gives a tile.";
    fact(
        table,
        "gfx.map_tile_properties(asset: int, tile: int) -> json",
        doc,
        |map, call, rules| {
            let text = tile(map, call)?.map_or("{}", |tile| &tile.properties);
            properties(call, rules, text)
        },
    );
    let doc = "The highest tile number of a map's tilesets.";
    fact(table, "gfx.map_tile_count(asset: int) -> int", doc, |map, _, _| {
        Ok((map.tiles.len() as i64).into())
    });
}

fn tile<'a>(map: &'a Map, call: &Call) -> Result<Option<&'a Tile>, Fault> {
    Ok(map.tile(numbered("tile", call.int(1), map.tiles.len() + 1)? as u32))
}

fn properties(call: &mut Call, rules: Rules, text: &str) -> Result<Value, Fault> {
    surcharge(call, rules, NAME);
    surcharge_json(call, rules, text);
    json_parse(call, text)?.map_err(bad_argument)
}

fn objects(map: &Map, call: &mut Call, rules: Rules) -> Result<Value, Fault> {
    let layers = named_layer(map, call, 1)?.map_or(0..map.layers.len(), |it| map.with_members(it));
    let mut records = Vec::new();
    for layer in &map.layers[layers] {
        let Content::Objects(objects) = &layer.content else { continue };
        call.charge(objects.len() as u64);
        surcharge(call, rules, OTHER_OBJECT * objects.len() as u64);
        for object in objects {
            if optional_str(call, 2)?.is_none_or(|class| class == object.class) {
                records.push(record(call, rules, layer, object)?);
            }
        }
    }
    call.heap_mut().new_array(&records)
}

fn record(call: &mut Call, rules: Rules, layer: &Layer, object: &Object) -> Result<Value, Fault> {
    surcharge(call, rules, OBJECT);
    let properties = properties(call, rules, &object.properties)?;
    let mut heap = call.heap_mut();
    let [x, y] = [0, 1].map(|axis| layer.offset[axis] + object.position[axis]);
    let points = object.points.iter().flat_map(|point| [x + point[0], y + point[1]]);
    let points = heap.new_array(&points.map(Value::from).collect::<Vec<_>>())?;
    let [flip_x, flip_y, _] = object.cell.flips();

    let mut fields = vec![i64::from(object.id).into()];
    for text in [&object.name, &object.class, &layer.name, &object.shape] {
        fields.push(heap.new_str(text)?);
    }
    fields.extend(
        [x, y, object.size[0], object.size[1], object.rotation.to_radians()].map(Value::from),
    );
    fields.extend([object.visible.into(), Value::from(i64::from(object.cell.tile()))]);
    fields.extend([flip_x.into(), flip_y.into(), points, heap.new_str(&object.text)?, properties]);
    heap.new_record(&fields)
}
