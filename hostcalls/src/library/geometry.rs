//! The `math` module's functions of points, vectors and rectangles.

use super::math::{formula, wrap};
use super::price::surcharge_angle;
use crate::table::{OnNumbers, Table, define};
use std::f64::consts::PI;

pub(super) fn register(table: &mut Table) {
    register_measures(table);
    register_vectors(table);
}

fn length(x: f64, y: f64) -> f64 {
    libm::sqrt(x * x + y * y)
}

fn register_measures(table: &mut Table) {
    formula(table, "hypot(x: float, y: float)", 4, "The length of a vector.", |[x, y]| {
        length(x, y)
    });
    formula(
        table,
        "distance(x1: float, y1: float, x2: float, y2: float)",
        5,
        "The distance between two points.",
        |[x1, y1, x2, y2]| length(x2 - x1, y2 - y1),
    );
    formula(
        table,
        "angle_to(x1: float, y1: float, x2: float, y2: float)",
        15,
        "The angle of the line from the first point to the second.",
        |[x1, y1, x2, y2]| libm::atan2(y2 - y1, x2 - x1),
    );
    let doc = "The shortest turn from one angle to another, from -π to π.";
    formula(table, "angle_difference(from: float, to: float)", 6, doc, |[a, b]| {
        wrap(b - a, -PI, PI)
    });
    define(table, "math.overlaps(x1: float, y1: float, width1: float, height1: float, x2: float, y2: float, width2: float, height2: float) -> bool", 6)
        .doc("Whether two rectangles share any area. Those that only touch do not.")
        .on_numbers(|_, [x1, y1, w1, h1, x2, y2, w2, h2]| {
            let spans_meet = |a: f64, a_size: f64, b: f64, b_size: f64| {
                a_size > 0.0 && b_size > 0.0 && a < b + b_size && b < a + a_size
            };
            Ok([(spans_meet(x1, w1, x2, w2) && spans_meet(y1, h1, y2, h2)).into()])
        });
}

/// Defines a function from `N` floats to a vector. One of them may be an angle.
fn vector<const N: usize>(
    table: &mut Table,
    declaration: &str,
    cycles: u32,
    doc: &str,
    angle: Option<usize>,
    compute: impl Fn([f64; N]) -> (f64, f64) + Send + Sync + 'static,
) {
    define(table, &format!("math.{declaration} -> (float, float)"), cycles).doc(doc).handler(
        move |devices, call| {
            if let Some(index) = angle {
                surcharge_angle(call, devices.rules, call.float(index));
            }
            let (x, y) = compute(std::array::from_fn(|index| call.float(index)));
            call.push(x);
            call.push(y);
            Ok(())
        },
    );
}

fn register_vectors(table: &mut Table) {
    let doc = "The x and y of the vector with this angle and length.";
    vector(
        table,
        "polar(angle: float, length: float = 1.0)",
        16,
        doc,
        Some(0),
        |[angle, length]| {
            let (sin, cos) = libm::sincos(angle);
            (cos * length, sin * length)
        },
    );
    let doc = "The vector with this direction and the given length. Zero stays zero.";
    vector(
        table,
        "normalize(x: float, y: float, length: float = 1.0)",
        8,
        doc,
        None,
        |[x, y, wanted]| match length(x, y) {
            0.0 => (0.0, 0.0),
            actual => (x / actual * wanted, y / actual * wanted),
        },
    );
    let doc = "A vector turned by an angle, clockwise on the screen.";
    vector(table, "rotate(x: float, y: float, angle: float)", 18, doc, Some(2), |[x, y, angle]| {
        let (sin, cos) = libm::sincos(angle);
        (x * cos - y * sin, x * sin + y * cos)
    });
}
