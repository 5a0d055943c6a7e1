//! Each device reaches the game, which saves what it sees.

use crate::frontend::{Session, compile, front};
use brasa_libretro::ffi::*;

/// A game that saves this text in every frame.
fn watching(text: &str) -> Session {
    Session::start(&compile(&format!("fn frame() {{\n{text}\nmem.save(0, seen) }}")))
}

#[test]
fn sticks_have_a_dead_zone_and_the_left_one_presses_the_d_pad() {
    let session = watching(
        "let x, y = input.stick(3)
         let _, right_y = input.stick(3, right: true)
         let seen = \"{x:.2} {y:.2} {right_y:.2} {input.down(Button.Left, 3)} {input.down(Button.Up, 3)}\"",
    );
    let axis = |index, id, value| ([3, DEVICE_ANALOG, index, id], value);
    session.run_holding(&[axis(0, 0, -9000)]);
    assert_eq!(session.slot(0), "0.00 0.00 0.00 false false");
    session.run_holding(&[axis(0, 0, i16::MIN), axis(1, 1, 22_118)]);
    assert_eq!(session.slot(0), "-1.00 0.00 0.50 true false");
    session.run_holding(&[axis(0, 0, i16::MIN), axis(0, 1, i16::MIN)]);
    assert_eq!(session.slot(0), "-0.71 -0.71 0.00 true true");
}

#[test]
fn the_pointer_is_placed_by_touch_or_moved_by_a_mouse() {
    let session = watching(
        "let x, y = input.pointer()
         let seen = \"{x} {y} {input.mouse_down(Mouse.Left)} {input.mouse_down(Mouse.Right)} {input.wheel()}\"",
    );
    let (touch, mouse) = (
        |id, value| ([0, DEVICE_POINTER, 0, id], value),
        |id, value| ([0, DEVICE_MOUSE, 0, id], value),
    );
    session.run_holding(&[
        touch(0, i16::MAX),
        touch(1, -i16::MAX),
        touch(DEVICE_ID_POINTER_PRESSED, 1),
    ]);
    assert_eq!(session.slot(0), "319 0 true false 0");
    let state = session.save().unwrap();
    for _ in 0..2 {
        let buttons = [DEVICE_ID_MOUSE_RIGHT, DEVICE_ID_MOUSE_WHEELDOWN].map(|id| mouse(id, 1));
        session.run_holding(&[mouse(0, -19), mouse(1, 500), buttons[0], buttons[1]]);
        assert_eq!(session.slot(0), "300 179 false true -1");
        session.run_holding(&[touch(0, i16::MIN), touch(1, i16::MIN), mouse(0, -50)]);
        assert_eq!(session.slot(0), "300 179 false false 0");
        assert!(session.restore(&state));
    }
}

#[test]
fn keys_and_text_arrive_but_text_stays_out_of_netplay() {
    let session = watching(
        "let seen = \"{keyboard.down(Key.W)} {keyboard.down(Key.F12)} {keyboard.down(Key.Left)} [{keyboard.text()}]\"",
    );
    let on_key = front(|front| front.on_key).unwrap();
    for (down, character) in [(true, 'Z'), (false, 'Z'), (true, '\u{8}'), (true, 'ë')] {
        on_key(down, 0, character.into(), 0);
    }
    session.run_holding(&[119, 293].map(|key| ([0, DEVICE_KEYBOARD, 0, key], 1)));
    assert_eq!(session.slot(0), "true true false [Zë]");

    front(|front| front.state_context = SAVESTATE_CONTEXT_ROLLBACK_NETPLAY);
    session.save().unwrap();
    on_key(true, 0, 'x'.into(), 0);
    session.run_holding(&[([0, DEVICE_KEYBOARD, 0, 276], 1)]);
    assert_eq!(session.slot(0), "false false true []");
}

#[test]
fn a_rumble_lasts_its_time_and_ends_with_the_game() {
    let session = Session::start(&compile(
        "fn frame() { if sys.frame() % 40 == 0 { input.rumble(1.0, 0.5, 2) } }",
    ));
    let taken = || front(|front| std::mem::take(&mut front.rumbles));
    let both = |strength| [(2, RUMBLE_STRONG, strength), (2, RUMBLE_WEAK, strength)];
    session.run(30);
    assert_eq!(taken(), both(u16::MAX));
    session.run(1);
    assert_eq!(taken(), both(0));
    session.run(10);
    drop(session);
    assert_eq!(taken(), [both(u16::MAX), both(0)].concat());
}
