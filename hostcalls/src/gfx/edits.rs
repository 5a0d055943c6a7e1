//! The changes that a game has made to its maps.
//!
//! They lie over the banks in small shared runs, so that keeping them as they stood at the end of
//! a frame, or in a snapshot, costs little however large the map is.

use super::assets::GfxAssets;
use crate::faults::limit;
use crate::stored::{Convert, v2};
use brasa_assets::map::{Cell, Content};
use brasa_vm::Fault;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::{Arc, Weak};

const RUN: usize = 32;
const MAX_RUNS: usize = 1 << 16;

/// A tile layer as it was imported.
#[derive(Clone, Copy)]
pub(super) struct Tiles<'a> {
    pub asset: u32,
    pub layer: usize,
    pub cells: &'a [Cell],
}

/// Runs of cells, keyed by 16 bits of asset, 16 of layer and 32 of position.
#[derive(Clone, Debug, Default)]
pub(super) struct Edits(Arc<Runs>);

type Runs = BTreeMap<u64, Arc<[Cell; RUN]>>;

/// Copies of the runs that were read last, edited or not. A texture reads a cell for each pixel,
/// which is too often to search for it.
#[derive(Default)]
pub(super) struct EditCache {
    /// What they are copies from. Any change to that moves it, since this points to it.
    of: Weak<Runs>,
    keys: Vec<u64>,
    runs: Vec<[Cell; RUN]>,
}

impl Tiles<'_> {
    #[inline]
    fn key(self, index: usize) -> u64 {
        u64::from(self.asset) << 48 | (self.layer as u64) << 32 | (index / RUN) as u64
    }

    /// The run that has the cell at `index`.
    fn run(self, index: usize) -> [Cell; RUN] {
        let (own, mut run) = (&self.cells[index / RUN * RUN..], [Cell::default(); RUN]);
        let count = own.len().min(RUN);
        run[..count].copy_from_slice(&own[..count]);
        run
    }
}

impl Edits {
    #[inline]
    pub fn get(&self, tiles: Tiles, index: usize) -> Cell {
        self.0.get(&tiles.key(index)).map_or(tiles.cells[index], |run| run[index % RUN])
    }

    /// Whether any cell of a layer has been changed.
    pub fn touch(&self, tiles: Tiles) -> bool {
        self.0.range(tiles.key(0)..=tiles.key(tiles.cells.len())).next().is_some()
    }

    /// Replaces `row` with the cells at `indices`, looking each run up once.
    pub fn read(&self, tiles: Tiles, indices: RangeInclusive<usize>, row: &mut Vec<Cell>) {
        let (first, last) = (*indices.start(), *indices.end());
        row.clear();
        row.extend_from_slice(&tiles.cells[indices]);
        for (&key, run) in self.0.range(tiles.key(first)..=tiles.key(last)) {
            let start = key as u32 as usize * RUN;
            let (from, to) = (start.max(first), (start + RUN - 1).min(last));
            row[from - first..=to - first].copy_from_slice(&run[from - start..=to - start]);
        }
    }

    pub fn set(&mut self, tiles: Tiles, index: usize, cell: Cell) -> Result<(), Fault> {
        if self.get(tiles, index) == cell {
            return Ok(());
        }
        if self.0.len() >= MAX_RUNS && !self.0.contains_key(&tiles.key(index)) {
            return Err(limit("maps have been changed in more than 65,536 runs of 32 cells"));
        }
        let run = Arc::make_mut(&mut self.0).entry(tiles.key(index));
        Arc::make_mut(run.or_insert_with(|| Arc::new(tiles.run(index))))[index % RUN] = cell;
        Ok(())
    }

    /// Undoes every change to one map, and says how many runs that had to look at.
    pub fn forget(&mut self, asset: u32) -> usize {
        let keys = u64::from(asset) << 48..u64::from(asset + 1) << 48;
        if self.0.range(keys.clone()).next().is_none() {
            return 0;
        }
        let runs = self.0.len();
        Arc::make_mut(&mut self.0).retain(|key, _| !keys.contains(key));
        runs
    }

    /// About how much memory they take.
    pub fn bytes(&self) -> u64 {
        (self.0.len() * (size_of::<[Cell; RUN]>() + 48)) as u64
    }

    pub fn is_valid(&self, assets: &GfxAssets) -> bool {
        self.0.len() <= MAX_RUNS
            && self.0.iter().all(|(&key, run)| {
                let (asset, layer, position) = ((key >> 48) as u32, (key >> 32) as u16, key as u32);
                let Some((map, _)) = assets.map(asset) else { return false };
                let content = map.layers.get(layer as usize).map(|layer| &layer.content);
                matches!(content, Some(Content::Tiles(cells)) if (position as usize) < cells.len().div_ceil(RUN))
                    && run.iter().all(|cell| cell.tile() as usize <= map.tiles.len())
            })
    }
}

impl EditCache {
    /// Enough for a layer of 256×256 cells.
    const SLOTS: usize = 2048;

    pub fn forget(&mut self) {
        self.of = Weak::new();
    }

    /// Replaces indices of cells with those cells.
    pub fn read(&mut self, edits: &Edits, tiles: Tiles, cells: &mut [u32]) {
        if self.of.as_ptr() != Arc::as_ptr(&edits.0) {
            self.of = Arc::downgrade(&edits.0);
            self.keys.clear();
            self.keys.resize(Self::SLOTS, u64::MAX);
            self.runs.resize(Self::SLOTS, Default::default());
        }
        let (keys, runs) = (&mut self.keys[..Self::SLOTS], &mut self.runs[..Self::SLOTS]);
        // Small layers each get slots of their own.
        let first_slot = tiles.layer * tiles.cells.len().div_ceil(RUN);
        for cell in cells {
            let index = *cell as usize;
            let (key, slot) = (tiles.key(index), (first_slot + index / RUN) % Self::SLOTS);
            if keys[slot] != key {
                let run = edits.0.get(&key).map_or_else(|| tiles.run(index), |run| **run);
                (keys[slot], runs[slot]) = (key, run);
            }
            *cell = runs[slot][index % RUN].0;
        }
    }
}

impl Convert<v2::gfx::Edits> for Edits {
    fn convert(&self) -> v2::gfx::Edits {
        v2::gfx::Edits(self.0.iter().map(|(&key, run)| (key, run.map(|cell| cell.0))).collect())
    }
}

impl Convert<Edits> for v2::gfx::Edits {
    fn convert(&self) -> Edits {
        Edits(Arc::new(self.0.iter().map(|(&key, run)| (key, Arc::new(run.map(Cell)))).collect()))
    }
}
