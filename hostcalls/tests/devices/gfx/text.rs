//! Text.

use super::{lit, places};
use crate::rig::Rig;
use brasa_assets::font::glyph;
use proptest::prelude::*;
use std::collections::BTreeSet;

#[test]
fn outline_and_shadow_lie_behind_the_letters() {
    let mut rig = Rig::new();
    rig.draw(r#"text [".", 1, -7, 16777215, 1, 0, null, 255]"#).shows(".... .#.. ..b.");
    rig.draw(r#"text [".", 1, -7, 16777215, 1, 0, 65280, 255]"#).shows("ggg. g#gb gggb .bbb");
}

#[test]
fn a_clip_only_hides_outline_and_shadow() {
    let text = r#"text ["WMW", 3, 0, 16777215, 2, 0, 65280, 255]"#;
    let whole = Rig::new().draw(text).look();
    for left in 0..50 {
        let part = Rig::new().draw(&format!("clip [{left}, 0, 5]; {text}")).look();
        let seen = |((x, _), &color)| if (left..left + 5).contains(&x) { color } else { 0 };
        assert!(places().zip(whole.pixels()).map(seen).eq(part.pixels().iter().copied()));
    }
}

#[test]
fn measuring() {
    Rig::new().expect(
        r#"gfx.text_width ["10\n1", 2] -> 22
           gfx.text_height ["10\n1", 2] -> 44
           gfx.text_wrap ["10 10", 30, 2] -> "10\n10"
           gfx.text ["a", 0, 0, 0, 0] -> BAD_ARGUMENT"#,
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn text_is_its_glyphs_aligned_scaled_and_clipped(
        text in "[!-~À-ÿ♥ \n]{0,60}",
        (x, y) in (-40..360_i64, -30..190_i64),
        (scale, align) in (1..4_i64, 0..3_i64),
    ) {
        let mut ink = BTreeSet::new();
        for (line, top) in text.split('\n').zip((y..).step_by(11 * scale as usize)) {
            let mut left = x - i64::from(brasa_assets::font::width(line)) * scale * align / 2;
            for glyph in line.chars().map(glyph) {
                for (column, row) in glyph.pixels() {
                    let (x, y) = (left + i64::from(column) * scale, top + i64::from(row) * scale);
                    ink.extend((0..scale * scale).map(|at| (x + at % scale, y + at / scale)));
                }
                left += i64::from(glyph.advance()) * scale;
            }
        }
        let mut rig = Rig::new();
        rig.call("gfx.text", serde_json::json!([text, x, y, 0xffffff, scale, align]));
        prop_assert_eq!(lit(&rig.look()), places().filter(|at| ink.contains(at)).collect::<Vec<_>>());
    }
}
