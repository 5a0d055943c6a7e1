//! Revision 2's rules for things that abut, and for ellipses.

use super::{image, lit};
use crate::rig::Rig;
use brasa_assets::ImportOptions;
use brasa_hostcalls::Picture;
use proptest::prelude::*;
use serde_json::json;
use std::f64::consts::FRAC_PI_2;

fn square() -> Rig {
    Rig::newest([image(&"######## ".repeat(8), ImportOptions::default())])
}

/// Whether the top left 100×100 pixels were each painted just once, at half strength.
fn is_even(picture: &Picture) -> bool {
    picture.pixels().chunks(320).take(100).all(|row| row[..100] == [0x7bef; 100])
}

#[test]
fn revision_1_floors_place_and_size_apart() {
    let rectangles = "rect [0, 0, 1.5, 1]; rect [1.5, 0, 1.5, 1, 255]; rect [3, 0, 1.5, 1]";
    Rig::new().draw(rectangles).shows("#b.#.");
    square().draw(rectangles).shows("#bb#.");
}

#[test]
fn a_quarter_turn_shows_the_same_pixels_as_in_revision_1() {
    let art = || image("rg#. b.yy", ImportOptions::default());
    for (turns, flips) in (-4..=4).flat_map(|turns| (0..4).map(move |flips| (turns, flips))) {
        let call =
            json!([0, 30, 30, flips & 1 == 1, flips > 1, 3, f64::from(turns) * FRAC_PI_2, 2, 1, 2]);
        let [old, new] =
            [Rig::with_assets(vec![(art(), true)]), Rig::newest([art()])].map(|mut rig| {
                rig.call("gfx.image", call.clone());
                rig.look()
            });
        assert_eq!(old, new, "{call}");
    }
}

#[test]
fn an_ellipse_touches_all_four_sides_of_its_box() {
    assert_eq!(lit(&Rig::new().draw("ellipse [0, 0, 100, 2]").look()).len(), 2 * 86);
    let mut rig = square();
    for (width, height) in [(40, 4), (100, 2), (4, 40), (1, 9), (9, 1), (33, 17), (200, 6)] {
        for name in ["ellipse", "ellipse_outline"] {
            let (xs, ys): (Vec<_>, Vec<_>) =
                lit(&rig.draw(&format!("{name} [5, 7, {width}, {height}]")).look())
                    .into_iter()
                    .unzip();
            let found = [xs.iter().min(), ys.iter().min(), xs.iter().max(), ys.iter().max()];
            assert_eq!(found, [5, 7, 4 + width, 6 + height].each_ref().map(Some));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(32))]

    #[test]
    fn a_grid_has_no_gap_and_no_overlap(tenths in 9..40, start in -90..0, kind in 0..4, angle in 0.1..1.4) {
        let (mut rig, scale) = (square(), f64::from(tenths) / 10.0);
        rig.draw("blend [3]; camera [0.5, 0.5]");
        let first = if kind == 3 { -18 } else { 0 };
        for (column, row) in (first..22).flat_map(|column| (0..22).chain(first..0).map(move |row| (column, row))) {
            let [x, y] = [column, row].map(|it| f64::from(start) / 10.0 + f64::from(it) * 8.0 * scale);
            let (sin, cos) = libm::sincos(angle);
            let turns = f64::from((column + 3 * row) % 4) * FRAC_PI_2;
            match kind {
                0 => rig.call("gfx.rect", json!([x, y, 8.0 * scale, 8.0 * scale])),
                1 => rig.call("gfx.image", json!([0, x, y, row % 2 == 0, false, scale])),
                2 => rig.call("gfx.image", json!([0, x, y, false, false, scale, turns])),
                _ => rig.call("gfx.image", json!([0, x * cos - y * sin, x * sin + y * cos, false, false, scale, angle, null, 0.0, 0.0])),
            };
        }
        prop_assert!(is_even(&rig.look()));
    }
}
