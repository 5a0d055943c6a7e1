//! Polygons, patterns and wide lines.

use super::{lit, places};
use crate::rig::Rig;
use proptest::prelude::*;

/// White at half strength, which shows a pixel that was painted twice as brighter.
const ONCE: u16 = 0x7bef;

fn painted_once(calls: &str) -> Vec<(i64, i64)> {
    let picture = Rig::new().draw("blend [3]").draw(calls).look();
    assert!(picture.pixels().iter().all(|it| [0, ONCE].contains(it)), "{calls}");
    lit(&picture)
}

#[test]
fn small_polygons_look_as_they_should() {
    let mut rig = Rig::new();
    rig.draw("polygon [[0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 2, 0, 2]]")
        .shows("###. #.#. ..#. ....");
    rig.draw("polygon_outline [[0, 0, 3, 0, 3, 2, 0, 2]]").shows("####. #..#. ####. .....");
    rig.draw("polygon [[]]; polygon [[0, 0, 9, 9]]; polygon_outline [[1, 0]]").shows(".#. ...");
    rig.draw("polygon [[-1e308, -1e308, 1e308, -1e308, 0, 1e308]]").shows("###");
    rig.expect("gfx.polygon [[1, 2, 3]] -> BAD_ARGUMENT");
    rig.expect(&format!("gfx.polygon [{:?}] -> LIMIT", [0; 8194]));
}

#[test]
fn a_pattern_stays_put_and_spares_clearing_and_pictures() {
    let mut rig = Rig::new();
    rig.draw("pattern [23130]; rect [1, 0, 40, 3]").shows("..#.#. .#.#.# ..#.#. ......");
    rig.draw("pattern [32767]; rect [0, 0, 40, 9]").shows(&format!("{} .....", "#...".repeat(10)));
    rig.draw("pattern [32768]; clear [255]; pixel [0, 0]; pixel [1, 0]; pixels [[65280], 4, 0, 1]");
    rig.shows("b#bbg");
}

#[test]
fn a_wide_line_is_exactly_so_wide() {
    for width in 1..12 {
        let across = painted_once(&format!("line_width [{width}]; line [20, 50, 90, 50]"));
        let rows: Vec<_> = across.iter().filter(|it| it.0 == 55).map(|it| it.1).collect();
        assert_eq!(rows, (50 - width / 2..).take(width as usize).collect::<Vec<_>>());
        let mut down = painted_once(&format!("line_width [{width}]; line [50, 20, 50, 90]"));
        down.sort_unstable();
        assert!(down.iter().map(|&(x, y)| (y, x)).eq(across));
    }
}

#[test]
fn wide_outlines_of_round_figures_grow_inward() {
    let wide = |call| painted_once(&format!("line_width [3]; {call}"));
    let ring = |outer, inner| lit(&Rig::new().draw(outer).draw(inner).look());
    assert_eq!(
        wide("rect_outline [5, 5, 20, 10]"),
        ring("rect [5, 5, 20, 10]", "rect [8, 8, 14, 4, 0]")
    );
    assert_eq!(
        wide("circle_outline [9, 9, 20]"),
        ring("circle [9, 9, 20]", "circle [9, 9, 17, 0]")
    );
    assert_eq!(wide("ellipse_outline [0, 0, 30, 6]"), painted_once("ellipse [0, 0, 30, 6]"));
}

fn corners(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<[i64; 2]>> {
    prop::collection::vec([-60..380_i64, -60..240_i64], count)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]

    #[test]
    fn a_polygon_holds_the_pixels_whose_centres_are_inside(corners in corners(3..9)) {
        let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
        let picture = painted_once(&format!("polygon [{:?}]", corners.concat()));
        for (x, y) in places() {
            let crossing = sides().filter(|(a, b)| (a[1] <= y) != (b[1] <= y));
            let sides_of: Vec<_> = crossing.map(|(a, b)| {
                let cross = (2 * (x - a[0]) + 1) * (b[1] - a[1]) - (2 * (y - a[1]) + 1) * (b[0] - a[0]);
                cross * (b[1] - a[1]).signum()
            }).collect();
            let inside = sides_of.iter().filter(|&&side| side > 0).count() % 2 == 1;
            let drawn = picture.binary_search_by_key(&(y, x), |&(x, y)| (y, x)).is_ok();
            prop_assert!(drawn == inside || sides_of.contains(&0), "{x}, {y}");
        }
    }

    #[test]
    fn an_outline_is_its_lines(corners in corners(3..4), width in 1..9) {
        let lines = [0, 1, 2].map(|at| format!("line {:?}", [corners[at], corners[(at + 1) % 3]].concat()));
        let expected = lit(&Rig::new().draw(&format!("line_width [{width}]; {}", lines.join(";"))).look());
        let corners = corners.concat();
        for call in [format!("polygon_outline [{corners:?}]"), format!("triangle_outline {corners:?}")] {
            let drawn = painted_once(&format!("line_width [{width}]; {call}"));
            prop_assert!(drawn == expected);
        }
    }

    #[test]
    fn a_wide_line_holds_the_pixels_near_it(ends in corners(2..3), half in 1..20) {
        let [[ax, ay], [bx, by]] = [ends[0], ends[1]].map(|end| end.map(|it| it as f64));
        let distance = |(x, y): (i64, i64)| {
            let (x, y, dx, dy) = (x as f64 - ax, y as f64 - ay, bx - ax, by - ay);
            let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
            libm::hypot(x - along * dx, y - along * dy) - f64::from(half) - 0.5
        };
        let mut drawn = painted_once(&format!("line_width [{}]; line {:?}", 2 * half + 1, ends.concat()));
        drawn.retain(|&it| distance(it).abs() > 1e-9);
        prop_assert!(places().filter(|&it| distance(it) < -1e-9).eq(drawn));
    }
}
