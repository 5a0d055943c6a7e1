//! The cartridge's images, maps and fonts, loaded or not: a finished frame can outlast their loading.

use crate::Rules;
use brasa_assets::map::{Content, Layer, Tile};
use brasa_assets::{AssetTable, Bank, Font, Image, Map};
use std::sync::{Arc, OnceLock};

/// How far any tile of a map sticks out of its cell: left, up, right and down.
pub(super) type Overhang = [i64; 4];

/// What drawing needs to know about all of a map's tiles.
#[derive(Debug)]
pub(super) struct MapFacts {
    pub overhang: Overhang,
    /// Whether any pixel is half transparent.
    pub soft: bool,
    /// The most frames that a tile's animation has.
    pub longest_animation: u64,
    /// By tile number, those that just fill a square cell of the map's.
    pub plain_tiles: Vec<Option<PlainTile>>,
    /// Whether a tile layer, as it was imported, has any other tile or cells of its own size.
    pub irregular: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct PlainTile {
    pub image: u32,
    /// Where its first pixel is among the image's.
    pub corner: u32,
    pub animated: bool,
}

#[derive(Clone, Debug)]
pub(super) struct GfxAssets {
    pub rules: Rules,
    table: Arc<AssetTable>,
    /// By asset. Each is worked out when first needed, so that an unused map stays packed.
    facts: Arc<[OnceLock<MapFacts>]>,
}

impl GfxAssets {
    pub fn new(rules: Rules, table: Arc<AssetTable>) -> Self {
        Self { rules, facts: table.entries().iter().map(|_| OnceLock::new()).collect(), table }
    }

    #[inline(always)]
    fn bank(&self, asset: u32) -> Option<&Bank> {
        self.table.entry(asset)?.bank().ok()
    }

    #[inline(always)]
    pub fn image(&self, asset: u32) -> Option<&Image> {
        if let Bank::Image(image) = self.bank(asset)? { Some(image) } else { None }
    }

    pub fn font(&self, asset: u32) -> Option<&Font> {
        if let Bank::Font(font) = self.bank(asset)? { Some(font) } else { None }
    }

    pub fn map(&self, asset: u32) -> Option<(&Map, &MapFacts)> {
        let Bank::Map(map) = self.bank(asset)? else { return None };
        Some((map, self.facts[asset as usize].get_or_init(|| MapFacts::of(map))))
    }
}

impl MapFacts {
    fn of(map: &Map) -> Self {
        let frames = map.tiles.iter().map(|tile| tile.animation.len() as u64);
        let plain = |tile: &Tile| {
            let fills =
                [tile.size, tile.region.size(), map.cell_size] == [[map.cell_size[0]; 2]; 3];
            (fills && tile.offset == [0; 2]).then(|| {
                let stride = map.images[tile.image as usize].width();
                PlainTile {
                    image: tile.image,
                    corner: u32::from(tile.region.y) * stride + u32::from(tile.region.x),
                    animated: !tile.animation.is_empty(),
                }
            })
        };
        let plain_tiles: Vec<_> = [None].into_iter().chain(map.tiles.iter().map(plain)).collect();
        let is_irregular = |layer: &Layer| {
            let Content::Tiles(cells) = &layer.content else { return false };
            let is_odd = |number: u32| {
                matches!(plain_tiles[1..].get((number as usize).wrapping_sub(1)), Some(None))
            };
            map.cell_size_of(layer) != map.cell_size || cells.iter().any(|cell| is_odd(cell.tile()))
        };
        Self {
            irregular: map.layers.iter().any(is_irregular),
            plain_tiles,
            overhang: overhang(map),
            soft: map.images.iter().any(Image::is_soft),
            longest_animation: frames.max().unwrap_or(0),
        }
    }
}

fn overhang(map: &Map) -> Overhang {
    let sizes = map.layers.iter().map(|layer| map.cell_size_of(layer));
    let smallest = sizes.fold(map.cell_size, |a, b| [a[0].min(b[0]), a[1].min(b[1])]);
    let [cell_width, cell_height] = smallest.map(i64::from);
    map.tiles.iter().fold([0; 4], |[left, up, right, down], tile| {
        // A diagonal flip exchanges a tile's sides.
        let side = i64::from(tile.size[0].max(tile.size[1]));
        let [x, y] = tile.offset.map(i64::from);
        [
            left.max(-x),
            up.max(side - cell_height - y),
            right.max(side - cell_width + x),
            down.max(y),
        ]
    })
}
