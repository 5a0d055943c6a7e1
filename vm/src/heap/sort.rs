//! `ARRAY_SORT`. It is charged in advance and by formula, since the number of comparisons
//! depends on the standard library's version.

use super::{Heap, MAX_INSTRUCTION_CYCLES};
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};
use std::cmp::Ordering;

impl Heap {
    pub(crate) fn sort(&mut self, array: Value) -> Result<(), Fault> {
        let length = self.array_length(array)? as u64;
        self.charge(length);
        let items = self.list(array);
        let kinds = items.iter().fold(0, |kinds, item| kinds | item.kind.bit());
        let strings = kinds == Kind::Str.bit();
        if !strings && kinds & !(Kind::Int.bit() | Kind::Float.bit()) != 0 {
            return Err(Fault::new(TrapCode::Type, "only numbers, or only strings, can be sorted"));
        }
        let text: u64 =
            if strings { items.iter().map(|&item| self.reading_cost(item)).sum() } else { 0 };
        let cycles = (length + text) * u64::from(length.max(1).ilog2() + 1);
        if cycles > MAX_INSTRUCTION_CYCLES {
            return Err(Fault::new(TrapCode::Limit, "too much to sort at once"));
        }
        self.charge(cycles);
        self.surcharge(
            |prices| prices.sorting_step,
            if kinds == Kind::Int.bit() { 0 } else { cycles },
        );
        let mut items = std::mem::take(self.list_mut(array));
        if strings {
            items.sort_by_key(|&item| self.string(item));
        } else if kinds == Kind::Int.bit() {
            items.sort_unstable_by_key(|item| item.bits as i64);
        } else {
            items.sort_by(|a, b| nan_last(a.number(), b.number()));
        }
        *self.list_mut(array) = items;
        Ok(())
    }
}

fn nan_last(a: Option<f64>, b: Option<f64>) -> Ordering {
    let is_nan = |number: Option<f64>| number.is_some_and(f64::is_nan);
    a.partial_cmp(&b).unwrap_or_else(|| is_nan(a).cmp(&is_nan(b)))
}
