//! The cartridge's images and maps, loaded or not: a finished frame can outlast their loading.

use brasa_assets::{AssetTable, Bank, Image, Map};
use std::sync::Arc;

/// How far any tile of a map sticks out of its cell: left, up, right and down.
pub(super) type Overhang = [i64; 4];

#[derive(Clone, Debug)]
pub(super) struct GfxAssets {
    table: Arc<AssetTable>,
    overhangs: Arc<[Overhang]>,
}

impl GfxAssets {
    pub fn new(table: Arc<AssetTable>) -> Self {
        let overhangs = table.iter().map(|asset| match &asset.bank {
            Bank::Map(map) => overhang(map),
            _ => Overhang::default(),
        });
        Self { overhangs: overhangs.collect(), table }
    }

    #[inline]
    pub fn image(&self, asset: u32) -> Option<&Image> {
        match &self.table.get(asset)?.bank {
            Bank::Image(image) => Some(image),
            _ => None,
        }
    }

    pub fn map(&self, asset: u32) -> Option<(&Map, Overhang)> {
        match &self.table.get(asset)?.bank {
            Bank::Map(map) => Some((map, self.overhangs[asset as usize])),
            _ => None,
        }
    }
}

fn overhang(map: &Map) -> Overhang {
    let [cell_width, cell_height] = map.cell_size.map(i64::from);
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
