//! What is drawn on, and the strip in which pixels wait to be mixed into it.

use super::blit::Source;
use super::color::{WHITE, recolor};
use super::kernels::{self, Rows};
use super::lanes::{BLOCK, Level, vectorised};
use super::mixing::{self, Content, Mode, Planes, Run, Runs};
use super::swap_table::SwapTable;
use super::texels::{Places, Row};
use super::{sampled, scaled, turned_sprite};
use crate::gfx::Picture;
use crate::gfx::area::Area;
use crate::gfx::block::Block;
use crate::gfx::paint::{Mix, Tint};
use crate::quick::Each;

/// So many pixels are gathered at a time, unless one row is longer. They stay in the nearest cache.
pub(super) const BATCH: usize = 2048;

/// What happens to a source's pixels, in this order. They are swapped as they are gathered.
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
    /// Each pixel's place in the palette, while swaps need it.
    indices: Vec<u8>,
    used: usize,
    runs: Vec<Run>,
    /// How far apart the rows of a pattern are; 0 for a plain colour.
    pattern_stride: usize,
    buffers: Option<Box<Buffers>>,
}

impl Strip {
    pub fn forget_images(&mut self) {
        self.buffers.iter_mut().for_each(|buffers| buffers.turned.forget());
    }
}

/// What one way of drawing or another needs, kept so as not to allocate it again.
#[derive(Default)]
pub(super) struct Buffers {
    pub spans: sampled::Spans,
    pub turned: turned_sprite::Tables,
    pub windows: Vec<scaled::Window>,
    pub rows: Vec<Row>,
    pub places: Places,
    pub insets: Vec<i64>,
}

/// The screen or a canvas. Both have a block to spare after their last pixel.
pub(super) struct Surface<'a> {
    pub colors: &'a mut [u16],
    /// Empty for the screen, which is opaque.
    alpha: &'a mut [u8],
    pub stride: usize,
    /// The instructions that kernels use.
    pub level: Level,
    mode: Mode,
    strip: &'a mut Strip,
}

impl<'a> Surface<'a> {
    pub fn of_screen(picture: &'a mut Picture, level: Level, strip: &'a mut Strip) -> Self {
        let colors = picture.padded_pixels();
        Self { colors, alpha: &mut [], stride: Picture::WIDTH, level, mode: Mode::Draw, strip }
    }

    pub fn of_block(block: &'a mut Block, mode: Mode, level: Level, strip: &'a mut Strip) -> Self {
        let Block { size, colors, mask } = block;
        Self { colors, alpha: mask, stride: size[0].into(), level, mode, strip }
    }

    /// A surface on another block, which borrows this one's strip.
    pub fn aside<'b>(&'b mut self, block: &'b mut Block, mode: Mode) -> Surface<'b> {
        Surface::of_block(block, mode, self.level, self.strip)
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

    pub fn fill(&mut self, area: Area, color: u16, mix: Mix) {
        let (left, width) = (usize::from(area.left), area.width());
        if !self.covers(mix) {
            // On the screen, the kernel needs only the colour.
            if !self.is_screen() {
                self.load_pattern(color, 0, width);
            }
            self.place_rows(self.at(left, area.top.into()), 0, width, area.height(), 0);
            return self.mix(None, mix, Content::Plain(color));
        }
        vectorised!(self.level, kernels::fill(self.colors, self.stride, area, color));
        if !self.is_screen() {
            area.rows().for_each(|y| self.alpha[y * self.stride + left..][..width].fill(0xff));
        }
    }

    /// Puts the opaque pixels of a cut-out source in place of the old ones.
    pub fn copy(&mut self, area: Area, rows: Rows) {
        vectorised!(self.level, kernels::copy(self.colors, self.stride, area, rows));
        if !self.is_screen() {
            vectorised!(self.level, kernels::add_opacity(self.alpha, self.stride, area, rows));
        }
    }

    /// Whole blocks of the strip for so many more pixels, and where they begin. If it is full, what
    /// it holds is mixed in first.
    #[inline]
    pub fn reserve(
        &mut self,
        pixels: usize,
        brush: &Brush,
        soft: bool,
    ) -> (usize, &mut [u16], &mut [u8]) {
        let pixels = pixels.next_multiple_of(BLOCK);
        if self.strip.used + pixels + BLOCK > self.strip.colors.len() {
            self.make_room(pixels, brush, soft);
        }
        let Strip { colors, alpha, used, .. } = &mut *self.strip;
        let from = std::mem::replace(used, *used + pixels);
        (from, &mut colors[from..][..pixels], &mut alpha[from..][..pixels])
    }

    /// Fills the start of the strip, which must be empty, and swaps its colours. `read` copies so
    /// many pixels of a source to planes that have a block to spare.
    #[inline(always)]
    pub fn gather(
        &mut self,
        source: &Source,
        pixels: usize,
        brush: &Brush,
        read: impl Fn(&Source, (&mut [u16], &mut [u8])),
    ) {
        let pixels = self.reserve(pixels, brush, source.soft).1.len();
        let Strip { colors, alpha, indices, .. } = &mut *self.strip;
        read(source, (colors, alpha));
        let Some(swaps) = brush.swaps else { return };
        let by_index = swaps.has_indices() && !source.indices.is_empty();
        if by_index {
            read(&Source { mask: source.indices, ..*source }, (colors, indices));
        }
        swaps.apply_to(self.level, &mut colors[..pixels], if by_index { indices } else { &[] });
    }

    #[inline(never)]
    fn make_room(&mut self, pixels: usize, brush: &Brush, soft: bool) {
        self.flush(brush, soft);
        let room = self.strip.colors.len().max(pixels.max(BATCH) + BLOCK);
        self.strip.colors.resize(room, 0);
        self.strip.alpha.resize(room, 0);
        self.strip.indices.resize(room, 0);
    }

    #[inline(always)]
    pub fn with_buffers(&mut self, work: impl FnOnce(&mut Self, &mut Buffers)) {
        let mut buffers = self.strip.buffers.take().unwrap_or_default();
        work(self, &mut buffers);
        self.strip.buffers = Some(buffers);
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

    /// The same for rows whose pixels follow each other in the strip. If they only need copying,
    /// that is done at once.
    #[inline]
    pub fn place_in_turn(&mut self, from: usize, rows: &[Row], brush: &Brush, soft: bool) {
        let (stride, mut next) = (self.stride as u32, from as u32);
        if self.is_screen() && self.copies(&Brush { swaps: None, ..*brush }, soft) {
            let pixels = (&self.strip.colors[from..], &self.strip.alpha[from..]);
            vectorised!(self.level, kernels::copy_in_turn(self.colors, stride, pixels, rows));
            self.strip.used = from;
            return;
        }
        self.strip.runs.extend(rows.iter().map(|&Row { x, y, length, .. }| {
            let (at, from) = (u32::from(y) * stride + u32::from(x), next);
            next += u32::from(length);
            Run { at, from, step: 0, length, rows: 1 }
        }));
    }

    pub fn runs_waiting(&self) -> usize {
        self.strip.runs.len()
    }

    /// Recolours the strip and mixes it in. `soft` is false if no alpha is between 0 and 255.
    pub fn flush(&mut self, brush: &Brush, soft: bool) {
        let used = std::mem::take(&mut self.strip.used);
        if self.strip.runs.is_empty() {
            return;
        }
        if brush.recolors() {
            let colors = &mut self.strip.colors[..used];
            vectorised!(self.level, recolor(colors, brush.filter, brush.tint));
        }
        self.mix(None, brush.mix, if soft { Content::Soft } else { Content::CutOut });
    }

    /// Mixes in runs whose source is not the strip.
    pub fn flush_from(&mut self, source: &Source, mix: Mix) {
        let content = if source.soft { Content::Soft } else { Content::CutOut };
        self.mix(Some((source.colors, source.mask)), mix, content);
    }

    /// Fills the strip for runs of up to `width` pixels of one colour, with holes where a 4×4
    /// pattern has its bits set.
    pub fn load_pattern(&mut self, color: u16, pattern: u16, width: usize) {
        let stride = (width + 3).next_multiple_of(BLOCK);
        let rows = if pattern == 0 { 1 } else { 4 };
        let (_, colors, alpha) = self.reserve(rows * stride, &Brush::plain(Mix::COVER), false);
        colors.as_chunks_mut().0.fill([color; BLOCK]);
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
        let plain = self.strip.pattern_stride == 0;
        let content = if plain { Content::Plain(self.strip.colors[0]) } else { Content::CutOut };
        self.mix(None, mix, content);
    }

    #[inline(never)]
    fn mix(&mut self, source: Option<(&[u16], &[u8])>, mix: Mix, content: Content) {
        let (colors, alpha) = source.unwrap_or((&self.strip.colors, &self.strip.alpha));
        let runs = Runs { runs: &self.strip.runs, colors, alpha, content };
        let planes =
            Planes { colors: self.colors, alpha: self.alpha, stride: self.stride, mode: self.mode };
        vectorised!(self.level, mixing::mix(planes, runs, mix));
        self.strip.runs.clear();
    }
}
