//! The checks that a map passes before anything draws it.

use super::{Content, Grid, Layer, Map, Object, Tile};
use crate::error::{Result, ensure};
use crate::{Image, Region};

/// Keeps pixel arithmetic far from overflow.
const MAX_DISTANCE: f64 = 1e9;
/// Games look things up by name, at a price that does not count its bytes.
const MAX_NAME_BYTES: usize = 255;
/// Parsed, properties take many times the room of their text.
const MAX_PROPERTY_BYTES: usize = 256 << 10;

impl Map {
    /// Establishes everything that drawing relies on.
    pub(crate) fn validate(&self) -> Result<()> {
        check_grid(self.grid, self.cell_size)?;
        check_distances(&self.parallax_origin)?;
        check_properties(&self.properties)?;
        for (number, tile) in (1..).zip(&self.tiles) {
            self.check_tile(tile).map_err(|cause| cause.within(format_args!("tile {number}")))?;
        }
        for (index, layer) in self.layers.iter().enumerate() {
            check_name(&layer.name)?;
            self.check_layer(index, layer)
                .map_err(|cause| cause.within(format_args!("layer {:?}", layer.name)))?;
        }
        Ok(())
    }

    fn check_tile(&self, tile: &Tile) -> Result<()> {
        let image = self.images.get(tile.image as usize);
        ensure!(
            tile.region == Region::default() || image.is_some_and(|it| it.contains(tile.region)),
            "it lies outside its image"
        );
        tile.animation.iter().try_for_each(|&(number, _)| self.check_number(number))?;
        check_name(&tile.class)?;
        check_properties(&tile.properties)
    }

    fn check_layer(&self, index: usize, layer: &Layer) -> Result<()> {
        check_distances([layer.offset, layer.parallax].as_flattened())?;
        check_grid(self.grid_of(layer), self.cell_size_of(layer))?;
        match &layer.content {
            Content::Tiles(cells) => {
                ensure!(
                    cells.len() == self.grid_of(layer).count(),
                    "its cells do not fill the map"
                );
                cells.iter().try_for_each(|cell| self.check_number(cell.tile()))?;
            }
            Content::Image { image, .. } => {
                ensure!((*image as usize) < self.images.len(), "its image is missing");
            }
            Content::Objects(objects) => objects.iter().try_for_each(|it| self.check_object(it))?,
            Content::Group(members) => {
                ensure!((*members as usize) < self.layers.len() - index, "members are missing");
            }
        }
        check_properties(&layer.properties)
    }

    fn check_object(&self, object: &Object) -> Result<()> {
        let angle = [object.rotation; 2];
        check_distances([object.position, object.size, object.pivot, angle].as_flattened())?;
        check_distances(object.points.as_flattened())?;
        self.check_number(object.cell.tile())?;
        check_name(&object.name).and(check_name(&object.class))?;
        check_properties(&object.properties)
    }

    fn check_number(&self, number: u32) -> Result<()> {
        ensure!(number as usize <= self.tiles.len(), "tile {number} is in no tileset");
        Ok(())
    }
}

fn check_grid(Grid { left, top, columns, rows }: Grid, cell_size: [u16; 2]) -> Result<()> {
    let side = 1..=Image::MAX_SIDE as u16;
    ensure!(cell_size.iter().all(|size| side.contains(size)), "bad size of cell");
    check_distances(&[left.into(), top.into(), columns.into(), rows.into()])
}

fn check_distances(values: &[f64]) -> Result<()> {
    for value in values {
        let near = value.abs() <= MAX_DISTANCE;
        ensure!(near, "{value} is beyond the limit of {MAX_DISTANCE} for a position or size");
    }
    Ok(())
}

fn check_name(name: &str) -> Result<()> {
    ensure!(name.len() <= MAX_NAME_BYTES, "a name or class is over {MAX_NAME_BYTES} bytes");
    Ok(())
}

fn check_properties(text: &str) -> Result<()> {
    let small = text.len() <= MAX_PROPERTY_BYTES;
    ensure!(small, "its properties are over {} KiB", MAX_PROPERTY_BYTES >> 10);
    let valid = text == "{}" || serde_json::from_str::<serde_json::Map<_, _>>(text).is_ok();
    ensure!(valid, "its properties are not a JSON object");
    Ok(())
}
