//! The encoding of each kind of bank.
//!
//! What a bank gained after the first release follows its older fields, and only if it is used.
//! So a bank that uses none of it keeps the same bytes.

use super::maps;
use super::wire::{Reader, Wire, Writer, record};
use crate::animation::{MAX_FRAMES, MAX_TAGS};
use crate::error::{Result, ensure};
use crate::font_bank::{MAX_GLYPHS, MAX_PAIRS};
use crate::image::Sheet;
use crate::{Animation, Bank, Font, FontGlyph, Image, Kind, Region, Sound, Tag};

pub(super) fn write(bank: &Bank, out: &mut Writer) {
    match bank {
        Bank::Image(image) => write_sheet(image, out),
        Bank::Sound(sound) => sound.write(out),
        Bank::Map(map) => maps::write(map, out),
        Bank::Data(text) => text.to_string().write(out),
        Bank::Font(font) => font.write(out),
    }
}

pub(super) fn read(kind: Kind, reader: &mut Reader) -> Result<Bank> {
    Ok(match kind {
        Kind::Image => Bank::Image(read_sheet(reader)?.into()),
        Kind::Sound => Bank::Sound(reader.read::<Sound>()?.into()),
        Kind::Map => Bank::Map(maps::read(reader)?.into()),
        Kind::Data => Bank::Data(reader.read::<String>()?.into()),
        Kind::Font => Bank::Font(reader.read::<Font>()?.into()),
    })
}

fn write_sheet(image: &Image, out: &mut Writer) {
    image.write(out);
    let Sheet { spacing, margin, .. } = image.sheet;
    if [spacing, margin] != [[0; 2]; 2] || image.animation.is_some() {
        ([spacing, margin], image.animation().cloned()).write(out);
    }
}

fn read_sheet(reader: &mut Reader) -> Result<Image> {
    let image: Image = reader.read()?;
    if reader.left() == 0 {
        return Ok(image);
    }
    let ([spacing, margin], animation): ([[u16; 2]; 2], _) = reader.read()?;
    let [tile, spacing, margin] = [image.sheet.tile, spacing, margin].map(|it| it.map(u32::from));
    let image = image.with_spaced_tiles(tile, spacing, margin)?;
    match animation {
        Some(animation) => image.with_animation(animation),
        None => Ok(image),
    }
}

impl Wire for Image {
    fn write(&self, out: &mut Writer) {
        [[self.width, self.height], self.sheet.tile].write(out);
        self.palette.write(out);
        out.words(self.colors().iter().map(|color| color.to_le_bytes()));
        out.bytes(self.mask());
        out.bytes(self.indices());
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        let [[width, height], [tile_width, tile_height]]: [[u16; 2]; 2] = reader.read()?;
        Self::checked_size(width.into(), height.into())?;
        let count = usize::from(width) * usize::from(height);
        let palette: Vec<u32> = reader.list(256, "palette colours")?;
        let colors = reader.words(count, u16::from_le_bytes)?;
        let mut image = Self::from_planes([width, height], colors, reader.bytes(count)?);
        let indices = reader.bytes(if palette.is_empty() { 0 } else { count })?;
        image.set_palette(palette, indices);
        image.with_tile(tile_width.into(), tile_height.into())
    }
}

impl Wire for Animation {
    fn write(&self, out: &mut Writer) {
        (self.durations().collect::<Vec<_>>(), self.tags().to_vec()).write(out);
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        Self::new(&reader.list(MAX_FRAMES, "frames")?, reader.list(MAX_TAGS, "tags")?)
    }
}

impl Wire for Sound {
    fn write(&self, out: &mut Writer) {
        let plain = if self.is_compressed() { &[] } else { self.samples() };
        ((self.rate(), self.channels()), plain.len() as u32).write(out);
        out.words(plain.iter().map(|sample| sample.to_le_bytes()));
        if self.is_compressed() || self.loop_points().is_some() {
            self.loop_points().map(|it| [it.start, it.end]).write(out);
            self.is_compressed().then(|| self.frames() as u32).write(out);
            out.bytes(self.blocks().unwrap_or_default());
        }
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        let ((rate, channels), count): (_, u32) = reader.read()?;
        let mut sound =
            Self::new(rate, channels, reader.words(count as usize, i16::from_le_bytes)?)?;
        if reader.left() == 0 {
            return Ok(sound);
        }
        let (loop_points, frames): (Option<[u32; 2]>, _) = reader.read()?;
        if let Some(frames) = frames {
            ensure!(count == 0, "it is both plain and compressed");
            sound = Self::from_blocks(rate, channels, frames, reader.rest()?)?;
        }
        match loop_points {
            Some([start, end]) => sound.with_loop(start..end),
            None => Ok(sound),
        }
    }
}

impl Wire for Font {
    fn write(&self, out: &mut Writer) {
        self.image.write(out);
        self.line_height.write(out);
        self.glyphs.write(out);
        self.kerning.write(out);
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        let (image, line_height) = reader.read()?;
        let glyphs = reader.list(MAX_GLYPHS, "characters")?;
        Self::new(image, line_height, glyphs, reader.list(MAX_PAIRS, "kerning pairs")?)
    }
}

record!(Region { x, y, width, height });
record!(Tag { name, first, last, reversed, ping_pong, passes });
record!(FontGlyph { character, region, offset, advance });
