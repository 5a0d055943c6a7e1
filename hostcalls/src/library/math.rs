//! The `math` module's functions of plain numbers. `libm` makes them agree on every platform.

use super::price::{DIVISION, POWER, is_huge, surcharge, surcharge_angle};
use super::random::{fraction, scramble};
use crate::faults::{bad_argument, variant};
use crate::quick::signed_floor;
use crate::table::{OnNumbers, Table, define, define_enum, host_enum};
use brasa_vm::{Fault, QuickCall, TrapCode};
use std::f64::consts::{PI, TAU};

/// Defines a function from `N` floats to one.
pub(super) fn formula<const N: usize>(
    table: &mut Table,
    declaration: &str,
    cycles: u32,
    doc: &str,
    compute: impl Fn([f64; N]) -> f64 + Copy + Send + Sync + 'static,
) {
    define(table, &format!("math.{declaration} -> float"), cycles)
        .doc(doc)
        .on_numbers(move |_, args| Ok([compute(args).into()]));
}

/// Defines a function of an angle.
fn circular(
    table: &mut Table,
    name: &str,
    cycles: u32,
    doc: &str,
    compute: impl Fn(f64) -> f64 + Copy + Send + Sync + 'static,
) {
    define(table, &format!("math.{name}(angle: float) -> float"), cycles)
        .doc(doc)
        .shortcut(move |_, call: &mut QuickCall<1>| {
            Some([compute(call.args[0].as_float().filter(|&angle| !is_huge(angle))?).into()])
        })
        .handler(move |devices, call| {
            let angle = call.float(0);
            surcharge_angle(call, devices.rules, angle);
            call.push(compute(angle));
            Ok(())
        });
}

pub(super) fn register(table: &mut Table) {
    register_trigonometry(table);
    register_powers(table);
    register_rounding(table);
    register_integers(table);
    register_blending(table);
    register_curves(table);
}

fn register_trigonometry(table: &mut Table) {
    circular(table, "sin", 10, "The sine. Angles are in radians.", libm::sin);
    circular(table, "cos", 10, "The cosine.", libm::cos);
    circular(table, "tan", 12, "The tangent.", libm::tan);
    formula(table, "asin(x: float)", 12, "The angle with this sine.", |[x]| libm::asin(x));
    formula(table, "acos(x: float)", 12, "The angle with this cosine.", |[x]| libm::acos(x));
    formula(table, "atan(x: float)", 12, "The angle with this tangent.", |[x]| libm::atan(x));
    let doc = "The angle of a vector, from -π to π. On the screen 0 is right and π/2 is down.";
    formula(table, "atan2(y: float, x: float)", 14, doc, |[y, x]| libm::atan2(y, x));
    formula(table, "tanh(x: float)", 14, "The hyperbolic tangent.", |[x]| libm::tanh(x));
    formula(table, "radians(degrees: float)", 2, "Degrees as radians.", |[x]| x * (PI / 180.0));
    formula(table, "degrees(radians: float)", 2, "Radians as degrees.", |[x]| x * (180.0 / PI));
}

fn register_powers(table: &mut Table) {
    define(table, "math.pow(base: float, exponent: float) -> float", 24)
        .doc("`base` raised to a power.")
        .handler(|devices, call| {
            surcharge(call, devices.rules, POWER, 1);
            call.push(libm::pow(call.float(0), call.float(1)));
            Ok(())
        });
    formula(table, "exp(x: float)", 10, "e raised to a power.", |[x]| libm::exp(x));
    formula(table, "log(x: float)", 10, "The natural logarithm.", |[x]| libm::log(x));
    formula(table, "log2(x: float)", 10, "The logarithm to base 2.", |[x]| libm::log2(x));
    formula(table, "log10(x: float)", 10, "The logarithm to base 10.", |[x]| libm::log10(x));
    let doc = "`a / b` without the trap: dividing by zero gives an infinity, or NaN for `0 / 0`.";
    formula(table, "div(a: float, b: float)", 2, doc, |[a, b]| a / b);
    formula(table, "cbrt(x: float)", 20, "The cube root.", |[x]| libm::cbrt(x));
}

fn register_rounding(table: &mut Table) {
    define(table, "math.ceil(x: float) -> int", 3)
        .doc("Rounds up.")
        .on_numbers(|_, [x]: [f64; 1]| Ok([to_int(-signed_floor(-x))?.into()]));
    define(table, "math.round(x: float) -> int", 3)
        .doc("Rounds to the nearest int; a half goes away from zero.")
        .on_numbers(|_, [x]| Ok([round(x)?.into()]));
    formula(
        table,
        "fract(x: float)",
        3,
        "The fraction of `x`, which is `x - math.floor(x)`.",
        |[x]| x - signed_floor(x),
    );
    define(table, "math.is_nan(x: float) -> bool", 1)
        .doc("Whether `x` is NaN (not a number), such as the square root of -1.")
        .on_numbers(|_, [x]: [f64; 1]| Ok([x.is_nan().into()]));
    define(table, "math.is_finite(x: float) -> bool", 1)
        .doc("Whether `x` is a number and not infinite.")
        .on_numbers(|_, [x]: [f64; 1]| Ok([x.is_finite().into()]));
}

/// As `to_int(libm::round(x))`, which is slower.
#[inline]
fn round(x: f64) -> Result<i64, Fault> {
    let toward_zero = to_int(x)?;
    let rest = x - toward_zero as f64;
    Ok(toward_zero + i64::from(rest >= 0.5) - i64::from(rest <= -0.5))
}

/// A float as an int, less any fraction.
#[inline]
pub(super) fn to_int(x: f64) -> Result<i64, Fault> {
    let ints = i64::MIN as f64..i64::MAX as f64;
    if ints.contains(&x) { Ok(x as i64) } else { Err(TrapCode::Overflow.into()) }
}

/// Defines a function from two ints to one.
fn integer(
    table: &mut Table,
    declaration: &str,
    cycles: u32,
    doc: &str,
    compute: impl Fn(i64, i64) -> Result<i64, Fault> + Copy + Send + Sync + 'static,
) {
    define(table, &format!("math.{declaration} -> int"), cycles)
        .doc(doc)
        .on_numbers(move |_, [a, b]| Ok([compute(a, b)?.into()]));
}

fn register_integers(table: &mut Table) {
    let doc = "Divides and rounds down, so that pixel -1 is in tile -1.";
    integer(table, "floor_div(a: int, b: int)", 4, doc, floor_div);
    let doc = "The remainder with the sign of `b`: `math.mod(-1, 4)` is 3, where `-1 % 4` is -1.";
    integer(table, "mod(a: int, b: int)", 4, doc, modulo);
    let doc = "An int raised to a power of 0 or more, exactly.";
    integer(table, "pow_int(base: int, exponent: int)", 12, doc, pow_int);
    define(table, "math.gcd(a: int, b: int) -> int", 60)
        .doc("The greatest common divisor.")
        .handler(|devices, call| {
            let (divisor, divisions) = gcd(call.int(0).unsigned_abs(), call.int(1).unsigned_abs());
            surcharge(call, devices.rules, DIVISION, divisions);
            call.push(i64::try_from(divisor).map_err(|_| TrapCode::Overflow)?);
            Ok(())
        });
    define(table, "math.count_bits(bits: int) -> int", 2)
        .doc("How many bits are 1.")
        .on_numbers(|_, [bits]: [i64; 1]| Ok([i64::from(bits.count_ones()).into()]));
}

#[inline]
fn modulo(a: i64, b: i64) -> Result<i64, Fault> {
    if b == 0 {
        return Err(TrapCode::DivZero.into());
    }
    let remainder = a.wrapping_rem(b);
    Ok(if remainder != 0 && (remainder < 0) != (b < 0) { remainder + b } else { remainder })
}

#[inline]
fn floor_div(a: i64, b: i64) -> Result<i64, Fault> {
    let rounded_up = modulo(a, b)? != 0 && (a < 0) != (b < 0);
    Ok(a.checked_div(b).ok_or(TrapCode::Overflow)? - i64::from(rounded_up))
}

fn pow_int(base: i64, exponent: i64) -> Result<i64, Fault> {
    if exponent < 0 {
        return Err(bad_argument("the exponent is negative: `math.pow` gives fractions"));
    }
    // Past 64 only 0, 1 and -1 have an answer, and theirs depends on the parity alone.
    let exponent = exponent.min(64 + exponent % 2) as u32;
    Ok(base.checked_pow(exponent).ok_or(TrapCode::Overflow)?)
}

/// The greatest common divisor, and how many divisions it took.
fn gcd(mut a: u64, mut b: u64) -> (u64, usize) {
    let mut divisions = 0;
    while b != 0 {
        (a, b, divisions) = (b, a % b, divisions + 1);
    }
    (a, divisions)
}

fn register_blending(table: &mut Table) {
    let doc = "`from` when `t` is 0, `to` when it is 1, and in proportion elsewhere.";
    formula(table, "lerp(from: float, to: float, t: float)", 3, doc, |[a, b, t]| lerp(a, b, t));
    let doc = "The `t` for which `math.lerp` gives `x`; 0 if `from` equals `to`.";
    formula(table, "unlerp(from: float, to: float, x: float)", 4, doc, |[a, b, x]| unlerp(a, b, x));
    formula(
        table,
        "remap(x: float, from_low: float, from_high: float, to_low: float, to_high: float)",
        6,
        "Converts `x` from one range to another, in proportion.",
        |[x, a, b, c, d]| lerp(c, d, unlerp(a, b, x)),
    );
    let doc = "Moves `x` toward `target` by `step`, without passing it.";
    formula(
        table,
        "approach(x: float, target: float, step: float)",
        3,
        doc,
        |[x, target, step]| {
            if (target - x).abs() <= step {
                target
            } else if target > x {
                x + step
            } else {
                x - step
            }
        },
    );
    let doc = "Brings `x` into `low..high` by going round, as at the edge of a wrapping screen.";
    formula(table, "wrap(x: float, low: float, high: float)", 6, doc, |[x, a, b]| wrap(x, a, b));
}

fn lerp(from: f64, to: f64, t: f64) -> f64 {
    if t == 1.0 { to } else { from + (to - from) * t }
}

fn unlerp(from: f64, to: f64, x: f64) -> f64 {
    if from == to { 0.0 } else { (x - from) / (to - from) }
}

pub(super) fn wrap(x: f64, low: f64, high: f64) -> f64 {
    let span = high - low;
    let wrapped = x - span * signed_floor((x - low) / span);
    // Rounding can land on `high`, and an empty range gives no number at all.
    if (low..high).contains(&wrapped) { wrapped } else { low }
}

host_enum! {
    enum Ease { Linear, In, Out, InOut, Back, Elastic, Bounce, }
}

impl Ease {
    fn apply(self, t: f64) -> f64 {
        let left = 1.0 - t;
        match self {
            _ if t <= 0.0 => 0.0,
            _ if t >= 1.0 => 1.0,
            Self::Linear => t,
            Self::In => t * t,
            Self::Out => 1.0 - left * left,
            Self::InOut => smooth(t),
            Self::Back => 1.0 - left * left * (2.7 * left - 1.7),
            Self::Elastic => 1.0 - left * left * left * libm::cos(t * 3.0 * TAU),
            Self::Bounce if t < 0.4 => 6.25 * t * t,
            Self::Bounce if t < 0.8 => 1.0 - 6.25 * (t - 0.4) * (0.8 - t),
            Self::Bounce => 1.0 - 6.25 * (t - 0.8) * left,
        }
    }
}

fn smooth(t: f64) -> f64 {
    t * t * (3.0 - 2.0 * t)
}

/// Value noise: a random height at each whole coordinate, and smooth slopes between them.
fn noise(x: f64, y: f64, seed: i64) -> f64 {
    let (left, top) = (signed_floor(x), signed_floor(y));
    let row = |dy: i64| {
        let row = scramble(scramble(!seed as u64) ^ (top as i64).wrapping_add(dy) as u64);
        let height = |dx: i64| fraction(scramble(row ^ (left as i64).wrapping_add(dx) as u64));
        lerp(height(0), height(1), smooth(x - left))
    };
    lerp(row(0), row(1), smooth(y - top))
}

fn register_curves(table: &mut Table) {
    let doc = "How `math.ease` gets from 0 to 1. `In` starts slowly, `Out` ends slowly, `Back` overshoots once, `Elastic` wobbles and `Bounce` lands like a ball.";
    define_enum(table, "Ease", Ease::ALL, doc);
    define(table, "math.ease(t: float, curve: Ease = Ease.InOut) -> float", 10)
        .doc("Turns a steady progress `t`, from 0 to 1, into one that speeds up, slows down or bounces. `t` is clamped to that range.")
        .handler(|_, call| {
            call.push(variant("Ease", call.int(1), Ease::ALL)?.apply(call.float(0)));
            Ok(())
        });
    define(table, "math.noise(x: float, y: float = 0.0, seed: int = 0) -> float", 16)
        .doc("Smooth noise from 0 to 1, with features about one unit wide. The same arguments always give the same value.")
        .handler(|_, call| {
            call.push(noise(call.float(0), call.float(1), call.int(2)));
            Ok(())
        });
}
