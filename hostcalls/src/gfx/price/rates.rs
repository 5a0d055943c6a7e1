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
pub(super) const FILL: Rate = Rate(24, 2, 1);
pub(super) const LINE: Rate = Rate(115, 1, 1);
pub(super) const ROUND: Rate = Rate(80, 4, 1);
pub(super) const ROUND_OUTLINE: Rate = Rate(80, 7, 1);
pub(super) const TRIANGLE: Rate = Rate(170, 5, 1);
pub(super) const TRIANGLE_OUTLINE: Rate = Rate(170, 7, 1);
/// On top of those, if it has a coordinate beyond [`crate::gfx::shape::NEAR`].
pub(super) const VAST: Rate = Rate(80, 10, 0);
/// These three count each row of each side.
pub(super) const POLYGON: Rate = Rate(250, 6, 1);
pub(super) const POLYGON_OUTLINE: Rate = Rate(250, 11, 1);
pub(super) const WIDE_SIDES: Rate = Rate(300, 22, 1);
pub(super) const MOVED: Rate = Rate(36, 2, 1);
pub(super) const ENLARGED: Rate = Rate(100, 4, 2);
pub(super) const SHRUNK: Rate = Rate(100, 4, 6);
pub(super) const TURNED_SPRITE: Rate = Rate(68, 7, 2);
/// The least that a turned sprite is charged for. It is drawn in blocks of this size.
pub(super) const TURNED_BLOCK: [u64; 2] = [16, 8];
pub(super) const TURNED: Rate = Rate(160, 11, 11);
pub(super) const TEXT: Rate = Rate(130, 4, 1);
pub(super) const FONT: Rate = Rate(300, 14, 10);
pub(super) const TEXTURED_COLUMN: Rate = Rate(190, 1, 8);
pub(super) const TEXTURED_LINE: Rate = Rate(180, 9, 8);
pub(super) const TEXTURED: Rate = Rate(0, 10, 6);
pub(super) const PERSPECTIVE: Rate = Rate(50, 16, 21);
/// The least that a textured triangle costs. Setting out takes as long as drawing a small one.
pub(super) const TRIANGLE_CYCLES: u64 = 270;
/// On top of that, for each of its rows after the first [`SMALL_TRIANGLE_ROWS`].
pub(super) const TALL_TRIANGLE: Rate = Rate(0, 5, 0);
pub(super) const SMALL_TRIANGLE_ROWS: u64 = 16;
/// On top of those, for each layer of a map.
pub(super) const MAP_TEXTURE: Rate = Rate(120, 0, 27);
pub(super) const IRREGULAR_MAP_TEXTURE: Rate = Rate(120, 0, 160);

/// A pixel of the screen that is simply covered; and each of the first two in a run of those.
pub const DOT: u64 = 6;
pub const FIRST_DOT: u64 = 40;

// What it takes, besides, to recolour them and mix them in.
pub(super) const SWAPPED: Rate = Rate(30, 3, 9);
pub(super) const RECOLORED: Rate = Rate(70, 4, 2);
pub(super) const MIXED: Rate = Rate(60, 7, 2);
pub(super) const ON_CANVAS: Rate = Rate(70, 6, 1);
pub(super) const MIXED_ON_CANVAS: Rate = Rate(100, 18, 7);

/// For a map; for each layer of it that shows; and for each cell or object of those.
pub(super) const MAP_CYCLES: u64 = 100;
pub(super) const LAYER_CYCLES: u64 = 190;
pub(super) const PIECE_CYCLES: u64 = 8;

// What revision 2 adds to the cycles of calls, whether or not they draw anything.
/// Working out where a scaled or turned picture goes.
pub const POSE: u64 = 70;
/// The sine of an angle beyond [`VAST_ANGLE`], on top of that.
pub const VAST_SINE: u64 = 200;
pub const VAST_ANGLE: f64 = 1e6;
/// Making a text, a wrapped one, or a block of pixels.
pub const NEW_TEXT: u64 = 110;
pub const NEW_BLOCK: u64 = 230;
/// A clip, a swap, a measure, a look at a cell, or placing a picture that is no plain sprite.
pub const SMALL_JOB: u64 = 32;
/// Changing a cell, or undoing the changes to a run of them.
pub const EDIT: u64 = 40;
/// Giving a draw list another set of swaps.
pub const NEW_SWAPS: u64 = 100;
/// Each name of a layer, and each object, that a program asks for; and each that is passed over.
pub const NAME: u64 = 24;
pub const OBJECT: u64 = 320;
pub const OTHER_OBJECT: u64 = 5;
