//! Painting text: first unscaled into a block, with its outline and shadow, which is then drawn as
//! one picture so that a blend comes out even.

use super::Painter;
use super::blit::{self, Source};
use super::color::recolor;
use super::lanes::*;
use super::mixing::Mode;
use super::surface::{Brush, Surface};
use crate::gfx::area::Area;
use crate::gfx::block::Block;
use crate::gfx::paint::{FULL, Mix, Tint};
use crate::gfx::placement::{Placement, Pose};
use crate::gfx::text::{MARGIN, ROWS, Text, Typeface};
use crate::quick::Each;
use brasa_assets::color::to_rgb;
use brasa_assets::font::{self, Glyph};
use brasa_assets::{Font, Image};

#[derive(Default)]
pub(super) struct Planes {
    /// Of a text in a cartridge's font: its ink, and the opacity of that with its outline.
    ink: Block,
    thick: Vec<u8>,
    finished: Block,
    /// Of a line in the built-in font: the ink of each column.
    columns: Vec<u16>,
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
            if seen.pixels() == 0 {
                continue;
            }
            let (corner, width) = planes.ink_line(text, line, edges, seen);
            let (level, ink) = (surface.level, &planes.columns);
            if text.scale == 1 && surface.is_screen() && mix == Mix::COVER {
                let (at, stride) = (surface.at(seen.left.into(), seen.top.into()), surface.stride);
                let rows = [seen.top, seen.bottom].each(|y| (i64::from(y) - corner[1]) as u32);
                let (screen, size) = (&mut surface.colors[at..], [width, stride as u32]);
                vectorised!(level, paint_columns(screen, None, size, rows, text, ink));
            } else {
                let stride = width.next_multiple_of(BLOCK as u32);
                planes.finished.resize([stride as u16, ROWS as u16]);
                let Block { colors, mask, .. } = &mut planes.finished;
                let (size, rows) = ([width, stride], [0, ROWS as u32]);
                vectorised!(level, paint_columns(colors, Some(mask), size, rows, text, ink));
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
    /// Finds the ink of the columns that `seen` shows of a line in the built-in font. Gives their
    /// corner and their number.
    fn ink_line(
        &mut self,
        text: &Text,
        line: &str,
        edges: [i64; 4],
        seen: Area,
    ) -> ([i64; 2], u32) {
        let scale = i64::from(text.scale);
        let column = |x: u16| match i64::from(x) - edges[0] {
            distance if scale == 1 => distance,
            distance => distance / scale,
        };
        let skipped = column(seen.left);
        let count = (column(seen.right - 1) + 1 - skipped) as usize;
        let ink = &mut self.columns;
        ink.clear();
        ink.resize(count.next_multiple_of(BLOCK) + 2 * LEAD, 0);
        let start = LEAD as i64 + MARGIN - skipped;
        match text.typeface {
            Typeface::Wide if !line.is_ascii() => ink_columns(ink, font::wide::glyphs(line), start),
            _ => ink_columns(ink, line.chars().map(font::glyph), start),
        }
        ([edges[0] + skipped * scale, edges[1]], count as u32)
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
        let (colors, filter) = (&mut self.ink.colors, to_rgb(text.color));
        vectorised!(surface.level, recolor(colors, filter, Tint::default()));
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
        let behind =
            Source { mask: silhouette(surface.level, text, &self.ink, &mut self.thick), ..ink };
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
            ink[x as usize..][..BLOCK].copy_from_slice(&glyph.columns());
        }
        x += i64::from(glyph.advance());
    }
}

/// Lays a line's ink over its outline, over its shadow. A column's rows are the bits of one number,
/// so shifts move them up and down.
///
/// It writes the rows from `top` to `bottom` with their `mask`; or with none, just what is opaque.
#[inline(always)]
fn paint_columns<S: Simd>(
    simd: S,
    colors: &mut [u16],
    mut mask: Option<&mut [u8]>,
    [width, stride]: [u32; 2],
    [top, bottom]: [u32; 2],
    text: &Text,
    ink: &[u16],
) {
    let on = |color: Option<u16>| if color.is_some() { u16::MAX } else { 0 };
    let (lead, outlined, shadowed) = (LEAD as u32, on(text.outline), on(text.shadow));
    let [color, outline, shadow] = [Some(text.color), text.outline, text.shadow].each(
        #[inline(always)]
        |color| u16x16::splat(simd, color.unwrap_or(0)),
    );
    let mut before = with_outline(simd, ink, lead - BLOCK as u32, outlined);
    for x in (0..width).step_by(BLOCK) {
        let (zero, wanted) = (u16x16::splat(simd, 0), first_lanes(simd, width - x));
        let own = with_outline(simd, ink, lead + x, outlined);
        let all = cover(zero, own | before.slide::<15>(own) << 1 & shadowed, wanted);
        let inked = load::<S, u16x16<S>>(simd, ink, lead + x) << MARGIN as u32;
        let (mut bit, mut at) = (u16x16::splat(simd, 1 << top), x);
        for _ in top..bottom {
            let behind = (own & bit).simd_eq(0).select(shadow, outline);
            let (new, clear) =
                ((inked & bit).simd_eq(0).select(behind, color), (all & bit).simd_eq(0));
            if let Some(mask) = &mut mask {
                store(colors, at, new);
                store(mask, at, narrow(clear.select(zero, zero + 0xff)));
            } else {
                store(colors, at, clear.select(load(simd, colors, at), new));
            }
            (bit, at) = (bit + bit, at + stride);
        }
        before = own;
    }
}

/// A block of columns, below the margin. `outlined` has all bits set or none.
#[inline(always)]
fn with_outline<S: Simd>(simd: S, ink: &[u16], at: u32, outlined: u16) -> u16x16<S> {
    let [left, own, right]: [u16x16<S>; 3] =
        [load(simd, ink, at - 1), load(simd, ink, at), load(simd, ink, at + 1)];
    let near = (left | own | right) << MARGIN as u32;
    own << MARGIN as u32 | (near | near << 1 | near >> 1) & outlined
}

/// What casts the shadow: the ink, with its outline if it has one.
fn silhouette<'a>(level: Level, text: &Text, ink: &'a Block, thick: &'a mut Vec<u8>) -> &'a [u8] {
    if text.outline.is_none() {
        return &ink.mask;
    }
    thick.clear();
    thick.resize(ink.mask.len(), 0);
    vectorised!(level, spread(thick, &ink.mask, ink.size[0].into()));
    thick
}

/// Gives each pixel the most opacity of the nine around it. The first and last rows get none.
#[inline(always)]
fn spread<S: Simd>(simd: S, thick: &mut [u8], ink: &[u8], stride: u32) {
    for at in (stride + 1..(ink.len() - BLOCK) as u32 - stride).step_by(BLOCK) {
        let mut most = u8x16::splat(simd, 0);
        for row in [at - stride, at, at + stride] {
            for near in [row - 1, row, row + 1] {
                most = most.max(load::<S, u8x16<S>>(simd, ink, near));
            }
        }
        store(thick, at, most);
    }
}
