//! Which layers and cells of a map a call shows, and where.

use super::Picture;
use super::area::{Area, FAR, is_within_reach, whole};
use super::assets::{GfxAssets, Overhang};
use crate::quick::Each;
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

    pub fn layers<'a>(self, map: &'a Map) -> impl Iterator<Item = Shown<'a>> + use<'a> {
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
        let middle = [Picture::WIDTH, Picture::HEIGHT].each(|side| side as f64 / 2.0);
        [0, 1].each(|axis| {
            let speed = if self.parallax { layer.parallax[axis] } else { 1.0 };
            let held_back = (1.0 - speed) * (middle[axis] - map.parallax_origin[axis]);
            whole(speed * self.origin[axis] as f64 + held_back + layer.offset[axis])
        })
    }

    /// The pixels that it is charged for: the visible part of each layer's box.
    pub fn covered(&self, area: Area, assets: &GfxAssets) -> u64 {
        let Some((map, facts)) = assets.map(self.asset) else { return 0 };
        let of_layer = |shown: Shown| {
            let (pieces, size) = match &shown.layer.content {
                Content::Tiles(_) => {
                    (shown.cells(map, facts.overhang, area), map.cell_size_of(shown.layer))
                }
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

    /// The layers that show, each with what painting it takes. A tile layer counts as it was imported.
    pub fn work<'a>(
        &self,
        area: Area,
        assets: &'a GfxAssets,
    ) -> impl Iterator<Item = (&'a Layer, Pieces)> {
        let (view, found) = (*self, assets.map(self.asset));
        found.into_iter().flat_map(move |(map, facts)| {
            view.layers(map)
                .map(move |shown| (shown.layer, shown.pieces(map, facts.overhang, area)))
        })
    }
}

/// The pictures that a layer is made of.
#[derive(Clone, Copy, Default)]
pub(super) struct Pieces {
    /// Cells, copies or objects that are looked at.
    pub visited: u64,
    pub drawn: u64,
    pub rows: u64,
    pub pixels: u64,
    /// How many are scaled or turned, and their pixels.
    pub sampled: u64,
    pub sampled_pixels: u64,
}

impl Pieces {
    fn add(&mut self, size: [u64; 2], sampled: bool, area: Area) {
        let [width, height] = [size[0].min(area.width() as u64), size[1].min(area.height() as u64)];
        self.drawn += 1;
        self.rows += height;
        self.pixels += width * height;
        self.sampled += u64::from(sampled);
        self.sampled_pixels += u64::from(sampled) * width * height;
    }
}

impl Shown<'_> {
    fn pieces(&self, map: &Map, overhang: Overhang, area: Area) -> Pieces {
        let (mut pieces, count) =
            (Pieces::default(), |it: &Range<i64>| (it.end - it.start).max(0) as u64);
        match &self.layer.content {
            Content::Tiles(cells) => {
                let ([columns, rows], grid) =
                    (self.cells(map, overhang, area), map.grid_of(self.layer));
                pieces.visited = count(&columns) * count(&rows);
                for first in rows.filter_map(|row| grid.index(columns.start, row)) {
                    for &cell in &cells[first..][..count(&columns) as usize] {
                        let Some(tile) = map.tile(cell.tile()) else { continue };
                        let sampled = cell.flips()[2] || tile.size != tile.region.size();
                        pieces.add(tile.size.each(u64::from), sampled, area);
                        pieces.visited += tile.animation.len() as u64 / 4;
                    }
                }
            }
            &Content::Image { image, repeat } => {
                let size = map.images[image as usize].whole().size();
                let [across, down] = self.copies(size, repeat, area).each_ref().map(count);
                (pieces.visited, pieces.drawn) = (across * down, across * down);
                pieces.rows = across * (down * u64::from(size[1])).min(area.height() as u64);
                pieces.pixels = (pieces.rows * u64::from(size[0])).min(area.pixels());
            }
            Content::Objects(objects) => {
                pieces.visited = objects.len() as u64;
                for object in objects.iter().filter(|it| it.visible) {
                    let Some(tile) = map.tile(object.cell.tile()) else { continue };
                    let turned = object.rotation != 0.0;
                    let reach = (object.size[0].abs() + object.size[1].abs()) as i64 >> 1;
                    let [x, y] =
                        [0, 1].each(|axis| self.origin[axis] + whole(object.position[axis]));
                    let reach = reach.min(FAR) * if turned { 4 } else { 2 };
                    if area.cut([x - reach, y - reach, x + reach, y + reach]).pixels() > 0 {
                        let size = if turned {
                            [reach as u64 / 2; 2]
                        } else {
                            object.size.each(|it| it as u64)
                        };
                        pieces.add(
                            size,
                            turned || size != tile.region.size().each(u64::from),
                            area,
                        );
                    }
                }
            }
            _ => {}
        }
        pieces
    }

    /// The columns and rows whose tiles can reach into `area`.
    pub fn cells(&self, map: &Map, overhang: Overhang, area: Area) -> [Range<i64>; 2] {
        let (edges, grid) = (area.edges(), map.grid_of(self.layer));
        let extent = [(grid.left, grid.columns), (grid.top, grid.rows)];
        [0, 1].map(|axis| {
            let reach = edges[axis] - overhang[axis + 2]..edges[axis + 2] + overhang[axis];
            let (first, count) = (i64::from(extent[axis].0), i64::from(extent[axis].1));
            let touched = self.touched(axis, reach, map.cell_size_of(self.layer)[axis]);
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
