//! Putting an accent on a glyph of the built-in font, in the way that its Latin-1 letters have them.

use super::{Art, Glyph, ROWS, glyph, parse_row};

/// The top row of a capital, and the first row below the baseline.
const CAPITAL_TOP: usize = 2;
const BELOW: usize = 9;
const MAX_WIDTH: u32 = u16::BITS;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Above,
    Below,
    BelowRight,
    /// At the top right, as far in as it can be without touching.
    Beside,
}

/// Each accent's rows, for a letter of odd width and for one of even width.
const ACCENTS: [(char, Place, [&str; 2]); 20] = [
    ('\u{300}', Place::Above, ["#.. .#.", "#. .#"]),
    ('\u{301}', Place::Above, ["..# .#.", ".# #."]),
    ('\u{302}', Place::Above, [".#. #.#", ".##. #..#"]),
    ('\u{303}', Place::Above, [".##.# #..#.", ".#.# #.#."]),
    ('\u{304}', Place::Above, ["###", "####"]),
    ('\u{306}', Place::Above, ["#...# .###.", "#..# ####"]),
    ('\u{307}', Place::Above, ["#", ".#"]),
    ('\u{308}', Place::Above, ["#.#", "#..#"]),
    ('\u{309}', Place::Above, [".## ..#", "## .#"]),
    ('\u{30a}', Place::Above, [".#. #.# .#.", "..#. .#.# ..#."]),
    ('\u{30b}', Place::Above, ["..#.# .#.#.", ".#.# .#.#"]),
    ('\u{30c}', Place::Above, ["#.# .#.", "#..# .##."]),
    ('\u{31b}', Place::Beside, [". . # #"; 2]),
    ('\u{323}', Place::Below, [". #", ".. #."]),
    ('\u{326}', Place::Below, ["... ##.", ".. ##"]),
    ('\u{327}', Place::Below, [".#. ##.", ".# ##"]),
    ('\u{328}', Place::BelowRight, ["#. ##"; 2]),
    ('\u{331}', Place::Below, ["... ###", ".... ####"]),
    ('\u{3099}', Place::Beside, ["#.# #.#"; 2]),
    ('\u{309a}', Place::Beside, [".#. #.# .#."; 2]),
];

/// Letters that lose a dot, or are drawn again one row shorter, to make room above them: each is
/// what is left of the second below its own accent.
const LOWERED: [(char, char); 5] = [('i', 'í'), ('j', 'j'), ('N', 'Ñ'), ('S', 'Š'), ('Z', 'Ž')];

/// The glyph with one more accent; `None` if there is no picture of that, or no room.
pub(super) fn add(base: Glyph, mark: char) -> Option<Glyph> {
    let &(_, mut place, art) = ACCENTS.iter().find(|accent| accent.0 == mark)?;
    let mut letter = if place == Place::Above { lowered(base) } else { base.into() };
    let art = art[usize::from(letter.width() % 2 == 0)];
    let (width, height) = (art.split(' ').next()?.len() as u32, art.split(' ').count());
    if place == Place::Above && letter.top() < height {
        place = Place::Beside;
    }
    if place != Place::Beside && width > letter.width() {
        let margin = (width - letter.width()) / 2;
        letter = Art { advance: width as u8 + 1, rows: letter.rows.map(|row| row << margin) };
    }
    let accent = |x: u32, y: usize| {
        let mut rows = [0; ROWS];
        rows[y..].iter_mut().zip(art.split(' ')).for_each(|(row, art)| *row = parse_row(art) << x);
        Art { advance: (x + width + 1) as u8, rows }
    };
    let spare = letter.width().saturating_sub(width);
    let accent = match place {
        Place::Above => accent(spare / 2, letter.top().saturating_sub(height + 1)),
        Place::Below => accent(spare / 2, BELOW),
        Place::BelowRight => accent(spare, BELOW),
        Place::Beside => {
            (spare..MAX_WIDTH - width).map(|x| accent(x, 0)).find(|&it| !letter.touches(it))?
        }
    };
    let rows = std::array::from_fn(|y| letter.rows[y] | accent.rows[y]);
    Some(Art { advance: letter.advance.max(accent.advance), rows }.into())
}

fn lowered(base: Glyph) -> Art {
    let mut letter = Art::from(base);
    if let Some(&(_, like)) = LOWERED.iter().find(|pair| glyph(pair.0) == base) {
        letter = glyph(like).into();
        letter.rows[..=CAPITAL_TOP].fill(0);
    } else if letter.top() == CAPITAL_TOP && letter.rows[CAPITAL_TOP + 1] != 0 {
        // A row that repeats the one above it is missed least.
        let repeated = (CAPITAL_TOP + 1..BELOW).find(|&y| letter.rows[y] == letter.rows[y - 1]);
        let dropped = repeated.unwrap_or(CAPITAL_TOP + 1);
        letter.rows.copy_within(..dropped, 1);
    }
    letter
}

impl Art {
    fn width(self) -> u32 {
        u32::from(self.advance).saturating_sub(1)
    }

    /// The first row with ink, or that of a small letter if none above it has any.
    fn top(self) -> usize {
        self.rows.iter().take(CAPITAL_TOP + 2).take_while(|&&row| row == 0).count()
    }

    /// Whether any of their pixels are the same, side by side, or one above the other.
    fn touches(self, other: Self) -> bool {
        let row = |y: usize| self.rows.get(y).copied().unwrap_or(0);
        let near =
            |y: usize| row(y) | row(y) << 1 | row(y) >> 1 | row(y + 1) | row(y.wrapping_sub(1));
        other.rows.iter().enumerate().any(|(y, row)| row & near(y) != 0)
    }
}
