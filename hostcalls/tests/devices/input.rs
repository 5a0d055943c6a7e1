//! Pads and the pointer.

use crate::rig::{Rig, variant};
use brasa_hostcalls::{Button, Buttons, Input, Pointer};
use serde_json::json;

fn holding(pad: usize, buttons: &[Button]) -> Input {
    let mut input = Input::default();
    input.pads[pad] = buttons.iter().copied().collect();
    input
}

#[test]
fn every_button_of_every_pad_goes_down_is_held_and_comes_up() {
    let mut rig = Rig::new();
    for (pad, &button) in (0..4).flat_map(|pad| Button::ALL.iter().map(move |it| (pad, it))) {
        let number = variant(&format!("Button.{button:?}"));
        for (down, expected) in [
            (true, json!([true, true, false, 1])),
            (true, json!([true, false, false, 2])),
            (false, json!([false, false, true, 0])),
            (false, json!([false, false, false, 0])),
        ] {
            rig.next_frame(if down { holding(pad, &[button]) } else { Input::default() });
            let ask = |name| rig.call(&format!("input.{name}"), json!([number, pad]));
            assert_eq!(json!(["down", "pressed", "released", "held"].map(ask)), expected);
            assert_eq!(rig.call("input.any_pressed", json!([pad])), expected[1]);
            assert_eq!(rig.call("input.down", json!([number, (pad + 1) % 4])), false);
        }
    }
}

#[test]
fn a_held_button_repeats() {
    let mut rig = Rig::new();
    let repeats = (0..30).filter(|_| {
        rig.next_frame(holding(0, &[Button::Up]));
        rig.call("input.repeat", json!([variant("Button.Up")])) == true
    });
    assert_eq!(repeats.collect::<Vec<_>>(), [0, 18, 23, 28]);
}

#[test]
fn the_cross_and_the_pointer_give_coordinates() {
    let mut rig = Rig::new();
    let pointer = Pointer { x: 319, y: 7, down: true };
    rig.next_frame(Input { pointer, ..holding(1, &[Button::Up, Button::Left, Button::Right]) });
    rig.expect(
        "input.direction [1] -> [0, -1]
        input.pointer [] -> [319, 7]
        input.pointer_pressed [] -> true
        input.pointer_released [] -> false
        input.down [12] -> BAD_ARGUMENT",
    );
    let trap = rig.trap("input.down", json!([0, 4]));
    assert_eq!(trap, "BAD_ARGUMENT: there is no pad 4: they go from 0 to 3");
}

#[test]
fn buttons_have_names_and_bits() {
    for &button in Button::ALL {
        assert_eq!(Button::from_name(&format!("{button:?}")), Some(button));
    }
    let mut buttons = Buttons::from_bits(0xf011);
    buttons.set(Button::Up, false);
    buttons.set(Button::Select, true);
    assert_eq!(buttons.iter().collect::<Vec<_>>(), [Button::A, Button::Select]);
    assert_eq!(buttons.bits(), 0x810);
}
