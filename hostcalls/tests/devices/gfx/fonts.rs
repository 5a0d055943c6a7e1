//! Text in a cartridge's font, and what revision 2 adds to the built-in one.

use super::{channels, lit, soft_image};
use crate::rig::Rig;
use brasa_assets::color::{to_565, to_rgb};
use brasa_assets::{Bank, Font, FontGlyph, Region};
use serde_json::json;

/// Lines are 3 high. `a` is two dots, `b` one that hangs below its line, and `c` a faint one.
pub fn font() -> Bank {
    let image = soft_image(3, &[[255; 4], [255; 4], [255, 255, 255, 128]]);
    let glyph = |character, x, width, offset| {
        FontGlyph::new(character, Region { x, y: 0, width, height: 1 }, offset, 3)
    };
    let glyphs = vec![glyph('a', 0, 2, [0, 0]), glyph('b', 0, 1, [1, 3]), glyph('c', 2, 1, [0, 0])];
    Bank::Font(Font::new(image, 3, glyphs, vec![(['a', 'b'], -1)]).unwrap().into())
}

fn rig() -> Rig {
    Rig::newest([font()])
}

#[test]
fn glyphs_are_placed_kerned_aligned_and_scaled() {
    rig().draw(r#"font [0]; text ["ab\na", 0, 0, 255]"#).shows("bb... ..... ..... bb.b.");
    rig().draw(r#"font [0]; text ["a", 7, 0, 255, 2, 2]"#).shows(".bbbb. .bbbb. ......");
    rig()
        .draw(r#"font [0]; text ["a", 1, 1, -1, 1, 0, 65280, 255]"#)
        .shows("gggg. g##gb ggggb .bbbb");
}

#[test]
fn the_font_measures_and_wraps_until_it_is_put_back() {
    let mut rig = rig();
    rig.draw("font [0]").expect(
        r#"gfx.text_width ["ab", 2] -> 10
           gfx.text_height ["a\nb"] -> 6
           gfx.text_wrap ["ab ab", 10] -> "ab\nab"
           gfx.font [1] -> BAD_ARGUMENT"#,
    );
    rig.draw("font").expect(r#"gfx.text_height ["a"] -> 11"#);
    rig.draw("font [0]").pass(1);
    rig.expect(r#"gfx.text_height ["a"] -> 11"#);
}

#[test]
fn a_white_font_takes_every_colour_exactly_and_soft_edges_blend() {
    let mut rig = rig();
    for color in (0..64).map(|level| to_rgb(level << 5 | (level / 2 * 0x801))) {
        rig.draw("font [0]").call("gfx.text", json!(["a", 0, 0, color]));
        assert_eq!(rig.look().pixels()[0], to_565(color));
    }
    let picture = rig.draw(r#"clear [255]; font [0]; text ["c", 0, 0, 16711680]"#).look();
    assert_eq!(channels(picture.pixels()[0]), [16, 0, 15]);
}

#[test]
fn a_clip_only_hides_part_of_a_text() {
    let text = r#"font [0]; text ["abc\nba", 3, 3, -1, 2, 0, 65280, 255]"#;
    let whole = rig().draw(text).look();
    for at in 0..22 {
        let part = rig().draw(&format!("clip [{at}, {}, 3, 3]; {text}", at / 2)).look();
        let seen = |(x, y)| (at..at + 3).contains(&x) && (at / 2..at / 2 + 3).contains(&y);
        let expected = super::places()
            .zip(whole.pixels())
            .map(|(it, &color)| if seen(it) { color } else { 0 });
        assert!(expected.eq(part.pixels().iter().copied()), "{at}");
    }
}

#[test]
fn only_revision_2_has_more_letters_and_wraps_at_hyphens() {
    let drawn = |mut rig: Rig, text: &str| {
        rig.call("gfx.text", json!([text, 0, 0]));
        lit(&rig.look())
    };
    assert_eq!(drawn(Rig::new(), "łЖあ"), drawn(Rig::new(), "語語語"));
    assert_ne!(drawn(rig(), "łЖあ"), drawn(rig(), "語語語"));
    assert_eq!(drawn(rig(), "Cafe\u{301}"), drawn(Rig::new(), "Café"));
    Rig::new().expect(r#"gfx.text_wrap ["well-known", 40] -> "well-kno\nwn""#);
    rig().expect(r#"gfx.text_wrap ["well-known", 40] -> "well-\nknown""#);
}
