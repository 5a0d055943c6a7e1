//! The numbers. docs/drawing-costs.md lists them too.

/// Of plain copying or filling.
pub const PIXELS_PER_CYCLE: u64 = 8;
/// Of a canvas that is changed after it was shown, which takes fresh memory.
pub const COPIED_PIXELS_PER_CYCLE: u64 = 3;

/// Cycles for a figure, for each of its rows, and for every eight of its pixels.
#[derive(Clone, Copy)]
pub(super) struct Rate(u64, u64, u64);

impl Rate {
    #[inline(always)]
    pub fn of(self, rows: u64, pixels: u64) -> u64 {
        self.of_many(1, rows, pixels)
    }

    #[inline(always)]
    pub fn of_many(self, figures: u64, rows: u64, pixels: u64) -> u64 {
        self.0 * figures + self.1 * rows + self.2 * pixels / PIXELS_PER_CYCLE
    }
}

// What it takes to find a figure's pixels.
pub(super) const FILL: Rate = Rate(16, 2, 1);
pub(super) const LINE: Rate = Rate(45, 1, 2);
pub(super) const ROUND: Rate = Rate(60, 4, 1);
pub(super) const ROUND_OUTLINE: Rate = Rate(60, 6, 1);
pub(super) const TRIANGLE: Rate = Rate(130, 4, 1);
pub(super) const TRIANGLE_OUTLINE: Rate = Rate(130, 6, 1);
/// On top of those, if it has a coordinate beyond [`crate::gfx::shape::NEAR`].
pub(super) const VAST: Rate = Rate(80, 8, 0);
/// These three count each row of each side.
pub(super) const POLYGON: Rate = Rate(250, 6, 1);
pub(super) const POLYGON_OUTLINE: Rate = Rate(250, 8, 1);
pub(super) const WIDE_SIDES: Rate = Rate(300, 18, 1);
pub(super) const MOVED: Rate = Rate(36, 2, 1);
pub(super) const ENLARGED: Rate = Rate(60, 4, 2);
pub(super) const SHRUNK: Rate = Rate(60, 4, 5);
pub(super) const TURNED_SPRITE: Rate = Rate(60, 7, 2);
pub(super) const TURNED: Rate = Rate(90, 8, 8);
pub(super) const TEXT: Rate = Rate(100, 3, 1);
pub(super) const FONT: Rate = Rate(250, 12, 8);
pub(super) const TEXTURED_COLUMN: Rate = Rate(150, 1, 7);
pub(super) const TEXTURED_LINE: Rate = Rate(150, 7, 7);
pub(super) const TEXTURED: Rate = Rate(0, 10, 6);
pub(super) const PERSPECTIVE: Rate = Rate(60, 14, 18);
/// The least that a textured triangle costs. Setting out takes as long as drawing a small one.
pub(super) const TRIANGLE_CYCLES: u64 = 270;
/// On top of those, for each layer of a map.
pub(super) const MAP_TEXTURE: Rate = Rate(120, 0, 26);
pub(super) const IRREGULAR_MAP_TEXTURE: Rate = Rate(120, 0, 160);

/// A pixel of the screen that is simply covered; and each of the first two in a run of those.
pub const DOT: u64 = 6;
pub const FIRST_DOT: u64 = 40;

// What it takes, besides, to recolour them and mix them in.
pub(super) const SWAPPED: Rate = Rate(20, 1, 5);
pub(super) const RECOLORED: Rate = Rate(45, 3, 1);
pub(super) const MIXED: Rate = Rate(32, 6, 1);
pub(super) const ON_CANVAS: Rate = Rate(50, 5, 1);
pub(super) const MIXED_ON_CANVAS: Rate = Rate(80, 16, 5);

/// For a map; for each layer of it that shows; and for each cell or object of those.
pub(super) const MAP_CYCLES: u64 = 100;
pub(super) const LAYER_CYCLES: u64 = 150;
pub(super) const PIECE_CYCLES: u64 = 8;

// What revision 2 adds to the cycles of calls, whether or not they draw anything.
/// Working out where a scaled or turned picture goes.
pub const POSE: u64 = 70;
/// The sine of an angle beyond [`VAST_ANGLE`], on top of that.
pub const VAST_SINE: u64 = 200;
pub const VAST_ANGLE: f64 = 1e6;
/// Making a text, a wrapped one, or a block of pixels.
pub const NEW_TEXT: u64 = 80;
pub const NEW_BLOCK: u64 = 160;
/// A clip, a swap, a measure, or a look at a cell.
pub const SMALL_JOB: u64 = 20;
/// Changing a cell, or undoing the changes to a run of them.
pub const EDIT: u64 = 40;
/// Giving a draw list another set of swaps.
pub const NEW_SWAPS: u64 = 100;
/// Each name of a layer, and each object, that a program asks for; and each that is passed over.
pub const NAME: u64 = 24;
pub const OBJECT: u64 = 260;
pub const OTHER_OBJECT: u64 = 5;
