//! A mock gamepad in /dev/input, read by the real gilrs and looked up in its real database.

use std::fs::{File, OpenOptions};
use std::io::Write;
use std::process::Command;
use std::time::Duration;

use crate::desk::{Desk, Shot, Window, eventually};

/// This version of the mock is in the database, as a pad whose D-pad is two axes.
const LISTED: &str = "0110";
const UNLISTED: &str = "0111";
const GAME: &str = r#"fn init() { print("ready") }
    fn frame() {
        for button in [Button.Up, Button.Down, Button.Left, Button.Right, Button.A, Button.B] {
            if input.pressed(button) { print(button) }
        }
        if input.pressed(Button.X) { input.rumble(0.5, 0.25) }
        let x, y = input.stick()
        if x > 0.4 && x < 0.6 { print("half") }
    }"#;

struct Pad(File);

impl Pad {
    /// Plugs a pad in, and gives the command that plays with it.
    fn plug(desk: &Desk, version: &str) -> (Self, Command) {
        desk.write("game.brasa", GAME);
        desk.run("mkdir -p input");
        desk.run("rm -f input/event0");
        desk.run("mkfifo input/event0");
        let mut command = desk.line("brasa game.brasa");
        command.env("LD_PRELOAD", desk.library("gamepad.so", include_str!("mocks/gamepad.c")));
        command.env("GILRS_DISABLE_UDEV", "1").env("MOCK_INPUT", desk.path("input"));
        command.env("MOCK_VERSION", version);
        let fifo = OpenOptions::new().read(true).write(true).open(desk.path("input/event0"));
        (Self(fifo.unwrap()), command)
    }

    /// Writes an `input_event`, and the report that ends it.
    fn send(&self, kind: u16, code: u16, value: i32) {
        let event = |kind: u16, code: u16, value: i32| {
            [&[0; 16][..], &kind.to_ne_bytes(), &code.to_ne_bytes(), &value.to_ne_bytes()].concat()
        };
        (&self.0).write_all(&[event(kind, code, value), event(0, 0, 0)].concat()).unwrap();
    }

    fn tap(&self, button: u16) {
        [1, 0].into_iter().for_each(|value| self.send(1, 0x120 + button, value));
    }

    /// Pushes axis 0 or 1 to `end`, and lets go.
    fn flick(&self, axis: u16, end: i32) {
        [end, 128].into_iter().for_each(|value| self.send(3, axis, value));
    }

    /// Presses `button` until the game says `name`, since presses count only once it has the focus.
    fn join(&self, desk: &Desk, button: u16, name: &str) {
        eventually("the pad to be heard", || {
            self.tap(button);
            std::thread::sleep(Duration::from_millis(200));
            desk.read("out.txt").contains(name).then_some(())
        });
    }

    /// What the game calls the low and the high end of axis 1, then of axis 0.
    fn directions(&self, desk: &Desk) -> Vec<String> {
        let heard = || -> Vec<String> {
            desk.read("out.txt").lines().filter(|it| it.len() > 1).skip(1).map(Into::into).collect()
        };
        for (count, (axis, end)) in [(1, 0), (1, 255), (0, 0), (0, 255)].into_iter().enumerate() {
            self.flick(axis, end);
            eventually("a direction", || (heard().len() > count).then_some(()));
        }
        heard()
    }
}

fn play<'a>(desk: &'a Desk, version: &str) -> (Pad, Window<'a>) {
    let (pad, mut command) = Pad::plug(desk, version);
    (pad, desk.play(&mut command))
}

#[test]
fn a_dpad_made_of_two_axes_goes_all_four_ways_and_the_pad_shakes() {
    let desk = Desk::new();
    let (pad, _window) = play(&desk, LISTED);
    pad.join(&desk, 1, "A");
    assert_eq!(pad.directions(&desk), ["Up", "Down", "Left", "Right"]);
    assert!(!desk.read("err.txt").contains("guess"));
    pad.tap(3);
    desk.await_text("err.txt", "motor 32767 for 250 ms\nmotor 0 ");
}

#[test]
fn an_unlisted_pad_is_guessed_and_says_so_and_can_be_set_up_for_good() {
    let desk = Desk::new();
    let (pad, window) = play(&desk, UNLISTED);
    pad.join(&desk, 0, "A");
    assert_eq!(pad.directions(&desk), ["Up", "Down", "Left", "Right"]);
    desk.await_text("err.txt", "The buttons of Mock pad are a guess");
    pad.send(3, 0, 128 + 86);
    desk.await_text("out.txt", "half");
    pad.send(3, 0, 128);

    desk.keys("Escape Up Up Up Up Up Up Return Left Left Up Up Return");
    // Only this screen lights its pad's Up button in the middle of the window.
    window.await_shot("the first request", |shot| shot.pixels[252 * shot.width + 360] == 0xff8a2b);
    [(0, 0), (0, 255), (1, 0), (1, 255)].into_iter().for_each(|(axis, end)| pad.flick(axis, end));
    (0..14).for_each(|_| pad.tap(5));
    desk.await_text(
        ".config/brasa/settings.toml",
        "dpup:-a0,dpdown:+a0,dpleft:-a1,dpright:+a1,a:b5",
    );
    drop((pad, window));

    let (pad, _window) = play(&desk, UNLISTED);
    pad.join(&desk, 5, "A");
    assert_eq!(pad.directions(&desk), ["Left", "Right", "Up", "Down"]);
    assert!(!desk.read("err.txt").contains("guess"));
}

#[test]
fn sdls_variable_describes_a_pad() {
    let desk = Desk::new();
    let (pad, mut command) = Pad::plug(&desk, UNLISTED);
    let layout = "03000000830500006020000011010000,Mine,b:b4,dpup:+a1,dpdown:-a1,leftx:a0~,";
    let _window = desk.play(command.env("SDL_GAMECONTROLLERCONFIG", layout));
    pad.join(&desk, 4, "B");
    assert_eq!(pad.directions(&desk), ["Down", "Up", "Right", "Left"]);
}

#[test]
fn playing_with_a_pad_keeps_the_screensaver_off_and_the_menu_does_not() {
    let desk = Desk::new();
    let (pad, window) = play(&desk, LISTED);
    let idle = || desk.run("xprintidle").parse::<u32>().unwrap();
    eventually("the display to count as idle", || (idle() > 2500).then_some(()));
    pad.join(&desk, 1, "A");
    // The second time shows that it goes on with no further press.
    for _ in 0..2 {
        eventually("the idle time to restart", || (idle() < 1500).then_some(()));
        std::thread::sleep(Duration::from_secs(2));
    }
    [6, 7].into_iter().for_each(|button| pad.send(1, 0x120 + button, 1));
    window.await_shot("the menu", Shot::has_menu);
    eventually("the display to count as idle again", || (idle() > 2500).then_some(()));
}
