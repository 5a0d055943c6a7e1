//! Drawing a map's tile, image and object layers as Tiled does.

use super::Painter;
use super::blit::{self, Source};
use super::kernels;
use super::lanes::{Simd, vectorised};
use super::surface::Brush;
use crate::gfx::Picture;
use crate::gfx::area::Area;
use crate::gfx::assets::MapFacts;
use crate::gfx::edits::Tiles;
use crate::gfx::map_view::{MapView, Shown};
use crate::gfx::paint::{Blend, Mix};
use crate::gfx::placement::{Placement, Pose};
use crate::quick::Each;
use brasa_assets::map::{Cell, Content, Layer, Map, Mode, Object, Tile};
use brasa_assets::{Image, Region};
use std::ops::Range;

/// One layer on its way to the screen.
struct Pass<'a> {
    map: &'a Map,
    shown: Shown<'a>,
    area: Area,
    brush: Brush<'a>,
    milliseconds: u64,
}

impl Painter<'_> {
    pub(super) fn map(&mut self, area: Area, view: &MapView, brush: Brush) {
        let Some((map, facts)) = self.sources.assets.map(view.asset) else { return };
        for shown in view.layers(map) {
            let (index, layer) = (shown.index, shown.layer);
            let (brush, milliseconds) = (brush.for_layer(layer), milliseconds(view.frame));
            let pass = Pass { map, shown, area, brush, milliseconds };
            match &layer.content {
                Content::Tiles(cells) => {
                    let tiles = Tiles { asset: view.asset, layer: index, cells };
                    vectorised!(self.surface.level, paint_tiles(self, &pass, tiles, facts));
                }
                &Content::Image { image, repeat } => {
                    self.backdrop(&pass, &map.images[image as usize], repeat);
                }
                Content::Objects(objects) => objects.iter().for_each(|it| self.object(&pass, it)),
                _ => {}
            }
        }
    }

    #[inline(never)]
    fn cell(&mut self, pass: &Pass, cell: Cell, [column, row]: [i64; 2]) {
        if let Some(tile) = tile_now(pass.map, cell, pass.milliseconds) {
            let placed = pass.place_in_cell(tile, cell, [column, row + 1]);
            self.piece(&pass.map.images[tile.image as usize], tile.region, placed, &pass.brush);
        }
    }

    fn backdrop(&mut self, pass: &Pass, image: &Image, repeat: [bool; 2]) {
        let size = image.whole().size();
        let [across, down] = pass.shown.copies(size, repeat, pass.area);
        for row in down {
            for column in across.clone() {
                let corner = pass.corner([column, row], size);
                let placed = Placement::direct(corner, size, [false; 2], pass.area);
                self.piece(image, image.whole(), placed, &pass.brush);
            }
        }
    }

    fn object(&mut self, pass: &Pass, object: &Object) {
        let tile = tile_now(pass.map, object.cell, pass.milliseconds);
        let Some(tile) = tile.filter(|_| object.visible) else { return };
        let pose = Pose {
            corner: [0, 1].each(|axis| pass.shown.origin[axis] as f64 + object.position[axis]),
            size: object.size,
            pivot: object.pivot,
            angle: object.rotation.to_radians(),
            flips: object.cell.flips(),
        };
        let brush = Brush { mix: pass.brush.mix.faded(object.opacity), ..pass.brush };
        let pose = if self.sources.assets.rules.seamless { pose.snapped() } else { pose };
        let placed = place(&pose, tile.region, pass.area);
        self.piece(&pass.map.images[tile.image as usize], tile.region, placed, &brush);
    }

    #[inline(always)]
    fn piece(
        &mut self,
        image: &Image,
        region: Region,
        placed: Option<(Area, Placement)>,
        brush: &Brush,
    ) {
        if let Some((area, placement)) = placed
            && let Some(left) = self.map_pixels_left.checked_sub(area.pixels())
        {
            self.map_pixels_left = left;
            blit::draw(
                &mut self.surface,
                &Source::of_image(image, region),
                area,
                &placement,
                brush,
            );
        }
    }
}

/// Most cells have a plain tile that is simply copied, so that kernel is part of this loop.
#[inline(always)]
fn paint_tiles<S: Simd>(
    simd: S,
    painter: &mut Painter,
    pass: &Pass,
    tiles: Tiles,
    facts: &MapFacts,
) {
    let (map, grid, size) = (pass.map, pass.map.grid_of(pass.shown.layer), pass.map.cell_size);
    let [columns, rows] = pass.shown.cells(map, facts.overhang, pass.area);
    if columns.is_empty() {
        return;
    }
    let copies = painter.surface.is_screen()
        && painter.surface.copies(&pass.brush, false)
        && map.cell_size_of(pass.shown.layer) == size;
    let (plain_tiles, mut cells) = (if copies { &facts.plain_tiles[..] } else { &[] }, Vec::new());
    for row in in_order(rows, map.reversed[1]) {
        let [first, last] = [columns.start, columns.end - 1].each(|it| grid.index(it, row));
        let Some((first, last)) = first.zip(last) else { continue };
        painter.sources.edits.read(tiles, first..=last, &mut cells);
        for column in in_order(columns.clone(), map.reversed[0]) {
            let cell = cells[(column - columns.start) as usize];
            if cell.tile() == 0 {
                continue;
            }
            let [flip_x, flip_y, diagonal] = cell.flips();
            if let Some(&Some(tile)) = plain_tiles.get(cell.tile() as usize)
                && let image = &map.images[tile.image as usize]
                && !(tile.animated || diagonal || image.is_soft())
            {
                let corner = pass.corner([column, row], size);
                if let Some((area, Placement::Direct { corner, flips })) =
                    Placement::direct(corner, size, [flip_x, flip_y], pass.area)
                    && let Some(left) = painter.map_pixels_left.checked_sub(area.pixels())
                {
                    painter.map_pixels_left = left;
                    let region = Region { x: 0, y: 0, width: size[0], height: size[1] };
                    let mut rows = Source::of_image(image, region).rows(area, corner, flips);
                    rows.start += tile.corner;
                    kernels::copy(simd, painter.surface.colors, Picture::WIDTH, area, rows);
                }
            } else {
                painter.cell(pass, cell, [column, row]);
            }
        }
    }
}

impl Brush<'_> {
    /// With a layer's own blend, opacity and tint.
    pub(super) fn for_layer(self, layer: &Layer) -> Self {
        let blend = match layer.mode {
            Mode::Add => Blend::Add,
            Mode::Multiply => Blend::Multiply,
            _ => self.mix.blend,
        };
        Self { filter: layer.tint, mix: Mix { blend, ..self.mix }.faded(layer.opacity), ..self }
    }
}

pub(super) fn milliseconds(frame: u64) -> u64 {
    frame.wrapping_mul(1000) / 60
}

/// The picture that a cell shows at this moment.
#[inline]
pub(super) fn tile_now(map: &Map, cell: Cell, milliseconds: u64) -> Option<&Tile> {
    map.tile(number_now(map, cell.tile(), milliseconds)).filter(|tile| tile.region.width > 0)
}

/// The number of the tile that another's animation has come to.
#[inline]
pub(super) fn number_now(map: &Map, number: u32, milliseconds: u64) -> u32 {
    let frames = map.tile(number).map_or(&[][..], |tile| &tile.animation);
    let period: u64 = frames.iter().map(|&(_, duration)| u64::from(duration)).sum();
    let Some(mut time) = milliseconds.checked_rem(period) else { return number };
    let frame = frames.iter().find(|&&(_, duration)| {
        let now = time < duration.into();
        time = time.wrapping_sub(duration.into());
        now
    });
    frame.map_or(0, |&(number, _)| number)
}

impl Pass<'_> {
    #[inline]
    fn corner(&self, place: [i64; 2], size: [u16; 2]) -> [i64; 2] {
        [0, 1].each(|axis| self.shown.origin[axis] + place[axis] * i64::from(size[axis]))
    }

    /// A tile stands on its cell's bottom left corner, which is the top left one of `below`.
    #[inline(always)]
    fn place_in_cell(&self, tile: &Tile, cell: Cell, below: [i64; 2]) -> Option<(Area, Placement)> {
        let flips @ [flip_x, flip_y, diagonal] = cell.flips();
        let size = if diagonal { [tile.size[1], tile.size[0]] } else { tile.size };
        let ([x, y], [right, down]) = (
            self.corner(below, self.map.cell_size_of(self.shown.layer)),
            tile.offset.each(i64::from),
        );
        let corner = [x + right, y + down - i64::from(size[1])];
        if !diagonal && size == tile.region.size() {
            return Placement::direct(corner, size, [flip_x, flip_y], self.area);
        }
        let pose = Pose::upright(corner.each(|it| it as f64), size.each(f64::from));
        place(&Pose { flips, ..pose }, tile.region, self.area)
    }
}

#[inline(never)]
fn place(pose: &Pose, region: Region, clip: Area) -> Option<(Area, Placement)> {
    pose.place(region.size(), clip)
}

fn in_order(range: Range<i64>, reversed: bool) -> impl Iterator<Item = i64> {
    let mirror = range.start + range.end - 1;
    range.map(move |at| if reversed { mirror - at } else { at })
}
