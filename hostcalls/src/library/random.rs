//! The `random` module: one seeded sequence, the same on every machine.

use super::price::{WEIGHT, surcharge};
use crate::faults::{bad_argument, items_as};
use crate::stored::{Convert, v2};
use crate::table::{OnNumbers, Table, define};
use brasa_vm::{Fault, Value};
use std::f64::consts::TAU;

/// SplitMix64, for which every state is a good one.
#[derive(Clone, Debug)]
pub(crate) struct Random(u64);

/// A bijection under which neighbouring inputs look unrelated.
#[inline]
pub(crate) fn scramble(bits: u64) -> u64 {
    let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

/// The high bits as a number from 0 up to, but not including, 1.
#[inline]
pub(super) fn fraction(bits: u64) -> f64 {
    (bits >> 11) as f64 / (1u64 << 53) as f64
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    #[inline]
    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        scramble(self.0)
    }

    #[inline]
    fn unit(&mut self) -> f64 {
        fraction(self.bits())
    }

    /// Lemire's method: the rare draws that would favour some results are made again.
    #[inline]
    fn below(&mut self, span: u64) -> u64 {
        loop {
            let wide = u128::from(self.bits()) * u128::from(span);
            if wide as u64 >= span || wide as u64 >= span.wrapping_neg() % span {
                return (wide >> 64) as u64;
            }
        }
    }

    fn weighted(&mut self, weights: &[f64], total: f64) -> usize {
        let mut left = self.unit() * total;
        let drawn = weights.iter().position(|&weight| {
            left -= weight;
            left < 0.0
        });
        // Rounding can leave a little over.
        drawn.or_else(|| weights.iter().rposition(|&weight| weight > 0.0)).unwrap_or(0)
    }
}

pub(super) fn register(table: &mut Table) {
    register_uniform(table);
    register_shaped(table);
}

#[cold]
#[inline(never)]
fn empty_range(low: i64, high: i64) -> Fault {
    bad_argument(format!("the range {low}..{high} is empty"))
}

fn register_uniform(table: &mut Table) {
    define(table, "random.float(low: float = 0.0, high: float = 1.0) -> float", 3)
        .doc("A number from `low` up to `high`.")
        .on_numbers(|devices, [low, high]: [f64; 2]| {
            Ok([(low + (high - low) * devices.random.unit()).into()])
        });
    define(table, "random.int(low: int, high: int) -> int", 3)
        .doc("An int in `low..high`, so never `high` itself. An empty range traps.")
        .on_numbers(|devices, [low, high]: [i64; 2]| {
            if low >= high {
                return Err(empty_range(low, high));
            }
            Ok([low.wrapping_add_unsigned(devices.random.below(high.abs_diff(low))).into()])
        });
    define(table, "random.sign() -> int", 3).doc("-1 or 1.").handler(|devices, call| {
        call.push(devices.random.bits() as i64 >> 63 | 1);
        Ok(())
    });
    define(table, "random.angle() -> float", 3).doc("An angle in radians.").handler(
        |devices, call| {
            call.push(devices.random.unit() * TAU);
            Ok(())
        },
    );
    define(table, "random.seed(seed: int)", 3)
        .doc("Starts the sequence again from a seed of the program's own, as for a level that is always the same.")
        .handler(|devices, call| {
            devices.random = Random::new(call.int(0) as u64);
            Ok(())
        });
}

fn register_shaped(table: &mut Table) {
    define(table, "random.chance(probability: float = 0.5) -> bool", 3)
        .doc("True with this probability, from 0 to 1.")
        .handler(|devices, call| {
            call.push(devices.random.unit() < call.float(0));
            Ok(())
        });
    define(table, "random.normal(mean: float = 0.0, deviation: float = 1.0) -> float", 30)
        .doc("A number from a bell curve.")
        .handler(|devices, call| {
            let radius = libm::sqrt(-2.0 * libm::log(1.0 - devices.random.unit()));
            let deviations = radius * libm::cos(TAU * devices.random.unit());
            call.push(call.float(0) + call.float(1) * deviations);
            Ok(())
        });
    define(table, "random.weighted(weights: [float]) -> int", 10)
        .doc("An index into `weights`, each as likely as its share of their sum.")
        .handler(|devices, call| {
            let weight = |item: Value| item.as_float().filter(|&weight| weight >= 0.0);
            let weights = items_as(call, 0, "a weight of 0 or more", weight)?;
            surcharge(call, devices.rules, WEIGHT, weights.len());
            let total: f64 = weights.iter().sum();
            if total == 0.0 || total.is_infinite() {
                return Err(bad_argument("the weights must have a finite sum above 0"));
            }
            call.push(devices.random.weighted(&weights, total) as i64);
            Ok(())
        });
}

impl Convert<v2::Random> for Random {
    fn convert(&self) -> v2::Random {
        v2::Random(self.0)
    }
}

impl Convert<Random> for v2::Random {
    fn convert(&self) -> Random {
        Random(self.0)
    }
}
