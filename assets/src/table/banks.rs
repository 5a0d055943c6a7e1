//! The encoding of each kind of bank.

use super::Bank;
use super::wire::{Reader, Wire, Writer, record};
use crate::error::{Result, ensure, error};
use crate::map::{Cell, Content, Grid, Layer, Mode, Object, Tile};
use crate::map::{MAX_CELLS, MAX_FRAMES, MAX_LAYERS, MAX_OBJECTS, MAX_TILES};
use crate::{Image, Map, Region, Sound};

pub(super) fn write(bank: &Bank, out: &mut Writer) {
    match bank {
        Bank::Image(image) => image.write(out),
        Bank::Sound(sound) => sound.write(out),
        Bank::Map(map) => map.write(out),
        Bank::Data(text) => text.to_string().write(out),
    }
}

pub(super) fn read(kind: u8, reader: &mut Reader) -> Result<Bank> {
    Ok(match kind {
        0 => Bank::Image(reader.read::<Image>()?.into()),
        1 => Bank::Sound(reader.read::<Sound>()?.into()),
        2 => {
            let map: Map = reader.read()?;
            map.validate()?;
            Bank::Map(map.into())
        }
        3 => Bank::Data(reader.read::<String>()?.into()),
        _ => return Err(error!("kind {kind} is not image, sound, map or data")),
    })
}

impl Wire for Image {
    fn write(&self, out: &mut Writer) {
        [[self.width, self.height], [self.tile_width, self.tile_height]].write(out);
        self.palette.write(out);
        out.words(self.colors.iter().map(|color| color.to_le_bytes()));
        out.bytes(&self.mask);
        out.bytes(&self.indices);
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        let [[width, height], [tile_width, tile_height]]: [[u16; 2]; 2] = reader.read()?;
        Self::checked_size(width.into(), height.into())?;
        let count = usize::from(width) * usize::from(height);
        let palette: Vec<u32> = reader.list(256, "palette colours")?;
        let colors = reader.words(count, u16::from_le_bytes)?;
        let mask = reader.bytes(count)?.to_vec();
        ensure!(mask.iter().all(|byte| matches!(byte, 0 | 0xff)), "its mask is not 0 or 255");
        let indices = reader.bytes(if palette.is_empty() { 0 } else { count })?.to_vec();
        Self { width, height, tile_width, tile_height, colors, mask, palette, indices }
            .with_tile(tile_width.into(), tile_height.into())
    }
}

impl Wire for Sound {
    fn write(&self, out: &mut Writer) {
        ((self.rate(), self.channels()), self.samples().len() as u32).write(out);
        out.words(self.samples().iter().map(|sample| sample.to_le_bytes()));
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        let ((rate, channels), count): (_, u32) = reader.read()?;
        Self::new(rate, channels, reader.words(count as usize, i16::from_le_bytes)?)
    }
}

record!(Map {
    grid, cell_size, reversed, parallax_origin, background, properties,
    images <= MAX_TILES, tiles <= MAX_TILES, layers <= MAX_LAYERS
});
record!(Grid { left, top, columns, rows });
record!(Region { x, y, width, height });
record!(Tile { image, region, size, offset, animation <= MAX_FRAMES, class, properties });
record!(Layer { name, visible, offset, parallax, opacity, tint, mode, properties, content });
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
            0 => Self::Tiles(reader.list(MAX_CELLS, "cells")?),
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
