//! Measuring text in the built-in font or in a cartridge's.

use super::wide::{self, is_mark};
use super::{FONT, LINE_HEIGHT, glyph};
use crate::{Font, FontGlyph};
use unicode_normalization::char::compose;

const SPACES_IN_A_TAB: u32 = 4;

/// A font to lay text out in.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Face<'a> {
    /// The built-in font of machine revision 1.
    Basic,
    /// The built-in font with [more scripts](wide).
    Wide,
    /// A cartridge's own.
    Bank(&'a Font),
}

/// A letter of a text, and how it moves the pen.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub text: &'a str,
    /// What it moves the pen by before it is drawn, unless it is the first of a line.
    pub kerning: i32,
    pub advance: u32,
}

impl Face<'_> {
    /// The pixels from one line to the next.
    pub fn line_height(self) -> u32 {
        match self {
            Self::Bank(font) => font.line_height(),
            _ => LINE_HEIGHT,
        }
    }

    /// The width in pixels of the widest line. In the built-in font, that is without the gap after
    /// its last character.
    pub fn width(self, text: &str) -> u32 {
        let widest = text.split('\n').map(|line| self.advance(line)).max().unwrap_or(0);
        (widest.clamp(0, u32::MAX.into()) as u32).saturating_sub(self.gap())
    }

    /// How much of a line's advance is not counted in its width.
    pub(super) fn gap(self) -> u32 {
        (!matches!(self, Self::Bank(_))).into()
    }

    pub(super) fn advance(self, line: &str) -> i64 {
        if !matches!(self, Self::Bank(_)) && line.is_ascii() {
            let latin = &FONT.latin;
            return line.bytes().map(|it| i64::from(latin[usize::from(it)].advance)).sum();
        }
        let mut total = 0;
        self.steps(line, |step| total += i64::from(step.kerning) + i64::from(step.advance));
        total
    }

    #[inline]
    pub(super) fn steps<'t>(self, text: &'t str, mut visit: impl FnMut(Step<'t>)) {
        let mut unkerned = |text, advance| visit(Step { text, kerning: 0, advance });
        match self {
            Self::Basic | Self::Wide if text.is_ascii() => {
                let latin = &FONT.latin;
                for (at, code) in text.bytes().enumerate() {
                    unkerned(&text[at..=at], latin[usize::from(code)].advance());
                }
            }
            Self::Basic => text.char_indices().for_each(|(at, character)| {
                unkerned(&text[at..at + character.len_utf8()], glyph(character).advance());
            }),
            Self::Wide => wide::letters(text).for_each(|(it, glyph)| unkerned(it, glyph.advance())),
            Self::Bank(font) => bank_letters(font, text).for_each(|(step, _)| visit(step)),
        }
    }
}

/// The glyphs of a line in a cartridge's font, each with the pen's distance from the line's start.
pub fn bank_glyphs<'a>(font: &'a Font, line: &str) -> impl Iterator<Item = (i64, &'a FontGlyph)> {
    let mut pen = 0;
    bank_letters(font, line).filter_map(move |(step, glyph)| {
        let x = pen + i64::from(step.kerning);
        pen = x + i64::from(step.advance);
        Some((x, glyph?))
    })
}

fn bank_letters<'a, 't>(
    font: &'a Font,
    mut text: &'t str,
) -> impl Iterator<Item = (Step<'t>, Option<&'a FontGlyph>)> {
    let mut previous = None;
    std::iter::from_fn(move || {
        let (character, length) = composed(font, text)?;
        let letter;
        (letter, text) = text.split_at(length);
        let (glyph, advance) = bank_glyph(font, character);
        let kerning = previous.replace(character).map_or(0, |left| font.kerning(left, character));
        Some((Step { text: letter, kerning, advance }, glyph))
    })
}

/// The first character, with as many of its accents as the font has one glyph for; and their bytes.
#[inline]
fn composed(font: &Font, text: &str) -> Option<(char, usize)> {
    let mut characters = text.chars();
    let first = characters.next()?;
    let start = (first, first.len_utf8());
    if !characters.as_str().starts_with(is_mark) {
        return Some(start);
    }
    let longer = characters.take_while(|&it| is_mark(it)).scan(start, |so_far, mark| {
        *so_far = (compose(so_far.0, mark)?, so_far.1 + mark.len_utf8());
        Some(*so_far)
    });
    longer.filter(|&(it, _)| font.glyph(it).is_some()).last().or(Some(start))
}

/// What to draw for a character, and how far that moves the pen.
#[inline]
fn bank_glyph(font: &Font, character: char) -> (Option<&FontGlyph>, u32) {
    let space = || font.glyph(' ').map_or(font.line_height().div_ceil(3), |it| it.advance.into());
    let glyph = match (character, font.glyph(character)) {
        ('\t', _) => return (None, SPACES_IN_A_TAB * space()),
        ('\r' | '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{fe0f}' | '\u{feff}', _) => {
            None
        }
        (_, Some(glyph)) => Some(glyph),
        (' ' | '\u{a0}' | '\u{202f}' | '\u{3000}', _) => return (None, space()),
        _ if is_mark(character) => None,
        _ => match font.glyph(char::REPLACEMENT_CHARACTER).or_else(|| font.glyph('?')) {
            None => return (None, space()),
            missing => missing,
        },
    };
    (glyph, glyph.map_or(0, |it| it.advance.into()))
}
