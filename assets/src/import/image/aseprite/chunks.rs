//! The chunks that an Aseprite frame is made of.

use flate2::bufread::ZlibDecoder;

use super::{Cel, Layer, LayerKind, Sprite, Tileset};
use crate::Tag;
use crate::error::{Result, ensure, error};
use crate::import::MAX_FILE;
use crate::import::bytes::Bytes;
use crate::import::image::Request;
use crate::table::read_at_most;

const MAX_LAYERS: usize = 4096;
const MAX_GROUP_DEPTH: u16 = 64;

const VISIBLE: u16 = 1;
const BACKGROUND: u16 = 8;
/// A picture to trace, which exports leave out.
const REFERENCE: u16 = 64;

fn name(chunk: &mut Bytes) -> Result<String> {
    let length = chunk.u16()?;
    Ok(String::from_utf8_lossy(chunk.take(length.into())?).into())
}

impl Sprite {
    pub(super) fn read_layer(&mut self, mut chunk: Bytes) -> Result<()> {
        let (flags, kind, level) = (chunk.u16()?, chunk.u16()?, chunk.u16()?);
        let (mode, opacity) = (chunk.skip(4)?.u16()?, chunk.u8()?);
        name(chunk.skip(3)?)?;
        ensure!(self.layers.len() < MAX_LAYERS, "its layers pass the limit of {MAX_LAYERS}");
        ensure!(level <= MAX_GROUP_DEPTH, "its groups pass the limit of {MAX_GROUP_DEPTH} levels");
        let group = self.layers.iter().rposition(|layer| layer.level < level);
        let is_background = flags & BACKGROUND != 0;
        self.layers.push(Layer {
            shown: flags & (VISIBLE | REFERENCE) == VISIBLE
                && group.is_none_or(|group| self.layers[group].shown),
            is_background,
            kind: match kind {
                1 => LayerKind::Group,
                2 => LayerKind::Tiles { tileset: chunk.u32()? },
                _ => LayerKind::Pixels,
            },
            level,
            group,
            mode: if is_background { 0 } else { mode },
            opacity: if self.layers_have_opacity && !is_background { opacity } else { 0xff },
        });
        Ok(())
    }

    /// Gives `None` for a cel that does not show.
    pub(super) fn read_cel(&mut self, mut chunk: Bytes) -> Result<Option<Cel>> {
        let layer = usize::from(chunk.u16()?);
        let corner = [chunk.i16()?, chunk.i16()?];
        let (opacity, kind, lift) = (chunk.u8()?, chunk.u16()?, chunk.i16()?);
        chunk.skip(5)?;
        if !self.layers.get(layer).is_some_and(|layer| layer.shown) {
            return Ok(None);
        }
        if kind == 1 {
            let cels = self.cels.get(usize::from(chunk.u16()?)).map_or(&[][..], Vec::as_slice);
            let linked = cels.binary_search_by_key(&layer, |cel| cel.layer).ok();
            return Ok(linked.map(|index| Cel { corner, opacity, lift, ..cels[index].clone() }));
        }
        let size = [chunk.u16()?, chunk.u16()?].map(usize::from);
        let bytes = |each: usize| (size[0] * size[1]).saturating_mul(each);
        let (values, tile_masks) = match kind {
            0 => (chunk.take(bytes(self.pixel_bytes))?.into(), None),
            2 => (self.unpack(chunk.0, bytes(self.pixel_bytes))?, None),
            3 => {
                ensure!(chunk.u16()? == 32, "its tiles do not have 32 bits");
                let masks = [chunk.u32()?, chunk.u32()?, chunk.u32()?, chunk.u32()?];
                (self.unpack(chunk.skip(10)?.0, bytes(4))?, Some(masks))
            }
            _ => return Err(error!("it has an unknown kind of cel ({kind})")),
        };
        Ok(Some(Cel { layer, corner, opacity, lift, size, values: values.into(), tile_masks }))
    }

    pub(super) fn read_tileset(&mut self, request: Request, mut chunk: Bytes) -> Result<()> {
        const HAS_PIXELS: u32 = 2;
        let (id, flags, count) = (chunk.u32()?, chunk.u32()?, chunk.u32()? as usize);
        let tile = [chunk.u16()?, chunk.u16()?].map(usize::from);
        let name = name(chunk.skip(16)?)?;
        ensure!(self.tilesets.len() < MAX_LAYERS, "its tilesets pass the limit of {MAX_LAYERS}");
        ensure!(!tile.contains(&0), "the tiles of tileset {name:?} have no size");
        if flags & HAS_PIXELS == 0 {
            request.warn(error!("tileset {name:?} is in another file, so its tiles are left out"));
            return Ok(());
        }
        // A link to another file can come before the pixels' length.
        chunk.skip(if flags & 1 == 0 { 4 } else { 12 })?;
        let size = (tile[0] * tile[1]).saturating_mul(count).saturating_mul(self.pixel_bytes);
        let pixels = self.unpack(chunk.0, size)?;
        self.tilesets.push(Tileset { id, tile, pixels });
        Ok(())
    }

    fn unpack(&mut self, packed: &[u8], size: usize) -> Result<Vec<u8>> {
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(size);
        let most = MAX_FILE >> 20;
        ensure!(self.unpacked_bytes <= MAX_FILE, "unpacked, it passes the limit of {most} MiB");
        let bytes = read_at_most(ZlibDecoder::new(packed), size)?;
        ensure!(bytes.len() >= size, "a picture in it is cut off");
        Ok(bytes)
    }

    pub(super) fn read_tags(&mut self, mut chunk: Bytes) -> Result<()> {
        let count = chunk.u16()?;
        chunk.skip(8)?;
        for _ in 0..count {
            let [first, last] = [chunk.u16()?, chunk.u16()?].map(u32::from);
            let (direction, passes) = (chunk.u8()?, chunk.u16()?);
            let (reversed, ping_pong) = (direction & 1 != 0, direction & 2 != 0);
            let name = name(chunk.skip(10)?)?;
            self.tags.push(Tag { name, first, last, reversed, ping_pong, passes });
        }
        Ok(())
    }

    pub(super) fn read_palette(&mut self, mut chunk: Bytes) -> Result<()> {
        let (size, first, last) = (chunk.u32()?, chunk.u32()?, chunk.u32()?);
        chunk.skip(8)?;
        self.has_new_palette = true;
        self.palette.resize(size.min(256) as usize, [0, 0, 0, 0xff]);
        for index in first..=last.min(255) {
            let (flags, color) = (chunk.u16()?, chunk.array()?);
            if flags & 1 != 0 {
                name(&mut chunk)?;
            }
            self.set_color(index as usize, color);
        }
        Ok(())
    }

    /// Reads runs of colours whose channels go up to `full`.
    pub(super) fn read_old_palette(&mut self, mut chunk: Bytes, full: u32) -> Result<()> {
        let mut index = 0;
        for _ in 0..if self.has_new_palette { 0 } else { chunk.u16()? } {
            let [skipped, count] = chunk.array()?.map(usize::from);
            index += skipped;
            for _ in 0..if count == 0 { 256 } else { count } {
                let [red, green, blue] =
                    chunk.array()?.map(|it| (u32::from(it) * 255 / full) as u8);
                self.set_color(index, [red, green, blue, 0xff]);
                index += 1;
            }
        }
        Ok(())
    }

    fn set_color(&mut self, index: usize, color: [u8; 4]) {
        if index < 256 {
            self.palette.resize(self.palette.len().max(index + 1), [0, 0, 0, 0xff]);
            self.palette[index] = color;
        }
    }
}
