//! Textured triangles and lines.

use super::{image, lit, maps, places, soft_image};
use crate::rig::Rig;
use brasa_assets::{Bank, ImportOptions};
use brasa_vm::Value;
use proptest::prelude::*;
use serde_json::json;

fn rig(art: &str) -> Rig {
    Rig::newest([image(art, ImportOptions::default())])
}

/// A texture of 31×60 whose red is 1 more than the column, and whose green is the row.
fn ruler() -> Rig {
    let pixels = (0..60 * 31).map(|at| [(at % 31 + 1) as u8 * 8, (at / 31) as u8 * 4, 0, 255]);
    Rig::newest([Bank::Image(soft_image(31, &pixels.collect::<Vec<_>>()).into())])
}

/// Two triangles that show the texture from `u`, `v` on, pixel for pixel, in the top left 8×8.
fn square(u: i64, v: i64, more: &str) -> String {
    let corner = |x, y| format!("{x}, {y}, {}, {}", u + x, v + y);
    let (first, last) = (corner(0, 0), corner(8, 8));
    [corner(8, 0), corner(0, 8)]
        .map(|it| format!("textured_triangle [0, {first}, {it}, {last}{more}]"))
        .join(";")
}

#[test]
fn a_line_shows_each_pixel_of_its_stretch_and_the_image_repeats() {
    let mut rig = rig("rgb #.y");
    rig.draw("textured_line [0, 0, 0, 5, 0, -1, 0, 5, 0]").shows("brgbrg.");
    rig.draw("textured_line [0, 5, 0, 0, 0, 0, 1, 3, 1]").shows("yy..##.");
    rig.draw("textured_line [0, 0, -2, 0, 3, 2, 0, 2, 2]").shows("b y y y .");
    rig.draw("textured_line [0, 2, 2, 0, 0, 0, 0, 3, 0]").shows("b.. .g. ..r");
    rig.draw("swap [255, 65280]; textured_line [0, 0, 0, 2, 0, 0, 0, 3, 0]").shows("rgg");
}

#[test]
fn a_triangle_never_shows_the_tile_next_to_its_own() {
    // The left side passes through the centres of pixels, where `u` is 3 exactly.
    rig("rggb")
        .draw("textured_triangle [0, 0.5, 0, 3, 0, 4.5, 0, 1, 0, 0.5, 99, 3, 0]")
        .shows("gggg.");
}

#[test]
fn a_map_as_a_texture_looks_as_it_is_drawn() {
    let flips = [0, 1, 2, 3, 4, 5, 6, 7].map(|flips| 1 | flips << 29);
    for cells in flips.as_chunks::<4>().0.iter().copied().chain([[2, 0, 3, 1]]) {
        let layers = maps::layer("name='a'", [3, 3, 0, 0])
            + &maps::layer("opacity='0.5' tintcolor='#80ffff'", cells);
        let mut rig = Rig::newest([maps::map("", &layers)]);
        rig.draw("map_set [0, 1, 1, 2]");
        for (layer, more) in [("null", ""), ("\"a\"", ", 1, 1, 1, \"a\"")] {
            let copies =
                ["0, 0", "4, 0", "0, 4", "4, 4"].map(|at| format!("map [0, {at}, {layer}]"));
            let expected = rig.draw(&copies.join(";")).look();
            assert_eq!(rig.draw(&square(-4, 400, more)).look(), expected, "{cells:x?} {layer}");
        }
    }
}

#[test]
fn what_is_not_a_number_or_is_behind_the_eye_draws_nothing() {
    let good = [0.0, 0.0, 0.0, 0.0, 9.0, 0.0, 1.0, 0.0, 0.0, 9.0, 0.0, 1.0, 1.0, 1.0, 1.0];
    let mut rig = rig("#");
    let mut drawn = |at: usize, number: f64| {
        let mut numbers = good;
        numbers[at] = number;
        let args =
            [Value::from(0)].into_iter().chain(numbers.map(Value::from)).chain([Value::NULL]);
        rig.raw("gfx.textured_triangle", &args.collect::<Vec<_>>()).unwrap();
        lit(&rig.look()).len()
    };
    assert!((0..good.len()).all(|at| drawn(at, f64::NAN) == 0));
    assert_eq!([drawn(12, 0.0), drawn(13, -1.0), drawn(2, f64::INFINITY)], [0; 3]);
    assert_eq!([drawn(2, 1e300), drawn(4, f64::INFINITY)], [36, 9 * 320]);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(32))]

    #[test]
    fn a_line_has_the_pixels_of_a_plain_one(ends in [-99..400, -99..280, -99..400, -99..280]) {
        let [a, b, c, d] = ends;
        let textured = rig("#").draw(&format!("textured_line [0, {a}, {b}, {c}, {d}, 0, 0, 7, 9]")).look();
        prop_assert_eq!(textured, rig("#").draw(&format!("line {ends:?}")).look());
    }

    #[test]
    fn triangles_that_share_sides_paint_each_pixel_once(
        moves in prop::collection::vec([-24..24, -24..24], 36),
        step in prop::sample::select(&[0.5, 1.0, 0.37][..]),
    ) {
        let corner = |x: usize, y: usize| {
            let moved = moves[y * 6 + x].map(|it| f64::from(it) * step * 0.5);
            [x as f64 * 80.0 - 40.0 + moved[0], y as f64 * 52.0 - 40.0 + moved[1], 0.0, 0.0]
        };
        let mut rig = rig("#");
        rig.draw("blend [3]");
        for (x, y) in (0..5).flat_map(|x| (0..5).map(move |y| (x, y))) {
            for third in [corner(x + 1, y), corner(x, y + 1)] {
                let numbers = [corner(x, y), third, corner(x + 1, y + 1)].concat();
                rig.draw(&format!("textured_triangle [0, {}", &format!("{numbers:?}")[1..]));
            }
        }
        prop_assert!(rig.look().pixels().iter().all(|&it| it == 0x7bef));
    }

    #[test]
    fn each_pixel_shows_the_point_that_is_seen_through_its_centre(
        corners in prop::array::uniform3([-50.0..370.0, -50.0..230.0, -99.0..99.0, -99.0..99.0]),
        depths in prop_oneof![Just([2.0; 3]), prop::array::uniform3(0.5..9.0)],
    ) {
        let mut args = vec![json!(0)];
        args.extend(corners.concat().into_iter().chain(depths).map(|it: f64| json!(it)));
        let mut rig = ruler();
        rig.call("gfx.textured_triangle", args.into());
        for ((x, y), &color) in places().zip(rig.look().pixels()) {
            let [a, b, c] = corners.map(|it| [it[0] - x as f64 - 0.5, it[1] - y as f64 - 0.5]);
            let areas = [(b, c), (c, a), (a, b)].map(|(p, q)| p[0] * q[1] - p[1] * q[0]);
            let inside = areas.iter().all(|it| it.signum() == areas[0].signum());
            prop_assert_eq!(color != 0, inside, "{}, {}", x, y);
            let weights = [0, 1, 2].map(|at| areas[at] / depths[at]);
            for (at, size, shown) in [(2, 31.0, (color >> 11).wrapping_sub(1)), (3, 60.0, color >> 5 & 63)] {
                let sum: f64 = (0..3).map(|corner| weights[corner] * corners[corner][at]).sum();
                let exact = sum / weights.iter().sum::<f64>();
                let near = [-1e-4, 1e-4].map(|error| (exact + error).rem_euclid(size) as u16);
                prop_assert!(!inside || near.contains(&shown), "{x}, {y}");
            }
        }
    }
}
