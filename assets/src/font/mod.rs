//! The built-in proportional font, and the layout of text in any font.
//!
//! The functions here are those of machine revision 1: Latin-1, arrows, and common symbols and
//! punctuation. [`wide`] has more scripts, and [`Face`] lays out either or a cartridge's font.
//!
//! basic.txt and wide.txt are the sources. Each block there is a line of characters, then their
//! rows side by side.

mod accents;
mod face;
pub mod wide;
mod wrap;

pub use face::{Face, bank_glyphs};

use std::collections::BTreeMap;
use std::sync::LazyLock;

/// The pixels from one line to the next. Capitals fill rows 2 to 8.
pub const LINE_HEIGHT: u32 = 11;

const ROWS: usize = LINE_HEIGHT as usize;
const COLUMNS: usize = u16::BITS as usize;
const SPACE: Glyph = Glyph { advance: 4, columns: [0; COLUMNS] };
const NOTHING: Glyph = Glyph { advance: 0, ..SPACE };

/// The picture of one character.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Glyph {
    advance: u8,
    columns: [u16; COLUMNS],
}

/// A glyph by rows, as it is written and as accents are put on it.
#[derive(Clone, Copy, Default)]
struct Art {
    advance: u8,
    /// Bit 0 is the leftmost pixel.
    rows: [u16; ROWS],
}

/// The bits at place `at` of all the lines, as one line across them.
fn across(lines: &[u16], at: usize) -> u16 {
    lines.iter().rfold(0, |bits, line| bits << 1 | line >> at & 1)
}

impl From<Art> for Glyph {
    fn from(Art { advance, rows }: Art) -> Self {
        Self { advance, columns: std::array::from_fn(|x| across(&rows, x)) }
    }
}

impl From<Glyph> for Art {
    fn from(Glyph { advance, columns }: Glyph) -> Self {
        Self { advance, rows: std::array::from_fn(|y| across(&columns, y)) }
    }
}

struct Font {
    latin: [Glyph; 256],
    others: BTreeMap<char, Glyph>,
    missing: Glyph,
}

static FONT: LazyLock<Font> = LazyLock::new(|| {
    let mut others = parse(include_str!("basic.txt"));
    let tab = Glyph { advance: SPACE.advance * 4, ..SPACE };
    others.extend([(' ', SPACE), ('\u{a0}', SPACE), ('\u{202f}', SPACE), ('\t', tab)]);
    others.extend(['\r', '\u{200b}', '\u{fe0f}'].map(|unseen| (unseen, NOTHING)));
    others.extend([('\u{ad}', '-'), ('−', '–'), ('❤', '♥')].map(|(new, old)| (new, others[&old])));
    let missing = others[&char::REPLACEMENT_CHARACTER];
    let latin = std::array::from_fn(|code| others.remove(&(code as u8).into()).unwrap_or(missing));
    Font { latin, others, missing }
});

fn parse(source: &str) -> BTreeMap<char, Glyph> {
    source.replace('\r', "").split("\n\n").flat_map(parse_block).collect()
}

/// A row of `#` for ink and `.` for none.
fn parse_row(art: &str) -> u16 {
    art.bytes().rfold(0, |row, dot| row << 1 | u16::from(dot == b'#'))
}

fn parse_block(block: &str) -> Vec<(char, Glyph)> {
    let mut lines = block.lines();
    let names = lines.next().unwrap_or_default().chars().filter(|&name| name != ' ');
    let mut glyphs: Vec<_> = names.map(|name| (name, Art::default())).collect();
    for (y, line) in lines.enumerate() {
        for ((_, glyph), art) in glyphs.iter_mut().zip(line.split_whitespace()) {
            glyph.advance = art.len() as u8 + 1;
            glyph.rows[y] = parse_row(art);
        }
    }
    glyphs.into_iter().map(|(name, art)| (name, art.into())).collect()
}

impl Glyph {
    /// How far the next character starts to the right, with the gap of one pixel.
    #[inline]
    pub fn advance(self) -> u32 {
        self.advance.into()
    }

    /// The ink of each column from the left. Bit 0 is the top of the line.
    #[inline]
    pub fn columns(self) -> [u16; 16] {
        self.columns
    }

    /// The `(x, y)` of each pixel of ink, from the top left of the line.
    pub fn pixels(self) -> impl Iterator<Item = (u32, u32)> {
        (0..).zip(Art::from(self).rows).flat_map(|(y, mut row)| {
            std::iter::from_fn(move || {
                let x = (row != 0).then(|| row.trailing_zeros())?;
                row &= row - 1;
                Some((x, y))
            })
        })
    }
}

/// A character's glyph, or a hollow box if the font lacks it.
#[inline]
pub fn glyph(character: char) -> Glyph {
    let font = &*FONT;
    *font
        .latin
        .get(character as usize)
        .or_else(|| font.others.get(&character))
        .unwrap_or(&font.missing)
}

/// The width in pixels of the widest line, without the gap after its last character.
pub fn width(text: &str) -> u32 {
    Face::Basic.width(text)
}

/// Breaks lines at spaces so that none is wider than `width`. A longer word is split.
pub fn wrap(text: &str, width: u32) -> String {
    Face::Basic.wrap(text, width, false)
}
