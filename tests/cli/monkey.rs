//! `brasa monkey`.

use crate::support::{GAME, Sandbox};

/// Runs the monkey, which must find a trap that its replay then repeats. Gives the replay's
/// lines of input and its length.
#[track_caller]
fn hunt(source: &str, seed: u64) -> (Vec<String>, u64) {
    let sandbox = Sandbox::with(&[("game.brasa", source)]);
    sandbox.run(&format!("monkey game.brasa --seed {seed} -o r")).exits(1).says("game.brasa:");
    sandbox.run("replay game.brasa r").exits(1).says("found it");
    let mut lines: Vec<String> = sandbox.text("r").lines().skip(2).map(str::to_owned).collect();
    let frames = lines.pop().unwrap().strip_suffix(" end").unwrap().parse().unwrap();
    (lines, frames)
}

#[test]
fn a_fault_that_needs_three_presses_shrinks_to_those_three() {
    let lock = "var step = 0\nlet code = [Button.Y, Button.Select, Button.Up]\nfn frame() {\n\
        if input.pressed(code[step]) { step += 1 } else if input.pressed(Button.B) { step = 0 }\n\
        if step == 3 { raise \"found it\" }\n}";
    for seed in 0..4 {
        let (lines, frames) = hunt(lock, seed);
        assert_eq!(lines, ["0 p1 y", "1 p1 select", "2 p1 up"], "seed {seed}");
        assert_eq!(frames, 3);
    }
}

#[test]
fn holds_chords_other_pads_and_the_pointer_are_all_tried() {
    let when =
        |condition: &str| format!("fn frame() {{ if {condition} {{ raise \"found it\" }} }}");
    let held = "var n = 0\nfn frame() {\n n = if input.down(Button.Left) { n + 1 } else { 0 }\n\
        if n == 70 { raise \"found it\" }\n}";
    assert_eq!(hunt(held, 1).1, 70);
    let chord = when("input.down(Button.L) && input.down(Button.R) && input.down(Button.Start)");
    assert_eq!(hunt(&chord, 1), (vec!["0 p1 l r start".to_owned()], 1));
    assert_eq!(hunt(&when("input.pressed(Button.R, 3)"), 1), (vec!["0 p4 r".to_owned()], 1));
    let edge = "fn frame() {\n let x, y = input.pointer()\n if x == 319 { raise \"found it\" }\n}";
    assert_eq!(hunt(edge, 1).1, 1);
    assert_eq!(hunt(&when("sys.frame() == 500"), 1), (vec![], 501));
}

#[test]
fn a_program_that_ends_is_started_again() {
    let source = "fn init() { if random.int(0, 50) == 7 { raise \"found it\" } }";
    assert_eq!(hunt(source, 0), (vec![], 1));
}

#[test]
fn the_same_seed_plays_the_same_game() {
    let source = "var sum = 0\nfn frame() {\n let x, y = input.pointer()\n sum += x\n \
        if sum > 9000 { raise \"found it\" }\n}";
    assert_eq!(hunt(source, 5), hunt(source, 5));
    assert_ne!(hunt(source, 5), hunt(source, 6));
}

#[test]
fn a_sound_game_survives_and_nothing_is_written() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME)]);
    sandbox.run("monkey game.brasa --ticks 2000 -o r").exits(0).says("no trap in 2,000 ticks");
    assert!(!sandbox.path("r").exists());
}

#[test]
fn sticks_the_mouse_keys_and_text_are_tried_and_shrunk() {
    let cases = [
        ("let x, y = input.stick(0, true)\nassert(y > -1)", "0 s1 0 0 0 -127"),
        ("assert(!input.mouse_pressed(Mouse.Middle))", "0 pointer 0 0 middle"),
        ("assert(input.wheel() >= 0)", "0 wheel -1"),
        ("assert(!keyboard.down(Key.F7))", "0 keys F7"),
        ("assert(keyboard.text() == \"\")", "0 text \"a\""),
        ("assert(!keyboard.text().contains(\"あ\"))", "0 text \"あ\""),
    ];
    for (code, line) in cases {
        let sandbox = Sandbox::with(&[("game.brasa", &format!("fn frame() {{\n{code}\n}}"))]);
        sandbox.run("monkey game.brasa -o found.replay").exits(1);
        assert_eq!(
            sandbox.text("found.replay"),
            format!("brasa-replay 1\nseed 0\n{line}\n1 end\n")
        );
        sandbox.run("replay game.brasa found.replay").exits(1);
    }
}
