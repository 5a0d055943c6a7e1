//! Drawing one frame's cels in their order.

use super::blend::{blend, product};
use super::{Cel, LayerKind, Sprite};
use crate::error::{Result, ensure};
use crate::import::bytes::little_endian;
use crate::import::image::Rgba;

/// Linked cels and tiles let a small file ask for a great deal of drawing.
const MAX_PIXELS_DRAWN: u64 = 1 << 30;
/// Each group that is blended as one picture takes a canvas.
const MAX_CANVAS_PIXELS: usize = 1 << 27;

/// Counts the pixels drawn for the whole file.
#[derive(Default)]
pub(super) struct Budget(u64);

pub(super) struct Canvas {
    pub pixels: Vec<Rgba>,
    /// In an indexed sprite, the index that was last drawn at each pixel.
    pub indices: Vec<u8>,
}

impl Budget {
    fn spend(&mut self, pixels: usize) -> Result<()> {
        self.0 += pixels as u64;
        ensure!(self.0 <= MAX_PIXELS_DRAWN, "its cels pass the limit of {MAX_PIXELS_DRAWN} pixels");
        Ok(())
    }
}

impl Sprite {
    /// The picture of the last frame read.
    pub(super) fn compose(&self, budget: &mut Budget) -> Result<Canvas> {
        self.compose_group(None, 1, budget)
    }

    fn blends_as_one(&self, index: usize) -> bool {
        let layer = &self.layers[index];
        self.groups_blend && layer.shown && layer.kind == LayerKind::Group
    }

    /// Draws the members of a group that blends as one picture, or else of the whole sprite.
    fn compose_group(
        &self,
        group: Option<usize>,
        canvases: usize,
        budget: &mut Budget,
    ) -> Result<Canvas> {
        let cels = self.cels.last().map_or(&[][..], Vec::as_slice);
        let area = (self.size[0] * self.size[1]) as usize;
        ensure!(area * canvases <= MAX_CANVAS_PIXELS, "it is too large for its depth of groups");
        budget.spend(area + cels.len() + self.layers.len())?;
        let groups = (0..self.layers.len()).filter(|&layer| self.blends_as_one(layer));
        let mut members: Vec<_> = cels.iter().map(|cel| (cel.layer, Some(cel))).collect();
        members.extend(groups.map(|layer| (layer, None)));
        members.retain(|&(layer, _)| {
            self.layers[layer].group.filter(|&own| self.blends_as_one(own)) == group
        });
        members.sort_by_key(|&(layer, cel)| {
            let lift = cel.map_or(0, |cel| i32::from(cel.lift));
            (layer as i32 + lift, lift)
        });

        let indices = vec![self.transparent_index; area];
        let mut canvas = Canvas { pixels: vec![[0; 4]; area], indices };
        for (index, cel) in members {
            if let Some(cel) = cel {
                self.draw_cel(&mut canvas, cel, budget)?;
                continue;
            }
            let inner = self.compose_group(Some(index), canvases + 1, budget)?;
            let layer = &self.layers[index];
            for (at, pixel) in inner.pixels.into_iter().enumerate() {
                canvas.put(at, pixel, inner.indices[at], layer.mode, layer.opacity);
            }
        }
        Ok(canvas)
    }

    fn draw_cel(&self, canvas: &mut Canvas, cel: &Cel, budget: &mut Budget) -> Result<()> {
        let layer = &self.layers[cel.layer];
        let (tile, source) = match (layer.kind, cel.tile_masks) {
            (LayerKind::Pixels, None) => ([1, 1], &cel.values[..]),
            (LayerKind::Tiles { tileset }, Some(_))
                if let Some(tileset) = self.tilesets.iter().find(|it| it.id == tileset) =>
            {
                (tileset.tile, &tileset.pixels[..])
            }
            _ => return Ok(()),
        };
        let [columns, rows] = [0, 1].map(|axis| {
            let start = i64::from(cel.corner[axis]);
            let end = start + cel.size[axis] as i64 * tile[axis] as i64;
            let [start, end] = [start, end].map(|it| it.clamp(0, self.size[axis].into()) as usize);
            start..end
        });
        budget.spend(columns.len() * rows.len())?;
        let opacity = product(cel.opacity.into(), layer.opacity.into()) as u8;
        for y in rows {
            for x in columns.clone() {
                let inside =
                    |at: usize, axis: usize| (at as i32 - i32::from(cel.corner[axis])) as usize;
                let start = cel.source_pixel([inside(x, 0), inside(y, 1)], tile);
                let value = start.and_then(|it| source.chunks_exact(self.pixel_bytes).nth(it));
                let Some(value) = value else { continue };
                let pixel = self.color(value, layer.is_background);
                canvas.put(y * self.size[0] as usize + x, pixel, value[0], layer.mode, opacity);
            }
        }
        Ok(())
    }

    fn color(&self, value: &[u8], in_background: bool) -> Rgba {
        match *value {
            [red, green, blue, alpha] => [red, green, blue, alpha],
            [grey, alpha] => [grey, grey, grey, alpha],
            [index] if in_background || index != self.transparent_index => {
                self.palette.get(usize::from(index)).copied().unwrap_or_default()
            }
            _ => [0; 4],
        }
    }
}

impl Cel {
    /// Which pixel of its own, or of its tileset, shows at a place inside it.
    fn source_pixel(&self, [x, y]: [usize; 2], [width, height]: [usize; 2]) -> Option<usize> {
        let Some([number, across, down, diagonal]) = self.tile_masks else {
            return Some(y * self.size[0] + x);
        };
        let at = (y / height * self.size[0] + x / width) * 4;
        let value = little_endian(&self.values[at..at + 4]);
        let x = if value & across != 0 { width - 1 - x % width } else { x % width };
        let y = if value & down != 0 { height - 1 - y % height } else { y % height };
        let (x, y) = if value & diagonal != 0 { (y, x) } else { (x, y) };
        let first = ((value & number) as usize).checked_mul(width * height)?;
        first.checked_add(y * width + x).filter(|_| x < width && y < height)
    }
}

impl Canvas {
    fn put(&mut self, at: usize, pixel: Rgba, index: u8, mode: u16, opacity: u8) {
        if pixel[3] != 0 {
            self.pixels[at] = blend(self.pixels[at], pixel, mode, opacity);
            self.indices[at] = index;
        }
    }
}
