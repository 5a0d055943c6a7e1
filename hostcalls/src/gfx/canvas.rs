//! Canvases: images that a game draws on, and that keep their pixels between frames.
//!
//! A call on a canvas is painted at once, so it makes no difference whether anyone looks at the
//! screen. The pixels are shared with the snapshots and draw lists that hold them, and copied when
//! the canvas is next drawn on.

use super::block::{Block, PADDING};
use crate::faults::{bad_argument, limit};
use brasa_assets::AssetTable;
use brasa_vm::Fault;
use std::sync::Arc;

pub(super) const MAX_SIDE: u16 = 4096;
const MAX_CANVASES: usize = 256;
/// Of all canvases together. At three bytes each, that is 12 MiB.
pub(super) const MAX_CANVAS_PIXELS: u64 = 1 << 22;
/// Canvases are numbered from here, above every asset. No number is used twice.
const FIRST_ID: i64 = 1_000_000;
const _: () = assert!(AssetTable::MAX_ASSETS < FIRST_ID as usize);

#[derive(Clone, Debug)]
pub(super) struct Canvas {
    pub id: i64,
    pub pixels: Arc<Block>,
    pub camera: [f64; 2],
    /// Whether a draw list has taken these pixels, so that the next change must pay for a copy.
    pub shown: bool,
    /// Where this frame's list has these pixels, if it has them at all.
    pub listed_at: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Canvases {
    /// Oldest first.
    pub all: Vec<Canvas>,
    /// How many were ever made.
    pub made: u64,
}

#[inline]
pub(super) fn is_canvas(id: i64) -> bool {
    id >= FIRST_ID
}

impl Canvases {
    pub fn make(&mut self, width: i64, height: i64) -> Result<&Canvas, Fault> {
        if ![width, height].iter().all(|side| (1..=MAX_SIDE.into()).contains(side)) {
            let rule = format!("a canvas's sides are 1 to {MAX_SIDE} pixels");
            return Err(bad_argument(format!("{rule}, not {width}×{height}")));
        }
        let advice = "make each canvas once, or give it back with `gfx.free`";
        if self.all.len() >= MAX_CANVASES {
            return Err(limit(format!("there are {MAX_CANVASES} canvases already: {advice}")));
        }
        if self.pixels() + (width * height) as u64 > MAX_CANVAS_PIXELS {
            return Err(limit(format!("canvases would have more than 4,194,304 pixels: {advice}")));
        }
        let mut pixels = Block::default();
        pixels.reset([width as u16, height as u16]);
        let (id, pixels) = (FIRST_ID + self.made as i64, Arc::new(pixels));
        self.made += 1;
        Ok(self.all.push_mut(Canvas { id, pixels, camera: [0.0; 2], shown: false, listed_at: 0 }))
    }

    /// Where a canvas is in `all`.
    pub fn find(&self, id: i64) -> Result<usize, Fault> {
        self.all.binary_search_by_key(&id, |canvas| canvas.id).map_err(|_| {
            bad_argument(if self.was_made(id) {
                format!("canvas {id} has been freed")
            } else {
                format!("there is no canvas {id}: `gfx.canvas` makes one")
            })
        })
    }

    fn was_made(&self, id: i64) -> bool {
        is_canvas(id) && ((id - FIRST_ID) as u64) < self.made
    }

    fn pixels(&self) -> u64 {
        self.all.iter().map(|canvas| canvas.pixels.pixels()).sum()
    }

    pub fn is_valid(&self) -> bool {
        // Far beyond any real run, and far enough from overflow to count on from.
        const MOST_MADE: u64 = 1 << 56;
        let is_valid = |canvas: &Canvas| {
            self.was_made(canvas.id)
                && is_valid(&canvas.pixels)
                && canvas.camera.iter().all(|value| value.is_finite())
        };
        self.all.len() <= MAX_CANVASES
            && self.made < MOST_MADE
            && self.pixels() <= MAX_CANVAS_PIXELS
            && self.all.iter().all(is_valid)
            && self.all.is_sorted_by(|a, b| a.id < b.id)
    }
}

/// Whether a canvas can have these pixels.
pub(super) fn is_valid(pixels: &Block) -> bool {
    pixels.size.iter().all(|side| (1..=MAX_SIDE).contains(side)) && pixels.is_whole(PADDING)
}
