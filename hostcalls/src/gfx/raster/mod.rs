//! The rasteriser. It paints a finished frame's list on the screen, or one call on a canvas.
//!
//! The common cases write straight to the screen: solid figures, and cut-out pictures that are only
//! moved. All else gathers its pixels in a [strip](surface), which one kernel then mixes in.

mod blit;
mod figures;
mod kernels;
mod map;
mod map_texture;
mod mixing;
mod polygon;
mod sampled;
mod sides;
mod spans;
mod surface;
mod swap_table;
mod text;
mod texture;
mod triangle;
mod turned_sprite;

use super::area::Area;
use super::assets::GfxAssets;
use super::block::Block;
use super::edits::Edits;
use super::list::{Command, Figure, MAX_PIXELS};
use super::paint::{Blend, Mix, Swaps};
use super::placement::Placement;
use super::{Picture, Scene};
use blit::Source;
use brasa_assets::Region;
use mixing::Mode;
use std::sync::Arc;
use surface::{Brush, Strip, Surface};
use swap_table::SwapTable;

/// Memory that is kept from call to call. Nothing in it has any bearing on later pixels.
#[derive(Default)]
pub(super) struct Scratch {
    strip: Strip,
    swaps: SwapTable,
    coverage: Vec<u64>,
    text: text::Planes,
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
    /// A map is charged before its cells are final, so what it paints is bounded again here.
    map_pixels_left: u64,
}

const MAX_MAP_PIXELS: u64 = 2 * MAX_PIXELS;

/// A pure function from a scene and the banks to a picture.
pub(super) fn rasterise(scene: &Scene, assets: &GfxAssets) -> Picture {
    let mut picture = Picture::default();
    let Scratch { strip, swaps, coverage, text } = &mut Scratch::default();
    let surface = Surface::of_screen(&mut picture, strip);
    let sources = Sources { assets, edits: &scene.edits, canvases: &scene.list.canvases };
    let mut painter = Painter { surface, sources, coverage, text, map_pixels_left: MAX_MAP_PIXELS };
    for (above, commands) in (1..).zip(&scene.list.layers) {
        for command in commands {
            let listed = command.style.swaps.filter(|_| command.figure.is_picture());
            painter.draw(command, listed.map(|at| swaps.of(&scene.list.swaps[at as usize])));
        }
        if above == scene.unfaded && scene.fade.weight > 0 {
            let mix = Mix { blend: Blend::Normal, opacity: scene.fade.weight };
            painter.surface.fill(Area::SCREEN, scene.fade.color, mix);
        }
    }
    picture
}

impl Scratch {
    /// Paints a command on a canvas, or erases with it. Gives the pixels of maps that it painted.
    pub fn paint(
        &mut self,
        canvas: &mut Block,
        erases: bool,
        command: &Command,
        swaps: &Swaps,
        sources: Sources,
    ) -> u64 {
        let Self { strip, swaps: table, coverage, text } = self;
        let surface =
            Surface::of_block(canvas, if erases { Mode::Erase } else { Mode::Draw }, strip);
        let swapped = !swaps.is_empty() && command.figure.is_picture();
        let mut painter =
            Painter { surface, sources, coverage, text, map_pixels_left: MAX_MAP_PIXELS };
        painter.draw(command, swapped.then(|| table.of(swaps)));
        MAX_MAP_PIXELS - painter.map_pixels_left
    }
}

impl Painter<'_> {
    #[inline(always)]
    fn draw(&mut self, command: &Command, swaps: Option<&SwapTable>) {
        let brush = Brush { swaps, tint: command.style.tint, ..Brush::plain(command.style.mix) };
        match &command.figure {
            Figure::Image { asset, region, placement } => {
                self.image(command.area, *asset, *region, placement, &brush)
            }
            _ => self.draw_any(command, brush),
        }
    }

    /// Most commands are sprites, so this is kept clear of the others' code.
    #[inline(always)]
    fn image(
        &mut self,
        area: Area,
        asset: u32,
        region: Region,
        placement: &Placement,
        brush: &Brush,
    ) {
        if let Some(image) = self.sources.assets.image(asset) {
            blit::draw(&mut self.surface, &Source::of_image(image, region), area, placement, brush);
        }
    }

    #[inline(never)]
    fn draw_any(&mut self, &Command { area, style, ref figure }: &Command, brush: Brush) {
        let surface = &mut self.surface;
        match figure {
            Figure::Fill(color) => surface.fill(area, *color, style.mix),
            Figure::Shape { shape, filled, color } => {
                figures::paint(surface, area, shape, *filled, *color, style);
            }
            Figure::Polygon(polygon) => {
                let coverage = polygon::cover(polygon, style.line_width, area, self.coverage);
                spans::paint(surface, area, polygon.color, style, coverage);
            }
            Figure::Text(text) => self.text(area, text, style.mix),
            Figure::Image { asset, region, placement } => {
                self.image(area, *asset, *region, placement, &brush)
            }
            Figure::Canvas { canvas, region, placement } => {
                let source = Source::of_canvas(&self.sources.canvases[*canvas as usize], *region);
                blit::draw(surface, &source, area, placement, &brush);
            }
            Figure::Block(block, placement) => {
                blit::draw(surface, &Source::of_block(block), area, placement, &brush);
            }
            Figure::Map(view) => self.map(area, view, brush),
            Figure::Textured(textured) => self.textured(area, textured, brush),
        }
    }
}
