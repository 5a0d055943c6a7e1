//! Pixels, lines and figures, against definitions that look at one pixel at a time.

use super::{lit, places};
use crate::rig::Rig;
use proptest::prelude::*;
use std::collections::BTreeSet;

fn drawn(calls: &str) -> Vec<(i64, i64)> {
    lit(&Rig::new().draw(calls).look())
}

fn line(a: [i64; 2], b: [i64; 2]) -> impl Iterator<Item = (i64, i64)> {
    let (from, to) = if a[1] <= b[1] { (a, b) } else { (b, a) };
    let steps = (to[0] - from[0]).abs().max(to[1] - from[1]);
    let along = move |axis: usize, step: i64| {
        let distance = ((to[axis] - from[axis]) * step) as f64 / steps.max(1) as f64;
        from[axis] + distance.round() as i64
    };
    (0..=steps).map(move |step| (along(0, step), along(1, step)))
}

fn point() -> impl Strategy<Value = [i64; 2]> {
    [-100..420_i64, -100..280_i64]
}

#[test]
fn pixels_in_a_row_keep_their_order_layer_and_settings_through_a_snapshot() {
    let mut rig = Rig::new();
    rig.draw("blend [1]; pixel [0, 0, 16711680]; blend; pixel [1, 0, 255]; pixel [1, 0, 65280]");
    rig.draw("layer [1]; pixel [2, 0, 255]; layer; pixel [2, 0]; pixel [3, 0]; pixel [4, 0]");
    rig.draw("rect [4, 0, 2, 1, 255]; pixel [5, 0, 65280]; blend [1]; pixel [5, 0, 16711680]");
    rig.draw("blend; clip [0, 0, 7, 1]; pixel [6, 0]; pixel [7, 0]; pixel [6, 1]");
    let stored = serde_json::from_value(rig.state()).unwrap();
    let mut restored = Rig::new();
    restored.devices.restore(&stored).unwrap();
    [rig, restored].iter_mut().for_each(|rig| rig.shows("rgb#by#. ........"));
}

#[test]
fn small_figures_look_as_they_should() {
    let mut rig = Rig::new();
    rig.draw("pixel [1.9, 0.2]; pixel [-0.1, 1]").shows(".#. ...");
    rig.draw("rect [1, 0, 2, 2, 255]; rect [0, 0, -3, 2]").shows(".bb. .bb. ....");
    rig.draw("rect_outline [0, 0, 4, 3]").shows("####. #..#. ####. .....");
    rig.draw("rect_outline [0, 0, 6, 5, -1, 2]").shows(".####. #....# #....# #....# .####.");
    rig.draw("circle [1, 1, 0]; circle [1, 1, -1, 255]").shows("... .#. ...");
    rig.draw("ellipse [0, 0, 8, 4]").shows(".######. ######## ######## .######. ........");
    rig.draw("ellipse_outline [0, 0, 8, 4]").shows(".######. #......# #......# .######.");
}

#[test]
fn vast_figures_are_exact_where_they_cross_the_screen() {
    assert_eq!(drawn("rect [-1e300, -1e300, 2e300, 2e300]").len(), 320 * 180);
    assert_eq!(drawn("circle [-1e300, 0, 2e300]").len(), 320 * 180);
    assert_eq!(drawn("triangle [-1e18, -1e18, 1e18, -1e18, 0, 1e300]").len(), 320 * 180);
    assert_eq!(drawn("circle [1e300, 0, 1e200]; circle_outline [0, 0, 1e18]"), []);
    assert_eq!(drawn("line [-1e300, 20, 1e300, 20]"), drawn("rect [0, 20, 320, 1]"));
    assert_eq!(drawn("line [-1e15, -1e15, 1e15, 1e15]"), drawn("line [0, 0, 179, 179]"));
    assert_eq!(drawn("line [0, 0, 3e300, 1e300]"), drawn("line [0, 0, 600, 200]"));
}

#[test]
fn blends_work_on_each_channel_and_saturate() {
    let mixed = |blend: &str| {
        let calls = format!("clear [{}]; blend {blend}; pixel [0, 0, {}]", 0xc08010, 0x802040);
        let color = Rig::new().draw(&calls).look().pixels()[0];
        [color >> 11, color >> 5 & 63, color & 31]
    };
    // The old channels are 24, 32 and 2; the new ones 16, 8 and 8.
    assert_eq!(mixed("[1]"), [31, 40, 10]);
    assert_eq!(mixed("[2]"), [8, 24, 0]);
    assert_eq!(mixed("[3]"), [20, 20, 5]);
    assert_eq!(mixed("[4]"), [12, 4, 0]);
    assert_eq!(mixed("[0, 0.25]"), [22, 26, 4]);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn a_line_takes_the_nearest_pixel_at_each_step(a in point(), b in point()) {
        let ink: BTreeSet<_> = line(a, b).collect();
        let expected: Vec<_> = places().filter(|at| ink.contains(at)).collect();
        prop_assert_eq!(drawn(&format!("line {:?}", [a, b].concat())), expected);
    }

    #[test]
    fn a_triangle_is_its_sides_and_what_lies_between(a in point(), b in point(), c in point()) {
        let sides: BTreeSet<_> = line(a, b).chain(line(b, c)).chain(line(c, a)).map(|(x, y)| (y, x)).collect();
        let corners = [a, b, c].concat();
        let outline = Rig::new().draw(&format!("blend [3]; triangle_outline {corners:?}")).look();
        let once = |(x, y)| if sides.contains(&(y, x)) { 0x7bef } else { 0 };
        prop_assert!(outline.pixels().iter().copied().eq(places().map(once)));

        let any = |y, from, to| sides.range((y, from)..=(y, to)).next().is_some();
        let inside: Vec<_> = places().filter(|&(x, y)| any(y, -999, x) && any(y, x, 999)).collect();
        prop_assert_eq!(drawn(&format!("triangle {corners:?}")), inside);
    }

    #[test]
    fn a_circle_holds_the_pixels_within_its_radius([cx, cy] in point(), radius in 0..150_i64) {
        let inside = |&(x, y): &(i64, i64)| (x - cx).pow(2) + (y - cy).pow(2) <= radius * radius + radius;
        let edge = |&(x, y): &(i64, i64)| ![(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)].iter().all(inside);
        let disc: Vec<_> = places().filter(inside).collect();
        let ring: Vec<_> = disc.iter().copied().filter(edge).collect();
        prop_assert_eq!(drawn(&format!("circle [{cx}, {cy}, {radius}]")), disc);
        prop_assert_eq!(drawn(&format!("circle_outline [{cx}, {cy}, {radius}]")), ring);
    }
}
