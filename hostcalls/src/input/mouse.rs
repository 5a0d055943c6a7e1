//! The mouse: its pointer, its buttons and its wheel.

use super::switch::QUESTIONS;
use crate::faults::variant;
use crate::table::{Table, define};

pub(super) fn register(table: &mut Table) {
    let doc = "A button of the mouse. `Left` is the pointer's button, which a touch presses too.";
    table.declare_enum("Mouse", &["Left", "Right", "Middle"], doc);
    register_pointer(table);
    for (name, result, doc, answer) in QUESTIONS {
        define(table, &format!("input.mouse_{name}(button: Mouse = Mouse.Left) -> {result}"), 2)
            .doc(&doc.replace("{}", "a button of the mouse"))
            .handler(move |devices, call| {
                let (left, [right, middle]) =
                    (devices.controls.pointer_button, devices.controls.other_buttons);
                call.push(answer(variant("Mouse", call.int(0), &[left, right, middle])?));
                Ok(())
            });
    }
    define(table, "input.wheel() -> int", 2)
        .doc("How many notches the mouse's wheel turned in this frame. Away from the player is positive.")
        .handler(|devices, call| {
            call.push(i64::from(devices.controls.wheel));
            Ok(())
        });
    define(table, "input.show_pointer(shown: bool = true)", 2)
        .doc("Shows or hides the system's pointer over the game, for a game that draws its own. It lasts until changed.")
        .handler(|devices, call| {
            devices.controls.pointer_hidden = !call.bool(0);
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
