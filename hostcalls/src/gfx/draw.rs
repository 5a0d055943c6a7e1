//! Sending a call's figure to its target: into the frame's list, or at once onto a canvas.

use super::area::{Area, SEAM_MARGIN};
use super::block::Block;
use super::list::{Command, Figure, Load, MAX_PIXELS, Style};
use super::paint::Mix;
use super::pen::Pen;
use super::quick::Each;
use super::quick::floor;
use super::raster::Sources;
use super::{Gfx, GfxState, price};
use crate::faults::limit;
use brasa_vm::{Call, Fault};
use std::sync::Arc;

/// A figure and the part of its box that is inside the clip; `None` if there is nothing to see.
pub(super) type Drawn = Option<(Area, Figure)>;

impl Gfx {
    /// The settings of the turn that `call` belongs to.
    #[inline(always)]
    pub(super) fn pen(&mut self, call: &Call) -> &mut Pen {
        let pen = &mut self.state.pen;
        if pen.turn != call.turn() {
            pen.begin_turn(call.turn());
        }
        pen
    }

    /// That of the target, or on the screen that of the layer.
    #[inline(always)]
    pub(super) fn camera(&mut self, call: &Call) -> &mut [f64; 2] {
        let &mut Pen { layer, target, .. } = self.pen(call);
        match target {
            None => &mut self.state.cameras[usize::from(layer)],
            Some(target) => &mut self.state.canvases.all[usize::from(target.canvas)].camera,
        }
    }

    /// The whole pixel of the target that arguments `first` and `first + 1` are in.
    #[inline(always)]
    pub(super) fn point(&mut self, call: &Call, first: usize) -> [f64; 2] {
        let (camera, margin) = (*self.camera(call), self.seam_margin());
        [0, 1].each(|axis| floor(call.float(first + axis) + margin) - camera[axis])
    }

    /// As [`Self::point`], with the fraction.
    #[inline(always)]
    pub(super) fn place(&mut self, call: &Call, first: usize) -> [f64; 2] {
        let camera = *self.camera(call);
        [0, 1].each(|axis| call.float(first + axis) - camera[axis])
    }

    #[inline(always)]
    pub(super) fn seam_margin(&self) -> f64 {
        if self.assets.rules.seamless { SEAM_MARGIN } else { 0.0 }
    }

    /// Counts a drawing call, and draws its figure with the pen.
    #[inline(always)]
    pub(super) fn draw(&mut self, call: &mut Call, drawn: Drawn) -> Result<(), Fault> {
        let mix = self.pen(call).style.mix;
        self.draw_mixed(call, drawn, mix)
    }

    /// [`Self::draw`] for calls whose own work is too great for inlining it to be worth the code.
    #[inline(never)]
    pub(super) fn draw_rare(&mut self, call: &mut Call, drawn: Drawn) -> Result<(), Fault> {
        self.draw(call, drawn)
    }

    #[inline(always)]
    pub(super) fn draw_mixed(
        &mut self,
        call: &mut Call,
        drawn: Drawn,
        mix: Mix,
    ) -> Result<(), Fault> {
        let GfxState { scene, load, pen, canvases, .. } = &mut self.state;
        let Some((area, figure)) = drawn.filter(|(area, _)| area.pixels() > 0) else {
            let calls = pen.target.is_none().into();
            *load = load.plus(Load { calls, ..Load::default() }).map_err(limit)?;
            return Ok(());
        };
        let mut command = Command { area, style: Style { mix, ..pen.style }, figure };
        if pen.target.is_some() {
            return self.paint(call, command, self.state.pen.erases);
        }
        let mut own = command.load(&self.assets);
        let swapped = !pen.swaps.is_empty() && command.figure.is_picture();
        let lists_swaps = swapped && pen.style.swaps.is_none();
        if lists_swaps {
            own.bytes += pen.swaps.bytes();
        }
        let canvas = command.figure.canvas_mut().map(|it| &mut canvases.all[*it as usize]);
        let listed = &mut scene.list.canvases;
        let unlisted = canvas.as_deref().filter(|canvas| {
            listed.get(canvas.listed_at as usize).is_none_or(|it| !Arc::ptr_eq(it, &canvas.pixels))
        });
        let unlisted = unlisted.map(|canvas| canvas.pixels.clone());
        own.held = unlisted.as_deref().map_or(0, Load::holding);
        *load = load.plus(own).map_err(limit)?;

        if let Some((canvas, index)) = canvas.zip(command.figure.canvas_mut()) {
            if let Some(pixels) = unlisted {
                (canvas.listed_at, canvas.shown) = (listed.len() as u32, true);
                listed.push(pixels);
            }
            *index = canvas.listed_at;
        }
        if lists_swaps {
            pen.style.swaps = Some(scene.list.swaps.len() as u32);
            command.style.swaps = pen.style.swaps;
            scene.list.swaps.push(pen.swaps.clone());
        }
        call.charge(price::of(&command, own.pixels, pen, &self.assets));
        scene.list.layers[usize::from(pen.layer)].push(command);
        Ok(())
    }

    /// Paints on the canvas that is the target, if one is. A frame's limits do not apply: a slice
    /// can end between any two calls, so only the time of one needs a bound.
    #[inline(never)]
    pub(super) fn paint(
        &mut self,
        call: &mut Call,
        mut command: Command,
        erases: bool,
    ) -> Result<(), Fault> {
        let GfxState { scene, pen, canvases, .. } = &mut self.state;
        let Some(target) = pen.target.map(|target| usize::from(target.canvas)) else {
            return Ok(());
        };
        let covered = command.load(&self.assets).pixels;
        if covered > MAX_PIXELS {
            return Err(limit("more than 512 screens of pixels were drawn in one call"));
        }
        // A canvas that is drawn on itself is read as it was before the call.
        let source = command.figure.canvas_mut().map(|index| std::mem::take(index) as usize);
        canvases.all[target].shown |= source == Some(target);
        let source = source.map(|index| canvases.all[index].pixels.clone());
        let canvas = &mut canvases.all[target];
        call.charge(price::of(&command, covered, pen, &self.assets));
        let pixels = changeable(call, &mut canvas.pixels, &mut canvas.shown);
        let sources =
            Sources { assets: &self.assets, edits: &scene.edits, canvases: source.as_slice() };
        let map_pixels = self.scratch.paint(pixels, erases, &command, &pen.swaps, sources);
        // Tiles that a game has changed can cover far more than those that the price went by.
        call.charge(map_pixels.saturating_sub(covered) / price::PIXELS_PER_CYCLE);
        Ok(())
    }

    /// Copies the last finished picture to the top left of a canvas.
    pub(super) fn capture(&mut self, call: &mut Call, canvas: usize) {
        self.picture();
        let (Some(picture), canvas) = (self.picture.get(), &mut self.state.canvases.all[canvas])
        else {
            return;
        };
        let block = changeable(call, &mut canvas.pixels, &mut canvas.shown);
        let area = Area::SCREEN.cut(Area::of_size(block.size).edges());
        call.charge(area.pixels() / price::PIXELS_PER_CYCLE);
        for y in area.rows() {
            let row = area.row(y, block.size[0].into());
            block.colors[row.clone()]
                .copy_from_slice(&picture.pixels()[area.row(y, Area::SCREEN.width())]);
            block.mask[row].fill(0xff);
        }
    }
}

/// The price goes by `shown`, and not by whether a copy is made, which snapshots have a part in.
fn changeable<'a>(call: &mut Call, pixels: &'a mut Arc<Block>, shown: &mut bool) -> &'a mut Block {
    if std::mem::take(shown) {
        call.charge(pixels.pixels() / price::PIXELS_PER_CYCLE);
    }
    Arc::make_mut(pixels)
}
