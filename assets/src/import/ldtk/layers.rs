//! A level's layers. One that needs several of a map's layers becomes a group of them.

use super::file::{self, LayerDefinition, Placed};
use super::pictures::{Fit, Recipe};
use super::tilesets::Sheet;
use super::{Importer, checked_cell_size};
use crate::error::{Result, ensure, error};
use crate::import::map_builder::{
    Properties, opacity_byte, parse_color, plain_layer, to_json, within_limit,
};
use crate::map::{Cell, Content, Grid, Layer, MAX_LAYERS};

/// Tiles that may share a cell, sorted into layers of cells that draw in the same order.
struct Planes {
    grid: Grid,
    cell_size: i64,
    planes: Vec<Vec<Cell>>,
    /// For each cell, the plane and the cell of the last tile that reaches into it.
    top: Vec<Option<(u32, u32)>>,
}

impl Importer<'_> {
    pub(super) fn add_layer(&mut self, layer: &file::Layer) -> Result<()> {
        let unknown = LayerDefinition::default();
        let definition = self.definitions.layers.iter().find(|it| it.uid == layer.layer_def_uid);
        let definition = definition.unwrap_or(&unknown);
        let mut outer = self.empty_layer(layer, definition)?;
        if layer.kind == "Entities" {
            outer.content = Content::Objects(self.entities(&layer.entity_instances)?);
            return self.out.add_layer(Layer { own_grid: None, ..outer }).map(drop);
        }
        let grid = self.out.map.grid_of(&outer);
        let mut planes = self.planes(layer, definition, grid)?;
        if layer.kind != "IntGrid" && planes.len() == 1 {
            outer.content = Content::Tiles(planes.remove(0));
            return self.out.add_layer(outer).map(drop);
        }

        // The first member has the group's name, so that reading a cell by that name finds it.
        let member = |name: String, cells| Layer {
            name,
            visible: true,
            properties: "{}".into(),
            content: Content::Tiles(cells),
            ..outer.clone()
        };
        let group = self.out.add_layer(outer.clone())?;
        let first = match layer.kind == "IntGrid" {
            true => Layer {
                visible: false,
                ..member(layer.name.clone(), self.int_values(layer, grid)?)
            },
            false => member(layer.name.clone(), planes.remove(0)),
        };
        self.out.add_layer(first)?;
        for (number, cells) in (2..).zip(planes) {
            self.out.add_layer(member(format!("{} {number}", layer.name), cells))?;
        }
        self.out.close_group(group);
        Ok(())
    }

    fn empty_layer(&self, layer: &file::Layer, definition: &LayerDefinition) -> Result<Layer> {
        let grid =
            within_limit(Grid { left: 0, top: 0, columns: layer.columns, rows: layer.rows })?;
        let own_grid = (grid, [checked_cell_size(layer.grid_size)?; 2]);
        let factors = [definition.parallax_factor_x, definition.parallax_factor_y];
        if definition.parallax_scaling && factors != [0.0; 2] {
            self.job
                .warn(error!("layer {:?} scrolls with parallax, but is not scaled", layer.name));
        }
        let values = definition.int_grid_values.iter();
        let names: Properties =
            values.filter_map(|it| Some((it.identifier.clone()?, it.value?.into()))).collect();
        Ok(Layer {
            visible: layer.visible.unwrap_or(true),
            offset: [layer.offset_x, layer.offset_y],
            parallax: factors.map(|factor| 1.0 - factor),
            opacity: opacity_byte(layer.opacity.unwrap_or(1.0)),
            properties: to_json(names),
            own_grid: Some(own_grid)
                .filter(|&it| it != (self.out.map.grid, self.out.map.cell_size)),
            ..plain_layer(&layer.name, Content::Group(0))
        })
    }

    fn int_values(&mut self, layer: &file::Layer, grid: Grid) -> Result<Vec<Cell>> {
        let (found, count) = (layer.int_grid_csv.len(), grid.count());
        ensure!(found == count, "there are {found} cells where {count} belong; save it in LDtk 1");
        self.out.spend(count * 4)?;
        Ok(layer.int_grid_csv.iter().copied().map(Cell).collect())
    }

    /// What a layer shows, as at least one plane of cells.
    fn planes(
        &mut self,
        layer: &file::Layer,
        definition: &LayerDefinition,
        grid: Grid,
    ) -> Result<Vec<Vec<Cell>>> {
        self.out.spend(grid.count() * 4)?;
        if layer.kind == "IntGrid" && layer.tileset.is_none() {
            return Ok(vec![self.colored_cells(layer, definition, grid)?]);
        }
        let (cell_size, planes) = (layer.grid_size.into(), vec![vec![Cell(0); grid.count()]]);
        let mut planes = Planes { grid, cell_size, planes, top: vec![None; grid.count()] };
        if let Some(&sheet) =
            layer.tileset.and_then(|uid| self.sheets.get(&uid)).filter(|_| grid.count() > 0)
        {
            // Rules place their tiles exactly; painted ones are still to be moved by the pivot.
            let spare = f64::from(layer.grid_size) - f64::from(sheet.tile_size);
            let shift =
                [definition.tile_pivot_x, definition.tile_pivot_y].map(|it| (it * spare) as i32);
            let ruled = layer.auto_layer_tiles.iter().map(|tile| (tile, [0; 2]));
            for (tile, shift) in ruled.chain(layer.grid_tiles.iter().map(|tile| (tile, shift))) {
                self.place(&mut planes, sheet, tile, shift)?;
            }
        }
        Ok(planes.planes)
    }

    /// An int grid with no rules shows each value's colour, or its tile.
    fn colored_cells(
        &mut self,
        layer: &file::Layer,
        definition: &LayerDefinition,
        grid: Grid,
    ) -> Result<Vec<Cell>> {
        let (size, mut numbers) = ([layer.grid_size; 2], std::collections::BTreeMap::new());
        for (position, value) in (1..).zip(&definition.int_grid_values) {
            let recipe = match value.tile.filter(|it| self.sheets.contains_key(&it.tileset_uid)) {
                Some(rect) => Recipe::Fitted { rect, size, fit: Fit::Stretch },
                None => {
                    Recipe::Solid { color: parse_color(&value.color).map_or(0, |it| it.0), size }
                }
            };
            numbers.insert(value.value.unwrap_or(position), self.made_tile(recipe)?);
        }
        let number = |index| numbers.get(layer.int_grid_csv.get(index)?).copied();
        Ok((0..grid.count()).map(|index| Cell(number(index).unwrap_or(0))).collect())
    }

    fn place(
        &mut self,
        planes: &mut Planes,
        sheet: Sheet,
        tile: &Placed,
        shift: [i32; 2],
    ) -> Result<()> {
        let Some(mut number) = sheet.number_at(tile.src) else {
            self.job.warn(error!("some tiles lie outside their tileset, and are left out"));
            return Ok(());
        };
        let corner = [0, 1].map(|axis| i64::from(tile.px[axis]) + i64::from(shift[axis]));
        let home = planes.cell_at(tile.px.map(i64::from));
        // A map's tile stands on the bottom left corner of its cell.
        let side = i64::from(sheet.tile_size);
        let moved = [
            corner[0] - home[0] * planes.cell_size,
            corner[1] + side - (home[1] + 1) * planes.cell_size,
        ];
        let [Ok(x), Ok(y)] = moved.map(i16::try_from) else { return Ok(()) };
        let alpha = opacity_byte(tile.alpha.unwrap_or(1.0));
        if ([x, y], alpha) != ([0; 2], 0xff) {
            number = self.made_tile(Recipe::Changed { number, offset: [x, y], alpha })?;
        }
        let (plane, index, reach) = planes.cover(home, corner, side);
        // Counted as memory, which also bounds the time that huge tiles take.
        self.out.spend(reach)?;
        if plane == planes.planes.len() {
            ensure!(plane < MAX_LAYERS, "its tiles are piled over {MAX_LAYERS} deep");
            self.out.spend(planes.grid.count() * 4)?;
            planes.planes.push(vec![Cell(0); planes.grid.count()]);
        }
        planes.planes[plane][index] =
            Cell::new(number, [tile.flips & 1 != 0, tile.flips & 2 != 0, false]);
        Ok(())
    }
}

impl Planes {
    /// The cell nearest to a pixel.
    fn cell_at(&self, pixel: [i64; 2]) -> [i64; 2] {
        let last = [self.grid.columns, self.grid.rows].map(|count| i64::from(count) - 1);
        [0, 1].map(|axis| pixel[axis].div_euclid(self.cell_size).clamp(0, last[axis]))
    }

    /// Finds the lowest plane where a tile in the cell `home` is drawn after all that it overlaps.
    /// Gives that, the cell's index, and how many cells the tile reaches.
    fn cover(&mut self, home: [i64; 2], corner: [i64; 2], side: i64) -> (usize, usize, usize) {
        let columns = i64::from(self.grid.columns);
        let index = (home[1] * columns + home[0]) as u32;
        let ([left, top], [right, bottom]) =
            (self.cell_at(corner), self.cell_at(corner.map(|it| it + side - 1)));
        let reached = (top..=bottom)
            .flat_map(|row| (left..=right).map(move |it| (row * columns + it) as usize));
        let reached = reached.chain([index as usize]);
        // Within a plane, cells are drawn in the order of their indices.
        let below = reached.clone().filter_map(|at| self.top[at]).max();
        let plane = below.map_or(0, |(plane, earlier)| plane + u32::from(earlier >= index));
        reached.clone().for_each(|at| self.top[at] = Some((plane, index)));
        (plane as usize, index as usize, reached.count())
    }
}
