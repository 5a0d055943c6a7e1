//! Sprites and pixels that simply cover the screen, which are most of what games draw.
//!
//! These are the shortcuts of their syscalls, and the first thing that the handlers try. Each gives
//! the cycles to charge; or `None` for any other case, and then it has drawn nothing.

use super::draw::near_pixel;
use super::layer::Sprite;
use super::list::LAYERS;
use super::shape::Point;
use super::{Gfx, GfxState, price};
use crate::quick::Each;
use brasa_assets::Region;

impl Gfx {
    /// Whether the pen of this turn would draw a picture as a sprite.
    #[inline(always)]
    pub(super) fn draws_sprites(&self, turn: u64) -> bool {
        let pen = &self.state.pen;
        pen.turn != turn
            || pen.covers_screen() && pen.swaps.is_empty() && pen.style.tint.weight == 0
    }

    /// The same for a pixel.
    #[inline(always)]
    fn draws_dots(&self, turn: u64) -> bool {
        let pen = &self.state.pen;
        pen.turn != turn || pen.covers_screen() && pen.style.pattern == 0
    }

    /// The pixel of the screen that a place is in.
    #[inline(always)]
    fn plain_point(&mut self, turn: u64, place: [f64; 2]) -> Option<Point> {
        let margin = self.seam_margin();
        let pen = self.state.pen.in_turn(turn);
        near_pixel(
            place.each(|it| it + margin),
            self.state.cameras[usize::from(pen.layer) % LAYERS],
        )
    }

    /// For a pen that [draws sprites](Self::draws_sprites), and a cut-out image that has `region`.
    #[inline(always)]
    pub(super) fn plain_sprite(
        &mut self,
        turn: u64,
        (asset, region): (u32, Region),
        place: [f64; 2],
        flips: [bool; 2],
    ) -> Option<u64> {
        let [x, y] = self.plain_point(turn, place)?;
        let GfxState { scene, load, pen, .. } = &mut self.state;
        let area = pen.clip.cut([x, y, x + i64::from(region.width), y + i64::from(region.height)]);
        load.add_call(area.pixels())?;
        if area.pixels() == 0 {
            return Some(0);
        }
        let layer = &mut scene.list.layers[usize::from(pen.layer) % LAYERS];
        // It is partly on the screen, and no image is large enough to reach past 16 bits.
        let (after, corner) = (layer.commands.len() as u32, [x as i16, y as i16]);
        layer.sprites.push(Sprite { after, asset, area, region, corner, flips });
        Some(price::of_sprite(area, self.assets.rules))
    }

    #[inline(always)]
    pub(super) fn plain_pixel(&mut self, turn: u64, place: [f64; 2], color: u16) -> Option<u64> {
        if !self.draws_dots(turn) {
            return None;
        }
        let [x, y] = self.plain_point(turn, place)?;
        let GfxState { scene, load, pen, .. } = &mut self.state;
        let [left, top, right, bottom] = pen.clip.edges();
        if !((left..right).contains(&x) && (top..bottom).contains(&y)) {
            return load.add_call(0).map(|()| 0);
        }
        load.add_call(1)?;
        let layer = &mut scene.list.layers[usize::from(pen.layer) % LAYERS];
        let cycles =
            if layer.add_dot([x as u16, y as u16], color) { price::DOT } else { price::FIRST_DOT };
        Some(if self.assets.rules.drawing_prices { cycles } else { 0 })
    }
}
