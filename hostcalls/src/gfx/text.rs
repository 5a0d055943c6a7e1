//! Laying out the text of a call.

use super::area::{Area, is_within_reach};
use super::assets::GfxAssets;
use crate::stored::{migrate, stored_as, v1, v2};
use crate::table::host_enum;
use brasa_assets::font::{self, Face, LINE_HEIGHT};
use brasa_assets::{Font, FontGlyph};
use std::ops::Range;

/// The room around a line for its outline and its shadow, in the font's pixels.
pub(super) const MARGIN: i64 = 2;
/// Of a line in the built-in font, with its margins.
pub(super) const ROWS: i64 = LINE_HEIGHT as i64 + 2 * MARGIN;

host_enum! {
    pub(super) enum Align {
        Left,
        Center,
        Right,
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Typeface {
    Basic,
    Wide,
    Asset(u32),
}

#[derive(Clone, Debug)]
pub(super) struct Text {
    pub words: String,
    pub position: [i64; 2],
    pub scale: u8,
    pub align: Align,
    pub color: u16,
    pub outline: Option<u16>,
    pub shadow: Option<u16>,
    pub typeface: Typeface,
}

impl Typeface {
    /// The pen's font, or the built-in one of the machine revision.
    pub fn choose(font: Option<u32>, assets: &GfxAssets) -> Self {
        font.map_or(if assets.rules.wide_font { Self::Wide } else { Self::Basic }, Self::Asset)
    }

    pub fn face(self, assets: &GfxAssets) -> Face<'_> {
        match self {
            Self::Basic => Face::Basic,
            Self::Wide => Face::Wide,
            Self::Asset(asset) => assets.font(asset).map_or(Face::Wide, Face::Bank),
        }
    }
}

impl Align {
    /// How much of a line lies left of its position.
    fn overhang(self, width: i64) -> i64 {
        match self {
            Self::Left => 0,
            Self::Center => width / 2,
            Self::Right => width,
        }
    }
}

impl Text {
    pub fn is_valid(&self, area: Area, assets: &GfxAssets) -> bool {
        let fits_font = match self.typeface {
            Typeface::Asset(asset) => assets.font(asset).is_some(),
            _ => true,
        };
        fits_font
            && self.scale > 0
            && is_within_reach(&self.position)
            && area.cut(self.edges(assets)) == area
    }

    /// The box that it can mark.
    pub fn edges(&self, assets: &GfxAssets) -> [i64; 4] {
        let union = |a: [i64; 4], b: [i64; 4]| {
            [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]
        };
        let Face::Bank(font) = self.typeface.face(assets) else {
            return self.lines().map(|(_, edges)| edges).reduce(union).unwrap_or_default();
        };
        let ink = self.placed(font, i64::MIN..i64::MAX).map(glyph_edges).reduce(union);
        ink.map_or([0; 4], |ink| {
            let side = |at: usize, margin| {
                self.position[at % 2] + (ink[at] + margin) * i64::from(self.scale)
            };
            [side(0, -MARGIN), side(1, -MARGIN), side(2, MARGIN), side(3, MARGIN)]
        })
    }

    /// In the built-in font: each line with the box that it can mark.
    pub fn lines(&self) -> impl Iterator<Item = (&str, [i64; 4])> {
        let (scale, [x, y]) = (i64::from(self.scale), self.position);
        let face = if let Typeface::Basic = self.typeface { Face::Basic } else { Face::Wide };
        (0..).zip(self.words.split('\n')).map(move |(number, line)| {
            let width = i64::from(face.width(line)) * scale;
            let left = x - self.align.overhang(width);
            let (top, margin) =
                (y + (number * i64::from(LINE_HEIGHT) - MARGIN) * scale, MARGIN * scale);
            (line, [left - margin, top, left + width + margin, top + ROWS * scale])
        })
    }

    /// In a cartridge's font: the glyphs of the lines that can reach into `rows`, each with its
    /// corner. Both are in the font's pixels from the text's position.
    pub fn placed<'a>(
        &'a self,
        font: &'a Font,
        rows: Range<i64>,
    ) -> impl Iterator<Item = ([i64; 2], &'a FontGlyph)> {
        let reach = i64::from(FontGlyph::MAX_SIZE);
        let lines = (0..).step_by(font.line_height() as usize).zip(self.words.split('\n'));
        let near =
            lines.filter(move |(top, _)| top - reach < rows.end && top + 2 * reach > rows.start);
        near.flat_map(move |(top, line)| {
            let width = if self.align == Align::Left { 0 } else { Face::Bank(font).width(line) };
            let left = -self.align.overhang(width.into());
            let inked =
                font::bank_glyphs(font, line).filter(|(_, it)| !it.region.size().contains(&0));
            inked.map(move |(pen, glyph)| {
                let [x, y] = glyph.offset.map(i64::from);
                ([left + pen + x, top + y], glyph)
            })
        })
    }

    /// The font's pixels that `area` shows, from the text's position, and a margin round them.
    pub fn unscaled(&self, area: Area) -> [i64; 4] {
        let [left, top, right, bottom] = area.edges();
        let pixel = |at: i64, axis: usize| (at - self.position[axis]).div_euclid(self.scale.into());
        let (first, last) =
            ([pixel(left, 0), pixel(top, 1)], [pixel(right - 1, 0), pixel(bottom - 1, 1)]);
        [first[0] - MARGIN, first[1] - MARGIN, last[0] + 1 + MARGIN, last[1] + 1 + MARGIN]
    }

    /// The pixels that it is charged for. In a cartridge's font glyphs can overlap without end.
    pub fn covered(&self, area: Area, assets: &GfxAssets) -> u64 {
        let Face::Bank(font) = self.typeface.face(assets) else { return area.pixels() };
        let seen = self.unscaled(area);
        let pixels = self.placed(font, seen[1]..seen[3]).map(glyph_edges).map(|edges| {
            let side =
                |at: usize| (edges[at + 2].min(seen[at + 2]) - edges[at].max(seen[at])).max(0);
            (side(0) * side(1)) as u64
        });
        area.pixels().max(pixels.sum())
    }
}

fn glyph_edges(([x, y], glyph): ([i64; 2], &FontGlyph)) -> [i64; 4] {
    [x, y, x + i64::from(glyph.region.width), y + i64::from(glyph.region.height)]
}

stored_as!(enum Align = v2::gfx::Align { Left, Center, Right });
stored_as!(enum Typeface = v2::gfx::Typeface { Basic, Wide, Asset(asset) });
stored_as!(
    Text = v2::gfx::Text { words, position, scale, align, color, outline, shadow, typeface }
);
migrate!(v1::gfx::Text => Text { words, position, scale, align, color, outline, shadow } + {
    typeface: Typeface::Basic
});
