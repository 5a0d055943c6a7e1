//! Painting text: first unscaled into a block, with its outline and shadow, which is then drawn as
//! one picture so that a blend comes out even.

use super::Painter;
use super::blit::{self, Source};
use super::kernels::{self, read, write};
use super::mixing::Mode;
use super::surface::{Brush, Surface};
use crate::gfx::area::Area;
use crate::gfx::block::{Block, PADDING as BLOCK};
use crate::gfx::paint::{FULL, Mix, Tint};
use crate::gfx::placement::{Placement, Pose};
use crate::gfx::quick::Each;
use crate::gfx::text::{MARGIN, ROWS, Text, Typeface};
use brasa_assets::color::to_rgb;
use brasa_assets::font::{self, Glyph};
use brasa_assets::{Font, Image};
use multiversion::multiversion;

#[derive(Default)]
pub(super) struct Planes {
    /// Of a text in a cartridge's font: its ink, and the opacity of that with its outline.
    ink: Block,
    thick: Vec<u8>,
    finished: Block,
    /// Of a line in the built-in font: the ink of each column, and then that with its outline.
    columns: [Vec<u16>; 2],
}

impl Painter<'_> {
    pub(super) fn text(&mut self, area: Area, text: &Text, mix: Mix) {
        let (surface, planes) = (&mut self.surface, &mut *self.text);
        if let Typeface::Asset(asset) = text.typeface {
            let Some(font) = self.sources.assets.font(asset) else { return };
            let corner = planes.paint_in_font(surface, text, font, area);
            let source =
                Source { soft: font.image().is_soft(), ..Source::of_block(&planes.finished) };
            return show(surface, &source, corner, text.scale, area, mix);
        }
        for (line, edges) in text.lines() {
            let seen = area.cut(edges);
            if seen.pixels() > 0 {
                let corner = planes.paint_line(text, line, edges, seen);
                show(surface, &Source::of_block(&planes.finished), corner, text.scale, seen, mix);
            }
        }
    }
}

fn show(surface: &mut Surface, source: &Source, corner: [i64; 2], scale: u8, clip: Area, mix: Mix) {
    let (size, scale) = (source.region.size(), f64::from(scale));
    let pose =
        Pose::upright(corner.each(|it| it as f64), size.each(|side| f64::from(side) * scale));
    if let Some((area, placement)) = pose.place(size, clip) {
        blit::draw(surface, source, area, &placement, &Brush::plain(mix));
    }
}

impl Planes {
    /// Paints the columns that `seen` shows of a line in the built-in font, and gives their corner.
    fn paint_line(&mut self, text: &Text, line: &str, edges: [i64; 4], seen: Area) -> [i64; 2] {
        let scale = i64::from(text.scale);
        let skipped = (i64::from(seen.left) - edges[0]) / scale - MARGIN;
        let count = (i64::from(seen.right) - 1 - edges[0]) / scale + 1 + MARGIN - skipped;
        let width = (count as usize).next_multiple_of(BLOCK);
        let [ink, thick] = &mut self.columns;
        ink.clear();
        ink.resize(width + 2 * LEAD, 0);
        let start = LEAD as i64 + MARGIN - skipped;
        match text.typeface {
            Typeface::Wide => ink_columns(ink, font::wide::glyphs(line), start),
            _ => ink_columns(ink, line.chars().map(font::glyph), start),
        }
        thick.resize(ink.len(), 0);
        self.finished.resize([width as u16, ROWS as u16]);
        paint_columns(&mut self.finished, text, ink, thick);
        [edges[0] + skipped * scale, edges[1]]
    }

    /// Paints what `seen` shows of a text in a cartridge's font, and gives its corner.
    fn paint_in_font(
        &mut self,
        surface: &mut Surface,
        text: &Text,
        font: &Font,
        seen: Area,
    ) -> [i64; 2] {
        let [left, top, right, bottom] = text.unscaled(seen);
        let size = [right - left, bottom - top].each(|side| side as u16);
        let (image, plain) = (font.image(), Brush::plain(Mix::COVER));
        self.ink.reset(size);
        let mut ink = surface.aside(&mut self.ink, Mode::Ink);
        for ([x, y], glyph) in text.placed(font, top..bottom) {
            stamp(
                &mut ink,
                size,
                &Source::of_image(image, glyph.region),
                [x - left, y - top],
                &plain,
            );
        }
        kernels::recolor(&mut self.ink.colors, to_rgb(text.color), Tint::default());
        if text.outline.or(text.shadow).is_none() {
            std::mem::swap(&mut self.ink, &mut self.finished);
        } else {
            self.finish_in_font(surface, text, image);
        }
        let scale = i64::from(text.scale);
        [text.position[0] + left * scale, text.position[1] + top * scale]
    }

    fn finish_in_font(&mut self, surface: &mut Surface, text: &Text, image: &Image) {
        let (size, plain) = (self.ink.size, Brush::plain(Mix::COVER));
        let ink = Source { soft: image.is_soft(), ..Source::of_block(&self.ink) };
        let behind = Source { mask: silhouette(text, &self.ink, &mut self.thick), ..ink };
        self.finished.reset(size);
        let tinted = |color| (behind, Brush { tint: Tint { color, weight: FULL }, ..plain });
        let layers =
            [(text.shadow.map(tinted), 1), (text.outline.map(tinted), 0), (Some((ink, plain)), 0)];
        // The lowest has nothing to blend with.
        let mut mode = Mode::Ink;
        for (layer, shift) in layers {
            let Some((source, brush)) = layer else { continue };
            stamp(&mut surface.aside(&mut self.finished, mode), size, &source, [shift; 2], &brush);
            mode = Mode::Draw;
        }
    }
}

fn stamp(surface: &mut Surface, size: [u16; 2], source: &Source, corner: [i64; 2], brush: &Brush) {
    let placed = Placement::direct(corner, source.region.size(), [false; 2], Area::of_size(size));
    if let Some((area, placement)) = placed {
        blit::draw(surface, source, area, &placement, brush);
    }
}

/// The columns of ink that are kept on each side of those that are painted: more than any glyph has.
const LEAD: usize = 2 * BLOCK;

/// Each glyph overwrites a whole block, and the next one puts right what is past its own columns.
#[inline(always)]
fn ink_columns(ink: &mut [u16], glyphs: impl Iterator<Item = Glyph>, mut x: i64) {
    for glyph in glyphs {
        if x > (ink.len() - BLOCK) as i64 {
            break;
        } else if x >= 0 {
            write(ink, x as usize, glyph.columns());
        }
        x += i64::from(glyph.advance());
    }
}

/// Lays a line's ink over its outline, over its shadow. A column's rows are the bits of one number,
/// so shifts move them up and down.
#[multiversion(targets("x86_64+avx2"))]
fn paint_columns(block: &mut Block, text: &Text, ink: &[u16], thick: &mut [u16]) {
    let (width, on) = (
        usize::from(block.size[0]),
        |color: Option<u16>| if color.is_some() { u16::MAX } else { 0 },
    );
    let (outlined, shadowed) = (on(text.outline), on(text.shadow));
    for (thick, &[left, own, right]) in thick[1..].iter_mut().zip(ink.array_windows()) {
        let near = (left | own | right) << MARGIN;
        *thick = own << MARGIN | (near | near << 1 | near >> 1) & outlined;
    }
    let (color, outline, shadow) =
        (text.color, text.outline.unwrap_or(0), text.shadow.unwrap_or(0));
    for x in (0..width).step_by(BLOCK) {
        let (ink, own, caster) =
            (read(ink, LEAD + x), read(thick, LEAD + x), read(thick, LEAD + x - 1));
        for y in 0..ROWS as usize {
            let (bit, mut colors, mut mask) = (1_u16 << y, [0; BLOCK], [0; BLOCK]);
            for at in 0..BLOCK {
                let behind = if own[at] & bit == 0 { shadow } else { outline };
                colors[at] = if ink[at] << MARGIN & bit == 0 { behind } else { color };
                mask[at] = if (own[at] | caster[at] << 1 & shadowed) & bit == 0 { 0 } else { 0xff };
            }
            write(&mut block.colors, y * width + x, colors);
            write(&mut block.mask, y * width + x, mask);
        }
    }
}

/// What casts the shadow: the ink, with its outline if it has one.
fn silhouette<'a>(text: &Text, ink: &'a Block, thick: &'a mut Vec<u8>) -> &'a [u8] {
    if text.outline.is_none() {
        return &ink.mask;
    }
    thick.clear();
    thick.resize(ink.mask.len(), 0);
    spread(thick, &ink.mask, ink.size[0].into());
    thick
}

/// Gives each pixel the most opacity of the nine around it. The first and last rows get none.
#[multiversion(targets("x86_64+avx2"))]
fn spread(thick: &mut [u8], ink: &[u8], stride: usize) {
    let count = ink.len() - 2 * stride - 2;
    let near = |x: usize, y: usize| &ink[y * stride + x..][..count];
    let rows = [0, 1, 2].each(|y| [near(0, y), near(1, y), near(2, y)]);
    let thick = &mut thick[stride + 1..][..count];
    for at in 0..count {
        let most = |[left, middle, right]: [&[u8]; 3]| left[at].max(middle[at]).max(right[at]);
        thick[at] = most(rows[0]).max(most(rows[1])).max(most(rows[2]));
    }
}
