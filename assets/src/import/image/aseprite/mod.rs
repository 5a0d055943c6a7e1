//! Aseprite files: each frame's visible layers, put together as Aseprite exports them.

mod blend;
mod chunks;
mod compose;

use super::{Frames, Request, Rgba, keep_palette};
use crate::Tag;
use crate::error::{Result, ensure, error};
use crate::import::bytes::Bytes;

const HEADER_BYTES: usize = 128;
const FRAME_MARK: u16 = 0xf1fa;

/// What the frames read so far have said.
#[derive(Default)]
struct Sprite {
    size: [u32; 2],
    /// 4 for colour, 2 for grey and 1 for indices.
    pixel_bytes: usize,
    layers_have_opacity: bool,
    /// Whether a group is put together first, and then blended as one picture.
    groups_blend: bool,
    transparent_index: u8,
    palette: Vec<Rgba>,
    /// The old kind of palette counts only in a file that has no other.
    has_new_palette: bool,
    layers: Vec<Layer>,
    tilesets: Vec<Tileset>,
    /// For each frame, its cels in the order of their layers.
    cels: Vec<Vec<Cel>>,
    tags: Vec<Tag>,
    unpacked_bytes: usize,
}

struct Layer {
    /// Whether it shows in an export, which needs its groups to show too.
    shown: bool,
    is_background: bool,
    kind: LayerKind,
    /// How many groups it is inside.
    level: u16,
    group: Option<usize>,
    mode: u16,
    opacity: u8,
}

#[derive(Clone, Copy, PartialEq)]
enum LayerKind {
    Pixels,
    Group,
    Tiles { tileset: u32 },
}

struct Tileset {
    id: u32,
    tile: [usize; 2],
    /// The tiles one below another.
    pixels: Vec<u8>,
}

/// What one layer shows in one frame.
#[derive(Clone)]
struct Cel {
    layer: usize,
    corner: [i16; 2],
    opacity: u8,
    /// How many layers it is moved up by.
    lift: i16,
    /// In pixels, or in tiles.
    size: [usize; 2],
    values: std::rc::Rc<Vec<u8>>,
    /// For tiles, the bits of the number and of the flips across, down and about the diagonal.
    tile_masks: Option<[u32; 4]>,
}

pub(super) fn decode(request: Request, bytes: &[u8]) -> Result<Frames> {
    let mut file = Bytes(bytes);
    let mut header = Bytes(file.take(HEADER_BYTES)?);
    let count = header.skip(6)?.u16()?;
    let size = [header.u16()?, header.u16()?].map(u32::from);
    let (depth, flags, speed) = (header.u16()?, header.u32()?, header.u16()?);
    let transparent_index = header.skip(8)?.u8()?;
    let [pixel_width, pixel_height] = header.skip(5)?.array()?;
    ensure!(matches!(depth, 8 | 16 | 32) && count > 0, "its header is damaged");
    let count = if request.still { 1 } else { count };
    Frames::check_count(size, count.into())?;
    if pixel_width != pixel_height && pixel_width.min(pixel_height) > 0 {
        request.warn(error!("its pixels are {pixel_width}:{pixel_height}, and are drawn square"));
    }

    let mut sprite = Sprite {
        size,
        pixel_bytes: usize::from(depth / 8),
        layers_have_opacity: flags & 1 != 0,
        groups_blend: flags & 2 != 0,
        transparent_index,
        ..Sprite::default()
    };
    let (mut frames, mut budget) = (Frames::default(), compose::Budget::default());
    for number in 1..=count {
        let read = sprite.read_frame(request, &mut file);
        let duration = read.map_err(|cause| cause.within(format_args!("frame {number}")))?;
        let canvas = sprite.compose(&mut budget)?;
        let mut image = request.image(size, canvas.pixels)?;
        if sprite.pixel_bytes == 1 {
            keep_palette(&mut image, &sprite.palette, &canvas.indices);
        }
        frames.push(image, if duration == 0 { speed.max(1) } else { duration }.into())?;
    }
    if !request.still {
        frames.tags = usable_tags(request, sprite.tags, count.into());
    }
    Ok(frames)
}

fn usable_tags(request: Request, mut tags: Vec<Tag>, frames: u32) -> Vec<Tag> {
    let mut names = std::collections::BTreeSet::new();
    tags.retain_mut(|tag| {
        tag.last = tag.last.min(frames - 1);
        let usable = tag.first <= tag.last && names.insert(tag.name.clone());
        if !usable {
            request.warn(error!("a tag {:?} is left out: it is empty or a repeat", tag.name));
        }
        usable
    });
    tags
}

impl Sprite {
    /// Reads the chunks of the next frame, and gives its duration.
    fn read_frame(&mut self, request: Request, file: &mut Bytes) -> Result<u16> {
        let length = file.u32()? as usize;
        let mut frame = Bytes(file.take(length.saturating_sub(4))?);
        ensure!(frame.u16()? == FRAME_MARK, "it is damaged");
        let (short_count, duration) = (frame.u16()?, frame.u16()?);
        let long_count = frame.skip(2)?.u32()?;
        let mut cels = Vec::new();
        for _ in 0..if long_count == 0 { short_count.into() } else { long_count } {
            let length = frame.u32()? as usize;
            let mut chunk = Bytes(frame.take(length.saturating_sub(4))?);
            match chunk.u16()? {
                0x0004 => self.read_old_palette(chunk, 255)?,
                0x0011 => self.read_old_palette(chunk, 63)?,
                0x2004 => self.read_layer(chunk)?,
                0x2005 => cels.extend(self.read_cel(chunk)?),
                0x2018 => self.read_tags(chunk)?,
                0x2019 => self.read_palette(chunk)?,
                0x2023 => self.read_tileset(request, chunk)?,
                _ => {}
            }
        }
        cels.sort_by_key(|cel| cel.layer);
        self.cels.push(cels);
        Ok(duration)
    }
}
