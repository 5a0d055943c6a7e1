//! A map's tile layers as a texture. Each cell shows the part of its own tile that lies in it.

use super::Painter;
use super::blit::Source;
use super::map::{milliseconds, tile_now};
use super::surface::Brush;
use super::swap_table::SwapTable;
use super::texture::{self, Texels};
use crate::gfx::area::{Area, whole};
use crate::gfx::assets::PlainTile;
use crate::gfx::edits::{Edits, Tiles};
use crate::gfx::map_view::MapView;
use crate::gfx::quick::Each;
use crate::gfx::texture::Geometry;
use brasa_assets::map::{Cell, Content, Grid, Map, Tile};

const MAX_PERIOD: u64 = 1 << 30;

impl Painter<'_> {
    pub(super) fn map_texture(
        &mut self,
        area: Area,
        geometry: &Geometry,
        view: &MapView,
        brush: Brush,
    ) {
        let Some((map, facts)) = self.sources.assets.map(view.asset) else { return };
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
            let texels = LayerTexels {
                map,
                tiles,
                edits: Some(self.sources.edits).filter(|edits| edits.touch(tiles)),
                grid,
                cell_size,
                origin,
                soft: facts.soft,
                milliseconds: milliseconds(view.frame),
                plain_tiles: if map.cell_size_of(layer) == map.cell_size {
                    &facts.plain_tiles
                } else {
                    &[]
                },
                last_cell: None,
                last_tile: None,
            };
            if !cells.is_empty() {
                texture::draw(&mut self.surface, area, geometry, texels, &brush.for_layer(layer));
            }
        }
    }
}

struct LayerTexels<'a> {
    map: &'a Map,
    tiles: Tiles<'a>,
    edits: Option<&'a Edits>,
    grid: Grid,
    cell_size: [u32; 2],
    origin: [f64; 2],
    soft: bool,
    milliseconds: u64,
    plain_tiles: &'a [Option<PlainTile>],
    /// Finding an edited cell or an animation's frame is slow, and the next pixel mostly has the same.
    last_cell: Option<(usize, Cell)>,
    last_tile: Option<(u32, Option<&'a Tile>)>,
}

impl<'a> LayerTexels<'a> {
    #[inline(always)]
    fn cell(&mut self, index: usize) -> Cell {
        match (self.edits, self.last_cell) {
            (None, _) => self.tiles.cells[index],
            (_, Some((last, cell))) if last == index => cell,
            (Some(edits), _) => self.last_cell.insert((index, edits.get(self.tiles, index))).1,
        }
    }

    /// A pixel of a cell whose tile can be of any kind.
    #[inline(never)]
    fn read_any(&mut self, cell: Cell, [x, y]: [u32; 2], swaps: Option<&SwapTable>) -> (u16, u8) {
        let Some(tile) = self.tile(cell) else { return (0, 0) };
        let Some([x, y]) = place_in_tile(tile, cell, self.cell_size[1], [x, y]) else {
            return (0, 0);
        };
        let source = Source::of_image(&self.map.images[tile.image as usize], tile.region);
        source.read(source.corner() + y as usize * source.stride + x as usize, swaps)
    }

    #[inline(always)]
    fn tile(&mut self, cell: Cell) -> Option<&'a Tile> {
        let tile = self.map.tile(cell.tile())?;
        match self.last_tile {
            _ if tile.animation.is_empty() => Some(tile),
            Some((last, tile)) if last == cell.tile() => tile,
            _ => {
                self.last_tile.insert((cell.tile(), tile_now(self.map, cell, self.milliseconds))).1
            }
        }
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

    #[inline(always)]
    fn read(&mut self, place: [u32; 2], swaps: Option<&SwapTable>) -> (u16, u8) {
        let [(column, x), (row, y)] = [0, 1].each(
            #[inline(always)]
            |axis| match (place[axis], self.cell_size[axis]) {
                (at, size) if size.is_power_of_two() => {
                    (at >> size.trailing_zeros(), at & (size - 1))
                }
                (at, size) => (at / size, at % size),
            },
        );
        let cell = self.cell(row as usize * self.grid.columns as usize + column as usize);
        let Some(&Some(tile)) = self.plain_tiles.get(cell.tile() as usize) else {
            return if cell.tile() == 0 { (0, 0) } else { self.read_any(cell, [x, y], swaps) };
        };
        let ([flip_x, flip_y, diagonal], last) = (cell.flips(), self.cell_size[0] - 1);
        let (x, y) = (if flip_x { last - x } else { x }, if flip_y { last - y } else { y });
        let (x, y) = if diagonal { (y, x) } else { (x, y) };
        let image = &self.map.images[tile.image as usize];
        Source::of_image(image, image.whole())
            .read((tile.corner + y * image.width() + x) as usize, swaps)
    }
}
