//! One button or key over time, and what a program can ask about it.

use crate::stored::{stored_as, v2};
use brasa_vm::Value;

/// One button's recent past.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Switch {
    pub held: u32,
    released: bool,
}

impl Switch {
    pub fn latch(&mut self, down: bool) {
        self.released = !down && self.held > 0;
        self.held = if down { self.held.saturating_add(1) } else { 0 };
    }

    pub fn repeats(self, delay: i64, every: i64) -> bool {
        let since_press = i64::from(self.held) - 1;
        let since_delay = since_press - delay.clamp(0, u32::MAX.into());
        since_press == 0 || since_delay >= 0 && since_delay % every.max(1) == 0
    }
}

/// What can be asked about any button: name, result type, meaning and answer.
type Question = (&'static str, &'static str, &'static str, fn(Switch) -> Value);

pub(super) const QUESTIONS: [Question; 4] = [
    ("down", "bool", "Whether {} is down.", |switch| (switch.held > 0).into()),
    ("pressed", "bool", "Whether {} went down in this frame.", |switch| (switch.held == 1).into()),
    ("released", "bool", "Whether {} came up in this frame.", |switch| switch.released.into()),
    ("held", "int", "For how many frames {} has been down, this one included.", |switch| {
        i64::from(switch.held).into()
    }),
];

stored_as!(Switch = v2::Switch { held, released });
