//! The built-in proportional font: Latin-1, arrows, and common symbols and punctuation.
//!
//! font.txt is its source. Each block there is a line of characters, then their rows side by side.

use std::collections::BTreeMap;
use std::sync::LazyLock;

/// The pixels from one line to the next. Capitals fill rows 2 to 8.
pub const LINE_HEIGHT: u32 = 11;

const SPACE: Glyph = Glyph { advance: 4, rows: [0; LINE_HEIGHT as usize] };
const NOTHING: Glyph = Glyph { advance: 0, ..SPACE };

/// The picture of one character.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Glyph {
    advance: u8,
    /// Bit 0 is the leftmost pixel.
    rows: [u16; LINE_HEIGHT as usize],
}

struct Font {
    latin: [Glyph; 256],
    others: BTreeMap<char, Glyph>,
    missing: Glyph,
}

static FONT: LazyLock<Font> = LazyLock::new(|| {
    let mut others: BTreeMap<_, _> =
        include_str!("font.txt").replace('\r', "").split("\n\n").flat_map(parse_block).collect();
    let tab = Glyph { advance: SPACE.advance * 4, ..SPACE };
    others.extend([(' ', SPACE), ('\u{a0}', SPACE), ('\u{202f}', SPACE), ('\t', tab)]);
    others.extend(['\r', '\u{200b}', '\u{fe0f}'].map(|unseen| (unseen, NOTHING)));
    others.extend([('\u{ad}', '-'), ('−', '–'), ('❤', '♥')].map(|(new, old)| (new, others[&old])));
    let missing = others[&char::REPLACEMENT_CHARACTER];
    let latin = std::array::from_fn(|code| others.remove(&(code as u8).into()).unwrap_or(missing));
    Font { latin, others, missing }
});

fn parse_block(block: &str) -> Vec<(char, Glyph)> {
    let mut lines = block.lines();
    let names = lines.next().unwrap_or_default().chars().filter(|&name| name != ' ');
    let mut glyphs: Vec<_> = names.map(|name| (name, SPACE)).collect();
    for (y, line) in lines.enumerate() {
        for ((_, glyph), art) in glyphs.iter_mut().zip(line.split_whitespace()) {
            glyph.advance = art.len() as u8 + 1;
            glyph.rows[y] = art.bytes().rfold(0, |row, dot| row << 1 | u16::from(dot == b'#'));
        }
    }
    glyphs
}

impl Glyph {
    /// How far the next character starts to the right, with the gap of one pixel.
    pub fn advance(self) -> u32 {
        self.advance.into()
    }

    /// The `(x, y)` of each pixel of ink, from the top left of the line.
    pub fn pixels(self) -> impl Iterator<Item = (u32, u32)> {
        (0..).zip(self.rows).flat_map(|(y, mut row)| {
            std::iter::from_fn(move || {
                let x = (row != 0).then(|| row.trailing_zeros())?;
                row &= row - 1;
                Some((x, y))
            })
        })
    }
}

/// A character's glyph, or a hollow box if the font lacks it.
pub fn glyph(character: char) -> Glyph {
    let font = &*FONT;
    *font
        .latin
        .get(character as usize)
        .or_else(|| font.others.get(&character))
        .unwrap_or(&font.missing)
}

fn advance(text: &str) -> u32 {
    text.chars().fold(0, |total, character| total.saturating_add(glyph(character).advance()))
}

/// The width in pixels of the widest line, without the gap after its last character.
pub fn width(text: &str) -> u32 {
    text.split('\n').map(advance).max().unwrap_or(0).saturating_sub(1)
}

/// Breaks lines at spaces so that none is wider than `width`. A longer word is split.
pub fn wrap(text: &str, width: u32) -> String {
    let room = width.saturating_add(1);
    let mut wrapped = String::with_capacity(text.len());
    let mut used = 0_u32;
    for piece in text.split_inclusive([' ', '\n']) {
        let word = piece.trim_end_matches([' ', '\n']);
        for (at, character) in word.char_indices() {
            let own = glyph(character).advance();
            let needed = if at == 0 { advance(word) } else { own };
            if used > 0 && used.saturating_add(needed) > room {
                wrapped.truncate(wrapped.trim_end_matches(' ').len());
                wrapped.push('\n');
                used = 0;
            }
            wrapped.push(character);
            used = used.saturating_add(own);
        }
        wrapped.push_str(&piece[word.len()..]);
        used = if piece.ends_with('\n') { 0 } else { used.saturating_add(SPACE.advance()) };
    }
    wrapped
}
