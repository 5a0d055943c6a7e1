//! Draws what can be seen of a map.

use std::ops::Range;

use brasa_assets::map::{Cell, Content as Holds, Layer, Object, Tile};
use brasa_assets::{Image, Map as Imported, Region};

use super::scene::is_shown;
use crate::document::grid::{Area, Grid, Point, minus, plus};
use crate::document::picture::colour_in;
use crate::ui::theme::rgb;
use crate::ui::viewport::{Lens, blend};

pub fn whole(pair: [f64; 2]) -> Point {
    pair.map(|it| it.round().clamp(-1e8, 1e8) as i32)
}

/// Into how many more cells of `size` a tile can reach, either way.
pub fn overhang(scene: &Imported, size: Point) -> Point {
    const MOST: i32 = 64;
    [0, 1].map(|axis| {
        let reach = |tile: &Tile| {
            i32::from(tile.size[0].max(tile.size[1])) - size[axis]
                + i32::from(tile.offset[axis]).abs()
        };
        let offset = |tile: &Tile| i32::from(tile.offset[axis]).abs();
        let pixels = scene.tiles.iter().map(|it| reach(it).max(offset(it))).max().unwrap_or(0);
        ((pixels + size[axis] - 1) / size[axis]).min(MOST)
    })
}

/// A tile that covers its cell pixel for pixel, and nothing else.
#[derive(Clone, Copy)]
struct Fitted<'a> {
    image: &'a Image,
    /// Where the cell's first pixel is in the image, and how far on are the next across and down.
    first: i32,
    apart: [i32; 2],
}

pub struct Drawing<'a> {
    pub scene: &'a Imported,
    pub lens: &'a mut Lens,
    /// The map's pixel that is at the view's origin.
    pub origin: Point,
}

impl<'a> Drawing<'a> {
    /// `cells` gives a layer's cells, where they are not the import's.
    pub fn map<'g>(&mut self, cells: impl Fn(usize) -> Option<&'g Grid>) {
        let scene = self.scene;
        scene.background.inspect(|&colour| self.lens.image.pixels.fill(rgb(colour)));
        for (index, layer) in scene.layers.iter().enumerate().filter(|it| is_shown(scene, it.0)) {
            let (corner, opacity) = (minus(whole(layer.offset), self.origin), layer.opacity.into());
            let (grid, size) = (scene.grid_of(layer), scene.cell_size_of(layer).map(i32::from));
            match (&layer.content, cells(index)) {
                (_, Some(cells)) => self.cells(corner, size, opacity, |it| cells.get(it)),
                (Holds::Tiles(cells), _) => {
                    self.cells(corner, size, opacity, |[x, y]| {
                        Some(cells[grid.index(x.into(), y.into())?].0)
                    });
                }
                (Holds::Image { image, repeat }, _) => self.image(*image, corner, *repeat, opacity),
                (Holds::Objects(objects), _) => {
                    objects.iter().for_each(|it| self.object(layer, it))
                }
                _ => {}
            }
        }
    }

    fn image(&mut self, image: u32, corner: Point, repeat: [bool; 2], opacity: u32) {
        let region = self.scene.images[image as usize].whole();
        let size = region.size().map(|side| i32::from(side).max(1));
        let seen = self.seen(corner, size);
        let copies = Area {
            corner: [0, 1].map(|axis| if repeat[axis] { seen.corner[axis] } else { 0 }),
            size: [0, 1].map(|axis| if repeat[axis] { seen.size[axis] } else { 1 }),
        };
        // Copies smaller than a pixel of the view would be countless.
        for [x, y] in copies.points().take(self.lens.image.pixels.len()) {
            let area = Area { corner: plus(corner, [x * size[0], y * size[1]]), size };
            self.picture(image, region, area, [false; 3], opacity);
        }
    }

    /// Which can be seen of the cells of `size` whose first is at `corner`.
    fn seen(&self, corner: Point, size: Point) -> Area {
        let cell =
            |point: Point| [0, 1].map(|axis| (point[axis] - corner[axis]).div_euclid(size[axis]));
        Area::between(cell(self.lens.corner), cell(self.lens.area().end()))
    }

    fn object(&mut self, layer: &Layer, object: &Object) {
        if let Some(tile) = self.scene.tile(object.cell.tile()).filter(|_| object.visible) {
            let corner = minus(plus(whole(layer.offset), whole(object.position)), self.origin);
            let area = Area { corner, size: whole(object.size) };
            self.picture(tile.image, tile.region, area, object.cell.flips(), layer.opacity.into());
        }
    }

    /// Draws the cells that can be seen of a layer whose first is at `corner`.
    pub fn cells(
        &mut self,
        corner: Point,
        size: Point,
        opacity: u32,
        cell_at: impl Fn(Point) -> Option<u32>,
    ) {
        let (seen, Lens { step, image, .. }) = (self.seen(corner, size), &*self.lens);
        let near = seen.widened(overhang(self.scene, size));
        let columns = Vec::from_iter((0..image.width() as i32).map(|x| {
            let along = self.lens.corner[0] + x * step - corner[0];
            ((along.div_euclid(size[0]) - near.corner[0]) as usize, along.rem_euclid(size[0]))
        }));
        let mut tiles = Vec::new();
        for y in near.corner[1]..near.end()[1] {
            let row =
                (near.corner[0]..near.end()[0]).map(|x| (x, Cell(cell_at([x, y]).unwrap_or(0))));
            let top = corner[1] + y * size[1];
            tiles.clear();
            tiles.extend(row.clone().map_while(|(_, cell)| self.fitted(cell, size)));
            if tiles.len() == near.size[0] as usize {
                self.fitted_row(&tiles, &columns, top..top + size[1], opacity);
            } else {
                row.for_each(|(x, cell)| {
                    self.tile(cell, [corner[0] + x * size[0], top + size[1]], opacity)
                });
            }
        }
    }

    /// The tile of a cell of `size`, which may be empty; or `None` if it does not fit.
    #[inline(always)]
    fn fitted(&self, cell: Cell, size: Point) -> Option<Option<Fitted<'a>>> {
        let scene = self.scene;
        let Some((tile, image)) = scene
            .tile(cell.tile())
            .and_then(|tile| Some((tile, scene.images.get(tile.image as usize)?)))
        else {
            return Some(None);
        };
        let ([across, down, diagonal], stride) = (cell.flips(), image.width() as i32);
        let (mut apart, mut own) = ([1, stride], tile.size.map(i32::from));
        if diagonal {
            apart.reverse();
            own.reverse();
        }
        let mut first = i32::from(tile.region.y) * stride + i32::from(tile.region.x);
        for (axis, _) in [across, down].into_iter().enumerate().filter(|it| it.1) {
            first += (own[axis] - 1) * apart[axis];
            apart[axis] = -apart[axis];
        }
        (own == size && tile.region.size() == tile.size && tile.offset == [0, 0])
            .then_some(Some(Fitted { image, first, apart }))
    }

    /// Goes by the view's pixels, as a cell may have only one or two. `columns` gives for each
    /// its place in `tiles` and how far into the cell it is.
    fn fitted_row(
        &mut self,
        tiles: &[Option<Fitted>],
        columns: &[(usize, i32)],
        rows: Range<i32>,
        opacity: u32,
    ) {
        for y in self.lens.span(1, rows.clone()) {
            let down = self.lens.corner[1] + y * self.lens.step - rows.start;
            let line = &mut self.lens.image.pixels[y as usize * columns.len()..];
            for (pixel, &(column, across)) in line.iter_mut().zip(columns) {
                if let Some(Fitted { image, first, apart }) = tiles[column] {
                    let index = first + across * apart[0] + down * apart[1];
                    blend(pixel, colour_in(image, index as usize), opacity);
                }
            }
        }
    }

    /// Draws a tile of any size, from the bottom left corner of its cell.
    fn tile(&mut self, cell: Cell, foot: Point, opacity: u32) {
        let Some(tile) = self.scene.tile(cell.tile()) else { return };
        let mut size = tile.size.map(i32::from);
        if cell.flips()[2] {
            size.reverse();
        }
        let corner = plus(minus(foot, [0, size[1]]), tile.offset.map(i32::from));
        self.picture(tile.image, tile.region, Area { corner, size }, cell.flips(), opacity);
    }

    /// Stretches a part of an image over `area`.
    pub fn picture(
        &mut self,
        image: u32,
        region: Region,
        area: Area,
        [across, down, diagonal]: [bool; 3],
        opacity: u32,
    ) {
        let Some(image) = self.scene.images.get(image as usize) else { return };
        let [columns, rows] =
            [0, 1].map(|axis| self.lens.span(axis, area.corner[axis]..area.end()[axis]));
        let (Lens { corner, step, image: target }, stride) =
            (&mut *self.lens, image.width() as usize);
        if region.width == 0 || columns.is_empty() {
            return;
        }
        // For each of the screen's axes: the source's length along it, and how far apart its pixels are.
        let mut axes = [(i32::from(region.width), 1), (i32::from(region.height), stride)];
        if diagonal {
            axes.reverse();
        }
        let source = |axis: usize, is_flipped: bool, place: i32| {
            let (along, (length, apart)) =
                (corner[axis] + place * *step - area.corner[axis], axes[axis]);
            let at = if length == area.size[axis] {
                along
            } else {
                (i64::from(along) * i64::from(length) / i64::from(area.size[axis])) as i32
            };
            (if is_flipped { length - 1 - at } else { at }) as usize * apart
        };
        let first = usize::from(region.y) * stride + usize::from(region.x);
        for y in rows {
            let (start, line) = (first + source(1, down, y), y as usize * target.size[0]);
            for x in columns.clone() {
                blend(
                    &mut target.pixels[line + x as usize],
                    colour_in(image, start + source(0, across, x)),
                    opacity,
                );
            }
        }
    }
}

#[cfg(test)]
pub(super) mod tests {
    use std::path::Path;

    use brasa_assets::{Bank, ImportOptions, import};
    use egui::{Color32, ColorImage};
    use proptest::prelude::*;

    use super::*;

    /// One layer; and four tiles of 4×4 pixels and one of 4×8, in which no two pixels are alike.
    pub fn scene() -> Imported {
        let pixels = (0..20 * 8).map(|at| [at % 20 * 8, at / 20 * 8, 0, 255]);
        let text = r#"<map width="1" height="1" tilewidth="4" tileheight="4"><layer width="1" height="1"><data encoding="csv">0</data></layer></map>"#;
        let imported =
            import("a.tmx".as_ref(), &ImportOptions::default(), &|_: &Path| Ok(text.into()));
        let Ok(Bank::Map(scene)) = imported else { panic!("{imported:?}") };
        let mut scene = Imported::clone(&scene);
        scene.images.push(Image::from_rgba(20, 8, pixels).unwrap());
        scene.tiles.extend((0..5).map(|number| {
            let (mut tile, height) = (Tile::default(), if number < 4 { 4 } else { 8 });
            tile.region = Region { x: 4 * number, y: 8 - height, width: 4, height };
            tile.size = [4, height];
            tile
        }));
        scene
    }

    proptest! {
        #[test]
        fn a_layer_looks_as_its_tiles_do_one_by_one(
            cells in prop::collection::vec((0..=5_u32, 0..8_u32), 9),
            corner in [-9..9, -9..9],
            zoom in 0..4,
        ) {
            let scene = scene();
            let grid = Grid::from_fn([3, 3], |[x, y]| {
                let (tile, flips) = cells[(3 * y + x) as usize];
                tile | flips << 29
            });
            let [mut together, mut singly] = [(); 2].map(|()| Lens {
                corner: [-8, 0],
                step: 1 << zoom,
                image: ColorImage::filled([24, 20], Color32::RED),
            });
            Drawing { scene: &scene, lens: &mut together, origin: [0, 0] }
                .cells(corner, [4, 4], 200, |it| grid.get(it));
            let mut drawing = Drawing { scene: &scene, lens: &mut singly, origin: [0, 0] };
            for ([x, y], cell) in grid.area().points().zip(grid.values()) {
                drawing.tile(Cell(cell), plus(corner, [4 * x, 4 * y + 4]), 200);
            }
            prop_assert!(together.image == singly.image);
        }
    }
}
