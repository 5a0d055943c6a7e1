//! The pads: buttons, sticks and rumble.

use super::Controls;
use super::switch::{QUESTIONS, Switch};
use crate::Devices;
use crate::faults::{numbered, variant};
use crate::pad::{Button, PADS};
use crate::table::{OnNumbers, Table, define, define_enum};
use brasa_vm::{Call, Fault, Value};

/// How far a stick goes along each axis.
pub(super) const STICK_RANGE: i8 = 127;
const MAX_RUMBLE_SECONDS: f64 = 10.0;

/// A game's request to shake a pad. It takes the place of any that is under way there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rumble {
    /// Which pad, from 0.
    pub pad: usize,
    /// From 0, which stops it, to 1.
    pub strength: f32,
    /// How long it lasts, from 0 to 10.
    pub seconds: f32,
}

impl Controls {
    #[inline]
    fn pad(&self, number: i64) -> Result<&[Switch], Fault> {
        Ok(&self.pads[numbered("pad", number, PADS)?])
    }

    #[inline]
    fn switch(&self, button: i64, pad: i64) -> Result<Switch, Fault> {
        variant("Button", button, self.pad(pad)?)
    }
}

pub(super) fn register(table: &mut Table) {
    define_enum(table, "Button", Button::ALL, "A button of a pad. Pads are numbered 0 to 3.");
    register_buttons(table);
    define(table, "input.stick(pad: int = 0, right: bool = false) -> (float, float)", 4)
        .doc("Where a pad's left or right stick points: x and y from -1 to 1, in steps of 1/127, and 0 inside its dead zone. Right and down are positive. While the left stick is centred or missing, this gives the D-pad.")
        .shortcut(|devices, call| {
            let [pad, right] = call.args;
            stick(&devices.controls, pad.as_int()?, right.as_bool()?).ok()
        })
        .handler(|devices, call| {
            stick(&devices.controls, call.int(0), call.bool(1))?.into_iter().for_each(|it| call.push(it));
            Ok(())
        });
    define(table, "input.rumble(strength: float, seconds: float, pad: int = 0)", 10)
        .doc("Shakes a pad, if it has a motor, at a strength from 0 to 1, for up to 10 seconds. It takes the place of any rumble under way, so a strength of 0 stops one.")
        .handler(rumble);
}

fn register_buttons(table: &mut Table) {
    for (name, result, doc, answer) in QUESTIONS {
        define(table, &format!("input.{name}(button: Button, pad: int = 0) -> {result}"), 2)
            .doc(&doc.replace("{}", "a button"))
            .on_numbers(move |devices, [button, pad]| {
                Ok([answer(devices.controls.switch(button, pad)?)])
            });
    }
    define(table, "input.repeat(button: Button, pad: int = 0, delay: int = 18, every: int = 5) -> bool", 4)
        .doc("True when a button goes down, then after `delay` frames and every `every` frames while it stays down, as in a menu.")
        .on_numbers(|devices, [button, pad, delay, every]| {
            Ok([devices.controls.switch(button, pad)?.repeats(delay, every).into()])
        });
    define(table, "input.any_pressed(pad: int = 0) -> bool", 4)
        .doc("Whether any button of a pad went down in this frame.")
        .handler(|devices, call| {
            call.push(devices.controls.pad(call.int(0))?.iter().any(|switch| switch.held == 1));
            Ok(())
        });
    define(table, "input.direction(pad: int = 0) -> (int, int)", 4)
        .doc("The D-pad as x and y, each -1, 0 or 1. Right and down are positive.")
        .on_numbers(|devices, [pad]| Ok(direction(devices.controls.pad(pad)?).map(Value::from)));
}

#[inline]
fn direction(pad: &[Switch]) -> [i64; 2] {
    let down = |button: Button| i64::from(pad[button as usize].held > 0);
    [down(Button::Right) - down(Button::Left), down(Button::Down) - down(Button::Up)]
}

#[inline(always)]
fn stick(controls: &Controls, pad: i64, right: bool) -> Result<[Value; 2], Fault> {
    let pad = numbered("pad", pad, PADS)?;
    let [x, y] = match controls.sticks[pad][usize::from(right)] {
        [0, 0] if !right => direction(&controls.pads[pad]).map(|it| it as f64),
        axes => axes.map(|it| f64::from(it) / f64::from(STICK_RANGE)),
    };
    Ok([x.into(), y.into()])
}

fn rumble(devices: &mut Devices, call: &mut Call) -> Result<(), Fault> {
    let pad = numbered("pad", call.int(2), PADS)?;
    let up_to = |most: f64, value: f64| if value > 0.0 { value.min(most) as f32 } else { 0.0 };
    let (strength, seconds) = (up_to(1.0, call.float(0)), up_to(MAX_RUMBLE_SECONDS, call.float(1)));
    devices.rumbles[pad] = Some(Rumble { pad, strength, seconds });
    Ok(())
}
