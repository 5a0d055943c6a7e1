//! The `math` module.

use crate::listen::assert_near;
use crate::rig::Rig;
use serde_json::json;
use std::f64::consts::{E, FRAC_PI_2, FRAC_PI_4, PI, TAU};

#[test]
fn rounding_and_integers_are_exact() {
    Rig::new().expect(
        "math.ceil [-1.5] -> -1
        math.round [2.5] -> 3
        math.round [-2.5] -> -3
        math.round [0.49999999999999994] -> 0
        math.round [4503599627370497.0] -> 4503599627370497
        math.round [1e19] -> OVERFLOW
        math.fract [-0.25] -> 0.75
        math.mod [-1, 4] -> 3
        math.mod [1, -4] -> -3
        math.mod [-9223372036854775808, -1] -> 0
        math.mod [1, 0] -> DIV_ZERO
        math.floor_div [-1, 16] -> -1
        math.floor_div [-16, 16] -> -1
        math.floor_div [-7, -2] -> 3
        math.floor_div [-9223372036854775808, -1] -> OVERFLOW
        math.pow_int [3, 39] -> 4052555153018976267
        math.pow_int [2, 63] -> OVERFLOW
        math.pow_int [-1, 9223372036854775807] -> -1
        math.pow_int [2, -1] -> BAD_ARGUMENT
        math.gcd [-12, 18] -> 6
        math.count_bits [-1] -> 64
        math.is_nan [1] -> false
        math.is_finite [1] -> true",
    );
}

#[test]
fn blending_and_geometry_are_exact() {
    Rig::new().expect(
        "math.lerp [10, 20, 0.25] -> 12.5
        math.lerp [1e17, 1, 1] -> 1.0
        math.unlerp [10, 20, 25] -> 1.5
        math.unlerp [3, 3, 9] -> 0.0
        math.remap [5, 0, 10, 100, 0] -> 50.0
        math.approach [0, 10, 3] -> 3.0
        math.approach [0, -2, 3] -> -2.0
        math.wrap [-1, 0, 320] -> 319.0
        math.wrap [320, 0, 320] -> 0.0
        math.wrap [-1e-30, 0, 320] -> 0.0
        math.wrap [5, 2, 2] -> 2.0
        math.hypot [3, 4] -> 5.0
        math.distance [1, 1, 4, 5] -> 5.0
        math.normalize [3, -4, 10] -> [6.0, -8.0]
        math.normalize [0, 0] -> [0.0, 0.0]
        math.polar [0, 2] -> [2.0, 0.0]
        math.overlaps [0, 0, 8, 8, 7, 7, 8, 8] -> true
        math.overlaps [0, 0, 8, 8, 8, 0, 8, 8] -> false
        math.overlaps [0, 0, 8, 8, 4, 4, 0, 2] -> false",
    );
}

#[test]
fn transcendental_functions_have_their_known_values() {
    let mut rig = Rig::new();
    for (name, args, expected) in [
        ("sin", json!([PI / 6.0]), 0.5),
        ("cos", json!([PI / 3.0]), 0.5),
        ("tan", json!([FRAC_PI_4]), 1.0),
        ("asin", json!([1]), FRAC_PI_2),
        ("acos", json!([-1]), PI),
        ("atan", json!([1]), FRAC_PI_4),
        ("atan2", json!([1, 0]), FRAC_PI_2),
        ("tanh", json!([2f64.ln()]), 0.6),
        ("radians", json!([180]), PI),
        ("degrees", json!([PI]), 180.0),
        ("pow", json!([4, 1.5]), 8.0),
        ("exp", json!([1]), E),
        ("log", json!([E]), 1.0),
        ("log2", json!([8]), 3.0),
        ("log10", json!([100]), 2.0),
        ("cbrt", json!([-27]), -3.0),
        ("angle_to", json!([5, 5, 5, 9]), FRAC_PI_2),
        ("angle_difference", json!([0.1, TAU - 0.1]), -0.2),
    ] {
        assert_near(rig.call(&format!("math.{name}"), args).as_f64().unwrap(), expected, 1e-12);
    }
    assert_near(rig.call("math.rotate", json!([2, 0, FRAC_PI_2]))[1].as_f64().unwrap(), 2.0, 1e-12);
}

#[test]
fn curves_run_from_0_to_1_without_a_jump() {
    let mut rig = Rig::new();
    for curve in 0..7 {
        let at =
            |step| rig.call("math.ease", json!([f64::from(step) / 500.0, curve])).as_f64().unwrap();
        let values: Vec<f64> = (-1..=501).map(at).collect();
        assert_eq!((values[0], values[502]), (0.0, 1.0));
        assert!(values.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.04), "curve {curve}");
    }
}

#[test]
fn noise_is_smooth_varied_and_repeatable() {
    let mut rig = Rig::new();
    let mut line = |seed: i64| -> Vec<f64> {
        let at = |step| json!([f64::from(step) / 20.0, f64::from(step) / 50.0, seed]);
        (-400..400).map(|step| rig.call("math.noise", at(step)).as_f64().unwrap()).collect()
    };
    let values = line(0);
    assert!(values.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.11));
    assert!(values.iter().all(|value| (0.0..=1.0).contains(value)));
    assert!(values.iter().any(|&it| it < 0.2) && values.iter().any(|&it| it > 0.8));
    assert!(values == line(0) && values != line(1));
}

#[test]
fn div_divides_as_ieee_does() {
    let mut rig = Rig::new();
    for (a, b, quotient) in
        [(1.0, 4.0, "0.25"), (1.0, 0.0, "inf"), (1.0, -0.0, "-inf"), (0.0, 0.0, "NaN")]
    {
        let result = rig.raw("math.div", &[f64::into(a), f64::into(b)]).unwrap()[0];
        assert_eq!(result.as_float().unwrap().to_string(), quotient);
    }
}
