//! The font bank: glyphs cut from one image, at one size.

use crate::error::{Result, ensure};
use crate::{Image, Region};

pub(crate) const MAX_GLYPHS: usize = 1 << 16;
pub(crate) const MAX_PAIRS: usize = 1 << 18;

/// A font that a cartridge brings. The built-in one is [`crate::font`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Font {
    pub(crate) image: Image,
    pub(crate) line_height: u16,
    /// In the order of their characters.
    pub(crate) glyphs: Vec<FontGlyph>,
    /// In the order of their pairs.
    pub(crate) kerning: Vec<([char; 2], i16)>,
    /// The place in `glyphs` of each ASCII character, or one past them all.
    ascii: Box<[u32; 128]>,
}

/// One character of a [`Font`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct FontGlyph {
    /// The character that it shows.
    pub character: char,
    /// Its part of [`Font::image`], which is empty for a space.
    pub region: Region,
    /// Where that is drawn, from the pen at the top of the line. It can reach outside the line.
    pub offset: [i16; 2],
    /// How far the pen then moves to the right.
    pub advance: u16,
}

impl FontGlyph {
    /// The most that a side of a glyph, its offset, its advance or a line's height may be.
    pub const MAX_SIZE: u16 = 1024;

    /// Gathers the fields.
    pub fn new(character: char, region: Region, offset: [i16; 2], advance: u16) -> Self {
        Self { character, region, offset, advance }
    }
}

fn search(glyphs: &[FontGlyph], character: char) -> Option<usize> {
    glyphs.binary_search_by_key(&character, |glyph| glyph.character).ok()
}

impl Font {
    /// Takes glyphs and kerning pairs in any order. Of two that are the same, the first is kept.
    pub fn new(
        image: Image,
        line_height: u16,
        mut glyphs: Vec<FontGlyph>,
        mut kerning: Vec<([char; 2], i16)>,
    ) -> Result<Self> {
        let most = FontGlyph::MAX_SIZE;
        ensure!((1..=most).contains(&line_height), "a line must be 1 to {most} pixels high");
        ensure!(!glyphs.is_empty(), "the font has no characters");
        ensure!(glyphs.len() <= MAX_GLYPHS, "its characters pass the limit of {MAX_GLYPHS}");
        ensure!(kerning.len() <= MAX_PAIRS, "its kerning pairs pass the limit of {MAX_PAIRS}");
        for &FontGlyph { character, region, offset: [x, y], advance } in &glyphs {
            let sizes = [region.width, region.height, x.unsigned_abs(), y.unsigned_abs(), advance];
            ensure!(sizes.iter().all(|&it| it <= most), "{character:?} is over {most} pixels");
            ensure!(image.contains(region), "{character:?} lies outside the font's image");
        }
        let near = kerning.iter().all(|(_, amount)| amount.unsigned_abs() <= most);
        ensure!(near, "a pair is kerned by over {most} pixels");
        glyphs.sort_by_key(|glyph| glyph.character);
        glyphs.dedup_by_key(|glyph| glyph.character);
        kerning.sort_by_key(|&(pair, _)| pair);
        kerning.dedup_by_key(|&mut (pair, _)| pair);
        let place = |code: usize| search(&glyphs, char::from(code as u8)).unwrap_or(MAX_GLYPHS);
        let ascii = Box::new(std::array::from_fn(|code| place(code) as u32));
        Ok(Self { image, line_height, glyphs, kerning, ascii })
    }

    /// The glyphs' pixels, to be multiplied by the text's colour. A plain font's are white.
    pub fn image(&self) -> &Image {
        &self.image
    }

    /// The pixels from one line to the next.
    pub fn line_height(&self) -> u32 {
        self.line_height.into()
    }

    /// Every glyph, in the order of their characters.
    pub fn glyphs(&self) -> &[FontGlyph] {
        &self.glyphs
    }

    /// A character's glyph. An importer keeps the font's mark for a missing one as U+FFFD.
    #[inline]
    pub fn glyph(&self, character: char) -> Option<&FontGlyph> {
        let known = self.ascii.get(character as usize).map(|&index| index as usize);
        self.glyphs.get(known.or_else(|| search(&self.glyphs, character))?)
    }

    /// What to add to the advance of `left` when `right` follows it.
    #[inline]
    pub fn kerning(&self, left: char, right: char) -> i32 {
        let found = self.kerning.binary_search_by_key(&[left, right], |&(pair, _)| pair);
        found.map_or(0, |index| self.kerning[index].1.into())
    }
}
