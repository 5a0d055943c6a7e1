//! Sending a call's figure to its target: into the frame's list, or at once onto a canvas.

use super::area::{Area, SEAM_MARGIN};
use super::block::Block;
use super::list::{Command, Figure, Load, MAX_PIXELS, Style};
use super::paint::Mix;
use super::pen::Pen;
use super::price::{self, Pricing};
use super::raster::Sources;
use super::shape::Point;
use super::{Gfx, GfxState};
use crate::faults::limit;
use crate::quick::Each;
use crate::quick::{floor, floor_small, nearest_small};
use brasa_vm::{Call, Fault};
use std::mem;
use std::sync::Arc;

/// A figure and the part of its box that is inside the clip; `None` if there is nothing to see.
pub(super) type Drawn = Option<(Area, Figure)>;

impl Gfx {
    /// The settings of the turn that `call` belongs to.
    #[inline(always)]
    pub(super) fn pen(&mut self, call: &Call) -> &mut Pen {
        self.state.pen.in_turn(call.turn())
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

    /// [`Self::point`] as integers, if it and the camera are anywhere near the origin.
    #[inline(always)]
    pub(super) fn near_point(&mut self, call: &Call, first: usize) -> Option<Point> {
        let place = [call.float(first), call.float(first + 1)];
        self.near_pixel(call, place.each(|it| it + self.seam_margin()))
    }

    /// The whole pixel of the target that a place is in, on the same condition.
    #[inline(always)]
    pub(super) fn near_pixel(&mut self, call: &Call, place: [f64; 2]) -> Option<Point> {
        near_pixel(place, *self.camera(call))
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
    pub(super) fn draw(&mut self, call: &mut Call, drawn: Drawn) -> Result<(), Fault> {
        match drawn {
            Some((area, figure)) => {
                let mix = self.pen(call).style.mix;
                self.draw_mixed(call, area, figure, mix)
            }
            None => self.draw_nothing(call),
        }
    }

    #[inline(always)]
    pub(super) fn draw_nothing(&mut self, call: &Call) -> Result<(), Fault> {
        let calls = self.pen(call).target.is_none().into();
        self.state.load = self.state.load.plus(Load { calls, ..Load::default() }).map_err(limit)?;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn pricing(&mut self, call: &Call, area: Area, pixels: u64) -> Pricing<'_> {
        let mix = self.pen(call).style.mix;
        Pricing { area, pixels, mix, pen: &self.state.pen, assets: &self.assets }
    }

    /// [`Self::draw`] for the commonest figures, with the `pixels` and the `cycles` that it would
    /// work out from them. A figure is large, and looking into it or moving it takes longer than
    /// all the rest, so here it is made in its place in the list.
    #[inline(always)]
    pub(super) fn draw_common(
        &mut self,
        call: &mut Call,
        (area, pixels): (Area, u64),
        (cycles, is_picture): (u64, bool),
        figure: impl FnOnce() -> Figure,
    ) -> Result<(), Fault> {
        self.pen(call);
        let GfxState { scene, load, pen, .. } = &mut self.state;
        let has_new_swaps = is_picture && !pen.swaps.is_empty() && pen.style.swaps.is_none();
        if area.pixels() == 0 {
            return self.draw_nothing(call);
        } else if pen.target.is_some() || has_new_swaps {
            return self.draw(call, Some((area, figure())));
        }
        *load = load.plus(Load { calls: 1, pixels, ..Load::default() }).map_err(limit)?;
        call.charge(cycles);
        scene.list.layers[usize::from(pen.layer)].add(
            #[inline(always)]
            || Command { area, style: pen.style, figure: figure() },
        );
        Ok(())
    }

    #[inline(never)]
    pub(super) fn draw_mixed(
        &mut self,
        call: &mut Call,
        area: Area,
        figure: Figure,
        mix: Mix,
    ) -> Result<(), Fault> {
        if area.pixels() == 0 {
            return self.draw_nothing(call);
        }
        let GfxState { scene, load, pen, canvases, .. } = &mut self.state;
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
            price::surcharge(call, self.assets.rules, price::NEW_SWAPS);
            pen.style.swaps = Some(scene.list.swaps.len() as u32);
            command.style.swaps = pen.style.swaps;
            scene.list.swaps.push(pen.swaps.clone());
        }
        call.charge(price::of(&command, own.pixels, pen, &self.assets));
        scene.list.layers[usize::from(pen.layer)].commands.push(command);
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
        let source = command.figure.canvas_mut().map(|index| mem::take(index) as usize);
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

#[inline(always)]
pub(super) fn near_pixel([x, y]: [f64; 2], [left, top]: [f64; 2]) -> Option<Point> {
    let is_near = (x.abs() + y.abs()) + (left.abs() + top.abs()) < f64::from(1 << 29);
    if !is_near {
        return None;
    }
    Some([floor_small(x) - nearest_small(left), floor_small(y) - nearest_small(top)])
}

/// The price goes by `shown`, and not by whether a copy is made, which snapshots have a part in.
fn changeable<'a>(call: &mut Call, pixels: &'a mut Arc<Block>, shown: &mut bool) -> &'a mut Block {
    if mem::take(shown) {
        call.charge(pixels.pixels() / price::COPIED_PIXELS_PER_CYCLE);
    }
    Arc::make_mut(pixels)
}
