//! The rasteriser. It paints a finished frame's list on the screen, or one call on a canvas.
//!
//! The common cases write straight to the screen: solid figures and text, and cut-out pictures in
//! their own colours. All else gathers its pixels in a [strip](surface), which one kernel then mixes
//! in. [`lanes`] says how kernels are written.

mod blit;
mod color;
mod figures;
mod kernels;
mod lanes;
mod map;
mod map_texture;
mod mixing;
mod polygon;
mod round;
mod sampled;
mod scaled;
mod sides;
mod spans;
mod surface;
mod swap_table;
#[cfg(test)]
mod tests;
mod texels;
mod text;
mod texture;
mod triangle;
mod turned_sprite;

use super::area::Area;
use super::assets::GfxAssets;
use super::block::Block;
use super::edits::Edits;
use super::layer::{Layer, Sprite};
use super::list::{Command, Figure, MAX_PIXELS};
use super::paint::{Blend, Mix, Swaps};
use super::{Picture, Scene};
use crate::quick::Each;
use blit::Source;
use lanes::{Level, Simd, vectorised};
use mixing::Mode;
use std::cell::Cell;
use std::mem;
use std::sync::Arc;
use surface::{Brush, Strip, Surface};
use swap_table::SwapTable;

/// Memory that is kept from call to call. Nothing in it has any bearing on later pixels.
#[derive(Default)]
pub(super) struct Scratch {
    /// The instructions to use, if not the best that there are.
    level: Option<Level>,
    strip: Strip,
    swaps: SwapTable,
    coverage: Vec<u64>,
    text: text::Planes,
    /// The colours of `gfx.pixels`.
    padded: Block,
    maps: map_texture::Caches,
}

/// All that commands refer to, but for their swaps.
#[derive(Clone, Copy)]
pub(super) struct Sources<'a> {
    pub assets: &'a GfxAssets,
    pub edits: &'a Edits,
    pub canvases: &'a [Arc<Block>],
}

struct Painter<'a> {
    surface: Surface<'a>,
    sources: Sources<'a>,
    coverage: &'a mut Vec<u64>,
    text: &'a mut text::Planes,
    padded: &'a mut Block,
    maps: &'a mut map_texture::Caches,
    /// A map is charged before its cells are final, so what it paints is bounded again here.
    map_pixels_left: u64,
}

const MAX_MAP_PIXELS: u64 = 2 * MAX_PIXELS;

/// A pure function from a scene and the banks to a picture.
pub(super) fn rasterise(scene: &Scene, assets: &GfxAssets) -> Picture {
    thread_local!(static SCRATCH: Cell<Option<Box<Scratch>>> = const { Cell::new(None) });
    let mut scratch = SCRATCH.take().unwrap_or_default();
    let picture = scratch.rasterise(scene, assets);
    SCRATCH.set(Some(scratch));
    picture
}

impl Scratch {
    fn rasterise(&mut self, scene: &Scene, assets: &GfxAssets) -> Picture {
        let layers = &scene.list.layers;
        // Most frames begin by clearing the screen.
        let (mut picture, mut done) = match layers[0].commands.first() {
            Some(Command { area: Area::SCREEN, style, figure: Figure::Fill(color) })
                if style.mix == Mix::COVER =>
            {
                (Picture::filled(*color), 1)
            }
            _ => (Picture::default(), 0),
        };
        let Self { level, strip, swaps, coverage, text, padded, maps } = self;
        // The last frame may have been another cartridge's.
        maps.forget();
        strip.forget_images();
        let level = level.unwrap_or_else(Level::new);
        let surface = Surface::of_screen(&mut picture, level, strip);
        let sources = Sources { assets, edits: &scene.edits, canvases: &scene.list.canvases };
        let mut painter = Painter {
            surface,
            sources,
            coverage,
            text,
            padded,
            maps,
            map_pixels_left: MAX_MAP_PIXELS,
        };
        for (above, layer) in (1..).zip(layers) {
            vectorised!(
                level,
                draw_layer(&mut painter, layer, mem::take(&mut done), &scene.list.swaps, swaps)
            );
            if above == scene.unfaded && scene.fade.weight > 0 {
                let mix = Mix { blend: Blend::Normal, opacity: scene.fade.weight };
                painter.surface.fill(Area::SCREEN, scene.fade.color, mix);
            }
        }
        picture
    }

    /// Paints a command on a canvas, or erases with it. Gives the pixels of maps that it painted.
    pub fn paint(
        &mut self,
        canvas: &mut Block,
        erases: bool,
        command: &Command,
        swaps: &Swaps,
        sources: Sources,
    ) -> u64 {
        let Self { level, strip, swaps: table, coverage, text, padded, maps } = self;
        let mode = if erases { Mode::Erase } else { Mode::Draw };
        let surface = Surface::of_block(canvas, mode, level.unwrap_or_else(Level::new), strip);
        let swapped = !swaps.is_empty() && command.figure.is_picture();
        let mut painter = Painter {
            surface,
            sources,
            coverage,
            text,
            padded,
            maps,
            map_pixels_left: MAX_MAP_PIXELS,
        };
        painter.draw(command, swapped.then(|| table.of(swaps)));
        MAX_MAP_PIXELS - painter.map_pixels_left
    }
}

/// Draws what follows the first `done` commands. Most of it is sprites and plain rectangles, so
/// their kernels are part of this loop.
#[inline(always)]
fn draw_layer<S: Simd>(
    simd: S,
    painter: &mut Painter,
    layer: &Layer,
    done: usize,
    sets: &[Swaps],
    table: &mut SwapTable,
) {
    let mut sprites =
        &layer.sprites[layer.sprites.partition_point(|it| (it.after as usize) < done)..];
    for drawn in done.. {
        while let [Sprite { after, asset, .. }, ..] = *sprites
            && after as usize == drawn
        {
            let image =
                painter.sources.assets.image(asset).expect("it was found when it was drawn");
            let mut source = Source::of_image(image, image.whole());
            while let Some(sprite) =
                sprites.first().filter(|it| (it.after, it.asset) == (after, asset))
            {
                (source.region, sprites) = (sprite.region, &sprites[1..]);
                let rows = source.rows(sprite.area, sprite.corner.each(i32::from), sprite.flips);
                kernels::copy(simd, painter.surface.colors, Picture::WIDTH, sprite.area, rows);
            }
        }
        let Some(command @ &Command { area, style, .. }) = layer.commands.get(drawn) else { break };
        match command.figure {
            Figure::Fill(color) if style.mix == Mix::COVER => {
                kernels::fill(simd, painter.surface.colors, Picture::WIDTH, area, color);
            }
            _ => {
                let set = style.swaps.filter(|_| command.figure.is_picture());
                painter.draw(command, set.map(|at| table.of(&sets[at as usize])));
            }
        }
    }
}

impl Painter<'_> {
    #[inline(never)]
    fn draw(&mut self, &Command { area, style, ref figure }: &Command, swaps: Option<&SwapTable>) {
        let brush = Brush { swaps, tint: style.tint, ..Brush::plain(style.mix) };
        let surface = &mut self.surface;
        match figure {
            Figure::Fill(color) => surface.fill(area, *color, style.mix),
            Figure::Dots(dots) => {
                dots.iter().for_each(|&(at, color)| surface.colors[usize::from(at)] = color);
            }
            Figure::Shape { shape, filled, color } => {
                figures::paint(surface, area, shape, *filled, *color, style);
            }
            Figure::Polygon(polygon) => {
                let coverage = polygon::cover(polygon, style.line_width, area, self.coverage);
                spans::paint(surface, area, polygon.color, style, coverage);
            }
            Figure::Text(text) => self.text(area, text, style.mix),
            Figure::Image { asset, region, placement } => {
                let Some(image) = self.sources.assets.image(*asset) else { return };
                blit::draw(surface, &Source::of_image(image, *region), area, placement, &brush);
            }
            Figure::Canvas { canvas, region, placement } => {
                let source = Source::of_canvas(&self.sources.canvases[*canvas as usize], *region);
                blit::draw(surface, &source, area, placement, &brush);
            }
            Figure::Block(block, placement) => {
                self.padded.copy_padded(block);
                blit::draw(surface, &Source::of_block(self.padded), area, placement, &brush);
            }
            Figure::Map(view) => self.map(area, view, brush),
            Figure::Textured(textured) => self.textured(area, textured, brush),
        }
    }
}
