//! Which layers and cells of a map a call shows, and where.

use super::Picture;
use super::area::{Area, is_within_reach, whole};
use super::assets::{GfxAssets, Overhang};
use crate::stored::{stored_as, v2};
use brasa_assets::map::{Content, Layer, Map};
use std::ops::Range;

/// Visiting a layer, cell or object counts as at least this many pixels.
const PIXELS_PER_PIECE: u64 = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct MapView {
    pub asset: u32,
    /// Where the map's origin is on the screen.
    pub origin: [i64; 2],
    /// A layer or group to show alone, even if it is hidden.
    pub only: Option<u32>,
    pub objects: bool,
    pub parallax: bool,
    /// The frame, which sets the moment of tile animations.
    pub frame: u64,
}

/// A layer that shows, with its origin on the screen.
pub(super) struct Shown<'a> {
    pub index: usize,
    pub layer: &'a Layer,
    pub origin: [i64; 2],
}

impl MapView {
    pub fn is_valid(&self, assets: &GfxAssets) -> bool {
        let has_layer = |map: &Map| self.only.is_none_or(|only| (only as usize) < map.layers.len());
        is_within_reach(&self.origin)
            && assets.map(self.asset).is_some_and(|(map, _)| has_layer(map))
    }

    pub fn layers<'a>(&self, map: &'a Map) -> impl Iterator<Item = Shown<'a>> {
        let only = self.only.map(|only| only as usize);
        let mut rest = only.map_or(0..map.layers.len(), |only| map.with_members(only));
        std::iter::from_fn(move || {
            loop {
                let index = rest.next()?;
                let layer = &map.layers[index];
                if !layer.visible && only != Some(index) {
                    rest.start = map.with_members(index).end;
                } else if self.objects || !matches!(layer.content, Content::Objects(_)) {
                    return Some(Shown { index, layer, origin: self.layer_origin(map, layer) });
                }
            }
        })
    }

    fn layer_origin(&self, map: &Map, layer: &Layer) -> [i64; 2] {
        let middle = [Picture::WIDTH, Picture::HEIGHT].map(|side| side as f64 / 2.0);
        [0, 1].map(|axis| {
            let speed = if self.parallax { layer.parallax[axis] } else { 1.0 };
            let held_back = (1.0 - speed) * (middle[axis] - map.parallax_origin[axis]);
            whole(speed * self.origin[axis] as f64 + held_back + layer.offset[axis])
        })
    }

    /// The pixels that it is charged for: the visible part of each layer's box.
    pub fn covered(&self, area: Area, assets: &GfxAssets) -> u64 {
        let Some((map, overhang)) = assets.map(self.asset) else { return 0 };
        let of_layer = |shown: Shown| {
            let (pieces, size) = match &shown.layer.content {
                Content::Tiles(_) => (shown.cells(map, overhang, area), map.cell_size),
                &Content::Image { image, repeat } => {
                    let size = map.images[image as usize].whole().size();
                    (shown.copies(size, repeat, area), size)
                }
                Content::Objects(objects) => return objects.len() as u64 * PIXELS_PER_PIECE,
                _ => return 0,
            };
            let [across, down] = pieces.each_ref().map(|it| (it.end - it.start).max(0) as u64);
            let edge = |axis: usize, piece: i64| shown.origin[axis] + piece * i64::from(size[axis]);
            let [x, y] = pieces;
            let seen =
                area.cut([edge(0, x.start), edge(1, y.start), edge(0, x.end), edge(1, y.end)]);
            seen.pixels().max(across * down * PIXELS_PER_PIECE)
        };
        self.layers(map).map(of_layer).sum::<u64>() + map.layers.len() as u64 * PIXELS_PER_PIECE
    }
}

impl Shown<'_> {
    /// The columns and rows whose tiles can reach into `area`.
    pub fn cells(&self, map: &Map, overhang: Overhang, area: Area) -> [Range<i64>; 2] {
        let (edges, grid) = (area.edges(), map.grid);
        let extent = [(grid.left, grid.columns), (grid.top, grid.rows)];
        [0, 1].map(|axis| {
            let reach = edges[axis] - overhang[axis + 2]..edges[axis + 2] + overhang[axis];
            let (first, count) = (i64::from(extent[axis].0), i64::from(extent[axis].1));
            let touched = self.touched(axis, reach, map.cell_size[axis]);
            touched.start.max(first)..touched.end.min(first + count)
        })
    }

    /// The copies of an image layer's picture that reach into `area`; 0 is the one at its origin.
    pub fn copies(&self, size: [u16; 2], repeat: [bool; 2], area: Area) -> [Range<i64>; 2] {
        let edges = area.edges();
        [0, 1].map(|axis| {
            let touched = self.touched(axis, edges[axis]..edges[axis + 2], size[axis]);
            if repeat[axis] { touched } else { touched.start.max(0)..touched.end.min(1) }
        })
    }

    fn touched(&self, axis: usize, pixels: Range<i64>, size: u16) -> Range<i64> {
        let piece = |pixel: i64| (pixel - self.origin[axis]).div_euclid(size.into());
        piece(pixels.start)..piece(pixels.end - 1) + 1
    }
}

stored_as!(MapView = v2::gfx::MapView { asset, origin, only, objects, parallax, frame });
