//! The rasteriser: a pure function from a scene and the banks to a picture.

mod blit;
mod kernels;
mod map;

use super::area::Area;
use super::assets::GfxAssets;
use super::list::{Command, Figure, MAX_PIXELS};
use super::paint::{Blend, Mix};
use super::shape::{Shape, Span};
use super::text::Text;
use super::{Picture, Scene};
use blit::{Brush, Source};

struct Canvas<'a> {
    screen: &'a mut [u16],
    scene: &'a Scene,
    assets: &'a GfxAssets,
    /// A map is charged before its cells are final, so what it paints is bounded again here.
    map_pixels_left: u64,
}

pub(super) fn rasterise(scene: &Scene, assets: &GfxAssets) -> Picture {
    let mut picture = Picture::default();
    let screen = picture.pixels_mut();
    let mut canvas = Canvas { screen, scene, assets, map_pixels_left: 2 * MAX_PIXELS };
    for (above, commands) in (1..).zip(&scene.list.layers) {
        commands.iter().for_each(|command| canvas.draw(command));
        if above == scene.unfaded && scene.fade.weight > 0 {
            let mix = Mix { blend: Blend::Normal, opacity: scene.fade.weight };
            canvas.fill(Area::SCREEN, scene.fade.color, mix);
        }
    }
    picture
}

impl Canvas<'_> {
    fn draw(&mut self, &Command { area, style, ref figure }: &Command) {
        let swaps = style.swaps.map(|index| &self.scene.list.swaps[index as usize]);
        let brush = Brush { swaps, tint: style.tint, ..Brush::plain(style.mix) };
        match figure {
            Figure::Fill(color) => self.fill(area, *color, style.mix),
            Figure::Shape { shape, filled, color } => {
                self.shape(area, shape, *filled, *color, style.mix)
            }
            Figure::Text(text) => self.text(area, text, style.mix),
            Figure::Image { asset, region, placement } => {
                if let Some(image) = self.assets.image(*asset) {
                    blit::draw(
                        self.screen,
                        &Source::of_image(image, *region),
                        area,
                        placement,
                        &brush,
                    );
                }
            }
            Figure::Block(block, placement) => {
                blit::draw(self.screen, &Source::of_block(block), area, placement, &brush);
            }
            Figure::Map(view) => self.map(area, view, brush),
        }
    }

    fn fill(&mut self, area: Area, color: u16, mix: Mix) {
        kernels::fill(self.screen, area, color, mix);
    }

    fn shape(&mut self, area: Area, shape: &Shape, filled: bool, color: u16, mix: Mix) {
        for y in area.rows().map(|y| y as i64) {
            let mut fill = |span: Span| {
                let run = area.cut([span.start, y, span.end, y + 1]);
                if run.width() > 0 {
                    self.fill(run, color, mix);
                }
            };
            if filled {
                shape.span(y).into_iter().for_each(&mut fill);
            } else {
                shape.outline(y).into_iter().for_each(&mut fill);
            }
        }
    }

    fn text(&mut self, area: Area, text: &Text, mix: Mix) {
        for (line, edges) in text.lines() {
            let seen = area.cut(edges);
            if seen.pixels() == 0 {
                continue;
            }
            let (block, pose) = text.render(line, edges, seen);
            if let Some((area, placement)) = pose.place(block.size, seen) {
                blit::draw(
                    self.screen,
                    &Source::of_block(&block),
                    area,
                    &placement,
                    &Brush::plain(mix),
                );
            }
        }
    }
}
