//! The `input` device: pads and the pointer, latched when a frame begins.

use crate::faults::{numbered, variant};
use crate::pad::{Button, Input, PADS};
use crate::stored::{stored_as, v2};
use crate::table::{Table, define, define_enum};
use brasa_vm::{Call, Fault, Value};

/// One button's recent past.
#[derive(Clone, Copy, Debug, Default)]
struct Switch {
    held: u32,
    released: bool,
}

impl Switch {
    fn latch(&mut self, down: bool) {
        self.released = !down && self.held > 0;
        self.held = if down { self.held.saturating_add(1) } else { 0 };
    }

    fn repeats(self, delay: i64, every: i64) -> bool {
        let since_press = i64::from(self.held) - 1;
        let since_delay = since_press - delay.clamp(0, u32::MAX.into());
        since_press == 0 || since_delay >= 0 && since_delay % every.max(1) == 0
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Controls {
    pads: [[Switch; Button::ALL.len()]; PADS],
    pointer: (i16, i16),
    pointer_button: Switch,
}

impl Controls {
    pub fn latch(&mut self, input: Input) {
        for (switches, buttons) in self.pads.iter_mut().zip(input.pads) {
            for (switch, &button) in switches.iter_mut().zip(Button::ALL) {
                switch.latch(buttons.contains(button));
            }
        }
        self.pointer = (input.pointer.x, input.pointer.y);
        self.pointer_button.latch(input.pointer.down);
    }

    fn pad(&self, number: i64) -> Result<&[Switch], Fault> {
        Ok(&self.pads[numbered("pad", number, PADS)?])
    }

    /// The button that a call's first two arguments name.
    fn switch(&self, call: &Call) -> Result<Switch, Fault> {
        variant("Button", call.int(0), self.pad(call.int(1))?)
    }
}

/// What can be asked about any button: name, result type, meaning and answer.
type Question = (&'static str, &'static str, &'static str, fn(Switch) -> Value);

const QUESTIONS: [Question; 4] = [
    ("down", "bool", "Whether {} is down.", |switch| (switch.held > 0).into()),
    ("pressed", "bool", "Whether {} went down in this frame.", |switch| (switch.held == 1).into()),
    ("released", "bool", "Whether {} came up in this frame.", |switch| switch.released.into()),
    ("held", "int", "For how many frames {} has been down, this one included.", |switch| {
        i64::from(switch.held).into()
    }),
];

pub(crate) fn register(table: &mut Table) {
    define_enum(table, "Button", Button::ALL, "A button of a pad. Pads are numbered 0 to 3.");
    register_pads(table);
    register_pointer(table);
}

fn register_pads(table: &mut Table) {
    for (name, result, doc, answer) in QUESTIONS {
        define(table, &format!("input.{name}(button: Button, pad: int = 0) -> {result}"), 2)
            .doc(&doc.replace("{}", "a button"))
            .handler(move |devices, call| {
                call.push(answer(devices.controls.switch(call)?));
                Ok(())
            });
    }
    define(table, "input.repeat(button: Button, pad: int = 0, delay: int = 18, every: int = 5) -> bool", 4)
        .doc("True when a button goes down, then after `delay` frames and every `every` frames while it stays down, as in a menu.")
        .handler(|devices, call| {
            call.push(devices.controls.switch(call)?.repeats(call.int(2), call.int(3)));
            Ok(())
        });
    define(table, "input.any_pressed(pad: int = 0) -> bool", 4)
        .doc("Whether any button of a pad went down in this frame.")
        .handler(|devices, call| {
            call.push(devices.controls.pad(call.int(0))?.iter().any(|switch| switch.held == 1));
            Ok(())
        });
    define(table, "input.direction(pad: int = 0) -> (int, int)", 4)
        .doc("The D-pad as x and y, each -1, 0 or 1. Right and down are positive.")
        .handler(|devices, call| {
            let pad = devices.controls.pad(call.int(0))?;
            let down = |button: Button| i64::from(pad[button as usize].held > 0);
            call.push(down(Button::Right) - down(Button::Left));
            call.push(down(Button::Down) - down(Button::Up));
            Ok(())
        });
}

fn register_pointer(table: &mut Table) {
    define(table, "input.pointer() -> (int, int)", 2)
        .doc("The pointer's x and y on the screen.")
        .handler(|devices, call| {
            let (x, y) = devices.controls.pointer;
            call.push(i64::from(x));
            call.push(i64::from(y));
            Ok(())
        });
    for (name, result, doc, answer) in QUESTIONS {
        define(table, &format!("input.pointer_{name}() -> {result}"), 2)
            .doc(&doc.replace("{}", "the pointer's button"))
            .handler(move |devices, call| {
                call.push(answer(devices.controls.pointer_button));
                Ok(())
            });
    }
}

stored_as!(Switch = v2::Switch { held, released });
stored_as!(Controls = v2::Controls { pads, pointer, pointer_button });
