//! Sticks, the mouse, keys and text on their way to a game, and gamepads that need help.

use super::*;
use crate::engine::CaptureKind;

/// Takes a name from frame 1 until Enter.
const NAMING: &str = r#"var name = ""
    var asking = true
    fn frame() {
        if input.pressed(Button.A) { print("a") }
        if !asking { return }
        name += keyboard.text()
        if keyboard.pressed(Key.Backspace) { name = name.slice(0, name.len() - 1) }
        if keyboard.pressed(Key.Enter) {
            print(name)
            asking = false
        }
    }"#;

fn recording(rig: &mut Rig) -> String {
    rig.bench.engine.obey(Command::Capture(CaptureKind::Replay));
    String::from_utf8(rig.bench.engine.host.kept.pop().unwrap().1).unwrap()
}

fn use_everything(rig: &mut Rig) {
    rig.set("PadNorth", true);
    rig.move_wire(0, Wire::Axis(3), -1.0);
    rig.send(Event::Click(MouseButton::Right, true));
    (0..3).for_each(|_| rig.send(Event::Wheel(0.75)));
    rig.set("M", true);
    rig.send(Event::Text("m".into()));
}

#[test]
fn a_game_gets_the_devices_that_it_reads_and_its_recording_has_them() {
    let mut rig = Rig::running(
        r#"fn frame() {
            let x, y = input.stick(0, true)
            print("{y} {input.mouse_down(Mouse.Right)} {input.wheel()} {keyboard.down(Key.M)}")
        }"#,
    );
    use_everything(&mut rig);
    assert_eq!(rig.pass(3), ["-1 true 2 true", "-1 true 0 true", "-1 true 0 true"]);
    let text = recording(&mut rig);
    for line in [" s1 0 0 0 -127\n", " pointer 0 0 right\n", " wheel 2\n", " keys M\n"] {
        assert!(text.contains(line), "no {line:?} in {text}");
    }
    assert!(!text.contains(" text "));
}

#[test]
fn a_game_that_reads_none_of_them_records_none() {
    let mut rig = Rig::running("fn frame() { input.down(Button.A) }");
    use_everything(&mut rig);
    rig.pass(3);
    let text = recording(&mut rig);
    assert!(text.contains(" p1 y\n"));
    assert!(
        ["s1", "right", "wheel", "keys", "text"].iter().all(|it| !text.contains(&format!(" {it}")))
    );
}

#[test]
fn typing_takes_no_shortcut_but_escape_and_the_function_keys_and_presses_no_button() {
    let mut rig = Rig::running(NAMING);
    assert!(rig.app.wants.text && rig.app.hud.keyboard.is_none());
    for (key, text) in [("Z", "Z"), ("O", "o"), ("X", "x"), ("Backspace", "\u{8}"), ("E", "ë")] {
        rig.set(key, true);
        rig.send(Event::Text(text.into()));
        assert_eq!((rig.app.motion, &rig.pads()[0]), (Motion::Normal, &vec![]));
        rig.set(key, false);
    }
    rig.tap("F1 Escape");
    assert!(rig.app.hud.overlay && !rig.app.is_playing());
}

#[test]
fn what_is_typed_arrives_in_order_and_the_shortcuts_then_come_back() {
    let mut rig = Rig::running(NAMING);
    for (key, text) in [("Z", "Z"), ("O", "o"), ("X", "x"), ("Backspace", "\u{8}"), ("E", "ë")] {
        rig.set(key, true);
        rig.send(Event::Text(text.into()));
        rig.set(key, false);
    }
    rig.tap("Enter");
    assert_eq!(rig.pass(8), ["Zoë"]);
    rig.set("Backspace", true);
    assert_eq!((rig.app.motion, rig.app.wants.text), (Motion::Backward, false));
}

#[test]
fn a_gamepad_alone_types_on_the_consoles_keyboard() {
    let mut rig = Rig::running(NAMING);
    rig.tap("PadUp PadDown");
    assert!(rig.app.hud.keyboard.is_some());
    rig.tap("PadUp PadWest PadSouth PadWest PadRight PadSouth PadSouth PadEast PadNorth");
    rig.tap("PadUp PadSouth PadStart");
    assert_eq!(rig.pass(12), ["Qw 2"]);
    assert!(rig.app.hud.keyboard.is_none());
    rig.tap("PadSouth");
    assert_eq!(rig.pass(2), ["a"]);
}

#[test]
fn a_finger_types_on_it_and_can_put_it_away() {
    let mut rig = Rig::running(NAMING);
    rig.send(Event::Touched);
    assert_eq!(rig.app.picture_area(), ui::rect(160, 0, 640, 360));
    [(160, 410), (230, 450), (700, 520)].into_iter().for_each(|(x, y)| rig.click(x, y));
    assert_eq!(rig.pass(4), ["qs"]);

    let mut rig = rig.again();
    rig.pass(2);
    rig.send(Event::Touched);
    rig.click(800, 520);
    assert!(rig.app.hud.keyboard.is_none());
    rig.tap("PadSouth PadSelect");
    assert_eq!((rig.pass(2), rig.app.hud.keyboard.is_some()), (vec!["a".to_owned()], true));
}

#[test]
fn a_game_hides_the_pointer_and_shakes_its_players_pad() {
    let mut rig = Rig::running(
        "fn frame() {
            if input.pressed(Button.A) {
                input.show_pointer(false)
                input.rumble(0.5, 0.25)
                input.rumble(1, 1, pad: 2)
            }
        }",
    );
    assert!(!rig.app.wants.awake);
    rig.tap("PadSouth");
    rig.pass(3);
    rig.send(Event::PointerAt(5, 5));
    let expected =
        Rumble { device: 0, strength: 0.5, length: std::time::Duration::from_millis(250) };
    assert_eq!(rig.app.wants.rumbles, [expected]);
    assert!(rig.app.wants.no_cursor && rig.app.wants.awake);
    rig.tap("Escape");
    rig.pass(1);
    assert!(!rig.app.wants.no_cursor && !rig.app.wants.awake);
}

#[test]
fn an_unknown_gamepad_is_guessed_then_set_up_in_the_menu_and_remembered() {
    let mut rig = Rig::playing();
    rig.plug(5, Layout::guess(8, 2), true);
    let tap = |rig: &mut Rig, wire, value| {
        [value, 0.0].into_iter().for_each(|it| rig.move_wire(5, wire, it));
    };
    rig.move_wire(5, Wire::Axis(1), -1.0);
    assert!(rig.pads()[0] == [Button::Up] && rig.has_toast("Test pad are a guess"));
    rig.move_wire(5, Wire::Axis(1), 0.0);

    rig.tap("Escape Up Up Up Up Up Up Enter Left Left Up Up Enter");
    // Its D-pad is upside down, it has only two buttons, and its trigger rests at one end.
    [(1, 1.0), (1, -1.0), (0, -1.0), (0, 1.0)]
        .into_iter()
        .for_each(|(axis, end)| tap(&mut rig, Wire::Axis(axis), end));
    [3, 2].into_iter().for_each(|button| tap(&mut rig, Wire::Button(button), 1.0));
    (0..10).for_each(|_| tap(&mut rig, Wire::Button(3), 1.0));
    [-0.9, 1.0, -1.0].into_iter().for_each(|value| rig.move_wire(5, Wire::Axis(2), value));
    assert!(rig.app.model.setup.is_some());
    rig.tap("Enter");
    let layout = "dpup:+a1,dpdown:-a1,dpleft:-a0,dpright:+a0,a:b3,b:b2,lefttrigger:+a2";
    assert_eq!(rig.app.model.settings.layouts["id5"].to_string(), layout);

    let mut again = rig.again();
    again.plug(5, Layout::guess(8, 2), true);
    again.move_wire(5, Wire::Button(3), 1.0);
    again.move_wire(5, Wire::Axis(1), 1.0);
    assert!(again.pads()[0] == [Button::Up, Button::A] && !again.has_toast("guess"));
}
