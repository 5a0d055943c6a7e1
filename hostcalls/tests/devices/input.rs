//! Pads, mouse and keyboard.

use crate::rig::{Rig, variant};
use brasa_hostcalls::{Button, Buttons, FrameInput, Input, Key, Pointer, Stick};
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

impl Rig {
    /// Begins the next frame with the input that `set` makes of none.
    fn given(&mut self, set: impl FnOnce(&mut FrameInput)) -> &mut Self {
        let mut input = FrameInput::default();
        set(&mut input);
        self.devices.end_frame();
        self.devices.begin_frame_with(&input);
        self
    }
}

#[test]
fn a_centred_left_stick_follows_the_d_pad() {
    let mut rig = Rig::new();
    rig.given(|input| {
        input.pads = [Buttons::from(Button::Left).with(Button::Down); 4];
        input.sticks[1] = [Stick { x: 127, y: 0 }, Stick { x: -128, y: 64 }];
    })
    .expect(
        "input.stick [] -> [-1.0, 1.0]
        input.stick [0, true] -> [0.0, 0.0]
        input.stick [1] -> [1.0, 0.0]
        input.stick [4] -> BAD_ARGUMENT",
    );
    assert_eq!(rig.call("input.stick", json!([1, true])), json!([-1.0, 64.0 / 127.0]));
}

#[test]
fn the_mouse_has_three_buttons_and_a_wheel() {
    let mut rig = Rig::new();
    rig.given(|input| (input.pointer.down, input.right_button, input.wheel) = (true, true, -2))
        .expect(
            "input.mouse_pressed [0] -> true
        input.mouse_pressed [1] -> true
        input.mouse_down [2] -> false
        input.mouse_down [3] -> BAD_ARGUMENT
        input.wheel [] -> -2",
        );
    rig.given(|input| (input.pointer.down, input.middle_button) = (true, true)).expect(
        "input.mouse_held [0] -> 2
        input.mouse_released [1] -> true
        input.mouse_pressed [2] -> true
        input.wheel [] -> 0",
    );
}

#[test]
fn every_key_goes_down_is_held_and_comes_up_across_a_snapshot() {
    let mut rig = Rig::new();
    for &key in Key::ALL {
        let number = variant(&format!("Key.{}", key.name()));
        for (down, expected) in [
            (true, json!([true, true, false, 1, true])),
            (true, json!([true, false, false, 2, false])),
            (false, json!([false, false, true, 0, false])),
            (false, json!([false, false, false, 0, false])),
        ] {
            let state = rig.given(|input| input.keys.set(key, down)).state();
            rig.pass(2);
            rig.devices.restore(&serde_json::from_value(state).unwrap()).unwrap();
            let ask = |name| rig.call(&format!("keyboard.{name}"), json!([number]));
            assert_eq!(json!(["down", "pressed", "released", "held", "repeat"].map(ask)), expected);
        }
    }
    assert!(rig.trap("keyboard.down", json!([Key::ALL.len()])).starts_with("BAD_ARGUMENT"));
}

#[test]
fn text_lasts_one_frame_and_is_cut_between_characters() {
    let mut rig = Rig::new();
    rig.given(|input| input.text = "Zoë".into()).expect(r#"keyboard.text [] -> "Zoë""#);
    assert!(!rig.devices.wants_text());
    rig.given(|_| ()).expect(r#"keyboard.text [] -> """#);
    assert!(rig.devices.wants_text());
    rig.given(|input| input.text = "あ".repeat(100));
    assert_eq!(rig.call("keyboard.text", json!([])), "あ".repeat(85));
    rig.pass(2);
    assert!(!rig.devices.wants_text());
}

#[test]
fn the_host_gets_each_pads_last_rumble_once() {
    let mut rig = Rig::new();
    let before = rig.devices.snapshot();
    for args in [json!([0.25, 1]), json!([7, 1e9, 3]), json!([0.5, -1])] {
        rig.call("input.rumble", args);
    }
    let rumbles = rig.devices.take_rumbles();
    let rumbles: Vec<_> = rumbles.iter().map(|it| (it.pad, it.strength, it.seconds)).collect();
    assert_eq!(rumbles, [(0, 0.5, 0.0), (3, 1.0, 10.0)]);
    assert_eq!(rig.devices.take_rumbles(), []);

    rig.call("input.rumble", json!([1, 1]));
    rig.call("input.show_pointer", json!([false]));
    assert!(!rig.devices.pointer_shown());
    rig.devices.restore(&before).unwrap();
    assert!(rig.devices.pointer_shown() && rig.devices.take_rumbles().is_empty());
}
