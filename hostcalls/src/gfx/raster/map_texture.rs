//! A map's tile layers as a texture. Each cell shows the part of its own tile that lies in it.

use super::Painter;
use super::blit::Source;
use super::lanes::*;
use super::map::{milliseconds, number_now};
use super::surface::Brush;
use super::swap_table::SwapTable;
use super::texels::Texels;
use super::texture;
use crate::gfx::area::{Area, whole};
use crate::gfx::assets::PlainTile;
use crate::gfx::edits::{EditCache, Edits, Tiles};
use crate::gfx::map_view::MapView;
use crate::gfx::texture::Geometry;
use crate::quick::Each;
use brasa_assets::map::{Cell, Content, Grid, Map, Tile};

const MAX_PERIOD: u64 = 1 << 30;
const NO_IMAGE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Caches {
    edited: EditCache,
    /// By number, what each tile shows. Only those with the present `stamp` are up to date.
    tiles: Vec<TileNow>,
    stamp: u64,
    /// The map and the frame that the stamp stands for.
    moment: Option<(u32, u64)>,
}

/// The tile that another's animation has come to.
#[derive(Clone, Copy, Default)]
struct TileNow {
    stamp: u64,
    number: u32,
    /// Where its pixels are, if it is a [`PlainTile`] or none at all. Otherwise it is [`NO_IMAGE`].
    image: u32,
    corner: u32,
    /// No bit is set if there is no tile, and all are if there is.
    shown: u32,
}

impl Caches {
    pub fn forget(&mut self) {
        self.moment = None;
        self.edited.forget();
    }

    fn prepare(&mut self, view: &MapView, map: &Map) {
        if self.moment.replace((view.asset, view.frame)) != self.moment {
            self.stamp += 1;
            self.tiles.resize(self.tiles.len().max(map.tiles.len() + 1), TileNow::default());
        }
    }
}

impl Painter<'_> {
    pub(super) fn map_texture(
        &mut self,
        area: Area,
        geometry: &Geometry,
        view: &MapView,
        brush: Brush,
    ) {
        let Some((map, facts)) = self.sources.assets.map(view.asset) else { return };
        self.maps.prepare(view, map);
        for shown in view.layers(map) {
            let (layer, Content::Tiles(cells)) = (shown.layer, &shown.layer.content) else {
                continue;
            };
            let (grid, cell_size) = (map.grid_of(layer), map.cell_size_of(layer).each(u32::from));
            let corner = [grid.left, grid.top].each(f64::from);
            let origin = [0, 1].each(|axis| {
                corner[axis] * f64::from(cell_size[axis]) + whole(layer.offset[axis]) as f64
            });
            let tiles = Tiles { asset: view.asset, layer: shown.index, cells };
            let mut texels = LayerTexels {
                map,
                tiles,
                edits: Some(self.sources.edits).filter(|edits| edits.touch(tiles)),
                caches: self.maps,
                grid,
                cell_size,
                origin,
                soft: facts.soft,
                milliseconds: milliseconds(view.frame),
                plain_tiles: &facts.plain_tiles,
                own_size: map.cell_size_of(layer) != map.cell_size,
            };
            if !cells.is_empty() {
                texture::draw(
                    &mut self.surface,
                    area,
                    geometry,
                    &mut texels,
                    &brush.for_layer(layer),
                );
            }
        }
    }
}

struct LayerTexels<'a> {
    map: &'a Map,
    tiles: Tiles<'a>,
    edits: Option<&'a Edits>,
    caches: &'a mut Caches,
    grid: Grid,
    cell_size: [u32; 2],
    origin: [f64; 2],
    soft: bool,
    milliseconds: u64,
    plain_tiles: &'a [Option<PlainTile>],
    /// Whether its cells are of another size than the map's, so that no tile is plain in them.
    own_size: bool,
}

impl LayerTexels<'_> {
    /// Turns places in the layer into the index of their cell, and their place in it, with the
    /// column in the low half.
    fn find_cells(&self, level: Level, across: &mut [u32], down: &mut [u32]) {
        let ([width, height], columns) = (self.cell_size, self.grid.columns);
        if width.is_power_of_two() && height.is_power_of_two() {
            return vectorised!(level, shift_out_cells(across, down, self.cell_size, columns));
        }
        for (x, y) in across.iter_mut().zip(down) {
            (*x, *y) = (*y / height * columns + *x / width, (*y % height) << 16 | (*x % width));
        }
    }

    fn find_tile(&mut self, first: u32) -> TileNow {
        let stamp = self.caches.stamp;
        let Some(kept) = self.caches.tiles.get_mut(first as usize) else {
            return TileNow { image: NO_IMAGE, ..TileNow::default() };
        };
        if kept.stamp != stamp {
            let number = number_now(self.map, first, self.milliseconds);
            let (image, corner, shown) = match self.plain_tiles.get(number as usize) {
                Some(Some(plain)) => (plain.image, plain.corner, u32::MAX),
                _ if number == 0 && !self.map.images.is_empty() => (0, 0, 0),
                _ => (NO_IMAGE, 0, 0),
            };
            *kept = TileNow { stamp, number, image, corner, shown };
        }
        *kept
    }

    /// A pixel of a tile of any kind.
    #[inline(never)]
    fn read_any(
        &self,
        number: u32,
        cell: Cell,
        place: [u32; 2],
        swaps: Option<&SwapTable>,
    ) -> (u16, u8) {
        let Some(tile) = self.map.tile(number) else { return (0, 0) };
        let Some([x, y]) = place_in_tile(tile, cell, self.cell_size[1], place) else {
            return (0, 0);
        };
        let source = Source::of_image(&self.map.images[tile.image as usize], tile.region);
        source.read(source.corner() + y as usize * source.stride + x as usize, swaps)
    }

    /// Takes cells, and places in them that have been [flipped](flip).
    #[inline(always)]
    fn read_cells(
        &mut self,
        cells: &[u32],
        places: &[u32],
        (colors, alpha): (&mut [u16], &mut [u8]),
        swaps: Option<&SwapTable>,
    ) {
        let (count, mut at) = (cells.len(), 0);
        let (places, colors, alpha) = (&places[..count], &mut colors[..count], &mut alpha[..count]);
        while at < count {
            let (cell, first) = (Cell(cells[at]), self.find_tile(Cell(cells[at]).tile()));
            if first.image == NO_IMAGE || self.own_size {
                let place = unflipped(cell, places[at], self.cell_size[0]);
                (colors[at], alpha[at]) = self.read_any(first.number, cell, place, swaps);
                at += 1;
                continue;
            }
            // Far away each pixel is in another cell, so this has no branch on whether that is
            // empty, flipped or animated. It goes on for as long as the image is the same.
            let (image, tiles) = (&self.map.images[first.image as usize], &self.caches.tiles[..]);
            let source = Source::of_image(image, image.whole());
            let source = Source { mask: &source.mask[..source.colors.len()], ..source };
            while at < count
                && let Some(tile) = tiles.get(Cell(cells[at]).tile() as usize)
                && (tile.stamp, tile.image) == (first.stamp, first.image)
            {
                let within = (places[at] >> 16) * source.stride as u32 + (places[at] & 0xffff);
                let found = source.read(((tile.corner + within) & tile.shown) as usize, swaps);
                (colors[at], alpha[at], at) = (found.0, found.1 & tile.shown as u8, at + 1);
            }
        }
    }
}

/// Turns places in square cells into places in their tiles' pictures.
#[inline(always)]
fn flip<S: Simd>(simd: S, places: &mut [u32], cells: &[u32], side: u32) {
    let flags = [0, 1, 2].each(|flip| Cell::new(0, [flip == 0, flip == 1, flip == 2]).0);
    for (places, cells) in places.as_chunks_mut().0.iter_mut().zip(cells.as_chunks().0) {
        let (own, cells) =
            (u32x8::load_array_ref(simd, places), u32x8::load_array_ref(simd, cells));
        let (x, y) = (own & 0xffff, own >> 16);
        let x = (cells & flags[0]).simd_eq(0).select(x, (side - 1 - x) & 0xffff);
        let y = (cells & flags[1]).simd_eq(0).select(y, (side - 1 - y) & 0xffff);
        (cells & flags[2]).simd_eq(0).select(y << 16 | x, x << 16 | y).store_array(places);
    }
}

/// Undoes [`flip`] for one.
fn unflipped(cell: Cell, place: u32, side: u32) -> [u32; 2] {
    let flips = cell.flips();
    let place = if flips[2] { place.rotate_left(16) } else { place };
    let halves = [place as u16, (place >> 16) as u16];
    [0, 1].each(|axis| match halves[axis] {
        at if flips[axis] => (side as u16 - 1).wrapping_sub(at).into(),
        at => at.into(),
    })
}

/// [`LayerTexels::find_cells`] for cells whose sides are powers of two.
#[inline(always)]
fn shift_out_cells<S: Simd>(
    simd: S,
    across: &mut [u32],
    down: &mut [u32],
    [width, height]: [u32; 2],
    columns: u32,
) {
    for (across, down) in across.as_chunks_mut().0.iter_mut().zip(down.as_chunks_mut().0) {
        let (x, y) = (u32x8::load_array_ref(simd, across), u32x8::load_array_ref(simd, down));
        ((y >> height.ilog2()) * columns + (x >> width.ilog2())).store_array(across);
        ((y & (height - 1)) << 16 | x & (width - 1)).store_array(down);
    }
}

/// The pixel of a tile's picture that is at a place in its cell.
#[inline(always)]
fn place_in_tile(tile: &Tile, cell: Cell, cell_height: u32, [x, y]: [u32; 2]) -> Option<[u32; 2]> {
    let ([flip_x, flip_y, diagonal], own) = (cell.flips(), tile.region.size().each(u32::from));
    let turned = |[a, b]: [u32; 2]| if diagonal { [b, a] } else { [a, b] };
    let ([width, height], [right, down]) =
        (turned(tile.size.each(u32::from)), tile.offset.each(|it| it as u32));
    // A tile stands on its cell's bottom left corner.
    let (x, y) = (x.wrapping_sub(right), (y + height).wrapping_sub(cell_height).wrapping_sub(down));
    if x >= width || y >= height || own[0].min(own[1]) == 0 {
        return None;
    }
    let place =
        turned([if flip_x { width - 1 - x } else { x }, if flip_y { height - 1 - y } else { y }]);
    if tile.size == tile.region.size() {
        return Some(place);
    }
    Some([0, 1].each(|axis| (2 * place[axis] + 1) * own[axis] / (2 * u32::from(tile.size[axis]))))
}

impl Texels for LayerTexels<'_> {
    fn origin(&self) -> [f64; 2] {
        self.origin
    }

    fn size(&self) -> [u32; 2] {
        let cells = [self.grid.columns, self.grid.rows].each(u64::from);
        [0, 1].each(|axis| (cells[axis] * u64::from(self.cell_size[axis])).min(MAX_PERIOD) as u32)
    }

    fn is_soft(&self) -> bool {
        self.soft
    }

    fn read(
        &mut self,
        level: Level,
        [cells, places]: [&mut [u32]; 2],
        pixels: (&mut [u16], &mut [u8]),
        swaps: Option<&SwapTable>,
    ) {
        self.find_cells(level, cells, places);
        match self.edits {
            Some(edits) => self.caches.edited.read(edits, self.tiles, cells),
            None => cells.iter_mut().for_each(|it| *it = self.tiles.cells[*it as usize].0),
        }
        vectorised!(level, flip(places, cells, self.cell_size[0]));
        // Each arm is compiled for its own case.
        match swaps {
            None => self.read_cells(cells, places, pixels, None),
            swaps => self.read_cells(cells, places, pixels, swaps),
        }
    }
}
