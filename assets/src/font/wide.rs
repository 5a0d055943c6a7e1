//! The built-in font from machine revision 2: it adds Latin Extended-A, Greek, Cyrillic and kana,
//! and puts accents on any letter.

use super::{FONT, Face, Glyph, NOTHING, SPACE, accents, parse};
use std::ops::RangeInclusive;
use std::sync::LazyLock;
use unicode_normalization::char::{compose, decompose_canonical};

/// Characters that look like others, and those others.
const LOOKALIKES: [(&str, &str); 4] = [
    ("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧκμο΄\u{37e}\u{387}", "ABEZHIKMNOPTYXĸµo´;·"),
    ("АВГЕКМНОПРСТФХЅІЈаекорсухѕіјћ", "ABΓEKMHOΠPCTΦXSIJaeĸopcyxsijħ"),
    ("ヘ！？（），．：～", "へ!?(),.:〜"),
    ("\u{2010}\u{2011}\u{2bc}", "--’"),
];

/// Where Unicode has letters with accents. No later version of it can add to these.
const ACCENTED: [RangeInclusive<char>; 6] = [
    '\u{100}'..='\u{233}',
    '\u{386}'..='\u{3ce}',
    '\u{400}'..='\u{45f}',
    '\u{1e00}'..='\u{1ef9}',
    '\u{304c}'..='\u{309e}',
    '\u{30ac}'..='\u{30fe}',
];

/// Every glyph of the font, with a table for the characters of each block of 256 that has any.
struct Pages(Vec<Option<Box<[Option<Glyph>; 256]>>>);

static PAGES: LazyLock<Pages> = LazyLock::new(|| {
    let mut added = parse(include_str!("wide.txt"));
    added.insert('\u{3000}', Glyph { advance: 2 * SPACE.advance, ..SPACE });
    added.extend(['\u{200c}', '\u{200d}', '\u{2060}', '\u{feff}'].map(|unseen| (unseen, NOTHING)));
    for (new, old) in LOOKALIKES.iter().flat_map(|(new, old)| new.chars().zip(old.chars())) {
        added.extend(basic(old).or(added.get(&old).copied()).map(|glyph| (new, glyph)));
    }
    for letter in ACCENTED.into_iter().flatten() {
        let mut parts = Vec::new();
        decompose_canonical(letter, |part| parts.push(part));
        let base = basic(parts[0]).or(added.get(&parts[0]).copied());
        if let Some(glyph) = parts[1..].iter().fold(base, |it, &mark| accents::add(it?, mark)) {
            added.entry(letter).or_insert(glyph);
        }
    }
    added.extend(FONT.others.iter().map(|(&character, &glyph)| (character, glyph)));
    added.extend(('\0'..).zip(FONT.latin));
    added.insert('\u{ad}', NOTHING);
    let mut pages = vec![None; 256];
    for (character, glyph) in added {
        let page = pages[character as usize / 256].get_or_insert_with(|| Box::new([None; 256]));
        page[character as usize % 256] = Some(glyph);
    }
    Pages(pages)
});

fn basic(character: char) -> Option<Glyph> {
    FONT.latin.get(character as usize).or_else(|| FONT.others.get(&character)).copied()
}

#[inline(always)]
fn find(character: char) -> Option<&'static Glyph> {
    PAGES.0.get(character as usize / 256)?.as_ref()?[character as usize % 256].as_ref()
}

/// Whether a character is an accent that belongs to the one before it.
#[inline]
pub fn is_mark(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36f}' | '\u{3099}' | '\u{309a}')
}

/// Each letter with the accents that follow it, and their glyph.
#[inline]
pub(super) fn letters(mut text: &str) -> impl Iterator<Item = (&str, Glyph)> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let mut characters = text.chars();
            let base = characters.next()?;
            let mut rest = characters.as_str();
            let glyph = if is_mark(base) || base != '\n' && rest.starts_with(is_mark) {
                rest = rest.trim_start_matches(is_mark);
                accented(&text[..text.len() - rest.len()])
            } else {
                *find(base).unwrap_or_else(|| &FONT.missing)
            };
            let letter = &text[..text.len() - rest.len()];
            text = rest;
            Some((letter, glyph))
        },
    )
}

/// A letter and its accents look just as the one character for them does, if there is one.
fn accented(letter: &str) -> Glyph {
    /// No more fit, and each takes time.
    const MAX_MARKS: usize = 3;
    let mut characters = letter.chars().peekable();
    let mut base = characters.next_if(|&it| !is_mark(it)).unwrap_or(' ');
    let mut marks = characters.take(MAX_MARKS).peekable();
    while let Some(both) = marks.peek().and_then(|&mark| compose(base, mark))
        && find(both).is_some()
    {
        base = both;
        marks.next();
    }
    let Some(&glyph) = find(base) else { return FONT.missing };
    marks.fold(glyph, |glyph, mark| accents::add(glyph, mark).unwrap_or(glyph))
}

/// The glyphs of a line: one for each letter with its accents, or a hollow box if the font lacks it.
#[inline]
pub fn glyphs(line: &str) -> impl Iterator<Item = Glyph> {
    letters(line).map(|(_, glyph)| glyph)
}

/// The width in pixels of the widest line, without the gap after its last character.
pub fn width(text: &str) -> u32 {
    Face::Wide.width(text)
}

/// Breaks lines at spaces and after hyphens so that none is wider than `width`.
pub fn wrap(text: &str, width: u32) -> String {
    Face::Wide.wrap(text, width, true)
}
