//! Drawing maps, and reading and changing their cells.

use super::known;
use crate::Devices;
use crate::faults::{bad_argument, numbered};
use crate::gfx::area::whole;
use crate::gfx::edits::Tiles;
use crate::gfx::list::Figure;
use crate::gfx::map_view::MapView;
use crate::gfx::price::{EDIT, SMALL_JOB, surcharge};
use crate::quick::Each;
use crate::table::{Table, define};
use brasa_assets::map::{Cell, Content, Layer, Map};
use brasa_vm::{Call, Fault, Kind};

pub(super) const LAYER: &str = "layer: str? = none";
const PLACE: &str = "asset: int, column: int, row: int";

pub(super) fn register(table: &mut Table) {
    let options = "objects: bool = true, parallax: bool = true";
    define(
        table,
        &format!("gfx.map(asset: int, x: float = 0.0, y: float = 0.0, {LAYER}, {options})"),
        40,
    )
    .doc(
        "Draws a map's visible layers, or one named layer or group even if it is hidden, with \
             the map's origin at `x`, `y`. Its cells are read when the frame ends.",
    )
    .handler(|devices, call| {
        let only = named_layer(devices.banks.map(call.int(0))?, call, 3)?.map(|it| it as u32);
        let (gfx, asset, frame) = (&mut devices.gfx, call.int(0) as u32, call.frame());
        let (objects, parallax) = (call.bool(4), call.bool(5));
        let drawn = known(gfx.point(call, 1)).map(|origin| {
            let view = MapView { asset, origin: origin.map(whole), only, objects, parallax, frame };
            (gfx.pen(call).clip, Figure::Map(view))
        });
        gfx.draw(call, drawn)
    });
    register_reading(table);
    register_changing(table);
}

fn register_reading(table: &mut Table) {
    define(table, &format!("gfx.map_get({PLACE}, {LAYER}) -> int"), 10)
        .doc(
            "The number of the tile in a cell of the named tile layer, or of the first. It is 0 if \
             the cell is empty or outside, and 1 for the first tile of the first tileset.",
        )
        .handler(|devices, call| {
            let cell = cell(devices, call, by_cell)?;
            call.push(i64::from(cell.tile()));
            Ok(())
        });
    define(table, &format!("gfx.map_at(asset: int, x: float, y: float, {LAYER}) -> int"), 10)
        .doc("As `gfx.map_get`, for the cell under a point given in the map's pixels.")
        .handler(|devices, call| {
            let cell = cell(devices, call, by_pixel)?;
            call.push(i64::from(cell.tile()));
            Ok(())
        });
    define(table, &format!("gfx.map_flips({PLACE}, {LAYER}) -> (bool, bool, bool)"), 10)
        .doc("Whether a cell's tile is flipped across, down, and about its diagonal.")
        .handler(|devices, call| {
            cell(devices, call, by_cell)?.flips().into_iter().for_each(|flip| call.push(flip));
            Ok(())
        });
}

fn register_changing(table: &mut Table) {
    let flips = "flip_x: bool = false, flip_y: bool = false, flip_diagonal: bool = false";
    define(table, &format!("gfx.map_set({PLACE}, tile: int, {LAYER}, {flips})"), 20)
        .doc(
            "Puts a tile in a cell; 0 empties it. It stays until the map is reset or loaded again.",
        )
        .handler(|devices, call| {
            let map = devices.banks.map(call.int(0))?;
            surcharge(call, devices.rules, EDIT);
            let tiles = tile_layer(map, call, 4)?;
            let number = numbered("tile", call.int(3), map.tiles.len() + 1)? as u32;
            let (column, row) = (call.int(1), call.int(2));
            let outside = || bad_argument(format!("the cell {column}, {row} is outside the map"));
            let index =
                map.grid_of(&map.layers[tiles.layer]).index(column, row).ok_or_else(outside)?;
            let cell = Cell::new(number, [5, 6, 7].each(|at| call.bool(at)));
            devices.gfx.state.scene.edits.set(tiles, index, cell)
        });
    define(table, "gfx.map_reset(asset: int)", 20)
        .doc("Undoes every `gfx.map_set` on a map.")
        .handler(|devices, call| {
            devices.banks.map(call.int(0))?;
            let runs = devices.gfx.state.scene.edits.forget(call.int(0) as u32);
            call.charge(runs as u64);
            surcharge(call, devices.rules, EDIT * runs as u64);
            Ok(())
        });
}

/// Finds the cell that arguments 1 and 2 name.
type Locate = fn(&Map, &Layer, &Call) -> Option<usize>;

fn by_cell(map: &Map, layer: &Layer, call: &Call) -> Option<usize> {
    map.grid_of(layer).index(call.int(1), call.int(2))
}

fn by_pixel(map: &Map, layer: &Layer, call: &Call) -> Option<usize> {
    let point = known([0, 1].each(|axis| call.float(1 + axis) - layer.offset[axis]))?;
    let [column, row] =
        [0, 1].each(|axis| whole(point[axis]).div_euclid(map.cell_size_of(layer)[axis].into()));
    map.grid_of(layer).index(column, row)
}

#[inline]
fn cell(devices: &Devices, call: &mut Call, locate: Locate) -> Result<Cell, Fault> {
    let map = devices.banks.map(call.int(0))?;
    surcharge(call, devices.rules, SMALL_JOB);
    let tiles = tile_layer(map, call, 3)?;
    let index = locate(map, &map.layers[tiles.layer], call);
    Ok(index.map(|index| devices.gfx.state.scene.edits.get(tiles, index)).unwrap_or_default())
}

pub(super) fn optional_str<'a>(call: &'a Call, index: usize) -> Result<Option<&'a str>, Fault> {
    (call.arg(index).kind() != Kind::Null).then(|| call.heap().str(call.arg(index))).transpose()
}

/// The first layer with the name in argument `index`, if there is a name.
pub(super) fn named_layer(
    map: &Map,
    call: &mut Call,
    index: usize,
) -> Result<Option<usize>, Fault> {
    call.charge(map.layers.len() as u64);
    let find = |name| {
        map.layers.iter().position(|it| it.name == name).ok_or_else(|| no_layer(map, "layer", name))
    };
    optional_str(call, index)?.map(find).transpose()
}

fn tile_layer<'a>(map: &'a Map, call: &mut Call, index: usize) -> Result<Tiles<'a>, Fault> {
    call.charge(map.layers.len() as u64);
    let (asset, name) = (call.int(0) as u32, optional_str(call, index)?);
    let found = map.layers.iter().enumerate().find_map(|(layer, it)| match &it.content {
        Content::Tiles(cells) if name.is_none_or(|name| name == it.name) => {
            Some(Tiles { asset, layer, cells })
        }
        _ => None,
    });
    found.ok_or_else(|| match name {
        Some(name) => no_layer(map, "tile layer", name),
        None => bad_argument("the map has no tile layer"),
    })
}

fn no_layer(map: &Map, kind: &str, name: &str) -> Fault {
    let short = |name: &str| format!("{:?}", name.chars().take(40).collect::<String>());
    let names: Vec<_> = map.layers.iter().take(16).map(|layer| short(&layer.name)).collect();
    bad_argument(format!(
        "the map has no {kind} {}; its layers are {}",
        short(name),
        names.join(", ")
    ))
}
