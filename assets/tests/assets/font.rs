//! The built-in font.

use brasa_assets::font::{Face, Glyph, LINE_HEIGHT, glyph, wide, width, wrap};
use brasa_assets::{Font, FontGlyph, Image, Region};
use proptest::prelude::*;
use std::collections::BTreeMap;

#[test]
fn each_character_has_a_picture_of_its_own_inside_its_box() {
    let latin = ('!'..='~').chain('¡'..='ÿ').filter(|&it| it != '\u{ad}');
    let mut seen = BTreeMap::new();
    for character in latin.chain("←↑→↓♥★–—‘’“”…•€語".chars()) {
        let glyph = glyph(character);
        let ink: Vec<_> = glyph.pixels().collect();
        assert!(!ink.is_empty(), "{character} is blank");
        assert!(ink.iter().all(|&(x, y)| x + 1 < glyph.advance() && y < LINE_HEIGHT));
        assert_eq!(seen.insert(ink, character), None, "{character} looks like another");
    }
}

#[test]
fn digits_are_equally_wide_so_that_a_score_stays_still() {
    assert!(('0'..='9').all(|digit| glyph(digit).advance() == 6));
}

#[test]
fn width_is_that_of_the_widest_line() {
    assert_eq!([width(""), width("0"), width("0 0"), width("0\n000\n00")], [0, 5, 15, 17]);
}

#[test]
fn wrapping_breaks_at_spaces_and_splits_long_words() {
    assert_eq!(wrap("11 22 33\n44", width("11 22")), "11 22\n33\n44");
    assert_eq!(wrap("11 22 33", width("11 22") - 1), "11\n22\n33");
    assert_eq!(wrap("1 2345678", width("234")), "1\n234\n567\n8");
    assert_eq!(wrap("12", 0), "1\n2");
}

fn wide_glyphs(text: &str) -> Vec<Glyph> {
    wide::glyphs(text).collect()
}

#[test]
fn within_each_added_script_every_letter_has_a_picture_of_its_own() {
    let latin = ('A'..='z').chain('Ā'..='ſ').chain("ȘșȚț".chars()).collect::<String>();
    let greek = ('Α'..='Ρ').chain('Σ'..='ώ').chain("ΆΈΉΊΌΎΏΐ".chars()).collect();
    let cyrillic = ('Ѐ'..='џ').chain("Ґґ".chars()).collect();
    for script in [latin, greek, cyrillic, ('ぁ'..='ゖ').collect(), ('ァ'..='ヾ').collect()] {
        let mut seen = BTreeMap::from([(glyph('語').pixels().collect(), '語')]);
        for (character, glyph) in script.chars().zip(wide::glyphs(&script)) {
            let ink: Vec<_> = glyph.pixels().collect();
            assert!(ink.iter().all(|&(x, _)| x + 1 < glyph.advance()), "{character} sticks out");
            assert_eq!(seen.insert(ink, character), None, "{character} looks like another");
        }
    }
}

#[test]
fn the_basic_font_has_none_of_the_additions() {
    assert!("łЖω\u{301}あ".chars().all(|it| glyph(it) == glyph('語')));
    assert_eq!([width("a\u{ad}b"), wide::width("a\u{ad}b")], [14, width("ab")]);
}

#[test]
fn an_accent_joins_the_letter_before_it() {
    let apart = "e\u{301}Z\u{307}и\u{306}か\u{3099}d\u{30c}e\u{323}\u{302}";
    assert_eq!(wide_glyphs(apart), wide_glyphs("éŻйがďệ"));
    // Unicode has no one character for a stressed Russian vowel.
    assert_eq!(wide_glyphs("о\u{301}"), wide_glyphs("ó"));
    assert_eq!(wide_glyphs(&format!("x{}", "\u{36f}".repeat(99))), wide_glyphs("x"));
}

#[test]
fn the_wide_font_also_wraps_inside_words() {
    let wrapped = |text, fits| wide::wrap(text, wide::width(fits));
    assert_eq!(wrapped("well-known-long-name", "well-know"), "well-\nknown-\nlong-\nname");
    assert_eq!(wrapped("00 -11", "00 -1"), "00\n-11");
    assert_eq!(wrapped("00\u{ad}11\u{ad}22", "0011-"), "00\u{ad}11-\n22");
    assert_eq!(wrapped("0 あいう。え", "0 あいう"), "0 あい\nう。え");
    assert_eq!(wrapped("e\u{301}e\u{301}", "e"), "e\u{301}\ne\u{301}");
}

fn bank() -> Font {
    let image = Image::from_rgba(1, 1, [[255; 4]]).unwrap();
    let glyphs = [('a', 5), ('b', 7), ('á', 9), (' ', 2), ('-', 3), ('?', 4)];
    let glyphs = glyphs.map(|(it, advance)| FontGlyph::new(it, Region::default(), [0; 2], advance));
    Font::new(image, 8, glyphs.into(), vec![(['a', 'b'], -2), ([' ', 'a'], 1), (['-', 'b'], -1)])
        .unwrap()
}

#[test]
fn a_cartridges_font_is_kerned_and_composed() {
    let font = bank();
    let widths = ["ab", "ba", "a\u{301}", "b\u{301}", "z", "\t", "a\u{ad}\nb"];
    assert_eq!(widths.map(|text| Face::Bank(&font).width(text)), [10, 12, 9, 7, 4, 8, 7]);
}

proptest! {
    #[test]
    fn wrapping_keeps_every_letter_and_the_width(
        text in "[ab \n\u{ad}\u{301}\u{31b}あ。-]{0,40}",
        room in 17..60_u32,
    ) {
        let font = bank();
        let letters = |text: &str| text.replace([' ', '\n', '-', '\u{ad}'], "");
        for face in [Face::Basic, Face::Wide, Face::Bank(&font)] {
            let wrapped = face.wrap(&text, room, !matches!(face, Face::Basic));
            prop_assert_eq!(letters(&wrapped), letters(&text));
            for line in wrapped.lines() {
                let line = line.trim_end_matches([' ', '\u{ad}', '\u{301}', '\u{31b}']);
                prop_assert!(face.width(line) <= room, "{wrapped:?}");
            }
        }
    }
}
