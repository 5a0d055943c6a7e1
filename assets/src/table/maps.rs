//! The encoding of a map.

use super::wire::{Reader, Wire, Writer, record};
use crate::Map;
use crate::error::{Result, error};
use crate::map::{Cell, Content, Grid, Layer, Mode, Object, Tile};
use crate::map::{MAX_CELLS, MAX_FRAMES, MAX_LAYERS, MAX_OBJECTS, MAX_TILES};

pub(super) fn write(map: &Map, out: &mut Writer) {
    map.write(out);
    if map.layers.iter().any(|layer| layer.own_grid.is_some()) {
        map.layers.iter().for_each(|layer| layer.own_grid.write(out));
    }
}

pub(super) fn read(reader: &mut Reader) -> Result<Map> {
    let mut map: Map = reader.read()?;
    if reader.left() > 0 {
        for layer in &mut map.layers {
            layer.own_grid = reader.read()?;
        }
    }
    map.validate()?;
    Ok(map)
}

record!(Map {
    grid, cell_size, reversed, parallax_origin, background, properties,
    images <= MAX_TILES, tiles <= MAX_TILES, layers <= MAX_LAYERS
});
record!(Grid { left, top, columns, rows });
record!(Tile { image, region, size, offset, animation <= MAX_FRAMES, class, properties });
record!(Layer { name, visible, offset, parallax, opacity, tint, mode, properties, content; own_grid });
record!(Object {
    id,
    name,
    class,
    shape,
    position,
    size,
    pivot,
    rotation,
    visible,
    opacity,
    cell,
    points,
    text,
    properties
});

impl Wire for Cell {
    fn write(&self, out: &mut Writer) {
        self.0.write(out);
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        reader.read().map(Self)
    }
}

impl Wire for Mode {
    fn write(&self, out: &mut Writer) {
        (*self as u8).write(out);
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        let number: u8 = reader.read()?;
        let mode = [Self::Normal, Self::Add, Self::Multiply].get(usize::from(number)).copied();
        mode.ok_or_else(|| error!("{number} is not a layer's mode"))
    }
}

impl Wire for Content {
    fn write(&self, out: &mut Writer) {
        match self {
            Self::Tiles(cells) => tagged(0, cells, out),
            Self::Image { image, repeat } => tagged(1, &(*image, *repeat), out),
            Self::Objects(objects) => tagged(2, objects, out),
            Self::Group(members) => tagged(3, members, out),
        }
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        Ok(match reader.read::<u8>()? {
            0 => {
                let count = reader.count(MAX_CELLS, "cells")?;
                Self::Tiles(reader.words(count, |bytes| Cell(u32::from_le_bytes(bytes)))?)
            }
            1 => Self::Image { image: reader.read()?, repeat: reader.read()? },
            2 => Self::Objects(reader.list(MAX_OBJECTS, "objects")?),
            3 => Self::Group(reader.read()?),
            tag => return Err(error!("{tag} is not a kind of layer")),
        })
    }
}

fn tagged(tag: u8, value: &impl Wire, out: &mut Writer) {
    tag.write(out);
    value.write(out);
}
