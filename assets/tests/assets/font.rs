//! The built-in font.

use brasa_assets::font::{LINE_HEIGHT, glyph, width, wrap};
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
