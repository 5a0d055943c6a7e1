//! What is drawn on, and the strip in which pixels wait to be mixed into it.

use super::kernels::{self, Rows};
use super::mixing::{self, Mode, Planes, Run, Runs};
use super::swap_table::SwapTable;
use super::{triangle, turned_sprite};
use crate::gfx::Picture;
use crate::gfx::area::Area;
use crate::gfx::block::{Block, PADDING};
use crate::gfx::paint::{Mix, Tint};
use crate::gfx::quick::Each;

const WHITE: u32 = 0xff_ffff;
/// So many pixels are gathered at a time, unless one row is longer. They stay in the nearest cache.
pub(super) const BATCH: usize = 2048;

/// What happens to a source's pixels, in this order.
#[derive(Clone, Copy)]
pub(super) struct Brush<'a> {
    pub swaps: Option<&'a SwapTable>,
    /// `0xRRGGBB` to multiply by.
    pub filter: u32,
    pub tint: Tint,
    pub mix: Mix,
}

impl Brush<'_> {
    pub fn plain(mix: Mix) -> Self {
        Self { swaps: None, filter: WHITE, tint: Tint::default(), mix }
    }

    pub fn recolors(&self) -> bool {
        self.filter != WHITE || self.tint.weight > 0
    }
}

/// Pixels in the order that they were gathered, and the runs of the surface that they go to.
#[derive(Default)]
pub(super) struct Strip {
    colors: Vec<u16>,
    alpha: Vec<u8>,
    used: usize,
    runs: Vec<Run>,
    /// How far apart the rows of a pattern are; 0 for a plain colour.
    pattern_stride: usize,
    kept: Kept,
}

/// Buffers that one way of drawing or another needs, kept so as not to allocate them again.
#[derive(Default)]
pub(super) struct Kept {
    pub turned: turned_sprite::Tables,
    pub columns: Vec<u32>,
    pub triangle: triangle::Buffers,
    pub insets: Vec<i64>,
}

/// The screen or a canvas. Both have [`PADDING`] after their last pixel.
pub(super) struct Surface<'a> {
    pub colors: &'a mut [u16],
    /// Empty for the screen, which is opaque.
    alpha: &'a mut [u8],
    pub stride: usize,
    mode: Mode,
    strip: &'a mut Strip,
}

impl<'a> Surface<'a> {
    pub fn of_screen(picture: &'a mut Picture, strip: &'a mut Strip) -> Self {
        let colors = picture.padded_pixels();
        Self { colors, alpha: &mut [], stride: Picture::WIDTH, mode: Mode::Draw, strip }
    }

    pub fn of_block(block: &'a mut Block, mode: Mode, strip: &'a mut Strip) -> Self {
        let Block { size, colors, mask } = block;
        Self { colors, alpha: mask, stride: size[0].into(), mode, strip }
    }

    /// A surface on another block, which borrows this one's strip.
    pub fn aside<'b>(&'b mut self, block: &'b mut Block, mode: Mode) -> Surface<'b> {
        Surface::of_block(block, mode, self.strip)
    }

    #[inline]
    pub fn is_screen(&self) -> bool {
        self.alpha.is_empty()
    }

    /// Whether an opaque pixel simply takes the place of the old one.
    #[inline]
    pub fn covers(&self, mix: Mix) -> bool {
        mix == Mix::COVER && self.mode == Mode::Draw
    }

    /// Whether a source's pixels are either left out or copied as they are.
    #[inline]
    pub fn copies(&self, brush: &Brush, soft: bool) -> bool {
        brush.swaps.is_none() && !brush.recolors() && !soft && self.covers(brush.mix)
    }

    /// Where the pixel at `x`, `y` is.
    #[inline]
    pub fn at(&self, x: usize, y: usize) -> usize {
        y * self.stride + x
    }

    #[inline]
    pub fn fill(&mut self, area: Area, color: u16, mix: Mix) {
        let (left, width) = (usize::from(area.left), area.width());
        if !self.covers(mix) {
            self.load_pattern(color, 0, width);
            self.place_rows(self.at(left, area.top.into()), 0, width, area.height(), 0);
            return self.flush_pattern(mix);
        }
        if area.pixels() == 1 {
            self.colors[self.at(left, area.top.into())] = color;
        } else {
            kernels::fill(self.colors, self.stride, area, color);
        }
        if !self.is_screen() {
            area.rows().for_each(|y| self.alpha[y * self.stride + left..][..width].fill(0xff));
        }
    }

    /// Puts the opaque pixels of a cut-out source in place of the old ones.
    #[inline]
    pub fn copy(&mut self, area: Area, rows: &Rows) {
        kernels::copy(self.colors, self.stride, area, rows);
        if !self.is_screen() {
            kernels::add_opacity(self.alpha, self.stride, area, rows);
        }
    }

    /// Room in the strip for so many more pixels, and where that begins. If it is full, what it
    /// holds is mixed in first.
    #[inline]
    pub fn reserve(
        &mut self,
        pixels: usize,
        brush: &Brush,
        soft: bool,
    ) -> (usize, &mut [u16], &mut [u8]) {
        if self.strip.used + pixels + PADDING > self.strip.colors.len() {
            self.make_room(pixels, brush, soft);
        }
        let Strip { colors, alpha, used, .. } = &mut *self.strip;
        let from = std::mem::replace(used, *used + pixels);
        (from, &mut colors[from..][..pixels], &mut alpha[from..][..pixels])
    }

    /// The strip, which must be empty, with room for so many pixels and [`PADDING`].
    #[inline]
    pub fn spare(&mut self, pixels: usize) -> (&mut [u16], &mut [u8]) {
        self.reserve(pixels, &Brush::plain(Mix::COVER), false);
        self.strip.used = 0;
        (&mut self.strip.colors, &mut self.strip.alpha)
    }

    #[inline(never)]
    fn make_room(&mut self, pixels: usize, brush: &Brush, soft: bool) {
        self.flush(brush, soft);
        let room = self.strip.colors.len().max(pixels.max(BATCH) + PADDING);
        self.strip.colors.resize(room, 0);
        self.strip.alpha.resize(room, 0);
    }

    pub fn kept(&mut self) -> &mut Kept {
        &mut self.strip.kept
    }

    /// Notes that `length` pixels of the source, starting at `from`, go to the surface at `at`.
    #[inline]
    pub fn place(&mut self, at: usize, from: usize, length: usize) {
        self.place_rows(at, from, length, 1, 0);
    }

    /// The same for so many rows, each of which is `step` further on in the source.
    #[inline]
    pub fn place_rows(&mut self, at: usize, from: usize, length: usize, rows: usize, step: isize) {
        let (at, from, step) = (at as u32, from as u32, step as i32);
        self.strip.runs.push(Run { at, from, step, length: length as u16, rows: rows as u16 });
    }

    pub fn runs_waiting(&self) -> usize {
        self.strip.runs.len()
    }

    /// Recolours the strip and mixes it in. `soft` is false if no alpha is between 0 and 255.
    pub fn flush(&mut self, brush: &Brush, soft: bool) {
        let used = std::mem::take(&mut self.strip.used);
        if brush.recolors() && used > 0 {
            let whole_blocks = &mut self.strip.colors[..used.next_multiple_of(PADDING)];
            kernels::recolor(whole_blocks, brush.filter, brush.tint);
        }
        self.mix(None, brush.mix, soft);
    }

    /// Mixes in runs whose source is not the strip. It has [`PADDING`] after the last of them.
    pub fn flush_from(&mut self, colors: &[u16], alpha: &[u8], mix: Mix, soft: bool) {
        self.mix(Some((colors, alpha)), mix, soft);
    }

    /// Fills the strip for runs of up to `width` pixels of one colour, with holes where a 4×4
    /// pattern has its bits set.
    pub fn load_pattern(&mut self, color: u16, pattern: u16, width: usize) {
        let stride = (width + 3).next_multiple_of(PADDING);
        let rows = if pattern == 0 { 1 } else { 4 };
        let (_, colors, alpha) = self.reserve(rows * stride, &Brush::plain(Mix::COVER), false);
        colors.as_chunks_mut().0.fill([color; PADDING]);
        for (row, shift) in alpha.chunks_exact_mut(stride).zip([12, 8, 4, 0]) {
            let four = [8, 4, 2, 1].each(|bit| if pattern >> shift & bit == 0 { 0xff } else { 0 });
            row.as_chunks_mut().0.fill(four);
        }
        (self.strip.used, self.strip.pattern_stride) = (0, if pattern == 0 { 0 } else { stride });
    }

    /// Notes a run of the pattern.
    #[inline(always)]
    pub fn place_pattern(&mut self, x: usize, y: usize, length: usize) {
        self.place(self.at(x, y), y % 4 * self.strip.pattern_stride + x % 4, length);
    }

    /// Mixes in runs of the pattern, which stays in the strip.
    pub fn flush_pattern(&mut self, mix: Mix) {
        self.mix(None, mix, false);
    }

    fn mix(&mut self, source: Option<(&[u16], &[u8])>, mix: Mix, soft: bool) {
        let (colors, alpha) = source.unwrap_or((&self.strip.colors, &self.strip.alpha));
        let runs = Runs { runs: &self.strip.runs, colors, alpha, soft };
        let planes =
            Planes { colors: self.colors, alpha: self.alpha, stride: self.stride, mode: self.mode };
        mixing::mix(planes, &runs, mix);
        self.strip.runs.clear();
    }
}
