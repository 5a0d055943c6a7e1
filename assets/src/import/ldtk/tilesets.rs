//! The tile numbers of a level: its int grids' values, and then its tilesets.

use serde_json::Value;

use super::file::{Layer, Tileset};
use super::{Importer, checked_cell_size};
use crate::Region;
use crate::error::{Result, error};
use crate::import::beside;
use crate::import::map_builder::{Properties, to_json};

/// A tileset that has an image.
#[derive(Clone, Copy)]
pub(super) struct Sheet {
    pub image: u32,
    pub tile_size: u16,
    first: u32,
    columns: u32,
    rows: u32,
    padding: u32,
    /// From one tile to the next.
    stride: u32,
}

impl Sheet {
    /// The number of the tile whose corner is at this place of the image.
    pub fn number_at(self, corner: [u16; 2]) -> Option<u32> {
        let [column, row] = corner.map(|at| {
            let inside = u32::from(at).checked_sub(self.padding)?;
            inside.is_multiple_of(self.stride).then(|| inside / self.stride)
        });
        let (column, row) =
            (column.filter(|&it| it < self.columns)?, row.filter(|&it| it < self.rows)?);
        Some(self.first + row * self.columns + column)
    }
}

impl Importer<'_> {
    /// A value's class is its name in the first layer that names it.
    pub(super) fn add_int_values(&mut self, layers: &[Layer]) -> Result<()> {
        for definition in &self.definitions.layers {
            for (position, value) in (1..).zip(&definition.int_grid_values) {
                let tile = self.out.tile_mut(value.value.unwrap_or(position).max(1))?;
                if tile.class.is_empty() {
                    tile.class = value.identifier.clone().unwrap_or_default();
                }
            }
        }
        let highest = layers.iter().flat_map(|layer| &layer.int_grid_csv).max();
        highest.filter(|&&it| it > 0).map_or(Ok(()), |&it| self.out.tile_mut(it).map(drop))
    }

    /// Every tileset has its numbers, so that they are the same in each level of a project.
    /// Only those that this level uses have their pictures.
    pub(super) fn add_tilesets(&mut self, layers: &[Layer]) -> Result<()> {
        let mut used: std::collections::BTreeSet<i64> =
            layers.iter().filter_map(|it| it.tileset).collect();
        let entities = layers.iter().flat_map(|layer| &layer.entity_instances);
        used.extend(entities.filter_map(|entity| entity.tile.get("tilesetUid")?.as_i64()));
        let values = self.definitions.layers.iter().flat_map(|layer| &layer.int_grid_values);
        used.extend(values.filter_map(|value| Some(value.tile?.tileset_uid)));
        for tileset in &self.definitions.tilesets {
            let added = self.add_tileset(tileset, used.contains(&tileset.uid));
            added
                .map_err(|cause| cause.within(format_args!("tileset {:?}", tileset.identifier)))?;
        }
        Ok(())
    }

    fn add_tileset(&mut self, tileset: &Tileset, used: bool) -> Result<()> {
        let Some(name) = &tileset.rel_path else {
            if used {
                let name = &tileset.identifier;
                self.job
                    .warn(error!("tileset {name:?} has no image file, so its tiles are not drawn"));
            }
            return Ok(());
        };
        let tile_size = checked_cell_size(tileset.tile_grid_size)?;
        let (padding, stride) =
            (u32::from(tileset.padding), u32::from(tile_size) + u32::from(tileset.spacing));
        // LDtk counts a tile that is cut short by the edge.
        let [columns, rows] = [tileset.px_wid, tileset.px_hei]
            .map(|it| it.saturating_sub(2 * padding).div_ceil(stride));
        let (first, count) = (self.out.map.tiles.len() as u32 + 1, columns.saturating_mul(rows));
        if count > 0 {
            self.out.tile_mut(count.saturating_add(first - 1))?;
        }
        if !used {
            return Ok(());
        }
        let image = self.out.image_file(beside(self.job.path, name), None)?;
        self.sheets
            .insert(tileset.uid, Sheet { image, tile_size, first, columns, rows, padding, stride });
        for id in 0..count {
            let corner = [id % columns, id / columns]
                .map(|it| it.saturating_mul(stride).saturating_add(padding));
            let region = self.clipped(image, corner, [tile_size; 2]);
            let tile = self.out.tile_mut(first + id)?;
            (tile.image, tile.region, tile.size) = (image, region, region.size());
            // A tile stands on the bottom of its cell, so one that is cut short is moved up.
            tile.offset[1] = region.height as i16 - tile_size as i16;
        }
        self.describe_tiles(tileset, first, count)
    }

    /// As much of a rectangle as is inside an image.
    pub(super) fn clipped(&self, image: u32, [x, y]: [u32; 2], size: [u16; 2]) -> Region {
        let image = &self.out.map.images[image as usize];
        let room = [image.width().saturating_sub(x), image.height().saturating_sub(y)];
        let [width, height] = [0, 1].map(|axis| size[axis].min(room[axis] as u16));
        match width.min(height) {
            0 => Region::default(),
            _ => Region { x: x as u16, y: y as u16, width, height },
        }
    }

    /// A tile's class is its first enum tag. Its properties are its `tags` and its custom `data`.
    fn describe_tiles(&mut self, tileset: &Tileset, first: u32, count: u32) -> Result<()> {
        let mut described = std::collections::BTreeMap::<u32, Properties>::new();
        for tag in &tileset.enum_tags {
            for &id in &tag.tile_ids {
                self.out.spend(tag.enum_value_id.len() + size_of::<Value>())?;
                let tags = described
                    .entry(id)
                    .or_default()
                    .entry("tags")
                    .or_insert(Value::Array(Vec::new()));
                tags.as_array_mut()
                    .into_iter()
                    .for_each(|it| it.push(tag.enum_value_id.as_str().into()));
            }
        }
        for custom in &tileset.custom_data {
            described
                .entry(custom.tile_id)
                .or_default()
                .insert("data".into(), custom.data.as_str().into());
        }
        for (id, properties) in described.into_iter().filter(|&(id, _)| id < count) {
            let tile = self.out.tile_mut(first + id)?;
            tile.class =
                properties.get("tags").and_then(|it| it[0].as_str()).unwrap_or_default().into();
            tile.properties = to_json(properties);
        }
        Ok(())
    }
}
