//! Text, keys by position and the whole mouse, in a real window.

use crate::desk::Desk;

const GAME: &str = r#"var typed = ""
    fn init() { print("ready") }
    fn frame() {
        typed += keyboard.text()
        if keyboard.pressed(Key.Backspace) { typed = typed.slice(0, typed.len() - 1) }
        if keyboard.pressed(Key.Enter) { print("[{typed}]") }
        if keyboard.pressed(Key.Y) { print("key Y") }
        if input.pressed(Button.A) { print("button A") }
        for button in [Mouse.Left, Mouse.Right, Mouse.Middle] {
            if input.mouse_pressed(button) { print(button) }
        }
        if input.wheel() != 0 { print("wheel {input.wheel() > 0}") }
        gfx.clear(0x0000ff)
    }"#;

#[test]
fn typing_follows_the_layout_with_dead_keys_and_altgr_and_its_recording_passes() {
    // X11 key codes, so that xdotool cannot help: 108 is AltGr, 50 Shift and 22 Backspace.
    let layouts = [
        ("de", "50+29 32 21 26 108+24 108+26 20 53 22 47", "[Zoé@€ßö]"),
        ("fr", "29 24 50+34 26 34 32 108+19 53 22 11", "[yaëô@é]"),
    ];
    for (layout, keys, expected) in layouts {
        let desk = Desk::new();
        desk.write("game.brasa", GAME);
        let window = desk.play(&mut desk.line("brasa run game.brasa --record play.replay"));
        window.await_shot("the first frame", |shot| shot.find(0x0000ff).is_some());
        // The server copies the layout to the keyboard that xdotool types on when that is first used.
        desk.keys("Shift_L");
        desk.run(&format!("setxkbmap {layout}"));
        desk.keys(&format!("{keys} Return"));
        desk.await_text("out.txt", "]");
        assert_eq!(desk.read("out.txt"), format!("ready\nkey Y\n{expected}\n"));

        desk.run("xdotool mousemove 30 60 click 3 sleep 0.2 click 2 sleep 0.2 click 4");
        desk.await_text("out.txt", "wheel true");
        desk.run("xdotool click 5");
        desk.await_text("out.txt", "wheel false");
        assert!(
            desk.read("out.txt").contains("Right\n") && desk.read("out.txt").contains("Middle\n")
        );
        assert_eq!(window.quit(), Some(0));
        assert_eq!(desk.run("brasa replay game.brasa play.replay"), desk.read("out.txt").trim());
    }
}
